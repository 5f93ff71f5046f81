//! Prices in bits.

pub const CHOICE_OF_KIND: f32 = 1.5;
pub const CHANGE_OF_KIND: f32 = 7.0;
pub const INTO_OR_OUT_OF_BINARY: f32 = 12.0;
pub const UNUSUAL_START: f32 = 3.0;
pub const LOST_SHIFT: f32 = 13.0;
pub const SHIFT: f32 = 0.7;
pub const NEEDLESS_SHIFT: f32 = 5.0;
pub const LINE_FEED_AFTER_RETURN: f32 = 0.15;
pub const SECOND_RETURN_OR_FEED: f32 = 3.0;
pub const FEED_ALONE: f32 = 4.0;
pub const RETURN_ALONE: f32 = 8.0;
pub const FIRST_TAB: f32 = 4.0;
pub const ERASE_OR_BLANK: f32 = 7.0;
pub const FIRST_CONTROL: f32 = 10.0;
pub const CONTROL: f32 = 4.5;
pub const REPEATED_CONTROL: f32 = 2.0;
pub const NO_MEANING: f32 = 16.0;
pub const CASE_WITHIN_WORD: f32 = 6.0;
pub const CASE: f32 = 2.0;
pub const MARK: f32 = 5.0;
pub const FURTHER_MARK: f32 = 0.5;
pub const OTHER_ALPHABET: f32 = 4.0;
/// For each frame beyond the end of the carriage.
pub const OVERRUN: f32 = 0.3;
pub const PARITY_ERROR: f32 = 6.0;
/// Earned each time, a few times at most.
pub const HABIT: f32 = 2.0;
/// Earned by each group that has just the length that its table gives.
pub const GROUP: f32 = 6.0;
