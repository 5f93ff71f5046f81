//! A tape that is being followed. It is read each time that it has moved on by a part of the
//! picture, from the sharpest frame since the last time.

use glam::Vec2;

use super::frame::Frame;
use super::glimpse::Glimpse;
use super::motion::Motion;
use super::rail::{Hold, Rail};
use super::reader;
use super::sight::{Sight, Travel, is_legible};
use super::track::Track;
use crate::medium::{Piece, Sighting};
use crate::scan::paper::Ladder;
use crate::scan::statistics::best;
use crate::scan::{Bearing, Found};

// Shares of the tape in view.
/// Once it has moved this far a sharp frame is read, so each hole is read four times or so.
const STRIDE: f32 = 0.2;
/// Once it has moved this far any frame is.
const LONGEST_STRIDE: f32 = 0.3;
/// Of the sharpest lately.
const SHARP: f32 = 0.9;
/// Of the sharpest lately. The rail lets go well below it, so this leaves time to slow down.
const SMEARED: f32 = 0.55;
/// Blank tape may be moving faster than it seems, so it is read at least this often, in seconds.
const UNCOUNTED: f32 = 0.2;
/// Tape at rest is read again this often and this many times, as a finger may have moved.
const RESTING: f32 = 0.4;
const MOST_AT_REST: usize = 2;
/// Feed holes that slide further than this between two frames are moving.
const SLIDING: f32 = 0.05;
/// Enough for a rail to grow right across most pictures.
const SEGMENTS_IN_VIEW: usize = 8;
/// Two readings are compared if they are both sure of so many of the same frames.
const ENOUGH_SHARED: usize = 5;
/// They agree if no more than one of so many of those differs.
const AGREEING: usize = 6;

pub(super) struct Lock {
    rail: Rail,
    /// What the scanner took the tape for.
    channels: u8,
    bearing: Bearing,
    hold: Hold,
    last: Glimpse,
    motion: Motion,
    /// Since the last sight: pitches moved, and whether the holes left any of that open.
    moved: f32,
    is_uncounted: bool,
    sights_at_rest: usize,
    sights: Vec<Placed>,
}

/// A sight, with what is needed to find how far the tape had gone.
#[derive(Clone)]
struct Placed {
    sight: Sight,
    /// How many steps of the motion came before it.
    steps: usize,
    /// The number of the rung at which it begins.
    rung: isize,
}

impl Lock {
    /// Takes hold of a strip that the scanner has found in the last of `frames`, if it reads the
    /// same on a rail. The rail is then run back, and the lock is on the frame whose index is given.
    pub fn on(strip: &Found, frames: &[Frame]) -> Option<(Self, usize)> {
        let (frame, earlier) = frames.split_last()?;
        let mut ladder = Ladder::of(&strip.piece, |at| at)?;
        let all: Vec<usize> = (0..ladder.rungs.len()).collect();
        let sure = all
            .split(|&index| strip.piece.doubt_at(index).is_some())
            .max_by_key(|run| run.len())?;
        ladder.rungs = sure.iter().map(|&index| ladder.rungs[index]).collect();
        // Six and seven channels share one width of paper, and the seventh may be used later.
        ladder.rows += usize::from(
            strip.piece.channels == 6
                && matches!(strip.bearing, Bearing::Tape { is_symmetric: false }),
        );
        let mut rail = Rail::new(ladder, frame)?;
        let mut hold = rail.follow(frame)?;
        // It grows by a segment each time.
        for _ in 0..SEGMENTS_IN_VIEW {
            hold = rail.follow(frame)?;
        }
        let (_, own, _) = reader::read(&rail.on_tape(hold), rail.contrast, frame)?;
        agree(&own, &strip.piece)
            .filter(|&agree| agree && 2 * own.doubts.len() < own.values.len())?;
        let back: Vec<Hold> = earlier.iter().rev().map_while(|frame| rail.follow(frame)).collect();
        let (start, hold) = (earlier.len() - back.len(), back.last().copied().unwrap_or(hold));
        let mut lock = Self {
            last: Glimpse::of(&rail, hold, &frames[start]),
            rail,
            channels: strip.piece.channels,
            bearing: strip.bearing,
            hold,
            motion: Motion::new(),
            moved: 0.0,
            is_uncounted: false,
            sights_at_rest: 0,
            sights: Vec::new(),
        };
        lock.read(&frames[start]);
        Some((lock, start))
    }

    /// When the tape was last seen.
    pub fn seconds(&self) -> f32 {
        self.last.seconds
    }

    /// Where it lay then.
    pub fn track(&self) -> Track {
        let Ladder { rungs, feed_row, .. } = &self.rail.ladder;
        Track(rungs.iter().map(|rung| rung.point(0.0, *feed_row as f32)).collect())
    }

    /// Whether the tape has moved a long way unread.
    pub fn is_overdue(&self) -> bool {
        self.moved.abs() > self.rail.ladder.rungs.len() as f32 / 2.0 || self.is_uncounted
    }

    pub fn sights(&self) -> usize {
        self.sights.len()
    }

    pub fn last_sight(&self) -> Option<&Sight> {
        self.sights.last().map(|placed| &placed.sight)
    }

