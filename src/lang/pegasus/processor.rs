//! The run loop: arithmetic and jumps, with no parsing, hashing or allocation.

use std::slice::Iter;

use super::compile::{
    Action, Address, Arithmetic, FIRST_CONSTANT, FIRST_INDEX, Order, Routine, Shortcut, Sign,
};
use super::fault::Fault;
use super::number::{self, fit, fit_index};
use super::options::SIRIUS_ROOM;
use super::syntax::{Operand, Value};
use crate::lang::Budget;

/// One for every 16-bit address, so that none needs a bounds check.
const WORDS: usize = 1 << 16;
const _: () = assert!(FIRST_CONSTANT + 2 * (SIRIUS_ROOM + 1) <= i16::MAX as usize);

/// The bits of doubles. Rounding works on bits, and so can store them without a conversion.
type Memory = [u64; WORDS];

/// Why the run loop has handed over.
#[derive(Clone, Copy)]
pub(super) enum Pause {
    /// The order is not one for the processor.
    Other,
    OutOfSteps,
    Fault(Fault),
}

/// In place of an address to jump to: go on to the next order, or hand over.
const ONWARD: usize = usize::MAX - 1;
const PAUSED: usize = usize::MAX;

pub(super) struct Processor<const PERIOD: bool> {
    memory: Box<Memory>,
    variables: usize,
}

impl<const PERIOD: bool> Processor<PERIOD> {
    pub fn new(variables: usize) -> Self {
        let memory = vec![0; WORDS].try_into().expect("the vector has the array's length");
        Self { memory, variables }
    }

    pub fn set(&mut self, word: usize, value: f64) {
        self.memory[word % WORDS] = value.to_bits();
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

    /// Obeys orders from `start` for as long as it can, and gives the address where it could not.
    /// A step has been spent on that order too.
    #[inline(never)]
    pub fn run(
        &mut self,
        orders: &[Order],
        labels: &[Option<u16>],
        start: usize,
        budget: &mut Budget,
    ) -> (usize, Pause) {
        let mut pause = Pause::Other;
        let mut unit = self.unit(labels, &mut pause);
        let (mut from, mut steps) = (start, *budget);
        let (at, is_paid) = loop {
            // Steps are paid for a straight stretch at a time, as it ends.
            let mut stretch = orders.get(from..).unwrap_or_default().iter();
            let to = unit.obey_stretch(&mut stretch);
            let at = match to {
                ONWARD => from.max(orders.len()),
                _ => orders.len() - stretch.len() - 1,
            };
            let is_paid = steps.spend((at + 1 - from) as u64);
            if to == PAUSED || to == ONWARD || !is_paid {
                break (at, is_paid);
            }
            from = to;
        };
        *budget = steps;
        (at, if is_paid { pause } else { Pause::OutOfSteps })
    }

    /// Obeys the one order at `at`, and gives the address of the next.
    pub fn obey(
        &mut self,
        order: &Order,
        at: usize,
        labels: &[Option<u16>],
    ) -> Result<usize, Fault> {
        let mut pause = Pause::Other;
        let next = self.unit(labels, &mut pause).obey_fully(order);
        if let Pause::Fault(fault) = pause {
            Err(fault)
        } else {
            Ok(if next == ONWARD { at + 1 } else { next })
        }
    }

    fn unit<'a>(&'a mut self, labels: &'a [Option<u16>], pause: &'a mut Pause) -> Unit<'a, PERIOD> {
        Unit { memory: &mut self.memory, variables: self.variables, labels, pause }
    }
}

#[inline(always)]
fn get(memory: &Memory, word: usize) -> f64 {
    f64::from_bits(memory[word % WORDS])
}

#[inline(always)]
fn modified(memory: &Memory, address: Address) -> i32 {
    let by =
        address.modifier.map(|index| number::whole(get(memory, FIRST_INDEX + usize::from(index))));
    i32::from(address.base).wrapping_add(by.unwrap_or(0))
}

#[inline(always)]
fn word(memory: &Memory, variables: usize, address: Address) -> Result<usize, Fault> {
    let word = modified(memory, address);
    if address.modifier.is_none() || (word as usize) < variables {
        Ok(word as usize)
    } else {
        Err(Fault::NoSuchVariable(word))
    }
}

/// What obeying an order needs. Its methods say where to go, and leave any fault in `pause`:
/// a `Result` carried round the loop made it several times slower.
struct Unit<'a, const PERIOD: bool> {
    memory: &'a mut Memory,
    variables: usize,
    labels: &'a [Option<u16>],
    pause: &'a mut Pause,
}

