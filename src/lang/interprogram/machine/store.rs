//! The variables, the constants, THIS, and the links of processes.

use std::cell::Cell;

use super::value::Value;
use crate::lang::Halt;
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::numeral::wrapped;
use crate::lang::interprogram::syntax::{Constant, FIRST_CONSTANT, INTEGER_CELLS, Programme};

/// How many values an integer can have.
const INTEGERS: usize = 1024;
const NO_INTEGER: i32 = i32::MIN;

/// Where one value is kept. The run loop's ops point straight at these.
pub(super) struct Slot<N> {
    /// What plain scaled arithmetic may take it for. It is absent where nothing has been set, for
    /// the integer 0, and for any integer in THIS, so that such arithmetic need test for none.
    pub number: Cell<N>,
    /// The last integer put here, or `NO_INTEGER`.
    integer: Cell<i32>,
    /// Whether it only ever holds integers.
    pub is_integer: bool,
}

impl<N: Number> Slot<N> {
    fn new(is_integer: bool) -> Self {
        Self { number: Cell::new(N::ABSENT), integer: Cell::new(NO_INTEGER), is_integer }
    }

    #[inline(always)]
    pub fn integer(&self) -> Option<i32> {
        Some(self.integer.get()).filter(|&integer| integer != NO_INTEGER)
    }

    /// The slot of `room` that this integer picks, counting from `offset`.
    #[inline(always)]
    pub fn pick<'a>(&self, room: &'a [Self], offset: i32) -> Option<&'a Self> {
        // `NO_INTEGER` is out of any room.
        room.get((i64::from(offset) + i64::from(self.integer.get())) as usize)
    }

    /// As `set` does for THIS, but quicker.
    #[inline(always)]
    pub fn hold_integer(&self, integer: i32) {
        self.integer.set(integer);
        self.number.set(N::ABSENT);
    }

    /// None where nothing has been set.
    #[inline(always)]
    pub fn get(&self) -> Option<Value<N>> {
        match self.number.get() {
            number if !number.is_absent() && !self.is_integer => Some(Value::Scaled(number)),
            _ => self.integer().map(Value::Integer),
        }
    }

    #[inline(always)]
    pub fn set(&self, value: Value<N>) {
        match value {
            Value::Scaled(number) => self.number.set(number),
            Value::Integer(integer) => {
                self.integer.set(integer);
                self.number.set(if self.is_integer { as_operand(integer) } else { N::ABSENT });
            }
        }
    }
}

fn as_operand<N: Number>(integer: i32) -> N {
    if integer == 0 { N::ABSENT } else { N::from_integer(integer) }
}

pub(super) struct Store<N> {
    this: Slot<N>,
    pub slots: Vec<Slot<N>>,
    /// The `number` of each integer, which is quicker to look up than to work out.
    operands: [N; INTEGERS],
}

impl<N: Number> Store<N> {
    pub fn new(programme: &Programme) -> Result<Self, Halt> {
        let variables = (0..FIRST_CONSTANT).map(|cell| Slot::new(INTEGER_CELLS.contains(&cell)));
        let mut slots: Vec<Slot<N>> = variables.collect();
        for constant in &programme.constants {
            let value = match constant {
                Constant::Operand(numeral) if numeral.is_integer() => {
                    Value::integer(numeral.integer())
                }
                Constant::Set(numeral) if numeral.is_integer() => Value::datum(numeral)?,
                Constant::Operand(numeral) | Constant::Set(numeral) => Value::written(numeral)?,
            };
            let slot = Slot::new(value.as_integer().is_some());
            slot.set(value);
            slots.push(slot);
        }
        let operands = std::array::from_fn(|integer| as_operand(wrapped(integer as i32)));
        Ok(Self { this: Slot::new(false), slots, operands })
    }

    #[inline(always)]
    pub fn this(&self) -> &Slot<N> {
        &self.this
    }

    /// For a cell that a checked programme can reach.
    pub fn slot(&self, cell: i32) -> &Slot<N> {
        &self.slots[cell as usize]
    }

    /// As `Slot::set` does for an integer variable, but quicker.
    #[inline(always)]
    pub fn set_integer(&self, slot: &Slot<N>, integer: i32) {
        slot.integer.set(integer);
        slot.number.set(self.operands[integer as usize % INTEGERS]);
    }
}

/// The statements that the two levels of process go back to.
#[derive(Default)]
pub(super) struct Links {
    pub inner: Option<usize>,
    outer: Option<usize>,
    /// A process may be left by GO TO, so a third level is no fault until its link is missed.
    pub has_lost_one: bool,
}

impl Links {
    pub fn push(&mut self, back: usize) {
        self.has_lost_one |= self.outer.is_some();
        self.outer = self.inner.replace(back);
    }

    pub fn pop(&mut self) -> Option<usize> {
        std::mem::replace(&mut self.inner, self.outer.take())
    }
}
