//! Damaged and senseless input ends in a message, never a panic or a hang.

use super::*;
use crate::medium::Piece;

const ROUNDS: usize = 250;

fn try_everything(source: &Source) {
    assert!((0.0..=1.0).contains(&Pegasus.recognise(source)));
    for found in Pegasus.check(source, &Settings::default()).diagnostics.iter().take(3) {
        assert!(found.render(&[source]).contains(&found.message));
    }
    Pegasus.punch(source);
    Setup { data_b: "+1 L Z", ..Setup::default() }.run_source(source);
}

#[test]
fn damaged_tapes() {
    let (mut random, code) = (fastrand::Rng::with_seed(1958), builtin("pegasus").unwrap());
    let tapes = FIXTURES.map(|text| code::punch(text, code).unwrap().remove(0).values);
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
        try_everything(&Source::punched("tape", &[Piece::tape(5, values)], Some(code)));
    }
}

#[test]
fn shuffled_text() {
    let parts = "J1.0\n,J1.2\n,Jv1\n,N\n,D\n,Z\n,L\n,TEXT,|,||,@,{CR},{LS},{#1c},{#fff},\n,\n,\n,(,),1),4000),\
        (→0)\n,(→1)\n,STOP\n,(STOP)\n,TAPE\n,TAPE1\n,ALTER1\n,ALTER0\n,v1=TAPE*\n,n1=TAPEB\n,XPn1=n1+1\n,\
        vn1=v(-1+n1)\n,→n1\n,→IO\n,(→IO)\n,+1 ,Q-9 ,99999999999999999999999,é,%,n,x,=,.";
    let parts: Vec<&str> = parts.split(',').collect();
    let mut random = fastrand::Rng::with_seed(1959);
    for _ in 0..ROUNDS * 4 {
        let text: String =
            (0..random.usize(..12)).map(|_| parts[random.usize(..parts.len())]).collect();
        try_everything(&Source::typed("test", &text));
        try_everything(&Source::typed("test", &(programme("1)XPn1=1; TAPE") + &text)));
    }
}

#[test]
fn random_holes_are_not_taken_for_a_programme() {
    let mut random = fastrand::Rng::with_seed(1960);
    for _ in 0..ROUNDS * 4 {
        let values = (0..random.usize(10..200)).map(|_| random.u16(..32)).collect();
        let source = Source::punched("tape", &[Piece::tape(5, values)], builtin("pegasus").ok());
        assert!(Pegasus.recognise(&source) < 0.5);
    }
}
