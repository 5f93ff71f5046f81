//! Finds cards: outlines, then a grid in each, then the verdict on whether it is a card at all.

mod anchor;
mod bend;
mod candidate;
mod components;
mod digits;
mod face;
mod fit;
mod grid;
mod ground;
mod marks;
mod outline;
mod quad;
mod regions;
mod settle;
mod sharpness;
mod sheet;
mod signs;
mod size;
mod stencil;
mod tally;

use glam::Vec2;
use rayon::prelude::*;

use super::found::Found;
use super::geometry::encloses;
use super::pyramid::Pyramid;
use super::search::{Search, take_apart};
use super::unread;
use crate::medium::dimensions;
use candidate::Candidate;
use face::Face;
use grid::{Grid, LEAST_PITCH};
use outline::Outline;
use quad::Quad;
use size::WHOLE;

pub(super) use regions::Effort;

/// What perspective and trimming can make of a card's length over its breadth.
const ASPECTS: std::ops::Range<f32> = 1.15..3.9;
/// How far out that may be for a whole card seen from above, and for one of several that touch.
const PLAIN_SHAPE: f32 = 0.05;
const TILE_SHAPE: f32 = 0.025;
/// In pixels: the shortest card that is read, and the shortest outline that is looked at.
const LEAST_LENGTH: f32 = LEAST_PITCH * WHOLE.x;
const SHORTEST_OUTLINE: f32 = 0.6 * LEAST_PITCH * WHOLE.x;
/// Outlines are rivals for one card where more than this share of either is within the other.
const MOST_SHARED: f32 = 0.3;

/// IBM's System/3 card is 3.25 by 2.63 inches.
const SMALL_CARD_ASPECT: f32 = 3.25 / 2.63;

/// The search for cards. Most are found at once by their shape; the other outlines wait until it is
/// known where tape lies.
pub(super) struct Finder<'a> {
    pyramid: &'a Pyramid,
    outlines: Vec<Outline>,
    chosen: Vec<Candidate<'a>>,
}

impl<'a> Finder<'a> {
    /// Reads the outlines that have a card's own shape.
    pub fn start(pyramid: &'a Pyramid, effort: Effort) -> Self {
        let outlines = outline::find(pyramid, SHORTEST_OUTLINE, effort);
        let likely =
            outlines.iter().map(|outline| outline.quad).filter(|quad| is_likely(pyramid, quad));
        let mut chosen = Vec::new();
        choose(pyramid, likely.collect(), &mut chosen);
        Self { pyramid, outlines, chosen }
    }

    pub fn is_empty(&self) -> bool {
        self.chosen.is_empty()
    }

    pub fn covers(&self, point: Vec2) -> bool {
        self.chosen.iter().any(|card| encloses(&card.face.quad.corners, point))
    }

    /// The same, of cards that could not be a patch of tape.
    pub fn surely_covers(&self, point: Vec2) -> bool {
        self.chosen.iter().any(|card| {
            card.is_unmistakable()
                && !card.has_round_holes
                && encloses(&card.face.quad.corners, point)
        })
    }

    /// Reads the other outlines, but for those round tape. `tape` has each strip's middle and pitch.
    pub fn try_other_outlines(&mut self, tape: &[(Vec2, f32)]) {
        let is_free = |quad: &Quad| !tape.iter().any(|&(point, _)| encloses(&quad.corners, point));
        self.chosen.retain(|card| card.is_unmistakable() || is_free(&card.face.quad));
        let worthwhile = self.outlines.iter().filter(|outline| outline.is_sharp || tape.is_empty());
        let free = worthwhile.map(|outline| outline.quad).filter(is_free);
        let quads: Vec<Quad> = free.filter(|quad| self.is_in_keeping(quad, tape)).collect();
        let unread = quads.iter().copied().filter(|quad| !is_likely(self.pyramid, quad));
        choose(self.pyramid, unread.collect(), &mut self.chosen);
        quads.iter().for_each(|outline| self.try_touching_cards(outline));
    }

    /// Beside tape, only a clean outline of nearly a card's shape and size is worth the time.
    /// Beside a card, it may also hold several, or a part of one.
    fn is_in_keeping(&self, quad: &Quad, tape: &[(Vec2, f32)]) -> bool {
        /// Of the logarithm of its length.
        const LEEWAY_BY_TAPE: f32 = 0.35;
        const LEEWAY_BY_CARD: f32 = 1.2;
        // How long a card would be beside each thing that is already known.
        let beside_tape =
            tape.iter().map(|(_, pitch)| pitch * dimensions::card::WIDTH / dimensions::tape::PITCH);
        let sure_cards = self.chosen.iter().filter(|card| card.is_unmistakable());
        let lengths: Vec<f32> =
            beside_tape.chain(sure_cards.map(|card| card.face.quad.length())).collect();
        let is_to_scale =
            |leeway: f32| lengths.iter().any(|length| (quad.length() / length).ln().abs() < leeway);
        let has_nearly_the_shape = quad.is_card_shaped(0.25) && quad.taper() < 0.4;
        match tape {
            [] => lengths.is_empty() || is_to_scale(LEEWAY_BY_CARD),
            _ => has_nearly_the_shape && is_to_scale(LEEWAY_BY_TAPE),
        }
    }

