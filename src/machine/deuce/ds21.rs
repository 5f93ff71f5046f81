//! The double store DS21, with its adder, the multiplier and the divider.
//!
//! It has work of its own in every minor cycle, which is caught up with only when it is looked at.

use super::signal::{Caution, Unknown};
use super::time::{Time, is_odd};

const HIGH: usize = 1;
const P32: u32 = 1 << 31;
/// From the trigger to the first minor cycle after the work.
const TO_MULTIPLY: Time = 65;
const TO_DIVIDE: Time = 66;

#[derive(Clone, Copy, Default)]
enum Work {
    #[default]
    None,
    /// `adds` is the digit of the multiplier that was last seen in P32.
    Multiply {
        multiplicand: u32,
        adds: bool,
    },
    Divide {
        result: [u32; 2],
    },
}

#[derive(Default)]
pub(super) struct Ds21 {
    pub halves: [u32; 2],
    /// Parts the halves, so that nothing carries between them.
    pub tcb: bool,
    /// What the low half has passed to the high one, modulo 2^32.
    pub owed: u32,
    work: Work,
    pub busy_until: Time,
    /// The first minor cycle whose work is not yet done.
    done: Time,
}

impl Ds21 {
    /// Does the work of every minor cycle before `time`.
    #[inline(always)]
    fn catch_up(&mut self, time: Time) -> Result<(), Unknown> {
        if !matches!(self.work, Work::None) {
            self.work_until(time)?;
        }
        if self.done | 1 < time {
            self.halves[HIGH] = self.halves[HIGH].wrapping_add(std::mem::take(&mut self.owed));
        }
        self.done = time;
        Ok(())
    }

    #[inline(never)]
    fn work_until(&mut self, time: Time) -> Result<(), Unknown> {
        let end = time.min(self.busy_until);
        match &mut self.work {
            Work::Multiply { multiplicand, adds } => {
                let [low, high] = &mut self.halves;
                for now in self.done..end {
                    if is_odd(now) {
                        *high = (*high << 1).wrapping_add(std::mem::take(&mut self.owed));
                        *adds = *high >= P32;
                    } else {
                        let sum = 2 * u64::from(*low) + u64::from(*adds) * u64::from(*multiplicand);
                        (*low, self.owed) =
                            (sum as u32, self.owed.wrapping_add((sum >> 32) as u32));
                    }
                }
            }
            Work::Divide { .. } if end < self.busy_until => return Err(Unknown::Ds21InDivision),
            Work::Divide { result } => self.halves = *result,
            Work::None => {}
        }
        self.done = end;
        if end == self.busy_until {
            self.work = Work::None;
        }
        Ok(())
    }

    /// Source 21.
    #[inline(always)]
    pub fn read(&mut self, now: Time) -> Result<u32, Unknown> {
        self.catch_up(now)?;
        Ok(self.halves[now as usize % 2])
    }

    /// Source 22.
    #[inline(always)]
    pub fn read_halved(&mut self, now: Time) -> Result<u32, Unknown> {
        let word = self.read(now)?;
        Ok(match is_odd(now) || self.tcb {
            true => (word as i32 >> 1) as u32,
            false => word >> 1 | self.halves[HIGH] << 31,
        })
    }

    /// The half that a destination meets, once this minor cycle's own work is done.
    #[inline(always)]
    pub fn showing(&mut self, now: Time) -> Result<&mut u32, Unknown> {
        if matches!(self.work, Work::Divide { .. }) && now < self.busy_until {
            return Err(Unknown::Ds21InDivision);
        }
        self.catch_up(now + 1)?;
        Ok(&mut self.halves[now as usize % 2])
    }

    /// Destinations 22 and 23. A word that `is_last` of its transfer is sign-extended.
    #[inline(always)]
    pub fn add(
        &mut self,
        word: u32,
        subtracts: bool,
        is_last: bool,
        now: Time,
    ) -> Result<(), Unknown> {
        let half = self.showing(now)?;
        let carries;
        (*half, carries) =
            if subtracts { half.overflowing_sub(word) } else { half.overflowing_add(word) };
        if !is_odd(now) && !self.tcb {
            let gain = u32::from(carries).wrapping_sub(u32::from(is_last && word >= P32));
            self.owed = self.owed.wrapping_add(if subtracts { gain.wrapping_neg() } else { gain });
        }
        Ok(())
    }

    /// Whether a trigger starts anything, which it does not while there is work in hand.
    fn is_free(&mut self, now: Time) -> Result<bool, Unknown> {
        if now + 1 < self.busy_until {
            return Ok(false);
        }
        self.catch_up(now + 1)?;
        if is_odd(now) { Ok(true) } else { Err(Unknown::StartInEvenMinorCycle) }
    }

    pub fn multiply(&mut self, multiplicand: u32, now: Time) -> Result<(), Unknown> {
        if self.is_free(now)? {
            self.work = Work::Multiply { multiplicand, adds: self.halves[HIGH] >= P32 };
            (self.tcb, self.busy_until) = (false, now + TO_MULTIPLY);
        }
        Ok(())
    }

    /// The low half should be 0, but GEORGE does not always clear it, and it is ignored.
    pub fn divide(&mut self, divisor: u32, now: Time) -> Result<Option<Caution>, Unknown> {
        if !self.is_free(now)? {
            return Ok(None);
        }
        let (a, b) = (i64::from(self.halves[HIGH] as i32), i64::from(divisor as i32));
        // The remainder has the divisor's sign. A negative divisor never leaves 0, but itself.
        let remainder = (a << 31).checked_rem_euclid(b).unwrap_or(0) + b.min(0);
        let quotient = ((a << 31) - remainder).checked_div(b).unwrap_or(0);
        self.work = Work::Divide { result: [quotient as u32, (2 * (2 * remainder - b)) as u32] };
        (self.tcb, self.busy_until) = (true, now + TO_DIVIDE);
        let is_defined = a.abs() < b.abs() || a == -b && a < 0;
        Ok((!is_defined).then_some(Caution::QuotientOutOfRange))
    }
}
