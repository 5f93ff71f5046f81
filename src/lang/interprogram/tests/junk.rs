//! Damaged and senseless input ends in a message, never a panic or a hang.

use super::*;
use crate::medium::Piece;

const ROUNDS: usize = 250;

fn try_everything(source: &Source) {
    assert!((0.0..=1.0).contains(&Interprogram.recognise(source)));
    for found in Interprogram.check(source, &Settings::default()).diagnostics.iter().take(3) {
        assert!(found.render(&[source]).contains(&found.message));
    }
    Interprogram.punch(source);
    with_data(&["A\n1 2.5 END"]).run_source(source);
}

fn jumble(random: &mut fastrand::Rng, parts: &str, most: usize) -> String {
    let parts: Vec<&str> = parts.split('|').collect();
    (0..random.usize(..most)).map(|_| parts[random.usize(..parts.len())]).collect()
}

#[test]
fn damaged_tapes() {
    let mut random = fastrand::Rng::with_seed(1960);
    let tapes = FIXTURES.map(|text| {
        Interprogram.punch(&Source::typed("test", text)).unwrap().unwrap().remove(0).values
    });
    for _ in 0..ROUNDS {
        let mut values = tapes[random.usize(..tapes.len())].clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..values.len());
            match random.u8(..8) {
                0 => values.truncate(at + 1),
                1 => values[at..].fill_with(|| random.u16(..32)),
                _ => values[at] ^= 1 << random.u8(..5),
            }
        }
        try_everything(&Source::punched(
            "tape",
            &[Piece::tape(5, values)],
            builtin(super::super::CODE).ok(),
        ));
    }
}

#[test]
fn shuffled_text() {
    let parts = "TITLE|INTEGERS |SUBSCRIPTS |GRAM|(2) SYMBOLS FOR |\n|\n|,|&|#|(|)|-|.|A|J|THIS |IS |IF |SET |\
        TAKE |REPEAT FROM |*1 |99999999999999999999|PUNCH THE FOLLOWING CHARACTERS|END OF INTERPROGRAM|\
        {blank}|{FS}|{#1c}|{#fff}|{stop}|é|COPY TAPE|PAUSE |INPUT ";
    let mut random = fastrand::Rng::with_seed(1961);
    for _ in 0..ROUNDS * 2 {
        let junk = jumble(&mut random, parts, 12);
        try_everything(&Source::typed("test", &junk));
        try_everything(&Source::typed("test", &format!("{PRELIMINARIES}{junk}")));
        try_everything(&programme(&junk));
        try_everything(&Source::typed("test", &(text("INPUT J, COPY TAPE, INPUT") + &junk)));
    }
}

/// A trace turns the quick run loop off, so this compares it with the full one too.
#[test]
fn senseless_arithmetic_is_the_same_traced_or_not() {
    let parts = "TAKE 0,|TAKE -1,|TAKE -2.,|TAKE X,|TAKE A(J),|ADD 1,|ADD X,|ADD THIS,|SUBTRACT THIS,|SUBTRACT A(J),|\
        MULTIPLY BY J,|MULTIPLY BY -1.,|MULTIPLY BY THIS,|MULTIPLY BY 1.(99),|DIVIDE BY X,|DIVIDE BY 0,|DIVIDE BY -4,|\
        REPLACE X,|REPLACE K,|REPLACE A(J),|SET X = -.5,|SET J = J - 1,|SET K = -J,|IF THIS IS GREATER THAN X,|\
        IF THIS IS SMALLER THAN A(J),|IF K IS ZERO,|IF THIS IS NEGATIVE,|FORM SQUARE ROOT,|FORM SINE,|FORM TANGENT,|\
        FORM ARCTAN,|FORM NATURAL LOG,|FORM EXPONENTIAL,|OUTPUT,|OUTPUT X,";
    let mut random = fastrand::Rng::with_seed(1962);
    for round in 0..ROUNDS * 2 {
        let statements = format!(
            "SET J = 1, & X = 3; *1 {} OUTPUT, REPEAT FROM *1 J TIMES",
            jumble(&mut random, parts, 10)
        );
        let arithmetic = if round % 4 == 0 { Arithmetic::Double } else { Arithmetic::Period };
        let setup = Setup { arithmetic, ..Setup::default() };
        let [quick, traced] = [false, true].map(|trace| Setup { trace, ..setup }.run(&statements));
        if !traced.ending.contains("still running") {
            assert_eq!(quick, traced, "{statements}");
        }
    }
}
