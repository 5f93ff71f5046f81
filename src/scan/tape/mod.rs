//! Finds strips of tape: spots, then seeds, then feed tracks, then the channels beside each.

mod band;
mod bridge;
mod disc;
mod follow;
mod frame;
mod lattice;
mod mend;
mod overlap;
mod proof;
mod ribbon;
mod scale;
mod seeds;
mod settle;
mod spots;
mod strip;
mod tips;
mod track;
mod width;

use std::collections::HashMap;

use glam::Vec2;
use rayon::prelude::*;

use super::found::{Bearing, Found};
use super::pyramid::{Level, Pyramid};
use super::search::{Search, take_apart};
use super::statistics::quantile_of;
use super::unread::Run;
use super::{advice, judge};
use crate::medium::{Cause, Piece};
use frame::Frame;
use seeds::Seed;
use strip::Strip;
use track::Track;

/// Below this the feed holes are two pixels across.
const LEAST_PITCH: f32 = 5.0;
const LEAST_FEED_HOLES: usize = 7;
/// Copies up to this size are always searched; larger ones only while there is reason to.
const CHEAP_PIXELS: usize = 1_600_000;
/// Woven and perforated things have seeds without end. This many are followed in a copy, and as
/// many again for each megapixel.
const MOST_TRACKS: usize = 150;
/// With much fewer sure frames than this, it is not a reading at all.
const LEAST_SURE_FRAMES: f32 = 16.0;

pub(super) const SOMETHING_LIKE_TAPE: &str = "something like tape";

/// The seeds of each copy that is always searched, smallest first.
pub(super) fn first_seeds(pyramid: &Pyramid) -> Vec<Vec<Seed>> {
    let cheap = pyramid.levels().par_iter().rev().filter(|level| level.pixels() <= CHEAP_PIXELS);
    cheap.map(seeds::find).collect()
}

/// The strips that do not lie where `is_taken` says that a card does, each with whether it is
/// beyond mistaking for a row of print.
pub(super) fn find(
    pyramid: &Pyramid,
    first_seeds: Vec<Vec<Seed>>,
    search: &mut Search,
    is_taken: &dyn Fn(Vec2) -> bool,
) -> Vec<(Found, bool)> {
    let (mut strips, mut followed) = (Vec::<Strip>::new(), Followed::default());
    let mut first_seeds = first_seeds.into_iter();
    for level in pyramid.levels().iter().rev() {
        let finest = strips.iter().map(|strip| strip.track.pitch()).reduce(f32::min);
        let is_settled = finest.map_or(search.has_cards, |pitch| pitch > 12.0 * level.scale);
        if level.pixels() > CHEAP_PIXELS && is_settled {
            break;
        }
        let is_free =
            |point: Vec2| !is_taken(point) && !strips.iter().any(|strip| strip.covers(point, 0.0));
        let seeds = first_seeds.next().unwrap_or_else(|| seeds::find(level));
        let mut tracks = followed.tracks(pyramid, level, seeds, &is_free);

        tracks.retain(|track| track.discs().count() >= LEAST_FEED_HOLES - 2);
        // What is new may go on from a strip that a coarser copy gave.
        tracks.extend(strips.iter().map(|strip| strip.track.clone()));
        let tracks = bridge::join(tracks);
        let mut tracks: Vec<Track> =
            tracks.iter().flat_map(|track| bridge::part(pyramid, track)).collect();
        tracks.sort_by_key(|track| std::cmp::Reverse(track.discs().count()));
        tracks.retain(|track| track.discs().count() >= LEAST_FEED_HOLES);
        let all = tracks.clone();
        search.runs.extend(all.iter().map(|track| {
            let middle = track.0.len() / 2;
            Run {
                at: track.0[middle].at,
                step: track.step_at(middle, 4),
                spots: track.discs().count(),
            }
        }));
        while !tracks.is_empty() {
            tracks.retain(|track| !overlap::is_within(track, &strips));
            let batch = take_apart(&mut tracks, overlap::may_share_paper);
            let read: Vec<_> = batch
                .par_iter()
                .filter_map(|track| Strip::read(pyramid, track, &all, search.channels))
                .collect();
            strips.extend(read.into_iter().filter_map(|strip| if_legible(pyramid, strip, search)));
        }
    }
    overlap::drop_duplicates(&mut strips);
    overlap::drop_shadows(&mut strips, &mut search.notes);
    overlap::mark_crossings(&mut strips);
    strips.iter().map(|strip| (found(strip), strip.is_unmistakable())).collect()
}

