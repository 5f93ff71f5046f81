//! Takes a video a frame at a time. It has the scanner look for tape or cards until there is a
//! tape to lock on to, and again whenever that is lost.

use image::metadata::Orientation;

use super::deck::Deck;
use super::footage::{Footage, LATELY, Progress, Situation, by_tape};
use super::frame::{Frame, Thumbnail};
use super::lock::{Lock, agree};
use super::remarks::Remarks;
use super::sight::{Sight, is_legible};
use super::track::Track;
use crate::error::{Error, Result};
use crate::medium::{Kind, clock};
use crate::scan::layout::middle;
use crate::scan::paper::{End, Grain};
use crate::scan::search::Note;
use crate::scan::{self, Found, Picture, Scene, Sought};

// In seconds.
/// Between searches.
const SEARCHING: f32 = 0.35;
/// Between searches while the scanner reads a tape that no rail can.
const SCANNING: f32 = 0.12;
/// Between looks at the table beside a tape that is being followed.
const WATCHING: f32 = 1.0;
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
    /// When the table beside the lock was last looked at, and how it was when last scanned.
    table: Option<(f32, Thumbnail)>,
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
    remarks: Remarks,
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
        let Some(frame) = self.follow(frame) else {
            self.check_lock();
            return self.watch_table();
        };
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
        let mut warnings = self.remarks.warnings();
        let unread =
            warnings.first().map(|it| Error::new(format!("no tape or card was read: {it}")));
        let cards = self.deck.finish(&mut warnings);
        if self.sights.is_empty() && cards.is_empty() {
            let blurred = || {
                Error::new(
                    "no tape or card was sharp enough to read; move it slower, in more light",
                )
            };
            return Err(unread.or(self.why_nothing).unwrap_or_else(blurred));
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
        let (due, wait) = (self.check.due, self.check.wait.min(LONGEST_WAIT));
        let Some((own, frame)) = sight
            .filter(|sight| self.seconds >= due && is_punched(&sight.found))
            .zip(self.followed.as_ref())
        else {
            return;
        };
        let (strips, track) = (strips_in(frame, self.channels), Track::of(&own.found));
        if has_another(&strips, &track) {
            self.other_strips.get_or_insert(self.seconds);
        }
        let same = strips.iter().filter(|it| is_punched(it) && track.is_in_line(&Track::of(it)));
        let is_newly_cautioned = (same.max_by_key(|strip| strip.piece.values.len()))
            .is_some_and(|strip| self.remarks.check(&strip.piece.cautions, self.seconds));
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
            None if is_newly_cautioned => self.check.due = self.seconds + SEARCHING,
            // It could not tell, so it tries again sooner.
            None => self.check = Check { due: self.seconds + wait / 4.0, wait: 1.5 * wait },
            Some(false) => {
                self.kept.extend(self.followed.take());
                self.unlock();
                self.hold(strips);
            }
        }
    }

    /// Has the scanner look for a second strip, if something has changed beside the first.
    fn watch_table(&mut self) {
        let (Some(lock), Some(frame), Some((watched, table)), None) =
            (&self.lock, &self.followed, &mut self.table, self.other_strips)
        else {
            return;
        };
        if self.seconds - *watched < WATCHING {
            return;
        }
        *watched = self.seconds;
        let (now, track) = (frame.thumbnail(), lock.track());
        if now.changes(table).any(|share| track.is_beside(share * frame.size())) {
            *table = now;
            let strips = strips_in(frame, self.channels);
            self.other_strips = has_another(&strips, &track).then_some(self.seconds);
        }
    }

    fn search(&mut self) {
        let Some(frame) = self.kept.last() else { return };
        let thumbnail = frame.thumbnail();
        let (is_still, was_still) = (self.scene.as_ref())
            .map_or((false, false), |(scene, was_still)| (!scene.differs(&thumbnail), *was_still));
        self.searched = Some((frame.seconds, false));
        if is_still && was_still {
            return self.remarks.see_the_same(frame.seconds);
        }
        let had_tape =
            self.sights.last().is_some_and(|sight| frame.seconds - sight.seconds < LATELY);
        self.scene = Some((thumbnail, is_still && !had_tape));
        let sought = if had_tape { Sought::Tape } else { Sought::Anything };
        let (Scene { found, unread, .. }, why_nothing) = scan(frame, self.channels, sought);
        self.why_nothing = why_nothing.or(self.why_nothing.take());
        let (cards, strips): (Vec<Found>, Vec<Found>) =
            found.into_iter().partition(|found| found.piece.kind == Kind::Card);
        // Where a tape is lost for a moment, the gap in it says so.
        let unread = unread.into_iter().chain(illegible(&strips));
        self.remarks.see(unread.filter(|_| !had_tape).collect(), frame.seconds, is_still);
        self.deck.see(cards, frame.seconds, is_still);
        self.hold(strips);
    }

    /// Locks on to the longest of the strips in the last frame that was kept.
    fn hold(&mut self, mut strips: Vec<Found>) {
        strips.sort_by_key(sure_frames);
        let Some(strip) = strips.pop() else { return };
        let track = Track::of(&strip);
        if has_another(&strips, &track) {
            self.other_strips.get_or_insert(self.seconds);
        }
        if let Some((lock, start)) = Lock::on(&strip, &self.kept) {
            // What the scanner alone read of those frames is now read again.
            self.sights.retain(|sight| sight.seconds < lock.seconds());
            (self.lock, self.scene) = (Some(lock), None);
            self.check = Check { due: self.seconds + SEARCHING, wait: FIRST_WAIT };
            self.table = self.kept.last().map(|frame| (self.seconds, frame.thumbnail()));
            self.remarks.read(&track, self.seconds);
            if is_punched(&strip) {
                self.remarks.check(&strip.piece.cautions, self.seconds);
            }
            for frame in std::mem::take(&mut self.kept).into_iter().skip(start + 1) {
                self.follow(frame);
            }
        } else if is_legible(&strip) {
            self.remarks.read(&track, self.seconds);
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
        self.remarks.let_go();
    }
}

