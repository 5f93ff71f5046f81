//! The corpus's simulated reels, and its one real run of photographs.

use super::outcome::{Outcome, Read};
use crate::support::{Scratch, corpus};

fn truth(name: &str) -> Vec<u8> {
    let text = std::fs::read_to_string(corpus(name)).unwrap();
    text.split_whitespace().map(|value| u8::from_str_radix(value, 16).unwrap()).collect()
}

#[test]
#[ignore = "needs CHADLESS_CORPUS and ffmpeg"]
fn the_reels_are_read_and_what_is_not_exact_is_in_doubt() {
    for (reel, worst) in [
        ("steps-blank", Outcome::Exact),
        ("steps-elliott", Outcome::Exact),
        ("steps-gap", Outcome::WrongInDoubt),
        ("steps-slips", Outcome::WrongInDoubt),
        ("film-backlit-rightwards.mov", Outcome::WrongInDoubt),
        ("film-fast.mp4", Outcome::ExactInDoubt),
        ("film-pegasus.mp4", Outcome::Exact),
    ] {
        let ran = Scratch::new().chadless(&[
            "scan",
            &corpus(&format!("reels/{reel}")),
            "--join",
            "--to",
            "json",
        ]);
        let truth = truth(&format!("reels/{}.truth", reel.split('.').next().unwrap()));
        assert!(Read::only(&ran).against(&truth) <= worst, "{}", ran.stderr);
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS and ffmpeg"]
fn contour_runs_from_its_pictures_and_from_its_film() {
    let run = |name: &str| Scratch::new().chadless(&["run", &corpus(name)]);
    let typed = run("programmes/mercury/contour.txt");
    for reel in ["reels/steps-mercury", "reels/film-mercury-handheld.mp4"] {
        assert_eq!(run(reel).exits(0), typed.exits(0));
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn four_real_photographs_of_a_whirlwind_tape_join() {
    let pictures =
        [1, 2, 3, 4].map(|number| corpus(&format!("photos/wild/tape7_ww_everett{number}.jpeg")));
    let pictures = pictures.each_ref().map(String::as_str);
    let read = Read::only(
        &Scratch::new().chadless(&[&["scan", "--join", "--to", "json"], &pictures[..]].concat()),
    );
    assert_eq!(read.frames.len(), 830);
    // The tape goes on beyond the last picture.
    assert_eq!(read.joins, ["gap"]);
}
