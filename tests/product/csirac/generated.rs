//! Seeded programmes, run by the interpreter and by the 1960 compiler. They keep clear of what the
//! compiler gets wrong (docs/interprogram.md): negative powers of two, and numbers near a pole.

use fastrand::Rng;

use super::DATE;
use super::corpus::{Tally, compiler};
use crate::support::Scratch;

const PROGRAMMES: u64 = 60;
const SCALED: [&str; 7] = ["X", "YARDS", "YARDAGE", "A(2)", "A(M)", "A(M-3)", "A(M+1)"];
const INTEGERS: [&str; 2] = ["J", "K"];
const FUNCTIONS: [&str; 7] = [
    "FORM SINE",
    "FORM COSINE",
    "FORM TANGENT",
    "FORM ARCTAN",
    "FORM NATURAL LOG",
    "MULTIPLY BY THIS, FORM SQUARE ROOT",
    "FORM SINE, MULTIPLY BY 9, FORM EXPONENTIAL",
];
const COMPARISONS: [&str; 4] = ["GREATER", "SMALLER", "MUCH GREATER", "MUCH SMALLER"];
const PROCESSES: &str = "*120 EXECUTE PROCESS *130, ADD .37, END OF PROCESS DEFINITION\n\
                         *130 MULTIPLY BY 1.3, END OF PROCESS DEFINITION";

struct Writer {
    random: Rng,
    labels: u32,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn decimal(&mut self) -> String {
        let (sign, digits) = (self.pick(&["", "-"]), 10 * self.random.u32(100..99_999) + 3);
        match self.random.u8(..5) {
            0 => format!("{sign}.{digits}({})", self.random.i8(-8..8)),
            _ => format!("{sign}{}.{digits}", self.random.u8(..30)),
        }
    }

    fn operand(&mut self) -> String {
        match self.random.u8(..5) {
            0 => self.random.u16(1..500).to_string(),
            1 => self.decimal(),
            _ => self.pick(&SCALED).to_owned(),
        }
    }

    fn calculation(&mut self) -> String {
        format!(
            "{} {}",
            self.pick(&["ADD", "SUBTRACT", "MULTIPLY BY", "DIVIDE BY"]),
            self.operand()
        )
    }

    fn label(&mut self) -> u32 {
        self.labels += 1;
        self.labels
    }

    /// Statements that start from a fresh THIS, and print something.
    fn passage(&mut self) -> String {
        let (from, to, integer) = (self.pick(&SCALED), self.pick(&SCALED), self.pick(&INTEGERS));
        let (first, second, small) =
            (self.calculation(), self.calculation(), self.random.i16(-500..500));
        match self.random.u8(..11) {
            0 | 1 => format!("TAKE {from}, {first}, {second}, OUTPUT, REPLACE {to}, OUTPUT {to}"),
            2 | 3 => format!("INPUT {to}, {}, REPLACE T, OUTPUT, OUTPUT T", self.pick(&FUNCTIONS)),
            4 => format!(
                "TAKE {integer}, MULTIPLY BY {small}, ADD K, REPLACE J, OUTPUT, SET K = K + 77, & J = -K, OUTPUT J"
            ),
            5 => format!(
                "TAKE {from}, REPLACE {integer}, OUTPUT {integer}, SET {to} = {}, OUTPUT",
                self.decimal()
            ),
            6 => {
                let (comparison, other) = (self.pick(&COMPARISONS), self.operand());
                format!(
                    "TAKE {from}, IF THIS IS {comparison} THAN {other}, OUTPUT {integer}, OUTPUT"
                )
            }
            7 => {
                let (subject, sign) = (
                    self.pick(&[from, integer, "THIS"]),
                    self.pick(&["ZERO", "POSITIVE", "NEGATIVE"]),
                );
                format!(
                    "TAKE {to}, IF {subject} IS {sign}, PUNCH THE FOLLOWING CHARACTERS YES{{blank}}OUTPUT"
                )
            }
            8 => {
                let (label, count) = (self.label(), self.random.i8(-4..3));
                format!(
                    "SET N = {count}\n*{label} TAKE A(N), {first}, OUTPUT, REPEAT FROM *{label} N TIMES\nOUTPUT N"
                )
            }
            9 => format!(
                "TAKE {from}, EXECUTE PROCESS *{}, OUTPUT",
                self.pick(&["120", "130", "M + 119"])
            ),
            _ => {
                let (near, far, choice) = (self.label(), self.label(), self.random.u8(..2));
                format!(
                    "SET N = {choice}, GO TO *N + {near}\n*{near} OUTPUT {from},\n*{far} OUTPUT {to}"
                )
            }
        }
    }

    fn programme(&mut self) -> String {
        let passages: Vec<String> = (0..20).map(|_| self.passage()).collect();
        let data: Vec<String> = (0..40).map(|_| self.decimal()).collect();
        format!(
            "(1) TITLE GENERATED\n(2) SYMBOLS FOR INTEGERS J K M N\n(3) MAXIMUM SUBSCRIPTS ZZ(3), A(3)\n\
             (4) COMPILE THE FOLLOWING INTERPROGRAM\nSET J = 3, & K = -7, & M = 1, & N = 7, INPUT X, & YARD\n\
             *100 INPUT ZZ(N), REPEAT FROM *100 N TIMES\n{}\nGO TO *140\n{PROCESSES}\n\
             *140 INPUT X, GO TO *140, OUTPUT X\nEND OF INTERPROGRAM\n{} END\n",
            passages.join("\n"),
            data.join(" ")
        )
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn generated_programmes_run_the_same_both_ways() {
    let (scratch, mut tally) = (Scratch::new(), Tally::default());
    for seed in 0..PROGRAMMES {
        let programme = Writer { random: Rng::with_seed(1960 + seed), labels: 0 }.programme();
        scratch.write("generated.txt", &programme);
        let ours = scratch.chadless(&["run", "generated.txt", DATE]);
        let theirs = scratch.chadless(&["run", "generated.txt", DATE, &compiler()]);
        tally.compare(ours.exits(0), theirs.exits(0), &programme);
    }
    println!("{tally:?}");
    assert!(tally.scaled > 1500 && tally.digit_for_digit * 1000 >= tally.scaled * 998, "{tally:?}");
}
