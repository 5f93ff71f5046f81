//! The programmes of Appendix 5.

use std::f64::consts::{E, LN_2, PI};

use super::{assert_near, command, gives, numbers, printed, run};

/// Chapter 0 does `before`, calls the library as Part 4 says to, and does `after`.
fn calling(before: &str, entry: &str, after: &str) -> String {
    format!("chapter 0; {before}; preserve; down {entry}; restore; {after}; end; close")
}

/// Prints `count` auxiliary variables.
fn show(address: i32, count: usize) -> String {
    format!("φ9 ({address}, 1, {count}, 8)")
}

fn data(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| format!("; {value:.12}")).collect()
}

fn limit(method: u8, terms: Vec<f64>, accuracy: &str) -> String {
    let before = format!(
        "φ10 (0, {}); n = {}; e = {accuracy}; a' = 0; b' = 500",
        terms.len(),
        terms.len() - 1
    );
    calling(&before, &format!("{method}/1 - 501"), &show(500, 1)) + &data(terms)
}

fn partial_sums(count: i32, term: impl Fn(f64) -> f64) -> Vec<f64> {
    (1..=count).map(|last| (1..=last).map(|k| term(k.into())).sum()).collect()
}

#[test]
fn programme_501_finds_limits_by_each_method() {
    let alternating = || partial_sums(16, |k| (-1_f64).powf(k + 1.0) / k);
    gives(&limit(1, alternating(), "0.000001"), &[LN_2], 3e-6);
    gives(&limit(2, alternating(), "0.000001"), &[LN_2], 1e-6);
    let geometric = (0..9).map(|n| 3.0 + 0.8_f64.powi(n) - 2.0 * 0.5_f64.powi(n)).collect();
    gives(&limit(2, geometric, "0.0001"), &[3.0], 1e-4);
    let rational = (0..9).map(f64::from).map(|n| (2.0 * n + 1.0) / (3.0 * n + 5.0)).collect();
    gives(&limit(3, rational, "0.0001"), &[2.0 / 3.0], 1e-4);
    let inverse = (0..9).map(|n| f64::from(n.max(1))).map(|n| 2.0 + 1.0 / n - 3.0 / (n * n));
    gives(&limit(4, inverse.collect(), "0.0001"), &[2.0], 1e-5);
    gives(&limit(2, vec![7.0; 5], "0"), &[7.0], 0.0);
    // 0, 4, 2 have the means 2 and 3, and then 2.5.
    let all_results = limit(1, vec![0.0, 4.0, 2.0], "0").replace("1, 1, 8", "1, 3, 8");
    let ran = command("run", &all_results, &[]);
    assert_near(&numbers(ran.says("not reached the accuracy").exits(0)), &[2.5, 0.5, 2.0], 1e-7);
}

fn quadrature(number: u16, integrand: &str, parameters: &str, entry: u8) -> String {
    let before = format!("{parameters}; u' = 0");
    let call = calling(&before, &format!("{entry}/1 - {number}"), &show(0, 1));
    format!("programme -{number}; {integrand}; jump 101; close; {call}")
}

#[test]
fn programme_502_subdivides_as_the_manual_shows() {
    let page = printed(&quadrature(502, "x = φ exp (-x)", "a = 0; b = 20; e = 0.0001", 2));
    let record =
        "\n 0.00  - 0.25   0.99326  \n 0.25  - 0.50   0.00669  \n 0.50  - 1.00   0.00005  \n";
    assert!(page.starts_with(record), "{page}");
    assert_near(&numbers(&page)[9..], &[1.0], 1e-5);
}

#[test]
fn programme_502_copes_with_hard_integrands() {
    let peak = "x = 1/10000 + xx; x = 1/x";
    gives(
        &quadrature(502, peak, "a = -1; b = 2; e = 0.0001", 1),
        &[100.0 * (100_f64.atan() + 200_f64.atan())],
        1e-6,
    );
    gives(
        &quadrature(502, "x = φ sin (x)", "a = 100; b = 0; e = 0.000001", 1),
        &[100_f64.cos() - 1.0],
        5e-6,
    );
    gives(&quadrature(502, "x = φ sqrt (x)", "a = 0; b = 1; e = 0", 1), &[2.0 / 3.0], 1e-6);
}

