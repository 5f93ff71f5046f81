//! The run loop: arithmetic and jumps, with no parsing, hashing or allocation.

use super::compile::{
    Action, Address, Arithmetic, FIRST_CONSTANT, FIRST_INDEX, Order, Routine, Shortcut, Sign,
};
use crate::lang::common::run_loop::{Handler, Step, Stepper, handler};
use crate::lang::pegasus::fault::Fault;
use crate::lang::pegasus::number::{self, fit, fit_index, largest_index};
use crate::lang::pegasus::options::SIRIUS_ROOM;
use crate::lang::pegasus::syntax::{Operand, Value};

/// One for every 16-bit address, so that none needs a bounds check.
const WORDS: usize = 1 << 16;
const _: () = assert!(FIRST_CONSTANT + 2 * (SIRIUS_ROOM + 1) <= i16::MAX as usize);

/// The bits of doubles. Rounding works on bits, and so can store them without a conversion.
type Memory = [u64; WORDS];

pub(super) struct Processor<const PERIOD: bool> {
    memory: Box<Memory>,
    variables: usize,
    pub largest_index: f64,
    /// The store's, as they stood when the programme was last entered.
    pub labels: Vec<Option<u16>>,
}

impl<const PERIOD: bool> Processor<PERIOD> {
    pub fn new(variables: usize) -> Self {
        let memory = vec![0; WORDS].try_into().expect("the vector has the array's length");
        Self {
            memory,
            variables,
            largest_index: largest_index::<PERIOD>(false),
            labels: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, word: usize, value: f64) {
        self.memory[word % WORDS] = value.to_bits();
    }

    pub fn get(&self, word: usize) -> f64 {
        get(&self.memory, word)
    }

    pub fn value(&self, operand: &Operand) -> Result<f64, Fault> {
        match operand.value {
            Value::Integer(constant) | Value::Decimal(constant) => fit::<PERIOD>(constant),
            _ => Ok(get(&self.memory, self.word_of(operand)?)),
        }
    }

    /// Where a variable or an index is.
    pub fn word_of(&self, operand: &Operand) -> Result<usize, Fault> {
        word(&self.memory, self.variables, Address::of(operand.value).unwrap_or_default())
    }

    /// Obeys any order but one for the machine. After a fault nothing has been changed.
    #[inline(always)]
    pub fn obey(&mut self, order: &Order) -> Result<Step, Fault> {
        let word = |address| word(&self.memory, self.variables, address);
        let [left_sign, right_sign] = order.signs;
        let a = left_sign.on(get(&self.memory, word(order.left)?));
        let b = right_sign.on(get(&self.memory, word(order.right)?));
        let target = match order.action {
            Action::Jump(relation) => return self.jump_if(relation.holds(a, b), order),
            Action::JumpIfNear(wanted) => {
                let agrees = number::agree::<PERIOD>(a, b, get(&self.memory, FIRST_INDEX))?;
                return self.jump_if(agrees == wanted, order);
            }
            Action::Other => return Ok(Step::Out),
            _ => word(order.target)?,
        };
        let result = match order.action {
            Action::Variable(Arithmetic::Sum) => fit::<PERIOD>(a + b),
            Action::Variable(Arithmetic::Product) => fit::<PERIOD>(a * b),
            Action::Variable(Arithmetic::Quotient) if b == 0.0 => Err(Fault::DivisionByZero),
            Action::Variable(Arithmetic::Quotient) => fit::<PERIOD>(a / b),
            // The sign belongs to the result, so it is taken off the operand again.
            Action::Routine(routine) => {
                calculate::<PERIOD>(routine, left_sign, left_sign.on(a), b, self.largest_index)
            }
            _ => fit_index(a + b, self.largest_index),
        };
        self.set(target, result?);
        Ok(Step::Onward)
    }

    #[inline(always)]
    fn jump_if(&self, holds: bool, order: &Order) -> Result<Step, Fault> {
        if !holds {
            return Ok(Step::Onward);
        }
        let label = modified(&self.memory, order.target);
        usize::try_from(label)
            .ok()
            .and_then(|label| self.labelled(label))
            .ok_or(Fault::NoSuchLabel(label))
    }
}

#[inline(always)]
fn get(memory: &Memory, word: usize) -> f64 {
    f64::from_bits(memory[word % WORDS])
}

#[inline(always)]
fn modified(memory: &Memory, address: Address) -> i64 {
    let by =
        address.modifier.map(|index| number::whole(get(memory, FIRST_INDEX + usize::from(index))));
    i64::from(address.base).wrapping_add(by.unwrap_or(0))
}

#[inline(always)]
fn word(memory: &Memory, variables: usize, address: Address) -> Result<usize, Fault> {
    let word = modified(memory, address);
    if address.modifier.is_none() || (word as u64) < variables as u64 {
        Ok(word as usize)
    } else {
        Err(Fault::NoSuchVariable(word))
    }
}

impl<const PERIOD: bool> Stepper for Processor<PERIOD> {
    type Op = Order;

