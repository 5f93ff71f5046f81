//! One line to one instruction or directive. Spaces and letter case are gone by now, and a
//! left-hand side has at most two letters, so a longer word is never an assignment.

mod assignment;
mod cursor;
mod expression;
mod order;

use super::fault::Fault;
use super::spelling::{self, Glyph};
use super::store::{Directives, Index, Letter};
use super::syntax::{
    Cycle, Entry, IntStep, Item, Label, Mention, Name, Quantity, Statement, Usage, Whole,
};
use super::tape::Line;
use crate::code::Token;
use crate::lang::common::operation::Relation;
use crate::lang::{Diagnostic, Span, Symbol};
use cursor::{Parsed, Parser};

pub(super) use expression::wrapping;

pub(super) struct ParsedLine {
    pub label: Option<(Label, Span)>,
    /// For a faulty line, the best guess at what it was meant to be.
    pub item: Item,
    pub is_faulty: bool,
    /// All of the line after its label.
    pub span: Span,
    pub mentions: Vec<Mention>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What is a whole line by itself.
fn word(text: &str) -> Option<Item> {
    Some(Item::Instruction(match text {
        "" => return Some(Item::Nothing),
        "→" => return Some(Item::NextTape),
        "close" => return Some(Item::Close),
        "title" => return Some(Item::Title),
        "psa" => return Some(Item::Psa),
        "doublelength" => return Some(Item::DoubleLength),
        "repeat" => Statement::Repeat,
        "newline" => Statement::Newline,
        "space" => Statement::Space,
        "caption" => Statement::Caption(String::new()),
        "up" => Statement::Up,
        "preserve" => Statement::Preserve,
        "restore" => Statement::Restore,
        "end" => Statement::End,
        "halt" => Statement::Halt,
        "hoot" => Statement::Hoot,
        "rmp" => Statement::Rmp,
        _ => return None,
    }))
}

/// What a misspelt line is compared with.
const WORDS: &str = "repeat newline space caption preserve restore close title chapter variables \
    programme across down jump print read check intstep doublelength sunviclogger halt hoot end \
    rmp psa up";

pub(super) fn line(line: &Line, glyphs: &[Glyph], directives: &Directives) -> ParsedLine {
    let (mentions, diagnostics) = (Vec::new(), Vec::new());
    let mut parser = Parser { line, glyphs, at: 0, directives, mentions, diagnostics };
    let label = parser.label_of_line();
    let start = parser.at;
    let span = parser.span(start, glyphs.len());
    let parsed = parser.queried_item();
    let is_faulty = parsed.is_err();
    let item = parsed.unwrap_or_else(|error| {
        parser.diagnostics.push(error);
        parser.at = start;
        parser.guess()
    });
    if !is_faulty {
        parser.diagnostics.extend(parted_figures(line, glyphs));
    }
    let Parser { mentions, diagnostics, .. } = parser;
    ParsedLine { label, item, is_faulty, span, mentions, diagnostics }
}

/// Spaces mean nothing, so `2 3` is 23, which its writer may not have meant.
fn parted_figures(line: &Line, glyphs: &[Glyph]) -> Option<Diagnostic> {
    let is_figure = |glyph: &Glyph| matches!(glyph.glyph, '0'..='9' | '.');
    let is_space = |symbol: &Symbol| {
        symbol.token == Token::Tab || matches!(symbol.token, Token::Char(it) if it.is_whitespace())
    };
    glyphs.chunk_by(|a, b| is_figure(a) && is_figure(b)).find_map(|number| {
        let place = number.first()?.place.start..number.last()?.place.end;
        let is_parted =
            number.len() > 1 && line.source.symbols()[place.clone()].iter().any(is_space);
        is_parted.then(|| {
            let figures = spelling::string(number);
            let message =
                format!("spaces mean nothing, so these figures are read as {figures:.30}");
            Diagnostic::warning(message).at(line.source.span(place))
        })
    })
}

impl Parser<'_> {
    fn label_of_line(&mut self) -> Option<(Label, Span)> {
        let digits = self.digits_ahead();
        if digits == 0 || self.peek_at(digits) != Some(')') {
            return None;
        }
        let label = self.label_number().map(|label| (label, self.span_from(0)));
        self.at = digits + 1;
        label.map_err(|error| self.diagnostics.push(error)).ok()
    }

    fn finish(&self) -> Parsed<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// A `?` may come before or after an arithmetical instruction.
    fn queried_item(&mut self) -> Parsed<Item> {
        let mut mark = self.eat("?").then(|| self.span_from(self.at - 1));
        if self.rest().last().is_some_and(|last| last.glyph == '?') {
            let last = self.glyphs.len() - 1;
            mark = Some(self.span(last, last + 1));
            self.glyphs = &self.glyphs[..last];
        }
        let mut item = self.item()?;
        self.finish()?;
        match (&mut item, mark) {
            (_, None) => {}
            (
                Item::Instruction(
                    Statement::Assign { query, .. } | Statement::AssignIndex { query, .. },
                ),
                _,
            ) => *query = true,
            (_, Some(mark)) => {
                let message =
                    "`?` goes only with an instruction that works out one variable or index";
                return Err(Diagnostic::error(message).at(mark));
            }
        }
        Ok(item)
    }

