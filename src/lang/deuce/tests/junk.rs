//! Damaged and senseless input ends in a message, never a panic or a hang.

use super::*;

const ROUNDS: usize = 60;
const PROGRAMMES: [(Setup, &str); 4] = [
    (ALPHACODE, include_str!("../../../../fixtures/alphacode/statistics.txt")),
    (ALPHACODE, include_str!("../../../../fixtures/alphacode/oscillator.csv")),
    (EASICODE, include_str!("../../../../fixtures/easicode/length.txt")),
    (EASICODE, include_str!("../../../../fixtures/easicode/halving.csv")),
];

fn try_everything(setup: Setup, source: &Source, data: &str) {
    let language = setup.language();
    assert!((0.0..=1.0).contains(&language.recognise(source)));
    for found in language.check(source, &Settings::default()).diagnostics.iter().take(2) {
        assert!(!found.render(&[source]).is_empty());
    }
    language.punch(source);
    language.listing(source);
    setup.with_data(data).run_source(source);
}

#[test]
fn damaged_decks() {
    let mut random = fastrand::Rng::with_seed(1958);
    let assemble = |(setup, text): (Setup<'static>, &str)| {
        (setup, setup.with_flags(&[("assemble", "")]).run(text).cards)
    };
    let decks = PROGRAMMES.map(|(setup, text)| (setup, setup.punch(text)));
    for (setup, cards) in decks.into_iter().chain([0, 1].map(|at| assemble(PROGRAMMES[at]))) {
        for _ in 0..ROUNDS {
            let mut cards = cards.clone();
            for _ in 0..random.usize(1..3) {
                let (card, other) = (random.usize(..cards.len()), random.usize(..cards.len()));
                match random.u8(..8) {
                    0 => cards.swap(card, other),
                    1 => drop(cards.remove(card)),
                    2 => cards[card].values.fill_with(|| random.u16(..4096)),
                    3 | 4 => cards[card].values[random.usize(..32)] = 1 << random.u8(..10),
                    _ => cards[card].values[random.usize(..32)] ^= 1 << random.u8(..12),
                }
            }
            try_everything(setup, &deck(&cards), "0; 0.2; 0.3; -0.1; 0; 0.5");
        }
    }
}

#[test]
fn damaged_text() {
    let scraps = "\n \t , ; \" - + . ( ) { } # é Å ⁻¹ {#fff} 0 1 9 4095 99999999999999999999 e999 X N T A00 F32 \
        X0 N0 T8 X2383 R0 S1 MODIFY CONSTANT DATA GRAPH DIFF FINISH SUBROUTINE 16 23 31 P O";
    let scraps: Vec<&str> = scraps.split(' ').chain([" ", "   "]).collect();
    let mut random = fastrand::Rng::with_seed(1959);
    for (setup, text) in PROGRAMMES {
        for round in 0..ROUNDS * 2 {
            let mut text =
                if round % 4 == 0 { card_text(&setup.punch(text)) } else { text.to_owned() };
            for _ in 0..random.usize(1..4) {
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                let end = text.floor_char_boundary(start + random.usize(..4));
                text.replace_range(start..end, random.choice(&scraps).unwrap());
            }
            let junk: String =
                (0..random.usize(..12)).map(|_| *random.choice(&scraps).unwrap()).collect();
            try_everything(setup, &Source::typed("test", &text), &format!("2; {junk}"));
            try_everything(setup, &Source::typed("test", &junk), "");
        }
    }
}

#[test]
fn other_texts_are_not_taken_for_deuce_programmes() {
    for text in [
        "1) v1 = TAPE; n1 = n1 + 1; v2 = SIN v1; STOP",
        "chapter 0; x1 = φsin(x2); x2 = φlog(x1); jump 1; end; close",
        "We stop here.; The data and the results follow.; Then we finish.",
        "25 31 16; 1 2 3; 14; 31",
        "+0.5; -0.25; 31",
        "a01 b02 c03; 1f a1 b2",
    ] {
        for setup in [ALPHACODE, EASICODE] {
            assert!(setup.language().recognise(&typed(text)) < 0.5, "{text}");
        }
    }
}
