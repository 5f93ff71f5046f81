//! The passing of cards, row by row, which is alike in the reader and the punch.

use super::time::{MAJOR_CYCLE, Time};
use crate::code::deuce::card::ROWS;

/// How long a row stays in place after its single shot.
pub(super) const ROW_WINDOW: Time = 4 * MAJOR_CYCLE;
/// The signal of the last row comes on so long before its shot, and stays so long after.
const TIL_BEFORE: Time = 2 * MAJOR_CYCLE;
const TIL_AFTER: Time = 18 * MAJOR_CYCLE;

/// In major cycles.
pub(super) struct Pace {
    pub to_first_row: Time,
    pub row_to_row: Time,
    pub card_to_card: Time,
}

pub(super) struct Feed {
    pace: Pace,
    /// None while it is stopped.
    next_shot: Option<Time>,
    /// The row of that shot.
    pub row: usize,
    pub last_shot: Option<Time>,
    til_until: Time,
}

impl Feed {
    pub fn new(pace: Pace) -> Self {
        Self { pace, next_shot: None, row: 0, last_shot: None, til_until: 0 }
    }

    pub fn is_running(&self) -> bool {
        self.next_shot.is_some()
    }

    pub fn start(&mut self, now: Time) {
        self.next_shot.get_or_insert(now + self.pace.to_first_row * MAJOR_CYCLE);
    }

    /// Gives whether a card was part of the way through.
    pub fn stop(&mut self) -> bool {
        self.next_shot = None;
        std::mem::take(&mut self.row) > 0
    }

    /// Gives the next shot and its row, if it comes by `now`.
    pub fn shoot(&mut self, now: Time) -> Option<(Time, usize)> {
        let (shot, row) = (self.next_shot.filter(|&shot| shot <= now)?, self.row);
        self.row = (row + 1) % ROWS;
        let gap = if self.row == 0 { self.pace.card_to_card } else { self.pace.row_to_row };
        (self.last_shot, self.next_shot) = (Some(shot), Some(shot + gap * MAJOR_CYCLE));
        if self.row == 0 {
            self.til_until = shot + TIL_AFTER;
        }
        Some((shot, row))
    }

    /// The first shot at or after `now`, once all those before it have been given.
    pub fn awaited_shot(&self, now: Time) -> Option<Time> {
        self.next_shot.map(|next| self.last_shot.filter(|&last| last == now).unwrap_or(next))
    }

    pub fn is_til_on(&self, now: Time) -> bool {
        let is_near = |shot: Time| self.row == ROWS - 1 && now + TIL_BEFORE >= shot;
        now < self.til_until || self.next_shot.is_some_and(is_near)
    }

    /// Whether the last row, or its TIL, has yet to pass.
    pub fn is_settling(&self, now: Time) -> bool {
        now < self.til_until || self.last_shot.is_some_and(|shot| now < shot + ROW_WINDOW)
    }
}
