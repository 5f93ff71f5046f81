//! Tests of the language as a whole. Expected values come from the manual or are worked by hand.

mod checking;
mod obeying;
mod tapes;
mod typing;

use crate::lang::testing::{Junk, Ran, Setup};
use crate::lang::{Arithmetic, AtStop, Settings, Source};

const PEGASUS: Setup = Setup::of("pegasus");

/// Text in which `;` stands for a new line.
fn lines(text: &str) -> String {
    text.replace("; ", "\n") + "\n"
}

/// A whole programme of these instructions.
fn programme(instructions: &str) -> String {
    lines(&format!("J1.0; {instructions}; STOP; (→0)"))
}

fn run(text: &str) -> Ran {
    PEGASUS.run(text)
}

const FIXTURES: [&str; 5] = [
    include_str!("../../../../fixtures/pegasus/archimedes.txt"),
    include_str!("../../../../fixtures/pegasus/equations.txt"),
    include_str!("../../../../fixtures/pegasus/kepler.txt"),
    include_str!("../../../../fixtures/pegasus/primes.txt"),
    include_str!("../../../../fixtures/pegasus/sirius-wave.txt"),
];

#[test]
fn junk_ends_in_a_message() {
    Junk {
        setup: Setup { frame: ["J1.0; 1)XPn1=1; TAPE; STOP; (→0); ", ""], data_b: "+1 L Z", ..PEGASUS },
        programmes: &FIXTURES,
        scraps: "J1.0\n¦J1.2\n¦Jv1\n¦N\n¦D\n¦Z\n¦L\n¦TEXT¦|¦||¦@¦{LS}¦1)¦4000)¦(→0)\n¦(→1)\n¦STOP\n¦\
                 (STOP)\n¦TAPE\n¦TAPE1\n¦ALTER1\n¦ALTER0\n¦v1=TAPE*\n¦n1=TAPEB\n¦XPn1=n1+1\n¦\
                 vn1=v(-1+n1)\n¦→n1\n¦→IO\n¦(→IO)\n¦+1 ¦Q-9 ¦n¦x¦=",
    }
    .try_all();
}
