//! Data, headings, and the difference between typed text and tape.

use super::*;

const ECHO: &str = "*1 INPUT, GO TO *2, GO TO *3; *2 OUTPUT, GO TO *1; *3 PAUSE";

#[test]
fn the_heading_carries_the_date_and_title() {
    assert_eq!(run("TAKE 1, OUTPUT").page, "\nCSIRAC INTERPROGRAM COMPILED 23/9/58\n T\n   1 \n");
}

#[test]
fn forms_of_data() {
    let ran = INTERPROGRAM.with_data("+1\t- 2\n1{erase}0 .5(1)0.5(-1) end").run(ECHO);
    assert_eq!(ran.words(), "1.00000 -2.00000 10.0000 5.00001 .050000");
    assert_eq!(INTERPROGRAM.with_data("1, 2 # 3").run(ECHO).words(), "1.00000 2.00000");
    INTERPROGRAM.with_data("1,2 #").run(ECHO).warns("a comma does not end");
    INTERPROGRAM.with_data("1 2X").run(ECHO).ends_with("has to end with a space");
    INTERPROGRAM.with_data("1 ONE").run(ECHO).ends_with("expected a number");
    assert!(
        INTERPROGRAM.with_data("1").run(ECHO).ends_with("has run out").page.contains("1.00000")
    );
    assert_eq!(INTERPROGRAM.with_data("1.5").run("INPUT J, OUTPUT").warns("as 15").words(), "15");
}

#[test]
fn headings_in_the_data() {
    let statements = "COPY TAPE, INPUT, OUTPUT, IGNORE TAPE, INPUT, OUTPUT";
    let tapes = [
        ["Set 1\n1\nset 2\n2", ""],
        ["{blank*9}SET 1\n{blank}1 SET 2{blank}2", ""],
        ["{blank}SET 1\n{blank}1\n{blank*9}", "{blank*9}SET 2{blank}2"],
    ];
    for data in tapes {
        assert_eq!(
            Setup { data, ..INTERPROGRAM }.run(statements).results(),
            "SET 1\n 1.00000   2.00000 \n"
        );
    }
}

#[test]
fn typed_characters_end_at_a_blank_or_at_the_next_statement() {
    let punch = "PUNCH THE FOLLOWING CHARACTERS";
    let ran = run(&format!(
        "{punch}; Take a seat now; 1 + 2; *1 TAKE 1, OUTPUT, {punch} A{{blank}}OUTPUT"
    ));
    assert_eq!(ran.results(), "TAKE A SEAT NOW\n1 + 2\n   1  A   1 \n");
    assert_eq!(
        run(&format!("{punch}; A; TAKE 1; {{blank}}TAKE 2, OUTPUT")).results(),
        "A\nTAKE 1\n   2 \n"
    );
    assert_eq!(
        run(&format!("{punch} A: B; TAKE 1")).warns("no `:`").warns("stop code").results(),
        "A  B\nJ\n"
    );
}

#[test]
fn what_translation_ignores() {
    let ran = run("TA{erase}KE £1'2{stop}, add/×=3 # TAKE 9, OUTPUT; GOTO 1,, TAKE 0; 1 OUT PUT");
    assert_eq!(ran.words(), "15");
}

#[test]
fn a_tape_needs_its_blanks() {
    let typed = text("TAKE 1, OUTPUT");
    INTERPROGRAM.run_source(&INTERPROGRAM.unmended(&typed)).ends_with("no blank tape");
    let sound = INTERPROGRAM.unmended(&typed.replace("(2)", "{blank}(2)"));
    assert_eq!(INTERPROGRAM.run_source(&sound).words(), "1");
}

#[test]
fn data_hard_after_the_programme_is_kept() {
    let typed = text("INPUT J, OUTPUT").replace("(2)", "{blank}(2)") + "12\n";
    assert_eq!(
        INTERPROGRAM.run_source(&INTERPROGRAM.unmended(&typed)).warns("loses this").words(),
        "12"
    );
    assert_eq!(INTERPROGRAM.run_source(&Source::typed("test", &typed)).words(), "12");
}

#[test]
fn a_typed_programme_punches_a_tape_that_runs_the_same() {
    for fixture in FIXTURES {
        let typed = Source::typed("test", &fixture.to_lowercase());
        let tape = INTERPROGRAM.source(&INTERPROGRAM.punch(&fixture.to_lowercase()));
        let ran = INTERPROGRAM.run_source(&tape);
        assert_eq!((ran.ending.as_str(), ran.warnings.as_str()), ("", ""));
        assert_eq!(ran, INTERPROGRAM.run_source(&typed));
    }
}
