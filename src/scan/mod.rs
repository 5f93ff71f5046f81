//! Pictures to holes. It knows nothing of codes or languages: it reports holes, with what the
//! paper itself says about which way round it lies.

mod advice;
mod card;
mod colour;
mod geometry;
mod judge;
mod layout;
mod load;
mod paper;
mod pyramid;

mod statistics;
mod tape;
pub(crate) mod video;

use glam::{Affine2, Vec2};

use crate::error::{Error, Result};
use crate::medium::Piece;
use card::Effort;
use pyramid::Pyramid;

pub(crate) use load::{Picture, each_picture, format};
pub(crate) use paper::{End, Grain, Paper};

/// What one picture holds.
pub(crate) struct Scene {
    /// Of the upright picture.
    pub size: [u32; 2],
    /// Top to bottom. Each runs left to right, or downwards.
    pub found: Vec<Found>,
    /// Things that were seen and not read.
    pub warnings: Vec<String>,
}

pub(crate) struct Found {
    pub piece: Piece,
    pub bearing: Bearing,
    pub paper: Paper,
}

/// Looking for cards takes most of the time where there are none.
#[derive(Clone, Copy, PartialEq)]
enum Sought {
    Tape,
    Anything,
}

/// What the paper says about which way round a piece lies, as it was read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bearing {
    /// Nothing on a tape shows its direction, but its feed track is usually off centre.
    Tape {
        is_symmetric: bool,
    },
    Card(CardMarks),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CardMarks {
    pub cut: Option<Corner>,
    /// Whether this face is printed.
    pub is_printed: bool,
    /// Whether the ten rows of printed digits begin two rows below row 12, where there are any.
    pub digits_are_low: Option<bool>,
    /// Whether those digits face the way that the columns were read.
    pub digits_run_forwards: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub by_column_1: bool,
    pub by_row_12: bool,
}

/// Something seen at a point of the stored picture and not read.
struct Note {
    at: Vec2,
    text: String,
}

struct Search {
    channels: Option<u8>,
    has_cards: bool,
    notes: Vec<Note>,
}

impl Search {
    fn note(&mut self, at: Vec2, text: String) {
        self.notes.push(Note { at, text });
    }
}

/// `channels` is the width that the user has stated: 12 for cards.
pub(crate) fn read(picture: Picture, channels: Option<u8>) -> Result<Scene> {
    search(picture, channels, Sought::Anything)
}

fn search(picture: Picture, channels: Option<u8>, sought: Sought) -> Result<Scene> {
    let Picture { pixels, orientation, damage } = picture;

    let pyramid = Pyramid::new(pixels);

    let mut search = Search { channels, has_cards: false, notes: Vec::new() };
    let mut found = find(&pyramid, &mut search, sought);

    let upright = |point: Vec2| load::upright(point, pyramid.size(), orientation);
    let place = |note: &Note| {
        format!("at pixel {:.0},{:.0}, {}", upright(note.at).x, upright(note.at).y, note.text)
    };
    search.notes.retain(|note| !found.iter().any(|found| layout::lies_on(&found.piece, note.at)));
    search.notes.dedup_by(|one, other| one.text == other.text);
    let warnings: Vec<String> = search.notes.iter().map(place).collect();
    if found.is_empty() {
        let why = warnings.into_iter().next().unwrap_or_else(|| advice::why_nothing(&pyramid));
        return Err(Error::new(format!("no tape or card was found: {why}")));
    }
    for Found { piece, .. } in &mut found {
        judge::distrust_if_mostly_unclear(piece);
        layout::carry(piece, upright);
        piece.cautions.extend(damage.clone());
    }
    layout::arrange(&mut found);
    let [corner, right, down] = [Vec2::ZERO, Vec2::X, Vec2::Y].map(upright);
    let stored = Affine2::from_cols(right - corner, down - corner, corner).inverse();
    for Found { piece, paper, .. } in &mut found {
        *paper = Paper::of(piece, &pyramid, |point| stored.transform_point2(point));
    }
    let size = (upright(pyramid.size()) - upright(Vec2::ZERO)).abs();
    Ok(Scene { size: [size.x as u32, size.y as u32], found, warnings })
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
        cards.try_long_shots(&tape);
        if cards.is_empty() && tape.is_empty() {
            *cards = card::Finder::start(pyramid, Effort::Thorough);
            cards.try_long_shots(&[]);
            cards.keep_plainest();
        }
        let is_on_card = |strip: &Found| {
            let places: Vec<Vec2> = layout::places(strip).collect();
            3 * places.iter().filter(|&&place| cards.covers(place)).count() > places.len()
        };
        strips.retain(|(strip, _)| !is_on_card(strip));
        search.notes.retain(|note| !cards.covers(note.at));
        found = cards.cards(search);
    }
    found.extend(strips.into_iter().map(|(strip, _)| strip));
    found
}

/// Takes the first things that do not overlap one another. They can be read side by side, and
/// what they yield may spare the reading of the rest.
fn take_apart<T>(waiting: &mut Vec<T>, overlap: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let mut batch: Vec<T> = Vec::new();
    for next in std::mem::take(waiting) {
        let waits = batch.iter().any(|other| overlap(&next, other));
        if waits { &mut *waiting } else { &mut batch }.push(next);
    }
    batch
}
