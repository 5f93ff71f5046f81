//! Time is counted in minor cycles, each the passing of one word.

pub(super) type Time = u64;

/// Once round a delay line.
pub(super) const MAJOR_CYCLE: Time = 32;
const MINOR_CYCLE_IN_SECONDS: f64 = 32e-6;

pub(crate) fn seconds(time: Time) -> f64 {
    time as f64 * MINOR_CYCLE_IN_SECONDS
}

/// `time` with whole major cycles added until it is not before `moment`.
pub(super) fn held_until(time: Time, moment: Time) -> Time {
    time + moment.saturating_sub(time).next_multiple_of(MAJOR_CYCLE)
}

#[inline(always)]
pub(super) fn is_odd(time: Time) -> bool {
    time % 2 == 1
}
