//! The rules of docs/deuce.md one by one, and above all those that whole programmes do not notice.

use super::{Card, Caution, Machine, Stop, Unknown};
use crate::code::deuce::instruction::Instruction;

const MC: u64 = 32;
const P32: u32 = 1 << 31;

fn with_cards(hopper: Vec<Card>) -> Machine {
    let mut machine = Machine::initial_input(hopper);
    machine.units.reader.stop(0);
    machine
}

fn cleared() -> Machine {
    with_cards(Vec::new())
}

/// Its rows hold `first` and the numbers after it.
fn card(first: u32, stops: u16) -> Card {
    Card { words: std::array::from_fn(|row| first + row as u32), stops }
}

impl Machine {
    fn try_at(&mut self, time: u64, text: &str) -> Result<u32, Stop> {
        (self.time, self.instruction) = (time, Instruction::parse(text).unwrap());
        self.run(1).map(|()| self.last_transfer.1)
    }

    /// Obeys an instruction that arrives at `time`, and gives the last word transferred.
    fn at(&mut self, time: u64, text: &str) -> u32 {
        self.try_at(time, text).unwrap()
    }

    /// The same for a single transfer, made in minor cycle `time`.
    fn during(&mut self, time: u64, route: &str) -> u32 {
        self.at(time - 2, &format!("1,{route},0,0"))
    }

    fn put(&mut self, store: usize, word: u32) -> &mut Self {
        self.units.stores[store].fill(word);
        self
    }

    fn is_til_on(&mut self, time: u64) -> bool {
        self.during(time, "2-24");
        self.time > time
    }

    fn ds21(&mut self, even_time: u64) -> [u32; 2] {
        [self.during(even_time, "21-0"), self.during(even_time + 3, "21-0")]
    }
}

#[test]
fn the_manuals_worked_cases_have_their_timing() {
    // Each with its destination made DL9, which shows when the transfer was.
    for (text, arrival, transfer, line, next) in [
        ("5,31-9,0,6,10", 17, 25..=25, 5, 29),
        ("0,31-9,0,10,1", 27, 39..=39, 8, 62),
        ("4,31-9,2,1,5", 13, 16..=17, 4, 20),
        ("3,31-9,2,0,0", 4, 6..=7, 3, 38),
        ("7,31-9,1,29,1", 5, 36..=40, 7, 40),
        ("7,31-9,3,29,1", 5, 36..=40, 7, 40),
        ("7,31-9,1,4,4", 0, 6..=6, 7, 6),
        ("7,31-9,3,4,4", 0, 6..=38, 7, 38),
    ] {
        let mut machine = cleared();
        machine.units.stores[line][next as usize % 32] = 77;
        machine.at(arrival, text);
        assert_eq!((machine.time, machine.instruction.0), (next, 77), "{text}");
        let written = (0..32).map(|word| transfer.clone().any(|time| time % 32 == word));
        assert!(written.eq(machine.units.stores[9].map(|word| word != 0)), "{text}");
    }
}

#[test]
fn characteristic_3_makes_33_additions_where_1_makes_one() {
    for (text, sum) in [("1,27-25,1,5,5", 1), ("1,27-25,3,5,5", 33), ("1,27-25,3,5,7", 3)] {
        let mut machine = cleared();
        machine.at(0, text);
        assert_eq!(machine.units.stores[13][0], sum);
    }
}

#[test]
fn a_test_that_succeeds_in_any_minor_cycle_delays_the_next_instruction() {
    for (word, text, next) in [
        (1, "1,13-27,0,0,2", 17),
        (P32, "1,13-27,0,0,2", 18),
        (0, "1,13-28,0,0,2", 17),
        (1, "1,13-28,0,0,2", 18),
        (0, "1,2-28,1,0,2", 18),
    ] {
        let mut machine = cleared();
        machine.put(13, word).units.stores[2][16] = 1;
        machine.at(13, text);
        assert_eq!(machine.time, next, "{text}");
    }
}

#[test]
fn destination_0_acts_only_if_the_transfer_lasts_to_the_end() {
    for (text, next) in
        [("1,13-0,0,3,3", 5), ("1,13-0,0,2,3", 6), ("1,13-0,2,2,3", 5), ("1,13-0,1,0,3", 5)]
    {
        let mut machine = cleared();
        machine.put(13, 5).put(1, 6).at(0, text);
        assert_eq!(machine.instruction.0, next, "{text}");
    }
    let mut machine = cleared();
    machine.put(13, 5).at(0, "1,13-1,0,3,3");
    assert_eq!(machine.instruction.0, 5, "it sees a word written in the same minor cycle");
}

