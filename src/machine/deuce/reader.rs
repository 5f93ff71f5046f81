//! The card reader, and the I.D. keys that share source 0 with it.

use super::feed::{Feed, Pace, ROW_WINDOW};
use super::time::Time;
use crate::code::deuce::card::{ROWS, Words};
use crate::code::holes::row_hole;

const PACE: Pace = Pace { to_first_row: 130, row_to_row: 18, card_to_card: 90 };

/// What the reader senses of a card.
#[derive(Clone, Copy, Default)]
pub(crate) struct Card {
    pub words: Words,
    /// The holes of column 54, each of which stops the reader at its row.
    pub stops: u16,
}

pub(crate) struct Reader {
    pub(super) feed: Feed,
    hopper: Vec<Card>,
    /// How many cards have gone through.
    passed: usize,
    /// The last row to have come, its card and when it goes.
    shown: (u32, usize, Time),
    /// For each card, whether source 0 has given any row of it.
    pub was_read: Vec<bool>,
    pub id_keys: u32,
    /// When the programme last looked for a row or for TIL while the reader ran.
    pub(super) last_polled: Time,
}

impl Reader {
    pub(super) fn new(hopper: Vec<Card>) -> Self {
        let (feed, was_read) = (Feed::new(PACE), vec![false; hopper.len()]);
        Self { feed, hopper, passed: 0, shown: (0, 0, 0), was_read, id_keys: 0, last_polled: 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.passed >= self.hopper.len()
    }

    /// Passes every row whose shot comes by `now`.
    pub(super) fn advance(&mut self, now: Time) {
        while let Some(card) = self.hopper.get(self.passed)
            && let Some((shot, row)) = self.feed.shoot(now)
        {
            self.shown = (card.words[row], self.passed, shot + ROW_WINDOW);
            let stops = card.stops & row_hole(row) != 0;
            self.passed += usize::from(row == ROWS - 1 || stops);
            if stops {
                self.feed.stop();
            }
        }
    }

    pub(super) fn start(&mut self, now: Time) {
        self.advance(now);
        self.feed.start(now);
    }

    /// The rest of the card is lost.
    pub(super) fn stop(&mut self, now: Time) {
        self.advance(now);
        self.passed += usize::from(self.feed.stop());
    }

    pub(super) fn poll(&mut self, now: Time) {
        self.advance(now);
        if self.feed.is_running() {
            self.last_polled = now;
        }
    }

    /// Source 0.
    #[inline(never)]
    pub(super) fn read(&mut self, now: Time) -> u32 {
        self.poll(now);
        let (word, card, until) = self.shown;
        if now < until {
            self.was_read[card] = true;
            word
        } else if self.feed.is_running() {
            0
        } else {
            self.id_keys
        }
    }
}
