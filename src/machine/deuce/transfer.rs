//! Every source, destination and trigger: what a transfer does in each of its minor cycles.

use super::drum::{Drum, Line};
use super::ds21::Ds21;
use super::numbers::{DL10, DL11, DS21, QS17, QS18, TS13, TS14, TS15, TS16, from, to, trigger};
use super::punch::Punch;
use super::reader::{Card, Reader};
use super::signal::{Caution, Unknown};
use super::time::Time;
use crate::code::deuce::instruction::{CHARACTERISTIC, DESTINATION, Instruction, SOURCE};

/// The digit that has this number.
const fn p(digit: u32) -> u32 {
    1 << (digit - 1)
}

/// As many as there are sources.
const NUMBERS: usize = 32;
/// Sources 27 to 31.
const CONSTANTS: [u32; 5] = [p(1), p(17), p(32), 0, u32::MAX];
/// A digit for each source that is more than a word of a store: 0, 16 and 21 to 26.
const WORKED_SOURCES: u32 = 1 | 1 << TS16 | 0b111111 << DS21;

/// The word of a store that shows at a time. They have 32 words, 1, 4 or 2.
#[inline(always)]
fn showing(store: usize, now: Time) -> usize {
    const LAST_WORDS: [u8; NUMBERS] = [
        0, 31, 31, 31, 31, 31, 31, 31, 31, 31, 31, 31, 31, 0, 0, 0, 0, 3, 3, 1, 1, 0, 0, 0, 0, 0,
        0, 0, 0, 0, 0, 0,
    ];
    now as usize & usize::from(LAST_WORDS[store]) & 31
}

