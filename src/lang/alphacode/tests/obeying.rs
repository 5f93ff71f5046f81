//! Alphacode's 61 forms and its failure stops.

use super::*;

/// The numbers that a programme punches, which its code words must punch too.
#[track_caller]
fn results(body: &str, data: &str) -> Vec<String> {
    let (setup, text) = (ALPHACODE.with_data(data), format!("{body}; FINISH"));
    let page = setup.page(&text);
    let words = setup.with_flags(&[("assemble", "")]).run(&text).punched;
    let assembled = setup.run_source(&ALPHACODE.source(&words));
    assert_eq!((&assembled.page, &*assembled.ending), (&page, ""), "{text}");
    page.lines().map(|line| line[8..].to_owned()).collect()
}

#[track_caller]
fn values(body: &str, data: &str) -> Vec<f64> {
    results(body, data).iter().map(|text| text.replace(' ', "e").parse().unwrap()).collect()
}

#[test]
fn figure_2_is_read_and_punched() {
    let text = "Read 3 DATA into X35 onwards; Read 1 DATA into N1; Read 1 DATA into N7; \
        Batch 3. Punch 3 RESULTS from X35 onwards. Type 1; Batch 4. Punch 1 RESULT from N1; \
        Batch 5. Punch 1 RESULT from N7; FINISH";
    let page = "  3   1 +3.75680000 +1\n  3   2 +3.90710000 +4\n  3   3 -5.60000000 -2\n  \
        4   1 +8.70000000 +1\n  5   1 +3.00000000 +0\n";
    let ran = ALPHACODE.with_data("37,568; +39071; -5.6 -2; +8.7 +1; +3.0 0").run(text);
    let cards = ALPHACODE.print(&ran.punched);
    assert_eq!(ran.page, page);
    assert!(cards.starts_with("      C75680000        {01003001\n"), "{cards}");
    assert!(cards.contains("      N60000000        }02003003\n"), "{cards}");
    let sheet =
        "Felt,Nr.,Xi/Ni,A,B; 3,1,X35,+3.7568,+1; ,2,X36,3.9071,4; ,3,,-5.6,-2; 4,1,,87,; 5,1,,3,0";
    for data in [&cards, page, sheet] {
        assert_eq!(ALPHACODE.with_data(data).page(text), page);
    }
}

#[test]
fn type_0_keeps_the_point_in_its_place() {
    let text = "5 DATA X1; Batch 1 Punch 5 RESULTS X1 Type 0; FINISH";
    let ran = ALPHACODE.with_data("-37.568; 0.056; 1.23456789e9; 1.23456789e-10; 0").run(text);
    let listed: Vec<&str> = ran.page.lines().map(|line| &line[8..]).collect();
    let shifted = ["+1234567.89 +3", "+0.0000000123456789 -2"];
    assert_eq!(
        listed,
        ["-37.5680000 +0", "+0.0560000000 +0", shifted[0], shifted[1], "+0.00000000 +0"]
    );
    let cards = ALPHACODE.print(&ran.punched);
    assert!(cards.starts_with("     3P5680000         {00001001\n"), "{cards}");
    assert!(cards.contains("123456G89              {03001003\n      {0000000123456789}02001004"));
    ALPHACODE.with_data(&cards).fails(text, "3,12-24");
}

#[test]
fn arithmetic_on_variables_and_parameters() {
    for (word, of_variables, of_parameters) in [
        ("PLUS", -5.0, -5.0),
        ("MINUS", -9.0, -9.0),
        ("MULTIPLIED by", -14.0, -14.0),
        ("DIVIDED by", -3.5, -3.0),
        ("MAXIMUM", 2.0, 2.0),
    ] {
        let text = format!(
            "2 DATA X1; 1 DATA N1; 1 DATA N2; T8 is X1 {word} X2; X2383 is T8 MOVED; \
            N63 is N1 {word} N2; 1 RESULTS X2383; 1 RESULTS N63"
        );
        assert_eq!(values(&text, "-7; 2; -7; 2"), [of_variables, of_parameters], "{word}");
    }
    let text = "X1 CONSTANT (-2.5); N1 X1 MOVED; N2 N1 MOVED; X1 N2 MOVED; N3 CONSTANT 4095; \
        N3 N3 PLUS 1; X2 N3 MOVED; X3 1 MINUS 0; X0 1 MOVED; X4 X0 MOVED; N4 CONSTANT 4; \
        Punch N4 RESULTS X1";
    assert_eq!(values(text, ""), [-3.0, 4096.0, 1.0, 0.0]);
}

