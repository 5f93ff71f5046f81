//! Turns an instruction into one fixed-size order, as the Autocode turned it into one block.

use crate::lang::common::operation::Relation;
use crate::lang::pegasus::syntax::{
    Assignment, Condition, Function, Instruction, Operand, Operation, Operator, Test, Value,
};

/// One memory holds the variables, then the indices, then two constants for each instruction. The
/// variables have as many words as the large drum (section 3.15), and an index is named by a byte.
pub(super) const FIRST_INDEX: usize = 7168;
pub(super) const FIRST_CONSTANT: usize = FIRST_INDEX + (1 << u8::BITS);
/// A word beyond any index, which is never set.
const ZERO: Address = Address { base: FIRST_CONSTANT as i16 - 1, modifier: None };

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Order {
    pub action: Action,
    pub shortcut: Shortcut,
    /// For the shortcut: the three addresses again, ready for use.
    pub words: [u16; 3],
    /// For a jump, its label.
    pub target: Address,
    pub left: Address,
    pub right: Address,
    /// Of the left and right operands. For a routine, the first is that of the result.
    pub signs: [Sign; 2],
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Address {
    pub base: i16,
    /// The index that is added to it.
    pub modifier: Option<u8>,
}

/// The sign bit of a double, or nothing, so that negating takes no test.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sign(u64);

impl Sign {
    fn negating(negates: bool) -> Self {
        Self(u64::from(negates) << 63)
    }

    #[inline(always)]
    pub fn on(self, value: f64) -> f64 {
        f64::from_bits(value.to_bits() ^ self.0)
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(u8)]
pub(super) enum Action {
    Variable(Arithmetic),
    IndexSum,
    Jump(Relation),
    /// Whether to jump on agreement, or on the lack of it.
    JumpIfNear(bool),
    Routine(Routine),
    /// Anything that needs the readers, the punch or the operator.
    #[default]
    Other,
}

/// The commonest orders, with no modifier and no minus sign in front, need much less work.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Shortcut {
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Root,
    IndexAdd,
    IndexSubtract,
    JumpGreater,
    JumpAtLeast,
    JumpEqual,
    JumpUnequal,
    #[default]
    None,
}

/// A copy is a sum with zero, and a difference a sum with a negative.
#[derive(Clone, Copy, Debug)]
pub(super) enum Arithmetic {
    Sum,
    Product,
    Quotient,
}

/// The longer calculations, kept out of the run loop. All but the first give an index.
#[derive(Clone, Copy, Debug)]
pub(super) enum Routine {
    Function(Function),
    Product,
    Quotient,
    Remainder,
    Modulus,
    Nearest,
}

impl Address {
    /// None for a constant.
    pub fn of(value: Value) -> Option<Self> {
        let (base, modifier) = match value {
            Value::Variable(number) => (number as i16, None),
            Value::Index(index) => (FIRST_INDEX as i16 + i16::from(index), None),
            Value::Modified { offset, index } => (offset, Some(index)),
            Value::Integer(_) | Value::Decimal(_) => return None,
        };
        Some(Self { base, modifier })
    }
}

/// The order for the instruction at `address`. `place` is to put each of its constants in a word.
pub(super) fn order(
    instruction: &Instruction,
    address: usize,
    mut place: impl FnMut(usize, &Operand),
) -> Order {
    let mut constants = FIRST_CONSTANT + 2 * address..;
    let mut locate = |operand: &Operand| {
        Address::of(operand.value).unwrap_or_else(|| {
            let word = constants.next().unwrap_or_default();
            place(word, operand);
            Address { base: word as i16, modifier: None }
        })
    };
    let order = match instruction {
        Instruction::Assign(assigned) => assignment(assigned, &mut locate),
        Instruction::Jump { label, condition } => {
            let named = label.integer().unwrap_or(0).try_into().unwrap_or(i16::MAX);
            let target =
                Address::of(label.value).unwrap_or(Address { base: named, modifier: None });
            let always = Order { action: Action::Jump(Relation::Equal), ..Order::default() };
            Order { target, ..condition.as_ref().map_or(always, |test| jump(test, &mut locate)) }
        }
        _ => Order::default(),
    };
    let addresses = [order.target, order.left, order.right];
    let is_modified = addresses.iter().any(|address| address.modifier.is_some());
    let shortcut = if is_modified { Shortcut::None } else { shortcut(instruction) };
    Order { shortcut, words: addresses.map(|address| address.base as u16), ..order }
}

fn shortcut(instruction: &Instruction) -> Shortcut {
    match instruction {
        Instruction::Assign(Assignment { is_negated: false, target, first, operation, .. }) => {
            match (operation, target.is_index()) {
                (Operation::Copy, true) if first.is_variable() => Shortcut::None,
                // An index may have more digits than a variable keeps.
                (Operation::Copy, false) if first.is_index() => Shortcut::Add,
                (Operation::Copy, _) => Shortcut::Copy,
                (Operation::Function(Function::Sqrt), _) => Shortcut::Root,
                (Operation::Arithmetic(Operator::Add, _), false) => Shortcut::Add,
                (Operation::Arithmetic(Operator::Subtract, _), false) => Shortcut::Subtract,
                (Operation::Arithmetic(Operator::Multiply, _), false) => Shortcut::Multiply,
                (Operation::Arithmetic(Operator::Divide, _), false) => Shortcut::Divide,
                (Operation::Arithmetic(Operator::Add, _), true) => Shortcut::IndexAdd,
                (Operation::Arithmetic(Operator::Subtract, _), true) => Shortcut::IndexSubtract,
                _ => Shortcut::None,
            }
        }
        // Both of its sides are the same word.
        Instruction::Jump { condition: None, .. } => Shortcut::JumpEqual,
        Instruction::Jump { condition: Some(condition), .. } => match condition.test {
            _ if condition.sides.iter().any(|(is_negated, _)| *is_negated) => Shortcut::None,
            Test::Exact(Relation::Greater) => Shortcut::JumpGreater,
            Test::Exact(Relation::AtLeast) => Shortcut::JumpAtLeast,
            Test::Exact(Relation::Equal) => Shortcut::JumpEqual,
            Test::Exact(Relation::Unequal) => Shortcut::JumpUnequal,
            Test::Approximate { .. } => Shortcut::None,
        },
        _ => Shortcut::None,
    }
}

fn assignment(assigned: &Assignment, locate: &mut impl FnMut(&Operand) -> Address) -> Order {
    let is_index = assigned.target.is_index();
    let (target, left) = (locate(&assigned.target), locate(&assigned.first));
    let (action, right) = match &assigned.operation {
        Operation::Copy if is_index && assigned.first.is_variable() => {
            (Action::Routine(Routine::Nearest), ZERO)
        }
        Operation::Copy => (arithmetic(Operator::Add, is_index), ZERO),
        Operation::Function(_) if is_index => (Action::Routine(Routine::Modulus), ZERO),
        Operation::Function(function) => (Action::Routine(Routine::Function(*function)), ZERO),
        Operation::Arithmetic(operator, second) => {
            (arithmetic(*operator, is_index), locate(second))
        }
    };
    let subtracts = matches!(assigned.operation, Operation::Arithmetic(Operator::Subtract, _));
    let signs = [assigned.is_negated, subtracts].map(Sign::negating);
    Order { action, target, left, right, signs, ..Order::default() }
}

fn arithmetic(operator: Operator, is_index: bool) -> Action {
    match (operator, is_index) {
        (Operator::Add | Operator::Subtract, false) => Action::Variable(Arithmetic::Sum),
        (Operator::Multiply, false) => Action::Variable(Arithmetic::Product),
        (Operator::Divide, false) => Action::Variable(Arithmetic::Quotient),
        (Operator::Add | Operator::Subtract, true) => Action::IndexSum,
        (Operator::Multiply, true) => Action::Routine(Routine::Product),
        (Operator::Divide, true) => Action::Routine(Routine::Quotient),
        (Operator::Remainder, _) => Action::Routine(Routine::Remainder),
    }
}

fn jump(condition: &Condition, locate: &mut impl FnMut(&Operand) -> Address) -> Order {
    let [(negates_left, left), (negates_right, right)] = &condition.sides;
    let action = match condition.test {
        Test::Exact(relation) => Action::Jump(relation),
        Test::Approximate { is_equal } => Action::JumpIfNear(is_equal),
    };
    let signs = [*negates_left, *negates_right].map(Sign::negating);
    Order { action, left: locate(left), right: locate(right), signs, ..Order::default() }
}
