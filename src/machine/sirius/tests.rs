//! The order code of docs/sirius.md, with results worked out from its rules.

use super::{CONTROL, Caution, Channel, Machine, Order, Signal, character, load, signed, word_of};

/// With X2 = `a`, X3 = `b`, X9 = `x9`, word 7 = 40 and the keyboard at 77.
fn obeyed(text: &str, [a, b, x9]: [i64; 3]) -> (Machine, Option<Signal>) {
    let mut machine = Machine::new();
    [machine.x[2], machine.x[3], machine.x[9]] = [a, b, x9].map(word_of);
    (machine.store[0], machine.store[7]) = (Order::parse(text).unwrap().0, 40);
    machine.set_keyboard(77);
    let (_, order) = machine.fetch();
    let signal = machine.obey(order);
    (machine, signal)
}

#[test]
fn single_length_orders_and_their_overflow() {
    for (text, a, result, overflow) in [
        ("0020 5", 12, 17, false),
        ("0123 5", 12, 4, false),
        ("0220 5", 12, -17, false),
        ("0320 -5", 12, -17, false),
        ("0420 999999", 12, -1, false),
        ("0523 2", 12, 50012, false),
        ("0920 850000", 12, -1_500_000_000, false),
        ("1023 4", 12, 52, false),
        ("1420 10007", 12, 40, false),
        ("1623", 12, 9, false),
        ("1920", 12, 77, false),
        ("2020 5", 12, 125, false),
        ("2420 -1", 12, 129, false),
        ("2920 300000", 12, 123, false),
        ("3320 7", 12, -80, false),
        ("3523", 12, 123, false),
        ("0020 1", 4_999_999_999, -5_000_000_000, true),
        ("0220", -5_000_000_000, -5_000_000_000, true),
        ("2120 1", 500_000_000, 4_999_999_999, true),
        ("1523", 4_999_999_999, -4_999_999_998, false),
        ("3923", 1_234_567_890, 2_345_678_900, false),
        ("4020", 15, 2, false),
        ("4320", -16, -2, false),
        ("4420", -11, -2, false),
        ("4520 13", 15, 3_000_000_002, false),
        ("4920 13", -1, 3_999_999_999, false),
        ("6620 1368", 987_654, 7654, false),
        ("6520 1368", 987_654, 980_000, false),
        ("6820 555555", 1_456_789_999, 55_550_000, false),
        ("6720 1", 987_654, 907_654, false),
        ("6620 444999", 134_589, 4_559, false),
        ("6620 222777", 134_689, 24_579, false),
        ("8720 1", 12, 12, false),
    ] {
        let (machine, signal) = obeyed(text, [a, 3, 0]);
        assert_eq!(
            (signed(machine.x[2]), machine.overflow, signal),
            (result, overflow, None),
            "{text}"
        );
    }
    assert_eq!(obeyed("0400 5", [0; 3]).0.x[0], 77);
}

#[test]
fn jumps_and_their_opposites() {
    for (digit, a, jumps) in [
        (0, 1, false),
        (1, 999_999_999, false),
        (1, 1_000_000_000, true),
        (2, 0, false),
        (2, -1, true),
        (3, 1, false),
        (4, 0, false),
        (4, -1, true),
    ] {
        for (function, jumps) in [(50 + digit, jumps), (55 + digit, !jumps)] {
            let machine = obeyed(&format!("{function}23 20"), [a, 3, 0]).0;
            assert_eq!(machine.x[CONTROL], if jumps { 23 } else { 1 }, "{function} on {a}");
        }
    }
    for (text, next) in [("5300 9", 9), ("5800 9", 1)] {
        let mut machine = obeyed("0020 1", [4_999_999_999, 0, 0]).0;
        machine.obey(Order::parse(text).unwrap());
        assert_eq!((machine.x[CONTROL], machine.overflow), (next, false));
    }
    let (machine, signal) = obeyed("6922 5", [100, 0, 0]);
    assert_eq!((machine.x[2], machine.x[CONTROL], signal), (1, 105, None));
    assert_eq!(obeyed("5501 1", [0; 3]).0.x[CONTROL], 2);
}

#[test]
fn stops_and_channels() {
    for (text, signal) in [
        ("9900", Signal::Wait),
        ("6910 5", Signal::Wait),
        ("5200", Signal::Wait),
        ("5500", Signal::LoopStop),
        ("7120 5", Signal::Read(Channel::Tape)),
        ("7820 11", Signal::Read(Channel::Teleprinter)),
        ("7720", Signal::Punch(Channel::Tape, 16)),
        ("7220 2", Signal::UnknownChannel(2)),
    ] {
        assert_eq!(obeyed(text, [0; 3]).1, Some(signal), "{text}");
    }
}

#[test]
fn the_keys_guard_the_first_200_words() {
    let mut machine = obeyed("6020 199", [5, 0, 0]).0;
    machine.is_protected = true;
    for text in ["6420 199", "6320 200"] {
        machine.obey(Order::parse(text).unwrap());
    }
    assert_eq!(machine.store[199..=200], [5, 5]);
    assert_eq!(obeyed("6420 7", [5, 0, 0]).0.store[7], 0);
}

#[test]
fn double_length_orders() {
    for (text, given, expected, overflow) in [
        ("7923", [0, 200_000, 300_000], [6, 0], false),
        ("7923", [0, 2, -3], [-1, -6], false),
        ("7423", [0, 2, -3], [1, -6], false),
        ("7423", [0, -2, 3], [-1, -6], false),
        ("7023", [1, 3, 0], [1, 3_333_333_333], false),
        ("7023", [2, 3, 0], [2, -3_333_333_334], true),
        ("7523", [2, 3, 0], [2, -3_333_333_334], false),
        ("7523", [1, -1, 0], [1, 1], false),
    ] {
        let machine = obeyed(text, given).0;
        assert_eq!(
            ([machine.x[2], machine.x[9]].map(signed), machine.overflow),
            (expected, overflow)
        );
    }
    for given in [[3, 3, 0], [0, 0, 5]] {
        let (machine, signal) = obeyed("7523", given);
        assert!(machine.overflow && signal == Some(Signal::Caution(Caution::QuotientTooLarge)));
    }
}

#[test]
fn characters_go_in_and_come_out() {
    assert!((0..32).all(|frame| character::punched(character::read(frame)) == frame));
    assert_eq!([16, 27, 0].map(character::read), [0, 7_900_000_000, 5_000_000_000]);
    let punched = |digits: u64| character::punched(digits * 100_000_000);
    assert_eq!([13, 18, 44, 99].map(punched), [10, 15, 4, 59].map(punched));
}

#[test]
fn primary_input_keeps_the_last_ten_digits_of_each_word() {
    let digits = [1, 2, 19, 4, 21, 22, 7, 8, 25, 16];
    let tape = [&digits[..], &[30, 13], &digits[1..], &[1, 20, 20, 7]].concat();
    let mut machine = Machine::new();
    assert_eq!(load(&mut machine, tape.clone(), |_, _, _| ()), Some(tape.len() - 1));
    assert_eq!(machine.store[..3], [1_234_567_890, 2_345_678_901, 0]);
    assert_eq!(load(&mut Machine::new(), digits, |_, _, _| ()), None);
}

#[test]
fn wild_code_never_panics() {
    let mut random = fastrand::Rng::with_seed(1959);
    let mut machine = Machine::new();
    machine.store.fill_with(|| random.u64(..10_000_000_000));
    for _ in 0..50_000 {
        machine.obey(Order(random.u64(..10_000_000_000)));
        assert!(machine.x.iter().all(|&word| word < 10_000_000_000));
    }
}