#[test]
fn nine_digits_and_exponents_to_999() {
    let text = "1 DATA N1; N1 DATA X1; X5 X1 MULTIPLIED X1; X6 1 DIVIDED X3; X7 X6 MULTIPLIED X3; \
        X8 X2 MODULUS X4; X9 X5 PLUS 1; 5 RESULTS X5";
    let expected = ["+9.00000000 +998", "+3.33333333 -1", "+9.99999999 -1", "+5.00000000 -990"];
    assert_eq!(results(text, "4; +3 +499; 3e-990; 3; -4e-990")[..4], expected);
    let squared = "1 DATA X1; X1 X1 MULTIPLIED X1; 1 RESULTS X1; FINISH";
    ALPHACODE.with_data("1e500").fails(squared, "overflow");
    let ran = ALPHACODE.with_data("1e-500").run(squared);
    assert!(ran.warnings.contains("underflow") && ran.page.ends_with("+0.00000000 +0\n"));
    let double = Setup { arithmetic: Arithmetic::Double, ..ALPHACODE };
    let thirds = "X3 CONSTANT 3; X1 1 DIVIDED X3; X1 X1 MULTIPLIED X3; 1 RESULTS X1; FINISH";
    assert!(double.page(thirds).ends_with("+1.00000000 +0\n"));
}

#[test]
fn functions_are_right_to_the_last_digit() {
    for line in include_str!("../../../../fixtures/alphacode/functions.expected").lines().skip(2) {
        let [function, argument, result] = line.split(',').collect::<Vec<_>>()[..] else {
            panic!()
        };
        let text = format!("X1 is the CONSTANT ({argument}); X2 is {function} X1; 1 RESULTS X2");
        assert_eq!(results(&text, ""), [result], "{line}");
    }
}

#[test]
fn comparisons_jump_when_they_hold() {
    for (word, jumps) in [
        ("EQUALS", [0.0, 1.0, 0.0]),
        ("is UNEQUAL to", [1.0, 0.0, 1.0]),
        ("is AS BIG as", [0.0, 1.0, 1.0]),
        ("is BIGGER than", [0.0, 0.0, 1.0]),
    ] {
        for kind in ["X", "N"] {
            let text = format!(
                "1 DATA {kind}2; 2 Read 1 DATA {kind}1; X9 1 MOVED; If {kind}1 {word} {kind}2 Jump to R1; \
                X9 0 MOVED; 1 Punch 1 RESULTS X9; N9 UP TO 3 R2"
            );
            assert_eq!(values(&text, "-20; -300; -20; 1"), jumps, "{text}");
        }
    }
}

#[test]
fn section_3_6_counts_the_terms() {
    let text = "4 DATA X1; 1 DATA X2001;  2 N1 MODIFY; X2000 is X1 PLUS X2000; \
        If X2000 is AS BIG as X2001 Jump to R1; Count N1 UP TO 4 Jumping to R2; \
        1 Batch 9 Punch 1 RESULTS from N1";
    assert_eq!(values(text, "1; 2; 3; 4; 6"), [2.0]);
    assert_eq!(values(text, "1; 2; 3; 4; 11"), [0.0]);
}

#[test]
fn figure_1_punches_its_sums_under_the_key() {
    let text = "2 DATA X35; N3 CONSTANT 2; 1 03 17 X33 is X35 MULTIPLIED by X36; \
        2 01 X34 is X34 PLUS X33 Punch P; 3 10 Count N5 UP TO N3 Jumping to R17; 4 14 STOP; FINISH";
    let setup = ALPHACODE.with_data("3; 4");
    let page = setup.with_flags(&[("key-p30", "")]).page(text);
    assert_eq!(page, "  0   1 +1.20000000 +1\n  0   1 +2.40000000 +1\n");
    assert!(setup.page(text).is_empty() && setup.run(text).warnings.contains("--key-p30"));
}

#[test]
fn modify_moves_each_column() {
    let text = "6 DATA X1; N1 CONSTANT 1; N2 CONSTANT 2; N3 0 MINUS N1; N2 N1 MODIFY N3; \
        X5 X1 MULTIPLIED X4; N1 N0 MODIFY; N4 N2 PLUS N2; N2 N0 MODIFY; T1 1 MOVED; X8 T3 MOVED; \
        MODIFY N2; 2 RESULTS X5; 1 RESULTS N5";
    assert_eq!(values(text, "2; 3; 5; 7; 11; 13"), [15.0, 1.0, 4.0]);
    ALPHACODE.fails("N1 CONSTANT 9; N1 MODIFY; X1 X2380 MOVED; FINISH", "outside X0 to X2383");
}

