//! Reading and printing, to the column and to the frame.

use super::{command, gives, printed, run};
use crate::support::Scratch;

#[test]
fn numbers_are_laid_out_to_the_column() {
    let programme = "m = 3; n = 2; print (-1/8) m, n; space; print (7) 2,0; print (1234.5) 1,1; \
                     newline; print (0.00025) 0,3; print (-20000000000) 4,2; print (0) 0,1; \
                     x = 0.5 ?; i = -12 ?; end";
    let page = "  -0.13     7   1234.5  \n 2.500, -4  -2.00, 10   0.0,-128  \n 5.0000000000, -1  \n-12  \n";
    assert_eq!(printed(programme), page);
    assert!(command("run", programme, &["--no-queries"]).exits(0).ends_with("-128  \n"));
}

#[test]
fn titles_captions_and_tape_characters() {
    let manuals = "title; Joe Bloggs - Question 4; chapter 0; n = 7; 620, 27; 620, 3; 620, 1; \
                   620, 19; 620, 5; print (n) 4,0; 620, 27; 620, 24; space; 620, 10; newline; \
                   i = 1(2)3; caption;  t → π?; print (i) 1,0; repeat; end; close";
    assert_eq!(
        printed(manuals),
        "JOE BLOGGS - QUESTION 4\nCASE    7  X =\n T → π? 1   T → π? 3  \n"
    );
    assert_eq!(run("caption; a: b; end").says("has no `:`").exits(0), "A  B\n");
}

#[test]
fn data_in_both_forms() {
    let programme = "read (n); i = 1(1)n; read (x); x = x ?; repeat; end; →; \
                     8; 15  -.5  +2.; -2.5,-3  1000,-3.0\t-2.5,  1 // a comment; →; 0,-128  1,-100";
    gives(programme, &[15.0, -0.5, 2.0, -0.0025, 1.0, -25.0, 0.0, 0.0], 1e-9);
    let ran = run("read (i); read (j); i = i ?; j = j ?; end; →; 3 2.5");
    assert_eq!(ran.says("one space").says("cannot hold 2.5").exits(0), "\n 3  \n 2  \n");
}

#[test]
fn data_that_ends_between_cases_ends_the_run_calmly() {
    let pairs = "1) read (x); read (y); print (xy) 2,0; jump 1; →; 2  3  4  5";
    assert_eq!(run(pairs).says("calls for more data").exits(0), "  6   20  \n");
    assert_eq!(run(&format!("{pairs}  6")).says("run out").exits(1), "  6   20  \n");
    run(&format!("{pairs}  6; →")).says("calls for more data").exits(0);
    run("i = 1(1)3; read (x); repeat; end; →; 1  2").says("run out").exits(1);
}

#[test]
fn a_result_tape_has_the_frames_of_1962_and_can_be_read_again() {
    let scratch = Scratch::new();
    scratch.write("write.txt", "print (-0.5) 2,1\nnewline\nx = 12.5 ?\nend\n");
    scratch.write("read.txt", "read (x)\nread (y)\nprint (x + y) 2,1\nend\n");
    scratch.chadless(&["run", "write.txt", "--punch", "out.bin"]).exits(0);
    assert_eq!(scratch.read("out.bin")[..12], [0, 14, 11, 16, 28, 21, 14, 14, 0, 30, 13, 30]);
    assert_eq!(scratch.chadless(&["run", "read.txt", "--data", "out.bin"]).exits(0), " 12.0  \n");
}

#[test]
fn the_sunvic_logger_counts_digits_and_jumps_at_spurious_characters() {
    let programme = "i = 1(1)6; k = 1; sunvic logger (x, n, 3); k = 0; \
                     3) print (x) 4,0; print (n) 1,0; print (k) 1,0; repeat; end; →; \
                     0123  98-76; 1{erase}2; 4.5; 6 7; *(";
    let expected = [[123, 4, 0], [-76, 2, 0], [12, 2, 0], [45, 2, 1], [67, 2, 1], [0, 0, 1]];
    gives(programme, &expected.concat().into_iter().map(f64::from).collect::<Vec<_>>(), 0.0);
}
