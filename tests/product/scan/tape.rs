//! Simulated tape: its direction, its pieces and its damage.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Vec2, Vec3, vec2};

use super::scene::{Form, Paper, Pattern, Scene, Trouble};
use super::sweep::score;
use super::{punched, scan, scan_file};
use crate::support::{Scratch, fixture};

const MESSAGE: &str = "THE LETTERS ARE IN THE SECOND BOX";

/// Cream tape on black, from straight above.
pub fn plain(channels: u8, strips: &[&[u16]]) -> Scene {
    let scene = Scene::tape(1);
    let strip = |(place, values): (usize, &&[u16])| Paper {
        form: Form::Tape { channels, bend: 0.0, curl: 0.0, vee: 0.0, torn: 0..0 },
        values: values.to_vec(),
        colour: Vec3::new(236.0, 222.0, 184.0),
        at: vec2(0.0, 32.0 * place as f32),
        is_face_down: false,
        ..scene.papers[0].clone()
    };
    let papers = strips.iter().enumerate().map(strip).collect();
    Scene {
        papers,
        ground: Vec3::splat(25.0),
        grain: 0.1,
        dpi: 110.0,
        angle: 0.01,
        tilt: Vec2::ZERO,
        ..scene
    }
}

fn message() -> Vec<u16> {
    punched(&format!("{{blank*4}}{MESSAGE}{{blank*4}}"), "ita2")
}

#[test]
fn the_readme_picture_runs() {
    let scratch = Scratch::new();
    let from_text = scratch.chadless(&["run", &fixture("pegasus/archimedes.txt")]);
    let from_picture = scratch.chadless(&["run", &fixture("archimedes.jpg"), "--strict"]);
    assert_eq!(from_picture.exits(0), from_text.exits(0));
    assert!(from_picture.stdout.contains("+3.14159"));
}

/// Draws fixtures/archimedes.jpg again when `REDRAW` is set.
#[test]
fn the_readme_picture_is_this_scene() {
    let scratch = Scratch::new();
    scratch.chadless(&["convert", &fixture("pegasus/archimedes.txt"), "-o", "tape.bin"]).exits(0);
    let frames: Vec<u16> = [&[0; 5], &scratch.read("tape.bin")[..], &[0; 6]]
        .concat()
        .into_iter()
        .map(u16::from)
        .collect();
    if std::env::var_os("REDRAW").is_some() {
        let mut scene = plain(5, &frames.chunks(frames.len().div_ceil(4)).collect::<Vec<_>>());
        for (place, paper) in scene.papers.iter_mut().enumerate() {
            let bend = [0.0005, -0.0003, 0.0004, -0.0005][place];
            paper.form = Form::Tape { channels: 5, bend, curl: 0.02, vee: 0.0, torn: 0..0 };
            paper.at = vec2([0.0, 3.0, -2.0, 2.0][place], 25.0 * place as f32);
        }
        scene.papers[1].stains.push((vec2(120.0, 12.0), 7.0));
        let scene = Scene {
            ground: Vec3::new(84.0, 52.0, 32.0),
            grain: 0.22,
            dpi: 150.0,
            tilt: vec2(0.03, -0.15),
            ..scene
        };
        std::fs::write(fixture("archimedes.jpg"), scene.file()).unwrap();
    }
    assert_eq!(scan(&scratch, &[&fixture("archimedes.jpg"), "--join"])[0].values, frames);
}

#[test]
fn text_settles_the_direction_whichever_way_the_tape_lies() {
    for (angle, is_face_down, direction) in
        [(0.1, false, "left to right"), (PI, false, "right to left"), (FRAC_PI_2, true, "upwards")]
    {
        let mut scene = Scene { angle, ..plain(5, &[&message()]) };
        scene.papers[0].is_face_down = is_face_down;
        let scratch = Scratch::new();
        let ran =
            scratch.write("tape.jpg", scene.file()).chadless(&["scan", "tape.jpg", "--strict"]);
        assert_eq!(ran.says(&format!("ita2 code, read {direction}\n")).exits(0).trim(), MESSAGE);
    }
}

