//! Expressions, functions, and complex and double-length numbers.

use std::f64::consts::{E, PI};

use super::{assert_near, command, gives, numbers, printed, run};

#[test]
fn an_index_after_a_variable_is_its_suffix() {
    let setting = "a → 9; m = 2; n = 3; a2 = 5; a3 = 7; a = 100; a' = 11";
    let manuals = "y = 2mna(m+1) + amn + man + 0.01m + 0.01n ?";
    let others = "y = ma ?; y = a'm ?; y = ann - 1/7 ?; y = -a(n-1)/an ?; y = 2πa/n ?";
    let expected = [113.05, 200.0, 22.0, 21.0 - 1.0 / 7.0, -5.0 / 7.0, 200.0 * PI / 3.0];
    gives(&format!("{setting}; {manuals}; {others}; end"), &expected, 2e-8);
}

#[test]
fn constants_are_written_freely() {
    gives("x = 15. + 015.0 + .666667 + 000.5000 ?; i = 2.0 ?; end", &[31.166667, 2.0], 2e-8);
}

#[test]
fn indices_wrap_at_ten_bits() {
    let programme = "m = 4; n = 5; i = 2mn + m - n + 1 ?; i = 511; i = i + 1 ?; i = -i - 1 ?; \
                     ? j = 30mn; k = 7; k = 3 - kk + k ?; end";
    gives(programme, &[40.0, -512.0, 511.0, 600.0 - 1024.0, -39.0], 0.0);
}

#[test]
fn groups_overlap_and_specials_stand_apart() {
    let programme = "x → 49; y → 49; π → 1; x50 = 3; x = 4; x' = 5; x0 = 6; π0 = 7; i = 0; \
                     z = y0 ?; z = y(i-50) ?; z = y50 ?; z = x ?; z = x' ?; z = π ?; end";
    gives(programme, &[3.0, 6.0, 7.0, 4.0, 5.0, PI], 2e-9);
}

#[test]
fn rounding_makes_the_last_bit_odd() {
    let programme = "x = 1 + 1; y ≈ 1 + 1; z = 3; w = zz; v ≈ zz; a ≈ x - y ?; a ≈ w - v ?; \
                     a ≈ v - 9 ?; a = z - z ?; a ≈ 536870910 + 1; print (a) 9,0; end";
    let page = numbers(&printed(programme));
    assert_near(&[page[0] * 2f64.powi(27), page[1] * 2f64.powi(25)], &[1.0, 1.0], 1e-10);
    assert_near(&[page[2], page[3] * 2f64.powi(27), page[4]], &[0.0, 1.0, 536_870_911.0], 1e-10);
    let in_double = command("run", "x = 1 + 1; x = x - 2 ?; end", &["--arithmetic", "double"]);
    assert_eq!(numbers(in_double.exits(0)), [0.0]);
}

#[test]
fn an_integral_part_can_be_unrounded() {
    // The last place of 300000000 is the units, so rounding makes the difference odd.
    let programme =
        "x = 300000002; i = φ int pt (x - 300000000) ?; i ≈ φ int pt (x - 300000000) ?; end";
    assert_eq!(numbers(&printed(programme)), [3.0, 2.0]);
}

#[test]
fn functions_of_one_variable() {
    let x = 0.75_f64;
    let names = ["sqrt", "sin", "cos", "tan", "exp", "log"];
    let calls = names.map(|name| format!("y = φ {name} (3/4) ?; ")).concat();
    gives(&(calls + "end"), &[x.sqrt(), x.sin(), x.cos(), x.tan(), x.exp(), x.ln()], 4e-9);
    let parts = "x = -2.25; y = φ mod (x) ?; y = φ int pt (x) ?; y = φ fr pt (x) ?; \
                 y = φ sign (x) ?; y = φ sign (0) ?; i = φ int pt (x) ?; i = φ int pt (-x) ?; \
                 y = φ parity (i + 1) ?; y = φ parity (-i) ?; y = φ exp (-900) ?; end";
    gives(parts, &[2.25, -3.0, 0.75, -1.0, 1.0, -3.0, 2.0, -1.0, 1.0, 0.0], 0.0);
}

#[test]
fn functions_of_two_variables() {
    let programme = "x = 3; y = 4; z = φ divide (x + y, x - y) ?; z = φ radius (x, y) ?; \
                     z = φ arctan (x, y) ?; z = φ arctan (-1, 1) ?; z = φ arctan (-1, -1) ?; end";
    gives(programme, &[-7.0, 5.0, (4.0_f64 / 3.0).atan(), 0.75 * PI, -0.75 * PI], 3e-8);
}

