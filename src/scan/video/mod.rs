//! Video to holes. ffmpeg decodes it, the tracker follows the tape through every frame, and reads it
//! from the sharpest. The scanner is far slower, and only finds the tape, checks on the tracker now
//! and then, and reads cards.

mod container;
mod curve;
mod deck;
mod ffmpeg;
mod footage;
mod frame;
mod glimpse;
mod lock;
mod motion;
mod rail;
mod reader;
mod remarks;
mod section;
mod sight;
mod square;
mod track;
mod tracker;

use std::path::Path;

use crate::error::Result;
use crate::limits::MOST_VIEWS_A_VIDEO;
use crate::medium::clock;

pub(crate) use container::{format, formats};
pub(crate) use ffmpeg::each_frame;
pub(crate) use footage::{Footage, Progress, Situation};
pub(crate) use frame::Frame;
pub(crate) use sight::{Sight, Travel};
pub(crate) use tracker::Tracker;

/// `channels` is the width that the user has stated: 12 for cards.
pub(crate) fn read(
    path: &Path,
    format: &str,
    channels: Option<u8>,
    tell: &dyn Fn(Progress),
) -> Result<Footage> {
    let mut tracker = Tracker::new(channels);
    let damage = each_frame(path, format, |frame| {
        tracker.take(frame);
        tell(tracker.progress());
        Ok(tracker.sights() < MOST_VIEWS_A_VIDEO)
    })?;
    let is_full = tracker.sights() >= MOST_VIEWS_A_VIDEO;
    let mut footage = tracker.finish().map_err(|error| match &damage {
        Some(damage) => error.at(damage),
        None => error,
    })?;
    footage.warnings.extend(damage);
    footage.warnings.extend(is_full.then(|| {
        format!(
            "the video is too long, and was read only to {}; film it in parts",
            clock(footage.seconds)
        )
    }));
    Ok(footage)
}
