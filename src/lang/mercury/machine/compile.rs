//! Chapters to ops, so that the run loop does no decoding.

use std::collections::HashMap;

use super::op::{
    ACCUMULATOR, ARGUMENTS, Cell, Code, Element, FACTOR, FIRST_CONSTANT, INDEX_ARGUMENT,
    INDEX_PRODUCT, INDEX_SUM, Op, Operands, PRODUCT, SUM, index_value,
};
use crate::lang::common::operation::Relation;
use crate::lang::common::run_loop::Stepper;
use crate::lang::mercury::chapter::Chapter;
use crate::lang::mercury::number::Rounding;
use crate::lang::mercury::store::{Index, wrap_whole};
use crate::lang::mercury::syntax::{
    Cycle, Expression, Formula, IndexFormula, Label, Quantity, Statement, Term, Variable, Whole,
};

#[derive(Default)]
pub(super) struct Compiler {
    is_timed: bool,
    is_traced: bool,
    has_queries: bool,
    /// For the cells from `FIRST_CONSTANT` on, if there are enough.
    pub constants: Vec<f64>,
    constant_cells: HashMap<u64, Cell>,
    ops: Vec<Op>,
    /// The cycles that are open, each with its first instruction.
    cycles: Vec<(Cycle, usize)>,
}

impl Compiler {
    pub fn new(is_timed: bool, is_traced: bool, has_queries: bool) -> Self {
        Self { is_timed, is_traced, has_queries, ..Self::default() }
    }

    /// The chapter has passed `check`, so its labels are set and its cycles paired.
    pub fn chapter<S: Stepper<Op = Op>>(&mut self, chapter: &Chapter) -> Code<S> {
        let mut starts = Vec::new();
        for (number, instruction) in chapter.instructions.iter().enumerate() {
            starts.push(self.ops.len());
            self.emit_if(self.is_timed || self.is_traced, Op::Begin);
            self.statement(&instruction.statement, chapter, number);
        }
        starts.push(self.ops.len());
        self.ops.push(Op::Close);
        let mut ops = std::mem::take(&mut self.ops);
        for op in &mut ops {
            if let Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::JumpIfIndex { target, .. }
            | Op::Count { target, .. }
            | Op::Repeat { target, .. } = op
            {
                *target = starts[*target as usize] as u32;
            }
        }
        Code { ops: ops.into_iter().collect(), starts }
    }

    fn emit_if(&mut self, is_wanted: bool, op: Op) {
        self.ops.extend(is_wanted.then_some(op));
    }

    fn statement(&mut self, statement: &Statement, chapter: &Chapter, number: usize) {
        let instruction_of = |label: &Label| chapter.labels.get(label).map_or(0, |&at| at as u32);
        match statement {
            Statement::Assign { target, formula, rounding, query } => {
                self.assign(*target, formula, *rounding);
                // A machine order finds the last result still in the accumulator.
                let next = chapter.instructions.get(number + 1).map(|next| &next.statement);
                if matches!(next, Some(Statement::Order(_))) {
                    let from = self.quantity(Quantity::Variable(*target), SUM);
                    self.ops.push(Op::Copy { to: ACCUMULATOR, from });
                }
                self.after_assignment(*query);
            }
            Statement::AssignIndex { target, formula, query } => {
                self.assign_index(index_cell(*target), formula);
                self.after_assignment(*query);
            }
            Statement::Jump(label) => self.ops.push(Op::Jump { target: instruction_of(label) }),
            Statement::JumpIf { label, left, relation, right } => {
                self.jump_if(*left, *relation, *right, instruction_of(label));
            }
            Statement::Cycle(cycle) => {
                let (to, from) = (index_cell(cycle.index), whole_cell(cycle.from));
                self.ops.push(Op::IndexCopy { to, from });
                self.cycles.push((*cycle, number + 1));
            }
            Statement::Repeat => self.ops.extend(self.cycles.pop().map(repeat)),
            Statement::Print { value: argument, .. }
            | Statement::Transfer { address: argument, .. } => {
                self.obey_with(&[argument], Rounding::Rounded);
            }
            _ => self.ops.push(Op::Obey),
        }
    }