impl<const PERIOD: bool> Unit<'_, PERIOD> {
    /// Obeys orders until one jumps or pauses, or none is left. The step is written out several
    /// times because the host then predicts each order's branches separately.
    #[inline(always)]
    fn obey_stretch(&mut self, stretch: &mut Iter<Order>) -> usize {
        macro_rules! step {
            () => {
                let Some(order) = stretch.next() else { return ONWARD };
                let to = self.obey(order, stretch);
                if to != ONWARD {
                    return to;
                }
            };
        }
        loop {
            step!();
            step!();
            step!();
            step!();
            step!();
            step!();
        }
    }

    #[inline(always)]
    fn obey(&mut self, order: &Order, following: &mut Iter<Order>) -> usize {
        let [target, left, right] = &order.words;
        let (target, a, b) = (
            usize::from(*target),
            get(self.memory, usize::from(*left)),
            get(self.memory, usize::from(*right)),
        );
        let (variable, index) =
            (number::ordinary::<PERIOD>, |value| fit_index::<PERIOD>(value).ok());
        match order.shortcut {
            Shortcut::Copy => self.put(target, Ok(a)),
            Shortcut::Add => self.keep(order, variable(a + b)),
            Shortcut::Subtract => self.keep(order, variable(a - b)),
            Shortcut::Multiply => self.keep(order, variable(a * b)),
            Shortcut::Divide => self.keep(order, variable(a / b)),
            Shortcut::IndexAdd => self.count(order, index(a + b), following),
            Shortcut::IndexSubtract => self.count(order, index(a - b), following),
            Shortcut::JumpGreater => self.jump_if(a > b, target),
            Shortcut::JumpAtLeast => self.jump_if(a >= b, target),
            Shortcut::JumpEqual => self.jump_if(a == b, target),
            Shortcut::JumpUnequal => self.jump_if(a != b, target),
            Shortcut::None => {
                std::hint::cold_path();
                self.obey_fully(order)
            }
        }
    }

    #[inline(always)]
    fn keep(&mut self, order: &Order, result: Option<f64>) -> usize {
        let Some(value) = result else {
            std::hint::cold_path();
            return self.obey_fully(order);
        };
        self.put(order.words[0].into(), Ok(value))
    }

    /// A count is nearly always followed by its test, which is quickest obeyed at once.
    #[inline(always)]
    fn count(&mut self, order: &Order, result: Option<f64>, following: &mut Iter<Order>) -> usize {
        let kept = self.keep(order, result);
        let Some(test) = following.as_slice().first().filter(|_| kept == ONWARD) else {
            return kept;
        };
        let [label, left, right] = &test.words;
        let (a, b) = (get(self.memory, usize::from(*left)), get(self.memory, usize::from(*right)));
        let holds = match test.shortcut {
            Shortcut::JumpUnequal => a != b,
            Shortcut::JumpGreater => a > b,
            Shortcut::JumpAtLeast => a >= b,
            _ => return ONWARD,
        };
        following.next();
        self.jump_if(holds, usize::from(*label))
    }

    /// For an order with no shortcut, or whose result is out of the ordinary.
    #[inline(never)]
    fn obey_fully(&mut self, order: &Order) -> usize {
        let left = match word(self.memory, self.variables, order.left) {
            Ok(word) => word,
            Err(fault) => return self.fail(fault),
        };
        let right = match word(self.memory, self.variables, order.right) {
            Ok(word) => word,
            Err(fault) => return self.fail(fault),
        };
        let target = match word(self.memory, self.variables, order.target) {
            Ok(word) => word,
            Err(Fault::NoSuchVariable(label))
                if matches!(order.action, Action::Jump(_) | Action::JumpIfNear(_)) =>
            {
                label as usize
            }
            Err(fault) => return self.fail(fault),
        };
        self.act(order, [target, left, right])
    }

    #[inline(always)]
    fn act(&mut self, order: &Order, [target, left, right]: [usize; 3]) -> usize {
        let (a, b) = (get(self.memory, left), get(self.memory, right));
        let [left_sign, right_sign] = order.signs;
        let (a, b) = (left_sign.on(a), right_sign.on(b));
        match &order.action {
            Action::Variable(arithmetic) => {
                let result = match arithmetic {
                    Arithmetic::Sum => a + b,
                    Arithmetic::Product => a * b,
                    Arithmetic::Quotient if b == 0.0 => return self.fail(Fault::DivisionByZero),
                    Arithmetic::Quotient => a / b,
                };
                self.put(target, fit::<PERIOD>(result))
            }
            Action::IndexSum => self.put(target, fit_index::<PERIOD>(a + b)),
            Action::Jump(when) => {
                self.jump_if(when[usize::from(a >= b) + usize::from(a > b)], target)
            }
            _ => self.act_rarely(order, target, a, b),
        }
    }

    #[inline(always)]
    fn act_rarely(&mut self, order: &Order, target: usize, a: f64, b: f64) -> usize {
        let [sign, _] = order.signs;
        match order.action {
            // The sign belongs to the result, so it is taken off the operand again.
            Action::Routine(routine) => {
                self.put(target, calculate::<PERIOD>(routine, sign, sign.on(a), b))
            }
            Action::JumpIfNear(wanted) => {
                match number::agree::<PERIOD>(a, b, get(self.memory, FIRST_INDEX)) {
                    Ok(agrees) => self.jump_if(agrees == wanted, target),
                    Err(fault) => self.fail(fault),
                }
            }
            _ => PAUSED,
        }
    }

    #[inline(always)]
    fn put(&mut self, word: usize, result: Result<f64, Fault>) -> usize {
        match result {
            Ok(value) => self.memory[word % WORDS] = value.to_bits(),
            Err(fault) => return self.fail(fault),
        }
        ONWARD
    }

    #[inline(always)]
    fn jump_if(&mut self, holds: bool, label: usize) -> usize {
        if !holds {
            return ONWARD;
        }
        match self.labels.get(label) {
            Some(Some(address)) => usize::from(*address),
            _ => self.fail(Fault::NoSuchLabel(label as i32)),
        }
    }

    #[inline(always)]
    fn fail(&mut self, fault: Fault) -> usize {
        std::hint::cold_path();
        *self.pause = Pause::Fault(fault);
        PAUSED
    }
}

#[inline(never)]
fn calculate<const PERIOD: bool>(
    routine: Routine,
    sign: Sign,
    a: f64,
    b: f64,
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
    fit_index::<PERIOD>(sign.on(whole))
}