    fn try_touching_cards(&mut self, outline: &Quad) {
        for tiles in touching_cards(outline) {
            if self.chosen.iter().any(|card| overlap(outline, &card.face.quad))
                || !sheet::is_one(self.pyramid, outline)
            {
                break;
            }
            let read = |tile: &Quad| Candidate::read(self.pyramid, *tile);
            // Any plain part of anything could pass for a blank card.
            let is_plainly_card = |card: Candidate| card.has_pattern();
            if tiles.par_iter().take(2).filter_map(read).any(is_plainly_card) {
                self.chosen.extend(tiles.par_iter().filter_map(read).collect::<Vec<_>>());
            }
        }
    }

    /// The holes of a tape are round too. A card is 74 of its pitches long, so what holds some of
    /// it and is much shorter is a part of it. `tape` has each frame's place and pitch.
    pub fn yield_round_holes_to(&mut self, tape: &[(Vec2, f32)]) {
        const SHORTEST: f32 = 0.9 * dimensions::card::WIDTH / dimensions::tape::PITCH;
        let holds_tape = |quad: &Quad| {
            tape.iter().any(|&(point, pitch)| {
                quad.length() < SHORTEST * pitch && encloses(&quad.corners, point)
            })
        };
        self.chosen.retain(|card| !(card.has_round_holes && holds_tape(&card.face.quad)));
    }

    /// Among very many outlines, one may pass for a blank card by chance.
    pub fn keep_plainest(&mut self) {
        self.chosen.retain(|card| card.has_round_holes || card.has_pattern() && card.is_legible());
    }

    /// A 96-column card has rows of printed numbers, and a shape of its own.
    pub fn note_small_card(&self, search: &mut Search) {
        const LEAST_ROWS: usize = 3;
        let is_small_card = |quad: &&Quad| {
            let face = Face { pyramid: self.pyramid, quad: **quad, grid: Grid::nominal() };
            (quad.aspect() / SMALL_CARD_ASPECT).ln().abs() < PLAIN_SHAPE
                && search.runs.iter().filter(|run| encloses(&quad.corners, run.at)).count()
                    >= LEAST_ROWS
                && sheet::stands_out(&face)
        };
        if let Some(quad) = self.outlines.iter().map(|outline| &outline.quad).find(is_small_card) {
            search.notes.clear();
            search.note(quad.middle(), unread::SMALL_CARD.into());
        }
    }

    pub fn cards(&self, search: &mut Search) -> Vec<Found> {
        self.chosen.iter().filter_map(|candidate| candidate.accept(search)).collect()
    }
}

/// Any straight edge right across a picture makes an outline with three of its borders.
fn is_likely(pyramid: &Pyramid, quad: &Quad) -> bool {
    let borders =
        fit::borders(pyramid, quad).as_flattened().iter().filter(|&&is_border| is_border).count();
    quad.is_card_shaped(PLAIN_SHAPE) && borders != 3
}

/// Adds the cards that `outlines` hold. Of those that overlap, the best stays.
fn choose<'a>(pyramid: &'a Pyramid, mut outlines: Vec<Quad>, chosen: &mut Vec<Candidate<'a>>) {
    outlines.retain(|quad| ASPECTS.contains(&quad.aspect()));
    while !outlines.is_empty() {
        outlines.retain(|quad| {
            !chosen.iter().any(|card| card.is_settled() && overlap(quad, &card.face.quad))
        });
        let batch = take_apart(&mut outlines, overlap);
        for candidate in
            batch.par_iter().filter_map(|quad| Candidate::read(pyramid, *quad)).collect::<Vec<_>>()
        {
            let is_rival = |card: &Candidate| overlap(&candidate.face.quad, &card.face.quad);
            if chosen.iter().filter(|card| is_rival(card)).map(Candidate::merit).sum::<f32>()
                < candidate.merit()
            {
                chosen.retain(|card| !is_rival(card));
                chosen.push(candidate);
            }
        }
    }
}

fn overlap(one: &Quad, other: &Quad) -> bool {
    one.share_within(other).max(other.share_within(one)) > MOST_SHARED
}

/// Cards laid edge to edge make one outline.
fn touching_cards(quad: &Quad) -> Vec<Vec<Quad>> {
    let layouts = [(1, 2), (1, 3), (1, 4), (1, 5), (2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (3, 1)];
    let tilings = [Some(*quad), quad.turned()]
        .into_iter()
        .flatten()
        .flat_map(|quad| layouts.map(|(along, across)| quad.tiles(along, across)));
    let fits = |tile: &Quad| tile.is_card_shaped(TILE_SHAPE) && tile.length() > LEAST_LENGTH;
    tilings.filter(|tiles| tiles.iter().all(fits)).collect()
}