#[test]
fn an_auxiliary_sequence_has_its_own_directives_labels_and_by_pass_parameters() {
    let integrand = "c → 219; g → 219; 3) c0 = hx; jump 99, n = 1; g219 = 0; 99) g219 = c0c0; \
                     x = g219 + c; w = 1; y = 1; z = 1; t = 1";
    gives(
        &quadrature(502, integrand, "a = 0; b = 1; e = 0.00001; h = 3; c = 4; n = 1", 1),
        &[7.0],
        1e-7,
    );
    run(&quadrature(502, "c → 440; x = 1", "a = 0", 1))
        .says("fault 6")
        .says("may have 440")
        .exits(1);
    run(&quadrature(502, "2) x = 1", "a = 0", 1)).says("fault 2").says("3 to 99").exits(1);
    run(&quadrature(502, "x = φ log (-x)", "a = 0; b = 1; e = 1", 1)).says("line 2").exits(1);
}

#[test]
fn programme_503_takes_singular_ends() {
    let integral = |integrand: &str, parameters: &str| {
        quadrature(503, integrand, &format!("{parameters}; e = 0.00001"), 1)
    };
    // The manual's integral, worked out by putting x = t² and using Simpson's rule.
    let smooth = |t: f64| 2.0 * t * t * (-t * t).exp() * (1.0 + t * t / 4.0).sqrt();
    let weights = (0..=400).map(|k| if k % 400 == 0 { 1.0 } else { f64::from(2 + 2 * (k % 2)) });
    let simpson: f64 =
        (0..).zip(weights).map(|(k, w)| w * smooth(f64::from(k) / 100.0) / 300.0).sum();
    let manuals = "y = φ exp (-x); x = φ sqrt (1 + x/4); x = xy";
    gives(&integral(manuals, "a = 0; b = 16; u = 0; v = 0.5"), &[simpson], 1e-5);
    // π J0(10), and the beta function B(3, 1/4).
    let bessel = integral("x = φ cos (10x)", "a = -1; b = 1; u = -0.5; v = -0.5");
    gives(&bessel, &[PI * -0.245_935_764_451_348], 1e-5);
    gives(&integral("x = x", "a = 0; b = 1; u = -0.75; v = 1"), &[128.0 / 45.0], 1e-6);
    run(&integral("x = 1", "a = 0; b = 1; u = -1; v = 0")).says("above -1").says("-503").exits(1);
}

#[test]
fn programme_503_prints_its_formulas() {
    let parameters = "a = -1; b = 1; u = -0.5; v = -0.5; e = 0.001";
    let page = numbers(&printed(&quadrature(503, "x = 1", parameters, 2)));
    // These are Chebyshev's.
    assert_near(
        &page[..7],
        &[5.0, -0.5, -0.5, (PI / 10.0).cos(), PI / 5.0, (0.3 * PI).cos(), PI / 5.0],
        1e-6,
    );
}

#[test]
fn programme_504_integrates_to_infinity() {
    let integral = |integrand: &str, parameters: &str, entry: u8| {
        quadrature(504, integrand, &format!("{parameters}; e = 0.00001; b' = 2; c' = 10"), entry)
    };
    let manuals = "y = 1 + xx; x = φ cos (x); x = φ divide (x, yy)";
    gives(&integral(manuals, "c = 0; h = π; p = 1", 1), &[PI / (2.0 * E)], 2e-5);
    gives(&integral("y = φ sin (x); x = y/x", "c = 0; h = π; p = 1", 1), &[PI / 2.0], 2e-5);
    gives(&integral("x = φ exp (-x)", "c = 1; h = 0.5; p = 2", 1), &[1.0 / E], 1e-5);
    gives(&integral("x = φ divide (1, xx)", "c = 1; h = 1; p = 3", 1), &[1.0], 1e-4);
    let polynomial = run(&integral("x = φ divide (1, 1 + xx)", "c = 0; h = 4; p = 4", 1));
    assert_near(&numbers(polynomial.exits(0)), &[PI / 2.0], 3e-4);
    let record = printed(&integral("x = φ exp (-x)", "c = 0; h = 1; p = 2", 2));
    assert!(record.starts_with("\n   1  \n 0.00  - 1.00   0.63212  \n   2  \n"), "{record}");
    assert!(record.contains("\n   1.000000  "), "{record}");
}

