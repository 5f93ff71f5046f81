//! Takes a video a frame at a time. It has the scanner look for tape or cards until there is a
//! tape to lock on to, and again whenever that is lost.

use glam::Vec2;
use image::metadata::Orientation;

use super::deck::Deck;
use super::footage::{Footage, LATELY, Progress, Situation, by_tape};
use super::frame::{Frame, Thumbnail};
use super::lock::{Lock, agree};
use super::sight::{Sight, is_legible};
use crate::error::{Error, Result};
use crate::medium::{Kind, clock};
use crate::scan::paper::{End, Grain};
use crate::scan::{self, Found, Picture, Sought};

// In seconds.
/// Between searches.
const SEARCHING: f32 = 0.35;
/// Between searches while the scanner reads a tape that no rail can.
const SCANNING: f32 = 0.12;
/// A rail that has lost its tape for longer is given up.
const LOST: f32 = 0.3;
/// From the scanner's first check on a rail to its second. Each wait is twice the last, up to a limit.
const FIRST_WAIT: f32 = 8.0;
const LONGEST_WAIT: f32 = 32.0;

/// The scanner's check needs this many punched frames in view.
const ENOUGH_TO_CHECK: usize = 16;
/// Bytes of the frames that are kept, to go back over once a tape is found.
const MOST_KEPT: usize = 72 << 20;
/// A second strip of this many frames is worth a warning.
const A_STRIP: usize = 24;
/// A clean reading has no more than one frame in so many in doubt.
const CLEAN: usize = 8;
/// Pitches from a strip's feed track within which another is a part of the same tape.
const IN_LINE: f32 = 3.0;
/// For a sight by the scanner, which has no measure of it.
const MIDDLING_SHARPNESS: f32 = 0.5;

/// The scanner's checks on a lock.
#[derive(Clone, Copy, Default)]
struct Check {
    due: f32,
    /// From that one to the next.
    wait: f32,
}

#[derive(Default)]
pub(crate) struct Tracker {
    channels: Option<u8>,
    lock: Option<Lock>,
    /// The last frame that the lock followed.
    followed: Option<Frame>,
    /// Those since then.
    kept: Vec<Frame>,
    check: Check,
    sights: Vec<Sight>,
    deck: Deck,
    /// When the last search was, and whether it gave a strip that no rail could hold.
    searched: Option<(f32, bool)>,
    /// What it saw, and whether the one before had seen the same.
    scene: Option<(Thumbnail, bool)>,
    passed: f32,
    /// When the tape last went too fast.
    hurried: Option<f32>,
    why_nothing: Option<Error>,
    other_strips: Option<f32>,
    size: [u32; 2],
    seconds: f32,
}

impl Tracker {
    /// `channels` is the width that the user has stated: 12 for cards.
    pub fn new(channels: Option<u8>) -> Self {
        Self { channels, ..Self::default() }
    }

    pub fn progress(&self) -> Progress {
        Progress {
            seconds: self.seconds,
            frames: self.passed.abs() as usize,
            cards: self.deck.len(),
        }
    }

    pub fn sights(&self) -> usize {
        self.sights.len() + self.lock.as_ref().map_or(0, Lock::sights)
    }

    pub fn take(&mut self, frame: Frame) {
        (self.size, self.seconds) = ([frame.width as u32, frame.height as u32], frame.seconds);
        // A rail that reads nothing is following something else.
        let last_read =
            |lock: &Lock| lock.last_sight().map_or(lock.seconds(), |sight| sight.seconds);
        if self
            .lock
            .as_ref()
            .is_some_and(|lock| lock.is_overdue() && self.seconds - last_read(lock) > LATELY)
        {
            self.unlock();
        }
        let Some(frame) = self.follow(frame) else { return self.check_lock() };
        if (self.kept.len() + 1) * frame.planes.len() > MOST_KEPT {
            self.kept.remove(0);
        }
        self.kept.push(frame);
        if self.lock.as_ref().is_some_and(|lock| self.seconds - lock.seconds() > LOST) {
            self.unlock();
        }
        let is_due = |(seconds, is_scanning)| {
            self.seconds - seconds >= if is_scanning { SCANNING } else { SEARCHING }
        };
        if self.lock.is_none() && self.searched.is_none_or(is_due) {
            self.search();
        }
    }

