//! Pictures to holes. It knows nothing of codes or languages: it reports holes, with what the
//! paper itself says about which way round it lies.

mod advice;
mod card;
mod colour;
mod found;
mod geometry;
mod judge;
mod layout;
mod load;
mod network;
mod paper;
mod pyramid;
mod search;
mod statistics;
mod tape;
mod unread;
pub(crate) mod video;

use glam::{Affine2, Vec2};

use crate::error::{Error, Result};
use card::Effort;
use pyramid::Pyramid;
use search::{Note, Search};

pub(crate) use found::{Bearing, CardMarks, Found};
pub(crate) use load::{PICTURE_EXTENSIONS, PICTURE_FORMATS, Picture, each_picture, format};
pub(crate) use paper::{End, Likeness, Paper};

/// Where a row of so many small spots could be followed, blur is not what is wrong.
const SHARP_ROW: usize = 24;

/// What one picture holds.
pub(crate) struct Scene {
    /// Of the upright picture.
    pub size: [u32; 2],
    /// Top to bottom. Each runs left to right, or downwards.
    pub found: Vec<Found>,
    pub unread: Vec<Note>,
}

/// Looking for cards takes most of the time where there are none.
#[derive(Clone, Copy, PartialEq)]
enum Sought {
    Tape,
    Anything,
}

/// `channels` is the width that the user has stated: 12 for cards.
pub(crate) fn read(picture: Picture, channels: Option<u8>) -> Result<Scene> {
    let (scene, why_nothing) = search(picture, channels, Sought::Anything);
    why_nothing.map_or(Ok(scene), Err)
}

/// With the error to give, if it holds no tape or card.
fn search(picture: Picture, channels: Option<u8>, sought: Sought) -> (Scene, Option<Error>) {
    let Picture { pixels, orientation, damage } = picture;
    let pyramid = Pyramid::new(pixels);
    let mut search = Search { channels, has_cards: false, notes: Vec::new(), runs: Vec::new() };
    let mut found = find(&pyramid, &mut search, sought);

    let upright = |point: Vec2| load::upright(point, pyramid.size(), orientation);
    let is_unread = |at: Vec2| !found.iter().any(|found| layout::lies_on(&found.piece, at));
    search.notes.retain(|note| is_unread(note.at));
    search.runs.retain(|run| is_unread(run.at));
    let has_sharp_row = search.runs.iter().any(|run| run.spots >= SHARP_ROW);
    let named =
        unread::name(&pyramid, search.runs).map(|(at, text)| Note { at, text: text.into() });
    if let Some(named) = named {
        // Rows of print that were nearly taken for tape are now accounted for.
        search.notes.retain(|note| !note.text.starts_with(tape::SOMETHING_LIKE_TAPE));
        search.notes.push(named);
    }
    search.notes.dedup_by(|one, other| one.text == other.text);
    let unread: Vec<Note> =
        search.notes.into_iter().map(|note| Note { at: upright(note.at), ..note }).collect();
    let why_nothing = found.is_empty().then(|| {
        let why = damage.clone().or_else(|| unread.first().map(Note::to_string));
        let why = why.unwrap_or_else(|| advice::why_nothing(&pyramid, has_sharp_row));
        Error::new(format!("no tape or card was found: {why}"))
    });
    for Found { piece, .. } in &mut found {
        judge::distrust_if_mostly_unclear(piece);
        layout::carry(piece, upright);
        if let Some(damage) = &damage {
            judge::caution(piece, damage.clone());
        }
    }
    layout::arrange(&mut found);
    let [corner, right, down] = [Vec2::ZERO, Vec2::X, Vec2::Y].map(upright);
    let stored = Affine2::from_cols(right - corner, down - corner, corner).inverse();
    for Found { piece, paper, .. } in &mut found {
        *paper = Paper::of(piece, &pyramid, |point| stored.transform_point2(point));
    }
    let size = (upright(pyramid.size()) - upright(Vec2::ZERO)).abs();
    (Scene { size: [size.x as u32, size.y as u32], found, unread }, why_nothing)
}

fn find(pyramid: &Pyramid, search: &mut Search, sought: Sought) -> Vec<Found> {
    let may_have_cards =
        sought == Sought::Anything && search.channels.is_none_or(|channels| channels > 8);
    let (mut cards, seeds) = rayon::join(
        || may_have_cards.then(|| card::Finder::start(pyramid, Effort::Quick)),
        || tape::first_seeds(pyramid),
    );
    search.has_cards = cards.as_ref().is_some_and(|cards| !cards.is_empty());
    let mut strips = tape::find(pyramid, seeds, search, &|point| {
        cards.as_ref().is_some_and(|cards| cards.surely_covers(point))
    });
    let mut found = Vec::new();
    if let Some(cards) = &mut cards {
        let plain = strips.iter().filter(|(_, is_plain)| *is_plain);
        let tape: Vec<_> =
            plain.map(|(strip, _)| (layout::middle(strip), layout::pitch(strip))).collect();
        cards.try_other_outlines(&tape);
        if cards.is_empty() && tape.is_empty() {
            *cards = card::Finder::start(pyramid, Effort::Thorough);
            cards.try_other_outlines(&[]);
            cards.keep_plainest();
        }
        let frames = strips.iter().flat_map(|(strip, _)| &strip.piece.sightings);
        let frames: Vec<_> = frames.map(|seen| (Vec2::new(seen.x, seen.y), seen.pitch)).collect();
        cards.yield_round_holes_to(&frames);
        let is_on_card = |strip: &Found| {
            let places: Vec<Vec2> = layout::places(strip).collect();
            3 * places.iter().filter(|&&place| cards.covers(place)).count() > places.len()
        };
        strips.retain(|(strip, _)| !is_on_card(strip));
        search.notes.retain(|note| !cards.covers(note.at));
        search.runs.retain(|run| !cards.covers(run.at));
        found = cards.cards(search);
        if found.is_empty() && strips.is_empty() {
            cards.note_small_card(search);
        }
    }
    found.extend(strips.into_iter().map(|(strip, _)| strip));
    found
}
