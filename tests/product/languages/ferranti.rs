//! Pegasus and Mercury: data tapes, the library's doubts, and messages that name their cause.

use super::{ends_with, fails, folder, prints, run, warns};

const PEGASUS_SUM: &str = "J1.0 ¦ v4=TAPE 2 ¦ v4=v4+v5 ¦ PRINT v4,3041 ¦ STOP ¦ (→0)";
const MERCURY_SUM: &str = "chapter 0 ¦ read (a) ¦ read (b) ¦ print (a - b) 2,1 ¦ end ¦ close";

#[test]
fn data_runs_the_same_once_it_is_punched() {
    for (programme, data, conversion, expected) in [
        (MERCURY_SUM, "9 4", "--lang mercury -o d.bin", "5.0"),
        (MERCURY_SUM, "19.5  4", "--code ascii -o d.bin", "15.5"),
        (PEGASUS_SUM, "+19.5 -4", "--code ascii -o d.png", "+15.5"),
        ("J1.0 ¦ n1=TAPE ¦ XP n1=n1 ¦ STOP ¦ (→0)", "+7", "--code pegasus -o d.png", "+7"),
    ] {
        let tape = conversion.rsplit(' ').next().unwrap();
        let line =
            format!("chadless convert d.txt {conversion} && chadless run p.txt --data {tape}");
        ends_with(&folder(programme, data).commands(&line), expected);
    }
}

#[test]
fn mercury_says_when_two_numbers_are_read_as_one() {
    let setting = |sum: &str| format!("chapter 0 ¦ y = {sum} ¦ print (y) 2,1 ¦ end ¦ close");
    warns(&setting("4 7"), "", "read as 47");
    warns(&setting("1.5 2"), "", "read as 1.52");
    prints(&setting("4 + 7"), "", "11.0");
    fails(MERCURY_SUM, "3,1", "read as one number");
    for data in ["3, 1  4", "0.5, 1  4"] {
        warns(MERCURY_SUM, data, "read as one number");
    }
    prints(MERCURY_SUM, "3,1  4.000,  0", "26.0");
}

#[test]
fn the_picture_of_one_number_can_be_scanned() {
    let line = "chadless convert d.txt --code pegasus -o d.png && chadless scan d.png";
    ends_with(&folder("", "+7").commands(line), "+7");
}

#[test]
fn text_that_loses_the_end_of_a_caption_is_warned_of() {
    let scratch =
        folder("Jv1 ¦ TEXT ¦ v1=2{blank*4} ¦ v1=3 ¦ TEXT ¦ STOP{blank*4} ¦ STOP ¦ (→0)", "");
    let line = "chadless convert p.txt -o p.bin && chadless convert p.bin --to text --strict";
    scratch.commands(line).says("will not run the same").says("--to transcript").exits(1);
}

#[test]
fn pegasus_says_what_is_amiss() {
    warns(PEGASUS_SUM, "+4 +5 +6", "surplus");
    warns(&format!("N ¦ BAY 7: EAST ¦ {PEGASUS_SUM}"), "+4 +5", "a space is printed");
    let ran = run(&format!("{PEGASUS_SUM} ¦ D ¦ +4 +5 L"), "", "");
    assert!(ran.status == 1 && !ran.stderr.contains("machine orders"), "{ran:#?}");
}

#[test]
fn a_tape_reallocates_the_pegasus_store() {
    let tape = "T128.0 ¦ 120 500 0. ¦ 0 ¦ 126 300 0. ¦ 0 ¦ 250 000 0. ¦ 0 ¦ J126.2 ¦ A3 ¦ Z";
    let programme = "J1.0 ¦ n40=6 ¦ XP n1=n40 ¦ STOP ¦ (→0)";
    fails(programme, "", "n40");
    prints(&format!("{tape} ¦ {programme}"), "", "+6");
}