    pub fn finish(mut self) -> Result<Footage> {
        if self.lock.is_none() && self.searched.is_some_and(|(seconds, _)| seconds < self.seconds) {
            self.search();
        }
        self.unlock();
        let mut warnings = Vec::new();
        let cards = self.deck.finish(&mut warnings);
        if self.sights.is_empty() && cards.is_empty() {
            let blurred = || {
                Error::new(
                    "no tape or card was sharp enough to read; move it slower, in more light",
                )
            };
            return Err(self.why_nothing.unwrap_or_else(blurred));
        }
        warnings.extend(self.other_strips.map(|seconds| {
            format!(
                "at {}, more than one strip is in view, and only one is followed",
                clock(seconds)
            )
        }));
        let tapes = by_tape(self.sights);
        Ok(Footage { size: self.size, seconds: self.seconds, tapes, cards, warnings })
    }

    /// The last few sights and cards of what `finish` would give now.
    pub fn latest(&self, sights: usize, cards: usize) -> Footage {
        let mut last = self.lock.as_ref().map_or(Vec::new(), |lock| lock.last_sights(sights));
        let earlier = &self.sights[self.sights.len().saturating_sub(sights - last.len())..];
        last.splice(0..0, earlier.iter().cloned());
        last.iter_mut().take(1).for_each(|first| first.travel = None);
        let mut warnings = Vec::new();
        let cards = self.deck.last(cards).finish(&mut warnings);
        Footage { size: self.size, seconds: self.seconds, tapes: by_tape(last), cards, warnings }
    }

    pub fn cards_taken(&self) -> usize {
        self.deck.taken()
    }

    pub fn situation(&self) -> Situation {
        let is_late = |seconds: f32| self.seconds - seconds < LATELY;
        let is_cut_off =
            |sight: &Sight| is_late(sight.seconds) && sight.found.paper.ends == [End::Open; 2];
        let is_scanning = self.searched.is_some_and(|(_, is_scanning)| is_scanning);
        let last = self.kept.last().or(self.followed.as_ref());
        match &self.lock {
            _ if self.hurried.is_some_and(is_late) => Situation::Hurried,
            _ if last.is_some_and(|frame| frame.thumbnail().is_dark()) => Situation::Dark,
            Some(_) => Situation::Following,
            None if is_scanning => Situation::Following,
            None if self.sights.last().is_some_and(is_cut_off) => Situation::Lost,
            None if self.deck.is_in_view() => Situation::CardTaken,
            None => Situation::Searching,
        }
    }

    /// The times of the frames that have been read, from `seconds` on.
    pub fn times_read(&self, seconds: f32) -> Vec<f32> {
        let is_since = |time: &f32| *time >= seconds;
        let locked = self.lock.iter().flat_map(Lock::times_read).take_while(is_since);
        let others = self.sights.iter().rev().map(|sight| sight.seconds).take_while(is_since);
        locked.chain(others).chain(self.deck.times_read().filter(is_since)).collect()
    }

    /// The time of the earliest frame that may yet be read.
    pub fn earliest_held(&self) -> f32 {
        let held = self.followed.iter().chain(self.kept.first());
        held.map(|frame| frame.seconds).fold(self.seconds, f32::min)
    }

    /// Gives the frame back if the lock does not hold on it.
    fn follow(&mut self, frame: Frame) -> Option<Frame> {
        let Some(lock) = &mut self.lock else { return Some(frame) };
        let Some(moved) = lock.follow(&frame) else {
            self.followed.take().into_iter().for_each(|last| lock.read_last(&last));
            return Some(frame);
        };
        self.hurried = lock.is_hurried(moved).then_some(frame.seconds).or(self.hurried);
        (self.passed, self.followed) = (self.passed + moved, Some(frame));
        self.kept.clear();
        None
    }

