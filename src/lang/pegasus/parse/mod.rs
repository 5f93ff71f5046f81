//! Reads one line of programme (sections 3.4 to 3.14). `forms` says which mixtures are allowed.

mod forms;
mod operand;

use super::options::Room;
use super::syntax::{
    Assignment, Condition, Count, Exit, Extra, FUNCTIONS, Frames, Input, Instruction, Operand,
    Operation, Operator, Position, ReaderName, Statement, Test,
};
use super::tape::Cursor;
use crate::code::Token;
use crate::lang::Diagnostic;
use crate::lang::common::operation::Relation;

type Parsed<T> = Result<T, Diagnostic>;

const OPERATORS: [(char, Operator); 5] = [
    ('+', Operator::Add),
    ('-', Operator::Subtract),
    ('×', Operator::Multiply),
    ('/', Operator::Divide),
    ('*', Operator::Remainder),
];

/// Reads a statement and its line end. After an error the reader is at the next line.
pub(super) fn statement(reader: &mut Cursor, room: Room) -> (Statement, Option<Diagnostic>) {
    let mut parser = Parser { cursor: *reader, room, end: reader.at, target: None };
    let mut statement = Statement::default();
    let fault = parser.statement(&mut statement).err();
    if fault.is_some() {
        parser.recover(&mut statement);
    }
    reader.at = parser.cursor.at;
    (statement, fault)
}

