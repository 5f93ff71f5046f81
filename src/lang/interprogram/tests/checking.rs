//! What `check` finds, and where.

use super::*;

/// Each message, with the text that it points at.
fn findings(source: &Source) -> Vec<(String, String)> {
    let found = INTERPROGRAM.check_source(source);
    let marked = |span: crate::lang::Span| {
        source.symbols()[span.start..span.end]
            .iter()
            .map(|symbol| symbol.token.to_string())
            .collect()
    };
    found.into_iter().map(|found| (found.message, marked(found.span.unwrap()))).collect()
}

#[track_caller]
fn assert_finds(source: &Source, message: &str, place: &str) {
    let found = findings(source);
    assert!(found.len() == 1 && found[0].0.contains(message) && found[0].1 == place, "{found:?}");
}

#[test]
fn each_fault_is_found_once_at_its_place() {
    for (statements, message, place) in [
        ("MULTIPLY 3, & 4", "OPERATION NOT IN DIRECTORY", "MULTIPLY"),
        ("IF THIS IS LESS THAN 3, TAKE 1", "OPERATION NOT IN DIRECTORY", "LESS THAN"),
        ("TAKE Q, & Q", "UNASSIGNED VARIABLE", "Q"),
        ("SET X = 1, TAKE A(X)", "NON INTEGER SUBSCRIPT", "X"),
        ("TAKE A(1.5)", "NON INTEGER SUBSCRIPT", "1.5"),
        ("TAKE A(J + K)", "expected a digit", "K"),
        ("TAKE A(-6)", "outside the store", "A(-6)"),
        ("TAKE A(6)", "reserves no room", "A(6)"),
        ("TAKE 1000", "taken as -24", "1000"),
        ("TAKE 1 ADD 2", "expected a comma", "ADD"),
        ("GO TO *7", "no statement is labelled *7", "GO TO *7"),
        ("*151 TAKE 1", "labels run from", "151"),
        ("*1 TAKE 1; *1 TAKE 2", "used twice", "1"),
        ("SET J = K + 1", "only to the integer being set", "K + 1"),
        ("SET X = J", "expected a constant", "J"),
        ("REPLACE 3", "the name of a variable", "3"),
        ("& 3", "no operation here", "&"),
        ("*1 REPEAT FROM *1 J TIMES, TAKE 1", "never obeyed", "T"),
        ("*1 REPEAT FROM *1 A TIMES", "integer variable", "A"),
        ("IF J IS GREATER THAN 2, TAKE 1", "compares THIS", "J IS GREATER THAN"),
        ("TAKE 1., SUBTRACT -2", "adds this integer", "SUBTRACT -2"),
    ] {
        assert_finds(&programme(statements), message, place);
    }
}

#[test]
fn faults_in_the_preliminary_statements() {
    for (sound, faulty, message, place) in [
        ("(1) TITLE T\n", "", "begin with (1) TITLE", "("),
        ("(4) COMPILE THE FOLLOWING INTERPROGRAM\n", "", "has to come before", "T"),
        ("INTEGERS J", "INTEGERS B C D E J", "only 8 integers", "MAXIMUM"),
        ("L(0) L(1)", "L(1)", "does not reserve L(1)", "L"),
        ("END OF INTERPROGRAM", "", "ends before END OF", "1"),
    ] {
        let source = Source::typed("test", &text("TAKE 1").replacen(sound, faulty, 1));
        assert_finds(&source, message, place);
    }
}

#[test]
fn the_store_is_larger_with_a_label() {
    let reserving = |statement, room| Source::typed("test", &text(statement).replace("A(5)", room));
    assert_eq!(findings(&reserving("TAKE 1", "A(200)")), []);
    assert_finds(&reserving("TAKE 1", "A(300)"), "STORE CAPACITY EXCEEDED", "END OF INTERPROGRAM");
    assert_eq!(findings(&reserving("*1 TAKE 1", "A(500)")), []);
    let long = programme(&format!("*1 {}", "TAKE 1.5; ".repeat(400)));
    assert_finds(&long, "STORE CAPACITY EXCEEDED", "END OF INTERPROGRAM");
}

#[test]
fn recognition() {
    for yes in [&text("FROBNICATE"), "INPUT X, MULTIPLY BY X\nREPLACE Y, OUTPUT\n", FIXTURES[1]] {
        assert!(INTERPROGRAM.recognises(yes), "{yes}");
    }
    for no in [
        "\nCSIRAC INTERPROGRAM COMPILED 1/6/60\n T\n 1.00000\n",
        "Take the tape, and replace it.\nOutput is slow: divide by two.\nSet it down.\n",
        include_str!("../../../../fixtures/pegasus/kepler.txt"),
    ] {
        assert!(!INTERPROGRAM.recognises(no), "{no}");
    }
}
