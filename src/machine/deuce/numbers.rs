//! The numbers by which an instruction names its source and its destination. The stores are 1 to
//! 21 either way; the rest mean one thing as a source and another as a destination.

pub(super) const DL10: usize = 10;
pub(super) const DL11: usize = 11;
pub(super) const TS13: usize = 13;
pub(super) const TS14: usize = 14;
pub(super) const TS15: usize = 15;
pub(super) const TS16: usize = 16;
pub(super) const QS17: usize = 17;
pub(super) const QS18: usize = 18;
pub(super) const DS21: usize = 21;

/// Sources. 26 is the exclusive or of TS14 and TS15.
pub(super) mod from {
    /// The card's row, or the I.D. keys.
    pub const INPUT: usize = 0;
    pub const DS21_HALVED: usize = 22;
    pub const TS14_HALVED: usize = 23;
    pub const TS14_DOUBLED: usize = 24;
    pub const TS14_AND_TS15: usize = 25;
    pub const FIRST_CONSTANT: usize = 27;
}

/// Destinations.
pub(super) mod to {
    pub const NEXT_INSTRUCTION: usize = 0;
    pub const ADD_TO_DS21: usize = 22;
    pub const SUBTRACT_FROM_DS21: usize = 23;
    pub const TRIGGER: usize = 24;
    pub const ADD_TO_TS13: usize = 25;
    pub const SUBTRACT_FROM_TS13: usize = 26;
    pub const TEST_SIGN: usize = 27;
    pub const TEST_ZERO: usize = 28;
    pub const OUTPUT: usize = 29;
    pub const DRUM: usize = 30;
    pub const MOVE_HEADS: usize = 31;
}

/// What the source's number means where the destination is `TRIGGER`.
pub(super) mod trigger {
    pub const MULTIPLY: usize = 0;
    pub const DIVIDE: usize = 1;
    pub const TEST_TIL: usize = 2;
    pub const TCA_ON: usize = 3;
    pub const TCB_OFF: usize = 4;
    pub const TCB_ON: usize = 5;
    pub const ALARM_OFF: usize = 6;
    pub const ALARM_ON: usize = 7;
    pub const CLEAR_OUTPUT: usize = 8;
    pub const STOP_CARDS: usize = 9;
    pub const START_PUNCH: usize = 10;
    pub const START_READER: usize = 12;
}
