//! The instructions that give a result in column A.

use super::failure::{Failure, fault};
use super::store::{cell, result_cell};
use super::{LEAST_TOO_LARGE_TO_DIVIDE, Machine, tables};
use crate::lang::Halt;
use crate::lang::alphacode::number::Number;
use crate::lang::alphacode::print::Style;
use crate::lang::alphacode::syntax::{Function, Instruction, Letter, MOST_PARAMETER, Name};

/// Failure stop 0,30-21 (section 7.2.4).
const LEAST_TOO_LARGE_FOR_PARAMETER: f64 = (1_u32 << 31) as f64;

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn calculate(
        &mut self,
        instruction: &Instruction,
        operands: [Name; 3],
    ) -> Result<(), Halt> {
        let result = result_cell(operands[0]);
        let value = if instruction.is_on_parameters() {
            let value = self.parameter_result(instruction, operands)?;
            self.store.set_parameter(result, value);
            N::whole(value)
        } else {
            let value = self.variable_result(instruction, operands)?;
            let value = self.in_range(value)?;
            self.store.set_variable(result, value);
            value
        };
        if self.keys.punch(instruction) {
            self.punch(value, Style::Standard, (0, 1))
        } else {
            Ok(())
        }
    }

    /// A result that is too small is zero.
    pub(super) fn in_range(&mut self, value: N) -> Result<N, Halt> {
        if value.is_in_range() {
            Ok(value)
        } else if value.value().abs() < 1.0 {
            self.warn("underflow: the result is below 10^-999, and is taken as zero");
            Ok(N::ZERO)
        } else {
            Err(fault(format!("overflow: the result is too large for {}", N::RANGE)))
        }
    }

    fn variable_result(
        &mut self,
        instruction: &Instruction,
        operands: [Name; 3],
    ) -> Result<N, Halt> {
        let [_, b, c] = operands.map(|name| self.store.variable(cell(name)));
        let table = match instruction.function() {
            Function::Series => tables::series,
            Function::Graph => tables::graph,
            Function::Integral => tables::integral,
            Function::Moved if operands[1].letter == Letter::N => {
                return Ok(N::whole(self.amount(operands[1]) as i32));
            }
            Function::Constant => return Ok(instruction.constant.map_or(N::ZERO, N::written)),
            function => return of_variables(function, b, c),
        };
        let cells = self.run_of_variables(instruction, operands)?;
        Ok(table(&self.store.variables[cells])?)
    }

    fn parameter_result(
        &mut self,
        instruction: &Instruction,
        operands: [Name; 3],
    ) -> Result<i32, Halt> {
        let [_, b, c] = operands.map(|name| self.amount(name));
        let value = match instruction.function() {
            Function::Moved if matches!(operands[1].letter, Letter::X | Letter::T) => {
                return self.nearest_whole(self.store.variable(cell(operands[1])));
            }
            Function::Plus => b + c,
            Function::Minus => b - c,
            Function::Multiplied => b * c,
            Function::Divided if b.abs().max(c.abs()) >= LEAST_TOO_LARGE_TO_DIVIDE => {
                return Err(with_values(Failure::ParameterTooLargeToDivide, &[b, c]));
            }
            Function::Divided => b.checked_div(c).ok_or(Failure::ParameterDivisionByZero)?,
            Function::Maximum => b.max(c),
            Function::Constant => c,
            _ => b,
        };
        if value.abs() > MOST_PARAMETER {
            return Err(fault(format!(
                "overflow: {value} is beyond a parameter's ±{MOST_PARAMETER}"
            )));
        }
        Ok(value as i32)
    }

    fn nearest_whole(&mut self, variable: N) -> Result<i32, Halt> {
        let nearest = variable.value().round();
        if nearest.abs() >= LEAST_TOO_LARGE_FOR_PARAMETER {
            return Err(with_values(Failure::TooLargeForParameter, &[variable.nine_digits()]));
        } else if nearest.abs() > MOST_PARAMETER as f64 {
            self.warn(
                "the parameter fits its word, but is beyond the manual's limit of 2000000000",
            );
        }
        Ok(nearest as i32)
    }
}

fn of_variables<N: Number>(function: Function, b: N, c: N) -> Result<N, Halt> {
    Ok(match function {
        Function::Plus => b.plus(c),
        Function::Minus => b.minus(c),
        Function::Multiplied => b.times(c),
        Function::Divided => b.over(c).ok_or(Failure::DivisionByZero)?,
        Function::Maximum if c.rank() > b.rank() => c,
        Function::Modulus => b.modulus(c),
        Function::Of(function) => match Failure::of_argument(function, c) {
            Some(failure) => return Err(with_values(failure, &[c.nine_digits()])),
            None => c.apply(function),
        },
        _ => b,
    })
}

fn with_values(failure: Failure, values: &[impl ToString]) -> Halt {
    let values: Vec<String> = values.iter().map(ToString::to_string).collect();
    Halt::from(failure).noting(format!("it was given {}", values.join(" and ")))
}