#[test]
fn jumps_and_nested_subroutines() {
    let text = "N1 CONSTANT 7; JUMP to N1; X1 1 MOVED; 7 JUMP R0; JUMP to the subroutine S27; \
        BUZZ, stop and jump to R8; X1 0 MOVED; 8 JUMP S2; 1 RESULTS X1; STOP; \
        S27 SUBROUTINE; JUMP S2; X1 X1 PLUS X1; JUMP S2; END OF subroutine S27; \
        S2 SUBROUTINE; X1 X1 PLUS 1; END OF S2";
    assert_eq!(values(text, ""), [4.0]);
    ALPHACODE.fails("N1 CONSTANT 7; JUMP N1; FINISH", "no reference R7");
    ALPHACODE.fails("1 JUMP R1; FINISH", "still running");
}

#[test]
fn series_graphs_and_integrals() {
    assert_eq!(
        values("4 DATA X1; X9 is sum 3 term SERIES. Argument X1; 1 RESULTS X9", "2; 1; -3; 5"),
        [15.0]
    );
    let graph = "7 DATA X1; Read X9 from 3 pt. GRAPH at X1; 1 RESULTS X9";
    for (at, value) in [(1, 10.0), (2, 30.0), (5, 15.0), (6, 10.0)] {
        assert_eq!(values(graph, &format!("{at}; 1; 2; 6; 10; 30; 10")), [value]);
    }
    // Simpson's rules are exact for x³, whose integral is x⁴/4.
    for (steps, area) in [(1, 8.0), (2, 64.0), (3, 324.0), (4, 1024.0), (5, 2500.0)] {
        let text =
            format!("7 DATA X1; X9 is the {steps} step INTEGRAL with interval X1; 1 RESULTS X9");
        assert_eq!(values(&text, "2; 0; 8; 64; 216; 512; 1000"), [area]);
    }
}

#[test]
fn one_step_of_runge_kutta() {
    // y' = xy² from (1, 0.5) by 0.5. The classical formula was worked to 60 digits.
    let text = "3 DATA X1; Solve 1 DIFF.EQUATIONS at X1 intervals, using S1; 3 RESULTS X1; STOP; \
        S1 SUBROUTINE; X4 X3 MULTIPLIED X3; X4 X4 MULTIPLIED X2; END OF S1";
    let found = values(text, "0.5; 1; 0.5");
    assert!(found[..2] == [0.5, 1.5] && (found[2] - 0.727021495).abs() < 3e-9, "{found:?}");
}

#[test]
fn each_failure_stop_has_its_code() {
    for (instruction, data, code) in [
        ("X9 1 GRAPH X1", "1; 1; 1", "7,1-1"),
        ("X9 2 GRAPH X1", "0; 1; 2", "7,2-2"),
        ("X9 2 GRAPH X1", "3; 1; 2", "7,3-3"),
        ("X9 2 GRAPH X1", "1; 1; 1", "3,14-28"),
        ("X9 COSH-1 X1", "0.999999999; 0; 0", "0,16-0"),
        ("X9 0 INTEGRAL X1", "1; 1; 1", "0,16-0"),
        ("JUMP R1; STOP; S1 SUBROUTINE; 1 END OF S1", "0; 0; 0", "0,18-14"),
        ("X9 0 SERIES X1", "1; 1; 1", "0,21-21"),
        ("N1 X1 MOVED", "-2147483650; 0; 0", "0,30-21"),
        ("X9 ROOT X1", "-1e-999; 0; 0", "0,31-21"),
        ("N1 X1 MOVED; N1 1 DIVIDED N1", "-16384; 0; 0", "1,1-1"),
        ("N1 1 DIVIDED N0", "0; 0; 0", "1,2-2"),
        ("X9 EXP X1", "-4096; 0; 0", "1,30-21"),
        ("X9 SINH X1", "4096; 0; 0", "1,30-21"),
        ("X9 COSH X1", "1e900; 0; 0", "1,30-21"),
        ("X9 TANH X1", "4096; 0; 0", "1,30-21"),
        ("X9 SIN-1 X1", "1.00000001; 0; 0", "1,30-15"),
        ("X9 COS-1 X1", "-2; 0; 0", "1,30-15"),
        ("X9 LOG X1", "-1; 0; 0", "2,30-21"),
        ("X9 LOG X1", "0; 0; 0", "2,30-21"),
        ("X9 1 DIVIDED X1", "0; 0; 0", "3,14-28"),
        ("X9 TAN X1", "1.57079633; 0; 0", "3,14-28"),
        ("STOP", "1; 2 3; 4", "3,12-24"),
        ("STOP", "1; #N/A; 3; 4", "3,12-24"),
        ("1 DATA N1", "0; 0; 0; 2.5", "3,12-24"),
        ("X9 SIN X1", "536870912; 0; 0", "7,30-21"),
        ("X9 COS X1", "-6e8; 0; 0", "7,30-21"),
        ("X9 TAN X1", "1e999; 0; 0", "7,30-21"),
    ] {
        let text = format!("3 DATA X1; {instruction}; FINISH");
        ALPHACODE.with_data(data).fails(&text, &format!("failure stop {code}: "));
    }
}