#[test]
fn the_logical_sources_and_constants() {
    let mut machine = cleared();
    machine.put(14, P32 | 0b110).put(15, 0b011);
    let words =
        [23, 24, 25, 26, 27, 28, 29, 30, 31].map(|it| machine.during(2, &format!("{it}-0")));
    assert_eq!(words, [3 << 30 | 3, 0b1100, 0b010, P32 | 0b101, 1, 1 << 16, P32, 0, u32::MAX]);
}

#[test]
fn tca_shifts_dl10_by_a_word_until_ts16_is_written() {
    let mut machine = cleared();
    machine.put(16, 99).units.stores[10] = std::array::from_fn(|word| word as u32);
    machine.during(2, "3-24");
    machine.at(30, "1,16-10,1,0,31");
    assert_eq!(machine.units.stores[10], std::array::from_fn(|word| (word as u32 + 31) % 32));
    machine.during(100, "27-16");
    assert_eq!(machine.during(110, "16-0"), 1);
}

#[test]
fn tcb_blocks_the_carry_and_the_sign_extension() {
    for (trigger, route, start, expected) in [
        ("4-24", "27-22", u32::MAX, [0, 1]),
        ("5-24", "27-22", u32::MAX, [0, 0]),
        ("4-24", "27-23", 0, [u32::MAX; 2]),
        ("5-24", "27-23", 0, [u32::MAX, 0]),
        ("4-24", "31-22", 0, [u32::MAX; 2]),
        ("5-24", "31-22", 0, [u32::MAX, 0]),
        ("4-24", "31-23", 5, [6, 0]),
    ] {
        let mut machine = cleared();
        machine.units.ds21.halves[0] = start;
        machine.during(2, trigger);
        machine.during(4, route);
        assert_eq!(machine.ds21(8), expected, "{trigger} {route}");
    }
}

#[test]
fn a_source_sees_the_high_half_before_the_carry_reaches_it() {
    let mut machine = cleared();
    machine.units.ds21.halves = [P32, 5];
    assert_eq!(machine.at(0, "1,21-22,2,0,1"), 5);
    assert_eq!(machine.ds21(8), [0, 11]);
}

#[test]
fn source_22_halves_one_number_or_two() {
    let mut machine = cleared();
    machine.units.ds21.halves = [6, P32 | 1];
    assert_eq!([machine.during(2, "22-0"), machine.during(5, "22-0")], [P32 | 3, 3 << 30]);
    machine.during(8, "5-24");
    assert_eq!(machine.during(10, "22-0"), 3);
}

#[test]
fn the_multiplier_gives_the_unsigned_product_a_digit_at_a_time() {
    for (a, b) in [(3, 5), (u32::MAX, u32::MAX), (0x1234_5678, 0x9abc_def0), (P32, 1), (0, 7)] {
        let mut machine = cleared();
        machine.put(16, b).units.ds21.halves[1] = a;
        machine.during(3, "5-24");
        machine.during(5, "0-24");
        assert!(!machine.units.ds21.tcb);
        // After eight digits: the rest of the multiplier, moved up, and their product.
        let part = u64::from(a >> 24) * u64::from(b);
        assert_eq!(machine.during(22, "21-0"), part as u32);
        machine.during(31, "0-24");
        machine.during(34, "1-24");
        let product = u64::from(a) * u64::from(b);
        assert_eq!(machine.ds21(70), [product as u32, (product >> 32) as u32], "{a} × {b}");
    }
}

#[test]
fn an_addition_during_a_multiplication_is_doubled_with_the_rest() {
    let mut machine = cleared();
    machine.during(3, "0-24");
    machine.during(60, "27-22");
    assert_eq!(machine.ds21(68), [8, 0]);
}

#[test]
fn the_divider_sets_tcb_and_leaves_quotient_and_remainder() {
    // 2^31 is 3 × 715827882 + 2.
    for (a, b, quotient, remainder) in [
        (1, 2, 1 << 30, 0),
        (1, 3, 715827882, 2),
        (-1, 3, -715827883, 1),
        (1, -3, -715827883, -1),
        (1, -2, -(1 << 30) - 1, -2),
        (-5, 5, i32::MIN, 0),
    ] {
        let mut machine = cleared();
        machine.put(16, b as u32).units.ds21.halves[1] = a as u32;
        machine.during(3, "1-24");
        assert!(machine.units.ds21.tcb && machine.units.cautions.is_empty());
        assert_eq!(machine.during(69, "21-0") as i32, 2 * (2 * remainder - b), "{a} / {b}");
        assert_eq!(machine.during(72, "21-0") as i32, quotient, "{a} / {b}");
    }
}

