//! Translates a tape in one pass, as the compiler did, and goes on past each fault.

mod directory;
mod ignored;
mod operand;
mod preliminary;
mod set;
mod statement;

use std::ops::Range;

use super::cursor::{self, Cursor};
use super::numeral::read_digits;
use super::syntax::{LAST_LABEL, Order, Programme, Statement};
use super::tape::Frame;
use super::typed;
use super::vocabulary::{self, OPERATIONS, Operation, Phrases, Test};
use crate::code::Token;
use crate::lang::Diagnostic;
use crate::lang::common::limits::MOST_FINDINGS;
use directory::Directory;

pub(super) struct Translation {
    pub programme: Programme,
    pub findings: Vec<Diagnostic>,
    pub scaled_cells: i32,
    /// Where typed text has left out the blank tape after a title or other characters.
    pub missing_blanks: Vec<usize>,
    /// Of those places that may be wrong.
    pub guesses: Vec<Diagnostic>,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    directory: Directory,
    programme: Programme,
    findings: Vec<Diagnostic>,
    missing_blanks: Vec<usize>,
    guesses: Vec<Diagnostic>,
    ditto: Ditto,
}

/// What `&` stands for.
#[derive(Clone, Copy, PartialEq)]
enum Ditto {
    Nothing,
    /// An operation that could not be read, and has been reported.
    Unknown,
    Operation(Operation),
    Test(Test),
    SetScaled,
}

/// There must be at least one frame.
pub(super) fn translate(frames: &[Frame]) -> Translation {
    let mut parser = Parser {
        cursor: Cursor::new(frames, 0),
        directory: Directory::default(),
        programme: Programme { labels: vec![None; LAST_LABEL + 1], ..Programme::default() },
        findings: Vec::new(),
        missing_blanks: Vec::new(),
        guesses: Vec::new(),
        ditto: Ditto::Nothing,
    };
    parser.preliminaries();
    parser.statements();
    let Parser { programme, findings, missing_blanks, guesses, directory, .. } = parser;
    Translation { programme, findings, scaled_cells: directory.scaled, missing_blanks, guesses }
}

