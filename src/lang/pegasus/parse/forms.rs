//! Which mixtures of variables, indices and constants the manual allows (tables 1 to 7).

use crate::lang::Diagnostic;
use crate::lang::pegasus::number::LARGEST_INDEX;
use crate::lang::pegasus::options::Room;
use crate::lang::pegasus::print::Style;
use crate::lang::pegasus::syntax::{
    Assignment, Condition, Count, Exit, Function, Input, Instruction, Operand, Operation, Operator,
    Position, Value,
};
use crate::lang::pegasus::tape::Tape;

type Verdict = Result<(), Diagnostic>;

pub(super) fn instruction(instruction: &Instruction, room: Room, tape: &Tape) -> Verdict {
    match instruction {
        Instruction::Assign(assigned) if assigned.target.is_index() => to_index(assigned, tape),
        Instruction::Assign(assigned) => to_variable(assigned, tape),
        Instruction::Input(input) => reading(input, room, tape),
        Instruction::Print { value, style } => printing(value, style, tape),
        Instruction::Jump { condition: Some(condition), .. } => test(condition, tape),
        Instruction::ReadMore(Some(Position { label, after })) => {
            std::iter::once(label).chain(after).try_for_each(|operand| as_index(operand, tape))
        }
        Instruction::Exit(exit, operands) => {
            let indices = if *exit == Exit::MachineOrders { 1 } else { 2 };
            operands.iter().take(indices).try_for_each(|operand| as_index(operand, tape))
        }
        _ => Ok(()),
    }
}

pub(super) fn alteration(position: &Position, tape: &Tape) -> Verdict {
    let mut operands = std::iter::once(&position.label).chain(&position.after);
    operands.try_for_each(|operand| match operand.value {
        Value::Integer(_) => as_index(operand, tape),
        _ => Err(tape.error(&operand.frames, "ALTER takes whole numbers only")),
    })
}

fn to_variable(assigned: &Assignment, tape: &Tape) -> Verdict {
    let first = &assigned.first;
    match &assigned.operation {
        Operation::Copy => Ok(()),
        Operation::Function(_) => as_variable(first, tape),
        Operation::Arithmetic(Operator::Remainder, second) => {
            let sign = first.frames.end..second.frames.start;
            let fault = tape.error(&sign, "* gives the remainder of indices, and sets no variable");
            Err(fault.noting("to multiply, write × (or type x)"))
        }
        Operation::Arithmetic(operator, second) => {
            let both = [first, second];
            let divides_indices = *operator == Operator::Divide
                && both.iter().any(|operand| operand.is_index())
                && !both.iter().any(|operand| operand.is_variable());
            let fits = if divides_indices { as_index } else { as_variable };
            both.into_iter().try_for_each(|operand| fits(operand, tape))
        }
    }
}

fn to_index(assigned: &Assignment, tape: &Tape) -> Verdict {
    let first = &assigned.first;
    match &assigned.operation {
        Operation::Copy if first.is_variable() => Ok(()),
        Operation::Copy | Operation::Function(Function::Mod) => as_index(first, tape),
        Operation::Function(_) => {
            Err(tape.error(&assigned.target.frames, "no function but MOD can set an index"))
        }
        Operation::Arithmetic(_, second) => as_index(first, tape).and(as_index(second, tape)),
    }
}

fn reading(input: &Input, room: Room, tape: &Tape) -> Verdict {
    let Count::Given(count) = &input.count else {
        return Ok(());
    };
    as_index(count, tape)?;
    let (letter, first, held) = match input.target.value {
        Value::Index(first) => ('n', usize::from(first), room.indices),
        Value::Variable(first) => ('v', usize::from(first), room.variables),
        _ => ('v', 0, room.variables),
    };
    match count.integer() {
        Some(0) => Err(tape.error(&count.frames, "an input instruction reads one number at least")),
        Some(wanted) if first + wanted > held => {
            let message = format!("{wanted} numbers would go past {letter}{}, the last", held - 1);
            Err(tape.error(&count.frames, message))
        }
        _ => Ok(()),
    }
}

fn printing(value: &Operand, style: &Operand, tape: &Tape) -> Verdict {
    if !value.is_variable() && !value.is_index() {
        return Err(tape.error(&value.frames, "PRINT takes a variable or an index"));
    }
    match style.value {
        Value::Integer(number) => Style::numbered(number)
            .map(drop)
            .map_err(|fault| tape.point(&style.frames, fault.diagnostic())),
        _ => as_index(style, tape),
    }
}

fn test(condition: &Condition, tape: &Tape) -> Verdict {
    let [(_, left), (_, right)] = &condition.sides;
    match [left, right].into_iter().find(|side| side.is_index()) {
        Some(index) if condition.is_approximate() => {
            Err(tape.error(&index.frames, "only variables can be approximately equal"))
        }
        Some(_) => as_index(left, tape).and(as_index(right, tape)),
        None => Ok(()),
    }
}

fn as_variable(operand: &Operand, tape: &Tape) -> Verdict {
    if operand.is_index() { Err(mixed(operand, "an index", "a variable", tape)) } else { Ok(()) }
}

fn as_index(operand: &Operand, tape: &Tape) -> Verdict {
    let error = |message: &str| Err(tape.error(&operand.frames, message));
    match operand.value {
        Value::Index(_) => Ok(()),
        Value::Integer(value) if value <= LARGEST_INDEX => Ok(()),
        Value::Integer(_) => error("a number in place of an index cannot be above 8191"),
        Value::Decimal(_) => error("a number in place of an index must be whole, without a point"),
        _ => Err(mixed(operand, "a variable", "an index", tape)),
    }
}

fn mixed(operand: &Operand, found: &str, wanted: &str, tape: &Tape) -> Diagnostic {
    tape.error(&operand.frames, format!("{found} cannot stand here: copy it to {wanted} first"))
        .noting("variables and indices mix only in n1 = v2, v1 = n2 and v1 = n2 / n3")
}
