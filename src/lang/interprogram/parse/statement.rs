//! What follows each operation.

use super::operand::{Purpose, Usage};
use super::{Ditto, Parser};
use crate::code::Token;
use crate::lang::Diagnostic;
use crate::lang::interprogram::cursor;
use crate::lang::interprogram::syntax::{Count, Operand, Order};
use crate::lang::interprogram::tape::{self, FIGURE_SHIFT};
use crate::lang::interprogram::vocabulary::{self, Operation, TESTS, Test};

const LABEL: Purpose = Purpose::Other("a label");

impl Parser<'_> {
    pub(super) fn order(&mut self, operation: Operation) -> Result<Order, Diagnostic> {
        Ok(match operation {
            Operation::Take => Order::Take(self.value()?),
            Operation::Calculate(operator) => Order::Calculate(operator, self.value()?),
            Operation::Replace => Order::Replace(self.variable(Usage::Assign)?),
            Operation::Set => self.set()?,
            Operation::Input => Order::Input(self.variable(Usage::Assign)?),
            Operation::Output => {
                let operand = self.variable(Usage::Read)?;
                Order::Output { operand, ends_line: self.cursor.peek() != Some(',') }
            }
            Operation::If => self.condition()?,
            Operation::GoTo => Order::GoTo(self.count(LABEL)?),
            Operation::Execute => Order::Execute(self.count(LABEL)?),
            Operation::EndProcess => Order::EndProcess,
            Operation::Repeat => self.repeat().inspect_err(|_| self.cursor.pass_statement())?,
            Operation::Form(function) => Order::Form(function),
            Operation::Punch => self.punch()?,
            Operation::CopyTape => Order::CopyTape,
            Operation::IgnoreTape => Order::IgnoreTape,
            Operation::Pause => self.pause()?,
            Operation::End => Order::End,
        })
    }

    /// What follows `&`. None where the operation that it repeats is already known to be at fault.
    pub(super) fn repeated(&mut self, start: usize) -> Result<Option<Order>, Diagnostic> {
        let order = match self.ditto {
            Ditto::Unknown => return Ok(None),
            Ditto::Nothing | Ditto::Operation(Operation::Punch | Operation::Repeat) => {
                let fault = Diagnostic::error("there is no operation here that & can repeat");
                Err(fault.at(self.cursor.span_from(start)))
            }
            Ditto::SetScaled => self.set(),
            Ditto::Operation(operation) => self.order(operation),
            Ditto::Test(Test::Comparison(comparison)) if !self.sees_is() => {
                Ok(Order::Compare(comparison, self.value()?))
            }
            Ditto::Test(Test::Sign(sign)) if !self.sees_is() => {
                Ok(Order::IfSign(sign, self.variable(Usage::Read)?))
            }
            Ditto::Test(_) => self.condition(),
        };
        order.map(Some)
    }

    /// Whether the rest of the statement has the word IS.
    fn sees_is(&self) -> bool {
        let mut ahead = self.cursor;
        while !ahead.sees_statement_end() {
            match ahead.word() {
                Some(word) if word.letters == "IS" => return true,
                Some(_) => {}
                None => ahead.at += 1,
            }
        }
        false
    }

    fn condition(&mut self) -> Result<Order, Diagnostic> {
        self.cursor.peek();
        let start = self.cursor.at;
        let subject = self.subject()?;
        let Some(test) = vocabulary::read(&mut self.cursor, TESTS) else {
            let tests: Vec<&str> = TESTS.iter().map(|&(phrase, _)| phrase).collect();
            let advice = format!("IS takes {}", tests.join(", "));
            return Err(self.not_in_directory(TESTS).noting(advice));
        };
        self.ditto = Ditto::Test(test);
        let comparison = match test {
            Test::Sign(sign) => return Ok(Order::IfSign(sign, subject)),
            Test::Comparison(comparison) => comparison,
        };
        if subject.is_some() {
            let warning = Diagnostic::warning("this compares THIS, not the variable named")
                .at(self.cursor.span_from(start));
            self.findings.push(warning.noting("TAKE the variable first"));
        }
        Ok(Order::Compare(comparison, self.value()?))
    }

    fn subject(&mut self) -> Result<Operand, Diagnostic> {
        if self.cursor.eat_word("IS") {
            return Ok(None);
        }
        let subject = self.variable(Usage::Read)?;
        if self.cursor.eat_word("IS") { Ok(subject) } else { Err(self.cursor.expected("IS")) }
    }

    fn repeat(&mut self) -> Result<Order, Diagnostic> {
        if !self.cursor.sees_digit() {
            return Err(self.cursor.expected("the number of a label"));
        }
        let label = Count { variable: None, constant: self.integer(LABEL)? };
        if !self.cursor.peek().is_some_and(|glyph| glyph.is_ascii_uppercase()) {
            return Err(self.cursor.expected("the integer variable that counts the repetitions"));
        }
        let start = self.cursor.at;
        let counter = self.variable(Usage::Read)?.filter(|counter| counter.is_integer);
        let counter = counter.ok_or_else(|| {
            Diagnostic::error("REPEAT has to count with an integer variable")
                .at(self.cursor.span_from(start))
                .labelled("this is not among the SYMBOLS FOR INTEGERS")
        })?;
        if counter.subscript != Count::default() {
            let message = "the 1960 compiler does not count with a subscripted integer";
            let warning = Diagnostic::warning(message).at(self.cursor.span_from(start));
            let advice = "it may repeat without end; chadless counts as the manual says";
            self.findings.push(warning.noting(advice));
        }
        Ok(Order::Repeat { label, counter })
    }

    fn pause(&mut self) -> Result<Order, Diagnostic> {
        if self.cursor.sees_statement_end() {
            return Ok(Order::Pause(Count::default()));
        }
        let is_bracketed = self.cursor.eat('(');
        let number = self.count(Purpose::Other("the number of a PAUSE"))?;
        if is_bracketed && !self.cursor.eat(')') {
            return Err(self.cursor.expected("`)`"));
        }
        Ok(Order::Pause(number))
    }

    /// The character that ends the operation is not punched (additional note 5).
    fn punch(&mut self) -> Result<Order, Diagnostic> {
        self.cursor.skip(|token| cursor::is_silent(token) && token != Token::FigureShift);
        if self.cursor.token() == Some(Token::FigureShift) {
            let warning =
                Diagnostic::warning("the figure shift here is lost, so figures print as letters");
            let advice = "put a space or a new line after CHARACTERS";
            self.findings.push(self.at_cursor(warning).noting(advice));
        }
        self.cursor.at = (self.cursor.at + 1).min(self.cursor.frames.len());
        let start = self.cursor.at;
        let text = self.alphameric(vocabulary::begins_statement)?;
        self.check_shift_after(start);
        Ok(Order::Punch(text))
    }

    /// The compiler takes the tape to be in letters once blank tape has ended the characters.
    fn check_shift_after(&mut self, start: usize) {
        let (frames, end) = (self.cursor.frames, self.cursor.at);
        let mut after = frames[end..].iter();
        let next = after.find(|frame| frame.token.shift().is_some() || frame.shift().is_some());
        let is_implied = self.missing_blanks.last() == Some(&end);
        if let Some(figure) = next.filter(|frame| frame.shift().is_some() && !is_implied)
            && tape::last_shift(&frames[start..end]) == Some(FIGURE_SHIFT)
        {
            let warning =
                Diagnostic::warning("the 1960 compiler would read this figure as a letter");
            let advice =
                "the characters before it have to end in letter shift, which is typed {LS}";
            self.findings.push(warning.at(figure.span).noting(advice));
        }
    }
}
