//! Simulated scenes, made worse by degrees until they cannot be read.

use clap::ValueEnum;

use super::scan_file;
use super::scene::{Scene, Trouble};
use super::score::Score;

type Medium = (&'static str, fn(u64) -> Scene);

const MEDIA: [Medium; 2] = [("tape", Scene::tape), ("card", Scene::card)];
const DEGREES: [f32; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

pub fn score(scene: &Scene) -> Score {
    let truths: Vec<Vec<u16>> = scene.papers.iter().map(|paper| paper.values.clone()).collect();
    Score::of(&truths, scan_file(&scene.file(), &[]))
}

#[test]
fn ordinary_scenes_are_read_exactly_with_next_to_no_doubts() {
    let mut total = Score::default();
    for (seed, (medium, scene)) in (500_000..500_012).zip(MEDIA.into_iter().cycle()) {
        let score = score(&scene(seed));
        assert!(score.is_exact(), "{medium} {seed}: {score:?}");
        total += score;
    }
    assert!(200 * total.doubts < total.values, "{total:?}");
}

/// Prints the table of docs/photographing.md. `SWEEP_SCENES` is the number of scenes to a cell.
#[test]
#[ignore = "takes minutes"]
fn doubts_come_before_errors() {
    let scenes: u64 = std::env::var("SWEEP_SCENES").map_or(1, |count| count.parse().unwrap());
    let mut tally = [[0; 4]; DEGREES.len()];
    for (first_seed, trouble) in
        (600_000..).step_by(100).zip(Trouble::value_variants().iter().copied())
    {
        for (seed, (medium, scene)) in
            (first_seed..first_seed + scenes).flat_map(|seed| MEDIA.map(|medium| (seed, medium)))
        {
            let scores = DEGREES.map(|degree| score(&scene(seed).with(trouble, degree)));
            let outcome = |score: &Score| match score {
                _ if score.silent + score.extra > 0 => 3,
                _ if score.missed > 0 => 2,
                _ => usize::from(score.wrong > 0),
            };
            scores.iter().zip(&mut tally).for_each(|(score, row)| row[outcome(score)] += 1);
            let marks: String =
                scores.iter().map(|score| ['.', '?', '-', 'X'][outcome(score)]).collect();
            println!("{trouble:?} {medium} {seed}: {marks}");
            let fails_silently = marks[..3].trim_start_matches('.').starts_with('X');
            assert!(scenes > 1 || !fails_silently, "an error came before any doubt: {scores:?}");
        }
    }
    println!("| degree | exact | wrong, all in doubt | refused | silently wrong |");
    for (degree, [exact, doubted, refused, silent]) in DEGREES.iter().zip(tally) {
        println!("| {degree} | {exact} | {doubted} | {refused} | {silent} |");
    }
    let [exact, doubted, refused, silent] = tally[DEGREES.len() - 1];
    assert!(doubted + refused > exact / 2, "the sweep has to reach failure");
    assert!(doubted + refused > 2 * silent);
}
