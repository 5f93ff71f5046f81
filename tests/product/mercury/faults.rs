//! The faults and the checklist of Appendix 1.

use super::{command, gives, run};

/// `check` ends with `status`, and its first finding has `message` at `line`.
#[track_caller]
fn finds(programme: &str, status: i32, message: &str, line: usize) {
    let ran = command("check", programme, &["--json"]);
    let findings: serde_json::Value = serde_json::from_str(ran.exits(status)).unwrap();
    let first = &findings["diagnostics"][0];
    assert!(first["message"].as_str().is_some_and(|it| it.contains(message)), "{findings:#}");
    assert_eq!(first["place"]["line"], line, "{findings:#}");
}

#[test]
fn faults_during_input() {
    // Each `x = 1` takes five of the 832 registers.
    finds(&format!("{}end", "x = 1; ".repeat(170)), 0, "fault 1 (chapter overflow)", 167);
    finds("1) x = 1; 1) end", 1, "fault 2 (label set twice)", 2);
    finds("1) x = 1; jump 7; end", 1, "fault 3 (label not set)", 2);
    finds(&format!("x = π{}; end", "π".repeat(130)), 0, "fault 4 (instruction too large)", 1);
    finds(&format!("x = 1{}; end", " + 1/2".repeat(12)), 0, "fault 5 (instruction too large)", 1);
    finds("a → 239; b → 240; end", 1, "fault 6 (directives over 480)", 2);
    finds("a → 9; b1 = 0; end", 1, "fault 7 (directives not set)", 2);
    finds("chapter 0; variables 1; end; close", 1, "fault 7", 2);
    finds("chapter 1; end; close; chapter 0; end; close", 1, "fault 9 (first instruction", 2);
    for order in
        ["40, 2", "408 (x)", "190, 0", "300 (3)", "400, 3", "410 (2.5)", "200 (x)", "300, 2000"]
    {
        finds(&format!("{order}; end"), 1, "fault 10 (incorrectly punched machine", 1);
    }
    finds("a → 9; 407 (ai); end", 1, "fault 10", 2);
    finds("i = 1(1)3; end", 1, "fault 11 (non-correspondence of cycles)", 1);
    finds("x = 1; repeat; end", 1, "fault 11", 2);
    let nine_deep = ('i'..='q').map(|index| format!("{index} = 1(1)2; ")).collect::<String>();
    finds(&format!("{nine_deep}{}end", "repeat; ".repeat(9)), 1, "only 8 deep", 9);
    finds("i = 1(1)3; i = 1(1)2; repeat; repeat; end", 1, "fault 12 (duplication of index", 2);
}

#[test]
fn entry_faults_are_found_by_check_but_met_only_when_reached() {
    for (call, fault) in [
        ("across 2/1", "fault 8 (chapter entry label not set)"),
        ("down 1/2", "fault 8"),
        ("down 1/1 - 600", "fault 13 (non-existent subprogramme)"),
        ("down 1/1 - 502", "fault 13"),
    ] {
        let programme = format!("chapter 1; 1) up; close; chapter 0; i = 1 ?; {call}; end; close");
        finds(&programme, 1, fault, 6);
        assert_eq!(run(&programme).says(fault).says("line 6").exits(1), "\n 1  \n");
    }
}

#[test]
fn faults_during_execution() {
    run("read (x); end; →; 1*5").says("fault 32 (spurious character").says("line 4").exits(1);
    run("read (x); end; →; 1,127").says("fault 32").exits(1);
    for (instruction, fault) in [
        ("x = φ sqrt (-1)", "fault 33 (square root of a negative"),
        ("x = φ exp (177)", "fault 34 (exponential of a large"),
        ("x = φ log (-1)", "fault 35 (logarithm of a negative"),
        ("x = φ log (0)", "fault 35"),
        ("(x, y) = φ exp (200, 0)", "fault 34"),
    ] {
        run(&format!("i = 1; {instruction}; end")).says(fault).says("line 2").exits(1);
        gives(&format!("{instruction}; end; 100) i = 100 ?; end"), &[100.0], 0.0);
    }
    gives("x = φ exp (176.5); x = φ log (x) ?; end", &[176.5], 1e-8);
}

#[test]
fn runs_that_go_wrong_end_in_a_message() {
    for (programme, message) in [
        ("x = 2; 1) x = xx; jump 1", "accumulator overflow"),
        ("x = 0; y = 1/x; end", "division by zero"),
        ("read (x); end; →; 1,78", "accumulator overflow"),
        ("a → 9; i = 480; ai = 1; end", "outside the store: it is location 480"),
        ("a → 9; i = 0; x = a(i-1); end", "outside the store: it is location -1"),
        ("i = 1(2)4; repeat; end", "still running after 5000 steps"),
        ("read (x); end", "the tape has run out"),
        ("x = 1", "past the last instruction"),
        ("up", "no `down`"),
        ("1) down 1/0", "only three deep"),
        ("n = 1; jump (n); 1) end", "`n` holds 1, and no label"),
        ("m = 2; n) = m); 1) end", "fault 3"),
        ("592, 0", "no `int step`"),
        ("m = -1; print (1) m, 2; end", "-1 places"),
    ] {
        command("run", programme, &["--max-steps", "5000"]).says(message).says("line").exits(1);
    }
}

