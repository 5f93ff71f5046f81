//! EASICODE's functions and failures.

use super::*;

const LIBRARY: Setup = Setup { flags: &[("subroutine", "32=sqrt,33=interpolate")], ..EASICODE };

/// The numbers that a programme punches, the same in both kinds of arithmetic to eight decimals.
#[track_caller]
fn values(body: &str, data: &str) -> Vec<f64> {
    let text = if body.contains("31") { body.to_owned() } else { format!("{body}; 31") };
    let numbers = |arithmetic| -> Vec<f64> {
        let page = Setup { arithmetic, data: [data, ""], ..LIBRARY }.page(&text);
        page.split_whitespace().map(|it| (it.parse::<f64>().unwrap() * 1e8).round() / 1e8).collect()
    };
    assert_eq!(numbers(Arithmetic::Period), numbers(Arithmetic::Double), "{text}");
    numbers(Arithmetic::Period)
}

fn hundredths(numbers: std::ops::RangeInclusive<u32>) -> String {
    numbers.map(|number| format!("0.{number:02} ")).collect()
}

#[test]
fn arithmetic_and_scaling() {
    for (order, value) in [
        ("1 A01 A02 B01", -0.0625),
        ("2 A01 A02 B01", -0.25),
        ("3 A01 A02 B01", 0.375),
        ("4 A01 A02 B01", -0.625),
        ("5 A01 - B01", 0.125),
        ("4 000 A02 B01", -0.5),
        ("3 A01 A02 B01 1", 0.1875),
        ("3 A01 A02 B01 2", 0.75),
        ("1 A01 A02 B01 3", -0.00625),
        ("1 A01 A02 B01 4", -0.625),
    ] {
        let text = format!("25 - - A01; 25 - - A02; {order}; 26 B01");
        assert_eq!(values(&text, "-0.125 +.5"), [value], "{order}");
    }
}

#[test]
fn a_word_has_31_binary_places() {
    // 3e-9 is 6.44 of the last place and is kept as 6, so ten times it is 60 / 2^31.
    let text = "27 - - A01 2 - - - - 002; 5 A01 - A01 4; 28 A01 - - 2 - - 002; 31";
    let ran = EASICODE.with_data("0.000000003 -0.999999999").run(text);
    assert_eq!(ran.page, "+0.000000028 -0.999999999\n");
    assert_eq!(EASICODE.print(&ran.punched), "&000000028-999999999\n");
}

#[test]
fn tests_go_on_when_they_hold() {
    for (function, holds) in [
        (8, [false, true, false]),
        (9, [false, true, true]),
        (10, [false, false, true]),
        (11, [true, false, true]),
    ] {
        for (x, holds) in ["-0.5", "0.25", "0.5"].into_iter().zip(holds) {
            let text = format!(
                "25 - - A01; 25 - - A02; {function} A01 - A02 - - 96; 26 A01; 31 - - - - 96"
            );
            assert_eq!(values(&text, &format!("{x} 0.25")).len(), usize::from(holds), "{text} {x}");
        }
    }
}

#[test]
fn section_6_ii_punches_what_is_not_zero() {
    let text = "Card No. f x y z SL SNA; 20 25 - - A13; 21 8 A13 - 000 - 11 Is A13 = 0?; \
        22 25 - - A13 10 17 Read to A13.; 23 26 A13 - - 11 10 Punch A13.; 24 26 A13 - - 17; 25 31";
    assert_eq!(values(text, "0.5 0.25"), [0.5, 0.25]);
    assert_eq!(values(text, "0 0.25"), [0.25]);
}

#[test]
fn tabular_orders_of_section_7_i() {
    let read = "27 - - A31 1 - - - - 003; 27 - - B01 3 - - - - 003";
    for (order, expected) in [
        ("1 A31 B01 A19 - - - 003 003 003", [0.04, 0.1, 0.18]),
        ("1 A31 B01 A19 - - - 003 - 003", [0.04, 0.08, 0.12]),
        ("17 A01 - A19; 1 A19 B01 A19 - - - - 003", [0.036, 0.0, 0.0]),
        ("17 A32 A19 - - - - 002 002", [0.2, 0.3, 0.0]),
        ("17 A32 - A19 - - - - - 003; 17 000 - A20", [0.2, 0.0, 0.2]),
        ("17 B00 - C00; 17 C01 - A19 - - - 003 - 003", [0.4, 0.5, 0.6]),
    ] {
        let text = format!("{read}; {order}; 28 A19 - - 3 - - 003; 31");
        assert_eq!(values(&text, &hundredths(1..=6).replace("0.0", "0.")), expected, "{order}");
    }
}

