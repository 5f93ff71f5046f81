//! DEUCE decks: running, stopping, checking and being recognised.

use crate::support::{Ran, Scratch, fixture};

fn powers_of(base: i32) -> String {
    (1..=12).map(|power| base.pow(power).to_string()).collect::<Vec<_>>().join(" ") + "\n"
}

/// The fixture's cards, as text.
fn cards() -> Vec<String> {
    let text = std::fs::read_to_string(fixture("deuce/powers.words")).unwrap();
    text.split("\ncard").skip(1).map(|card| format!("card{card}\n")).collect()
}

fn on(deck: &str, line: &str) -> Ran {
    Scratch::new().write("d.words", deck).commands(&format!("chadless {line}"))
}

/// The initial card, and a triad with these instructions in m.c. 0, 2, 4 and so on of DL1.
fn deck_of(programme: &[&str]) -> String {
    let loader = ["0", "1,0-1,1,26,25 X", "1,0-1,30,31 X", "1,0-1,30,31 X"];
    let mut rows: Vec<&str> = programme.iter().flat_map(|&order| [order, "0"]).collect();
    rows.resize(32, "0");
    let card = |rows: &[&str]| -> String {
        let named = "YX0123456789".chars().zip(rows).map(|(name, row)| format!("{name} {row}\n"));
        format!("card\n{}", named.collect::<String>())
    };
    let triad: String = [&loader, &rows[..]].concat().chunks(12).map(card).collect();
    format!("{}{triad}column 54 9\n", cards()[0])
}

fn run(programme: &[&str], flags: &str) -> Ran {
    on(&deck_of(programme), &format!("run d.words {flags}"))
}

/// It punches a copy of each card that it reads.
const COPIER: [&str; 13] = [
    "1,12-24,0,0",
    "1,0-13,0,0 X",
    "1,0-14,0,0 X",
    "1,0-15,0,0 X",
    "1,0-16,0,0 X",
    "1,9-24,0,0",
    "1,10-24,0,0",
    "1,13-29,0,0 X",
    "1,14-29,0,0 X",
    "1,15-29,0,0 X",
    "1,16-29,0,0 X",
    "1,9-24,0,0",
    "1,1-1,0,6",
];

#[test]
fn the_fixture_runs_from_any_dump_and_from_a_picture() {
    let scratch = Scratch::new();
    let (deck, expected) = (fixture("deuce/powers.words"), powers_of(3) + &powers_of(-2));
    let ran = scratch.chadless(&["run", &deck, "--strict", "--punch=out.words"]);
    assert_eq!(ran.says("DEUCE machine code").says("out of cards").exits(0), expected);
    assert!(scratch.text("out.words").contains("9       531441"));
    for name in ["d.crd", "d.h80", "d.cbn", "d.json", "d.lst", "d.transcript", "d.png"] {
        let dpi = name.ends_with("png").then_some("--dpi=100");
        scratch
            .chadless(&["convert", &deck, "-o", name].into_iter().chain(dpi).collect::<Vec<_>>())
            .exits(0);
        assert_eq!(scratch.chadless(&["run", name]).exits(0), expected, "{name}");
    }
}

#[test]
fn a_deck_is_not_turned_over_to_hide_its_fault() {
    let scratch = Scratch::new();
    scratch.write("d.words", cards()[..2].concat());
    let ran =
        scratch.commands("chadless convert d.words -o d.png --dpi 100 && chadless check d.png");
    assert!(ran.exits(1).contains("1 of its 3 cards"));
}

#[test]
fn several_inputs_and_then_the_data_are_one_hopper() {
    let (scratch, cards) = (Scratch::new(), cards());
    scratch.write("a.words", cards[..2].concat()).write("b.words", cards[2..5].concat());
    scratch.write("c.words", "card\nY 5\n".repeat(14));
    let ran = scratch.commands("chadless run a.words b.words --data c.words --strict");
    assert_eq!(ran.exits(0), powers_of(3) + &powers_of(5).repeat(14));
}

