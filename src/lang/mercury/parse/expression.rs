//! Variables, indices, constants and their sums of products (Part 1).

use super::cursor::{Parsed, Parser};
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::number::{Number, Word};
use crate::lang::mercury::spelling;
use crate::lang::mercury::store::{Group, Index, Letter, MAIN_VARIABLES, wrap};
use crate::lang::mercury::syntax::{Expression, Name, Quantity, Term, Usage, Variable, Whole};

const MOST_DECIMALS: usize = 24;
const LARGEST_INTEGER: i32 = 999_999_999;

impl Parser<'_> {
    /// A variable expression.
    pub fn expression(&mut self) -> Parsed<Expression> {
        self.sum(Self::quantity)
    }

    pub fn index_expression(&mut self) -> Parsed<Expression> {
        let start = self.at;
        let expression = self.sum(Self::index_factor)?;
        if expression.0.iter().any(|term| term.divisor.is_some()) {
            return Err(self.error(start, "an index expression cannot have a solidus"));
        }
        Ok(expression)
    }

    fn sum(&mut self, factor: fn(&mut Self) -> Parsed<Quantity>) -> Parsed<Expression> {
        let signs = [("+", false), ("-", true)];
        let mut sign = self.choose(&signs).or(Some(false));
        let mut terms = Vec::new();
        while let Some(is_negative) = sign {
            let mut factors = vec![factor(self)?];
            while self.is_at_quantity() {
                factors.push(factor(self)?);
            }
            let divisor = if self.eat("/") { Some(factor(self)?) } else { None };
            self.end_of_term(divisor.is_some())?;
            terms.push(Term { is_negative, factors, divisor });
            sign = self.choose(&signs);
        }
        Ok(Expression(terms))
    }

    fn end_of_term(&self, is_divided: bool) -> Parsed<()> {
        let message = match self.peek() {
            Some('*' | '×') => "factors are written side by side, with no multiplication sign",
            Some('(') => "brackets go only round a suffix or the argument of a function",
            Some('φ') => "a function must be the whole of the right-hand side",
            next if is_divided && (next == Some('/') || self.is_at_quantity()) => {
                "a product can be divided only by a single quantity"
            }
            _ => return Ok(()),
        };
        Err(self.error(self.at, message))
    }

    fn is_at_quantity(&self) -> bool {
        matches!(self.peek(), Some('a'..='z' | 'π' | '0'..='9' | '.'))
    }

    fn index_factor(&mut self) -> Parsed<Quantity> {
        if self.peek().and_then(Letter::of).is_some() || self.peek() == Some('.') {
            let message = "an index expression has only indices and whole numbers";
            return Err(self
                .error(self.at, message)
                .noting("i = φ int pt (x) converts a variable"));
        }
        Ok(match self.whole()? {
            Whole::Index(index) => Quantity::Index(index),
            Whole::Integer(integer) => Quantity::Constant(integer.into()),
        })
    }

    pub fn quantity(&mut self) -> Parsed<Quantity> {
        match self.peek() {
            Some('0'..='9' | '.') => self.constant().map(Quantity::Constant),
            Some('i'..='t') => self.index(Usage::Read).map(Quantity::Index),
            Some('a'..='z' | 'π') => self.variable(Usage::Read).map(Quantity::Variable),
            _ => {
                self.end_of_term(false)?;
                Err(self.expected("a variable, an index or a number"))
            }
        }
    }

    /// A quantity, where a constant may have a sign.
    pub fn signed_quantity(&mut self) -> Parsed<Quantity> {
        match self.peek() {
            Some('+' | '-') => self.signed_constant().map(Quantity::Constant),
            _ => self.quantity(),
        }
    }

    /// A variable or a signed constant.
    pub fn operand(&mut self) -> Parsed<Quantity> {
        let start = self.at;
        match self.signed_quantity()? {
            Quantity::Index(_) => Err(self.error(start, "a variable or a number goes here")),
            quantity => Ok(quantity),
        }
    }

    pub fn sign(&mut self) -> i32 {
        self.choose(&[("+", 1), ("-", -1)]).unwrap_or(1)
    }

    pub fn signed_constant(&mut self) -> Parsed<f64> {
        Ok(f64::from(self.sign()) * self.constant()?)
    }

    fn constant(&mut self) -> Parsed<f64> {
        let start = self.at;
        self.at += self.digits_ahead();
        let decimals = if self.eat(".") { self.digits_ahead() } else { 0 };
        self.at += decimals;
        let Ok(value) = spelling::string(&self.glyphs[start..self.at]).parse() else {
            self.at = start;
            return Err(self.expected("a number"));
        };
        if self.peek() == Some('.') {
            return Err(self.error(self.at, "a number has only one decimal point"));
        }
        if Word::nearest(value).is_none() {
            return Err(self.error(start, "this number is too large for the machine"));
        }
        if decimals > MOST_DECIMALS {
            self.warn(start, format!("Mercury allowed only {MOST_DECIMALS} decimal places"));
        }
        Ok(value)
    }

    pub fn index(&mut self, usage: fn(Name) -> Usage) -> Parsed<Index> {
        let index = self.take(Index::of).ok_or_else(|| self.expected("an index (i to t)"))?;
        self.mention(self.at - 1, usage(Name::Index(index)));
        Ok(index)
    }

    /// An index or an unsigned integer.
    pub fn whole(&mut self) -> Parsed<Whole> {
        if self.peek().and_then(Index::of).is_some() {
            return self.index(Usage::Read).map(Whole::Index);
        }
        let start = self.at;
        let integer = self.integer(0..=LARGEST_INTEGER, "an index or a whole number")?;
        // `2.` and `2.0` are as good as `2`.
        if self.eat(".") {
            while self.eat("0") {}
            if self.digits_ahead() > 0 {
                self.at += self.digits_ahead();
                return Err(self.error(start, "only an index or a whole number goes here"));
            }
        }
        self.note_wrapping(start, integer);
        Ok(Whole::Integer(integer))
    }

    /// 512 is let by, as -512 is written with it. So is a bare 10-bit pattern, as in `j = 955`,
    /// which `check` judges by whether the chapter has machine orders.
    pub fn note_wrapping(&mut self, start: usize, integer: i32) {
        let is_bare = start >= 1 && self.glyphs[start - 1].glyph == '=' && self.peek().is_none();
        let is_negated = start >= 1 && self.glyphs[start - 1].glyph == '-';
        let limit = if is_bare { 1023 } else { 511 + i32::from(is_negated) };
        if !(-512..=limit).contains(&integer) {
            self.warn(start, wrapping(integer));
        }
    }

    /// An index straight after a variable letter is its suffix.
    pub fn variable(&mut self, usage: fn(Name) -> Usage) -> Parsed<Variable> {
        let (variable, name, start) = self.named_variable()?;
        self.mention(start, usage(name));
        Ok(variable)
    }

    /// The first of several consecutive variables.
    pub fn first_variable(&mut self, usage: fn(Name) -> Usage) -> Parsed<Variable> {
        let (variable, name, start) = self.named_variable()?;
        let name = if let Name::Location(address) = name { Name::From(address) } else { name };
        self.mention(start, usage(name));
        Ok(variable)
    }

    /// The first member of a group, such as `a0`, from which φ poly, max and min count (Part 1).
    pub fn first_member(&mut self) -> Parsed<Variable> {
        let (start, letter) = (self.at, self.peek().unwrap_or(' '));
        let variable = self.first_variable(Usage::Read)?;
        let suffix = spelling::string(&self.glyphs[start + 1..self.at]);
        if suffix.trim_matches(['(', ')']).parse() != Ok(0) {
            let message = format!(
                "the manual allows only a first member here, such as `{letter}0`; the suffixes \
                 are counted from this one"
            );
            self.warn(start, message);
        }
        Ok(variable)
    }

    fn named_variable(&mut self) -> Parsed<(Variable, Name, usize)> {
        let start = self.at;
        let letter = self.take(Letter::of).ok_or_else(|| self.expected("a variable"))?;
        let fixed = |address| (Variable { address, index: None }, Name::Location(address), start);
        if self.eat("'") {
            return letter.primed().map(fixed).ok_or_else(|| self.error(start, "there is no π'"));
        }
        let Some((index, offset)) = self.suffix()? else {
            return Ok(fixed(letter.special()));
        };
        let Some(group) = self.group(start, letter) else {
            return Ok((Variable { address: 0, index }, Name::From(0), start));
        };
        let address = group.start.saturating_add(offset);
        if index.is_some() {
            return Ok((Variable { address, index }, Name::From(group.start), start));
        }
        if address >= MAIN_VARIABLES && self.directives.allotted <= MAIN_VARIABLES {
            let message = format!("this suffix is outside the store: it is location {address}");
            let error = self.error(start, message).noting("the main variables are 0 to 479");
            self.diagnostics.push(error);
        } else if address >= self.directives.allotted {
            let (letter, last) = (letter.glyph(), group.last_suffix);
            self.warn(
                start,
                format!("this lies beyond `{letter} → {last}` and every other directive"),
            );
        }
        Ok(fixed(address))
    }

    /// Reports fault 7 where the letter has no directive.
    fn group(&mut self, start: usize, letter: Letter) -> Option<Group> {
        let group = self.directives.group(letter);
        if group.is_none() {
            let letter = letter.glyph();
            let detail = format!("`{letter}` is used with a suffix, but has no `{letter} → N`");
            self.diagnostics.push(Fault::DirectiveNotSet.error(detail).at(self.span_from(start)));
        }
        group
    }

    fn suffix(&mut self) -> Parsed<Option<(Option<Index>, i32)>> {
        let start = self.at;
        Ok(Some(match self.peek() {
            Some('i'..='t') => (Some(self.index(Usage::Read)?), 0),
            Some('0'..='9') => {
                let suffix = self.integer(0..=9999, "a suffix")?;
                if self.peek() == Some('.') {
                    let message = "a number straight after a variable is its suffix, and is whole";
                    return Err(self.error(start, message).noting("put a numerical factor first"));
                }
                (None, suffix)
            }
            Some('(') => self.bracketed(Self::modified_suffix).map_err(|error| {
                error.noting("a bracket after a variable holds its suffix: (index ± integer)")
            })?,
            _ => return Ok(None),
        }))
    }

    fn modified_suffix(&mut self) -> Parsed<(Option<Index>, i32)> {
        let start = self.at;
        let suffix = if self.digits_ahead() > 0 && self.peek_at(self.digits_ahead()) == Some(')') {
            (None, self.integer(0..=9999, "a suffix")?)
        } else {
            let index = self.index(Usage::Read)?;
            if matches!(self.peek(), Some('+' | '-')) {
                return Ok((Some(index), self.sign() * self.integer(0..=1023, "an integer")?));
            }
            (Some(index), 0)
        };
        if self.peek() == Some(')') {
            self.warn(start, "the manual allows no brackets round a plain suffix");
        }
        Ok(suffix)
    }
}

pub(in crate::lang::mercury) fn wrapping(integer: i32) -> String {
    format!("an index lies from -512 to 511, so {integer} wraps round to {}", wrap(integer))
}
