use super::*;
use crate::code::{builtin, punch};
use crate::medium::mirrored;

const LETTER: &str = include_str!("../../../fixtures/formats/letter.txt");
const TABLE: &str = include_str!("../../../fixtures/formats/table.txt");
const PEGASUS: &str = include_str!("../../../fixtures/formats/pegasus.txt");
const MERCURY: &str = include_str!("../../../fixtures/formats/mercury.txt");
const FORTRAN: &str = include_str!("../../../fixtures/formats/fortran.txt");

fn punched(text: &str, code: &str) -> Vec<Piece> {
    punch(text, builtin(code).unwrap()).unwrap()
}

fn best(kind: Kind, channels: u8, values: &[u16]) -> Fit {
    rank(kind, channels, values, &Hints::default()).swap_remove(0)
}

#[test]
fn each_code_is_told_from_the_others() {
    let small = LETTER.to_lowercase();
    for (text, code) in [
        (LETTER, "ita2"),
        (TABLE, "ita2"),
        ("IT'S $5 FOR \"TEA\"; DON'T PAY $20!\n", "us-tty"),
        (PEGASUS, "pegasus"),
        (TABLE, "pegasus"),
        (MERCURY, "mercury"),
        (LETTER, "elliott-803"),
        (TABLE, "elliott-803"),
        (LETTER, "csirac-flexowriter"),
        (TABLE, "csirac-flexowriter"),
        (TABLE, "csirac-teleprinter"),
        (LETTER, "atlas-flexowriter"),
        (&small, "whirlwind-flexowriter"),
        (FORTRAN, "ascii"),
        (TABLE, "ascii"),
        (FORTRAN, "ibm-029"),
        (FORTRAN, "ibm-026-fortran"),
        (FORTRAN, "ict-64"),
        (&small, "ebcdic"),
    ] {
        let pieces = punched(text, code);
        let values: Vec<u16> = pieces.iter().flat_map(|piece| piece.values.clone()).collect();
        let fit = best(pieces[0].kind, pieces[0].channels, &values);
        assert_eq!(fit.code.name, code, "{text}");
        assert!(fit.is_text(), "{code}: {} bits", fit.evidence);
    }
}

#[test]
fn short_fragments_read_best_forwards() {
    let tapes = [
        (LETTER, "ita2"),
        (LETTER, "csirac-flexowriter"),
        (LETTER, "ascii"),
        (PEGASUS, "pegasus"),
        (MERCURY, "mercury"),
        (TABLE, "mercury"),
        (TABLE, "elliott-803"),
    ];
    for (length, least_right) in [(12, 0.8), (30, 0.95), (60, 1.0)] {
        let (mut right, mut tried) = (0, 0);
        for tape in tapes.map(|(text, code)| punched(text, code).remove(0)) {
            for fragment in tape.values.chunks_exact(length) {
                let backwards: Vec<u16> = fragment.iter().rev().copied().collect();
                let evidence = |values| best(Kind::Tape, tape.channels, values).evidence;
                right += usize::from(evidence(fragment) > evidence(&backwards));
                tried += 1;
            }
        }
        println!("{length} frames: {right} of {tried}");
        assert!(right as f32 >= least_right * tried as f32, "{length}: {right} of {tried}");
    }
}

#[test]
fn a_card_reads_best_the_right_way_up() {
    let digits = "00170025000003400\n19580412 0003 1200\n";
    for card in punched(&[LETTER, FORTRAN, TABLE, digits].concat(), "ibm-029") {
        let upright = best(Kind::Card, 12, &card.values).evidence;
        let back: Vec<u16> = card.values.iter().rev().copied().collect();
        let over = |values: &[u16]| values.iter().map(|&value| mirrored(value, 12)).collect();
        for turned in [over(&card.values), over(&back), back] {
            assert!(upright > best(Kind::Card, 12, &turned).evidence, "{:x?}", card.values);
        }
    }
}

#[test]
fn binary_data_is_seldom_taken_for_text() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut mistaken = 0;
    for round in 0..240 {
        let (kind, channels, used) = [
            (Kind::Tape, 5, 0x1f),
            (Kind::Tape, 7, 0x7f),
            (Kind::Tape, 8, 0xff),
            (Kind::Tape, 8, 0x1f),
            (Kind::Card, 12, 0xfff),
        ][round % 5];
        let is_sparse = round % 2 == 1;
        let mut value = || random.u16(..) & used & if is_sparse { random.u16(..) } else { used };
        let values: Vec<u16> = (0..[20, 80, 160][round % 3]).map(|_| value()).collect();
        mistaken += usize::from(best(kind, channels, &values).is_text());
    }
    println!("{mistaken} mistaken");
    assert!(mistaken <= 2, "{mistaken}");
}

#[test]
fn a_five_hole_code_is_found_on_wider_paper() {
    let frames = punched(LETTER, "ita2").remove(0).values;
    let lay = |place: fn(u16) -> u16| frames.iter().map(|&frame| place(frame)).collect::<Vec<_>>();
    for (values, layout, parity) in [
        (lay(|frame| frame | 0xe0), "1-5 of 8", Parity::Mark),
        (lay(|frame| frame << 1), "2-6 of 8", Parity::None),
        (lay(|frame| mirrored(frame, 5)), "5-1 of 8", Parity::None),
    ] {
        let code = best(Kind::Tape, 8, &values).code;
        assert_eq!(code.name, "ita2");
        assert_eq!((&*code.fitting.layout.to_string(), code.fitting.parity), (layout, parity));
    }
}

#[test]
fn a_short_pattern_over_and_over_is_seldom_taken_for_text() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut is_mistaken = |_: &usize| {
        let pattern: Vec<u16> = (0..random.usize(2..17)).map(|_| random.u16(..32)).collect();
        best(Kind::Tape, 5, &pattern.repeat(random.usize(8..60))).is_text()
    };
    assert!((0..150).filter(&mut is_mistaken).count() <= 1);
    let table = punched(&"+1.2500  -0.3750\n".repeat(30), "pegasus").remove(0);
    assert!(best(Kind::Tape, 5, &table.values).is_text());
}