#[test]
fn binary_tape_says_that_its_direction_is_a_guess_and_can_be_turned() {
    let frames: Vec<u16> = (1..40).map(|frame| frame * 167 % 256).collect();
    let scratch = Scratch::new();
    scratch.write("tape.jpg", plain(8, &[&frames]).file());
    scratch.chadless(&["scan", "tape.jpg"]).says("the other way is as likely (--turn");
    assert!(scan(&scratch, &["tape.jpg", "--turn", "180"])[0].values.iter().rev().eq(&frames));
}

#[test]
fn the_width_of_the_paper_gives_the_channels() {
    let frames = [[0, 0, 1, 2, 3, 1, 0, 2, 3, 3, 1, 2]; 2].concat();
    for channels in [5, 6, 8] {
        let pieces = scan_file(&plain(channels, &[&frames]).file(), &["--turn", "0"]);
        assert_eq!((pieces[0].channels, &pieces[0].values), (channels.into(), &frames));
    }
}

#[test]
fn a_page_of_strips_runs_even_upside_down() {
    let frames = punched(
        "J1.0\nv1=6\nv2=7\nv3=v1×v2\nPRINT v3,3040\nv4=v3+v1\nPRINT v4,3040\nSTOP\n(→0)\n",
        "pegasus",
    );
    let strips: Vec<&[u16]> = frames.chunks(frames.len().div_ceil(3)).collect();
    for angle in [0.0, PI] {
        let scratch = Scratch::new();
        let ran = scratch
            .write("page.jpg", Scene { angle, ..plain(5, &strips) }.file())
            .chadless(&["run", "page.jpg"]);
        assert_eq!(ran.exits(0).split_whitespace().collect::<Vec<_>>(), ["+42", "+48"]);
    }
}

#[test]
fn a_hidden_stretch_keeps_its_length_and_is_in_doubt() {
    let frames = message();
    let mut scene = plain(5, &[&frames]);
    scene.covers.push((Vec2::ZERO, vec2(6.0 * 2.54, 60.0), Vec3::new(200.0, 140.0, 125.0)));
    let scratch = Scratch::new();
    let piece = scan(scratch.write("tape.jpg", scene.file()), &["tape.jpg"]).remove(0);
    assert_eq!(piece.values.len(), frames.len());
    assert!(
        (0..frames.len())
            .all(|frame| piece.values[frame] == frames[frame] || piece.doubts.contains(&frame))
    );
    assert!((11..=16).contains(&piece.doubts.len()), "{:?}", piece.doubts);
    scratch
        .chadless(&["scan", "tape.jpg", "--strict"])
        .says("hidden, about 1")
        .says("..####")
        .exits(1);
}

#[test]
fn a_strip_twenty_thousand_pixels_long_is_one_piece() {
    let mut random = fastrand::Rng::with_seed(3);
    let frames: Vec<u16> = (0..2600).map(|_| random.u16(1..32)).collect();
    let score = score(&Scene {
        dpi: 78.0,
        angle: 0.0,
        blur: 0.0,
        margin: Vec2::splat(2.0),
        ..plain(5, &[&frames])
    });
    assert!(score.is_exact() && score.doubts == 0, "{score:?}");
}

#[test]
fn a_scan_at_1200_dpi_reads_like_any_other() {
    let score = score(&Scene {
        dpi: 1200.0,
        blur: 0.0,
        margin: Vec2::splat(2.0),
        ..plain(5, &[&message()[2..20]])
    });
    assert!(score.is_exact() && score.doubts == 0, "{score:?}");
}

