//! Reading EASICODE in its forms, and the translator's checks.

use super::*;

const LIBRARY: Setup = Setup { flags: &[("subroutine", "32=sqrt,33=interpolate:D")], ..EASICODE };
const DECK: &str = "\
23001   A021
01A32A02F32305  C01   C0111
08A13   000   05
31
-250000000
";

#[test]
fn every_way_of_writing_gives_the_same_deck() {
    for text in [
        "23 001 - A02 1; 1 A32 A02 F32 3 5 - C01 - C01 1 1; 8 A13 - 000 - - 5; 31; -0.25",
        "Trial\nf x y z s S.L. S.N.A. M₁ M₂ M₃ P G\n23 1 - a2 1\n1 a32 a2 f32 3 5 - c1 - c1 p g # both\n\
        8 a13 - 0 - - 05\n31 - - -\n-,25",
        "23\t001\t\tA02\t1\n1\tA32\tA02\tF32\t3\t5\t\tC01\t\tC01\t1\t1\n8\tA13\t\t000\t\t\t5\n31\n-.25",
        "Trial;\nF;X;Y;Z;S;SL;SNA;M1;M2;M3;P;G;Note\n23;1;;A02;1\n1;A32;A02;F32;3;5;;C01;;C01;1;1;both\n\
        8;A13;;0;;;5\n31\n-0,25",
        "23,001,,A02,1\n1,A32,A02,F32,3,5,,C01,,C01,1,1\n8,A13,,000,,,5\n31,,,\n-0.25",
        DECK,
    ] {
        assert_eq!(EASICODE.print(&EASICODE.punch(text)), DECK, "{text}");
        assert!(EASICODE.language().recognise(&typed(text)) >= 0.5, "{text}");
        assert!(!Setup::of("alphacode").recognises(text), "{text}");
    }
}

#[test]
fn mispunched_cards_are_named_by_card_and_column() {
    let mut cards = EASICODE.punch(DECK);
    for (card, column, holes) in [(1, 9, 0x804), (2, 5, 0x180), (2, 13, 0x400), (5, 4, 0)] {
        cards[card - 1].values[column - 1] = holes;
    }
    let found = messages(EASICODE.check_source(&EASICODE.source(&cards))).join("\n");
    for place in ["1, column 9", "2, column 5", "2, column 13", "5, column 4"] {
        assert!(found.contains(&format!("Error: card {place}: mispunched")), "{found}");
    }
    EASICODE.finds(
        &DECK.replace("08A13   ", "08A13B01"),
        &["card 3, column 6: f = 8 (Equal) takes no y"],
    );
    EASICODE.finds(&format!("{:76}0001\n{:76}0003", "26A01", "31"), &["number 2 is missing"]);
}

#[test]
fn fields_are_checked_against_the_function() {
    for (order, words) in [
        ("12", "no function 12"),
        ("97 A01", "no function 97"),
        ("1 A01 - A03", "needs y"),
        ("25 A01 - A01", "takes no x"),
        ("1 A01 A02 000", "A01 to F32, not 000"),
        ("1 A33 A02 A03", "not A33"),
        ("1 A00 A02 A03", "not A00"),
        ("1 G01 A02 A03", "an address such as A03"),
        ("1 A01 A02 A03 5", "scaling from 1 to 4"),
        ("26 A01 - - 1", "takes no s"),
        ("18 A00 - 193", "001 to 192"),
        ("18 C00 - 001 5", "past the last block"),
        ("20 001 - 190 4", "past the last block"),
        ("19 001 - A00 7", "up to 6 blocks"),
        ("27 - - A01 7 - - - - 001", "1 to 6 numbers a card"),
        ("27 - - A01 1 - - - - 033", "001 to 032"),
        ("23 001 - A01 3", "1 for a number or 2"),
        ("23 001 - A01 1", "no constant 1"),
        ("21 031", "032 to 096"),
        ("1 A01 A02 A03 - - - 002 003", "its other column"),
        ("1 A01 A02 A03 - - - 002 C01", "cannot be mixed"),
        ("5 A01 - A03 - - - - 002", "takes no M2"),
        ("8 A01 - A02", "needs SNA"),
        ("26 A01 - - - 97", "1 to 96"),
        ("26 A01 - - - - 4", "no order has symbolic location 4"),
        ("26 A01 - - - 4; 26 A01 - - - 4", "location 4 is repeated"),
        ("16", "without Enter"),
    ] {
        EASICODE.finds(&format!("{order}; 31"), &[words]);
    }
    assert!(EASICODE.language().recognise(&typed("f,x,y,z; 12,A01,A02,A03; 31")) >= 0.5);
    EASICODE.finds("26 A01", &["Error: the programme can run past"]);
    EASICODE.finds("23 001 - A01 1; 31; +1.5", &["less than one"]);
    EASICODE.finds("31; 26 A01; 31", &["Warning: no path"]);
    EASICODE.finds(
        "7 A01 - 003 - 1 1; 6 A01 001 A01; 26 A01; 31",
        &["function 7", "function 6", "32768ths"],
    );
}

#[test]
fn blocks_are_followed_along_every_path() {
    let (as_data, as_code) = ("block D is used as data", "subroutine 32 is obeyed");
    for (text, expected) in [
        ("21 032; 32 A01 - A01; 31", &[][..]),
        ("32 A01 - A01; 31", &[as_code]),
        ("21 032; 26 D01; 31", &[as_data]),
        ("21 032; 25 - - D01; 31", &[as_data]),
        ("21 032; 26 A01 - - - - - D01; 31", &[as_data]),
        ("21 032; 18 B00 - 001 3; 31", &[as_data]),
        ("21 032; 19 001 - C00 2; 26 D01; 31", &[]),
        ("21 032; 17 000 - D00; 32 A01 - A01; 31", &[as_code]),
        ("21 032; 21 033; 32 A01 - A01; 31", &["holds subroutine 33"]),
        ("8 A01 - 000 - - 1; 21 032; 32 A01 - A01 - 1; 31", &[as_code]),
        ("26 D01 - - - 1; 21 032; 8 A01 - 000 - - 1; 31", &[as_data]),
        ("15 - - - - - 1; 26 D01; 21 032; 15 - - - - - 1; 32 A01 - A01; 31; 16 - - - - 1", &[]),
        ("15 - - - - - 1; 26 D01; 31; 21 032 - - - 1; 16", &[as_data]),
    ] {
        LIBRARY.finds(text, expected);
    }
    EASICODE.finds("SUBROUTINE 32 SQRT A; 21 032; 26 A01; 31", &["block A is used as data"]);
    EASICODE.finds("40 A01; 31", &["not emulated", "has not been fetched"]);
}

#[test]
fn the_flow_listing_has_code_numbers() {
    let listing = EASICODE.language().check(&typed(DECK), &Settings::default()).listing;
    let words: Vec<&str> = listing[3].split_whitespace().collect();
    assert_eq!(words.join(" "), "0003 8 A13 - 000 - - 5 - - - - - 0004 0002 Equal");
}