#[test]
fn polynomials_and_extremes() {
    let programme = "a → 4; a0 = 9; a1 = -2; a2 = 7; a3 = 7; a4 = -2; n = 4; \
                     y = φ poly (1 + 1) a0, n ?; y = φ poly (5) a0, 0 ?; i = φ max (a0, 1, n) ?; \
                     i = φ min (a0, 0, 4) ?; i = φ max (a0, 0, n) ?; end";
    gives(programme, &[57.0, 9.0, 2.0, 1.0, 0.0], 1e-7);
}

#[test]
fn complex_numbers() {
    let operations = [
        "(x, y)",
        "(x, y) + (1, -2)",
        "(x, y) - (1, -2)",
        "(x, y) * (1, -2)",
        "(x, y) / (1, -2)",
        "φ sqrt (x, y)",
        "φ sqrt (-3, -4)",
        "φ log (0, y)",
        "φ exp (1, π)",
    ];
    let lines = operations.map(|it| format!("(u, v) = {it}; print (u) 2,8; print (v) 2,8; "));
    let expected = [
        [3.0, 4.0],
        [4.0, 2.0],
        [2.0, 6.0],
        [11.0, -2.0],
        [-1.0, 2.0],
        [2.0, 1.0],
        [1.0, -2.0],
        [4_f64.ln(), PI / 2.0],
        [-E, 0.0],
    ];
    gives(&format!("x = 3; y = 4; {}end", lines.concat()), &expected.concat(), 3e-8);
    gives("x = 3; y = 4; (x, y) = (y, x); print (x) 1,0; print (y) 1,0; end", &[4.0, 3.0], 0.0);
}

#[test]
fn double_length_keeps_57_bits() {
    // 123456789 × 987654 = 121932591483006, which is 121932591 million and 483006.
    let product = "double length; ((x, y)) = ((123456789, 0)) * ((987654, 0)); \
                   ((a, b)) = ((121932591, 0)) * ((1000000, 0)); ((u, v)) = ((x, y)) - ((a, b)); \
                   print (u) 6,3; end";
    gives(product, &[483_006.0], 0.0);
    // A third is 89478485 / 2^28 and a third of 2^-28 more.
    let third = "double length; ((x, y)) = 1/((3, 0)); ((u, v)) = ((x, y)); \
                 ((a, b)) = ((89478485, 0)) / ((268435456, 0)); ((u, v)) = ((u, v)) - ((a, b)); \
                 print (268435456u) 1,7; end";
    gives(third, &[0.333_333_3], 0.0);
    let manuals = "double length; read (x); read (y); ((u, v)) = ((x, 0)) + ((y, 0)); \
                   x = φ int pt (u); print (x) 9,0; y = φ fr pt (u); \
                   ((u, v)) = ((y, 0)) + ((v, 0)); print (u) 1,7; end; →; 123456789  0.8765432";
    gives(manuals, &[123_456_789.0, 0.876_543_2], 0.0);
}

#[test]
fn random_numbers_follow_the_recurrence() {
    let sequence = std::iter::successors(Some(7_u64), |x| Some(x * 43_u64.pow(5) % (1 << 29)));
    let variates: Vec<f64> = sequence.skip(1).take(15).map(|x| x as f64 / 2f64.powi(29)).collect();
    let programme = "x = φ random (7, 0); x = φ random (x, 1) ?; n = 1; x = φ random (x, n) ?; \
                     y = φ random (x, 2) ?; x = φ random (x, 1) ?; end";
    let deviate = variates[2..14].iter().sum::<f64>() - 6.0;
    gives(programme, &[variates[0], variates[1], deviate, variates[14]], 2e-7);
    run("x = φ random (4, 0); end").says("odd number").exits(0);
    run("x = 5; x = φ random (x, 1); end").says("holds no random number").exits(1);
}

#[test]
fn int_step_is_runge_kutta() {
    let programme = "f → 2; g → 2; h → 2; y → 2; n = 2; h = 0.5; x = 1; y1 = 1; y2 = 0; \
                     int step (10); z = x ?; z = y1 ?; z = y2 ?; end; \
                     10) f1 = y1; f2 = xxx; 592, 0";
    // One step gives the series of e^h up to h^4, and integrates a cubic exactly.
    let series = 1.0 + 0.5 + 0.125 + 0.125 / 6.0 + 0.0625 / 24.0;
    gives(programme, &[1.5, series, (1.5_f64.powi(4) - 1.0) / 4.0], 3e-8);
}
