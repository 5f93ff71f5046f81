//! Seeded reels with every trouble at random. None may be silently wrong.

use rayon::prelude::*;

use super::outcome::{Outcome, Read};
use super::simulator::{Film, Run};
use crate::support::Scratch;

/// `SWEEP_SEED` and `SWEEP_REELS` choose other reels than the usual, and with `SWEEP_KEEP` any that
/// is not exact is copied into that folder.
fn sweep(
    kind: &str,
    usual: u64,
    make: impl Fn(u64, &Scratch) -> (&'static str, Vec<u8>) + Sync,
) -> usize {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let (first, count) =
        (setting("SWEEP_SEED").unwrap_or(1000), setting("SWEEP_REELS").unwrap_or(usual));
    let outcome = |seed: u64| {
        let scratch = Scratch::new();
        let (input, truth) = make(seed, &scratch);
        let ran = scratch.chadless(&["scan", input, "--join", "--to", "json"]);
        let outcome =
            if ran.status == 0 { Read::only(&ran).against(&truth) } else { Outcome::Refused };
        if let Some(folder) = std::env::var("SWEEP_KEEP").ok().filter(|_| outcome != Outcome::Exact)
        {
            println!("{kind} {seed}: {outcome:?}, {} frames\n{}", truth.len(), ran.stderr);
            scratch
                .write("truth.bin", truth)
                .shell(&format!("cp -r . '{folder}/{kind}-{seed}'"))
                .exits(0);
        }
        (seed, outcome)
    };
    let outcomes: Vec<(u64, Outcome)> =
        (first..first + count).into_par_iter().map(outcome).collect();
    let seeds = |wanted: Outcome| outcomes.iter().filter(move |it| it.1 == wanted).map(|it| it.0);
    let all = [
        Outcome::Exact,
        Outcome::ExactInDoubt,
        Outcome::WrongInDoubt,
        Outcome::Refused,
        Outcome::SilentlyWrong,
    ];
    println!("{count} {kind}: {:?}", all.map(|outcome| (outcome, seeds(outcome).count())));
    assert_eq!(seeds(Outcome::SilentlyWrong).collect::<Vec<_>>(), [0; 0], "silently wrong");
    100 * (seeds(Outcome::Exact).count() + seeds(Outcome::ExactInDoubt).count()) / count as usize
}

#[test]
#[ignore = "takes a minute"]
fn no_run_of_pictures_is_silently_wrong() {
    let exact = sweep("runs", 60, |seed, scratch| {
        let run = Run::random(seed);
        run.save(scratch, "run", 1);
        ("run", run.tape.frames)
    });
    assert!(exact >= 50, "{exact}%");
}

#[test]
#[ignore = "takes a minute, and needs ffmpeg"]
fn no_film_is_silently_wrong() {
    let exact = sweep("films", 12, |seed, scratch| {
        let film = Film::random(seed);
        film.save(&scratch.path("film.mp4"));
        ("film.mp4", film.tape.frames)
    });
    assert!(exact >= 50, "{exact}%");
}
