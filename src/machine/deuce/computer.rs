//! Control: when an instruction is obeyed, and which comes next.

use super::numbers::{DL11, from, to, trigger};
use super::reader::Card;
use super::signal::Stop;
use super::time::{MAJOR_CYCLE, Time, held_until};
use super::transfer::Units;
use crate::code::deuce::card::Words;
use crate::code::deuce::instruction::{
    CHARACTERISTIC, DESTINATION, Instruction, SOURCE, TIMING, WAIT,
};

/// From an instruction's arrival to the earliest that its transfer can start.
const SET_UP: Time = 2;
/// About a second.
const OPERATOR_DELAY: Time = 977 * MAJOR_CYCLE;

pub(crate) struct Machine {
    pub units: Units,
    pub instruction: Instruction,
    /// When that instruction arrived.
    pub time: Time,
    pub obeyed: u64,
    /// When the wait of the last instruction ended, and the last word that it transferred.
    pub last_transfer: (Time, u32),
    has_operators_shot: bool,
    /// Whether the last instruction led to itself.
    is_repeating: bool,
}

impl Machine {
    /// As the INITIAL INPUT key leaves it: cleared, with the reader running. The zero word is a
    /// stopper that takes a row of the card as the next instruction, so no loader is needed.
    pub fn initial_input(hopper: Vec<Card>) -> Self {
        let mut units = Units::new(hopper);
        units.reader.start(0);
        Self {
            units,
            instruction: Instruction(0),
            time: 0,
            obeyed: 0,
            last_transfer: (0, 0),
            has_operators_shot: false,
            is_repeating: false,
        }
    }

    /// Obeys so many instructions, unless it stops first.
    pub fn run(&mut self, instructions: u64) -> Result<(), Stop> {
        (0..instructions).try_for_each(|_| match self.is_repeating {
            true => self.repeat(),
            false => self.step(),
        })
    }

    /// Lets the stopper that is waiting for the operator be obeyed.
    pub fn give_single_shot(&mut self) {
        (self.has_operators_shot, self.is_repeating) = (true, false);
    }

    /// The cards that have come out since this was last asked.
    pub fn take_cards(&mut self) -> Vec<Words> {
        // A shot in this very minor cycle has yet to find its stopper.
        self.units.punch.advance(self.time.saturating_sub(1));
        std::mem::take(&mut self.units.punch.stacker)
    }

    /// Whether the reader is running with nothing in its hopper.
    pub fn lacks_cards(&mut self) -> bool {
        let reader = &mut self.units.reader;
        reader.advance(self.time.saturating_sub(1));
        reader.feed.is_running() && reader.is_empty()
    }

    /// Lets the punch finish its row, and runs the card out.
    pub fn run_out_punch(&mut self) {
        self.units.punch.stop(self.time);
        self.units.punch.punch_row();
    }

    #[inline(always)]
    fn step(&mut self) -> Result<(), Stop> {
        let order = self.instruction;
        let destination = order.get(DESTINATION) as usize;
        if self.time < self.units.drum.busy_until
            && (order.get(SOURCE) as usize == DL11
                || matches!(destination, DL11 | to::DRUM | to::MOVE_HEADS))
        {
            self.time = held_until(self.time, self.units.drum.busy_until);
        }
        if order.is_stopper() {
            self.time = held_until(self.time, self.single_shot()?);
        }
        let (characteristic, wait, timing) =
            (order.get(CHARACTERISTIC), order.get(WAIT), order.get(TIMING));
        let goes_round = wait + characteristic / 2 > timing;
        let first = self.time + SET_UP + Time::from(wait);
        let end = self.time + SET_UP + Time::from(timing) + Time::from(goes_round) * MAJOR_CYCLE;
        let (last, done) = match characteristic {
            0 => (first, self.units.single_transfer(order, first)),
            2 => (first + 1, self.units.longer_transfer(order, first, first + 1)),
            _ => (end, self.units.longer_transfer(order, first, end)),
        };
        let done = done.map_err(Stop::Unknown)?;
        let arrival = end + Time::from(done.branches);
        self.instruction = Instruction(match destination == to::NEXT_INSTRUCTION && last == end {
            true => done.last_word,
            false => {
                self.units.stores[order.next_line() as usize][(arrival % MAJOR_CYCLE) as usize]
            }
        });
        self.is_repeating =
            self.instruction == order && (arrival - self.time).is_multiple_of(MAJOR_CYCLE);
        (self.last_transfer, self.time) = ((self.time, done.last_word), arrival);
        self.obeyed += 1;
        Ok(())
    }

    /// When the shot comes that a stopper is waiting for.
    #[cold]
    fn single_shot(&mut self) -> Result<Time, Stop> {
        let (now, Units { reader, punch, .. }) = (self.time, &mut self.units);
        reader.advance(now.saturating_sub(1));
        punch.advance(now.saturating_sub(1));
        match reader.feed.awaited_shot(now) {
            Some(shot) if shot != now && reader.is_empty() => Err(Stop::OutOfCards),
            Some(shot) => Ok(shot),
            None => {
                let is_given = std::mem::take(&mut self.has_operators_shot);
                let operators = is_given.then_some(now + OPERATOR_DELAY);
                punch.feed.awaited_shot(now).or(operators).ok_or(Stop::ForOperator)
            }
        }
    }

    /// Obeys an instruction that has led to itself, and stops if it will do so for ever.
    #[cold]
    fn repeat(&mut self) -> Result<(), Stop> {
        let order = self.instruction;
        let (before, ending) = (self.units.within_reach(order), self.ending_if_unchanged(order));
        self.step()?;
        let is_unchanged = self.is_repeating && before == self.units.within_reach(order);
        let Some(stop) = ending.filter(|_| is_unchanged) else { return Ok(()) };
        self.obeyed -= 1;
        Err(stop)
    }

    /// None while the mere passing of time could yet make a difference to the instruction.
    fn ending_if_unchanged(&mut self, order: Instruction) -> Option<Stop> {
        let (now, Units { reader, punch, ds21, .. }) = (self.time, &mut self.units);
        reader.advance(now.saturating_sub(1));
        let route = (order.get(SOURCE) as usize, order.get(DESTINATION) as usize);
        let heeds_both = order.is_stopper() || route == (trigger::TEST_TIL, to::TRIGGER);
        let heeds_reader =
            heeds_both || matches!(route, (from::INPUT, _) | (trigger::START_READER, to::TRIGGER));
        let heeds_punch = heeds_both || route.1 == to::OUTPUT;
        let is_reading = reader.feed.is_running() && !reader.is_empty();
        let is_waiting = heeds_reader && (is_reading || reader.feed.is_settling(now))
            || heeds_punch && (punch.feed.is_running() || punch.feed.is_settling(now))
            || now < ds21.busy_until;
        let lacks_cards = heeds_reader && reader.feed.is_running();
        (!is_waiting).then_some(if lacks_cards { Stop::OutOfCards } else { Stop::Idle })
    }
}
