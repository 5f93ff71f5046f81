//! Finds strips of tape: spots, then seeds, then feed tracks, then the channels beside each.

mod band;
mod bridge;
mod channels;
mod disc;
mod edges;
mod follow;
mod followed;
mod frame;
mod lattice;
mod legible;
mod mend;
mod overlap;
mod parting;
mod proof;
mod ribbon;
mod scale;
mod seeds;
mod settle;
mod slant;
mod spots;
mod strip;
mod tips;
mod track;
mod width;

use glam::Vec2;
use rayon::prelude::*;

use super::found::{Bearing, Found};
use super::judge;
use super::pyramid::Pyramid;
use super::search::{Search, take_apart};
use super::statistics::quantile_of;
use super::unread::Run;
use crate::medium::Piece;
use followed::Followed;
use legible::{LEAST_FEED_HOLES, if_legible};
use seeds::Seed;
use strip::Strip;
use track::Track;

pub(super) use legible::SOMETHING_LIKE_TAPE;

/// Copies up to this size are always searched; larger ones only while there is reason to.
const CHEAP_PIXELS: usize = 1_600_000;
/// Tape with this many pixels to a pitch shows nothing more in a larger copy.
const AMPLE_PITCH: f32 = 12.0;
/// In frames for each channel. Half a frame cannot be told from half a frame the other way, unless
/// some of the strip is seen more squarely.
const MOST_SHEAR: f32 = 0.4;
/// The share of its frames that have to be.
const SQUARE_SHARE: f32 = 0.1;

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
        let is_settled = finest.map_or(search.has_cards, |pitch| pitch > AMPLE_PITCH * level.scale);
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
            tracks.iter().flat_map(|track| parting::parts(pyramid, track)).collect();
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
    strips.iter_mut().filter(|strip| !strip.has_strays()).for_each(Strip::doubt_frames_with_strays);
    strips.iter().map(|strip| (found(strip), strip.is_unmistakable())).collect()
}

fn found(strip: &Strip) -> Found {
    let (gauge, frames) = (strip.width.gauge, &strip.frames);
    let mut piece = Piece::tape(
        gauge.channels,
        frames.iter().map(|frame| judge::value(&frame.places)).collect(),
    );
    piece.doubts =
        frames.iter().enumerate().filter_map(|(index, frame)| frame.doubt(index)).collect();
    piece.sightings = frames
        .iter()
        .map(|frame| judge::sighting(frame.line.axes.origin, frame.pitch(), &frame.places))
        .collect();
    cautions(strip).for_each(|why| judge::caution(&mut piece, why));
    Found {
        piece,
        bearing: Bearing::Tape { is_symmetric: gauge.is_symmetric },
        paper: Default::default(),
    }
}

/// What puts the whole of a strip in question.
fn cautions(strip: &Strip) -> impl Iterator<Item = String> {
    let (channels, strays) = (strip.width.gauge.channels, strip.width.strays.len());
    let rival = strip.width.rival.map(|rival| match rival.channels {
        other if other == channels => "its edges do not show which side channel 1 is on".into(),
        other => format!("its edges are not clear, and it may have {other} channels (--channels)"),
    });
    let outside = format!("{strays} holes lie outside its {channels} channels (--channels)");
    let shears = strip.frames.iter().map(|frame| frame.line.shear().abs());
    let aslant = "it is seen so aslant that its frames may be mixed; photograph it from above";
    let unclear = "its holes are too blurred or faint to be sure of";
    let cautions = [
        rival,
        strip.has_strays().then_some(outside),
        (quantile_of(shears, SQUARE_SHARE) > MOST_SHEAR).then(|| aslant.into()),
        (strip.proof.is_blurred || strip.fades()).then(|| unclear.into()),
    ];
    cautions.into_iter().flatten()
}
