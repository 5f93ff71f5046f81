//! Simulated cards: which way round they lie, and decks of them.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Vec2, Vec3, vec2};

use super::scene::{Form, Paper, Scene, Trouble};
use super::sweep::score;
use super::{punched, scan, scan_file};
use crate::support::Scratch;

/// Cream cards on black, one above another.
pub fn plain(cut: f32, print: f32, cards: &[&[u16]]) -> Scene {
    let scene = Scene::card(1);
    let card = |(place, values): (usize, &&[u16])| Paper {
        form: Form::Card { cut, radius: 0.0, print, weight: 0.5, has_bars: false },
        values: values.to_vec(),
        colour: Vec3::new(236.0, 222.0, 184.0),
        at: vec2(0.0, 88.0 * place as f32),
        is_face_down: false,
        ..scene.papers[0].clone()
    };
    let papers = cards.iter().enumerate().map(card).collect();
    Scene {
        papers,
        ground: Vec3::splat(25.0),
        grain: 0.1,
        dpi: 100.0,
        angle: 0.02,
        tilt: Vec2::ZERO,
        ..scene
    }
}

fn binary(seed: u64) -> Vec<u16> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..80).map(|_| random.u16(..0x1000)).collect()
}

#[test]
fn text_settles_the_side_of_a_card_with_no_cut_and_no_print() {
    let text = "      IF TOTAL IS 20, 30, 30   THIS IS THE END OF THE FIRST PART";
    for (angle, is_face_down) in [(0.0, true), (PI, false), (FRAC_PI_2 + 0.3, true)] {
        let mut scene = Scene { angle, ..plain(0.0, 0.0, &[&punched(text, "ibm-029")]) };
        scene.papers[0].is_face_down = is_face_down;
        let scratch = Scratch::new();
        let ran =
            scratch.write("card.jpg", scene.file()).chadless(&["scan", "card.jpg", "--strict"]);
        assert_eq!(ran.exits(0).trim_end(), text);
        assert_eq!(ran.stderr.contains("seen from the back"), is_face_down);
    }
}

#[test]
fn print_settles_the_side_of_a_binary_card() {
    let pieces = scan_file(
        &Scene { angle: PI, dpi: 150.0, ..plain(0.0, 0.9, &[&binary(1)]) }.file(),
        &["--strict"],
    );
    assert_eq!(pieces[0].values, binary(1));
}

#[test]
fn a_card_that_nothing_orients_says_so_and_obeys_the_flags() {
    let mut scene = Scene { angle: FRAC_PI_2, ..plain(0.0, 0.0, &[&binary(2)]) };
    scene.papers[0].is_face_down = true;
    let scratch = Scratch::new();
    scratch.write("card.jpg", scene.file());
    scratch
        .chadless(&["scan", "card.jpg", "--strict"])
        .says("which way round it lies is a guess")
        .exits(1);
    assert_eq!(
        scan(&scratch, &["card.jpg", "--side", "back", "--turn", "270", "--strict"])[0].values,
        binary(2)
    );
}

#[test]
fn a_folder_is_a_deck_whose_cards_inform_one_another() {
    let cards = [
        punched("PAYROLL FOR THE MONTH OF MARCH", "ibm-029"),
        binary(3),
        punched("END OF THE LISTING", "ibm-029"),
    ];
    let scratch = Scratch::new();
    for (name, cards) in [("deck/2.jpg", &cards[..2]), ("deck/10.jpg", &cards[2..])] {
        let mut scene = plain(-1.0, 0.0, &cards.iter().map(Vec::as_slice).collect::<Vec<_>>());
        scene.papers.iter_mut().for_each(|paper| paper.is_face_down = true);
        scratch.write(name, scene.file());
    }
    assert!(scan(&scratch, &["deck", "--strict"]).iter().map(|piece| &piece.values).eq(&cards));
}

#[test]
fn blank_and_fully_punched_cards_are_cards() {
    for (print, column) in [(0.0, 0), (0.9, 0), (0.9, 0xfff)] {
        let score = score(&plain(-1.0, print, &[&[column; 80]]));
        assert!(score.is_exact() && score.doubts == 0, "{print} {column}: {score:?}");
    }
}

#[test]
fn cream_on_a_white_lid_is_read_in_colour_and_is_never_silently_wrong_in_grey() {
    for (is_grey, print) in [(false, 0.9), (true, 0.9), (false, 0.0)] {
        let scene = plain(-1.0, print, &[&punched("CREAM CARD ON A WHITE LID, 1959", "ibm-029")])
            .with(Trouble::Lid, 0.1);
        let score = score(&Scene { is_grey, dpi: 150.0, ..scene });
        let is_good = match is_grey {
            true => score.silent + score.missed == 0 && score.wrong <= 1,
            false => score.is_exact() && score.doubts <= 1,
        };
        assert!(is_good, "{is_grey} {print}: {score:?}");
    }
}

#[test]
fn a_one_bit_scan_at_80_dpi_is_read() {
    let score = score(&Scene {
        dpi: 80.0,
        is_bitonal: true,
        ..plain(-1.0, 0.9, &[&punched("ONE BIT, 80 DPI", "ibm-029")])
    });
    assert!(score.is_exact(), "{score:?}");
}

#[test]
fn columns_under_a_thumb_are_in_doubt() {
    let mut scene = plain(-1.0, 0.9, &[&binary(4)]);
    scene.covers.push((vec2(20.0, 36.0), vec2(9.0, 22.0), Vec3::new(200.0, 140.0, 125.0)));
    let score = score(&scene);
    assert!(score.wrong > 4 && score.silent == 0 && score.doubts < 14, "{score:?}");
}

#[test]
fn a_label_of_the_cards_own_colour_is_betrayed_by_the_digits_that_it_hides() {
    let mut scene = plain(-1.0, 0.9, &[&punched(&"LABELLED 123 ".repeat(6), "ibm-029")]);
    scene.covers.push((vec2(0.0, 5.0), vec2(12.0, 16.0), scene.papers[0].colour));
    let score = score(&Scene { dpi: 150.0, ..scene });
    assert!(score.wrong > 2 && score.silent == 0, "{score:?}");
}

#[test]
fn the_columns_are_followed_through_a_distorting_lens() {
    for print in [0.0, 0.9] {
        let score = score(&Scene { lens: 0.04, dpi: 130.0, ..plain(-1.0, print, &[&binary(5)]) });
        assert!(score.is_exact(), "{print}: {score:?}");
    }
}

#[test]
fn holes_over_a_ground_like_the_paper_are_betrayed_by_their_missing_digits() {
    let scene = plain(-1.0, 0.9, &[&punched(&"HALF OVER CREAM 56789 ".repeat(3), "ibm-029")]);
    let second_ground = Some(scene.papers[0].colour * 0.93);
    let score = score(&Scene { second_ground, dpi: 150.0, ..scene });
    assert!(score.silent + score.missed == 0, "{score:?}");
}

#[test]
fn writing_does_not_pull_the_grid_off_a_nearly_blank_card() {
    let scene = plain(-1.0, 0.0, &[&punched("//", "ibm-029")]).with(Trouble::Ink, 0.75);
    let score = score(&Scene { dpi: 150.0, ..scene });
    assert!(score.is_exact(), "{score:?}");
}