/// Reads `ALTER 6,3` (section 3.13), if that is next.
pub(super) fn alteration(reader: &mut Cursor, room: Room) -> Option<Parsed<Position>> {
    let mut parser = Parser { cursor: *reader, room, end: reader.at, target: None };
    if parser.word() != "ALTER" {
        return None;
    }
    let position = parser.position().and_then(|position| {
        forms::alteration(&position, reader.tape)?;
        parser.line_end().map(|()| position)
    });
    if position.is_err() {
        parser.cursor.take_line();
    }
    reader.at = parser.cursor.at;
    Some(position)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    room: Room,
    /// Just after the last character taken.
    end: usize,
    /// What the instruction sets, once that is known.
    target: Option<Operand>,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.cursor.skip_spacing();
        self.cursor.glyph()
    }

    /// Where the next character is.
    fn start(&mut self) -> usize {
        self.cursor.skip_spacing();
        self.cursor.at
    }

    fn take(&mut self, glyph: char) -> bool {
        let is_next = self.peek() == Some(glyph);
        if is_next {
            self.cursor.at += 1;
            self.end = self.cursor.at;
        }
        is_next
    }

    fn take_frames(&mut self, glyph: char) -> Option<Frames> {
        self.take(glyph).then(|| self.end - 1..self.end)
    }

    fn expect(&mut self, glyph: char) -> Parsed<()> {
        if self.take(glyph) { Ok(()) } else { Err(self.cursor.unexpected(&format!("`{glyph}`"))) }
    }

    /// The letters that are next. It stops after `TEXT`, where spaces and shifts count.
    fn word(&mut self) -> String {
        let mut word = String::new();
        while word != "TEXT"
            && let Some(letter @ 'A'..='Z') = self.peek()
        {
            self.take(letter);
            word.push(letter);
        }
        word
    }

    fn error_from(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        self.cursor.tape.error(&(start..self.end), message)
    }

    fn is_at_end(&mut self) -> bool {
        self.peek().is_none_or(|glyph| glyph == ')')
    }

    fn statement(&mut self, statement: &mut Statement) -> Parsed<()> {
        loop {
            statement.opens = statement.opens.take().or_else(|| self.take_frames('('));
            statement.frames = self.start()..self.start();
            let Some(label) = self.label() else { break };
            statement.labels.push(label);
        }
        if !self.is_at_end() {
            let instruction = self.instruction()?;
            statement.frames.end = self.end;
            forms::instruction(&instruction, self.room, self.cursor.tape)?;
            statement.instruction = Some(instruction);
        }
        if matches!(statement.instruction, Some(Instruction::Text(_))) {
            return Ok(());
        }
        // An interlude is obeyed as soon as its right bracket is read (section 1.11).
        statement.closes = self.take_frames(')');
        if statement.closes.is_some() { Ok(()) } else { self.line_end() }
    }

    fn label(&mut self) -> Option<(usize, Frames)> {
        let (before, start) = (self.cursor, self.start());
        let label = self.cursor.take_numeral().parse().ok().map(|n| (n, start..self.cursor.at));
        let label = label.filter(|_| self.take(')'));
        if label.is_none() {
            self.cursor = before;
        }
        label
    }

    fn line_end(&mut self) -> Parsed<()> {
        let next = self.peek();
        if self.cursor.take_line_end()? {
            return Ok(());
        }
        let fault = self.cursor.unexpected("the end of the instruction");
        Err(match next {
            Some(glyph) if OPERATORS.iter().any(|(sign, _)| *sign == glyph) => {
                fault.noting("an instruction does one operation at most")
            }
            _ => fault,
        })
    }

    /// Passes the rest of a faulty line, noting a right bracket so that one fault makes one error.
    fn recover(&mut self, statement: &mut Statement) {
        let before = self.cursor.at.checked_sub(1).and_then(|at| self.cursor.tape.frames.get(at));
        let rest = match before {
            Some(frame) if frame.token == Token::CarriageReturn => self.cursor.take_line().start,
            _ => self.cursor.take_line().end,
        };
        statement.frames.end = rest.max(statement.frames.start);
        let text = self.cursor.tape.text(&statement.frames);
        if text.ends_with(')') && text.matches(')').count() > text.matches('(').count() {
            statement.closes = Some(rest - 1..rest);
        }
        statement.instruction = Some(Instruction::Faulty(self.target.take()));
    }

    fn instruction(&mut self) -> Parsed<Instruction> {
        let start = self.start();
        if self.take('→') {
            return self.jump();
        }
        let word = self.word();
        let extra = Extra { on_new_line: word.starts_with('X'), shows_result: word.ends_with('P') };
        match word.as_str() {
            "" if matches!(self.peek(), Some('v' | 'n')) => self.equation(None, start),
            "" => Err(self.cursor.unexpected("an instruction")),
            "XP" | "SP" | "X" | "S" if self.peek() != Some('→') => {
                self.equation(Some(extra), start)
            }
            "PRINT" => {
                let value = self.operand()?;
                self.expect(',')?;
                Ok(Instruction::Print { value, style: self.operand()? })
            }
            "STOP" => Ok(Instruction::Stop),
            "TAPE" if self.is_at_end() => Ok(Instruction::ReadMore(None)),
            "TAPE" => Ok(Instruction::ReadMore(Some(self.position()?))),
            "TAPEB" => Err(self.error_from(start, "the second reader cannot read programme")),
            "TEXT" => self.text(),
            _ if is_misplaced_extra(&word) => Err(self.misplaced_extra(start)),
            _ => Err(self.error_from(start, format!("there is no instruction `{word}`"))),
        }
    }

    fn misplaced_extra(&self, start: usize) -> Diagnostic {
        let message =
            "one of XP, SP, X or S may stand before an arithmetic or function instruction";
        self.error_from(start, format!("only {message}, and before no other kind"))
    }

    fn text(&mut self) -> Parsed<Instruction> {
        self.cursor.skip(|token| token == Token::Erase);
        if self.cursor.token() != Some(Token::FigureShift) {
            return Err(self.cursor.unexpected("figure shift after TEXT"));
        }
        Ok(Instruction::Text(self.cursor.take_title()?))
    }

    fn position(&mut self) -> Parsed<Position> {
        let label = self.operand()?;
        let after = if self.take(',') { Some(self.operand()?) } else { None };
        Ok(Position { label, after })
    }

    fn equation(&mut self, extra: Option<Extra>, start: usize) -> Parsed<Instruction> {
        if !matches!(self.peek(), Some('v' | 'n')) {
            return Err(self.cursor.unexpected("a variable or an index"));
        }
        let target = self.operand()?;
        self.target = Some(target.clone());
        self.expect('=')?;
        let is_negated = self.take('-');
        let word_start = self.start();
        let (first, operation) = match self.word().as_str() {
            "" => (self.operand()?, self.arithmetic()?),
            "TAPE" | "TAPEB" if extra.is_some() => return Err(self.misplaced_extra(start)),
            "TAPE" | "TAPEB" if is_negated => {
                return Err(self.error_from(word_start, "an input instruction has no minus sign"));
            }
            "TAPE" => return self.input(target, ReaderName::Main),
            "TAPEB" => return self.input(target, ReaderName::Second),
            word => {
                let found = FUNCTIONS.iter().find(|(name, _)| *name == word);
                let (_, function) = found.ok_or_else(|| self.unknown_function(word_start))?;
                (self.operand()?, Operation::Function(*function))
            }
        };
        Ok(Instruction::Assign(Assignment { extra, target, is_negated, first, operation }))
    }

    fn unknown_function(&mut self, start: usize) -> Diagnostic {
        let names: Vec<&str> = FUNCTIONS.iter().map(|(name, _)| *name).collect();
        // A typed N that is in no known word has been taken for an index, as in LN.
        let after = Cursor { at: self.start() + 1, ..self.cursor };
        if !matches!(after.glyph(), Some('0'..='9')) && self.take('n') {
            self.word();
        }
        let word = self.cursor.tape.text(&(start..self.end)).to_uppercase();
        self.error_from(start, format!("there is no function `{word}`"))
            .noting(format!("the functions are {}", names.join(", ")))
    }

    fn arithmetic(&mut self) -> Parsed<Operation> {
        match OPERATORS.iter().find(|(sign, _)| self.take(*sign)) {
            Some(&(_, operator)) => Ok(Operation::Arithmetic(operator, self.operand()?)),
            None => Ok(Operation::Copy),
        }
    }

    fn input(&mut self, target: Operand, reader: ReaderName) -> Parsed<Instruction> {
        let count = if self.take('*') {
            Count::UpToL
        } else if self.is_at_end() {
            Count::One
        } else {
            Count::Given(self.operand()?)
        };
        Ok(Instruction::Input(Input { target, reader, count }))
    }

    fn jump(&mut self) -> Parsed<Instruction> {
        let start = self.start();
        match self.word().as_str() {
            "" => {
                let label = self.jump_label()?;
                let condition = if self.take(',') { Some(self.condition()?) } else { None };
                Ok(Instruction::Jump { label, condition })
            }
            "M" => {
                let Position { label, after } = self.position()?;
                Ok(Instruction::Exit(
                    Exit::MachineOrders,
                    [label].into_iter().chain(after).collect(),
                ))
            }
            "L" => Ok(Instruction::Exit(Exit::Link, Vec::new())),
            "I" if self.take('0') => self.initial_orders(),
            "IO" => self.initial_orders(),
            word => Err(self.error_from(start, format!("a jump cannot lead to `{word}`"))),
        }
    }

    fn initial_orders(&mut self) -> Parsed<Instruction> {
        let mut operands = Vec::new();
        while operands.len() < 2 && self.take(',') {
            operands.push(self.operand()?);
        }
        Ok(Instruction::Exit(Exit::InitialOrders, operands))
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let left = self.side()?;
        let test = match ['>', '≥', '=', '≠'].into_iter().find(|&sign| self.take(sign)) {
            Some('>') => Test::Exact(Relation::Greater),
            Some('≥') => Test::Exact(Relation::AtLeast),
            Some(sign) if self.take('*') => Test::Approximate { is_equal: sign == '=' },
            Some('=') => Test::Exact(Relation::Equal),
            Some(_) => Test::Exact(Relation::Unequal),
            None => return Err(self.cursor.unexpected("one of > ≥ = ≠ =* ≠*")),
        };
        Ok(Condition { sides: [left, self.side()?], test })
    }

    fn side(&mut self) -> Parsed<(bool, Operand)> {
        let is_negated = !self.take('+') && self.take('-');
        Ok((is_negated, self.operand()?))
    }
}

fn is_misplaced_extra(word: &str) -> bool {
    ["XP", "SP", "X", "S"].iter().filter_map(|extra| word.strip_prefix(extra)).any(|rest| {
        matches!(rest, "" | "PRINT" | "STOP" | "TAPE" | "TEXT" | "XP" | "SP" | "X" | "S")
    })
}
