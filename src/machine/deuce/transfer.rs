//! Every source, destination and trigger: what a transfer does in each of its minor cycles.

use super::drum::{Drum, Line};
use super::ds21::Ds21;
use super::punch::Punch;
use super::reader::{Card, Reader};
use super::signal::{Caution, Unknown};
use super::time::Time;
use crate::code::deuce::instruction::{CHARACTERISTIC, DESTINATION, Instruction, SOURCE};

const DL10: usize = 10;
pub(super) const DL11: usize = 11;
const TS13: usize = 13;
const TS14: usize = 14;
const TS15: usize = 15;
const TS16: usize = 16;
const DS21: usize = 21;

/// The digit that has this number.
const fn p(digit: u32) -> u32 {
    1 << (digit - 1)
}

/// The word of a store that shows at a time. They have 32 words, 1, 4 or 2.
#[inline(always)]
fn showing(store: usize, now: Time) -> usize {
    const LAST_WORDS: [u8; DS21] =
        [0, 31, 31, 31, 31, 31, 31, 31, 31, 31, 31, 31, 31, 0, 0, 0, 0, 3, 3, 1, 1];
    now as usize & usize::from(LAST_WORDS[store]) & 31
}

/// All that words are transferred between.
pub(crate) struct Units {
    /// Stores 1 to 20, by their numbers.
    pub(super) stores: [Line; DS21],
    pub(super) ds21: Ds21,
    pub(super) drum: Drum,
    pub reader: Reader,
    pub punch: Punch,
    /// Puts DL10, a minor cycle late, in place of source 16.
    pub(super) tca: bool,
    pub alarm: bool,
    /// Whether the Automatic Instruction Modifier is fitted.
    pub has_modifier: bool,
    /// The first of each kind, with the instruction that gave rise to it.
    pub cautions: Vec<(Caution, Instruction)>,
}

/// What came of a transfer.
pub(super) struct Transferred {
    pub last_word: u32,
    /// Whether a test succeeded in any of its minor cycles.
    pub branches: bool,
}