    #[inline(always)]
    fn step(&mut self, order: &Order, next: Option<&Order>) -> Step {
        self.take_shortcut(order, next).unwrap_or(Step::Out)
    }

    /// The machine obeys a faulty order again, to say what is wrong.
    #[inline(always)]
    fn step_fully(&mut self, order: &Order) -> Step {
        self.obey(order).unwrap_or(Step::Out)
    }

    fn handler(order: &Order) -> Handler<Self> {
        handler!(order;
            Order { shortcut: Shortcut::Copy, .. },
            Order { shortcut: Shortcut::Add, .. },
            Order { shortcut: Shortcut::Subtract, .. },
            Order { shortcut: Shortcut::Multiply, .. },
            Order { shortcut: Shortcut::Divide, .. },
            Order { shortcut: Shortcut::IndexAdd, .. },
            Order { shortcut: Shortcut::IndexSubtract, .. },
            Order { shortcut: Shortcut::JumpGreater, .. },
            Order { shortcut: Shortcut::JumpAtLeast, .. },
            Order { shortcut: Shortcut::JumpEqual, .. },
            Order { shortcut: Shortcut::JumpUnequal, .. },
            Order { shortcut: Shortcut::None, .. },
        )
    }
}

impl<const PERIOD: bool> Processor<PERIOD> {
    /// None, with nothing changed, where the order has to be obeyed fully.
    #[inline(always)]
    fn take_shortcut(&mut self, order: &Order, next: Option<&Order>) -> Option<Step> {
        let (a, b) = (|| self.operand(order, 1), || self.operand(order, 2));
        let variable = number::ordinary::<PERIOD>;
        let index = |value| fit_index(value, self.largest_index).ok();
        match order.shortcut {
            Shortcut::Copy => self.keep(order, a()),
            Shortcut::Add => self.keep(order, variable(a() + b())?),
            Shortcut::Subtract => self.keep(order, variable(a() - b())?),
            Shortcut::Multiply => self.keep(order, variable(a() * b())?),
            Shortcut::Divide => self.keep(order, variable(a() / b())?),
            Shortcut::Root => self.keep(order, variable(a().sqrt())?),
            Shortcut::IndexAdd => self.count(order, index(a() + b())?, next),
            Shortcut::IndexSubtract => self.count(order, index(a() - b())?, next),
            Shortcut::JumpGreater => self.jump_or(order, a() > b(), Step::Onward),
            Shortcut::JumpAtLeast => self.jump_or(order, a() >= b(), Step::Onward),
            Shortcut::JumpEqual => self.jump_or(order, a() == b(), Step::Onward),
            Shortcut::JumpUnequal => self.jump_or(order, a() != b(), Step::Onward),
            Shortcut::None => None,
        }
    }

    #[inline(always)]
    fn operand(&self, order: &Order, word: usize) -> f64 {
        get(&self.memory, order.words[word].into())
    }

    #[inline(always)]
    fn keep(&mut self, order: &Order, value: f64) -> Option<Step> {
        self.set(order.words[0].into(), value);
        Some(Step::Onward)
    }

    /// A count is nearly always followed by its test, which is quickest obeyed at once.
    #[inline(always)]
    fn count(&mut self, order: &Order, value: f64, next: Option<&Order>) -> Option<Step> {
        let onward = self.keep(order, value);
        let Some(test) = next else { return onward };
        let (a, b) = (self.operand(test, 1), self.operand(test, 2));
        let holds = match test.shortcut {
            Shortcut::JumpUnequal => a != b,
            Shortcut::JumpGreater => a > b,
            Shortcut::JumpAtLeast => a >= b,
            _ => return onward,
        };
        if holds && let Some(jump) = self.labelled(test.words[0].into()) {
            return Some(jump);
        }
        std::hint::cold_path();
        if holds { onward } else { Some(Step::PastNext) }
    }

    /// None where the jump is to be made, but its label is not set.
    #[inline(always)]
    fn jump_or(&self, order: &Order, holds: bool, otherwise: Step) -> Option<Step> {
        if holds { self.labelled(order.words[0].into()) } else { Some(otherwise) }
    }

    #[inline(always)]
    fn labelled(&self, label: usize) -> Option<Step> {
        self.labels.get(label)?.map(|address| Step::To(address.into()))
    }
}

#[inline(never)]
fn calculate<const PERIOD: bool>(
    routine: Routine,
    sign: Sign,
    a: f64,
    b: f64,
    largest_index: f64,
) -> Result<f64, Fault> {
    let whole = match routine {
        Routine::Function(function) => {
            return fit::<PERIOD>(sign.on(number::apply(function, a)?));
        }
        Routine::Product => a * b,
        Routine::Quotient => number::divide_indices(a, b).ok_or(Fault::IndexDivisionByZero)?.0,
        Routine::Remainder => number::divide_indices(a, b).map_or(a, |(_, remainder)| remainder),
        Routine::Modulus => a.abs(),
        Routine::Nearest => number::nearest_integer(a),
    };
    fit_index(sign.on(whole), largest_index)
}
