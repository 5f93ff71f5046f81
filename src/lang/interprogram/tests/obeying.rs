//! What each operation does.

use super::*;

#[test]
fn the_five_rules_for_the_mode_of_this() {
    assert_eq!(
        run("TAKE 510, ADD 5, OUTPUT, TAKE 100, MULTIPLY BY 7, OUTPUT").words(),
        "-509 -324"
    );
    assert_eq!(
        run("TAKE 1, ADD 1., OUTPUT, TAKE 4, DIVIDE BY 2, OUTPUT").words(),
        "2.00000 2.00000"
    );
    assert_eq!(run("SET X = 2, OUTPUT, SET J = 5, OUTPUT").words(), "2.00000 2.00000");
    assert_eq!(
        run("TAKE 187.644, REPLACE J, OUTPUT, TAKE 2, REPLACE THIS, OUTPUT").words(),
        "187 2.00000"
    );
    assert_eq!(
        run("TAKE -2.5, REPLACE J, OUTPUT J, TAKE 1, ADD 1, REPLACE X, OUTPUT").words(),
        "-3 2.00000"
    );
}

#[test]
fn set_and_its_repetition() {
    let ran = run("SET J = 3, & K = -J, & J = J + 5, & K = K - 99, & X = 2, OUTPUT J, & K, & X");
    assert_eq!(ran.words(), "8 -102 2.00000");
    assert_eq!(run("SET X = 2, & J = 3, OUTPUT").warns("write SET again").words(), "3");
}

#[test]
fn names_and_subscripts() {
    assert_eq!(run("SET VARIABLE = 2, OUTPUT VARIANCE").words(), "2.00000");
    let ran = run("SET MAXIMUM = 395, & ZZ(0) = 2, & A(0) = 1, OUTPUT A(-5), & A(MAXIMA-400), & A");
    assert_eq!((ran.words().as_str(), ran.warnings.as_str()), ("2.00000 2.00000 1.00000", ""));
    assert_eq!(run("SET J = 1, TAKE 7, REPLACE L(J), OUTPUT L(1)").words(), "7");
    assert_eq!(run("SET J = 6, & X = 2, OUTPUT A(J)").warns("beyond").words(), "2.00000");
    run("SET J = -6, OUTPUT A(J)").ends_with("outside the store");
    run("TAKE A(2), OUTPUT").warns("has not been given a value");
}

#[test]
fn conditions() {
    let holds = |this: &str, test: &str| {
        run(&format!("SET J = 1, TAKE {this}, IF THIS IS {test}, SET J = 2, OUTPUT J")).words()
            == "2"
    };
    for (this, test) in [
        ("0", "ZERO"),
        ("0", "POSITIVE"),
        ("-.0000004", "ZERO"),
        ("-.1", "NEGATIVE"),
        ("2", "GREATER THAN -200"),
        ("-2.5", "SMALLER THAN -2.4"),
        ("-2200000.", "MUCH GREATER THAN 1"),
        (".00002", "MUCH SMALLER THAN 23"),
    ] {
        assert!(holds(this, test), "{this} is {test}");
    }
    for (this, test) in [
        ("0", "NEGATIVE"),
        (".0000009", "ZERO"),
        ("2", "GREATER THAN 2."),
        ("2.", "SMALLER THAN 2"),
        ("2000000.", "MUCH GREATER THAN 1"),
        ("500", "MUCH GREATER THAN 0"),
    ] {
        assert!(!holds(this, test), "{this} is not {test}");
    }
    run("TAKE 1, IF THIS IS ZERO").ends_with("END OF INTERPROGRAM was skipped");
}

#[test]
fn a_comparison_with_a_scaled_variable_cuts_this() {
    let statements = "SET X = 1, TAKE 2.5, IF THIS IS GREATER THAN X, OUTPUT";
    assert_eq!(run(statements).warns("only the integral part").words(), "2");
    let by_the_manual = Setup { flags: &[("keep-this", "")], ..INTERPROGRAM }.run(statements);
    assert_eq!((by_the_manual.words().as_str(), by_the_manual.warnings.as_str()), ("2.50001", ""));
    assert_eq!(run("SET X = 1, IF THIS IS GREATER THAN X, SET J = 1, TAKE X, OUTPUT").warnings, "");
}