#[test]
fn modify_and_counting() {
    let text = "27 - - A00 6; 24 - - C01; 25 - - D29; 1 A32 D29 F32 - - - C01 - C01; 26 F05; 31";
    for modifier in ["5", "37", "-27"] {
        assert_eq!(values(text, &format!("{} {modifier} 0.5", hundredths(1..=32))), [0.025]);
    }
    let counted = "27 - - A01 1 - - - - 006; 24 - - C02; 26 A01 - - - 1 - C03; 6 C03 002 C03; \
        7 C01 - C02 - - 1; 26 A01 - - - - - C01";
    assert_eq!(values(counted, &(hundredths(1..=6) + "3")), [0.01, 0.03, 0.05, 0.01]);
}

#[test]
fn loops_closed_by_an_addition() {
    let add = "25 - - A01; 25 - - A02; 3 A03 A01 A03 - 1";
    assert_eq!(values(&format!("{add}; 10 A03 - A02 - - 1; 26 A03"), "0.125 0.5"), [0.625]);
    assert_eq!(values(&format!("{add}; 7 B01 - 003 - - 1; 26 A03"), "0.125 0.5"), [0.375]);
    EASICODE
        .with_data("0.1 0.1")
        .fails(&format!("{add}; 7 A02 - 003 - - 1; 31"), "0004: a modifier or a count");
}

#[test]
fn subroutines_of_orders_nest() {
    let text = "25 - - A01; 15 - - - - - 1; 15 - - - - - 2; 26 A01; 31; \
        15 - - - - 1 2; 5 A01 - A01 3; 16; 3 A01 A01 A01 - 2; 16";
    assert_eq!(values(text, "0.25"), [0.1]);
}

#[test]
fn drum_transfers_rotate() {
    let read = "29 - - 127 4 - - - - 002";
    for (orders, expected) in [
        ("19 127 - A00; 18 A12 - 191; 20 191 - 192; 19 192 - F00", [0.12, 0.13]),
        ("19 127 - E00 2", [0.33, 0.34]),
        ("19 127 - F32", [0.02, 0.03]),
        ("19 127 - A00 2; 18 A02 - 001 2; 20 001 - 010 2; 19 011 - F00", [0.34, 0.35]),
    ] {
        let text = format!("{read}; {orders}; 28 F01 - - 4 - - - - 002");
        assert_eq!(values(&text, &hundredths(1..=64)), expected, "{orders}");
    }
    let data = hundredths(1..=64);
    let page = EASICODE.with_data(&data).page(&format!("{read}; 30 128 - - 4 - - 001; 31"));
    assert_eq!(page.lines().count(), 8);
    assert!(page.starts_with("+0.330000000 +0.340000000 +0.350000000 +0.360000000\n"));
}

#[test]
fn the_last_card_is_filled_with_zeros() {
    let text = "27 - - A02 4 - - - - 005; 25 - - A07; 28 A02 - - 4 - - 005; 26 A07; 31";
    let ran = EASICODE.with_data("0.1 0.2 0.3 0.4; 0.5 0 0 0; 0.6").run(text);
    assert_eq!(ran.page.lines().skip(1).collect::<Vec<_>>(), ["+0.500000000", "+0.600000000"]);
    let cards = EASICODE.print(&ran.punched);
    assert!(cards.contains("\n&500000000&000000000&000000000&000000000\n"));
    for data in [&cards, &ran.page, "0,1 0,2 0,3 0,4 0,5 0,6", "0.1,0.2,0.3,0.4,0.5,0.6"] {
        assert_eq!(EASICODE.with_data(data).page(text), ran.page);
    }
    EASICODE.with_data(&cards).fails("25 - - A01; 31", "has 4 numbers, but the order reads 1");
}

