//! A tape photographed a length at a time.

use fastrand::Rng;

use super::outcome::{Outcome, Read};
use super::simulator::{Camera, Paper, Run, Step, Tape, programme};
use crate::support::{Ran, Scratch, fixture};

const SMOOTH: Paper = Paper { grain: 0.0, unevenness: 0.0, ..Paper::PLAIN };

/// Random frames for each length in turn, and blank tape for each between.
pub fn punched(lengths: &[usize], seed: u64) -> Vec<u8> {
    let mut random = Rng::with_seed(seed);
    let stretch = |(index, &length): (usize, &usize)| -> Vec<u8> {
        (0..length).map(|_| if index % 2 == 0 { random.u8(1..32) } else { 0 }).collect()
    };
    [vec![0; 14], lengths.iter().enumerate().flat_map(stretch).collect(), vec![0; 14]].concat()
}

/// In pictures of 80 frames.
fn run(frames: Vec<u8>, paper: Paper, overlap: f32) -> Run {
    Run::even(Tape::new(frames, 5, paper, 1), Camera::plain([800, 160], 10.0), overlap)
}

fn scan(run: &Run, flags: &[&str]) -> Ran {
    let scratch = Scratch::new();
    run.save(&scratch, "run", 1);
    scratch.chadless(&[&["scan", "run", "--join", "--to", "json"], flags].concat())
}

#[track_caller]
fn assert_exact(run: &Run) {
    // Nothing shows which way these frames run, and --strict counts a guess at that.
    let ran = scan(run, &["--strict", "--turn", "0"]);
    ran.exits(0);
    assert_eq!(Read::only(&ran).against(&run.tape.frames), Outcome::Exact);
}

