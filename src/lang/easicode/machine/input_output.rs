//! Reading and punching (section 11).

use super::Machine;
use crate::error::counted;
use crate::lang::deuce_family::card_of_text;
use crate::lang::easicode::data::{self, Datum, Group};
use crate::lang::easicode::listing::code_number;
use crate::lang::easicode::number::Word;
use crate::lang::easicode::syntax::{Function, Order, X, Z};
use crate::lang::{Diagnostic, Halt, Span};

/// The data that waits in the reader. Cards are read whole; typed numbers follow one another
/// however they are set out in lines.
pub(super) struct Hopper<'a> {
    groups: &'a [Group],
    /// How many of the first group's numbers are gone, and of all.
    used: usize,
    total: usize,
    /// Where it is wanted, what has been read, as the cards that the orders took it for.
    pub cards: Option<Vec<Group>>,
    /// A zero that is yet to be read, but may have been typed only to fill a card.
    doubtful_zero: Option<Span>,
}

impl<'a> Hopper<'a> {
    pub fn new(groups: &'a [Group]) -> Self {
        Self { groups, used: 0, total: 0, cards: None, doubtful_zero: None }
    }

    fn unread(&self) -> impl Iterator<Item = &'a Datum> + use<'a> {
        self.groups.iter().flat_map(|group| &group.data).skip(self.used)
    }

    pub fn unread_groups(&self) -> Vec<Group> {
        let mut groups = self.groups.to_vec();
        groups.iter_mut().take(1).for_each(|first| drop(first.data.drain(..self.used)));
        groups
    }

    /// Where the unread data begins, unless it is only the zeros that fill a card.
    pub fn surplus(&self) -> Option<Span> {
        let is_filling = self.doubtful_zero.is_some() && self.unread().all(Datum::is_zero);
        self.unread().next().filter(|_| !is_filling).map(|datum| datum.span)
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
        let outcome = self.gather(count, a_card, &mut taken);
        let card = |data: &[&Datum]| Group {
            data: data.iter().copied().cloned().collect(),
            is_card: true,
        };
        self.cards.iter_mut().for_each(|cards| cards.extend(taken.chunks(a_card).map(card)));
        outcome.map(|()| taken)
    }

    fn gather(
        &mut self,
        count: usize,
        a_card: usize,
        taken: &mut Vec<&'a Datum>,
    ) -> Result<(), Diagnostic> {
        let (mut is_set_out_as_cards, lacking) = (false, count.next_multiple_of(a_card) - count);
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
            let is_short_card = group.data.len() > 1 && group.data.len() + lacking == a_card;
            is_set_out_as_cards = group.is_card || is_filling || is_short_card && rest.is_empty();
            if group.is_card || rest.is_empty() || is_filling {
                self.next_group();
            }
        }
        let zeros = self.unread().take(lacking).take_while(|datum| datum.is_zero()).count();
        let may_fill = lacking > 0 && zeros == lacking && !is_set_out_as_cards;
        self.doubtful_zero = self.unread().next().filter(|_| may_fill).map(|datum| datum.span);
        Ok(())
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
        if let Some(zero) = self.hopper.doubtful_zero {
            let message = "this zero is read as data, but may be meant to fill the card before it";
            let advice = "zeros that fill a card are passed over only where each line is a card";
            if !std::mem::replace(&mut self.has_doubted, true) {
                self.console.report(&Diagnostic::warning(message).at(zero).noting(advice));
            }
        }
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