#[test]
fn repeat_counts_towards_zero() {
    let counted =
        |start| run(&format!("SET J = {start}; *1 TAKE J, OUTPUT, REPEAT FROM *1 J TIMES")).words();
    assert_eq!(counted(2), "2 1 0");
    assert_eq!(counted(-3), "- 3 - 2 - 1 0");
}

#[test]
fn processes_and_computed_labels() {
    let definitions = "GO TO *9; *1 ADD 1, EXECUTE PROCESS *2, END OF PROCESS DEFINITION; \
                       *2 ADD 10, END OF PROCESS DEFINITION; \
                       *3 EXECUTE PROCESS *1, END OF PROCESS DEFINITION; *8 *9 SET J = 26, TAKE 0";
    assert_eq!(run(&format!("{definitions}, EXECUTE PROCESS *J - 25, & *2, OUTPUT")).words(), "21");
    run(&format!("{definitions}, EXECUTE PROCESS *3")).ends_with("more than two levels");
    run(&format!("{definitions}, GO TO *2")).ends_with("no process being executed");
    run(&format!("{definitions}, GO TO *J + 3")).ends_with("no statement is labelled *29");
}

#[test]
fn pauses() {
    let statements = "SET J = 5; *1 INPUT, OUTPUT, PAUSE (J), GO TO *1";
    let setup = Setup { data: ["1", "2"], ..INTERPROGRAM };
    assert_eq!(setup.run(statements).warns("another data tape").words(), "1.00000 2.00000");
    assert_eq!(
        Setup { at_stop: AtStop::End, ..setup }.run(statements).warns("PAUSE 5").words(),
        "1.00000"
    );
    Setup { at_stop: AtStop::Continue, ..setup }.run(statements).ends_with("has run out");
}

#[test]
fn senseless_arithmetic_is_the_same_traced_or_not() {
    let statements = "TAKE 0|TAKE -1|TAKE -2.|TAKE X|TAKE K|TAKE A(J)|ADD 1|ADD X|ADD K|ADD THIS|ADD .3|\
        SUBTRACT THIS|SUBTRACT A(J)|SUBTRACT K|SUBTRACT X|MULTIPLY BY J|MULTIPLY BY X|MULTIPLY BY -1.|\
        MULTIPLY BY THIS|MULTIPLY BY 1.(99)|DIVIDE BY X|DIVIDE BY 0|DIVIDE BY -4|DIVIDE BY -2.|DIVIDE BY .7|\
        REPLACE X|REPLACE K|REPLACE THIS|REPLACE A(J)|SET X = -.5|SET K = K - 1|SET K = -J|\
        IF THIS IS GREATER THAN X|IF THIS IS GREATER THAN K|IF THIS IS SMALLER THAN -2.|\
        IF THIS IS SMALLER THAN A(J)|IF THIS IS MUCH SMALLER THAN 1|IF K IS ZERO|IF THIS IS NEGATIVE|\
        FORM SQUARE ROOT|FORM SINE|FORM TANGENT|FORM ARCTAN|FORM NATURAL LOG|FORM EXPONENTIAL|\
        EXECUTE PROCESS *2|OUTPUT|OUTPUT X";
    let statements: Vec<&str> = statements.split('|').collect();
    let mut random = fastrand::Rng::with_seed(1962);
    for round in 0..1000 {
        let body: Vec<&str> =
            (0..random.usize(1..12)).map(|_| *random.choice(&statements).unwrap()).collect();
        let source = programme(&format!(
            "SET J = 2, & K = -2, & X = 3, GO TO *1; *2 ADD 1, END OF PROCESS DEFINITION; \
             *1 {}, OUTPUT, OUTPUT X, REPEAT FROM *1 J TIMES",
            body.join(", ")
        ));
        let arithmetic = if round % 4 == 0 { Arithmetic::Double } else { Arithmetic::Period };
        let setup = Setup { arithmetic, ..INTERPROGRAM };
        setup.assert_same_traced(&source, &setup.run_source(&source));
    }
}
