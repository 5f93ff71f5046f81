//! A frame's holes as a code's value, and back, by how the code is fitted to the tape.

use super::fitting::{Parity, all_holes, check_hole};
use super::table::Code;

impl Code {
    /// The paper's channels that carry no meaning.
    pub fn spare_holes(&self) -> u16 {
        let layout = self.fitting.layout;
        all_holes(layout.width) & !layout.widen(all_holes(self.channels) & !self.table.ignored)
    }

    /// Whether a frame breaks the parity, or has a hole in a channel that should be empty.
    /// Blank tape and deleted frames never do.
    pub fn breaks_parity(&self, value: u16) -> bool {
        let (is_odd, spare) = (value.count_ones() % 2 == 1, self.spare_holes());
        // One spare channel holds the parity, and any others are empty.
        let has_stray = || value & spare & !check_hole(spare) != 0;
        value != 0
            && !self.is_deleted(value)
            && match self.fitting.parity {
                Parity::Even => is_odd || has_stray(),
                Parity::Odd => !is_odd || has_stray(),
                parity => parity.dress(value, spare) != value,
            }
    }

    /// The table's value for a frame. None where the frame is wider than the paper.
    pub(super) fn inward(&self, value: u16) -> Option<u16> {
        let layout = self.fitting.layout;
        (value >> layout.width == 0).then(|| layout.narrow(value) & !self.table.ignored)
    }

    /// The frame for a value of the table.
    pub(super) fn outward(&self, value: u16) -> u16 {
        self.fitting.parity.dress(self.fitting.layout.widen(value), self.spare_holes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::{Fitting, Layout, Token, builtin};

    #[test]
    fn parity_fills_the_eighth_channel() {
        let ascii = builtin("ascii").unwrap();
        let with = |parity| ascii.fitted(Fitting { parity, ..ascii.fitting });
        let frames = Parity::ALL.map(|parity| b"AC".map(|byte| with(parity).outward(byte.into())));
        assert_eq!(frames, [[0x41, 0x43], [0x41, 0xc3], [0xc1, 0x43], [0xc1, 0xc3]]);
        assert!(with(Parity::Even).breaks_parity(0x43) && !with(Parity::Odd).breaks_parity(0));
    }

    #[test]
    fn a_narrow_code_lies_anywhere_on_wide_paper() {
        let ita2 = builtin("ita2").unwrap();
        let layout = Layout::parse("6-2 of 8").unwrap();
        let code = ita2.fitted(Fitting { layout, ..ita2.fitting });
        assert_eq!(code.meaning(0, 0b0010_0000), Token::Char('E'));
        assert_eq!((code.spare_holes(), layout.to_string().as_str()), (0b1100_0001, "6-2 of 8"));
    }
}
