//! Simulated scenes of the kinds that contrast alone gets wrong.

use glam::{Vec3, vec2};
use image::{ImageFormat, RgbImage, imageops};

use super::scene::{Paper, Scene, Trouble};
use super::score::Score;
use super::sweep::score;
use super::{cards, scan_file, tape};

fn frames() -> Vec<u16> {
    let mut random = fastrand::Rng::with_seed(11);
    (0..48).map(|_| random.u16(1..128)).collect()
}

fn narrow_frames() -> Vec<u16> {
    frames().iter().map(|frame| frame % 31 + 1).collect()
}

fn png(picture: &RgbImage) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    picture.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

#[test]
fn holes_may_be_lighter_than_the_paper_here_and_darker_there() {
    let mut scene = Scene {
        dpi: 150.0,
        ground: Vec3::splat(245.0),
        grain: 0.0,
        ..tape::plain(7, &[&frames()])
    };
    scene.papers[0].colour = Vec3::splat(105.0);
    let score = score(&Scene { second_ground: Some(Vec3::splat(25.0)), ..scene });
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn a_dense_buff_card_on_white_is_not_taken_for_a_blank_one() {
    let columns: Vec<u16> = (0..80).map(|column| 0xb07 ^ 1 << (column * 7 % 12)).collect();
    let mut scene = Scene {
        dpi: 80.0,
        ground: Vec3::splat(250.0),
        grain: 0.0,
        ..cards::plain(-1.0, 0.7, &[&columns])
    };
    (scene.papers[0].colour, scene.shadow.1) = (Vec3::new(240.0, 218.0, 160.0), 0.0);
    let score = score(&scene);
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn the_grid_follows_a_tape_that_twists() {
    let flat = Scene { dpi: 150.0, ..tape::plain(7, &[&frames()]) }.picture();
    let twisted = RgbImage::from_fn(flat.width(), flat.height(), |x, y| {
        let (middle, wave) = (flat.height() as f32 / 2.0, (x as f32 / 55.0).sin());
        let from =
            vec2(x as f32, middle) + (y as f32 - middle) * vec2(0.17 * wave, 1.1 + 0.1 * wave);
        imageops::interpolate_bilinear(&flat, from.x, from.y).unwrap_or(image::Rgb([25; 3]))
    });
    let score = Score::of(&[frames()], scan_file(&png(&twisted), &[]));
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn the_grid_follows_a_tape_that_ripples() {
    let flat = Scene { dpi: 150.0, ..tape::plain(7, &[&frames()]) }.picture();
    // Its track swings by 25° each way, and its frames stay upright.
    let rippled = RgbImage::from_fn(flat.width(), flat.height() + 40, |x, y| {
        let phase = x as f32 / 32.0;
        let from = vec2(x as f32 + 5.0 * phase.sin(), y as f32 - 20.0 + 15.0 * (phase + 1.0).sin());
        imageops::interpolate_bilinear(&flat, from.x, from.y).unwrap_or(image::Rgb([25; 3]))
    });
    let score = Score::of(&[frames()], scan_file(&png(&rippled), &[]));
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn tapes_of_two_widths_that_lie_in_line_are_two() {
    let mut scene = Scene { dpi: 130.0, ..tape::plain(7, &[&frames()]) };
    // Six frames apart, with their feed holes in line and in step.
    let at = vec2(54.0 * 2.54, (9.96 - 22.23 / 2.0) - (7.5 - 17.46 / 2.0));
    scene.papers.push(Paper { at, ..tape::plain(5, &[&narrow_frames()]).papers.remove(0) });
    let score = score(&scene);
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn more_paper_behind_a_tape_is_not_taken_for_a_sixth_channel() {
    let mut scene = Scene { dpi: 150.0, ..tape::plain(5, &[&narrow_frames()]) };
    // A strip of darker paper along channel 1 gives the two together the width of six-hole tape.
    let (strip, colour) = (vec2(0.0, -(17.46 + 4.77) / 2.0), 0.87 * scene.papers[0].colour);
    scene.covers.push((strip, vec2(400.0, 4.77 / 2.0), colour));
    let with_a_seam = score(&scene);
    assert!(with_a_seam.is_exact() && with_a_seam.doubts == 0, "{with_a_seam:?}");

    scene.covers[0].2 = scene.papers[0].colour;
    let without = score(&scene);
    assert_eq!(without.silent + without.missed, 0, "{without:?}");
}

#[test]
fn holes_beyond_the_width_of_most_of_a_strip_are_not_passed_over() {
    let mut wide = frames()[..20].to_vec();
    wide.iter_mut().step_by(7).for_each(|frame| *frame |= 0x80);
    let mut scene = Scene { dpi: 130.0, ..tape::plain(7, &[&frames()]) };
    // It goes straight on from the other's end.
    let at = vec2(34.0 * 2.54, (25.4 - 22.23) / 2.0);
    scene.papers.push(Paper { at, ..tape::plain(8, &[&wide]).papers.remove(0) });
    let score = Score::of(&[[frames(), wide].concat()], scan_file(&scene.file(), &[]));
    assert_eq!(score.silent + score.missed, 0, "{score:?}");
}

#[test]
fn a_hole_that_shows_only_as_a_shadow_along_its_rim_is_a_doubt() {
    let mut values = frames();
    values[22..27].fill(0);
    let mut scene = Scene { dpi: 190.0, ..tape::plain(7, &[&values]) };
    // At channel 4 of frame 24: a dark disc, and over nearly all of it one of the paper's colour.
    let (hole, paper) = (vec2(1.27, 9.96 + 2.54 - 22.23 / 2.0), scene.papers[0].colour);
    scene.covers.push((hole, vec2(0.92, 0.92), 0.7 * paper));
    scene.covers.push((hole + vec2(0.0, 0.25), vec2(0.88, 0.88), paper));
    assert_eq!(scan_file(&scene.file(), &["--turn", "0"])[0].doubts, [24]);
}

#[test]
fn an_upright_stroke_of_ink_is_not_a_sure_hole() {
    let mut scene = cards::plain(-1.0, 0.7, &[&[0x104; 80]]);
    // Through row 11 of column 41.
    let middle = vec2(6.375 + 40.0 * 2.2098, 12.7) - scene.papers[0].size() / 2.0;
    scene.covers.push((middle + vec2(0.0, 0.8), vec2(0.85, 3.6), scene.ground));
    let blue_on_white = Scene::card(7_000_901).with(Trouble::Ink, 0.75);
    for score in [scene, blue_on_white].iter().map(score) {
        assert_eq!(score.silent + score.missed, 0, "{score:?}");
    }
}

#[test]
fn a_hole_between_two_places_is_a_doubt() {
    let mut values = frames();
    values[22..27].fill(0);
    let mut scene = Scene { dpi: 150.0, ..tape::plain(7, &[&values]) };
    scene.covers.push((
        vec2(2.54, 9.96 + 2.0 * 2.54 - 22.23 / 2.0),
        vec2(0.92, 0.92),
        scene.ground,
    ));
    let piece = scan_file(&scene.file(), &["--turn", "0"]).remove(0);
    assert_eq!(piece.doubts, [24, 25]);
}

#[test]
fn a_bowed_card_keeps_its_columns_across_a_blank_stretch() {
    let mut columns: Vec<u16> = (0..80).map(|column| 0x200 | 1 << (column * 5 % 9)).collect();
    columns[6..22].fill(0);
    let flat = Scene { dpi: 110.0, ..cards::plain(-1.0, 0.7, &[&columns]) }.picture();
    // Its middle is carried two columns to one side.
    let bowed = RgbImage::from_fn(flat.width(), flat.height(), |x, y| {
        let along = 2.0 * x as f32 / flat.width() as f32 - 1.0;
        let from = x as f32 + 19.0 * (1.0 - along * along);
        imageops::interpolate_bilinear(&flat, from, y as f32).unwrap_or(image::Rgb([25; 3]))
    });
    let score = Score::of(&[columns], scan_file(&png(&bowed), &[]));
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn a_card_is_in_doubt_where_it_is_covered_or_its_grid_is_short() {
    let dense_under_a_pale_cover = Scene::card(7_001_101).with(Trouble::Cover, 1.0);
    let sparse_and_cropped = Scene::card(7_001_602).with(Trouble::Cropped, 0.5);
    for score in [dense_under_a_pale_cover, sparse_and_cropped].iter().map(score) {
        assert_eq!(score.silent + score.missed, 0, "{score:?}");
    }
}

#[test]
fn holes_that_hardly_show_are_doubts() {
    let within_print = Scene::card(4_002_200).with(Trouble::Chads, 1.0);
    let on_like_ground = Scene::tape(4_001_300).with(Trouble::Faint, 0.5);
    let under_a_splice = Scene::card(6_001_801).with(Trouble::Splice, 1.0);
    let under_a_fingertip = Scene::card(6_001_101).with(Trouble::Cover, 0.0);
    let behind_chads = Scene::tape(6_002_201).with(Trouble::Chads, 1.0);
    let in_a_stain = Scene::card(7_000_802).with(Trouble::Stains, 0.75);
    let beside_a_rule_on_a_lid = Scene::card(9_001_201).with(Trouble::Lid, 0.5);
    let scenes = [
        beside_a_rule_on_a_lid,
        within_print,
        on_like_ground,
        under_a_splice,
        under_a_fingertip,
        behind_chads,
        in_a_stain,
    ];
    for score in scenes.iter().map(score) {
        assert_eq!(score.silent + score.missed, 0, "{score:?}");
    }
}
