//! Reads the holes on a rail. A hole shows the table, and the paper round it does not.
//!
//! It can be simpler than the scanner's judge. The rail has settled where each place is, and each
//! is read again over other parts of the table, so that glare, shadows and fingers are outvoted.

use std::ops::Range;

use glam::Vec2;

use super::frame::Frame;
use crate::medium::{Cause, Doubt, Hole, Piece, Sighting};
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::compass;
use crate::scan::paper::{End, Ladder, Paper, Rung, ends_of};
use crate::scan::statistics::around;

// Distances from the colour that holes show, where clean paper is 1 away.
/// A hole is nearer than this.
const LIKE: f32 = 0.36;
/// Paper is further than this, unless it is stained.
const UNLIKE: f32 = 0.55;
/// An even stain is paper if it is further than this.
const STAINED: f32 = 0.22;
/// A place stands out from a corner that is this much further.
const STANDS_OUT: f32 = 0.14;
/// A blend of the two colours is 1 from both together. Ink lies off that line, and is further.
const A_BLEND: f32 = 1.1;

// Depths, as shares of the feed holes' contrast.
/// A feed hole shows.
const OPEN: f32 = 0.3;
/// A code hole is plain enough to learn the table's colour from.
const PLAIN: f32 = 0.6;
/// With fewer such holes near, that colour is the feed holes'.
const FEWEST_PLAIN: usize = 3;

/// Well within a code hole, whose radius is 0.36 of a pitch.
const RING: f32 = 0.19;
/// Rungs each way from which the colours of paper and table are learnt.
const NEAR: usize = 6;
/// The colours change slowly, so this many rungs share them.
const SHARING: usize = 4;
/// Rows from the outermost holes to the table beside the tape.
const BESIDE: f32 = 1.7;
/// A finger is wider at the tape's edge than where it was seen beside it, by this many rungs.
const FINGER: usize = 2;
/// The last frame of a tape has half its corners off the paper.
const HALF_BARE: f32 = 0.55;
/// A shorter row of spots is not taken for tape.
const FEWEST_FRAMES: usize = 6;
/// The confidences that are recorded for a place. They are labels, and were not measured.
const SURE: f32 = 0.999;
const UNSURE: f32 = 0.6;

/// What is seen at one place of a rung.
#[derive(Clone, Copy)]
struct Place {
    middle: Colour,
    ring: [Colour; 6],
    corners: [Colour; 4],
}

/// The colours about one rung.
#[derive(Clone, Copy)]
struct Shades {
    paper: Colour,
    /// Through the code holes, and through the smaller feed holes.
    table: Colour,
    feed: Colour,
}

impl Shades {
    fn distance(&self, seen: Colour) -> f32 {
        seen.distance(self.table) / self.paper.distance(self.table).max(1.0)
    }
}