#[test]
fn programme_505_finds_harmonics() {
    let analyse = |entry: u8, f: fn(f64) -> f64, expected: &[f64]| {
        let values = (0..8).map(|r| f(f64::from(r) * PI / 4.0));
        let before = "φ10 (0, 8); n = 4; f' = 0; a' = 20; b' = 24";
        let programme = calling(before, &format!("{entry}/1 - 505"), &show(20, 8)) + &data(values);
        gives(&programme, expected, 1e-7);
    };
    let even = |x: f64| 1.0 + 2.0 * x.cos() - 0.5 * (4.0 * x).cos();
    analyse(
        1,
        |x| 3.0 + (2.0 * x).cos() + (4.0 * x).cos() - (3.0 * x).sin(),
        &[3.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, -1.0],
    );
    analyse(2, even, &[1.0, 2.0, 0.0, 0.0, -0.5, 0.0, 0.0, 0.0]);
    analyse(3, |x| x.sin() + 4.0 * (2.0 * x).sin(), &[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 4.0, 0.0]);
}

/// Programme 506 finds each of `zeros` from the polynomial that they make.
#[track_caller]
fn finds_zeros(entry: u8, zeros: &[(f64, f64)], tolerance: f64) {
    let mut terms = vec![(2.0, 0.0)];
    for (x, y) in zeros {
        terms.push((0.0, 0.0));
        for at in (1..terms.len()).rev() {
            let ((a, b), (c, d)) = (terms[at], terms[at - 1]);
            terms[at] = (a - c * x + d * y, b - c * y - d * x);
        }
    }
    let n = zeros.len();
    let before = format!(
        "n = {n}; e = 0.000001; a' = 0; b' = n + 1; c' = 400; d' = 400 + n; u = 2b'; φ10 (0, u)"
    );
    let parts = terms.iter().map(|it| it.0).chain(terms.iter().map(|it| it.1));
    let programme = calling(&before, &format!("{entry}/1 - 506"), &show(400, 2 * n)) + &data(parts);
    for arithmetic in ["period", "double"] {
        let page = numbers(command("run", &programme, &["--arithmetic", arithmetic]).exits(0));
        let mut found: Vec<(f64, f64)> = (0..n).map(|at| (page[at], page[n + at])).collect();
        for (x, y) in zeros {
            let near = found.iter().position(|(u, v)| (u - x).hypot(v - y) < tolerance);
            found.remove(near.unwrap_or_else(|| panic!("no ({x}, {y}) in {found:?}")));
        }
    }
}

#[test]
fn programme_506_finds_zeros() {
    finds_zeros(2, &[(1.0, 0.0), (2.0, 0.0), (3.0, 0.0), (-40.0, 0.0)], 1e-5);
    finds_zeros(
        2,
        &[(1.0, 1.0), (1.0, -1.0), (1.0, 0.0), (0.0, 0.0), (0.0, 3.0), (0.0, -3.0)],
        1e-5,
    );
    finds_zeros(2, &[(1.0, 0.0), (1.0, 0.0), (-2.0, 0.0)], 1e-3);
    finds_zeros(1, &[(0.0, 1.0), (2.0, -3.0), (-0.5, 0.25)], 1e-6);
    finds_zeros(1, &[(5.0, -1.0)], 1e-7);
    // Taken in this order, the factors multiply out without loss.
    let angles = (0..25).map(|k| f64::from(k * 7 % 25) * 2.0 * PI / 25.0);
    finds_zeros(2, &angles.map(|it| (it.cos(), it.sin())).collect::<Vec<_>>(), 1e-4);
}

#[test]
fn programme_507_correlates_sequences_longer_than_the_working_store() {
    let x: Vec<f64> = (1..=600).map(|t| 100.0 + (0.3 * f64::from(t)).sin()).collect();
    let y: Vec<f64> =
        (1..=600).map(|t| (0.3 * f64::from(t)).cos() + f64::from(t % 7) / 9.0).collect();
    let correlation = |s: usize| {
        let centred = |terms: &[f64]| -> Vec<f64> {
            terms.iter().map(|term| term - terms.iter().sum::<f64>() / terms.len() as f64).collect()
        };
        let (x, y) = (centred(&x[..600 - s]), centred(&y[s..]));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()
    };
    let before = "φ10 (1, 1200); w = 600; x' = 0; y' = 600; p = 3; z' = 2000";
    let programme = calling(before, "1/1 - 507", &show(2000, 4)) + &data([&x[..], &y].concat());
    gives(&programme, &[0, 1, 2, 3].map(correlation), 2e-6);
}