    fn item(&mut self) -> Parsed<Item> {
        if let Some(item) = word(&spelling::string(self.rest())) {
            self.at = self.glyphs.len();
            return Ok(item);
        }
        if let Some(item) = self.heading()? {
            return Ok(item);
        }
        if let Some(statement) = self.worded_instruction()? {
            return Ok(Item::Instruction(statement));
        }
        let has_equals = self.has_ahead(|glyph| matches!(glyph, '=' | '≈'));
        let statement = match (self.peek().unwrap_or(' '), self.peek_at(1)) {
            ('φ', _) => return self.phi(),
            ('=' | '≠' | '>', _) => return self.short_integers(),
            ('0'..='9' | '+' | '-', _) if self.has_ahead(|glyph| glyph == 'φ') => {
                self.matrix_at_constant()
            }
            ('+' | '-', _) => return self.long_number(),
            ('0'..='9', _) => self.order(),
            ('(', _) => self.pairs(),
            (_, Some('→')) => return self.directive(),
            ('i'..='t', Some(')')) => self.mark(),
            ('i'..='t', Some('=' | '≈')) => self.index_assignment(),
            ('a'..='h' | 'u'..='z' | 'π', _) if has_equals => self.assignment(),
            _ => Err(self.unknown()),
        };
        statement.map(Item::Instruction)
    }

    fn heading(&mut self) -> Parsed<Option<Item>> {
        Ok(Some(if self.eat("chapter") {
            Item::Chapter(self.chapter_number()?)
        } else if self.eat("variables") {
            Item::Variables(self.chapter_number()?)
        } else if self.eat("programme") || self.eat("program") {
            self.expect("-")?;
            Item::Programme(self.programme_number()?)
        } else {
            return Ok(None);
        }))
    }

    fn chapter_number(&mut self) -> Parsed<u8> {
        Ok(self.integer(0..=99, "a chapter number")? as u8)
    }

    fn programme_number(&mut self) -> Parsed<u16> {
        Ok(self.integer(1..=1023, "a programme number")? as u16)
    }

    fn directive(&mut self) -> Parsed<Item> {
        let letter = self.take(Letter::of).ok_or_else(|| self.expected("a variable letter"))?;
        self.expect("→")?;
        Ok(Item::Directive { letter, last_suffix: self.integer(0..=999_999, "the last suffix")? })
    }

    fn worded_instruction(&mut self) -> Parsed<Option<Statement>> {
        Ok(Some(if self.eat("jump") {
            self.jump()?
        } else if self.eat("print") {
            let value = self.bracketed(Self::expression)?;
            Statement::Print { value, before: self.whole()?, after: self.after_comma(Self::whole)? }
        } else if self.eat("read") {
            self.bracketed(|parser| match parser.peek().and_then(Index::of) {
                Some(_) => parser.index(Usage::Set).map(Statement::ReadIndex),
                None => parser.variable(Usage::Set).map(Statement::Read),
            })?
        } else if self.eat("across") {
            Statement::Across(self.entry()?)
        } else if self.eat("down") {
            Statement::Down(self.entry()?)
        } else if self.eat("check") {
            self.bracketed(Self::check)?
        } else if self.eat("intstep") {
            self.int_step()?
        } else if self.eat("sunviclogger") {
            self.bracketed(|parser| {
                let target = parser.variable(Usage::Set)?;
                let digits = parser.after_comma(|parser| parser.index(Usage::Set))?;
                Ok(Statement::Sunvic { target, digits, label: parser.after_comma(Self::label)? })
            })?
        } else {
            return Ok(None);
        }))
    }

    fn jump(&mut self) -> Parsed<Statement> {
        if self.peek() == Some('(') {
            let index = self.bracketed(|parser| parser.index(Usage::Read));
            let advice = "brackets go round an index, as in jump (n), but not round a label";
            return index.map(Statement::Switch).map_err(|error| error.noting(advice));
        }
        let label = self.label()?;
        if !self.eat(",") {
            return Ok(Statement::Jump(label));
        }
        let start = self.at;
        let left = self.signed_quantity()?;
        let relations = [
            ("=", Relation::Equal),
            ("≠", Relation::Unequal),
            (">", Relation::Greater),
            ("≥", Relation::AtLeast),
        ];
        let relation = self.choose(&relations).ok_or_else(|| {
            self.expected("`=`, `≠`, `>` or `≥`").noting("a jump compares two single quantities")
        })?;
        let right = self.signed_quantity()?;
        match (left, right) {
            (Quantity::Index(_), Quantity::Variable(_))
            | (Quantity::Variable(_), Quantity::Index(_)) => {
                return Err(self.error(start, "a variable cannot be compared with an index"));
            }
            (Quantity::Index(_), Quantity::Constant(number))
            | (Quantity::Constant(number), Quantity::Index(_)) => {
                if number.fract() != 0.0 {
                    return Err(self.error(start, "an index is compared only with a whole number"));
                }
                self.note_wrapping(start, number as i32);
            }
            _ => {}
        }
        Ok(Statement::JumpIf { label, left, relation, right })
    }