#[test]
fn limits_that_the_machine_did_not_watch() {
    for (text, data, words) in [
        ("2 DATA X1", "1", "run out after 1 card"),
        ("X1 TANH-1 1", "", "TANH-1"),
        ("1 DATA N1; N1 N1 PLUS 1", "2e9", "overflow"),
        ("1 DATA N1; 1 N2 UP TO N1 R1", "4096", "4095 at most"),
        ("1 DATA N1; N1 DATA X2380", "5", "the last is X2383"),
        ("1 DATA X1; X1 EXP X1", "2400", "overflow"),
    ] {
        ALPHACODE.with_data(data).fails(&format!("{text}; FINISH"), words);
    }
}

#[test]
fn marks_and_keys_stop_the_machine() {
    let text = "X1 1 MOVED O; 1 RESULTS X1; X1 0 MOVED S; 1 RESULTS X1; STOP; 1 RESULTS X1; FINISH";
    let lines = |at_stop, flags| {
        let ran = Setup { at_stop, flags, ..ALPHACODE }.run(text);
        (ran.page.lines().count(), ran.lines.matches("1,2-24").count())
    };
    assert_eq!(lines(AtStop::Auto, &[]), (2, 1));
    assert_eq!(lines(AtStop::Auto, &[("key-p31", "")]), (2, 2));
    assert_eq!(lines(AtStop::Auto, &[("key-p32", "")]), (2, 5));
    assert_eq!(lines(AtStop::End, &[]), (1, 1));
    assert_eq!(lines(AtStop::End, &[("key-p31", "")]), (0, 1));
    assert_eq!(lines(AtStop::Continue, &[]), (3, 1));
    assert_eq!(values("1 Read 1 DATA X1; 1 RESULTS X1; BUZZ R1", "4; 5"), [4.0, 5.0]);
}

#[test]
fn an_earlier_warning_does_not_hide_a_failure_stop() {
    let going_on = Setup { at_stop: AtStop::Continue, ..ALPHACODE };
    let dividing = "1 Read 2 DATA X1; X3 is X1 DIVIDED X2; Count N1 UP TO 3 R1; FINISH";
    let ran = going_on.with_data("1e-900; 1e900; 1; 0; 2; 0").run(dividing);
    assert_eq!(ran.warns("underflow").warns("division by zero").warnings.lines().count(), 2);
    let graph = "Read 4 DATA X2; 1 Read 1 DATA X1; X9 2 GRAPH X1; Count N1 UP TO 2 R1; FINISH";
    going_on.with_data("1; 2; 10; 20; 0; 3").run(graph).warns("7,2-2").warns("7,3-3");
}

#[test]
fn code_words_have_the_fields_of_section_7_1_2() {
    let text = "5 X1 is X2 PLUS 1 P S; N1 is N1 DIVIDED N1 O; JUMP R5; STOP; FINISH";
    let cards = ALPHACODE.with_flags(&[("assemble", "")]).run(text).punched;
    let word = |card: usize, row: usize| -> u32 {
        (0..32).map(|at| u32::from(cards[card].values[at] & 0x800 >> row != 0) << at).sum()
    };
    let words: Vec<u32> = (0..12).map(|row| word(9, row)).collect();
    let plus = [512 | 0xfff << 12 | 1 << 24 | 1 << 30, 513 | 1 << 31];
    let divided = [3 | 3 << 12 | 16 << 24 | 1 << 31, 3 | 1 << 30];
    assert_eq!(words, [plus, divided, [0, 1], [5 << 24, 1 << 12], [!0, !0], [!0, 0]].concat());
    assert_eq!((cards.len(), word(0, 5)), (10, 1));
}
