//! The order code, gate by gate. Expected values are worked by hand.

use super::command::{Command, P11, P20, WHOLE_WORD, Word};
use super::computer::{Machine, Registers, Signal};
use super::readers::Readers;

const MINUS_ONE: Word = WHOLE_WORD;

/// A command such as `3 D PA`.
fn assemble(command: &str) -> Word {
    let (address, gates) = command.split_once(' ').unwrap();
    let is_named = |word: &Word| {
        Command::decode(*word).to_string().split_whitespace().skip(2).eq(gates.split(' '))
    };
    address.parse::<Word>().unwrap() << 10 | (0..1024).find(is_named).unwrap()
}

fn obey(commands: &str, registers: Registers) -> (Machine<()>, Option<Signal>) {
    let mut machine = Machine::new(Readers::default());
    let words: Vec<Word> = commands.split("; ").map(assemble).collect();
    machine.memory.store[..words.len()].copy_from_slice(&words);
    machine.registers = registers;
    let (_, signal) = machine.run(words.len() as u64);
    (machine, signal)
}

fn after(commands: &str, [a, b, c]: [Word; 3]) -> Registers {
    obey(commands, Registers { a, b, c, ..Registers::default() }).0.registers
}

#[test]
fn sources() {
    let (a, b, c) = (P20 | 5, P20 | 6, P20 | 12);
    let expected = [
        ("A", a),
        ("SA", P20),
        ("HA", 0xc0002),
        ("TA", 10),
        ("LA", 1),
        ("CA", a),
        ("ZA", 1),
        ("B", b),
        ("R", 1),
        ("RB", 0x40003),
        ("C", c),
        ("SC", P20),
        ("RC", 0x40006),
        ("Z", 0),
        ("S", P11),
        ("PE", P11),
        ("PL", 1),
        ("K", 19 << 10),
        ("PS", P20),
    ];
    for (source, word) in expected {
        assert_eq!(after(&format!("19 {source} D"), [a, b, c]).d[3], word, "{source}");
    }
    assert_eq!(after("0 CA B", [a, 0, 0]).a, 0);
    let halves = after("1 A D; 1 SD B; 1 RD C", [a, 0, 0]);
    assert_eq!((halves.b, halves.c), (P20, 0x40002));
}

#[test]
fn arithmetic_and_logic_wrap_at_twenty_digits() {
    for (gate, word) in
        [("PA", 22), ("SA", 2), ("CA", 8), ("DA", 14), ("NA", 6), ("Q", 12), ("Z", 12)]
    {
        assert_eq!(after(&format!("0 B {gate}"), [12, 10, 0]).a, word, "{gate}");
    }
    assert_eq!(after("0 PL SC", [0; 3]).c, MINUS_ONE);
    assert_eq!(after("0 PL PC", [0, 0, MINUS_ONE]).c, 0);
    assert_eq!(after("2 PE PD; 18 PL SD", [0; 3]).d[2], P11 - 1);
    let swapped = after("0 A HL; 0 HU B; 0 A HU; 0 HL C", [3 << 10 | 5, 0, 0]);
    assert_eq!((swapped.b, swapped.c), (5 << 10, 3));
}

#[test]
fn products_are_of_signed_fractions() {
    let product = |a, b, c| Some(after("0 B XB", [a, b, c])).map(|done| (done.a, done.b)).unwrap();
    let half = P20 / 2;
    assert_eq!(product(1, half, half), (half / 2 + 1, 0));
    assert_eq!(product(0, half, P20), (P20 | half, 0));
    assert_eq!(product(0, 3, MINUS_ONE), (MINUS_ONE, WHOLE_WORD - 5));
}

#[test]
fn shifts() {
    let shifted =
        |command, a, b| Some(after(command, [a, b, 0])).map(|done| (done.a, done.b)).unwrap();
    assert_eq!(shifted("0 PS L", 1, P20 | 1), (3, 2));
    assert_eq!(shifted("516 Z L", 1, 1), (8, 8));
    assert_eq!(shifted("4 Z L", 1, 1), (1, 1));
    assert_eq!(shifted("2 PS L", P20, 0), (0, 3));
    assert_eq!(shifted("1 PS L", P20 | 1, 4), (19, 2));
    assert_eq!(obey("14 PS L", Registers::default()).1, Some(Signal::UnknownShift(14)));
}

#[test]
fn the_sequence_register() {
    for (word, next) in [(0, 1), (1, 2), (P11, 2), (P11 << 1, 1), (P20, 2), (P20 | 1, 3)] {
        assert_eq!(after("0 A CS", [word, 0, 0]).sequence, next * P11);
    }
    assert_eq!(after("40 K S", [0; 3]).sequence, 40 * P11);
    assert_eq!(after("1023 K PS", [0; 3]).sequence, 0);
    assert_eq!(after("0 A PS; 0 A PS", [P11 / 2, 0, 0]).sequence, 3 * P11);
    assert_eq!(
        after("5 K PK; 2 K A; 2 K B", [0; 3]),
        Registers { a: 7 << 10, b: 2 << 10, sequence: 3 * P11, ..Registers::default() }
    );
}

#[test]
fn the_store_and_the_drums() {
    for place in ["700 M", "1000 MA", "1000 MB", "1000 MC", "1000 MD"] {
        let (address, gate) = place.split_once(' ').unwrap();
        assert_eq!(after(&format!("{address} A {gate}; {place} B"), [77, 0, 0]).b, 77);
    }
    assert_eq!(after("9 A MA; 9 MB B", [77, 1, 0]).b, 0);
    let signal = |command| obey(command, Registers::default()).1;
    assert_eq!(signal("768 M A"), Some(Signal::NoSuchWord(768)));
    assert_eq!(signal("768 K S; 0 Z Z"), Some(Signal::LeftStore));
    assert_eq!((signal("0 Z T"), signal("0 PL T")), (None, Some(Signal::Stop)));
}