#[test]
fn an_error_points_at_its_frame_and_pixel() {
    let frames = punched("J1.0\nv1=6\nv2=v1+v1\nPRINT v2,3040\n→7\n(→0)\n", "pegasus");
    let frame = frames.iter().position(|&frame| frame == 7).unwrap() + 1;
    let scratch = Scratch::new();
    let ran =
        scratch.write("tape.jpg", plain(5, &[&frames]).file()).chadless(&["check", "tape.jpg"]);
    assert!(ran.exits(1).contains(&format!("tape.jpg, line 5 (frame {frame}, pixel ")), "{ran:?}");
}

#[test]
fn the_overlay_rings_the_holes_and_marks_the_doubts() {
    let mut scene = plain(5, &[&message()]);
    let scratch = Scratch::new();
    let marked = |scene: &Scene| {
        scratch
            .write("tape.jpg", scene.file())
            .chadless(&["scan", "tape.jpg", "--overlay", "seen.png", "--force"])
            .exits(0);
        let overlay = image::open(scratch.path("seen.png")).unwrap().into_rgb8();
        [[0, 210, 90], [255, 30, 140]].map(|colour| overlay.pixels().any(|pixel| pixel.0 == colour))
    };
    assert_eq!(marked(&scene), [true, false]);
    scene.covers.push((Vec2::ZERO, vec2(8.0, 60.0), Vec3::splat(120.0)));
    assert_eq!(marked(&scene), [true, true]);
}

fn varied(channels: u8, seed: u64) -> Vec<u16> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..50).map(|_| random.u16(1..1 << channels)).collect()
}

#[test]
fn strips_that_touch_with_no_seam_are_all_read() {
    for (channels, width) in [(5, 17.46), (7, 22.23), (8, 25.4)] {
        let frames = [1, 2, 3].map(|seed| varied(channels, seed));
        let mut scene = plain(channels, &[&frames[0], &frames[1], &frames[2]]);
        (0..3).for_each(|strip| scene.papers[strip].at.y = width * strip as f32);
        let score = score(&Scene { dpi: 150.0, shadow: (Vec2::ZERO, 0.0), ..scene });
        assert!(score.is_exact(), "{channels}: {score:?}");
    }
}

#[test]
fn a_cloth_or_a_cutting_mat_adds_no_strip_and_hides_no_hole() {
    for pattern in [Pattern::Cloth, Pattern::CuttingMat] {
        let pattern = Some((pattern, Vec3::new(110.0, 120.0, 150.0)));
        let score = score(&Scene { pattern, dpi: 180.0, ..plain(8, &[&varied(8, 4)]) });
        assert!(score.is_exact() && score.doubts < 10, "{score:?}");
    }
}

#[test]
fn holes_with_hanging_chads_are_never_taken_for_paper_in_silence() {
    for chads in [(0.1, 0.3), (0.1, 0.55), (0.1, 0.8), (1.0, 0.75)] {
        let mut scene = Scene { dpi: 180.0, ..plain(5, &[&varied(5, 5)]) };
        scene.papers[0].chads = chads;
        let score = score(&scene);
        assert!(score.silent == 0 && (chads.1 > 0.5 || score.is_exact()), "{chads:?}: {score:?}");
    }
}

#[test]
fn a_finger_on_a_curled_tape_leaves_it_in_one_piece() {
    let mut scene = plain(7, &[&varied(7, 6)]).with(Trouble::Curl, 0.5);
    scene.covers.push((Vec2::ZERO, vec2(8.0, 25.0), Vec3::new(205.0, 150.0, 130.0)));
    let score = score(&Scene { dpi: 150.0, ..scene });
    assert!(score.wrong > 3 && score.silent + score.extra + score.missed == 0, "{score:?}");
}

#[test]
fn a_cover_of_the_grounds_own_colour_is_not_taken_for_a_gap_between_two_strips() {
    for half_length in [9.0, 13.6, 17.0, 22.3] {
        let mut scene = plain(5, &[&varied(5, 7)]);
        scene.covers.push((Vec2::ZERO, vec2(half_length, 40.0), scene.ground));
        let score = score(&scene);
        assert!(score.wrong > 5 && score.silent + score.extra == 0, "{half_length}: {score:?}");
    }
}