    fn after_assignment(&mut self, is_queried: bool) {
        self.emit_if(self.is_traced, Op::Show);
        self.emit_if(is_queried && self.has_queries, Op::Query);
    }

    fn obey_with(&mut self, arguments: &[&Expression], rounding: Rounding) {
        for (argument, to) in arguments.iter().zip(ARGUMENTS) {
            let value = self.expression(argument, rounding);
            self.leave_in(to, value);
        }
        self.ops.push(Op::Obey);
    }

    fn assign(&mut self, target: Variable, formula: &Formula, rounding: Rounding) {
        let value = match formula {
            Formula::Plain(sum) => self.expression(sum, rounding),
            Formula::Function(function, argument) => {
                let from = self.expression(argument, rounding);
                self.ops.push(Op::Function { function: *function, to: SUM, from });
                SUM
            }
            Formula::OfTwo(_, first, second) => return self.obey_with(&[first, second], rounding),
            Formula::Polynomial { argument, .. } => return self.obey_with(&[argument], rounding),
            Formula::Parity(power) => {
                self.index_expression(INDEX_ARGUMENT, power);
                return self.ops.push(Op::Obey);
            }
            Formula::Random { .. } | Formula::Determinant { .. } => return self.ops.push(Op::Obey),
        };
        match element(target) {
            Some(to) => self.ops.push(Op::Put { to, from: value }),
            None => self.leave_in(target.address as Cell, value),
        }
    }

    /// Has the op that worked out `value` put it in `cell` instead, or else copies it.
    fn leave_in(&mut self, cell: Cell, value: Cell) {
        match self.ops.last_mut().filter(|_| value == SUM) {
            Some(
                Op::Add(Operands { to, .. }, _)
                | Op::Subtract(Operands { to, .. }, _)
                | Op::Multiply(Operands { to, .. }, _)
                | Op::Divide(Operands { to, .. })
                | Op::AddProduct { product: Operands { to, .. }, .. }
                | Op::SubtractProduct { product: Operands { to, .. }, .. }
                | Op::Negate { to, .. }
                | Op::Function { to, .. }
                | Op::Fetch { to, .. }
                | Op::FromIndex { to, .. },
            ) => *to = cell,
            _ => self.ops.push(Op::Copy { to: cell, from: value }),
        }
    }

    /// From left to right. The value is in the cell given back: a variable, a constant or `SUM`.
    fn expression(&mut self, expression: &Expression, rounding: Rounding) -> Cell {
        let mut sum = None;
        for term in &expression.0 {
            let right = self.term(term, if sum.is_none() { SUM } else { PRODUCT }, rounding);
            match sum {
                Some(left) => self.add(left, term.is_negative, right, rounding),
                None => self.emit_if(term.is_negative, Op::Negate { to: SUM, from: right }),
            }
            sum = Some(if sum.is_none() && !term.is_negative { right } else { SUM });
        }
        sum.unwrap_or(SUM)
    }

    /// Into `SUM`, joining up with the multiplication that has just made an operand.
    fn add(&mut self, left: Cell, is_negative: bool, right: Cell, rounding: Rounding) {
        let (sum, made) =
            if right == PRODUCT || is_negative { (left, right) } else { (right, left) };
        let is_partial = matches!(made, SUM | PRODUCT);
        let multiplied = self.ops.pop_if(|op| is_partial && matches!(op, Op::Multiply(..)));
        self.ops.push(match multiplied {
            Some(Op::Multiply(factors, _)) => {
                let product = Operands { to: SUM, ..factors };
                match is_negative {
                    true => Op::SubtractProduct { sum, product, rounding },
                    false => Op::AddProduct { sum, product, rounding },
                }
            }
            _ if is_negative => Op::Subtract(Operands { to: SUM, left, right }, rounding),
            _ => Op::Add(Operands { to: SUM, left, right }, rounding),
        });
    }

    fn term(&mut self, term: &Term, to: Cell, rounding: Rounding) -> Cell {
        let mut left = self.quantity(term.factors[0], to);
        for &factor in &term.factors[1..] {
            let right = self.quantity(factor, FACTOR);
            self.ops.push(Op::Multiply(Operands { to, left, right }, rounding));
            left = to;
        }
        let Some(divisor) = term.divisor else { return left };
        let right = self.quantity(divisor, FACTOR);
        self.ops.push(Op::Divide(Operands { to, left, right }));
        to
    }