#[test]
fn programme_constants_follow_the_orders() {
    let text = "23 002 - A03 1; 23 001 - C01 2; 25 - - A01; 26 A01 - - - - - C01; 26 A01; 31";
    for rest in ["2; -0.75; 0.5", "+2 -.75; +0.5", "34; -7.5e-1; 0,5"] {
        assert_eq!(values(&format!("{text}; {rest}"), ""), [-0.75, 0.5]);
    }
}

#[test]
fn built_in_subroutines() {
    assert_eq!(values("21 032; 25 - - A01; 32 A01 - A01; 26 A01", "0.3"), [0.54772256]);
    let text =
        "21 033; 24 - - A30; 27 - - A31 6 - - - - 006; 25 - - B01; 33 B01 A30 B02; 26 B02; 31";
    let table = "3 0.1 0.2 0.6 0.1 0.3 -0.1";
    for (at, value) in [(0.1, 0.1), (0.15, 0.2), (0.3, 0.2), (0.6, -0.1)] {
        assert_eq!(values(text, &format!("{table} {at}")), [value]);
    }
    LIBRARY.with_data(&format!("{table} 0.7")).fails(text, "failure P4 at code number 0005");
    EASICODE.fails("21 040; 40 A01 - A01; 31", "unable: function 40 is a DEUCE machine-code");
}

#[test]
fn failures_light_their_lamps() {
    for (order, words) in [
        ("5 A01 - B01 2", "failure P1 at code number 0004"),
        ("1 A01 A01 B01 4", "failure P1"),
        ("32 A01 - B01", "failure P2"),
        ("2 A01 A02 B01", "failure P3"),
        ("2 A01 A03 B01", "failure P3"),
        ("2 A03 A03 B01", "failure P3"),
        ("4 A01 A02 B01", "overflow"),
        ("3 A02 A02 B01 1", "overflow"),
        ("25 - - B01", "less than one"),
        ("24 - - B01", "less than 32768"),
        ("5 A01 - B01 3; 26 A01 - - - - - B01", "holds a number"),
        ("16", "none has been entered"),
        ("17 A01 - A01 - 1 1", "still running"),
    ] {
        let text = format!("21 032; 25 - - A01; 25 - - A02; {order}; 31");
        LIBRARY.with_data("-0.5 0.5 32768").fails(&text, words);
    }
    EASICODE.fails("25 - - A01; 31", "run out");
    EASICODE.fails("26 A01", "past its last order");
}

#[test]
fn testing_facilities() {
    let text = "25 - - A01; 5 A01 - A02 1 - - - - - 1; 26 A01 - - - - - - - - - 1; 26 A02; 31";
    let run = |at_stop, flags| Setup { at_stop, flags, data: ["0.5", ""], ..EASICODE }.run(text);
    let plain = run(AtStop::Auto, &[]);
    assert!(
        plain.page == "+0.500000000\n+0.250000000\n" && plain.lines.contains("code number 0003")
    );
    assert_eq!(run(AtStop::End, &[("optional-punch", "")]).page, "+0.250000000\n");
    assert_eq!(run(AtStop::Auto, &[("stop-key", "")]).lines.matches("stop at").count(), 5);
    assert_eq!(run(AtStop::Auto, &[("request-stop", "4")]).page, "+0.500000000\n");
    assert_eq!(run(AtStop::Continue, &[("request-stop", "4")]).page, plain.page);
    assert_eq!(
        run(AtStop::Auto, &[("request-stop", "3"), ("jump-to", "4")]).page,
        "+0.250000000\n"
    );
    let dump = run(AtStop::Auto, &[("request-stop", "0002"), ("post-mortem", "ab")]).page;
    assert!(dump.starts_with("+0.500000000 +0.000000000 ") && dump.lines().count() == 16);
    assert_eq!(values("25 - - A01 - 1; 26 A01; 14 - - - - - 1; 31", "0.1 0.2"), [0.1, 0.2]);
}

#[test]
fn an_integer_on_a_card_is_not_read_as_a_number() {
    let cards = EASICODE.print(&EASICODE.punch("+12; -7 +0.5 0"));
    assert_eq!(cards, "&       12\n-        7&500000000&000000000\n");
    let with_card = EASICODE.with_data("&       12");
    with_card.fails("25 - - A01; 31", "less than one");
    assert_eq!(with_card.page("24 - - A01; 26 A01; 31"), "+0.000366211\n");
}