#[test]
fn what_is_not_known_is_not_guessed() {
    for (a, b) in [(5, 5), (5, -5), (1, 0), (i32::MIN, -1)] {
        let mut machine = cleared();
        machine.put(16, b as u32).units.ds21.halves[1] = a as u32;
        machine.during(3, "1-24");
        assert_eq!(machine.units.cautions[0].0, Caution::QuotientOutOfRange);
        for text in ["1,21-13,0,0", "1,22-13,0,0", "1,13-21,0,0", "1,13-22,0,0"] {
            assert_eq!(machine.try_at(66, text), Err(Stop::Unknown(Unknown::Ds21InDivision)));
        }
    }
    for text in ["1,0-24,0,0", "1,1-24,0,0"] {
        assert_eq!(cleared().try_at(0, text), Err(Stop::Unknown(Unknown::StartInEvenMinorCycle)));
    }
    for trigger in [11].into_iter().chain(13..32) {
        let stop = cleared().try_at(0, &format!("1,{trigger}-24,0,0"));
        assert_eq!(stop, Err(Stop::Unknown(Unknown::Trigger)));
    }
    let mut machine = cleared();
    machine.during(3, "0-24");
    machine.during(9, "27-16");
    assert_eq!(machine.units.cautions[0].0, Caution::Ts16Changed);
}

#[test]
fn the_drum_holds_up_only_what_needs_it() {
    let mut machine = cleared();
    machine.put(11, 7).at(0, "1,19-31,1,0,0");
    assert_eq!(machine.at(2, "1,27-13,0,0"), 1);
    assert_eq!(machine.time, 4);
    machine.at(4, "1,21-30,1,0,0");
    assert_eq!(machine.time, 6 + 35 * MC);
    machine.at(machine.time, "1,30-11,1,0,31");
    assert_eq!(machine.last_transfer.0, 6 + 48 * MC);
    // The reading heads are still at position 0, and moving them there takes no time.
    machine.at(2000, "1,0-31,0,0");
    machine.at(2002, "1,5-30,0,0");
    assert_eq!((machine.time, machine.at(2004, "1,11-13,0,0")), (2004, 0));
    machine.at(3000, "1,3-31,2,0,1");
    machine.at(3003, "1,5-30,0,0");
    assert_eq!(machine.at(machine.time, "1,11-13,0,0"), 7);
    assert_eq!(machine.last_transfer.0, 3005 + 48 * MC);
}

#[test]
fn rows_come_at_their_times_and_stay_for_four_major_cycles() {
    let mut machine = with_cards(vec![card(100, 0), card(200, 0)]);
    machine.units.reader.id_keys = 9;
    assert_eq!(machine.during(2, "0-13"), 9);
    machine.during(10, "12-24");
    machine.during(50, "12-24");
    for (major_cycles, word) in [(130, 100), (148, 101), (328, 111), (418, 200)] {
        let shot = 10 + major_cycles * MC;
        let seen = [shot - 1, shot, shot + 4 * MC - 1, shot + 4 * MC];
        assert_eq!(seen.map(|time| machine.during(time, "0-13")), [0, word, word, 0]);
    }
}

#[test]
fn a_stopper_keeps_its_minor_cycle_and_a_shot_without_one_is_lost() {
    let mut machine = Machine::initial_input(vec![card(100, 0)]);
    assert_eq!(machine.at(5, "1,0-13,0,0 X"), 100);
    assert_eq!(machine.last_transfer.0, 130 * MC + 5);
    assert_eq!(machine.at(148 * MC + 1, "1,0-13,0,0 X"), 102);
    // The shot comes just as the instruction before it ends.
    machine.during(184 * MC, "0-14");
    assert_eq!(machine.at(184 * MC, "1,0-13,0,0 X"), 103);
    assert_eq!(machine.try_at(330 * MC, "1,0-13,0,0 X"), Err(Stop::OutOfCards));
}

#[test]
fn stopping_the_reader_loses_the_rest_of_the_card() {
    let mut machine = Machine::initial_input(vec![card(100, 0x400), card(200, 0), card(300, 0)]);
    machine.units.reader.id_keys = 9;
    assert_eq!(machine.at(140 * MC, "1,0-13,0,0 X"), 101);
    assert_eq!(machine.during(160 * MC, "0-13"), 9);
    assert_eq!(machine.try_at(161 * MC, "1,0-13,0,0 X"), Err(Stop::ForOperator));
    machine.give_single_shot();
    machine.run(1).unwrap();
    assert!((super::seconds(machine.time - 161 * MC) - 1.0).abs() < 0.01);
    for first in [200, 300] {
        machine.at(machine.time, "1,12-24,0,0");
        assert_eq!(machine.at(machine.time, "1,0-13,0,0 X"), first);
        machine.at(machine.time, "1,9-24,0,0");
    }
}

