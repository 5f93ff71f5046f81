//! The corpus's real pictures as another camera might have given them. What is right only for one
//! set of pixels shows up here.

use fastrand::Rng;
use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::{self, FilterType};

use super::corpus::{pictures, shrunk, upright};
use super::scan_file;
use super::score::Score;

/// Resized, stretched, turned by quarters, relit, tinted and recompressed.
fn altered(picture: &RgbImage, seed: u64) -> Vec<u8> {
    let mut random = Rng::with_seed(seed);
    let mut between = |low: f32, high: f32| low + random.f32() * (high - low);
    // Small pictures are at the limit of what can be read already.
    let scale = match picture.width().max(picture.height()) {
        ..900 => between(1.0, 1.6),
        900..1500 => between(0.85, 1.15),
        _ => between(0.65, 1.05),
    };
    let (width, height) = (picture.width() as f32 * between(0.94, 1.06), picture.height() as f32);
    let [width, height] = [width, height].map(|side| (side * scale) as u32);
    let mut picture = imageops::resize(picture, width, height, FilterType::CatmullRom);
    let gamma = between(0.75, 1.3);
    let curves = [(); 3].map(|()| {
        let gain = 255.0 * between(0.88, 1.05);
        std::array::from_fn::<u8, 256, _>(|level| (gain * (level as f32 / 255.0).powf(gamma)) as u8)
    });
    for (level, curve) in picture.iter_mut().zip(curves.iter().cycle()) {
        *level = curve[usize::from(*level)];
    }
    for _ in 0..between(0.0, 4.0) as usize {
        picture = imageops::rotate90(&picture);
    }
    let mut file = Vec::new();
    let quality = between(70.0, 92.0) as u8;
    JpegEncoder::new_with_quality(&mut file, quality).encode_image(&picture).unwrap();
    file
}

/// The names and scores of so many copies of each picture that is wanted.
fn scores(folder: &str, is_wanted: impl Fn(&str) -> bool, copies: u64) -> Vec<(String, Score)> {
    let first = std::env::var("ALTERED_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut scores = Vec::new();
    for (path, truths) in pictures(folder) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if !is_wanted(name) {
            continue;
        }
        let picture = upright(&path);
        let is_large = picture.width().max(picture.height()) > 2500;
        let picture = if is_large { shrunk(&picture, 0.5) } else { picture };
        for copy in first..first + copies {
            let seed = name.bytes().fold(copy, |seed, byte| seed.rotate_left(5) ^ u64::from(byte));
            let score = Score::of(&truths, scan_file(&altered(&picture, seed), &[]));
            scores.push((format!("{name} {copy}"), score));
        }
    }
    scores
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn cards_with_false_outlines_and_lifting_tape_are_read_however_they_were_taken() {
    // Any number of copies of every picture gives the table in docs/photographing.md.
    if let Ok(copies) = std::env::var("ALTERED_COPIES") {
        for folder in ["photos/real", "photos/wild"] {
            report(folder, &scores(folder, |_| true, copies.parse().unwrap()));
        }
        return;
    }
    let hard = ["card_job_on_deck", "tape7_ww_scan_beta2", "tape7_ww_scan_master"];
    let scores = scores("photos/wild", |name| hard.contains(&name), 3);
    assert_eq!(scores.len(), 9);
    assert!(scores.iter().all(|(_, score)| score.silent + score.missed == 0), "{scores:#?}");
}

fn report(folder: &str, scores: &[(String, Score)]) {
    let mut total = Score::default();
    for (name, score) in scores {
        total += *score;
        if !score.is_exact() {
            println!("{name}: {score:?}");
        }
    }
    let count = |holds: fn(&Score) -> bool| scores.iter().filter(|(_, score)| holds(score)).count();
    let exact = count(|score| score.wrong + score.missed == 0);
    let silent = count(|score| score.silent > 0);
    println!(
        "{folder}: {} copies, {exact} exact, {silent} silently wrong; {total:?}",
        scores.len()
    );
}