#[test]
fn decimal_cards_are_listed_as_numbers_and_typed_data_is_a_line_a_card() {
    let scratch = Scratch::new();
    scratch.write("d.words", deck_of(&COPIER)).write("left.txt", "+1010 -001\n");
    scratch.write("data.txt", format!("{0}+1010 -001\n{0}0110\n", " ".repeat(20)));
    let run = |flags: &str| scratch.commands(&format!("chadless run d.words {flags}"));
    let ran = run("--data data.txt --punch out.h80");
    assert_eq!(ran.says("could be decimal").exits(0), "+1010 -001\n0 0 9 6 0 0 0 0 0 0 0 0\n");
    assert_eq!(run("--data data.txt --tabulate decimal").exits(0), "+1010 -001\n0110\n");
    assert!(run("--data data.txt --tabulate binary").exits(0).starts_with("1 64 404 522 0 "));
    run("--data left.txt").says("20 spaces").exits(1);

    scratch.write("one.txt", format!("{}+1010 -001\n", " ".repeat(20)));
    run("--data one.txt --punch one.crd").exits(0);
    let named = scratch.commands("chadless identify one.crd");
    assert!(named.exits(0).contains("deuce code, signed decimal cards"), "{named:#?}");
}

#[test]
fn stops_are_named_and_the_alarm_is_a_fault() {
    let keys = ["1,0-14,0,0", "1,0-15,0,0 X", "1,10-24,0,0", "1,14-29,0,0 X", "1,15-29,0,0 X"];
    // Source 0 is the deck's last row until the drum has held things up for a while.
    let keys = [&["1,1-31,0,0", "1,11-13,0,0"], &keys[..], &["1,9-24,0,0", "1,1-1,0,30"]].concat();
    assert_eq!(run(&keys, "").says("stopped at 1 0-15").exits(0), "");
    let ran = run(&keys, "--id-keys P1+P3 --at-stop continue");
    assert!(ran.says("loop at 1 1-1").exits(0).starts_with("5 5 0 "));
    assert!(run(&keys, "--id-keys -7 --id-keys-at-stop 8").exits(0).starts_with("-7 8 0 "));
    run(&keys, "--id-keys P33").says("32 digits").exits(2);
    run(&["1,7-24,0,30"], "").says("alarm").says("1 7-24").exits(1);
    run(&["1,7-24,0,0", "2,3-4,0,0 X"], "").says("alarm").says("2 3-4").exits(1);
    run(&["1,7-24,0,0", "1,6-24,0,0", "2,3-4,0,0 X"], "").says("2 3-4").exits(0);
    on(&(deck_of(&["1,1-1,0,0 X"]) + "card\nY 1\n"), "run d.words").says("1 card unread").exits(0);
}

#[test]
fn the_unknown_is_refused_and_the_endless_is_ended() {
    run(&["1,14-24,0,0"], "").says("not emulated: 1 14-24").exits(2);
    run(&["1,0-24,0,0"], "").says("even minor cycle").exits(2);
    run(&["1,1-24,1,2", "0", "1,21-13,0,0"], "").says("divider").exits(2);
    run(&["1,27-25,0,30"], "--max-steps 999").says("still running after 999").exits(1);
    let oslo = format!("columns 1-32\n{}", deck_of(&["1,7-24,0,30"]));
    on(&oslo, "run d.words").says("columns 1-32").exits(2);
}

#[test]
fn the_modifier_is_fitted_only_by_its_flag() {
    let programme = ["1,17-0,0,0"];
    run(&programme, "").says("stopped at 0 0-0").exits(0);
    run(&programme, "--aim").says("(0,0-0,1,0 X)").exits(0);
}

