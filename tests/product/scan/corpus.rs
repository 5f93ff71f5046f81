//! The corpus's pictures, as they are and turned, mirrored, shrunk and recompressed.

use std::path::{Path, PathBuf};

use image::codecs::jpeg::JpegEncoder;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageDecoder, ImageReader, RgbImage};

use super::score::Score;
use super::{scan, scan_file};
use crate::support::{Scratch, corpus};

/// Each picture that has a truth beside it.
pub fn pictures(folder: &str) -> Vec<(PathBuf, Vec<Vec<u16>>)> {
    let files = std::fs::read_dir(corpus(folder)).unwrap().map(|file| file.unwrap().path());
    let pictures = files.filter(|file| {
        file.extension()
            .is_some_and(|kind| ["jpg", "jpeg", "png"].iter().any(|known| kind == *known))
    });
    let with_truth = |picture: PathBuf| {
        let truth = std::fs::read_to_string(picture.with_extension("truth")).ok()?;
        let values = |line: &str| {
            line.split_whitespace().map(|value| u16::from_str_radix(value, 16).unwrap()).collect()
        };
        Some((picture, truth.lines().map(values).collect()))
    };
    pictures.filter_map(with_truth).collect()
}

pub fn upright(path: &Path) -> RgbImage {
    let mut decoder = ImageReader::open(path).unwrap().into_decoder().unwrap();
    let orientation = decoder.orientation().unwrap();
    let mut picture = DynamicImage::from_decoder(decoder).unwrap();
    picture.apply_orientation(orientation);
    picture.into_rgb8()
}

pub fn shrunk(picture: &RgbImage, share: f32) -> RgbImage {
    let [width, height] =
        [picture.width(), picture.height()].map(|side| (side as f32 * share) as u32);
    imageops::resize(picture, width, height, FilterType::Triangle)
}

