//! The forms of SET ("Initial values for variables").

use super::operand::{Purpose, Usage};
use super::{Ditto, Parser};
use crate::lang::Diagnostic;
use crate::lang::interprogram::syntax::{Constant, Count, Operand, Order, Place};

const VALUE: Purpose = Purpose::Other("the value of an integer variable");

impl Parser<'_> {
    pub(super) fn set(&mut self) -> Result<Order, Diagnostic> {
        if self.cursor.sees_statement_end() {
            return Err(self.cursor.expected("the name of a variable"));
        }
        let start = self.cursor.at;
        match self.variable(Usage::Assign)? {
            Some(target) if target.is_integer => self.set_integer(target, start),
            target => self.set_scaled(target),
        }
    }

    fn set_scaled(&mut self, target: Operand) -> Result<Order, Diagnostic> {
        self.ditto = Ditto::SetScaled;
        if !self.sees_number() {
            let advice =
                "SET gives a scaled variable only a constant; TAKE and REPLACE copy a value";
            return Err(self.cursor.expected("a constant").noting(advice));
        }
        let numeral = self.numeral()?;
        Ok(Order::SetScaled { target, constant: self.constant(Constant::Set(numeral), false) })
    }

    fn set_integer(&mut self, target: Place, start: usize) -> Result<Order, Diagnostic> {
        let mut ahead = self.cursor;
        let is_negated = !ahead.eat('+') && ahead.eat('-');
        let (source, constant) = if ahead.peek().is_some_and(|glyph| glyph.is_ascii_uppercase()) {
            self.cursor = ahead;
            self.integer_source(target, is_negated)?
        } else {
            (None, self.integer(VALUE)?)
        };
        let sets_this = self.ditto == Ditto::SetScaled;
        let is_subscripted = |place: Place| place.subscript != Count::default();
        let doubt = if sets_this {
            Some("after a scaled variable, & makes this integer THIS as well; write SET again")
        } else if is_subscripted(target) || source.is_some_and(is_subscripted) {
            Some("the 1960 compiler runs wild at SET with a subscripted integer; REPLACE is safe")
        } else if is_negated && source == Some(target) {
            Some("the 1960 compiler does not change the sign of an integer that is SET from itself")
        } else {
            None
        };
        let span = self.cursor.span_from(start);
        self.findings.extend(doubt.map(|doubt| Diagnostic::warning(doubt).at(span)));
        Ok(Order::SetInteger { target, source, is_negated, constant, sets_this })
    }

    /// `K`, or the target itself and a constant.
    fn integer_source(
        &mut self,
        target: Place,
        is_negated: bool,
    ) -> Result<(Operand, i32), Diagnostic> {
        let start = self.cursor.at;
        let source = self.variable(Usage::Read)?.filter(|source| source.is_integer);
        if source.is_none() {
            return Err(Diagnostic::error("an integer can be SET only from another integer")
                .at(self.cursor.span_from(start))
                .noting("TAKE and REPLACE give the integral part of a scaled number"));
        }
        if !matches!(self.cursor.peek(), Some('+' | '-')) {
            return Ok((source, 0));
        }
        let constant = self.integer(VALUE)?;
        if is_negated || source != Some(target) {
            return Err(Diagnostic::error("SET can add a constant only to the integer being set")
                .at(self.cursor.span_from(start))
                .noting("the forms are J = 3, J = J + 3, J = J - 3, J = K and J = -K"));
        }
        Ok((source, constant))
    }
}
