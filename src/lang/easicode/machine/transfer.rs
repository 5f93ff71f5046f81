//! Transfers of blocks (section 10) and of programme constants (11(v)).

use std::ops::Range;

use super::Machine;
use super::store::{Cell, cell, moved};
use crate::lang::Halt;
use crate::lang::easicode::number::Word;
use crate::lang::easicode::syntax::{
    BLOCK_WORDS, DRUM_BLOCKS, Function, Operand, Order, Variation, X, Z,
};

impl<W: Word> Machine<'_, '_, W> {
    /// What tabular or modify adds to x, y or z on one turn of an order.
    fn offset(&self, order: &Order, at: usize, turn: usize) -> Result<i32, Halt> {
        match order.variations[at] {
            Variation::Fixed => Ok(0),
            Variation::Tabular => Ok(turn as i32),
            Variation::Modified(word) => {
                self.processor.store.integer(word.0 as Cell).map_err(|failure| self.failed(failure))
            }
        }
    }

    /// The word that x, y or z stands for on each turn.
    pub(super) fn column(&self, order: &Order, at: usize) -> Result<Vec<Cell>, Halt> {
        let word = |turn| Ok(moved(cell(order.operands[at]), self.offset(order, at, turn)?));
        (0..order.length).map(word).collect()
    }

    /// The number of a drum block or of a constant.
    fn number(&self, order: &Order, at: usize, turn: usize) -> Result<i32, Halt> {
        let written =
            if let Operand::Number(number) = order.operands[at] { number as i32 } else { 0 };
        Ok(written + self.offset(order, at, turn)?)
    }

    /// The words of some blocks of the drum, each of which costs a step.
    pub(super) fn drum_words(
        &mut self,
        order: &Order,
        at: usize,
        blocks: usize,
    ) -> Result<Range<usize>, Halt> {
        let first = self.number(order, at, 0)?;
        let last = first + blocks as i32 - 1;
        if first < 1 || last > DRUM_BLOCKS as i32 {
            let beyond = if first < 1 { first } else { last };
            let cause = format!("the drum has blocks 1 to {DRUM_BLOCKS}, and no block {beyond}");
            return Err(self.fault(&cause));
        } else if !self.budget.spend((blocks * BLOCK_WORDS) as u64) {
            return Err(self.budget.exhausted(None));
        }
        Ok((first as usize - 1) * BLOCK_WORDS..last as usize * BLOCK_WORDS)
    }

    pub(super) fn transfer(&mut self, order: &Order) -> Result<(), Halt> {
        let blocks = order.blocks();
        if order.function() == Function::CopyDrum {
            let (from, to) =
                (self.drum_words(order, X, blocks)?, self.drum_words(order, Z, blocks)?);
            from.zip(to).for_each(|(from, to)| self.drum[to] = self.drum[from]);
            return Ok(());
        }
        let is_store = order.function() == Function::Store;
        let (fast, slow) = if is_store { (X, Z) } else { (Z, X) };
        let first = moved(cell(order.operands[fast]), self.offset(order, fast, 0)?);
        // The word that the order names goes with the first of each drum block.
        for (count, word) in self.drum_words(order, slow, blocks)?.enumerate() {
            let cell = moved(first + (count / BLOCK_WORDS * BLOCK_WORDS) as Cell, count as i32);
            match is_store {
                true => self.drum[word] = self.processor.store.get(cell),
                false => self.processor.store.set(cell, self.drum[word]),
            }
        }
        Ok(())
    }

    pub(super) fn place_constants(&mut self, order: &Order) -> Result<(), Halt> {
        for (turn, cell) in self.column(order, Z)?.into_iter().enumerate() {
            let number = self.number(order, X, turn)?;
            let constant = usize::try_from(number - 1).ok().and_then(|at| self.constants.get(at));
            let constant =
                constant.ok_or_else(|| self.fault(&format!("there is no constant {number}")))?;
            let word = if order.places_integers() {
                constant.integer().map(W::integer)
            } else {
                constant.number()
            };
            self.processor.store.set(cell, word.map_err(Halt::fault)?);
        }
        Ok(())
    }
}
