//! φ8 to φ31.

use super::{gives, printed, run};

/// B is at 0, C at 4 and the diagonal D at 8; `size` elements of the result are at 100.
#[track_caller]
fn result(operation: &str, expected: &[f64]) {
    let programme = format!(
        "b' = 0; c' = 4; d' = 8; a' = 100; x = 3; φ10 (b', 10); {operation}; \
         φ9 (a', 1, {}, 8); end; →; 1  2  3  4; 5  6  7  9; 10  20",
        expected.len()
    );
    gives(&programme, expected, 2e-7);
}

#[test]
fn linear_combinations() {
    result("a' = φ11 (b', c', 4)", &[6.0, 8.0, 10.0, 13.0]);
    result("a' = φ12 (b', c', 4)", &[-4.0, -4.0, -4.0, -5.0]);
    result("a' = φ13 (b', x, c', 4)", &[16.0, 20.0, 24.0, 31.0]);
    result("100 = φ14 (0, -0.5, 4, 3)", &[3.5, 5.0, 6.5, 0.0]);
    result("-900 = φ15 (c', 2); a' = φ15 (-900, 2)", &[5.0, 6.0]);
}

#[test]
fn unit_and_diagonal_matrices() {
    result("a' = φ17 (b', 2)", &[2.0, 2.0, 3.0, 5.0]);
    result("a' = φ18 (b', 2)", &[0.0, 2.0, 3.0, 3.0]);
    result("a' = φ19 (b', x, 2)", &[4.0, 2.0, 3.0, 7.0]);
    result("a' = φ20 (b', x, 2)", &[-2.0, 2.0, 3.0, 1.0]);
    result("a' = φ21 (b', d', 2)", &[11.0, 2.0, 3.0, 24.0]);
    result("a' = φ22 (b', d', 2)", &[-9.0, 2.0, 3.0, -16.0]);
    result("a' = φ23 (b', x, d', 2)", &[31.0, 2.0, 3.0, 64.0]);
    result("a' = φ24 (b', x, d', 2)", &[-29.0, 2.0, 3.0, -56.0]);
    result("a' = φ15 (b', 5); a' = φ29 (2)", &[1.0, 0.0, 0.0, 1.0, 5.0]);
    result("a' = φ15 (b', 5); a' = φ30 (2)", &[0.0, 0.0, 0.0, 0.0, 5.0]);
    result("a' = φ31 (b', 3)", &[1.0, 5.0, 10.0]);
}

#[test]
fn transposes_and_products() {
    result("a' = φ15 (b', 6); a' = φ16 (a', 2, 3)", &[1.0, 4.0, 2.0, 5.0, 3.0, 6.0]);
    result("a' = φ26 (b', c', 2, 2, 2)", &[19.0, 24.0, 43.0, 54.0]);
    result("a' = φ26 (b', c', 2, 1, 3)", &[38.0, 92.0]);
    result("a' = φ27 (b', c', 1, 3, 2)", &[17.0, 25.0, 50.0]);
}

#[test]
fn determinants_and_division() {
    result("x = φ25 (b', 2); φ7 (a') x, 1", &[-2.0]);
    result("a' = φ29 (2); m = 2; a' = φ28 (b', m, 2)", &[-2.0, 1.0, 1.5, -0.5]);
    gives("φ10 (0, 9); x = φ25 (0, 3) ?; end; →; 0  2  1; 3  0  4; 5  6  0", &[58.0], 1e-7);
    let singular = "φ10 (0, 6); 4 = φ28 (0, 2, 1); end; →; 1  2  2  4  1  1";
    run(singular).says("singular");
    // The manual: pivots of a million overflow after about twelve reductions.
    run("0 = φ19 (0, 1000000, 14); 500 = φ28 (0, 14, 1); end")
        .says("accumulator overflow")
        .exits(1);
}

#[test]
fn the_least_squares_example_of_part_4() {
    let programme = "m = 3; n = 2; a' = 0; b' = 6; x' = 9; w' = 11; φ10 (a', 9); u = m; v = n; \
                     y' ≈ w' + mn; w' = φ16 (a', u, v); y' = φ26 (w', a', v, v, u); \
                     x' = φ26 (w', b', v, 1, u); x' = φ28 (y', n, 1); φ8 (x', 2, 1, 1, 6); end; →; \
                     1  0  1  1  1  2; 1  2  4";
    gives(programme, &[5.0 / 6.0, 1.5], 1e-6);
}

#[test]
fn a_matrix_prints_in_one_column_with_a_gap_after_each_row() {
    let page = printed("φ10 (0, 4); φ8 (0, 2, 2, 1, 1); φ9 (3, 1, 1, 2); end; →; 1  -2  3  40");
    assert_eq!(page, "\n 1.0  \n-2.0  \n\n 3.0  \n 40.0  \n\n 4.00,  1  \n");
}

#[test]
fn the_manuals_limits() {
    run("0 = φ15 (0, 0); end").says("dimension of 0").exits(1);
    run("0 = φ29 (129); end").says("outside the auxiliary store").exits(1);
    run("0 = φ16 (0, 13, 13); end").says("only up to 160").exits(0);
    run("x = φ25 (0, 1); end").says("only 2 to 97").exits(0);
    run("-3000 = φ29 (2); 0 = φ15 (-3000, 4); end").says("overwrote").exits(0);
}
