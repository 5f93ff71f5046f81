//! Space and time by the tables at the ends of Parts 2 and 3. What they leave out is inferred.

use std::ops::Add;

use super::syntax::{
    Expression, Formula, Function, FunctionOfTwo, IndexFormula, Order, PairOperation, Pairs,
    Quantity, Routine, Statement, Variable, Whole,
};
use crate::lang::common::operation::Operator;

/// The manual's unit of time: 60 microseconds.
pub(super) type Microminutes = u64;

pub(super) const CHAPTER_REGISTERS: u32 = 832;
pub(super) const DOUBLE_LENGTH_REGISTERS: u32 = 128;
pub(super) const INPUT_OF_A_LINE: Microminutes = 3000;
pub(super) const READING_A_NUMBER: Microminutes = 1750;
pub(super) const NEWLINE: Microminutes = 2000;
const PUNCHING_A_CHARACTER: Microminutes = 500;
const DRUM_ACCESS: Microminutes = 300;
const IN_A_SECOND: f64 = 1e6 / 60.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cost {
    pub registers: u32,
    pub time: Microminutes,
}

const fn cost(registers: u32, time: Microminutes) -> Cost {
    Cost { registers, time }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        cost(self.registers.saturating_add(other.registers), self.time + other.time)
    }
}

impl Routine {
    pub fn of(function: Function) -> Option<Self> {
        match function {
            Function::Sqrt => Some(Self::Root),
            Function::Sin | Function::Cos => Some(Self::Sine),
            Function::Tan => Some(Self::Tangent),
            Function::Exp => Some(Self::Exponential),
            Function::Log => Some(Self::Logarithm),
            _ => None,
        }
    }

    pub fn of_two(function: FunctionOfTwo) -> Option<Self> {
        match function {
            FunctionOfTwo::Divide => None,
            FunctionOfTwo::Arctan => Some(Self::Arctangent),
            FunctionOfTwo::Radius => Some(Self::Root),
        }
    }

    /// As a quicky.
    pub fn registers(self) -> u32 {
        match self {
            Self::Root => 48,
            Self::Sine | Self::Random => 36,
            Self::Tangent | Self::Logarithm => 42,
            Self::Exponential => 50,
            Self::Arctangent => 58,
        }
    }

    fn access(self, quickies: &[Self]) -> Cost {
        cost(0, if quickies.contains(&self) { 0 } else { DRUM_ACCESS })
    }

    fn call(self, quickies: &[Self]) -> Cost {
        cost(6, 100) + self.access(quickies)
    }
}

/// Leaves out any time that depends on the values met, which the machine adds as it goes.
pub(super) fn statement(statement: &Statement, quickies: &[Routine]) -> Cost {
    let query = |is_queried: bool| cost(2 * u32::from(is_queried), 0);
    match statement {
        Statement::Assign { target, formula: right, query: is_queried, .. } => {
            variable(*target) + formula(right, quickies) + query(*is_queried)
        }
        Statement::AssignIndex { formula, query: is_queried, .. } => {
            let right = match formula {
                IndexFormula::Plain(sum) => index_expression(sum),
                IndexFormula::IntegralPart(sum, _) => expression(sum) + cost(6, 10),
                IndexFormula::Extreme { .. } => cost(12, 10),
            };
            cost(1, 0) + right + query(*is_queried)
        }
        Statement::Jump(_) => cost(1, 1),
        Statement::JumpIf { .. } => cost(6, 6),
        Statement::Mark { label: Whole::Index(_), .. } => cost(6, 300),
        Statement::Mark { .. } | Statement::Switch(_) => cost(2, 2),
        Statement::Check { .. } => cost(12, 20),
        Statement::Cycle(_) => cost(2, 2),
        Statement::Repeat => cost(4, 5),
        Statement::Across(_) => cost(5, 2000),
        Statement::Down(_) => cost(6, 2000),
        Statement::Up => cost(3, 2000),
        Statement::Rmp => cost(3, 3000),
        Statement::Preserve | Statement::Restore => cost(4, 3000),
        Statement::End | Statement::Halt => cost(1, 0),
        Statement::Hoot => cost(3, IN_A_SECOND as Microminutes),
        Statement::Read(_) | Statement::ReadIndex(_) | Statement::Sunvic { .. } => cost(6, 0),
        Statement::Print { value, .. } => cost(8, 0) + cost(0, expression(value).time),
        Statement::Space => cost(2, 1000),
        Statement::Newline => cost(3, NEWLINE),
        Statement::Caption(text) => {
            let length = text.chars().count();
            cost(length as u32, length as u64 * PUNCHING_A_CHARACTER)
        }
        Statement::Transfer { .. } => cost(10, 600),
        Statement::Pairs(operation) => pairs(operation, quickies),
        Statement::IntStep(_) => cost(10, 0),
        Statement::Matrix { operands, .. } => cost(6 + 2 * operands.len() as u32, 0),
        Statement::Order(Order { function, .. }) => cost(1, order_time(*function)),
        Statement::Complaint { .. } | Statement::Faulty => cost(0, 0),
    }
}

fn formula(formula: &Formula, quickies: &[Routine]) -> Cost {
    let call = |routine: Option<Routine>, open: Cost| routine.map_or(open, |it| it.call(quickies));
    match formula {
        Formula::Plain(sum) => expression(sum),
        Formula::Function(function, sum) => {
            expression(sum) + call(Routine::of(*function), cost(6, 10))
        }
        Formula::OfTwo(function, first, second) => {
            expression(first) + expression(second) + call(Routine::of_two(*function), cost(6, 60))
        }
        Formula::Polynomial { argument, .. } => expression(argument) + cost(8, 5),
        Formula::Parity(sum) => index_expression(sum) + cost(6, 10),
        Formula::Random { .. } => cost(6, 0) + Routine::Random.access(quickies),
        Formula::Determinant { .. } => cost(10, 0),
    }
}