#[test]
fn til_is_on_around_the_last_row_of_either_device() {
    for (trigger, last_row) in [("12-24", 130 + 11 * 18), ("10-24", 180 + 11 * 38)] {
        let mut machine = with_cards(vec![card(1, 0)]);
        machine.during(2, trigger);
        let (on, off) = (2 + (last_row - 2) * MC, 2 + (last_row + 18) * MC);
        let seen = [on - 1, on, off - 1, off].map(|time| machine.is_til_on(time));
        assert_eq!(seen, [false, true, true, false], "{trigger}");
    }
}

#[test]
fn the_staticiser_gathers_words_until_its_row_is_punched() {
    let mut machine = cleared();
    machine.during(2, "29-29");
    machine.during(4, "10-24");
    let shot = |row: u64| 4 + (180 + 38 * row) * MC;
    machine.during(6, "27-29");
    machine.during(shot(0) + 4 * MC - 1, "28-29");
    machine.during(shot(0) + 4 * MC + 1, "29-29");
    machine.during(shot(2), "31-29");
    machine.during(shot(2) + 2, "8-24");
    machine.at(shot(2) + 4, "1,27-29,0,0 X");
    assert_eq!(machine.last_transfer.0, shot(3) + 4);
    machine.at(machine.time, "1,9-24,0,0");
    assert!(machine.take_cards().is_empty());
    machine.during(shot(5), "31-29");
    assert_eq!(machine.take_cards(), [[1 | 1 << 16, P32, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]]);
}

#[test]
fn the_punch_runs_on_from_card_to_card_and_the_reader_has_the_first_claim() {
    let mut machine = with_cards(vec![card(1, 0)]);
    machine.during(32, "10-24");
    machine.at(600 * MC, "1,27-29,0,0 X");
    assert_eq!(machine.last_transfer.0, (1 + 180 + 11 * 38 + 116) * MC);
    machine.during(720 * MC, "12-24");
    machine.at(720 * MC, "1,0-13,0,0 X");
    assert_eq!(machine.last_transfer.0, 850 * MC);
    machine.run_out_punch();
    assert_eq!(machine.take_cards().iter().map(|card| card[0]).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn only_a_loop_that_nothing_can_end_is_a_stop() {
    let run = |text: &str, mut machine: Machine| {
        let order = Instruction::parse(text).unwrap();
        (machine.units.stores[1][0], machine.instruction) = (order.0, order);
        (machine.run(1000), machine.instruction == order)
    };
    assert_eq!(run("1,7-24,0,30", cleared()), (Err(Stop::Idle), true));
    assert_eq!(run("1,0-28,0,30", cleared()), (Err(Stop::Idle), true));
    assert_eq!(run("1,27-25,0,30", cleared()), (Ok(()), true));
    for text in ["1,2-24,0,30", "1,0-28,0,30"] {
        assert!(!run(text, Machine::initial_input(vec![card(0, 0)])).1, "{text}");
        assert_eq!(run(text, Machine::initial_input(Vec::new())), (Err(Stop::OutOfCards), true));
    }
}

#[test]
fn the_modifier_alters_the_word_before_it_is_obeyed() {
    let (p5, p10, p17, p18, p22) = (1 << 4, 1 << 9, 1 << 16, 1 << 17, 1 << 21);
    for (text, change) in [
        ("0,17-0,0,0", p5),
        ("0,17-0,0,0 P1", p10),
        ("1,17-0,0,0", p17),
        ("1,17-0,0,0 P1", p18),
        ("6,17-0,0,0", p5),
        ("2,17-0,1,0,0", p5 + p22),
        ("4,17-0,1,0,0", -p5),
        ("0,18-0,0,0", -p5),
        ("7,18-0,1,0,0", p17 + p22),
    ] {
        for (has_modifier, expected) in [(false, 1000), (true, (1000 + change) as u32)] {
            let mut machine = cleared();
            machine.put(17, 1000).put(18, 1000).units.has_modifier = has_modifier;
            machine.at(0, text);
            let kept = machine.units.stores[if text.contains("17") { 17 } else { 18 }][2];
            assert_eq!((machine.instruction.0, kept), (expected, expected), "{text}");
        }
    }
}

#[test]
fn wild_code_never_panics() {
    let mut random = fastrand::Rng::with_seed(1955);
    for _ in 0..100 {
        let mut card = || Card { words: [(); 12].map(|()| random.u32(..)), stops: 0 };
        let mut machine = Machine::initial_input(vec![card(), card()]);
        machine.units.has_modifier = random.bool();
        machine.units.stores[1..21]
            .as_flattened_mut()
            .fill_with(|| random.u32(..) | random.u32(..) & P32);
        for _ in 0..50 {
            let before = machine.time;
            match machine.run(20) {
                Ok(()) => assert!(machine.time >= before + 40),
                Err(Stop::ForOperator) => machine.give_single_shot(),
                Err(_) => machine.instruction = Instruction(random.u32(..)),
            }
        }
    }
}
