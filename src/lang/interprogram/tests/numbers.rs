//! Arithmetic and printing, against the figures in the manual.

use super::*;

#[test]
fn the_results_of_example_1() {
    let setup =
        INTERPROGRAM.with_data("25.382 2.754 7 0.92  31.542 -1.832 9 1.24  27.356 +1.113 3 -95.76");
    let ran = setup.run(
        "SET J = 2; *1 INPUT B, & A(3), & X, & Y, TAKE X, DIVIDE BY Y, MULTIPLY BY A(3); \
         SUBTRACT 27.394, ADD B, REPLACE R, OUTPUT R, REPEAT FROM *1 J TIMES",
    );
    assert_eq!(ran.words(), "18.9424 -9.14884 -.0727539");
}

#[test]
fn rows_of_the_table_in_example_4() {
    let row = "INPUT D, OUTPUT, FORM NATURAL LOG, OUTPUT, FORM EXPONENTIAL, OUTPUT, TAKE D, \
               FORM SINE, OUTPUT, TAKE D, FORM TANGENT, OUTPUT, FORM ARCTAN, OUTPUT";
    let rows = [
        ("0.0", ".000000 -14.5580 .000000 .000001 .000001 .000001"),
        ("0.5", ".500000 -.693138 .500000 .999998 524297 .500000"),
        ("2.71828", "2.71829 .999982 2.71821 .773952 -1.22220 -.281726"),
        ("-0.25", "-.250000 -1.38628 .250000 -.707107 -.999998 -.249996"),
        ("-4567.89", "-4567.94 8.42670 4566.89 .336889 .357805 .109375"),
    ];
    for (data, expected) in rows {
        assert_eq!(INTERPROGRAM.with_data(data).run(row).words(), expected);
    }
}

#[test]
fn functions_are_near_their_true_values() {
    use std::f64::consts::PI;
    type Truth = fn(f64) -> f64;
    let functions: [(&str, Truth); 7] = [
        ("SQUARE ROOT", f64::sqrt),
        ("SINE", |x| (x * PI).sin()),
        ("COSINE", |x| (x * PI).cos()),
        ("TANGENT", |x| (x * PI).tan()),
        ("ARCTAN", |x| x.atan() / PI),
        ("NATURAL LOG", f64::ln),
        ("EXPONENTIAL", f64::exp),
    ];
    for (name, truth) in functions {
        for x in [0.001, 0.1875, 0.375, 0.875, 1.0, 1.3125, 3.625, 4.0] {
            let statements = format!("TAKE {x:.4}, FORM {name}, OUTPUT");
            for arithmetic in [Arithmetic::Period, Arithmetic::Double] {
                let printed: f64 =
                    Setup { arithmetic, ..INTERPROGRAM }.run(&statements).words().parse().unwrap();
                assert!(
                    (printed - truth(x)).abs() < 2e-4 * truth(x).abs().max(0.1),
                    "{statements}: {printed}"
                );
            }
        }
    }
}

#[test]
fn both_layouts() {
    let both = |name: &str, value: &str| {
        run(&format!("SET {name} = {value}, TAKE {name}, OUTPUT, OUTPUT {name}"))
    };
    assert_eq!(both("J", "-444").results(), "-444  -444 \n");
    assert_eq!(both("J", "-4").results(), "-  4  -4 \n");
    assert_eq!(both("J", "0").results(), "   0    \n");
    assert_eq!(both("X", "-.001953125").results(), "-.001953  -.00195312 \n");
    assert_eq!(both("X", "1.(7)").results().len(), 2 * " 10000000  ".len());
}

#[test]
fn there_is_no_true_zero() {
    assert_eq!(run("SET X = 0, OUTPUT X").words(), ".000000475906");
    assert_eq!(run("TAKE 2., SUBTRACT 2., REPLACE X, OUTPUT X").words(), ".00000381469");
    assert_eq!(
        run("SET X = 0, TAKE 5, DIVIDE BY X, OUTPUT").warns("division by zero").words(),
        "10506629"
    );
}

#[test]
fn numbers_reach_far_beyond_doubles() {
    assert!(
        run("TAKE 1.(400), MULTIPLY BY THIS, FORM NATURAL LOG, OUTPUT")
            .words()
            .starts_with("1842.0")
    );
    run("TAKE 2.; *1 MULTIPLY BY THIS, GO TO *1").ends_with("beyond the range");
    run("TAKE 1.(9), FORM EXPONENTIAL").ends_with("beyond the range");
}

#[test]
fn where_the_compiler_runs_wild_there_is_a_warning() {
    run("TAKE -4., FORM SQUARE ROOT").warns("square root of a negative");
    assert_eq!(run("TAKE -1., FORM ARCTAN, OUTPUT").warns("exactly -1").words(), "-.250000");
    assert_eq!(
        INTERPROGRAM.with_data("1(2)").run("INPUT, OUTPUT").warns("needs a point").words(),
        "100.000"
    );
    assert_eq!(run("TAKE 1, DIVIDE BY 10, OUTPUT").warns("as zeros").words(), ".100000");
    assert_eq!(run("TAKE 4, FORM SQUARE ROOT, OUTPUT").warns("is an integer").words(), "2.00000");
}

#[test]
fn double_arithmetic() {
    let double = Setup { arithmetic: Arithmetic::Double, ..INTERPROGRAM };
    let ran =
        double.run("TAKE 3., OUTPUT, SUBTRACT 3, OUTPUT, IF THIS IS ZERO, TAKE 12345678., OUTPUT");
    assert_eq!(ran.words(), "3.00000 .000000 12345678");
    double.run("TAKE 1, DIVIDE BY 0").ends_with("division by zero");
}

#[test]
fn where_the_compiler_is_wrong_the_result_is_right_and_there_is_a_warning() {
    for (statements, right, warning) in [
        ("SET J = -2, TAKE 3., SUBTRACT J", 5.0, "adds here"),
        ("TAKE -2, REPLACE X, MULTIPLY BY X", 4.0, "wrong sign"),
        ("SET X = -4, TAKE -2., DIVIDE BY X", 0.5, "wrong sign"),
        ("TAKE -2, REPLACE X, FORM NATURAL LOG", std::f64::consts::LN_2, "LOG of half"),
        ("TAKE -999999., FORM ARCTAN", -0.5, "0 for the ARCTAN"),
        ("TAKE 1.(+2)", 100.0, "misreads"),
    ] {
        let printed: f64 =
            run(&format!("{statements}, OUTPUT")).warns(warning).words().parse().unwrap();
        assert!((printed - right).abs() < 1e-4, "{statements}: {printed}");
    }
    for statements in ["TAKE -2., DIVIDE BY -4.", "TAKE -2, MULTIPLY BY -4", "TAKE 3, SUBTRACT -2."]
    {
        assert_eq!(run(statements).warnings, run("TAKE 1.").warnings, "{statements}");
    }
}