#[test]
fn the_trace_and_the_time_are_the_real_machines() {
    let ran = run(&["1,27-25,0,0", "1,1-1,0,0 X"], "--trace --time");
    // Row Y comes after 130 major cycles, and row 9 of the fourth card after 1192 in all.
    ran.says(" 4160  0,0-0,0,0 X ").says("1,27-25,0,0              00000001");
    ran.says("would have taken 1.22").says("for 49 instructions").exits(0);
}

#[test]
fn check_lists_a_deck_and_finds_what_is_out_of_place() {
    let check = |order: &[usize], edit: [&str; 2]| {
        let deck: String = order.iter().map(|&card| cards()[card].clone()).collect();
        on(&deck.replacen(edit[0], edit[1], 1), "check d.words --lang deuce")
    };
    let sound = check(&[0, 1, 2, 3, 4], ["", ""]);
    for line in ["1,12-24,0,0            # DL1 m.c. 0", "enters the programme", "0 errors, 0 w"] {
        assert!(sound.exits(0).contains(line), "{line}: {sound:#?}");
    }
    for (order, edit, status, words) in [
        (&[0, 1, 2][..], ["", ""], 1, "2 of its 3 cards"),
        (&[0, 1, 1, 2, 3], ["", ""], 1, "1 of its 3 cards"),
        (&[0, 1, 3, 2], ["", ""], 1, "stops the reader"),
        (&[0, 2, 1, 3], ["", ""], 1, "in no triad"),
        (&[0, 1, 2, 3], ["1,26,25", "1,26,24"], 1, "should be 1,0-1,1,26,25 X"),
        (&[0, 2, 3], ["", ""], 0, "cards are missing"),
        (&[1, 2, 3, 0], ["", ""], 0, "belongs in front"),
        (&[0, 1, 2, 3], ["2 1,12-24,0,0", "2 0"], 1, "no triad enters"),
    ] {
        let ran = check(order, edit);
        assert!(ran.exits(status).contains(words), "{words}: {ran:#?}");
    }
    let numbered = |(card, number): (&String, &u8)| format!("{card}column 80 {number}\n");
    let deck: String = cards().iter().zip(&[1, 2, 3, 4, 6]).map(numbered).collect();
    assert!(on(&deck, "check d.words").exits(0).contains("numbered 6 follows"));
}

#[test]
fn a_misplaced_card_is_warned_of_in_a_run_and_not_repaired() {
    let deck = [0, 1, 3, 2].map(|card| cards()[card].clone()).concat();
    on(&deck, "run d.words").says("warning: this hole stops the reader").exits(1);
    assert!(on(&deck, "repair d.words").exits(1).contains("would make 0 repairs"));
}

#[test]
fn a_transcript_is_its_holes_in_any_code_and_with_its_blank_cards() {
    let scratch = Scratch::new();
    scratch.write("d.words", cards()[..4].concat());
    scratch.write("data.words", "card\nY 3\ncard\ncard\nY 2\ncard\n");
    let expected = [3, 0, 2, 0].map(powers_of).concat();
    for (written, read) in [("", ""), ("--code deuce", ""), ("--code ibm-026", "--code ibm-026")] {
        let ran = scratch.commands(&format!(
            "chadless convert d.words --to transcript {written} -o d.txt --force && \
             chadless convert data.words --to transcript {written} -o data.transcript --force && \
             chadless run d.txt --data data.transcript {read}"
        ));
        assert_eq!(ran.exits(0), expected, "{written}");
    }
}