/// All that words are transferred between.
pub(crate) struct Units {
    /// Stores 1 to 20 and the constants, by their numbers.
    pub(super) stores: [Line; NUMBERS],
    pub(super) ds21: Ds21,
    pub(super) drum: Drum,
    pub reader: Reader,
    pub punch: Punch,
    /// Puts DL10, a minor cycle late, in place of source 16.
    pub(super) tca: bool,
    /// What DL10 showed in the last minor cycle of a transfer through TCA.
    pub(super) delayed: u32,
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
        let mut stores = [Line::default(); NUMBERS];
        stores[from::FIRST_CONSTANT..]
            .iter_mut()
            .zip(CONSTANTS)
            .for_each(|(store, word)| store[0] = word);
        Self {
            stores,
            ds21: Ds21::default(),
            drum: Drum::new(),
            reader: Reader::new(hopper),
            punch: Punch::new(),
            tca: false,
            delayed: 0,
            alarm: false,
            has_modifier: false,
            cautions: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn word(&mut self, store: usize, now: Time) -> &mut u32 {
        &mut self.stores[store][showing(store, now)]
    }

    /// Of one minor cycle. Most are, and they need no loop.
    #[inline(always)]
    pub(super) fn single_transfer(
        &mut self,
        order: Instruction,
        now: Time,
    ) -> Result<Transferred, Unknown> {
        self.transfer::<true>(order, now, now)
    }

    #[inline(never)]
    pub(super) fn longer_transfer(
        &mut self,
        order: Instruction,
        first: Time,
        last: Time,
    ) -> Result<Transferred, Unknown> {
        self.transfer::<false>(order, first, last)
    }

    #[inline(always)]
    fn transfer<const IS_SINGLE: bool>(
        &mut self,
        order: Instruction,
        first: Time,
        last: Time,
    ) -> Result<Transferred, Unknown> {
        let (source, destination) = (order.get(SOURCE) as usize, order.get(DESTINATION) as usize);
        // Each kind of destination gets a loop of its own, which is much quicker than one for all.
        macro_rules! each_word {
            (|$word:pat_param, $now:pat_param| $act:expr) => {{
                let mut now = first;
                loop {
                    let word = match WORKED_SOURCES >> source & 1 {
                        0 => *self.word(source, now),
                        _ => self.worked_source(source, now, now == first)?,
                    };
                    let ($word, $now) = (word, now);
                    $act;
                    if IS_SINGLE || now == last {
                        break word;
                    }
                    now += 1;
                }
            }};
        }
        let mut branches = false;
        let last_word = match destination {
            to::NEXT_INSTRUCTION => {
                if self.has_modifier && matches!(source, QS17 | QS18) {
                    self.modify(order, first, last)?;
                }
                each_word!(|_, _| {})
            }
            TS16 => each_word!(|word, now| self.set_ts16(word, order, now)),
            1..DS21 => each_word!(|word, now| *self.word(destination, now) = word),
            DS21 => each_word!(|word, now| *self.ds21.showing(now)? = word),
            to::ADD_TO_DS21 => {
                each_word!(|word, now| self.ds21.add(word, false, now == last, now)?)
            }
            to::SUBTRACT_FROM_DS21 => {
                each_word!(|word, now| self.ds21.add(word, true, now == last, now)?)
            }
            to::TRIGGER => each_word!(|_, now| branches |= self.trigger(order, now)?),
            to::ADD_TO_TS13 => each_word!(|word, _| self.add_to_ts13(word)),
            to::SUBTRACT_FROM_TS13 => each_word!(|word, _| self.add_to_ts13(word.wrapping_neg())),
            to::TEST_SIGN => each_word!(|word, _| branches |= word >= p(32)),
            to::TEST_ZERO => each_word!(|word, _| branches |= word != 0),
            to::OUTPUT => each_word!(|word, now| *self.punch.staticiser(now) |= word),
            _ => each_word!(|_, now| if now == first {
                self.work_drum(order, now)
            }),
        };
        Ok(Transferred { last_word, branches })
    }

    #[inline(never)]
    fn worked_source(&mut self, source: usize, now: Time, is_first: bool) -> Result<u32, Unknown> {
        let (ts14, ts15) = (self.stores[TS14][0], self.stores[TS15][0]);
        Ok(match source {
            from::INPUT => self.reader.read(now),
            TS16 if self.tca => {
                // Only this same transfer can have written DL10 in the minor cycle before.
                let word = if is_first { *self.word(DL10, now - 1) } else { self.delayed };
                self.delayed = *self.word(DL10, now);
                word
            }
            TS16 => self.stores[TS16][0],
            DS21 => self.ds21.read(now)?,
            from::DS21_HALVED => self.ds21.read_halved(now)?,
            from::TS14_HALVED => (ts14 as i32 >> 1) as u32,
            from::TS14_DOUBLED => ts14 << 1,
            from::TS14_AND_TS15 => ts14 & ts15,
            _ => ts14 ^ ts15,
        })
    }

    #[inline(always)]
    fn add_to_ts13(&mut self, word: u32) {
        self.stores[TS13][0] = self.stores[TS13][0].wrapping_add(word);
    }

    #[inline(always)]
    fn set_ts16(&mut self, word: u32, order: Instruction, now: Time) {
        if now + 2 < self.ds21.busy_until && word != self.stores[TS16][0] {
            self.caution(Caution::Ts16Changed, order);
        }
        (self.stores[TS16][0], self.tca) = (word, false);
    }

    /// Gives whether it is a test that succeeds.
    #[inline(never)]
    fn trigger(&mut self, order: Instruction, now: Time) -> Result<bool, Unknown> {
        let ts16 = self.stores[TS16][0];
        match order.get(SOURCE) as usize {
            trigger::MULTIPLY => self.ds21.multiply(ts16, now)?,
            trigger::DIVIDE => {
                if let Some(caution) = self.ds21.divide(ts16, now)? {
                    self.caution(caution, order);
                }
            }
            trigger::TEST_TIL => {
                self.reader.poll(now);
                self.punch.advance(now);
                return Ok(self.reader.feed.is_til_on(now) || self.punch.feed.is_til_on(now));
            }
            trigger::TCA_ON => self.tca = true,
            trigger::TCB_OFF => self.ds21.tcb = false,
            trigger::TCB_ON => self.ds21.tcb = true,
            trigger::ALARM_OFF => self.alarm = false,
            trigger::ALARM_ON => self.alarm = true,
            trigger::CLEAR_OUTPUT => *self.punch.staticiser(now) = 0,
            trigger::STOP_CARDS => {
                self.reader.stop(now);
                self.punch.stop(now);
            }
            trigger::START_PUNCH => self.punch.start(now),
            trigger::START_READER => self.reader.start(now),
            _ => return Err(Unknown::Trigger),
        }
        Ok(false)
    }

    /// Destinations 30 and 31.
    #[inline(never)]
    fn work_drum(&mut self, order: Instruction, now: Time) {
        let (writes, source) = (order.get(CHARACTERISTIC) % 2 == 1, order.get(SOURCE) as usize);
        match order.get(DESTINATION) as usize {
            to::DRUM => self.drum.transfer(writes, source, &mut self.stores[DL11], now),
            _ => self.drum.move_heads(writes, source, now),
        }
    }

    /// The Automatic Instruction Modifier alters the word that 17-0 or 18-0 is about to read.
    #[cold]
    fn modify(&mut self, order: Instruction, first: Time, last: Time) -> Result<(), Unknown> {
        if first != last {
            return Err(Unknown::LongModification);
        }
        let has = |digit| order.get(CHARACTERISTIC) == 1 && order.0 & p(digit) != 0;
        let amount = [p(5), p(10), p(17), p(18)][order.0 as usize % 4] + u32::from(has(3)) * p(22);
        let source = order.get(SOURCE) as usize;
        let word = self.word(source, first);
        let adds = has(4) == (source == QS18);
        *word = if adds { word.wrapping_add(amount) } else { word.wrapping_sub(amount) };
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
        let store = |field| self.stores[order.get(field) as usize];
        let Ds21 { halves, owed, tcb, .. } = self.ds21;
        let triggers = [self.tca, tcb, self.alarm];
        let words = [self.stores[TS13][0], owed, self.punch.lamps];
        (store(SOURCE), store(DESTINATION), halves, words, triggers)
    }
}