    /// Gives the pitches that the tape seems to have moved, or None if it cannot be seen.
    pub fn follow(&mut self, frame: &Frame) -> Option<f32> {
        self.hold = self.rail.follow(frame)?;
        let glimpse = Glimpse::of(&self.rail, self.hold, frame);
        let (moved, is_settled) = self.motion.add(&self.last, &glimpse);
        self.is_uncounted |= !is_settled && (glimpse.slide - self.last.slide).abs() > SLIDING;
        (self.moved, self.last) = (self.moved + moved, glimpse);
        let is_due = self.last_sight().is_none_or(|sight| {
            let share = self.moved.abs() / sight.found.piece.values.len() as f32;
            let waited = frame.seconds - sight.seconds;
            share >= if self.hold.sharpness >= SHARP { STRIDE } else { LONGEST_STRIDE }
                || self.is_uncounted && waited >= UNCOUNTED
                || self.sights_at_rest < MOST_AT_REST && waited >= RESTING
        });
        if is_due {
            self.read(frame);
        }
        Some(moved)
    }

    /// Reads `frame`, the last that was followed, if it shows anything new.
    pub fn read_last(&mut self, frame: &Frame) {
        let is_unread = self.last_sight().is_none_or(|sight| sight.seconds < frame.seconds);
        if is_unread && (self.moved.abs() >= 1.0 || self.is_uncounted || self.sights.len() < 2) {
            self.read(frame);
        }
    }

    fn read(&mut self, frame: &Frame) {
        self.rail.square(frame, self.hold);
        let read = reader::read(&self.rail.on_tape(self.hold), self.rail.contrast, frame);
        let Some((start, mut piece, paper)) = read else { return };
        narrow(&mut piece, self.channels);
        let found = Found { piece, bearing: self.bearing, paper };
        if is_legible(&found) {
            let sight = Sight {
                found,
                seconds: frame.seconds,
                travel: None,
                sharpness: self.hold.sharpness,
            };
            let rung = self.rail.first + start as isize;
            self.sights.push(Placed { sight, steps: self.motion.len(), rung });
            self.sights_at_rest = if self.moved.abs() < 1.0 { self.sights_at_rest + 1 } else { 0 };
            (self.moved, self.is_uncounted) = (0.0, false);
        }
    }

    /// Its sights, now that it can be told how far the tape went between them.
    pub fn release(self) -> Vec<Sight> {
        with_travel(self.sights, &self.motion)
    }

    /// The last few of what `release` would give now.
    pub fn last_sights(&self, most: usize) -> Vec<Sight> {
        with_travel(self.sights[self.sights.len().saturating_sub(most)..].to_vec(), &self.motion)
    }

    /// When it read the tape, the latest first.
    pub fn times_read(&self) -> impl Iterator<Item = f32> {
        self.sights.iter().rev().map(|placed| placed.sight.seconds)
    }

    /// Whether a step of so many pitches comes near to losing the tape.
    pub fn is_hurried(&self, moved: f32) -> bool {
        moved.abs() > STRIDE * self.rail.ladder.rungs.len() as f32
            || moved.abs() > 1.0 && self.hold.sharpness < SMEARED
    }
}

/// Takes off the channel that the rail has to spare, unless it is punched. A doubt about that channel
/// becomes one about the whole frame, which is a doubt that names no holes.
fn narrow(piece: &mut Piece, channels: u8) {
    if piece.channels > channels && piece.values.iter().all(|value| value >> channels == 0) {
        let of_spare = piece.doubts.iter_mut().filter(|doubt| doubt.holes >> channels != 0);
        of_spare.for_each(|doubt| doubt.holes = 0);
        piece.sightings.iter_mut().for_each(|seen| seen.holes.truncate(channels.into()));
        piece.channels = channels;
    }
}

fn with_travel(sights: Vec<Placed>, motion: &Motion) -> Vec<Sight> {
    let (counts, mut before) = (motion.counts(), None);
    let count = |Placed { sight, steps, rung }| {
        let travel = before.replace((steps, rung)).map(|(start, first)| Travel {
            frames: rung - first
                + counts[start..steps].iter().map(|count| count.frames).sum::<isize>(),
            is_counted: counts[start..steps].iter().all(|count| count.is_sure),
        });
        Sight { travel, ..sight }
    };
    sights.into_iter().map(count).collect()
}

/// Whether two readings of one picture agree, on all but a few frames that both are sure of.
pub(super) fn agree(one: &Piece, other: &Piece) -> Option<bool> {
    let at = |seen: &Sighting| Vec2::new(seen.x, seen.y);
    let is_alike = |(index, seen): (usize, &Sighting)| {
        let nearest = best(0..other.sightings.len(), |&theirs| {
            -at(&other.sightings[theirs]).distance_squared(at(seen))
        })?;
        let is_shared = at(&other.sightings[nearest]).distance(at(seen)) < seen.pitch / 2.0;
        (is_shared && one.doubt_at(index).or(other.doubt_at(nearest)).is_none())
            .then(|| one.values[index] == other.values[nearest])
    };
    let alike: Vec<bool> = one.sightings.iter().enumerate().filter_map(is_alike).collect();
    let differing = alike.iter().filter(|&&is_alike| !is_alike).count();
    (alike.len() >= ENOUGH_SHARED).then_some(AGREEING * differing <= alike.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::medium::Doubt;

    #[test]
    fn a_doubt_about_the_spare_channel_outlasts_it() {
        let mut piece = Piece::tape(7, vec![1, 2, 3, 4]);
        let doubts = [(0, 0x40), (1, 0x41), (3, 0x01)];
        piece.doubts =
            doubts.map(|(index, holes)| Doubt { index, holes, ..Doubt::default() }).into();
        narrow(&mut piece, 6);
        let left: Vec<_> = piece.doubts.iter().map(|doubt| (doubt.index, doubt.holes)).collect();
        assert_eq!((piece.channels, left), (6, vec![(0, 0), (1, 0), (3, 0x01)]));
    }
}