impl Parser<'_> {
    fn statements(&mut self) {
        self.programme.length = self.cursor.frames.len();
        loop {
            let start = self.cursor.at;
            let Some(glyph) = self.cursor.peek() else { break };
            if self.findings.len() > MOST_FINDINGS {
                let message = "there are too many faults to go on";
                return self.findings.push(self.at_cursor(Diagnostic::error(message)));
            }
            match glyph {
                ',' | '\n' => self.cursor.at += 1,
                '#' => self.cursor.pass_line(),
                '0'..='9' => self.label(start),
                _ if self.statement(start) == Some(Operation::End) => return self.end(),
                _ => {}
            }
            if glyph == ',' {
                self.account_for(start..self.cursor.at, None);
            }
        }
        let last = self.cursor.frames.iter().rposition(Frame::prints).unwrap_or(0);
        let fault = Diagnostic::error("the tape ends before END OF INTERPROGRAM");
        self.findings.push(fault.at(self.cursor.span_from(last)).noting("a piece may be missing"));
    }

    /// One more character ends the word, and belongs to the programme.
    fn end(&mut self) {
        self.cursor.skip(cursor::is_silent);
        self.programme.length = (self.cursor.at + 1).min(self.cursor.frames.len());
    }

    /// Warns of an ignored sign among these frames, unless it is the `customary` one.
    fn account_for(&mut self, frames: Range<usize>, customary: Option<char>) {
        self.findings.extend(ignored::stray_sign(&self.cursor.frames[frames], customary));
    }

    /// The frames from `gap` on have been passed over to come to it.
    fn label(&mut self, gap: usize) {
        let start = self.cursor.at;
        let digits = read_digits(&mut self.cursor, cursor::is_ignored);
        self.account_for(gap..self.cursor.at, Some('*'));
        let span = self.cursor.span_from(start);
        let Some(label) = digits.parse().ok().filter(|&label: &usize| label <= LAST_LABEL) else {
            let message = format!("labels run from *1 to *{LAST_LABEL}");
            return self.findings.push(Diagnostic::error(message).at(span));
        };
        let earlier = self.programme.labels[label].replace(self.programme.statements.len());
        let warning = match label {
            _ if earlier.is_some() => format!("label *{label} is used twice; this one counts"),
            _ if ignored::is_loose_number(self.cursor.frames, gap..start) => {
                format!("this number is taken for the label *{label}; a comma ends a constant")
            }
            0 => format!("the manual's labels run from *1 to *{LAST_LABEL}"),
            LAST_LABEL => {
                format!("the 1960 compiler runs wild at *{label}, which the manual allows")
            }
            _ => return,
        };
        self.findings.push(Diagnostic::warning(warning).at(span));
    }

    /// Gives the operation, where that much could be read.
    fn statement(&mut self, gap: usize) -> Option<Operation> {
        let start = self.cursor.at;
        let (operation, order) = if self.cursor.eat('&') {
            (None, self.repeated(start))
        } else if let Some(operation) = vocabulary::read(&mut self.cursor, OPERATIONS) {
            self.ditto = Ditto::Operation(operation);
            (Some(operation), self.order(operation).map(Some))
        } else {
            self.ditto = Ditto::Unknown;
            (None, Err(self.not_in_directory(OPERATIONS)))
        };
        match order.and_then(|order| order.map(|order| self.keep(order, start)).transpose()) {
            Ok(Some(end)) => {
                let customary = match self.programme.statements.last().map(|it| &it.order) {
                    Some(Order::GoTo(_) | Order::Execute(_) | Order::Repeat { .. }) => Some('*'),
                    Some(Order::SetScaled { .. } | Order::SetInteger { .. }) => Some('='),
                    _ => None,
                };
                self.account_for(gap..end, customary);
            }
            Ok(None) => self.cursor.pass_statement(),
            Err(fault) => {
                self.findings.push(fault);
                self.cursor.pass_statement();
            }
        }
        operation
    }

    /// Gives the frame where the words of the statement end.
    fn keep(&mut self, order: Order, start: usize) -> Result<usize, Diagnostic> {
        let (mut read, frames) = (self.cursor, self.cursor.frames);
        match order {
            Order::End => {}
            Order::Punch(_) => {
                read.at = start;
                vocabulary::read(&mut read, OPERATIONS);
            }
            Order::Repeat { .. } => self.pass_rest_of_repeat(),
            _ if self.cursor.sees_statement_end() => read.at = self.cursor.at,
            _ => return Err(self.cursor.expected("a comma or the end of the line")),
        }
        let (span, spelling) = (read.span_from(start), cursor::spelling(&frames[start..read.at]));
        self.programme.statements.push(Statement { order, span, spelling });
        Ok(read.at)
    }

    fn pass_rest_of_repeat(&mut self) {
        let start = self.cursor.at;
        self.cursor.eat_word("TIMES");
        while self.cursor.eat(',') {}
        if self.cursor.sees_line_end() {
            self.cursor.peek();
            self.account_for(start..self.cursor.at, None);
        } else {
            let warning = Diagnostic::warning("the rest of this line is never obeyed");
            self.findings.push(self.at_cursor(warning).noting("REPEAT has to end its line"));
        }
        self.cursor.pass_line();
    }

    fn not_in_directory<T>(&mut self, phrases: &Phrases<T>) -> Diagnostic {
        self.cursor.peek();
        let (start, mut ahead) = (self.cursor.at, self.cursor);
        while ahead.word().is_some() {}
        let words = cursor::spelling(&self.cursor.frames[start..ahead.at]);
        let fault = Diagnostic::error("OPERATION NOT IN DIRECTORY").at(ahead.span_from(start));
        let fault = match words.is_empty() {
            true => fault.noting(self.cursor.expected("the words of an operation").message),
            false => fault.labelled("INTERPROGRAM has no operation spelt like this"),
        };
        match vocabulary::nearest(&words, phrases).as_slice() {
            [] => fault,
            near => fault.noting(format!("did you mean {}?", near.join(" or "))),
        }
    }

    /// Reads characters up to blank tape. Typed text may leave that out before a line that `ends`.
    fn alphameric(&mut self, ends: fn(Cursor) -> bool) -> Result<Vec<u16>, Diagnostic> {
        let (frames, start) = (self.cursor.frames, self.cursor.at);
        let implied = typed::implied_blank(frames, start, ends);
        let blank =
            (start..implied.unwrap_or(frames.len())).find(|&at| frames[at].token == Token::Blank);
        let Some(end) = blank.or(implied) else {
            let opening = frames[..start].iter().rposition(Frame::prints).unwrap_or(0);
            self.cursor.pass_line();
            return Err(Diagnostic::error("no blank tape ends the characters that follow this")
                .at(frames[opening].span)
                .noting("in typed text, {blank} stands for a row of blank tape"));
        };
        self.missing_blanks.extend(implied.filter(|_| blank.is_none()));
        if blank.is_none() {
            self.guesses.extend(typed::guessed_end(frames, start..end));
        }
        self.cursor.at = end + usize::from(blank.is_some());
        let foreign = frames[start..end].iter().find(|frame| frame.holes.is_none());
        self.findings.extend(foreign.map(Frame::foreign_warning));
        Ok(frames[start..end].iter().map(Frame::holes_or_space).collect())
    }

    fn at_cursor(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at(self.cursor.span_from(self.cursor.at))
    }
}