#[test]
fn forms_that_are_not_permitted() {
    for (line, message) in [
        ("y = sqrt (x)", "needs φ"),
        ("i = int pt (x)", "needs φ"),
        ("y = φ cosh (x)", "no function `φ cosh`"),
        ("y = 2 φ sin (x)", "whole of the right-hand side"),
        ("y = φ sin x", "expected `(`"),
        ("y = x/2a", "single quantity"),
        ("y = a * b", "side by side"),
        ("y = 2(a + b)", "brackets go only"),
        ("y = a(3+i)", "expected an index"),
        ("y = a480", "outside the store"),
        ("y = 1,5", "end of the line"),
        ("y = π'", "no π'"),
        ("i = j/2", "solidus"),
        ("i = x", "only indices"),
        ("i = 1.5", "whole number"),
        ("jump 1, x > i", "cannot be compared"),
        ("jump 1, x < y", "which Mercury lacks"),
        ("jump (1)", "expected an index"),
        ("128) x = 1", "from 1 to 127"),
        ("read x", "expected `(`"),
        ("(u, v) = (x, y) ?", "`?` goes only"),
        ("(u, v) = (x, y) + (x, y) + (x, y)", "only one operation"),
        ("((u, v)) = ((x, y))", "`double length`"),
        ("a' = φ11 (b', c')", "expected `,`"),
        ("φ11 (b', c', 4)", "the form is a' = φ11"),
        ("+ 3", "numbers go before"),
        ("newlime", "no instruction"),
    ] {
        finds(&format!("a → 9; 1) x = 1; {line}; end"), 1, message, 3);
    }
    finds("i = -1(1)3; repeat; end", 1, "cannot be negative", 1);
}

#[test]
fn one_mistake_makes_one_error() {
    for programme in [
        "i = 1(1)3; repaet; end",
        "i = 1(1; repeat; end",
        "chapter 1; 1) up; clse; chapter 0; down 1/1; end; close",
        "chaptr 1; 1) up; close; chapter 0; down 1/1; end; close",
        "chapter 0; captin; some words; end; close",
        "1) x = +; jump 1",
    ] {
        let ran = command("check", programme, &[]);
        assert!(ran.exits(1).contains("1 error,"), "{ran:#?}");
    }
}

#[test]
fn the_checklist() {
    finds("chapter 1; 1) up; chapter 0; end; close", 1, "no `close`", 3);
    finds("chapter 1; 1) end; close", 1, "no chapter 0", 3);
    finds("chapter 0; end", 0, "no `close`", 1);
    finds(
        "chapter 2; 1) up; close; chapter 1; 1) up; close; chapter 0; end",
        1,
        "cannot follow",
        4,
    );
    finds("x = 1; 1) y = y + x; jump 1, 9 > y; end", 0, "before it has been set", 2);
    finds("a → 9; a0 = 1; x = aj; end", 0, "`j` is used before", 3);
    finds("i = 600; end", 0, "wraps round to -424", 1);
    finds("i = 1; j = 600i; end", 0, "wraps round", 2);
    finds("i = 1(1)3; i = 2; repeat; end", 0, "reset inside its own cycle", 2);
    finds("i = 1(2)4; repeat; end", 0, "does not come to its last value", 1);
    finds("a → 9; i = 1; a(i) = 1; end", 0, "no brackets round a plain suffix", 3);
    finds("a → 9; a10 = 1; end", 0, "beyond `a → 9`", 2);
    finds("n) = 1); x = n; jump (n); 1) end", 0, "remembers a label", 2);
    finds("title; chapter 0; end", 0, "follows `title`", 2);
    finds("chapter 0; 1) jump 1; close", 0, "neither `end` nor `rmp`", 3);
    finds("read (x); end; →; 1; 2(", 0, "fault 32", 5);
}

#[test]
fn the_checks_for_int_step() {
    let sound = "f → 1; g → 1; h → 1; y → 1; n = 1; h = 1; x = 0; y1 = 1; int step (10); end; \
                 10) f1 = y1; 592, 0";
    assert!(command("check", sound, &[]).exits(0).contains("0 errors, 0 warnings"));
    finds(&sound.replace("592, 0", "end"), 1, "no `592, 0`", 9);
    finds(&sound.replace("g → 1", "a → 1"), 1, "fault 7", 9);
    finds(&sound.replace("h = 1", "a = 1"), 0, "must be set before `int step`", 9);
    finds(&sound.replace("f1 = y1", "g1 = y1"), 0, "must not alter", 11);
    run(&sound.replace("n = 1", "n = 2")).says("needs `→ 2`");
}

#[test]
fn what_is_set_on_some_earlier_path_is_not_warned_of() {
    let programme = "chapter 1; 1) y = 2; up; close; \
                     chapter 0; jump 2; 1) z = x + y; end; 2) x = 1; down 1/1; jump 1; close";
    assert!(command("check", programme, &[]).exits(0).contains("0 errors, 0 warnings"));
}
