//! Reading and punching (section 11).

use super::Machine;
use crate::error::counted;
use crate::lang::deuce_family::card_of_text;
use crate::lang::easicode::data::{self, Datum, Group};
use crate::lang::easicode::listing::code_number;
use crate::lang::easicode::number::Word;
use crate::lang::easicode::syntax::{Function, Order, X, Z};
use crate::lang::{Diagnostic, Halt};

/// The data that waits in the reader. Cards are read whole; typed numbers follow one another
/// however they are set out in lines.
pub(super) struct Hopper<'a> {
    groups: &'a [Group],
    /// How many of the first group's numbers are gone, and of all.
    used: usize,
    total: usize,
}

impl<'a> Hopper<'a> {
    pub fn new(groups: &'a [Group]) -> Self {
        Self { groups, used: 0, total: 0 }
    }

    /// A measure of what is still to be read.
    pub fn left(&self) -> usize {
        self.groups
            .first()
            .map_or(0, |group| group.data.len() - self.used + (self.groups.len() << 16))
    }

    fn next_group(&mut self) {
        (self.groups, self.used) = (&self.groups[1..], 0);
    }

    /// `count` numbers, where a card has `a_card` of them and the last is filled with zeros.
    fn take(&mut self, count: usize, a_card: usize) -> Result<Vec<&'a Datum>, Diagnostic> {
        let mut taken = Vec::with_capacity(count);
        while taken.len() < count {
            let Some(group) = self.groups.first() else {
                let message =
                    format!("the data has run out after {}", counted(self.total, "number"));
                return Err(Diagnostic::error(message).noting("--data gives the reader more"));
            };
            let (unread, wanted) = (&group.data[self.used..], count - taken.len());
            let (read, rest) = unread.split_at(unread.len().min(if group.is_card {
                wanted.min(a_card)
            } else {
                wanted
            }));
            if group.is_card {
                let spare = rest.iter().find(|datum| !datum.is_zero());
                if let Some(datum) =
                    spare.or(read.last().filter(|_| read.len() < wanted.min(a_card)))
                {
                    let (has, reads) = (counted(unread.len(), "number"), wanted.min(a_card));
                    let message =
                        format!("this card has {has}, but the order reads {reads} from it");
                    return Err(Diagnostic::error(message).at(datum.span));
                }
            }
            taken.extend(read);
            (self.used, self.total) = (self.used + read.len(), self.total + read.len());
            let is_filling = group.data.len() == a_card
                && (count + rest.len()).is_multiple_of(a_card)
                && rest.iter().all(Datum::is_zero);
            if group.is_card || rest.is_empty() || is_filling {
                self.next_group();
            }
        }
        Ok(taken)
    }
}

impl<W: Word> Machine<'_, '_, W> {
    pub(super) fn read(&mut self, order: &Order) -> Result<(), Halt> {
        if order.function() == Function::ReadDrum {
            let words = self.drum_words(order, Z, order.length)?;
            let read = self.read_words(order, words.len())?;
            self.drum[words].copy_from_slice(&read);
            return Ok(());
        }
        for (cell, word) in
            self.column(order, Z)?.into_iter().zip(self.read_words(order, order.length)?)
        {
            self.processor.store.set(cell, word);
        }
        Ok(())
    }

    fn read_words(&mut self, order: &Order, count: usize) -> Result<Vec<W>, Halt> {
        let word = |datum: &Datum| match order.function() {
            Function::ReadInteger => datum.integer().map(W::integer),
            _ => datum.number(),
        };
        let data = self.hopper.take(count, order.parameter.max(1) as usize);
        data.and_then(|data| data.into_iter().map(word).collect()).map_err(|fault| {
            Halt::fault(
                fault.noting(format!("the order has code number {}", code_number(self.place()))),
            )
        })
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
