//! Jumps, cycles, chapters, programmes and the auxiliary store.

use std::f64::consts::PI;

use super::{command, gives, numbers, printed, run};

#[test]
fn conditional_jumps() {
    let tests = [
        ("x ≥ y", false),
        ("y ≥ y", true),
        ("y > y", false),
        ("x > -3", true),
        ("1.41421 > y", false),
        ("x = -2.5", true),
        ("x ≠ y", true),
        ("i ≠ 2", true),
        ("i = -400", true),
        ("j > i", true),
        ("-401 ≥ i", false),
    ];
    let lines = (1..).zip(tests).map(|(label, (test, _))| {
        format!("k = 1; jump {label}, {test}; k = 0; {label}) print (k) 1,0; ")
    });
    let programme = format!("x = -2.5; y = 2; i = -400; j = 400; {}end", lines.collect::<String>());
    gives(&programme, &tests.map(|(_, holds)| f64::from(u8::from(holds))), 0.0);
}

#[test]
fn switches_and_check() {
    let switch = "m = 1(1)3; n) = m); jump (n); 1) i = 10 ?; jump 4; 2) i = 20 ?; jump 4; \
                  3) l) = 4); jump 9; 4) repeat; end; 9) i = 90 ?; jump (l)";
    gives(switch, &[10.0, 20.0, 90.0], 0.0);
    let check =
        "x = 1.25; check (x, 1, 0.3, 1); i = 1 ?; 1) check (1, x, 0.25, 2); i = 2 ?; 2) end";
    gives(check, &[2.0], 0.0);
}

#[test]
fn cycles() {
    let nested = "i = 1(1)2; j = 5(-2)3; print (10i + j) 2,0; repeat; repeat; print (j) 1,0; end";
    gives(nested, &[15.0, 13.0, 25.0, 23.0, 3.0], 0.0);
    let by_indices = "p = -4; q = 3; r = 2; i = p(q)r; print (i) 1,0; repeat; \
                      i = 7(1)7; print (i) 1,0; repeat; end";
    gives(by_indices, &[-4.0, -1.0, 2.0, 7.0], 0.0);
}

#[test]
fn chapters_share_the_store_by_position_and_reset_pi() {
    let programme = "chapter 1; a → 9; b → 9; 1) b0 = 4; π = 1; across 2/2; close; \
                     chapter 2; variables 1; c → 9; 2) c0 = b0π; π = 2; down 1/3; x = 3 ?; up; close; \
                     chapter 3; z → 29; 1) x = z20 ?; π = 3; up; close; \
                     chapter 0; down 1/1; x = π ?; end; close";
    gives(programme, &[4.0 * PI, 3.0, PI], 1e-8);
}

#[test]
fn preserve_and_restore_have_a_dump_for_each_level() {
    let programme = "chapter 1; a → 0; 1) a0 = 20; i = -2; preserve; down 1/2; restore; \
                     x = a0 + i ?; up; close; \
                     chapter 2; a → 0; 1) a0 = 300; i = 3; φ7 (0) a0, 1; up; close; \
                     chapter 0; a → 0; a0 = 1; a' = 2; i = -512; preserve; a' = 9; down 1/1; \
                     restore; x = a0 + a' + i ?; φ6 (0) x, 1; x = x ?; φ6 (-2560) x, 1; x = x ?; \
                     π = 0; preserve; x = π ?; end; close";
    gives(programme, &[18.0, -509.0, 300.0, 1.0, PI], 1e-8);
}

#[test]
fn the_auxiliary_store() {
    let programme = "a → 3; b → 3; a1 = 1; a2 = 2; a3 = 3; n = 3; d = 10751; φ7 (d - n + 1) a1, n; \
                     φ6 (d - 1) b0, 2; φ7 (-3072) b1, 1; φ6 (-3072.3) g, 1; x = b0 ?; x = g ?; end";
    gives(programme, &[2.0, 3.0], 0.0);
    let two_chapters =
        "chapter 2; 1) up; close; chapter 0; x = 1; φ7 (9727) x, 1; φ7 (9728) x, 1; end";
    run(two_chapters).says("location 9728 is outside").says("-3072 to 9727").exits(1);
    run("φ6 (-3073) x, 1; end").says("location -3073 is outside").exits(1);
    run("a → 9; φ6 (0) a0, 481; end").says("outside the store").exits(1);
}