/// The longest stretch of tape on the rungs, and the rung where it begins.
pub(super) fn read(ladder: &Ladder, contrast: f32, frame: &Frame) -> Option<(usize, Piece, Paper)> {
    let places: Vec<Vec<Place>> = ladder
        .rungs
        .iter()
        .map(|rung| (0..ladder.rows).map(|row| Place::at(rung, row, frame)).collect())
        .collect();
    let fed: Vec<bool> = (ladder.rungs.iter().zip(&places))
        .map(|(rung, row)| {
            is_in_view(rung, ladder, frame) && row[ladder.feed_row].depth(contrast) > OPEN
        })
        .collect();
    let shades = shades(&places, &fed, ladder.feed_row, contrast)?;
    // Of the corners between its holes, the share that show the table.
    let bareness = |rung: usize| {
        let corners = places[rung].iter().flat_map(|place| place.corners);
        corners.filter(|&corner| shades[rung].distance(corner) < LIKE).count() as f32
            / (4 * ladder.rows) as f32
    };
    let intruded = intrusions(ladder, &shades, frame);
    let is_whole = |rung: usize| fed[rung] && !intruded[rung] && bareness(rung) <= HALF_BARE;
    let is_bare = |rung: usize| !fed[rung] && bareness(rung) > HALF_BARE;
    let mut rungs = longest_stretch(fed.len(), is_whole, is_bare)?;
    // The paper's own edge can pass for a feed hole, and the table beyond it for code holes.
    let is_off = |rung: usize| {
        places[rung].iter().all(|place| shades[rung].distance(place.middle) < UNLIKE)
            && bareness(rung) > HALF_BARE / 2.0
    };
    rungs.start += usize::from(is_off(rungs.start));
    rungs.end -= usize::from(is_off(rungs.end - 1));
    let mut piece = Piece::tape(ladder.rows as u8 - 1, Vec::new());
    for rung in rungs.clone() {
        let shades = &shades[rung];
        let feed = places[rung][ladder.feed_row].middle;
        let is_shut =
            !fed[rung] && feed.distance(shades.feed) > UNLIKE * shades.paper.distance(shades.feed);
        let is_covered = is_shut || intruded[around(rung, FINGER, intruded.len())].contains(&true);
        let (mut value, mut unsure, mut holes) = (0, 0, Vec::new());
        for (bit, row) in ladder.channels().enumerate() {
            let (is_hole, is_sure) = places[rung][row].verdict(shades);
            let is_sure = is_sure && (is_hole && !is_shut || !is_covered);
            (value, unsure) =
                (value | u16::from(is_hole) << bit, unsure | u16::from(!is_sure) << bit);
            let [x, y] = rounded(ladder.rungs[rung].point(0.0, row as f32));
            holes.push(Hole { x, y, confidence: if is_sure { SURE } else { UNSURE } });
        }
        let (index, cause) =
            (piece.values.len(), if is_covered { Cause::Hidden } else { Cause::Unclear });
        piece.doubts.extend((unsure != 0).then_some(Doubt {
            index,
            cause,
            holes: unsure,
            ..Doubt::default()
        }));
        piece.values.push(value);
        piece.sightings.push(sighting(&ladder.rungs[rung], ladder.feed_row, holes, frame.seconds));
    }
    let stretch = Ladder { rungs: ladder.rungs[rungs.clone()].to_vec(), ..*ladder };
    let ends =
        ends_of(&piece, &stretch, &|point| frame.contains(point).then(|| frame.colour(point)));
    let is_torn = |side: usize| {
        let (rung, outwards) = [(rungs.start, -1.0), (rungs.end - 1, 1.0)][side];
        let beyond = |row: usize| frame.colour(ladder.rungs[rung].point(outwards, row as f32));
        ends[side] == End::Own
            && (0..ladder.rows).any(|row| shades[rung].distance(beyond(row)) > UNLIKE)
    };
    doubt_torn_tips(&mut piece, [0, 1].map(is_torn));
    let is_front = stretch.rungs[0].along.perp_dot(stretch.rungs[0].across) < 0.0;
    Some((rungs.start, piece, Paper { ends, is_front, ..Paper::default() }))
}

fn sighting(rung: &Rung, feed_row: usize, holes: Vec<Hole>, seconds: f32) -> Sighting {
    let [x, y] = rounded(rung.point(0.0, feed_row as f32));
    let pitch = rounded(Vec2::splat(rung.along.length()))[0];
    Sighting { x, y, pitch, holes, origin: None, time: Some(seconds) }
}

/// To a tenth of a pixel, which keeps a stored reading short.
fn rounded(point: Vec2) -> [f32; 2] {
    ((point * 10.0).round() / 10.0).to_array()
}

fn is_in_view(rung: &Rung, ladder: &Ladder, frame: &Frame) -> bool {
    let corners = [-0.5, 0.5]
        .into_iter()
        .flat_map(|side| [-0.5, ladder.rows as f32 - 0.5].map(|row| rung.point(side, row)));
    corners.into_iter().all(|corner| frame.contains(corner))
}

impl Place {
    fn at(rung: &Rung, row: usize, frame: &Frame) -> Self {
        let at = |way: Vec2| frame.colour(rung.point(way.x, row as f32 + way.y));
        let corners =
            [[-0.5, -0.5], [-0.5, 0.5], [0.5, -0.5], [0.5, 0.5]].map(|way| at(way.into()));
        Self { middle: at(Vec2::ZERO), ring: compass::<6>().map(|way| at(way * RING)), corners }
    }

    /// How far its middle stands out from three of its corners, as a share of the `contrast`.
    fn depth(&self, contrast: f32) -> f32 {
        let mut depths = self.corners.map(|corner| (self.middle.x - corner.x) / contrast);
        depths.sort_by(f32::total_cmp);
        depths[1]
    }

    fn core(&self) -> Colour {
        (self.middle + colour::mean(&self.ring)) / 2.0
    }

    /// Whether it is a hole, and whether that is sure.
    fn verdict(&self, shades: &Shades) -> (bool, bool) {
        let core = shades.distance(self.core());
        let furthest = self.ring.map(|seen| shades.distance(seen)).into_iter().fold(0.0, f32::max);
        let corners = self.corners.map(|corner| shades.distance(corner));
        let standing = corners.iter().filter(|&&corner| corner > core + STANDS_OUT).count();
        // A half-clogged or blurred hole is an even disc, of a colour between paper and table.
        let from_paper =
            self.core().distance(shades.paper) / shades.paper.distance(shades.table).max(1.0);
        let is_disc = corners.iter().all(|&corner| corner > furthest + STANDS_OUT)
            && core + from_paper < A_BLEND;
        // A hole ends at its rim. A stain goes on beyond the place, on one side at least.
        let beyond = corners.iter().filter(|&&corner| corner < core + STANDS_OUT / 2.0).count();
        // Ink round a patch of stain makes it stand out, but the wrong way for a hole.
        let is_amid_ink = self.depth(shades.table.x - shades.paper.x) < -STANDS_OUT;
        let is_stain = core > STAINED && (beyond >= 2 || is_amid_ink) || core > LIKE && beyond >= 1;
        if core > UNLIKE {
            (false, !is_disc || core > 1.0 - STAINED)
        } else if core < LIKE && furthest < UNLIKE + STANDS_OUT && standing >= 2 && !is_stain {
            (true, furthest < UNLIKE && (standing >= 3 || core < STAINED))
        } else if is_stain {
            (false, !is_disc)
        } else {
            (is_disc || core < STAINED && standing > 0, false)
        }
    }
}

