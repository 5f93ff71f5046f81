//! Tests of the language as a whole. Expected values come from the manual or are worked by hand.

mod checking;
mod numbers;
mod obeying;
mod tapes;

use crate::lang::testing::{Junk, Ran, Setup, typed};
use crate::lang::{Arithmetic, AtStop, Source};

const PRELIMINARIES: &str = "(1) TITLE T\n(2) SYMBOLS FOR INTEGERS J K L(0) L(1) MAXIMUM\n\
    (3) MAXIMUM SUBSCRIPTS ZZ(4), A(5)\n(4) COMPILE THE FOLLOWING INTERPROGRAM\n";

const INTERPROGRAM: Setup = Setup {
    frame: [PRELIMINARIES, "; END OF INTERPROGRAM; "],
    heading_end: " T\n",
    ..Setup::of("interprogram")
};

fn text(statements: &str) -> String {
    INTERPROGRAM.text(statements)
}

fn programme(statements: &str) -> Source {
    typed(&text(statements))
}

fn run(statements: &str) -> Ran {
    INTERPROGRAM.run(statements)
}

const FIXTURES: [&str; 3] = [
    include_str!("../../../../fixtures/interprogram/compound-interest.txt"),
    include_str!("../../../../fixtures/interprogram/sorting.txt"),
    include_str!("../../../../fixtures/interprogram/triangles.txt"),
];

#[test]
fn junk_ends_in_a_message() {
    Junk {
        setup: INTERPROGRAM.with_data("A; 1 2.5 END"),
        programmes: &FIXTURES,
        scraps: "TITLE¦INTEGERS ¦SUBSCRIPTS ¦GRAM¦(2) SYMBOLS FOR ¦&¦A¦J¦THIS ¦IS ¦IF ¦SET ¦TAKE ¦REPEAT FROM ¦\
                 *1 ¦PUNCH THE FOLLOWING CHARACTERS¦END OF INTERPROGRAM¦{FS}¦{stop}¦COPY TAPE¦PAUSE ¦INPUT ",
    }
    .try_all();
}