#[test]
fn programme_510_solves_normal_equations() {
    // The least-squares parabola through (-2, 0), (-1, 0), (0, 1), (1, 0) and (2, 0).
    let rows =
        (-2..=2).map(f64::from).flat_map(|x| [1.0, x, x * x]).chain([0.0, 0.0, 1.0, 0.0, 0.0]);
    let before = "φ10 (0, 20); m = 5; n = 3; a' = 0; b' = 15; c' = 30; x' = 50";
    gives(
        &(calling(before, "1/1 - 510", &show(50, 3)) + &data(rows)),
        &[17.0 / 35.0, 0.0, -1.0 / 7.0],
        1e-7,
    );
    let symmetric = calling("φ10 (0, 9); n = 3; c' = 0; x' = 50", "2/1 - 510", &show(50, 3));
    gives(&format!("{symmetric}; 0  1  2  4; 9  3  -8; 5  11"), &[1.0, -2.0, 3.0], 1e-6);
    run(&format!("{symmetric}; 1  2  3  1; 4  6  1; 9  1")).says("singular");
}

fn oscillator(accuracy: &str, entry: u8, after: &str) -> String {
    let before =
        format!("φ10 (0, 3); y' = 0; n = 2; m = 4; d = 0.5; e = {accuracy}; e' = 100; w = 2");
    let call = calling(&before, &format!("{entry}/1 - 516"), after);
    format!(
        "programme -516; a → 159; a159 = wy2; f1 = a159; f2 = -wy1; jump 101; close; {call}; 0  0  1"
    )
}

#[test]
fn programme_516_tabulates_a_solution() {
    let rows = (0..=4).map(f64::from).flat_map(|t| [t / 2.0, t.sin(), t.cos()]);
    let expected: Vec<f64> = rows.chain([1e-6]).collect();
    gives(
        &oscillator("0.000001", 1, &format!("{}; {}", show(0, 15), show(100, 1))),
        &expected,
        2e-5,
    );
    let record = numbers(&printed(&oscillator("0.001", 2, "x = 0")));
    assert_eq!([record[0], record[3], record[6], record[9]], [1.0, 2.0, 3.0, 4.0]);
    assert!(record.chunks(3).all(|line| line[1] < 5.0 && line[2] < 0.001), "{record:?}");
    let relaxed = numbers(&printed(&oscillator("0", 1, &show(100, 1))));
    assert!(relaxed.len() > 1 && (1e-10..1e-6).contains(relaxed.last().unwrap()), "{relaxed:?}");
}

#[test]
fn programme_524_fits_each_column_and_cuts_sections() {
    let table = |parameters: &str, values: &str| {
        printed(&format!(
            "{}; {values}",
            calling(&format!("a' = 0; {parameters}"), "1/1 - 524", "x = 0")
        ))
    };
    let page =
        table("φ10 (0, 8); m = 1; n = 3; q = 4", "0.1  -99.99996  1  3; 0.25  2.12344  2  2,10");
    let rows = " 0.10  -100.0000   1   3.0000000,  0  \n 0.25     2.1234   2   2.0000000, 10  \n";
    assert_eq!(page, "\n".repeat(10) + rows);
    let page = table("φ10 (0, 7); m = 0; n = 6; q = 5", &"1.23456  ".repeat(7));
    let gap = "\n".repeat(10);
    assert_eq!(page, format!("{gap}{}{gap} 1.23456  \n", " 1.23456  ".repeat(6)));
}

#[test]
fn a_copy_on_the_tape_wins_and_a_bare_heading_stands_for_the_library() {
    let copy = "title; programme -501; programme -501; chapter 1; 1) i = 5 ?; up; close";
    assert_eq!(
        printed(&format!("{copy}; chapter 0; down 1/1 - 501; end; close")),
        "PROGRAMME -501\n\n 5  \n"
    );
    gives(&format!("programme -524; programme -501; {}", limit(1, vec![4.0; 3], "1")), &[4.0], 0.0);
}