    /// The cell that holds `quantity`, which is `spare` if it has to be fetched.
    fn quantity(&mut self, quantity: Quantity, spare: Cell) -> Cell {
        let op = match quantity {
            Quantity::Constant(value) => return self.constant(value),
            Quantity::Index(index) => Op::FromIndex { to: spare, from: index_cell(index) },
            Quantity::Variable(variable) => match element(variable) {
                Some(from) => Op::Fetch { to: spare, from },
                None => return variable.address as Cell,
            },
        };
        self.ops.push(op);
        spare
    }

    fn constant(&mut self, value: f64) -> Cell {
        *self.constant_cells.entry(value.to_bits()).or_insert_with(|| {
            self.constants.push(value);
            (FIRST_CONSTANT + self.constants.len() - 1) as Cell
        })
    }

    fn assign_index(&mut self, to: Cell, formula: &IndexFormula) {
        match formula {
            IndexFormula::Plain(sum) => self.index_expression(to, sum),
            IndexFormula::IntegralPart(argument, rounding) => {
                let from = self.expression(argument, *rounding);
                self.ops.push(Op::ToIndex { to, from });
            }
            IndexFormula::Extreme { .. } => self.ops.push(Op::Obey),
        }
    }

    fn index_expression(&mut self, target: Cell, expression: &Expression) {
        let (first_op, mut sum) = (self.ops.len(), None);
        for term in &expression.0 {
            let to = if sum.is_none() { INDEX_SUM } else { INDEX_PRODUCT };
            let mut right = index_operand(term.factors[0]);
            for &factor in &term.factors[1..] {
                let left = index_operand(factor);
                self.ops.push(Op::IndexMultiply(Operands { to, left, right }));
                right = to;
            }
            if sum.is_some() || term.is_negative {
                let operands =
                    Operands { to: INDEX_SUM, left: sum.unwrap_or(index_value(0)), right };
                let op = if term.is_negative { Op::IndexSubtract } else { Op::IndexAdd };
                self.ops.push(op(operands));
                right = INDEX_SUM;
            }
            sum = Some(right);
        }
        match self.ops[first_op..].last_mut() {
            Some(Op::IndexAdd(last) | Op::IndexSubtract(last) | Op::IndexMultiply(last)) => {
                last.to = target;
            }
            _ => self.ops.push(Op::IndexCopy { to: target, from: sum.unwrap_or(INDEX_SUM) }),
        }
    }

    fn jump_if(&mut self, left: Quantity, relation: Relation, right: Quantity, target: u32) {
        let op = if [left, right].iter().any(|side| matches!(side, Quantity::Index(_))) {
            Op::JumpIfIndex {
                left: index_operand(left),
                relation,
                right: index_operand(right),
                target,
            }
        } else {
            let (left, right) = (self.quantity(left, SUM), self.quantity(right, FACTOR));
            Op::JumpIf { left, relation, right, target }
        };
        self.ops.push(op);
    }
}

fn repeat((cycle, first): (Cycle, usize)) -> Op {
    let (index, last, target) = (index_cell(cycle.index), whole_cell(cycle.to), first as u32);
    match (cycle.step, if cycle.is_downward { -1 } else { 1 }) {
        (Whole::Integer(1), 1) => Op::Count { index, last, target },
        (step, direction) => Op::Repeat { index, step: whole_cell(step), direction, last, target },
    }
}

fn element(variable: Variable) -> Option<Element> {
    variable.index.map(|index| Element { address: variable.address, index: index_cell(index) })
}

fn index_cell(index: Index) -> Cell {
    index.number() as Cell
}

fn whole_cell(whole: Whole) -> Cell {
    match whole {
        Whole::Index(index) => index_cell(index),
        Whole::Integer(integer) => index_value(integer),
    }
}

/// The parser lets no variable into an index expression.
fn index_operand(quantity: Quantity) -> Cell {
    match quantity {
        Quantity::Index(index) => index_cell(index),
        Quantity::Constant(value) => index_value(wrap_whole(value).into()),
        Quantity::Variable(_) => index_value(0),
    }
}