#[test]
fn programmes_have_their_own_chapters() {
    let programme = "programme -1; chapter 1; a → 4; 1) a4 = 11; down 1/1 - 2; across 1/2; close; \
                     chapter 2; variables 1; 1) x = a4 ?; across 5/0; close; \
                     programme -2; chapter 1; variables 0; 1) x = 2a4 ?; across 1/2; close; \
                     chapter 2; b → 1; b → 2; 1) b2 = 33; up; close; \
                     chapter 0; across 1/1; 5) end; close";
    gives(programme, &[22.0, 33.0], 1e-8);
}

#[test]
fn rmp_reads_steering_chapters_between_the_data() {
    let programme = "chapter 1; a → 1; 1) read (x); y = a1x + b ?; rmp; close; \
                     chapter 0; variables 1; a1 = 2; b = 1; across 1/1; close; 10; \
                     title; second case; chapter 0; variables 0; a1 = 3; across 1/1; close; 20; →; \
                     chapter 1; 1) y = b ?; rmp; close; chapter 0; across 1/1; close; →";
    let ran = run(programme);
    assert_eq!(numbers(ran.says("calls for more programme").exits(0)).len(), 3);
    assert!(ran.stdout.contains("  \nSECOND CASE\n"));
    gives(programme, &[21.0, 61.0, 1.0], 1e-8);
    assert!(command("check", programme, &[]).exits(0).contains("0 errors, 0 warnings"));
}

#[test]
fn a_faulty_steering_chapter_keeps_the_results_before_it() {
    let programme = "chapter 0; i = 1 ?; rmp; close; chapter 0; jump 3; close";
    assert_eq!(run(programme).says("fault 3").exits(1), "\n 1  \n");
    assert!(command("check", programme, &[]).exits(1).contains("fault 3"));
}

#[test]
fn halt_and_hoot() {
    let programme = "i = 1(1)2; hoot; halt; print (i) 1,0; repeat; 1) halt; jump 1";
    assert_eq!(run(programme).says("hoot").says("has halted").exits(0), " 1   2  \n");
    assert_eq!(command("run", programme, &["--at-stop", "end"]).exits(0), "");
}

#[test]
fn psa_prints_the_room_left() {
    // The manual counts 27 registers for this instruction; φ exp takes 50 and `end` one.
    let programme = "chapter 0; y → 2; z → 1; psa; zi = y(i+1) + xy(i-1) + 3i - 4/x; psa; close";
    let without_running =
        programme.replace("psa; zi", "end; zi").replace("close", "φ exp; psa; close");
    assert_eq!(printed(&without_running), "\n  0   804  \n  0   754  \n");
}

#[test]
fn time_follows_the_manuals_table() {
    let time = |programme: &str| command("run", programme, &["--time"]);
    // 1000 turns of the manual's 90 microminutes and a repeat of 5, at 60 microseconds each.
    let worked = "z → 0; y → 9; x = 1; i = 1; j = 1(1)2; k = 1(1)500; \
                  zi = y(i+1) + xy(i-1) + 3i - 4/x; repeat; repeat; end";
    time(worked).says("about 5.7 seconds");
    // Appendix 3 gives 95 microminutes for this loop; φ sin takes 403, or 103 as a quicky.
    time("a → 10; 400 (a0); 300, -9; 1) 500 (x); 427 (a10); 380 (1); 410 (u); end")
        .says("about 5.7 milliseconds");
    time("y = φ sin (π); end").says("about 24.2 milliseconds");
    time("y = φ sin (π); end; φ cos").says("about 6.2 milliseconds");
}

#[test]
fn the_trace_shows_instructions_and_values() {
    let ran = command("run", "x = 1.5; 2) i = 3; end", &["--trace"]);
    ran.says("chapter 0: x=1.5\n    = 1.5\nchapter 0: 2)i=3\n    = 3\nchapter 0: end").exits(0);
}