/// With black in the corners that turning opens up.
fn turned(picture: &RgbImage, degrees: f32) -> RgbImage {
    let (size, turn) = (
        glam::UVec2::from(picture.dimensions()).as_vec2(),
        glam::Vec2::from_angle(degrees.to_radians()),
    );
    let bounds = glam::vec2(size.dot(turn.abs()), size.dot(turn.perp().abs()));
    RgbImage::from_fn(bounds.x as u32, bounds.y as u32, |x, y| {
        let from = turn.rotate(glam::vec2(x as f32, y as f32) - bounds / 2.0) + size / 2.0;
        imageops::interpolate_bilinear(picture, from.x, from.y).unwrap_or(image::Rgb([0; 3]))
    })
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn every_picture_is_read_exactly() {
    for (folders, count) in
        [(&["photos/real"][..], 19), (&["photos/simulated", "photos/simulated/products-deck"], 14)]
    {
        let (pictures, mut total) = (
            folders.iter().flat_map(|folder| pictures(folder)).collect::<Vec<_>>(),
            Score::default(),
        );
        for (picture, truths) in &pictures {
            let score = Score::of(truths, scan(&Scratch::new(), &[picture.to_str().unwrap()]));
            assert!(score.is_exact() && score.turned == 0, "{picture:?}: {score:?}");
            total += score;
        }
        println!("{folders:?}: {total:?}");
        assert!(pictures.len() >= count && 100 * total.doubts < total.values, "{total:?}");
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn real_pictures_survive_turning_mirroring_shrinking_and_recompression() {
    let (mut total, mut inexact) = (Score::default(), Vec::new());
    for (path, truths) in pictures("photos/real") {
        let picture = upright(&path);
        let picture = if picture.len() > 12_000_000 { shrunk(&picture, 0.5) } else { picture };
        let variants = [
            ("turned 23°", turned(&picture, 23.0), 90),
            ("turned 250°", turned(&picture, 250.0), 90),
            ("mirrored", imageops::flip_horizontal(&picture), 90),
            ("shrunk", shrunk(&picture, 0.62), 90),
            ("recompressed", picture, 30),
        ];
        for (name, picture, quality) in variants {
            let mut file = Vec::new();
            JpegEncoder::new_with_quality(&mut file, quality).encode_image(&picture).unwrap();
            let score = Score::of(&truths, scan_file(&file, &[]));
            inexact.extend((!score.is_exact()).then(|| format!("{path:?} {name}: {score:?}")));
            total += score;
        }
    }
    println!("{total:?} {inexact:#?}");
    assert_eq!(total.silent + total.missed, 0);
    assert!(inexact.is_empty() && 100 * total.doubts < total.values);
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn real_tapes_show_their_text_unaided() {
    for (picture, text) in [
        ("tape5_csirac_cover.png", "INTERPROGRAM"),
        ("tape5_phone_wood_vertical.jpg", "DISOBEY"),
        ("tape8_ascii_foreshortened.jpg", "Punched paper tape is"),
    ] {
        let ran = Scratch::new().chadless(&["scan", &corpus(&format!("photos/real/{picture}"))]);
        assert!(ran.exits(0).contains(text), "{ran:?}");
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn crossing_tapes_are_whole_with_their_crossings_in_doubt() {
    let pieces = scan(&Scratch::new(), &[&corpus("photos/real/tape8_crossing.jpg")]);
    assert_eq!(pieces.len(), 4);
    assert!(
        pieces.iter().all(|piece| piece.channels == 8
            && (8..piece.values.len() / 3).contains(&piece.doubts.len()))
    );
    assert!(pieces.iter().any(|piece| piece.values.len() > 200));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn a_tape_cut_in_strips_runs() {
    let ran =
        Scratch::new().chadless(&["run", &corpus("photos/simulated/polar-cut-in-strips.jpg")]);
    assert!(ran.exits(0).split_whitespace().rev().take(2).eq(["-0.07734", "+352.052"]), "{ran:?}");
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn pictures_from_the_wild_are_mostly_exact_and_never_silently_wrong() {
    let mut exact = 0;
    for (picture, truths) in pictures("photos/wild") {
        let score = Score::of(&truths, scan(&Scratch::new(), &[picture.to_str().unwrap()]));
        println!("{picture:?}: {score:?}");
        assert_eq!(score.silent, 0, "{picture:?}: {score:?}");
        exact += usize::from(score.wrong + score.missed == 0);
    }
    assert!(exact >= 17, "{exact}");
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn what_cannot_be_read_is_given_its_true_reason() {
    for (picture, reason) in [
        ("card40_ict_round", "a kind of card that is not read"),
        ("card45_round", "a kind of card that is not read"),
        ("card96_system3", "a kind of card that is not read"),
        ("card_deck_program", "on other cards"),
        ("cards2_held_up", "on other cards"),
        ("tape24_harvard_mark1", "a kind of tape that is not read"),
    ] {
        let ran = Scratch::new()
            .chadless(&["scan", &corpus(&format!("photos/unreadable/{picture}.jpg"))]);
        ran.says(reason).exits(2);
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn other_programs_files_read_as_the_plain_picture_does() {
    let read = |file: &str| {
        let pieces = scan(&Scratch::new(), &[&corpus(&format!("cases/pictures/{file}"))]);
        pieces.into_iter().map(|piece| piece.values).collect::<Vec<_>>()
    };
    let cards = "card.jp2 card.pgm card.heic card.gif card-strips-pclm.pdf card-with-app-logo.pdf \
        card-pyramid.tif card-planar-tiled.tif card-200x100dpi.tif card-webcam-no-dht.jpg \
        card-noninterleaved.jpg";
    for (plain, files) in [
        ("plain-card.jpg", cards),
        ("plain-bitonal.tif", "bitonal-g3.tif bitonal-g4-fillorder2.tif"),
    ] {
        let expected = read(plain);
        assert_eq!(expected.len(), 1);
        files.split(' ').for_each(|file| assert_eq!(read(file), expected, "{file}"));
    }
    assert_eq!(read("card-mrc.pdf")[0][..3], [0x300, 0x300, 0]);
    assert_eq!(read("two-cards-cropbox.pdf").len(), 2);
}
