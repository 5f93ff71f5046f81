//! What holds of the languages together: their limits, and that each knows its own programmes.

use super::LANGUAGES;
use super::testing::{Setup, messages, typed};

#[test]
fn a_source_beyond_the_limit_is_refused() {
    let vast = "1\n".repeat(1_000_001);
    let source = typed(&vast);
    for setup in LANGUAGES.iter().map(|language| Setup::of(language.name())) {
        let refusal = "the programme has more than 2000000 characters or frames";
        assert_eq!(messages(setup.check_source(&source)), [format!("Error: {refusal}")]);
        assert_eq!(setup.run_source(&source).ending, format!("unable: {refusal}"));
    }
    let half = &vast[..vast.len() / 2 + 1];
    Setup { data: [half, half], ..Setup::of("pegasus") }.fails("STOP", "the data has more than");
}

#[test]
fn braces_are_not_spelt_out_far_beyond_the_limit() {
    let source = typed("J1.0; {blank*60000000}; STOP");
    assert_eq!(source.symbols().len(), 2_000_001);
    Setup::of("pegasus").run_source(&source).ends_with("more than 2000000");
}

#[test]
fn findings_are_cut_short_with_a_word() {
    for language in ["pegasus", "mercury", "interprogram", "alphacode", "easicode"] {
        let heading =
            if language == "interprogram" { "TITLE; (4) INTERPROGRAM; " } else { "J1.0; " };
        let found =
            messages(Setup::of(language).check(&(heading.to_owned() + &"qq = %; ".repeat(900))));
        assert!(found.len() <= 202, "{language}");
        assert!(
            found.iter().any(|it| it.contains("not shown") || it.contains("too many")),
            "{found:?}"
        );
    }
}

#[test]
fn data_for_a_reader_that_is_not_there_is_warned_of() {
    for (language, text) in [("mercury", "end"), ("alphacode", "FINISH"), ("easicode", "31")] {
        Setup { data_b: "1", ..Setup::of(language) }.run(text).warns("no second reader");
    }
}

#[test]
fn an_endless_loop_ends_at_the_step_limit_and_its_signals_are_cut_short() {
    for (language, text) in [
        ("pegasus", "J1.0; n1 = 1; ->0; (->0)"),
        ("mercury", "1) x = 1; jump 1; end"),
        ("interprogram", "TITLE; (4) INTERPROGRAM; *1 TAKE 1, GO TO *1; END OF INTERPROGRAM"),
        ("alphacode", "1 JUMP to R1; FINISH"),
        ("easicode", "17 000 - A01 - 1 1; 31"),
    ] {
        Setup::of(language).fails(text, "still running after 5000 steps");
    }
    let pauses = "TITLE; (4) INTERPROGRAM; *1 PAUSE, GO TO *1; END OF INTERPROGRAM";
    let told = Setup::of("interprogram").run(pauses).lines;
    assert!(told.lines().count() == 1001 && told.ends_with("not shown\n"));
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
        assert!(
            !["alphacode", "easicode"].iter().any(|it| Setup::of(it).recognises(text)),
            "{text}"
        );
    }
}