/// With the `=` before it. The manual's worked example charges no multiplication for an index.
fn expression(expression: &Expression) -> Cost {
    expression.0.iter().fold(Cost::default(), |total, term| {
        let multiplied = term.factors.iter().filter(|it| !matches!(it, Quantity::Index(_))).count();
        let signs = cost(1, 1 + 5 * multiplied.saturating_sub(1) as u64);
        let solidus = term.divisor.map_or(cost(0, 0), |divisor| cost(4, 60) + quantity(divisor));
        term.factors.iter().map(|&factor| quantity(factor)).fold(total + signs + solidus, Add::add)
    })
}

fn index_expression(expression: &Expression) -> Cost {
    expression.0.iter().fold(Cost::default(), |total, term| {
        let products = term.factors.len() as u32 - 1;
        total + cost(1 + 5 * products, 1 + 10 * u64::from(products))
    })
}

fn quantity(quantity: Quantity) -> Cost {
    match quantity {
        Quantity::Variable(name) => variable(name),
        Quantity::Index(_) => cost(5, 11),
        Quantity::Constant(_) => cost(3, 1),
    }
}

fn variable(variable: Variable) -> Cost {
    if variable.index.is_some() { cost(2, 2) } else { cost(1, 1) }
}

fn pairs(pairs: &Pairs, quickies: &[Routine]) -> Cost {
    let time =
        |double_length, complex| if pairs.is_double_length { double_length } else { complex };
    match pairs.operation {
        PairOperation::Copy => cost(8, time(14, 8)),
        PairOperation::Reciprocal => cost(12, 480),
        PairOperation::Arithmetic(Operator::Add, _) => cost(18, time(70, 14)),
        PairOperation::Arithmetic(Operator::Subtract, _) => cost(18, time(90, 14)),
        PairOperation::Arithmetic(Operator::Multiply, _) => cost(18, time(120, 45)),
        PairOperation::Arithmetic(Operator::Divide, _) => cost(18, time(600, 180)),
        PairOperation::Function(function) => {
            let routines: &[Routine] = match function {
                Function::Exp => &[Routine::Exponential, Routine::Sine, Routine::Sine],
                Function::Log => &[Routine::Logarithm, Routine::Arctangent],
                _ => &[Routine::Root, Routine::Root],
            };
            routines.iter().map(|routine| routine.call(quickies)).fold(cost(6, 20), Add::add)
        }
    }
}

/// These give the 105 and 95 microminutes of the two loops in Appendix 3.
fn order_time(function: u8) -> Microminutes {
    match function {
        40 | 41 => 2,
        42..=47 => 3,
        50..=55 => 5,
        60 => READING_A_NUMBER / 10,
        62 | 63 => PUNCHING_A_CHARACTER,
        _ => 1,
    }
}

pub(super) fn query(is_of_variable: bool) -> Microminutes {
    if is_of_variable { 8000 } else { 4000 }
}

pub(super) fn printing(digits: usize) -> Microminutes {
    3000 + PUNCHING_A_CHARACTER * digits as u64
}

pub(super) fn transfer(to_auxiliary: bool, count: usize) -> Microminutes {
    count as u64 * if to_auxiliary { 22 } else { 14 }
}

/// Ten milliseconds an equation, besides the auxiliary sequence.
pub(super) fn integration_step(equations: usize) -> Microminutes {
    (equations as f64 * 0.01 * IN_A_SECOND) as Microminutes
}

/// Between or beyond the table's entries for square matrices of about this `order`.
pub(super) fn matrix(function: u8, order: f64) -> Microminutes {
    const ORDERS: [f64; 7] = [2.0, 10.0, 20.0, 40.0, 60.0, 80.0, 100.0];
    let seconds: &[f64] = match function {
        16 => &[1.0, 1.5, 2.5, 10.0, 27.0, 59.0],
        17..=24 | 29..=31 => &[1.0, 2.0, 3.0, 6.0, 10.0, 14.0, 25.0],
        25 => &[1.0, 4.0, 14.0, 70.0, 209.0, 459.0],
        26 | 27 => &[1.0, 2.5, 16.0, 105.0, 345.0, 695.0],
        28 => &[1.0, 9.0, 40.0, 220.0, 686.0, 1560.0],
        _ => &[0.5, 1.0, 2.5, 7.0, 15.0, 25.0, 38.0],
    };
    let above = (1..seconds.len()).find(|&at| ORDERS[at] >= order).unwrap_or(seconds.len() - 1);
    let part = (order - ORDERS[above - 1]).max(0.0) / (ORDERS[above] - ORDERS[above - 1]);
    let time = seconds[above - 1] + part * (seconds[above] - seconds[above - 1]);
    (time * IN_A_SECOND).round() as Microminutes
}

pub(super) fn in_words(time: Microminutes) -> String {
    match time as f64 / IN_A_SECOND {
        seconds @ ..1.0 => format!("{:.1} milliseconds", seconds * 1000.0),
        seconds @ ..120.0 => format!("{seconds:.1} seconds"),
        seconds @ ..7200.0 => format!("{:.1} minutes", seconds / 60.0),
        seconds => format!("{:.1} hours", seconds / 3600.0),
    }
}
