//! Tests of the language as a whole. Expected values come from the manual or are worked by hand.

mod checking;
mod obeying;

use crate::lang::testing::{Junk, Setup, messages, typed};
use crate::lang::{Arithmetic, AtStop, Settings};

const EASICODE: Setup = Setup::of("easicode");
const FIXTURES: [&str; 2] = [
    include_str!("../../../../fixtures/easicode/length.txt"),
    include_str!("../../../../fixtures/easicode/halving.csv"),
];

#[test]
fn junk_ends_in_a_message() {
    let scraps = "9¦4095¦e999¦A00 ¦F32 ¦000 ¦032 ¦192 ¦- ¦SUBROUTINE ¦7 ¦15 ¦16 ¦23 ¦31¦P¦G¦   ";
    Junk { setup: EASICODE.with_data("2; 0.2; 0.3; -0.1; 0; 0.5"), programmes: &FIXTURES, scraps }
        .try_all();
}
