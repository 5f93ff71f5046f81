//! The data that waits in the reader. Cards are read whole; typed numbers follow one another
//! however they are set out in lines.

use crate::error::counted;
use crate::lang::easicode::data::{Datum, Group};
use crate::lang::{Diagnostic, Span};

pub(super) struct Hopper<'a> {
    groups: &'a [Group],
    /// How many numbers those have, and how many of the first group's are gone.
    left: usize,
    used: usize,
    /// How many have been read in all.
    total: usize,
    /// Where it is wanted, what has been read, as the cards that the orders took it for.
    pub cards: Option<Vec<Group>>,
    /// A zero that is yet to be read, but may have been typed only to fill a card.
    pub doubtful_zero: Option<Span>,
}

impl<'a> Hopper<'a> {
    pub fn new(groups: &'a [Group]) -> Self {
        let left = groups.iter().map(|group| group.data.len()).sum();
        Self { groups, left, used: 0, total: 0, cards: None, doubtful_zero: None }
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

    /// How many numbers are still to be read.
    pub fn left(&self) -> usize {
        self.left - self.used
    }

    fn next_group(&mut self) {
        self.left -= self.groups[0].data.len();
        (self.groups, self.used) = (&self.groups[1..], 0);
    }

    /// `count` numbers, where a card has `a_card` of them and the last is filled with zeros.
    pub fn take(&mut self, count: usize, a_card: usize) -> Result<Vec<&'a Datum>, Diagnostic> {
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
            let wanted = if group.is_card { wanted.min(a_card) } else { wanted };
            let (read, rest) = unread.split_at(unread.len().min(wanted));
            if group.is_card {
                let spare = rest.iter().find(|datum| !datum.is_zero());
                if let Some(datum) = spare.or(read.last().filter(|_| read.len() < wanted)) {
                    let has = counted(unread.len(), "number");
                    let message =
                        format!("this card has {has}, but the order reads {wanted} from it");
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
