//! The arithmetic and the comparisons that several languages have.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lang) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// A bit for each way that a comparison can come out: less, equal and greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(in crate::lang) enum Relation {
    Equal = 0b010,
    Unequal = 0b101,
    AtLeast = 0b110,
    Greater = 0b100,
}

impl Relation {
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        let outcome = if left < right {
            0b001
        } else if left > right {
            0b100
        } else {
            0b010
        };
        self as u8 & outcome != 0
    }
}