/// Integrates `sequence` from 0 to `to` with programme -502.
fn quadrature(sequence: &str, to: u32) -> String {
    format!(
        "programme -502 ¦ {sequence} ¦ close ¦ chapter 0 ¦ a = 0 ¦ b = {to} ¦ e = 0.000001 ¦ u' = 50 ¦ \
         down 1/1 - 502 ¦ φ8 (50, 1, 1, 1, 4) ¦ end ¦ close"
    )
}

#[test]
fn an_auxiliary_sequence_is_held_to_its_rules() {
    prints(&quadrature("chapter 1 ¦ x = xxx ¦ jump 101", 2), "", "4.0000");
    fails(&quadrature("x = xxx", 2), "", "end the sequence with `jump 101`");
    warns(&quadrature("u' = 7 ¦ x = xxx ¦ jump 101", 2), "", "sets `u'`");
    warns(&quadrature("x = φ cos (150x) ¦ jump 101", 90), "", "given up halving");
}

#[test]
fn programme_504_takes_a_chapter_2_of_the_users() {
    let programme = "programme -504 ¦ chapter 2 ¦ a → 3 ¦ 1) φ6 (c' + n - 1) a0, 2 ¦ a2 = φ mod (a1 - a0) ¦ \
        φ7 (b') a1, 2 ¦ across 7/1 ¦ close ¦ chapter 3 ¦ x = φ exp (-2x) ¦ jump 101 ¦ close ¦ \
        chapter 0 ¦ e = 0.00001 ¦ u' = 50 ¦ c = 0 ¦ h = 2 ¦ p = 1 ¦ c' = 300 ¦ b' = 60 ¦ \
        down 1/1 - 504 ¦ φ8 (50, 1, 1, 1, 3) ¦ end ¦ close";
    prints(programme, "", "0.500");
}

#[test]
fn mercury_says_what_is_amiss() {
    let chapter = |lines: &str| format!("chapter 0 ¦ {lines} ¦ end ¦ close");
    warns(&chapter("j = 1(1)4 ¦ read (y) ¦ print (y) 1,0 ¦ repeat"), "5  6 ¦ →", "within a cycle");
    warns(MERCURY_SUM, "5  6  7", "unread");
    warns(&chapter("b → 4 ¦ b2 = 1 ¦ b3 = 2 ¦ k = φ min (b2, 0, 1)"), "", "first member");
    let step = "y → 2 ¦ f → 2 ¦ n = 2 ¦ h = 0.5 ¦ x = 0 ¦ int step (4) ¦ end ¦ 4) f1 = y2 ¦ f2 = y1 ¦ 592,0";
    fails(&chapter(step), "", "`g → n` and `h → n`");
    fails(
        &chapter("0 = φ19 (0, 1000, 30) ¦ 1000 = φ29 (30) ¦ 1000 = φ28 (0, 30, 1)"),
        "",
        "determinant",
    );
    fails(&chapter("read (z)"), "9,76", "2^255");
    let squares = "φ10 (20, 5) ¦ n = 2 ¦ c' = 20 ¦ x' = 40 ¦ down 2/1 -510";
    fails(&chapter(squares), "0  3  6  0  9", "only on the diagonal");
    run(&chapter("down 1/1 - 512"), "", "").says("not emulated").exits(2);
    prints(&chapter("z » 6 ¦ print (z) 1,0"), "", "6");
}

#[test]
fn programme_516_takes_76_equations() {
    let programme = "programme -516 ¦ i = 1(1)76 ¦ fi = i ¦ repeat ¦ jump 101 ¦ close ¦ chapter 0 ¦ \
        0 = φ29 (77) ¦ y' = 0 ¦ n = 76 ¦ m = 1 ¦ d = 0.5 ¦ e = 0.001 ¦ e' = 300 ¦ down 1/1 - 516 ¦ \
        φ8 (153, 1, 1, 2, 2) ¦ end ¦ close";
    prints(programme, "", "38.00");
}
