//! Reading and punching (section 11).

use super::Machine;
use crate::lang::deuce_family::card_of_text;
use crate::lang::easicode::data::{self, Datum};
use crate::lang::easicode::listing::code_number;
use crate::lang::easicode::number::Word;
use crate::lang::easicode::syntax::{Function, Order, X, Z};
use crate::lang::{Diagnostic, Halt};

impl<W: Word> Machine<'_, '_, W> {
    pub(super) fn read(&mut self, order: &Order) -> Result<(), Halt> {
        if order.function() == Function::ReadDrum {
            let words = self.drum_words(order, Z, order.length)?;
            let read = self.read_words(order, words.len())?;
            self.drum[words].copy_from_slice(&read);
            return Ok(());
        }
        let cells = self.column(order, Z)?;
        for (cell, word) in cells.into_iter().zip(self.read_words(order, order.length)?) {
            self.processor.store.set(cell, word);
        }
        Ok(())
    }

    fn read_words(&mut self, order: &Order, count: usize) -> Result<Vec<W>, Halt> {
        let word = |datum: &Datum| match order.function() {
            Function::ReadInteger => datum.integer().map(W::integer),
            _ => datum.number(),
        };
        if let Some(zero) = self.hopper.doubtful_zero {
            let message = "this zero is read as data, but may be meant to fill the card before it";
            let advice = "zeros that fill a card are passed over only where each line is a card";
            if !std::mem::replace(&mut self.has_doubted, true) {
                self.console.report(&Diagnostic::warning(message).at(zero).noting(advice));
            }
        }
        let data = self.hopper.take(count, order.parameter.max(1) as usize);
        let reader = || format!("the order has code number {}", code_number(self.place()));
        data.and_then(|data| data.into_iter().map(word).collect())
            .map_err(|fault| Halt::fault(fault.noting(reader())))
    }

    pub(super) fn punch_order(&mut self, order: &Order) -> Result<(), Halt> {
        let words: Vec<W> = if order.function() == Function::PunchDrum {
            let words = self.drum_words(order, X, order.length)?;
            self.drum[words].to_vec()
        } else {
            self.column(order, X)?.into_iter().map(|cell| self.processor.store.get(cell)).collect()
        };
        self.punch(&words, order.parameter.max(1) as usize)
    }

    /// The zeros that fill the last card are punched, but not listed.
    pub(super) fn punch(&mut self, words: &[W], a_card: usize) -> Result<(), Halt> {
        for card in words.chunks(a_card) {
            let decimals = card.iter().map(|word| word.decimals());
            let filled = decimals.clone().chain(std::iter::repeat(0)).take(a_card);
            let fields: String = filled.map(data::number_field).collect();
            self.console.punch_card(card_of_text(&fields))?;
            self.console
                .print(&(decimals.map(data::listed).collect::<Vec<_>>().join(" ") + "\n"))?;
        }
        Ok(())
    }
}
