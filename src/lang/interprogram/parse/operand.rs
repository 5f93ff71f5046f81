//! Variables, subscripts, constants and labels as operands.

use super::Parser;
use super::directory;
use crate::lang::Diagnostic;
use crate::lang::interprogram::cursor::{self, Word};
use crate::lang::interprogram::numeral::Numeral;
use crate::lang::interprogram::syntax::{Constant, Count, FIRST_CONSTANT, Operand, Place};

const LONGEST_SUBSCRIPTED_NAME: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    Read,
    Assign,
}

/// What a whole number is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Subscript,
    Other(&'static str),
}

impl Parser<'_> {
    pub(super) fn sees_number(&mut self) -> bool {
        matches!(self.cursor.peek(), Some('0'..='9' | '.' | '+' | '-'))
    }

    /// A constant, a variable or THIS.
    pub(super) fn value(&mut self) -> Result<Operand, Diagnostic> {
        if !self.sees_number() {
            return self.variable(Usage::Read);
        }
        let numeral = self.numeral()?;
        let is_integer = numeral.is_integer();
        let wrapping = numeral.wrapping_warning().filter(|_| is_integer);
        self.findings
            .extend(wrapping.map(|warning| warning.noting("a point makes a constant scaled")));
        Ok(Some(self.constant(Constant::Operand(numeral), is_integer)))
    }

    pub(super) fn numeral(&mut self) -> Result<Numeral, Diagnostic> {
        let numeral = Numeral::read(&mut self.cursor, cursor::is_ignored)?;
        self.findings.extend(numeral.index_warning().or(numeral.plus_warning()));
        Ok(numeral)
    }

    pub(super) fn constant(&mut self, constant: Constant, is_integer: bool) -> Place {
        let cell = FIRST_CONSTANT + self.programme.constants.len() as i32;
        self.programme.constants.push(constant);
        Place::single(cell, is_integer)
    }

    /// A variable, or THIS, which may be left unsaid.
    pub(super) fn variable(&mut self, usage: Usage) -> Result<Operand, Diagnostic> {
        if self.cursor.sees_statement_end() {
            return Ok(None);
        }
        let name =
            self.cursor.word().ok_or_else(|| self.cursor.expected("the name of a variable"))?;
        self.tell_apart(&name);
        match directory::key(&name) {
            "THIS" => return Ok(None),
            "IS" => return Err(Diagnostic::error("IS cannot name a variable").at(name.span)),
            _ => {}
        }
        let place = self.directory.find(&name).unwrap_or_else(|| self.introduce(&name, usage));
        if self.cursor.eat('(') {
            self.subscripted(&name, place).map(Some)
        } else {
            Ok(Some(place))
        }
    }

    /// Warns where two names differ only after the letters that count.
    pub(super) fn tell_apart(&mut self, name: &Word) {
        let is_this = directory::key(name) == "THIS" && name.letters != "THIS";
        let other = self.directory.namesake(name).or(is_this.then(|| "THIS".to_owned()));
        self.findings.extend(other.map(|other| {
            Diagnostic::warning(format!("{} is the same name as {other}", name.letters))
                .at(name.span)
                .noting("only the first four letters of a name count")
        }));
    }

    fn introduce(&mut self, name: &Word, usage: Usage) -> Place {
        let place = self.directory.add_scaled(name);
        if usage == Usage::Read {
            self.programme.unassigned.push(place.base);
            let label =
                format!("no REPLACE, INPUT or SET above this gives {} a value", name.letters);
            let warning = Diagnostic::warning("UNASSIGNED VARIABLE").at(name.span).labelled(label);
            self.findings
                .push(warning.noting("the 1960 compiler goes on, with rubbish at this place"));
        }
        place
    }

    fn subscripted(&mut self, name: &Word, place: Place) -> Result<Place, Diagnostic> {
        let place = Place { subscript: self.count(Purpose::Subscript)?, ..place };
        if !self.cursor.eat(')') {
            return Err(self.cursor.expected("`)` after the subscript"));
        }
        let (letters, mut span) = (&name.letters, name.span);
        span.end = self.cursor.span_from(self.cursor.at - 1).end;
        if letters.len() > LONGEST_SUBSCRIPTED_NAME {
            let message = "the manual allows a subscript only on a name of one or two letters";
            self.findings.push(Diagnostic::warning(message).at(span));
        }
        let is_constant = place.subscript.variable.is_none();
        if is_constant && !place.store().contains(&(place.base + place.subscript.constant)) {
            let message = format!("this subscript takes {letters} outside the store of variables");
            let advice = "room for negative subscripts is made by reserving a dummy name first";
            return Err(Diagnostic::error(message).at(span).noting(advice));
        }
        let has_no_room = place.room == (place.base, place.base + 1);
        if place.fixed().is_none() && (is_constant || has_no_room) {
            let statement =
                if place.is_integer { "SYMBOLS FOR INTEGERS" } else { "MAXIMUM SUBSCRIPTS" };
            let message = format!("{statement} reserves no room for this subscript of {letters}");
            let warning = Diagnostic::warning(message).at(span);
            self.findings.push(warning.noting("it may share a place with another variable"));
        }
        Ok(place)
    }

    /// `3`, `J`, `J + 3` or `J - 3`.
    pub(super) fn count(&mut self, purpose: Purpose) -> Result<Count, Diagnostic> {
        let Some(name) = self.cursor.word() else {
            return Ok(Count { variable: None, constant: self.integer(purpose)? });
        };
        let place =
            self.directory.find(&name).filter(|place| place.is_integer).ok_or_else(|| {
                let reason = format!("{} is not among the SYMBOLS FOR INTEGERS", name.letters);
                not_integer(purpose, reason).at(name.span)
            })?;
        let has_constant = matches!(self.cursor.peek(), Some('+' | '-'));
        let constant = if has_constant { self.integer(purpose)? } else { 0 };
        Ok(Count { variable: Some(place.base), constant })
    }

    pub(super) fn integer(&mut self, purpose: Purpose) -> Result<i32, Diagnostic> {
        if !self.sees_number() {
            return Err(self.cursor.expected("an integer, or the name of one"));
        }
        let numeral = self.numeral()?;
        if !numeral.is_integer() {
            let reason = "a number with a point is scaled".to_owned();
            return Err(not_integer(purpose, reason).at(numeral.span));
        }
        self.findings.extend(numeral.wrapping_warning());
        Ok(numeral.integer())
    }
}

fn not_integer(purpose: Purpose, reason: String) -> Diagnostic {
    let message = match purpose {
        Purpose::Subscript => "NON INTEGER SUBSCRIPT".to_owned(),
        Purpose::Other(what) => format!("{what} has to be an integer"),
    };
    Diagnostic::error(message).labelled(reason)
}
