//! The card punch, and the output staticiser that it takes its rows from.

use super::feed::{Feed, Pace, ROW_WINDOW};
use super::time::Time;
use crate::code::deuce::card::{ROWS, Words};

const PACE: Pace = Pace { to_first_row: 180, row_to_row: 38, card_to_card: 116 };

pub(crate) struct Punch {
    pub(super) feed: Feed,
    /// The O.S., which the lamps show.
    pub lamps: u32,
    /// When the row whose shot has been given is to be punched, and which it is.
    due: Option<(Time, usize)>,
    card: Option<Words>,
    /// The finished cards.
    pub stacker: Vec<Words>,
}

impl Punch {
    pub(super) fn new() -> Self {
        Self { feed: Feed::new(PACE), lamps: 0, due: None, card: None, stacker: Vec::new() }
    }

    /// Punches every row that is due by `now`.
    pub(super) fn advance(&mut self, now: Time) {
        loop {
            if self.due.is_some_and(|(time, _)| time <= now) {
                self.punch_row();
            }
            let Some((shot, row)) = self.feed.shoot(now) else { return };
            self.due = Some((shot + ROW_WINDOW, row));
        }
    }

    /// Punches the row whose shot has been given, if there is one.
    pub(super) fn punch_row(&mut self) {
        let Some((_, row)) = self.due.take() else { return };
        self.card.get_or_insert_default()[row] = std::mem::take(&mut self.lamps);
        if row == ROWS - 1 || !self.feed.is_running() {
            self.stacker.extend(self.card.take());
        }
    }

    pub(super) fn start(&mut self, now: Time) {
        self.advance(now);
        if !self.feed.is_running() {
            self.punch_row();
            self.lamps = 0;
            self.feed.start(now);
        }
    }

    pub(super) fn stop(&mut self, now: Time) {
        self.advance(now);
        self.feed.stop();
        if self.due.is_none() {
            self.stacker.extend(self.card.take());
        }
    }

    #[inline(never)]
    pub(super) fn staticiser(&mut self, now: Time) -> &mut u32 {
        self.advance(now);
        &mut self.lamps
    }
}
