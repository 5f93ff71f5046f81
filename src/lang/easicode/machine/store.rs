//! The high-speed store, and the arithmetic on its words.

use super::failure::Failure;
use crate::lang::easicode::number::{Scale, Word};
use crate::lang::easicode::syntax::{Address, BLOCK_LETTERS, BLOCK_WORDS, Operand};

/// An index into the store.
pub(super) type Cell = u16;

/// A power of two, so that masking a cell spares a check of its bounds.
const CELLS: usize = 2048;
/// After the six blocks lie the integers from 0 to 999, which an order may give in three digits.
pub(super) const ZERO: Cell = (BLOCK_LETTERS.len() * BLOCK_WORDS) as Cell;
/// A table of so many, with its count, fits one block.
const MOST_POINTS: i32 = 15;

pub(super) struct Store<W>([W; CELLS]);

pub(super) fn cell(operand: Operand) -> Cell {
    match operand {
        Operand::Word(word) => word.0 as Cell,
        Operand::Number(number) => ZERO + number as Cell,
        Operand::None => ZERO,
    }
}

#[inline(always)]
pub(super) fn moved(cell: Cell, by: i32) -> Cell {
    Address(cell.into()).moved(by).0 as Cell
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Multiply,
    Divide,
    Add,
    Subtract,
    Modulus,
    AddIntegers,
    Copy,
    SquareRoot,
    Interpolate,
}

impl<W: Word> Store<W> {
    pub fn new() -> Self {
        let word = |cell: usize| W::integer(cell.saturating_sub(ZERO.into()) as i16);
        Self(std::array::from_fn(word))
    }

    #[inline(always)]
    pub fn get(&self, cell: Cell) -> W {
        self.0[usize::from(cell) % CELLS]
    }

    #[inline(always)]
    pub fn set(&mut self, cell: Cell, word: W) {
        self.0[usize::from(cell) % CELLS] = word;
    }

    #[inline(always)]
    pub fn integer(&self, cell: Cell) -> Result<i32, Failure> {
        self.get(cell).as_integer().ok_or(Failure::NotInteger)
    }

    /// Each of three cells moved by the integer in its modifier, which is `ZERO` where it has none.
    #[inline(always)]
    pub fn modified(&self, &[x, y, z]: &[Cell; 3], by: &[Cell; 3]) -> Result<[Cell; 3], Failure> {
        let offset = |at: usize| self.get(by[at]).as_integer();
        match (offset(0), offset(1), offset(2)) {
            (Some(dx), Some(dy), Some(dz)) => Ok([moved(x, dx), moved(y, dy), moved(z, dz)]),
            _ => Err(Failure::NotInteger),
        }
    }

    #[inline(always)]
    pub fn calculate(
        &mut self,
        operation: Operation,
        scale: Scale,
        &[x, y, z]: &[Cell; 3],
    ) -> Result<(), Failure> {
        let (a, b) = (self.get(x), self.get(y));
        let long = match operation {
            Operation::Add if scale == Scale::None => {
                return self.keep(z, a.sum(b), Failure::Overflow);
            }
            Operation::Subtract if scale == Scale::None => {
                return self.keep(z, a.sum(b.negated()), Failure::Overflow);
            }
            Operation::Add => a.plus(b),
            Operation::Subtract => a.minus(b),
            Operation::Multiply => a.times(b),
            Operation::Divide if a.modulus() >= b.modulus() => return Err(Failure::Division),
            Operation::Divide => a.over(b),
            Operation::Modulus => a.modulus().long(),
            Operation::AddIntegers if a.as_integer().and(b.as_integer()).is_none() => {
                return Err(Failure::NotInteger);
            }
            Operation::AddIntegers => return self.keep(z, a.sum(b), Failure::IntegerOverflow),
            Operation::Copy => return self.keep(z, Some(a), Failure::Overflow),
            Operation::SquareRoot if a < W::ZERO => return Err(Failure::SquareRoot),
            Operation::SquareRoot => W::from_value(a.value().sqrt()),
            Operation::Interpolate => W::from_value(self.interpolate(a.value(), y)?),
        };
        match W::fit(long) {
            Some(_) if scale != Scale::None => {
                self.keep(z, W::fit(W::scaled(long, scale)), Failure::ScaleUp)
            }
            unscaled => self.keep(z, unscaled, Failure::Overflow),
        }
    }

    #[inline(always)]
    fn keep(&mut self, cell: Cell, result: Option<W>, failure: Failure) -> Result<(), Failure> {
        result.map(|word| self.set(cell, word)).ok_or(failure)
    }

    /// The table is the number of points, their arguments, then their values, round one block.
    #[inline(never)]
    fn interpolate(&self, at: f64, table: Cell) -> Result<f64, Failure> {
        let points =
            self.get(table).as_integer().filter(|points| (2..=MOST_POINTS).contains(points));
        let points = points.ok_or(Failure::BadTable)?;
        let word = |offset: i32| self.get(moved(table, offset)).value();
        if (1..points).any(|point| word(point) >= word(point + 1)) {
            return Err(Failure::BadTable);
        }
        let left = (1..points).find(|&point| (word(point)..=word(point + 1)).contains(&at));
        let left = left.ok_or(Failure::OutsideTable)?;
        let share = (at - word(left)) / (word(left + 1) - word(left));
        Ok(word(left + points) + share * (word(left + points + 1) - word(left + points)))
    }
}
