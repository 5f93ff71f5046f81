//! Machine orders (Appendix 3), short integers and long numbers (Appendix 4).

use super::cursor::{Parsed, Parser};
use crate::lang::Diagnostic;
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::number::{Number, Word};
use crate::lang::mercury::store::{FIRST_INDEX_WORD, LINES_IN_PAGE, wrap};
use crate::lang::mercury::syntax::{
    Address, Item, Name, Order, OrderKind, Quantity, Statement, Usage,
};

/// What an address is counted in. Addresses are always written in medium (20-bit) registers.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Short,
    Medium,
    Long,
}

const UNIT_SIGNS: [(&str, Unit); 3] = [(">", Unit::Short), ("=", Unit::Medium), ("≠", Unit::Long)];

impl Parser<'_> {
    pub fn order(&mut self) -> Parsed<Statement> {
        let start = self.at;
        let order = self.order_parts().and_then(|order| self.finish().map(|()| order));
        let order = order.map_err(|error| Diagnostic {
            span: error.span,
            ..Fault::MachineOrder.error(error.message)
        })?;
        if let Some(reason) = order.why_not_emulated() {
            self.warn(start, reason);
        }
        if matches!(order.address, Address::Plain(_)) && Order::writes_store(order.function) {
            self.mention(start, Usage::Set(Name::From(0)));
        }
        Ok(Statement::Order(order))
    }

    fn order_parts(&mut self) -> Parsed<Order> {
        let (start, length) = (self.at, self.digits_ahead());
        if length != 3 {
            self.at += length;
            return Err(self.error(start, "an order has two function digits and a B digit"));
        }
        let digits = self.integer(0..=999, "an order")?;
        let (function, b) = ((digits / 10) as u8, (digits % 10) as u8);
        let kind = Order::kind_of(function);
        if b > 7 {
            return Err(self.error(self.at - 1, "the B digit is from 0 to 7"));
        }
        if kind == OrderKind::Unassigned {
            return Err(self.error(start, format!("Mercury has no function {function:02}")));
        }
        let address = match self.peek() {
            Some('(') => self.bracketed(|parser| parser.symbolic_address(function, b))?,
            _ => Address::Plain(self.conventional_address(kind)?),
        };
        Ok(Order { function, b, address })
    }

    fn symbolic_address(&mut self, function: u8, b: u8) -> Parsed<Address> {
        let start = self.at;
        let is_written = Order::writes_store(function);
        let usage = if is_written { Usage::Set } else { Usage::Read };
        let is_number = matches!(self.peek(), Some('0'..='9' | '.' | '+' | '-'));
        match Order::kind_of(function) {
            OrderKind::Jump => self.label().map(Address::Label),
            OrderKind::Literal => {
                let message = format!("this order takes a number, as in {function:02}{b}, 3");
                Err(self.error(start, message))
            }
            OrderKind::Short | OrderKind::Long if is_number && is_written => {
                Err(self.error(start, "this order would overwrite a constant"))
            }
            OrderKind::Short if is_number => {
                Ok(Address::Integer(wrap(self.sign() * self.integer(0..=1023, "an integer")?)))
            }
            OrderKind::Short => {
                Ok(Address::Plain(FIRST_INDEX_WORD + self.index(usage)?.number() as i32))
            }
            OrderKind::Long if is_number => self.signed_constant().map(Address::Constant),
            OrderKind::Long => {
                let variable =
                    if b == 0 { self.variable(usage)? } else { self.first_variable(usage)? };
                if b != 0 && variable.index.is_some() {
                    return Err(self.error(start, "the B digit is 0 where the suffix has an index"));
                }
                Ok(Address::Variable(variable))
            }
            _ => self.signed_quantity().map(|quantity| match quantity {
                Quantity::Variable(variable) => Address::Variable(variable),
                _ => Address::Plain(0),
            }),
        }
    }

    fn conventional_address(&mut self, kind: OrderKind) -> Parsed<i32> {
        let has_comma = self.eat(",");
        let unit = match kind {
            OrderKind::Short => Unit::Short,
            OrderKind::Long => Unit::Long,
            OrderKind::Jump => Unit::Medium,
            _ => match self.choose(&UNIT_SIGNS) {
                Some(unit) => return self.register(unit, true),
                None => Unit::Medium,
            },
        };
        if !has_comma {
            return Err(self.expected("`,` or `(`"));
        }
        self.register(unit, true)
    }

    /// A register number, with `+` for its right-hand half, as a count of `unit`.
    fn register(&mut self, unit: Unit, may_have_page: bool) -> Parsed<i32> {
        let start = self.at;
        let sign = if self.eat("-") { -1 } else { 1 };
        let mut line = self.integer(0..=2047, "an address")?;
        if may_have_page && self.eat(".") {
            line = line * LINES_IN_PAGE + self.integer(0..=2047, "a line")?;
        }
        let is_right_half = unit == Unit::Short && self.eat("+");
        let (count, limit) = match unit {
            Unit::Short if sign < 0 && line == 0 && is_right_half => {
                return Err(self.error(start, "-0+ is not permitted"));
            }
            Unit::Short => (2 * line + i32::from(is_right_half), 4095),
            Unit::Medium => (line, 1023),
            Unit::Long if line % 2 == 1 => {
                return Err(self.error(start, "a long word has an even address"));
            }
            Unit::Long => (line / 2, 1023),
        };
        if count > limit {
            return Err(self.error(start, "this is too large for the ten bits of an address"));
        }
        Ok(sign * count)
    }

    pub fn short_integers(&mut self) -> Parsed<Item> {
        let mut words = Vec::new();
        loop {
            let unit = self.choose(&UNIT_SIGNS).ok_or_else(|| self.expected("`=`, `≠` or `>`"))?;
            words.push(wrap(self.register(unit, false)?));
            if !self.eat(",") {
                return Ok(Item::Numbers { words, is_long: false });
            }
        }
    }

    pub fn long_number(&mut self) -> Parsed<Item> {
        let word = Word::nearest(self.signed_constant()?).unwrap_or(Word::GREATEST);
        Ok(Item::Numbers { words: word.shorts().to_vec(), is_long: true })
    }
}