#[test]
fn a_damaged_decimal_card_is_named_with_its_column() {
    let at = |column: usize, text: &str| format!("{}{text}\n", " ".repeat(column - 1));
    let with = |data: &str, line: &str| {
        let scratch = Scratch::new();
        scratch.write("d.words", deck_of(&COPIER)).write("data.transcript", data);
        scratch.commands(&format!("chadless {line} d.words data.transcript"))
    };
    let sound = at(21, "&12345678-0012345");
    for (card, column, words) in [
        (at(1, "&12345678-0012345"), 1, "outside columns 21-52"),
        (at(60, "12345678"), 60, "outside columns 21-52"),
        (at(20, "&12345678-0012345"), 20, "outside columns 21-52"),
        (at(40, "&12345678-0012345"), 53, "outside columns 21-52"),
        (at(21, "&12{#44}45678-0012345"), 24, "no figure"),
        (at(21, "{#c00}12345678-0012345"), 21, "no figure"),
        (at(21, "&123 5678-0012345"), 25, "has nothing"),
        (at(21, "&12345678 0012345"), 30, "have a sign"),
        (at(23, "&12345678-0012345"), 21, "other columns"),
        (at(1, ""), 21, "is blank"),
    ] {
        let (data, place) = (format!("{sound}{card}{sound}"), format!("card 2, column {column}\n"));
        let checked = with(&data, "check");
        assert!([words, &place].iter().all(|it| checked.exits(0).contains(it)), "{checked:#?}");
        with(&data, "run").says(words).says(&place);
    }
    with(&at(21, "&12{#44}45678-0012345"), "run").says("no figure");
    let labelled = ["1234567890", "", "0987654321"].map(|it| format!("{:>20}{it}\n", "JOB 17"));
    with(&labelled.concat(), "check --strict").exits(0);
    with(&format!("{sound}{sound}{}", at(21, "&12")), "check --strict").exits(0);
}

#[test]
fn a_lost_triad_for_the_drum_is_seen_by_the_tracks_numbers() {
    let check = |tracks: &[i32], mark: i32| {
        let triad = |(index, track): (usize, &i32)| {
            let head = track | if index + 1 == tracks.len() { mark } else { 0 };
            format!("card\nY {head}\ncard\ncard\n")
        };
        let triads: String = tracks.iter().enumerate().map(triad).collect();
        on(&(deck_of(&COPIER) + &triads), "check d.words").exits(0).to_owned()
    };
    for (tracks, mark, words) in [
        ([17, 18, 19, 20, 21, 22], i32::MIN, "0 warnings"),
        ([17, 19, 18, 20, 21, 22], i32::MIN, "0 warnings"),
        ([10, 20, 30, 40, 50, 60], i32::MIN, "0 warnings"),
        ([17, 18, 20, 21, 22, 23], i32::MIN, "no triad for track 19 (1/3),"),
        ([23, 22, 21, 20, 17, 16], i32::MIN, "track 18 (1/2) to track 19 (1/3)"),
        ([17, 18, 18, 19, 20, 21], i32::MIN, "second triad for track 18"),
        ([17, 18, 19, 20, 21, 22], 0, "lacks the P32"),
    ] {
        let said = check(&tracks, mark);
        assert!(said.contains(words), "{words}: {said}");
    }
}

#[test]
fn polling_an_empty_reader_is_a_normal_end_and_the_limit_says_what_is_seen() {
    // The drum holds things up until the deck's last row and its TIL have gone.
    let looping = |first: &str, second: &str| {
        run(&["1,1-31,0,0", "1,11-13,0,0", "1,12-24,0,0", first, second], "--max-steps 50000")
    };
    for poll in ["1,2-24,0,0", "1,0-28,0,0"] {
        looping(poll, "1,14-14,0,28").says("out of cards, and the machine waits at 1 ").exits(0);
    }
    looping("1,2-24,0,0", "1,27-25,0,28").says("reader is running and empty").exits(1);
    let heedless = looping("1,13-13,0,0", "1,14-14,0,28");
    assert!(!heedless.says("still running").stderr.contains("alarm"));
    run(&["1,7-24,0,0", "1,27-25,0,30"], "--max-steps 100").says("alarm is sounding").exits(1);
    run(&["1,7-24,0,0", "1,14-24,0,0"], "").says("alarm is sounding").exits(2);
}