impl Units {
    pub(super) fn new(hopper: Vec<Card>) -> Self {
        Self {
            stores: [Line::default(); DS21],
            ds21: Ds21::default(),
            drum: Drum::new(),
            reader: Reader::new(hopper),
            punch: Punch::new(),
            tca: false,
            alarm: false,
            has_modifier: false,
            cautions: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn word(&mut self, store: usize, now: Time) -> &mut u32 {
        &mut self.stores[store][showing(store, now)]
    }

    /// From minor cycle `first` to `last`.
    #[inline(always)]
    pub(super) fn transfer(
        &mut self,
        order: Instruction,
        first: Time,
        last: Time,
    ) -> Result<Transferred, Unknown> {
        let (source, destination) = (order.get(SOURCE) as usize, order.get(DESTINATION) as usize);
        if self.has_modifier && destination == 0 && matches!(source, 17 | 18) {
            self.modify(order, first, last)?;
        }
        let (mut now, mut branches) = (first, false);
        // No transfer can have written DL10 in the minor cycle before this one's first.
        let mut delayed = *self.word(DL10, first - 1);
        loop {
            let word = match source {
                TS16 if self.tca => std::mem::replace(&mut delayed, *self.word(DL10, now)),
                1..DS21 => *self.word(source, now),
                _ => self.special_source(source, now)?,
            };
            match destination {
                0 => {}
                TS16 => self.set_ts16(word, order, now),
                1..DS21 => *self.word(destination, now) = word,
                DS21 => *self.ds21.showing(now)? = word,
                22 | 23 => self.ds21.add(word, destination == 23, now == last, now)?,
                24 => branches |= self.trigger(order, now)?,
                25 => self.stores[TS13][0] = self.stores[TS13][0].wrapping_add(word),
                26 => self.stores[TS13][0] = self.stores[TS13][0].wrapping_sub(word),
                27 => branches |= word >= p(32),
                28 => branches |= word != 0,
                29 => *self.punch.staticiser(now) |= word,
                _ if now == first => self.work_drum(order, now),
                _ => {}
            }
            if now == last {
                return Ok(Transferred { last_word: word, branches });
            }
            now += 1;
        }
    }

    #[inline(always)]
    fn special_source(&mut self, source: usize, now: Time) -> Result<u32, Unknown> {
        let (ts14, ts15) = (self.stores[TS14][0], self.stores[TS15][0]);
        Ok(match source {
            0 => self.reader.read(now),
            DS21 => self.ds21.read(now)?,
            22 => self.ds21.read_halved(now)?,
            23 => (ts14 as i32 >> 1) as u32,
            24 => ts14 << 1,
            25 => ts14 & ts15,
            26 => ts14 ^ ts15,
            27 => p(1),
            28 => p(17),
            29 => p(32),
            30 => 0,
            _ => u32::MAX,
        })
    }

    #[inline(always)]
    fn set_ts16(&mut self, word: u32, order: Instruction, now: Time) {
        if now + 2 < self.ds21.busy_until && word != self.stores[TS16][0] {
            self.caution(Caution::Ts16Changed, order);
        }
        (self.stores[TS16][0], self.tca) = (word, false);
    }

    /// Gives whether it is a test that succeeds.
    fn trigger(&mut self, order: Instruction, now: Time) -> Result<bool, Unknown> {
        let ts16 = self.stores[TS16][0];
        match order.get(SOURCE) {
            0 => self.ds21.multiply(ts16, now)?,
            1 => self.ds21.divide(ts16, now)?.into_iter().for_each(|it| self.caution(it, order)),
            2 => {
                self.reader.advance(now);
                self.punch.advance(now);
                return Ok(self.reader.feed.is_til_on(now) || self.punch.feed.is_til_on(now));
            }
            3 => self.tca = true,
            4 => self.ds21.tcb = false,
            5 => self.ds21.tcb = true,
            6 => self.alarm = false,
            7 => self.alarm = true,
            8 => *self.punch.staticiser(now) = 0,
            9 => {
                self.reader.stop(now);
                self.punch.stop(now);
            }
            10 => self.punch.start(now),
            12 => self.reader.start(now),
            _ => return Err(Unknown::Trigger),
        }
        Ok(false)
    }

    /// Destinations 30 and 31.
    fn work_drum(&mut self, order: Instruction, now: Time) {
        let (writes, source) = (order.get(CHARACTERISTIC) % 2 == 1, order.get(SOURCE) as usize);
        match order.get(DESTINATION) {
            30 => self.drum.transfer(writes, source, &mut self.stores[DL11], now),
            _ => self.drum.move_heads(writes, source, now),
        }
    }

    /// The Automatic Instruction Modifier alters the word that 17-0 or 18-0 is about to read.
    fn modify(&mut self, order: Instruction, first: Time, last: Time) -> Result<(), Unknown> {
        if first != last {
            return Err(Unknown::LongModification);
        }
        let has = |digit| order.get(CHARACTERISTIC) == 1 && order.0 & p(digit) != 0;
        let amount = [p(5), p(10), p(17), p(18)][order.0 as usize % 4] + u32::from(has(3)) * p(22);
        let source = order.get(SOURCE) as usize;
        let word = self.word(source, first);
        *word = word.wrapping_add(if has(4) == (source == 18) {
            amount
        } else {
            amount.wrapping_neg()
        });
        Ok(())
    }

    #[cold]
    fn caution(&mut self, caution: Caution, order: Instruction) {
        if self.cautions.iter().all(|(known, _)| *known != caution) {
            self.cautions.push((caution, order));
        }
    }

    /// All that one instruction could alter, but for the drum and the passing of cards.
    pub(super) fn within_reach(&self, order: Instruction) -> impl PartialEq + use<> {
        let store = |field| self.stores.get(order.get(field) as usize).copied();
        let Ds21 { halves, owed, tcb, .. } = self.ds21;
        let triggers = [self.tca, tcb, self.alarm];
        let words = [self.stores[TS13][0], owed, self.punch.lamps];
        (store(SOURCE), store(DESTINATION), halves, words, triggers)
    }
}