    /// A rail may have been laid on blank tape whose width or side was mistaken.
    fn check_lock(&mut self) {
        let sight = self
            .lock
            .as_ref()
            .and_then(Lock::last_sight)
            .filter(|sight| sight.seconds == self.seconds);
        let is_punched = |sight: &&Sight| {
            sight.found.piece.values.iter().filter(|&&value| value != 0).count() >= ENOUGH_TO_CHECK
        };
        let (due, wait) = (self.check.due, self.check.wait.min(LONGEST_WAIT));
        let Some((own, frame)) =
            sight.filter(|_| self.seconds >= due).filter(is_punched).zip(self.followed.as_ref())
        else {
            return;
        };
        let strips = scan(frame, self.channels, Sought::Tape).unwrap_or_default();
        // Only a clean reading by the scanner outweighs the rail's.
        let is_clean = |strip: &&Found| {
            strip.piece.values.len() >= A_STRIP
                && CLEAN * strip.piece.doubts.len() <= strip.piece.values.len()
        };
        let verdicts = strips
            .iter()
            .filter(is_clean)
            .filter_map(|strip| agree(&own.found.piece, &strip.piece));
        match verdicts.max() {
            Some(true) => self.check = Check { due: self.seconds + wait, wait: 2.0 * wait },
            // It could not tell, so it tries again sooner.
            None => self.check = Check { due: self.seconds + wait / 4.0, wait: 1.5 * wait },
            Some(false) => {
                self.kept.extend(self.followed.take());
                self.unlock();
                self.hold(strips);
            }
        }
    }

    fn search(&mut self) {
        let Some(frame) = self.kept.last() else { return };
        let thumbnail = frame.thumbnail();
        let (is_still, was_still) = (self.scene.as_ref())
            .map_or((false, false), |(scene, was_still)| (!scene.differs(&thumbnail), *was_still));
        self.searched = Some((frame.seconds, false));
        if is_still && was_still {
            return;
        }
        let had_tape =
            self.sights.last().is_some_and(|sight| frame.seconds - sight.seconds < LATELY);
        self.scene = Some((thumbnail, is_still && !had_tape));
        let found =
            scan(frame, self.channels, if had_tape { Sought::Tape } else { Sought::Anything });
        let found = found.map_err(|error| self.why_nothing = Some(error)).unwrap_or_default();
        let (cards, strips): (Vec<Found>, _) =
            found.into_iter().partition(|found| found.piece.kind == Kind::Card);
        self.deck.see(cards, frame.seconds, is_still);
        self.hold(strips);
    }

    /// Locks on to the longest of the strips in the last frame that was kept.
    fn hold(&mut self, mut strips: Vec<Found>) {
        strips.sort_by_key(|strip| strip.piece.values.len() - strip.piece.doubts.len());
        let Some(strip) = strips.pop() else { return };
        if strips.last().is_some_and(|other| {
            other.piece.values.len() >= A_STRIP && is_legible(other) && !is_in_line(other, &strip)
        }) {
            self.other_strips.get_or_insert(self.seconds);
        }
        if let Some((lock, start)) = Lock::on(&strip, &self.kept) {
            // What the scanner alone read of those frames is now read again.
            self.sights.retain(|sight| sight.seconds < lock.seconds());
            (self.lock, self.scene) = (Some(lock), None);
            self.check = Check { due: self.seconds + SEARCHING, wait: FIRST_WAIT };
            for frame in std::mem::take(&mut self.kept).into_iter().skip(start + 1) {
                self.follow(frame);
            }
        } else if is_legible(&strip) {
            self.sights.push(Sight {
                found: strip,
                seconds: self.seconds,
                travel: None,
                sharpness: MIDDLING_SHARPNESS,
            });
            self.searched = Some((self.seconds, true));
        }
    }

    fn unlock(&mut self) {
        let Some(mut lock) = self.lock.take() else { return };
        self.followed.take().into_iter().for_each(|last| lock.read_last(&last));
        self.sights.extend(lock.release());
    }
}

fn scan(frame: &Frame, channels: Option<u8>, sought: Sought) -> Result<Vec<Found>> {
    let picture = Picture::new(frame.to_picture(), Orientation::NoTransforms);
    let mut found = scan::search(picture, channels, sought)?.found;
    for Found { piece, paper, .. } in &mut found {
        piece.sightings.iter_mut().for_each(|seen| seen.time = Some(frame.seconds));
        // Compression copies grain from frame to frame, and not always to the right place.
        paper.grain = Grain::default();
    }
    Ok(found)
}

/// Whether one strip goes on from the other, as the parts of a tape on each side of a hand do.
fn is_in_line(one: &Found, other: &Found) -> bool {
    let ends = |found: &Found| {
        let seen = &found.piece.sightings;
        [&seen[0], &seen[seen.len() - 1]].map(|seen| Vec2::new(seen.x, seen.y))
    };
    let [start, end] = ends(other);
    let off = |at: Vec2| (end - start).normalize_or_zero().perp_dot(at - start).abs();
    ends(one).into_iter().any(|at| off(at) < IN_LINE * other.piece.sightings[0].pitch)
}
