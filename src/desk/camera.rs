//! The tracker that reads video, fed with the browser's pictures as they come.

use std::time::{Duration, Instant};

use base64::Engine;
use serde::{Deserialize, Serialize};

use super::document::Document;
use super::folder::Folder;
use super::recording::Recording;
use crate::code;
use crate::error::{Error, Result};
use crate::identify::{Hints, Item};
use crate::limits::{LONGEST_VIDEO_SIDE, MOST_VIEWS_A_VIDEO};
use crate::medium::{Cause, Kind, Piece};
use crate::scan;
use crate::scan::video::{Frame, Situation, Tracker};
use crate::workflow;

/// The text is made from the last few metres or cards, so that it keeps up on a long reel.
const SIGHTS_SHOWN: usize = 300;
const CARDS_SHOWN: usize = 24;
/// After making the text, the tracker has at least so many times as long to itself.
const REST: u32 = 3;
const LEAST_REST: Duration = Duration::from_millis(300);
/// Frames before a gap that are quoted, to say where it is.
const QUOTED: usize = 40;

#[derive(Deserialize)]
pub(super) struct Shot {
    seconds: f32,
    /// In base 64.
    jpeg: String,
}

pub(super) struct Camera {
    tracker: Tracker,
    hints: Hints,
    recording: Recording,
    /// The time and the size of the last picture.
    last: Option<(f32, [u32; 2])>,
    /// When the text may next be made, and whether anything has been read since it was.
    due: Instant,
    is_stale: bool,
}

#[derive(Serialize)]
pub(super) struct Live {
    situation: &'static str,
    frames: usize,
    cards: usize,
    /// None where it has not changed.
    text: Option<Text>,
}

#[derive(Default, Serialize)]
struct Text {
    about: String,
    printed: String,
    /// For each stretch that is missing, the text before it.
    gaps: Vec<String>,
    warnings: Vec<String>,
}

impl Camera {
    pub fn new(channels: Option<u8>) -> Self {
        Self {
            tracker: Tracker::new(channels),
            hints: Hints { channels, ..Hints::default() },
            recording: Recording::new(),
            last: None,
            due: Instant::now(),
            is_stale: false,
        }
    }

    pub fn take(&mut self, folder: &Folder, shots: Vec<Shot>) -> Result<Live> {
        for Shot { seconds, jpeg } in shots {
            if self.tracker.sights() >= MOST_VIEWS_A_VIDEO {
                return Err(Error::new(
                    "this is as much as one reading holds; finish, and begin another",
                ));
            }
            let jpeg = base64::prelude::BASE64_STANDARD.decode(jpeg).map_err(Error::new)?;
            let (frame, size) = self.decode(&jpeg, seconds)?;
            self.recording.offer(seconds, jpeg);
            self.tracker.take(frame);
            let times = self.tracker.times_read(self.recording.earliest_waiting());
            self.is_stale |= times.iter().any(|&time| self.last.is_none_or(|last| time >= last.0));
            self.last = Some((seconds, size));
            self.recording.keep(folder, &times, size)?;
            self.recording.forget_before(self.tracker.earliest_held());
        }
        let situation = match self.tracker.situation() {
            Situation::Searching => "searching",
            Situation::Dark => "dark",
            Situation::Following => "following",
            Situation::Hurried => "hurried",
            Situation::Lost => "lost",
            Situation::CardTaken => "taken",
        };
        let text = (self.is_stale && Instant::now() >= self.due).then(|| self.text());
        let (frames, cards) = (self.tracker.progress().frames, self.tracker.cards_taken());
        Ok(Live { situation, frames, cards, text })
    }

    fn decode(&self, jpeg: &[u8], seconds: f32) -> Result<(Frame, [u32; 2])> {
        let is_later = seconds.is_finite() && seconds.is_sign_positive();
        if !is_later || self.last.is_some_and(|(last, _)| seconds <= last) {
            return Err(Error::new("the camera's pictures are out of order"));
        }
        let mut decoded = Err(Error::new("the camera's picture is not a JPEG"));
        if scan::format(jpeg) == Some("jpeg") {
            scan::each_picture(jpeg, &mut |picture| decoded = picture.map(|it| it.into_upright()));
        }
        let picture = decoded?;
        let size = picture.dimensions().into();
        if self.last.is_some_and(|(_, last)| last != size) {
            return Err(Error::new("the camera's picture has changed its size"));
        }
        let large =
            || Error::new(format!("a camera's picture is 2 to {LONGEST_VIDEO_SIDE} pixels a side"));
        Ok((Frame::from_picture(&picture, seconds).ok_or_else(large)?, size))
    }

    fn text(&mut self) -> Text {
        let (start, footage) = (Instant::now(), self.tracker.latest(SIGHTS_SHOWN, CARDS_SHOWN));
        let mut text = Text { warnings: footage.warnings.clone(), ..Text::default() };
        for item in workflow::open_footage("", footage, &self.hints) {
            text.add(&item);
        }
        (self.due, self.is_stale) =
            (Instant::now() + (REST * start.elapsed()).max(LEAST_REST), false);
        text
    }

    /// Saves what has been read, and gives the reading's name.
    pub fn finish(mut self, folder: &Folder) -> Result<String> {
        let footage = self.tracker.finish()?;
        let found = footage.tapes.iter().flatten().map(|sight| &sight.found);
        let found = found.chain(footage.cards.iter().flatten());
        let times: Vec<f32> = found.filter_map(|it| it.piece.sightings.first()?.time).collect();
        self.recording.keep(folder, &times, self.last.map_or(footage.size, |(_, size)| size))?;
        let stem = self.recording.name.clone();
        let items = workflow::open_footage(&stem, footage, &self.hints);
        let mut document = Document::of(items, self.recording.files())?;
        self.recording.stand_for_video(&mut document.reading);
        document.create(folder, &stem)
    }
}

impl Text {
    fn add(&mut self, item: &Item) {
        let print = |pieces: &[Piece]| match &item.code {
            Some(code) => code::print(pieces, code).collect::<String>(),
            None => pieces.iter().map(|piece| in_hex(&piece.values)).collect(),
        };
        let code =
            item.code.as_ref().map_or("no code fits yet".into(), |it| format!("{} code", it.name));
        self.about = item.language.map_or(code, |language| language.title().to_owned());
        self.printed += &print(item.pieces());
        for piece in item.pieces() {
            if piece.kind == Kind::Card {
                self.warnings.extend(piece.cautions.iter().map(|it| format!("a card: {it}")));
            }
            // The two ends are open only because the rest has not come yet.
            let is_gap = |at: usize| piece.doubt_at(at).is_some_and(|it| it.cause == Cause::Gap);
            let doubted = piece.doubts.iter().map(|doubt| doubt.index);
            for last in doubted.filter(|&at| is_gap(at) && is_gap(at + 1)) {
                let before = Piece::tape(piece.channels, piece.values[..=last].to_vec());
                let text = print(&[before]).split_whitespace().collect::<Vec<_>>().join(" ");
                self.gaps.push(
                    text[text.ceil_char_boundary(text.len().saturating_sub(QUOTED))..].to_owned(),
                );
            }
        }
    }
}

fn in_hex(values: &[u16]) -> String {
    values.iter().map(|value| format!("{value:02x} ")).chain(["\n".to_owned()]).collect()
}