fn if_legible(pyramid: &Pyramid, mut strip: Strip, search: &mut Search) -> Option<Strip> {
    tips::trim(&mut strip.frames);
    let track = &strip.track;
    let share = |holds: &dyn Fn(&Frame) -> bool| {
        strip.frames.iter().filter(|frame| holds(frame)).count() as f32
            / strip.frames.len().max(1) as f32
    };
    let is_cut =
        |frame: &Frame| frame.places.iter().any(|place| place.unseen == Some(Cause::Incomplete));
    let (sure, cut) = (share(&Frame::is_sure), share(&is_cut));
    let (frames, has_holes) = (strip.frames.len() as f32, strip.frames.iter().any(Frame::has_hole));
    // The less that shows it to be tape, the more plainly it has to read.
    let least_sure = match (strip.proof.lies_on_ground, strip.proof.has_few_holes()) {
        (_, true) => 0.6,
        _ if strip.proof.is_blurred => 0.7,
        (false, _) => 0.4 * (1.0 - cut),
        (true, _) => 0.15,
    };
    let places = || {
        strip.frames.iter().flat_map(|frame| &frame.places).filter(|place| place.unseen.is_none())
    };
    let unclear = places().filter(|place| !place.is_sure()).count();
    let holes = places().filter(|place| place.is_sure() && place.is_hole()).count();
    let is_shapeless = !strip.proof.lies_on_ground && strip.width.rival.is_some();
    let is_scrap = frames < 2.0 * LEAST_SURE_FRAMES
        && (is_shapeless || 2 * unclear > holes.max(LEAST_FEED_HOLES));
    let is_legible = !is_scrap
        && sure * frames
            >= (least_sure * frames).max(frames.min(LEAST_SURE_FRAMES) * 0.65).max(1.0)
        && (has_holes && 10 * track.discs().count() >= 8 * track.0.len()
            || !strip.proof.is_blurred);
    let middle = track.0[track.0.len() / 2].at;

    if track.pitch() < LEAST_PITCH {
        let pitch = track.pitch();
        search.note(middle, format!("tape with {pitch:.1} pixels from hole to hole is too small to read; it needs 7 (75 dpi), so move closer"));
    } else if !is_legible && cut > 0.5 && has_holes {
        search.note(middle, "some channels of a tape are cut off; show both of its edges".into());
    } else if !is_legible {
        search.note(middle, advice::illegible(SOMETHING_LIKE_TAPE, advice::is_blurred(pyramid)));
    } else {
        return Some(strip);
    }
    None
}

/// The feed holes of the tracks so far, by square of the picture, each with its step.
#[derive(Default)]
struct Followed(HashMap<[i32; 3], Vec<(Vec2, Vec2)>>);

impl Followed {
    fn tracks(
        &mut self,
        pyramid: &Pyramid,
        level: &Level,
        seeds: Vec<Seed>,
        is_free: &dyn Fn(Vec2) -> bool,
    ) -> Vec<Track> {
        let (mut tracks, mut tries) = (Vec::new(), MOST_TRACKS * (1 + level.pixels() / 1_000_000));
        for seed in seeds {
            if tries == 0 || self.has(seed.at, seed.step) || !is_free(seed.at) {
                continue;
            }
            let Some(track) = follow::from_seed(pyramid, seed) else { continue };
            tries -= 1;
            for frame in (0..track.0.len()).filter(|&frame| track.0[frame].disc.is_some()) {
                let (at, step) = (track.0[frame].at, track.step_at(frame, 1));
                self.0.entry(Self::square(at, Self::octave(step))).or_default().push((at, step));
            }
            tracks.push(track);
        }
        tracks
    }

    fn has(&self, point: Vec2, step: Vec2) -> bool {
        let is_same = |(at, other): &(Vec2, Vec2)| {
            at.distance(point) < 0.5 * step.length()
                && other.distance(step).min(other.distance(-step)) < 0.25 * step.length()
        };
        let squares = (-1..=1).flat_map(|change| {
            let [x, y, octave] = Self::square(point, Self::octave(step) + change);
            (0..9).map(move |near| [x + near % 3 - 1, y + near / 3 - 1, octave])
        });
        squares.filter_map(|square| self.0.get(&square)).flatten().any(is_same)
    }

    fn octave(step: Vec2) -> i32 {
        step.length().max(1.0).log2() as i32
    }

    fn square(point: Vec2, octave: i32) -> [i32; 3] {
        let side = 2f32.powi(octave + 1);
        [(point.x / side) as i32, (point.y / side) as i32, octave]
    }
}

fn found(strip: &Strip) -> Found {
    let (gauge, frames) = (strip.width.gauge, &strip.frames);
    let mut piece = Piece::tape(
        gauge.channels,
        frames.iter().map(|frame| judge::value(&frame.places)).collect(),
    );
    piece.doubts = frames
        .iter()
        .enumerate()
        .filter_map(|(index, frame)| judge::doubt(index, &frame.places))
        .collect();
    piece.sightings = frames
        .iter()
        .map(|frame| judge::sighting(frame.line.axes.origin, frame.pitch(), &frame.places))
        .collect();
    if let Some(rival) = strip.width.rival {
        judge::caution(
            &mut piece,
            match rival.channels {
                channels if channels == gauge.channels => {
                    "its edges do not show which side channel 1 is on".into()
                }
                channels => {
                    format!(
                        "its edges are not clear, and it may have {channels} channels (--channels)"
                    )
                }
            },
        );
    }
    if strip.has_strays() {
        judge::caution(
            &mut piece,
            format!(
                "{} holes lie outside its {} channels (--channels)",
                strip.width.strays.len(),
                gauge.channels
            ),
        );
    }
    if quantile_of(frames.iter().map(|frame| frame.line.shear().abs()), 0.5) > 0.4 {
        judge::caution(
            &mut piece,
            "it is seen so aslant that its frames may be mixed; photograph it from above".into(),
        );
    }
    if strip.proof.is_blurred || strip.fades() {
        judge::caution(&mut piece, "its holes are too blurred or faint to be sure of".into());
    }
    Found {
        piece,
        bearing: Bearing::Tape { is_symmetric: gauge.is_symmetric },
        paper: Default::default(),
    }
}
