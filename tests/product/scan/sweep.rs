//! Simulated scenes, made worse by degrees until they cannot be read.

use clap::ValueEnum;

use super::scan_file;
use super::scene::{Form, Scene, Trouble};
use super::score::{CONFIDENCES, Score};

type Medium = (&'static str, fn(u64) -> Scene);

const MEDIA: [Medium; 2] = [("tape", Scene::tape), ("card", Scene::card)];
const DEGREES: [f32; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// Exact; wrong, with every error in doubt; refused; silently wrong.
const OUTCOMES: [char; 4] = ['.', '?', '-', 'X'];

pub fn score(scene: &Scene) -> Score {
    let truths: Vec<Vec<u16>> = scene.papers.iter().map(|paper| paper.values.clone()).collect();
    Score::of(&truths, scan_file(&scene.file(), &[]))
}

fn outcome(score: &Score) -> usize {
    match score {
        _ if score.silent + score.extra > 0 => 3,
        _ if score.missed > 0 => 2,
        _ => usize::from(score.wrong > 0),
    }
}

#[test]
fn ordinary_scenes_are_read_exactly_with_next_to_no_doubts() {
    let mut total = Score::default();
    for (seed, (medium, scene)) in (500_000..500_012).zip(MEDIA.into_iter().cycle()) {
        let scene = scene(seed);
        let (score, paper) = (score(&scene), &scene.papers[0]);
        assert!(score.is_exact(), "{medium} {seed}: {score:?}");
        // Five-hole tape on wider paper would look just the same, and be read from the other side.
        let lacks_sixth = paper.values.iter().all(|&value| value < 1 << 5);
        if lacks_sixth && matches!(paper.form, Form::Tape { channels: 6, .. }) {
            assert!(2 * score.doubts > score.values, "{seed}: {score:?}");
        } else {
            total += score;
        }
    }
    assert!(200 * total.doubts < total.values, "{total:?}");
}

#[test]
#[ignore = "takes minutes"]
fn doubts_come_before_errors() {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse().unwrap());
    // Other scenes than the usual are swept for their tables, which docs/photographing.md shows.
    let (first_seed, scenes) = (setting("SWEEP_SEED"), setting("SWEEP_SCENES").unwrap_or(1));
    let (mut tally, mut total) = ([[0; OUTCOMES.len()]; DEGREES.len()], Score::default());
    let seeds = (first_seed.unwrap_or(600_000)..).step_by(100);
    for (first, &trouble) in seeds.zip(Trouble::value_variants()) {
        for (seed, (medium, scene)) in
            (first..first + scenes).flat_map(|seed| MEDIA.map(|medium| (seed, medium)))
        {
            let scores = DEGREES.map(|degree| score(&scene(seed).with(trouble, degree)));
            for (score, row) in scores.iter().zip(&mut tally) {
                row[outcome(score)] += 1;
                total += *score;
            }
            let marks: String = scores.iter().map(|score| OUTCOMES[outcome(score)]).collect();
            println!("{trouble:?} {medium} {seed}: {marks}");
            assert!(first_seed.is_some() || !marks[..3].contains('X'), "{scores:?}");
        }
    }
    println!("| degree | exact | wrong, all in doubt | refused | silently wrong |");
    for (degree, [exact, doubted, refused, silent]) in DEGREES.iter().zip(tally) {
        println!("| {degree} | {exact} | {doubted} | {refused} | {silent} |");
    }
    println!("| confidence from | values | wrong |");
    for (confidence, [values, wrong]) in CONFIDENCES.iter().zip(total.by_confidence) {
        println!("| {confidence} | {values} | {wrong} |");
    }
    let [exact, doubted, refused, silent] = tally[DEGREES.len() - 1];
    assert!(doubted + refused > exact / 3, "the sweep has to reach failure");
    assert!(doubted + refused > 2 * silent);
    let [.., [values, wrong]] = total.by_confidence;
    assert!(100 * wrong < values, "a confidence of 99% has to mean it");
}
