//! What `check` finds.

use super::*;
use crate::lang::Severity;

fn messages(setup: &Setup, text: &str, severity: Severity) -> Vec<String> {
    let found = setup.check(text).into_iter().filter(|found| found.severity == severity);
    found.map(|found| found.message).collect()
}

#[test]
fn every_forbidden_form_is_found_in_one_pass_and_marked() {
    let faults = [
        ("v5 = v1 / n0", "n0"),
        ("v1 = v(n5+7)", "v(n5+7)"),
        ("v1 = v(7-n5)", "-"),
        ("v1 = v(2048+n5)", "2048"),
        ("v1 = SIN -0.721", "-"),
        ("v1 = 0.56 / -1.7329", "-"),
        ("v1 = v2 + v3 + v4", "+"),
        ("v1 = v2 * v3", " * "),
        ("v1 = n1 + n2", "n1"),
        ("v1 = n1 / 2.5", "2.5"),
        ("v1 = SQRT n1", "n1"),
        ("v1 = LN v1", "LN"),
        ("v1 = 1 000", " "),
        ("v1380 = 1", "v1380"),
        ("n28 = 1", "n28"),
        ("n1 = 8192", "8192"),
        ("n1 = n2 + 0.5", "0.5"),
        ("n1 = v1 + 1", "v1"),
        ("n1 = INT v1", "n1"),
        ("3 = v1", "3"),
        ("→0, v1 > n1", "v1"),
        ("→0, n1 =* n2", "n1"),
        ("→0, v1 < v2", "<"),
        ("→v1", "v"),
        ("→7", "7"),
        ("X →0", "X"),
        ("X PRINT v1, 3000", "X PRINT"),
        ("XP v1 = TAPE", "XP v1 = TAPE"),
        ("X S v1 = 1", "X S"),
        ("PRINT v1, 5000", "5000"),
        ("PRINT v1, v2", "v2"),
        ("v1 = TAPE 0", "0"),
        ("n20 = TAPE 9", "9"),
        ("TAPEB", "TAPEB"),
        ("102) v1 = 1", "102"),
        ("0) v1 = 1", "0"),
        ("v1 = 1)", ")"),
        ("ALTER 9", "9"),
        ("ALTER 0, 99", "0, 99"),
    ];
    let source = Source::typed("test", &programme(&faults.map(|(line, _)| line).join("; ")));
    let report = PEGASUS.check_source(&source);
    let marked = report.iter().filter(|found| found.is_error()).map(|found| {
        let span = found.span.unwrap();
        let text = source.symbols()[span.start..span.end].iter().map(|s| s.token.to_string());
        (source.place(span.start).line, text.collect::<String>())
    });
    let expected = (2..).zip(faults).map(|(line, (_, mark))| (line, mark.to_owned()));
    assert_eq!(marked.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}

#[test]
fn numbers_read_but_never_set_are_warned_of() {
    let text = programme("v10=TAPE2; v(50+n3)=v9; v1=v11+v12; v1=v60; v1=vn4");
    let warnings = messages(&PEGASUS, &text, Severity::Warning);
    assert_eq!(
        warnings,
        ["n3", "v9", "v12", "n4"].map(|name| format!("{name} is read but never set"))
    );
}

#[test]
fn a_label_used_twice_is_an_error_but_the_later_one_runs() {
    let text = programme("→1; 1)XPn1=1; 1)XPn1=2");
    assert_eq!(messages(&PEGASUS, &text, Severity::Error), ["label 1 is used twice"]);
    assert_eq!(run(&text).words(), "+2");
}

#[test]
fn the_drums_hold_210_and_594_instructions() {
    // STOP and the interlude make two more.
    let of_length = |count: usize| programme(&vec!["n1=1"; count - 2].join("; "));
    let small = Setup { flags: &[("drum", "small")], ..PEGASUS };
    let large = Setup { flags: &[("drum", "large")], ..PEGASUS };
    for (setup, most) in [(small, 210), (large, 594)] {
        assert_eq!(setup.check(&of_length(most)), []);
        assert_eq!(setup.run(&of_length(most)).words(), "");
        setup.run(&of_length(most + 1)).ends_with(&format!("holds {most} instructions"));
    }
    assert!(run(&of_length(211)).warnings.contains("needs the large drum"));
}

#[test]
fn the_allocation_of_section_3_15() {
    let setup = Setup { flags: &[("allocation", "120.5,123.3,250")], ..PEGASUS };
    assert_eq!(setup.check(&programme("74)n21=1; v1012=1")), []);
    assert_eq!(setup.check(&programme("75)n1=1; n22=1; v1013=1")).len(), 3);
}

#[test]
fn a_fault_in_an_interlude_makes_one_error() {
    let text = lines("J1.0; STOP; (v1=1; →0,)");
    assert_eq!(messages(&PEGASUS, &text, Severity::Error).len(), 1);
    let open = lines("J1.0; STOP; (→0");
    assert_eq!(messages(&PEGASUS, &open, Severity::Error), ["this bracket is never closed"]);
}

#[test]
fn programmes_are_told_from_other_text() {
    let is_taken = |text: &str| PEGASUS.recognises(text);
    for text in
        FIXTURES.into_iter().chain(["v5 = v1 / n0; ->1", "J1.0; v1 = = 2", "V1=2; PRINT V1,3000"])
    {
        assert!(is_taken(text), "{text}");
    }
    for text in [
        "",
        "+1 +2; -3 L; Z",
        "Dear Sir,; the tape is enclosed.; STOP",
        "chapter 0; v→10; 1) v1 = v2 + v3; n = 1(1)5; print (v1) 1,2; repeat; jump 1; close; →",
        "(1) TITLE SUMS; INPUT, & CALL IT A; *1 TAKE A, ADD B; GO TO *1",
        "1 X1 = X2 PLUS X3; 2 X4 = ROOT X1; 3 STOP",
    ] {
        assert!(!is_taken(text), "{text}");
    }
}