#[test]
fn every_command_takes_a_run_of_pictures_as_one_tape() {
    let (scratch, pictures) = (Scratch::new(), fixture("reel"));
    let frames = programme("pegasus/archimedes.txt");
    for command in [&["scan", "--join"][..], &["convert", "--join"], &["merge"], &["repair"]] {
        let ran = scratch.chadless(&[command, &[&pictures, "--to", "json", "--strict"]].concat());
        ran.exits(0);
        assert_eq!(Read::only(&ran).against(&frames), Outcome::Exact, "{command:?}");
    }
    let typed = scratch.chadless(&["run", &fixture("pegasus/archimedes.txt")]);
    assert_eq!(scratch.chadless(&["run", &pictures]).exits(0), typed.exits(0));
    assert_eq!(chadless::open(&pictures).unwrap().pieces().unwrap().len(), 1);

    scratch.chadless(&["archive", "create", &pictures, "-o", "bag"]).exits(0);
    assert_eq!(scratch.text("bag/data/derived/1.jpg/output.txt"), typed.stdout);
    scratch.chadless(&["archive", "verify", "bag", "--rerun"]).exits(0);

    scratch
        .chadless(&["scan", &pictures, "--join", "-o", "tape.json", "--overlay", "seen.png"])
        .exits(0);
    assert!(scratch.path("seen-2.png").exists());
    scratch.chadless(&["review", "tape.json", "-o", "page.html"]).exits(0);
    assert!(scratch.text("page.html").contains(r#""ribbons":[["data:image/jpeg;base64,"#));
}

#[test]
fn a_run_may_go_either_way_slip_back_repeat_a_picture_and_have_one_upside_down() {
    let frames = [&[0; 12], &programme("pegasus/primes.txt")[30..300], &[0; 12]].concat();
    let mut run = run(frames, Paper::PLAIN, 13.0);
    run.steps[1].is_upside_down = true;
    run.steps.insert(3, run.steps[2]);
    run.steps.insert(4, Step { frame: run.steps[2].frame - 25.0, ..run.steps[2] });
    assert_exact(&run);
    run.steps.reverse();
    assert_exact(&run);
}

#[test]
fn shuffled_pictures_and_a_second_pass_make_the_same_tape() {
    let mut run = run(punched(&[240], 1), SMOOTH, 22.0);
    let second = run.steps.iter().map(|step| Step { frame: step.frame + 3.0, ..*step });
    run.steps = run.steps.iter().copied().chain(second).collect();
    assert_exact(&run);
    run.steps.truncate(run.steps.len() / 2);
    run.steps.swap(0, 2);
    run.steps.swap(1, 4);
    assert_exact(&run);
}

#[test]
fn the_paper_counts_blank_and_repeating_tape_or_else_its_length_is_in_doubt() {
    let mut repeating = punched(&[130], 3);
    repeating.splice(70..70, [3, 9, 20, 7, 14, 1, 22].repeat(16));
    for frames in [punched(&[90, 130, 60], 2), repeating] {
        assert_exact(&run(frames.clone(), Paper::PLAIN, 24.0));
        let ran = scan(&run(frames.clone(), SMOOTH, 24.0), &["--strict"]);
        ran.says("the length of frames").exits(1);
        let read = Read::only(&ran);
        assert!(
            read.joins.iter().all(|join| join == "length")
                && read.against(&frames) <= Outcome::WrongInDoubt
        );
    }
}

#[test]
fn uneven_punching_helps_to_tell_the_repeats_of_a_line_apart() {
    let mut frames = punched(&[300], 3);
    frames.splice(240..240, [3, 9, 20, 7, 14, 1, 22, 5, 30, 11, 17].repeat(9));
    let [even, uneven] = [0.0, 0.12].map(|unevenness| {
        Read::only(&scan(&run(frames.clone(), Paper { unevenness, ..SMOOTH }, 38.0), &[]))
    });
    assert!(uneven.joins.len() < even.joins.len(), "{:?} {:?}", uneven.joins, even.joins);
    assert!(uneven.against(&frames) <= Outcome::ExactInDoubt);
}

#[test]
fn a_routine_that_is_punched_twice_does_not_fold_the_tape() {
    // The pictures meet in blank tape on both sides of each copy, and the copies match surely.
    let (routine, blank) = (&punched(&[70], 6)[14..84], &[0; 90][..]);
    let frames = [&punched(&[110], 7), blank, routine, blank, routine, blank, &punched(&[60], 8)];
    let read = Read::only(&scan(&run(frames.concat(), SMOOTH, 24.0), &[]));
    let punched = |frames: &[u8]| frames.iter().filter(|&&frame| frame != 0).count();
    assert_eq!(punched(&read.frames), punched(&frames.concat()));
    assert!(read.against(&frames.concat()) <= Outcome::WrongInDoubt);
}

#[test]
fn a_gap_is_a_doubt_that_names_its_pictures_and_a_later_picture_fills_it() {
    let mut run = run(punched(&[260], 4), SMOOTH, 20.0);
    let missed = run.steps.remove(2);
    let ran = scan(&run, &["--strict"]);
    ran.says("photograph the tape again between 2.jpg and 3.jpg").exits(1);
    let read = Read::only(&ran);
    assert_eq!(
        (read.against(&run.tape.frames), read.joins),
        (Outcome::WrongInDoubt, vec!["gap".to_owned()])
    );
    // A programme that knows only the five causes of version 1 still finds one of them.
    assert!(ran.stdout.contains(r#""cause":"hidden","join":"gap""#));
    Scratch::new()
        .write("saved.json", &ran.stdout)
        .chadless(&["convert", "saved.json"])
        .says("between 2.jpg and 3.jpg");

    run.steps.push(missed);
    assert_exact(&run);
}

#[test]
fn a_gap_is_not_closed_by_a_line_that_the_tape_repeats() {
    let mut run = run(punched(&[330], 5), SMOOTH, 20.0);
    run.steps.remove(2);
    let (end, start) = (run.steps[1].frame as usize + 41, run.steps[2].frame as usize - 41);
    let (mut frames, line) = (run.tape.frames.clone(), run.tape.frames[20..38].to_vec());
    for at in [end - line.len(), start, 250, 290] {
        frames[at..at + line.len()].copy_from_slice(&line);
    }
    run.tape = Tape::new(frames, 5, SMOOTH, 1);
    assert_eq!(Read::only(&scan(&run, &[])).against(&run.tape.frames), Outcome::WrongInDoubt);
}

#[test]
fn several_strips_in_a_picture_overlap_in_turn() {
    let tape = Tape::new(punched(&[200], 6), 5, Paper::PLAIN, 1);
    let (run, scratch) = (Run::even(tape, Camera::plain([800, 320], 10.0), 20.0), Scratch::new());
    run.save(&scratch, "run", 2);
    let ran = scratch.chadless(&["scan", "run", "--join", "--to", "json"]);
    assert_eq!(Read::only(&ran).against(&run.tape.frames), Outcome::Exact);
}

#[test]
fn strips_that_show_their_own_ends_are_taken_end_to_end() {
    let (scratch, strips) = (Scratch::new(), [7, 8].map(|seed| punched(&[40], seed)));
    for (number, frames) in (1..).zip(&strips) {
        let mut run = run(frames.clone(), SMOOTH, 20.0);
        run.steps = vec![Step { frame: 34.0, is_upside_down: false }];
        run.save(&scratch, &format!("run/{number}"), 1);
    }
    let ran =
        scratch.chadless(&["scan", "run", "--join", "--turn", "0", "--strict", "--to", "json"]);
    ran.says("taken end to end").exits(0);
    assert_eq!(Read::only(&ran).against(&strips.concat()), Outcome::Exact);
}

#[test]
fn whole_strips_whose_holes_overlap_are_joined_in_doubt_unless_most_do() {
    let (scratch, frames) = (Scratch::new(), punched(&[150], 10));
    for (number, slice) in frames.windows(70).step_by(54).enumerate() {
        let drawing = format!("{number}.png");
        scratch
            .write("slice.bin", slice)
            .chadless(&[
                "convert",
                "slice.bin",
                "--frame-order",
                "forward",
                "--bit-order",
                "normal",
                "--dpi",
                "100",
                "-o",
                &drawing,
            ])
            .exits(0);
    }
    let scan = |pictures: &[&str]| {
        Read::only(&scratch.chadless(&[&["scan", "--join", "--to", "json"], pictures].concat()))
    };
    assert_eq!(scan(&["0.png", "1.png"]).against(&frames[..124]), Outcome::ExactInDoubt);
    assert_eq!(scan(&["0.png", "1.png", "2.png"]).against(&frames), Outcome::Exact);
    assert_eq!(scan(&["2.png", "0.png", "1.png"]).against(&frames), Outcome::Exact);
}

#[test]
fn a_run_that_stops_among_the_holes_is_in_doubt() {
    let mut run = run(punched(&[200], 11), SMOOTH, 20.0);
    run.steps.truncate(2);
    scan(&run, &["--strict"]).says("in 2.jpg, and what lies beyond is missing").exits(1);
}

#[test]
fn a_long_run_is_summed_up_in_a_few_lines() {
    let run = run(punched(&[900], 9), SMOOTH, 20.0);
    let (brief, full) = (scan(&run, &[]), scan(&run, &["--verbose"]));
    assert!(run.steps.len() > 14 && brief.stderr.lines().count() == 2, "{}", brief.stderr);
    full.says(": 14.jpg");
}