/// For each rung, from the nearest that show their feed holes.
fn shades(
    places: &[Vec<Place>],
    fed: &[bool],
    feed_row: usize,
    contrast: f32,
) -> Option<Vec<Shades>> {
    let fed: Vec<usize> = (0..places.len()).filter(|&rung| fed[rung]).collect();
    let of = |rungs: &[usize]| {
        let rows = || rungs.iter().map(|&rung| &places[rung]);
        let feed = colour::median(rows().map(|row| row[feed_row].middle));
        // Where there is ink, the corners that are furthest from the table's colour are clean.
        let clean = |place: &Place| {
            let by_brightness =
                |a: &Colour, b: &Colour| (a.x * contrast).total_cmp(&(b.x * contrast));
            place.corners.into_iter().min_by(by_brightness).unwrap_or(feed)
        };
        let paper = colour::median(rows().flatten().map(clean));
        let is_hole = |place: &&Place| {
            place.depth(contrast) > PLAIN
                && place.middle.distance(feed) < UNLIKE * paper.distance(feed)
        };
        let holes = rows()
            .flat_map(|row| row[..feed_row].iter().chain(&row[feed_row + 1..]))
            .filter(is_hole);
        let holes: Vec<Colour> = holes.map(Place::core).collect();
        Shades {
            paper,
            feed,
            table: if holes.len() < FEWEST_PLAIN { feed } else { colour::median(holes) },
        }
    };
    fed.first()?;
    let share = |start: usize| {
        let nearest = fed.partition_point(|&rung| rung <= start + 1).min(fed.len() - 1);
        [of(&fed[around(nearest, NEAR, fed.len())]); SHARING]
    };
    Some((0..places.len()).step_by(SHARING).flat_map(share).take(places.len()).collect())
}

/// From one whole frame to another, with no bare table between. A feed hole alone is a speck.
fn longest_stretch(
    count: usize,
    is_whole: impl Fn(usize) -> bool,
    is_bare: impl Fn(usize) -> bool,
) -> Option<Range<usize>> {
    let rungs: Vec<usize> = (0..count).collect();
    let stretch = |rungs: &[usize]| {
        let is_track = |pair: &&[usize]| is_whole(pair[0]) && is_whole(pair[1]);
        Some(rungs.windows(2).find(is_track)?[0]..rungs.windows(2).rfind(is_track)?[1] + 1)
    };
    let stretches =
        rungs.split(|&rung| is_bare(rung) && rung > 0 && is_bare(rung - 1)).filter_map(stretch);
    stretches.max_by_key(Range::len).filter(|rungs| rungs.len() >= FEWEST_FRAMES)
}

/// The rungs beside which something lies that is not the table. It may reach over the holes.
fn intrusions(ladder: &Ladder, shades: &[Shades], frame: &Frame) -> Vec<bool> {
    let mut intruded = vec![false; ladder.rungs.len()];
    for row in [-BESIDE, (ladder.rows - 1) as f32 + BESIDE] {
        let beside: Vec<Colour> =
            ladder.rungs.iter().map(|rung| frame.colour(rung.point(0.0, row))).collect();
        for (rung, shades) in shades.iter().enumerate() {
            let usual = colour::median(
                beside[around(rung, 3 * NEAR, beside.len())].iter().step_by(2).copied(),
            );
            intruded[rung] |=
                beside[rung].distance(usual) > LIKE * shades.paper.distance(shades.table);
        }
    }
    intruded
}

/// Holes may go on beyond the last feed hole of a tape that is torn among them.
fn doubt_torn_tips(piece: &mut Piece, are_torn: [bool; 2]) {
    let last = piece.values.len() - 1;
    for (is_torn, (index, tip)) in are_torn.into_iter().zip([(0, 0..2), (last, last - 1..last + 1)])
    {
        if is_torn
            && piece.values[tip].iter().any(|&value| value != 0)
            && piece.doubt_at(index).is_none()
        {
            let at = piece.doubts.partition_point(|doubt| doubt.index < index);
            piece.doubts.insert(at, Doubt { index, cause: Cause::Incomplete, ..Doubt::default() });
        }
    }
}