fn scan(frame: &Frame, channels: Option<u8>, sought: Sought) -> (Scene, Option<Error>) {
    let picture = Picture::new(frame.to_picture(), Orientation::NoTransforms);
    let (mut scene, why_nothing) = scan::search(picture, channels, sought);
    for Found { piece, paper, .. } in &mut scene.found {
        piece.sightings.iter_mut().for_each(|seen| seen.time = Some(frame.seconds));
        // Compression copies grain from frame to frame, and not always to the right place.
        paper.grain = Grain::default();
    }
    (scene, why_nothing)
}

fn strips_in(frame: &Frame, channels: Option<u8>) -> Vec<Found> {
    scan(frame, channels, Sought::Tape).0.found
}

fn sure_frames(strip: &Found) -> usize {
    strip.piece.values.len() - strip.piece.doubts.len()
}

fn is_punched(strip: &Found) -> bool {
    strip.piece.values.iter().filter(|&&value| value != 0).count() >= ENOUGH_TO_CHECK
}

/// Whether any of the strips is a tape of its own, beside the one that is `followed`.
fn has_another(strips: &[Found], followed: &Track) -> bool {
    strips.iter().any(|strip| {
        strip.piece.values.len() >= A_STRIP
            && (is_legible(strip) || !strip.piece.cautions.is_empty())
            && !followed.is_in_line(&Track::of(strip))
    })
}

/// The best of the strips, if even that is too doubtful to be taken.
fn illegible(strips: &[Found]) -> Option<Note> {
    let strip =
        strips.iter().max_by_key(|strip| sure_frames(strip)).filter(|it| !is_legible(it))?;
    let why = strip.piece.cautions.first().map_or("most of it is in doubt", String::as_str);
    Some(Note { at: middle(strip), text: format!("a tape is seen but not read, since {why}") })
}