    fn mark(&mut self) -> Parsed<Statement> {
        let index = self.index(Usage::Set)?;
        self.expect(")")?;
        self.expect("=")?;
        let label = match self.peek().and_then(Index::of) {
            Some(_) => Whole::Index(self.index(Usage::Read)?),
            None => Whole::Integer(self.label()?.into()),
        };
        self.expect(")")?;
        Ok(Statement::Mark { index, label })
    }

    fn check(&mut self) -> Parsed<Statement> {
        let found = self.operand()?;
        let (expected, tolerance) =
            (self.after_comma(Self::operand)?, self.after_comma(Self::operand)?);
        Ok(Statement::Check { found, expected, tolerance, label: self.after_comma(Self::label)? })
    }

    fn entry(&mut self) -> Parsed<Entry> {
        let label = self.label_number()?;
        self.expect("/").map_err(|error| error.noting("the form is label/chapter"))?;
        let chapter = self.chapter_number()?;
        let programme = if self.eat("-") { Some(self.programme_number()?) } else { None };
        Ok(Entry { label, chapter, programme })
    }

    fn int_step(&mut self) -> Parsed<Statement> {
        let start = self.at - "intstep".len();
        let label = self.bracketed(Self::label)?;
        let letters = [Letter::Y, Letter::F, Letter::G, Letter::H];
        let groups = letters.map(|letter| self.directives.group(letter));
        let unset = letters.iter().zip(groups).filter(|(_, group)| group.is_none());
        let unset: Vec<String> = unset.map(|(it, _)| format!("`{} → n`", it.glyph())).collect();
        if !unset.is_empty() {
            let detail = format!("`int step` needs {}", unset.join(" and "));
            let fault = Fault::DirectiveNotSet.error(detail).at(self.span_from(start));
            let reason =
                "n is the number of equations; g and h are the working space of `int step`";
            self.diagnostics.push(fault.noting(reason));
            return Ok(Statement::Faulty);
        }
        let room = groups.iter().flatten().map(|group| group.last_suffix).min().unwrap_or(0);
        let groups = groups.map(|group| group.map_or(0, |group| group.start));
        for name in [
            Name::Index(Index::N),
            Name::Location(Letter::H.special()),
            Name::Location(Letter::X.special()),
            Name::From(groups[0]),
        ] {
            self.mention(start, Usage::Read(name));
        }
        Ok(Statement::IntStep(IntStep { label, groups, room }))
    }

    fn unknown(&mut self) -> Diagnostic {
        if !self.peek().is_some_and(|glyph| glyph.is_ascii_lowercase() || glyph == 'π') {
            return self.expected("an instruction or a directive");
        }
        let error = Diagnostic::error("this is no instruction or directive");
        let error = error.at(self.span(self.at, self.glyphs.len()));
        match self.nearest_word() {
            Some(word) => error.labelled(format!("is `{word}` meant?")),
            None => error,
        }
    }

    /// The word that the line's first letters differ from in one place, or two if it is long.
    fn nearest_word(&self) -> Option<&'static str> {
        let letters = self.rest().iter().take_while(|glyph| glyph.glyph.is_ascii_lowercase());
        let written = spelling::string(&self.rest()[..letters.count()]);
        let difference = |word: &str| {
            let same = |(a, b): &(u8, u8)| a == b;
            let head = word.bytes().zip(written.bytes()).take_while(same).count();
            let tail = word.bytes().rev().zip(written.bytes().rev()).take_while(same).count();
            word.len().max(written.len()) - (head + tail).min(word.len().min(written.len()))
        };
        let near =
            WORDS.split(' ').filter(|word| difference(word) <= 1 + usize::from(word.len() > 3));
        near.min_by_key(|word| difference(word))
    }

    /// Keeps one mistake from upsetting the pairing of cycles, chapters and captions after it.
    fn guess(&mut self) -> Item {
        if let Some(index) =
            self.peek().and_then(Index::of).filter(|_| self.peek_at(1) == Some('='))
        {
            self.at += 2;
            let one = Whole::Integer(1);
            let cycle = Cycle { index, from: one, step: one, is_downward: false, to: one };
            let is_cycle = self.is_at_cycle();
            return Item::Instruction(if is_cycle {
                Statement::Cycle(cycle)
            } else {
                Statement::Faulty
            });
        }
        let meant = self.nearest_word().filter(|_| !self.has_ahead(|glyph| glyph == '='));
        let number = self.rest().iter().rposition(|glyph| !glyph.glyph.is_ascii_digit());
        let number = number.and_then(|at| spelling::string(&self.rest()[at + 1..]).parse().ok());
        let guess = match meant {
            Some("chapter") => number.map(Item::Chapter),
            Some("variables") => number.map(Item::Variables),
            meant => meant.and_then(word),
        };
        guess.unwrap_or(Item::Instruction(Statement::Faulty))
    }
}
