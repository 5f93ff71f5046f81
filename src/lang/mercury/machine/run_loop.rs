//! The run loop: arithmetic and jumps. It leaves everything else to the machine.

use super::functions;
use super::memory::Store;
use super::op::{CELLS, Cell, Element, Op, Operands, index_value};
use super::stop::Trouble;
use crate::lang::common::run_loop::{Handler, Step, Stepper, handler};
use crate::lang::mercury::number::{Number, Rounding::Rounded};
use crate::lang::mercury::store::{MAIN_VARIABLES, wrap, wrap_whole};

impl<N: Number> Stepper for Store<N> {
    type Op = Op;

    #[inline(always)]
    fn step(&mut self, op: &Op, _: Option<&Op>) -> Step {
        let Self { cells, indices, trouble, .. } = self;
        Processor { numbers: cells, indices, trouble }.obey(op).unwrap_or(Step::Out)
    }

    fn handler(op: &Op) -> Handler<Self> {
        handler!(op;
            Op::Copy { .. },
            Op::Add(_, Rounded),
            Op::Subtract(_, Rounded),
            Op::Multiply(_, Rounded),
            Op::Divide(_),
            Op::AddProduct { rounding: Rounded, .. },
            Op::SubtractProduct { rounding: Rounded, .. },
            Op::Fetch { .. },
            Op::Put { .. },
            Op::FromIndex { .. },
            Op::IndexCopy { .. },
            Op::IndexAdd(_),
            Op::Jump { .. },
            Op::JumpIf { .. },
            Op::JumpIfIndex { .. },
            Op::Repeat { .. },
            Op::Count { .. },
        )
    }
}

struct Processor<'a, N> {
    numbers: &'a mut [N; CELLS],
    indices: &'a mut [i16; CELLS],
    trouble: &'a mut Option<Trouble>,
}

impl<N: Number> Processor<'_, N> {
    /// None where the op is for the machine, or has gone wrong.
    #[inline(always)]
    fn obey(&mut self, op: &Op) -> Option<Step> {
        let jump_if = |holds: bool, target: u32| {
            Some(if holds { Step::To(target as usize) } else { Step::Onward })
        };
        match *op {
            Op::Copy { to, from } => self.set(to, self.get(from)),
            Op::Negate { to, from } => self.keep(to, self.get(from).negated())?,
            Op::Add(Operands { to, left, right }, rounding) => {
                self.keep(to, self.get(left).plus(self.get(right), rounding))?;
            }
            Op::Subtract(Operands { to, left, right }, rounding) => {
                self.keep(to, self.get(left).minus(self.get(right), rounding))?;
            }
            Op::Multiply(Operands { to, left, right }, rounding) => {
                self.keep(to, self.get(left).times(self.get(right), rounding))?;
            }
            Op::AddProduct { sum, product: Operands { to, left, right }, rounding } => {
                let product = self.checked(self.get(left).times(self.get(right), rounding))?;
                self.keep(to, self.get(sum).plus(product, rounding))?;
            }
            Op::SubtractProduct { sum, product: Operands { to, left, right }, rounding } => {
                let product = self.checked(self.get(left).times(self.get(right), rounding))?;
                self.keep(to, self.get(sum).minus(product, rounding))?;
            }
            Op::Divide(Operands { to, left, right }) => {
                match self.get(left).over(self.get(right)) {
                    Some(quotient) => self.set(to, quotient),
                    None => return self.fail(Trouble::in_dividing_by(self.get(right).value())),
                }
            }
            Op::Function { function, to, from } => {
                match functions::real(function, self.get(from).value()) {
                    Ok(value) => self.keep(to, N::nearest(value))?,
                    Err(trouble) => return self.fail(trouble),
                }
            }
            Op::Fetch { to, from } => {
                let from = self.locate(from)?;
                self.set(to, self.get(from));
            }
            Op::Put { to, from } => {
                let to = self.locate(to)?;
                self.set(to, self.get(from));
            }
            Op::FromIndex { to, from } => self.set(to, self.get(index_value(self.index(from)))),
            Op::ToIndex { to, from } => {
                self.set_index(to, wrap_whole(functions::floor(self.get(from).value())).into());
            }
            Op::IndexCopy { to, from } => self.set_index(to, self.index(from)),
            Op::IndexAdd(Operands { to, left, right }) => {
                self.set_index(to, self.index(left) + self.index(right));
            }
            Op::IndexSubtract(Operands { to, left, right }) => {
                self.set_index(to, self.index(left) - self.index(right));
            }
            Op::IndexMultiply(Operands { to, left, right }) => {
                self.set_index(to, self.index(left) * self.index(right));
            }
            Op::Jump { target } => return Some(Step::To(target as usize)),
            Op::JumpIf { left, relation, right, target } => {
                let (left, right) = self.get(left).ranks(self.get(right));
                return jump_if(relation.holds(left, right), target);
            }
            Op::JumpIfIndex { left, relation, right, target } => {
                return jump_if(relation.holds(self.index(left), self.index(right)), target);
            }
            Op::Repeat { index, step, direction, last, target } => {
                let count = self.index(index);
                if count != self.index(last) {
                    self.set_index(index, count + i32::from(direction) * self.index(step));
                    return Some(Step::To(target as usize));
                }
                std::hint::cold_path();
            }
            Op::Count { index, last, target } => {
                let count = self.index(index);
                if count != self.index(last) {
                    self.set_index(index, count + 1);
                    return Some(Step::To(target as usize));
                }
                std::hint::cold_path();
            }
            Op::Obey | Op::Query | Op::Begin | Op::Show | Op::Close => return None,
        }
        Some(Step::Onward)
    }

    #[inline(always)]
    fn fail<T>(&mut self, trouble: Trouble) -> Option<T> {
        std::hint::cold_path();
        *self.trouble = Some(trouble);
        None
    }

    #[inline(always)]
    fn checked(&mut self, result: Option<N>) -> Option<N> {
        result.or_else(|| self.fail(Trouble::Overflow))
    }

    #[inline(always)]
    fn keep(&mut self, cell: Cell, result: Option<N>) -> Option<()> {
        self.checked(result).map(|value| self.set(cell, value))
    }

    #[inline(always)]
    fn get(&self, cell: Cell) -> N {
        self.numbers[usize::from(cell)]
    }

    #[inline(always)]
    fn set(&mut self, cell: Cell, value: N) {
        self.numbers[usize::from(cell)] = value;
    }

    #[inline(always)]
    fn index(&self, cell: Cell) -> i32 {
        self.indices[usize::from(cell)].into()
    }

    #[inline(always)]
    fn set_index(&mut self, cell: Cell, value: i32) {
        self.indices[usize::from(cell)] = wrap(value);
    }

    #[inline(always)]
    fn locate(&mut self, element: Element) -> Option<Cell> {
        match element.address + self.index(element.index) {
            location @ 0..MAIN_VARIABLES => Some(location as Cell),
            location => self.fail(Trouble::Suffix(location)),
        }
    }
}
