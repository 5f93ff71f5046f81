//! What a format cannot tell from the bytes or the holes alone.

use std::ops::Range;

use crate::code::Code;

#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub code: Option<&'a Code>,
    /// Whether a damaged card is kept, in doubt, instead of ending the reading.
    pub salvage: bool,
    /// Where a DEUCE word begins, from 1.
    pub first_column: Option<usize>,
    /// The columns of decimal fields, from 0.
    pub fields: &'a [Range<usize>],
    pub dots_an_inch: Option<u16>,
    pub frames_a_row: Option<usize>,
}
