//! Tests of the language as a whole. Expected values come from the manual or are worked by hand.

mod checking;
mod obeying;

use crate::lang::testing::{Junk, Setup, messages, typed};
use crate::lang::{Arithmetic, AtStop};

const ALPHACODE: Setup = Setup::of("alphacode");
const FIXTURES: [&str; 2] = [
    include_str!("../../../../fixtures/alphacode/statistics.txt"),
    include_str!("../../../../fixtures/alphacode/oscillator.csv"),
];

#[test]
fn junk_ends_in_a_message() {
    let junk = Junk {
        setup: ALPHACODE.with_data("2; 0.2; 0.3; -0.1; 0; 0.5"),
        programmes: &FIXTURES,
        scraps: "Å¦⁻¹¦9¦4095¦e999¦X¦N¦T¦X0 ¦N0 ¦T8 ¦X2383 ¦R0 ¦S1 ¦MODIFY ¦CONSTANT ¦DATA ¦GRAPH ¦DIFF ¦\
                 FINISH¦SUBROUTINE¦P¦O¦   ",
    };
    junk.try_all();
    let assembler = ALPHACODE.with_flags(&[("assemble", "")]);
    junk.damage_pieces(&FIXTURES.map(|text| assembler.run(text).punched));
}
