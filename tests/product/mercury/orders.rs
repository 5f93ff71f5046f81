//! Machine orders, short integers and long numbers.

use super::{command, gives, printed, run};

#[test]
fn the_polynomial_loops_of_appendix_3() {
    let setting = "a → 10; i = 0(1)10; ai = i; repeat; x = 2";
    let downward = "300, 10; 407 (a0); 1) 330, 1; 500 (x); 427 (a0); 280 (1); 410 (u); u = u ?";
    let upward = "400 (a0); 300, -9; 2) 500 (x); 427 (a10); 380 (2); 410 (u); u = u ?";
    // The sums of i·2^i and of i·2^(10 - i).
    gives(&format!("{setting}; {downward}; {upward}; end"), &[18434.0, 2036.0], 1e-7);
}

#[test]
fn the_random_number_recipe() {
    let programme = "i = 29; j = 955; k = 202; l = 140; 400, 58; 410 (a); \
                     i = 0; j = 1; k = 0; l = 0; 400, 58; 410 (x); \
                     n = 1(1)20; 400 (x); 540 (a); 410 (x); t = φ int pt (100x) ?; repeat; end";
    let sequence = std::iter::successors(Some(1_u64), |x| Some(x * 43_u64.pow(5) % (1 << 29)));
    let expected: Vec<f64> = sequence.skip(1).take(20).map(|x| ((100 * x) >> 29) as f64).collect();
    gives(programme, &expected, 0.0);
}

#[test]
fn b_registers_and_the_short_accumulator() {
    // From -20, with 6: load, add, subtract, halve and subtract, and, not-equivalent, compare.
    let results = [(0, 6), (2, -14), (3, -26), (4, 496), (5, 4), (6, -22), (7, -20)];
    for (group, b, address, load, store) in [
        (0, 3, " (j)", 103, 13),
        (1, 3, ", 6", 103, 13),
        (2, 0, " (6)", 300, 210),
        (3, 0, ", 6", 300, 210),
    ] {
        let lines = results.map(|(operation, _)| {
            format!("{load}, -20; {group}{operation}{b}{address}; {store:03} (i); i = i ?; ")
        });
        gives(&format!("j = 6; {}end", lines.concat()), &results.map(|(_, it)| it.into()), 0.0);
    }
}

#[test]
fn modification_and_conventional_addresses() {
    let indices = "j = 7; t = 9; 200, 58+; 220, 63+; 101, 2; 211, 58; k = k ?; 301, 40; 210, 32; \
                   002, 32; 012 (i); i = i ?; 300, > 1.1+; 320, ≠ 16.0; 210 (i); i = i ?; end";
    gives(indices, &[16.0, 42.0, 131.0 + 512.0 - 1024.0], 0.0);
    let variables = "a → 2; a1 = 5; b = 3; 400, 16.2; 520, 31.30; 520, 31.60; 410, 34; 400, 34; \
                     102, 2; 412, 16.0; x = a2 ?; 200, 16.2; 210 (i); i = i ?; end";
    gives(variables, &[-15.0, 3.0], 0.0);
}

#[test]
fn the_accumulator() {
    let results = [(42, 8.5), (43, 3.5), (44, 8.5), (45, 3.5), (46, 8.5), (47, 3.5)];
    let products = [(50, 15.0), (51, -15.0), (52, 15.0), (53, -15.0)];
    let all = [&results[..], &products].concat();
    let lines =
        all.iter().map(|(function, _)| format!("400 (6); {function}0 (2.5); 410 (x); x = x ?; "));
    let expected: Vec<f64> = all.iter().map(|(_, result)| *result).collect();
    gives(&(lines.collect::<String>() + "end"), &expected, 2e-8);
    // 6 is 0.75 × 2^3.
    let exponent = "x = 6; 701, 10; 011 (i); i = i ?; 711, 0; 410 (x); x = x ?; \
                    400 (6.75); 780, 28; 410, 58; j = j ?; end";
    gives(exponent, &[13.0, 6144.0, 6.0], 0.0);
}

#[test]
fn jumps() {
    let tests = [
        ("101, 1; 080", true),
        ("101, 0; 080", false),
        ("101, -1; 090", false),
        ("101, 5; 171, 5; 090", true),
        ("101, -1; 181", true),
        ("300, 0; 280", false),
        ("300, 0; 290", true),
        ("300, 0; 380", false),
        ("400 (-1); 490", false),
        ("400 (1); 420 (10000000000); 480", false),
        ("400 (1); 420 (1000); 480", true),
        ("570, 0; 590", true),
    ];
    let lines = (1..).zip(tests).map(|(label, (test, _))| {
        format!("k = 1; {test} ({label}); k = 0; {label}) print (k) 1,0; ")
    });
    let expected = tests.map(|(_, jumps)| f64::from(u8::from(jumps)));
    gives(&(lines.collect::<String>() + "end"), &expected, 0.0);
}

#[test]
fn tape_is_read_and_punched_a_frame_at_a_time() {
    let programme = "k = 1(1)8; 600 (i); 630 (i); repeat; 101, 2; 621, 32; end; →; ab7";
    assert_eq!(printed(programme), "→\nAB72\n");
}

#[test]
fn the_numbers_at_the_head_of_a_chapter() {
    let head = "= 1, ≠ 2; > 3, > -3+; = -1, ≠ -2; = 1023, ≠ 2046; > 0+, = 1; + 3.25; - 1; = 1, = 2";
    let shorts = "j = 0(1)9; 001 (j); 201, 2.0; 210 (i); i = i ?; repeat";
    let longs = "400, 2.6; 440, 2.8; 410 (x); x = x ?; 200, 2.10+; 210 (i); i = i ?";
    let expected = [1.0, 1.0, 6.0, -7.0, -1.0, -1.0, -1.0, -1.0, 1.0, 1.0, 2.25, 2.0];
    gives(&format!("chapter 0; {head}; {shorts}; {longs}; end; close"), &expected, 0.0);
}

#[test]
fn what_is_not_emulated_says_so() {
    for order in
        ["670, 5", "680, 16", "810, 0", "860, 0", "900, 0", "590, 2.0", "200, 15.10+", "410, 40"]
    {
        let programme = format!("i = 1 ?; {order}; end");
        assert_eq!(run(&programme).says("not emulated").says("line 2").exits(2), "\n 1  \n");
    }
    assert!(command("check", "670, 5; end", &[]).exits(0).contains("the drum, is not emulated"));
}
