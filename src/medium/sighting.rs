//! Where a frame or column lies in its picture.

use serde::{Deserialize, Serialize};

/// Coordinates are pixels from the top left of the upright picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sighting {
    /// The feed hole of a frame, or the middle of a column.
    pub x: f32,
    pub y: f32,
    /// Pixels to the next frame or column.
    pub pitch: f32,
    /// Every place where a hole could be, bit 0 first.
    pub holes: Vec<Hole>,
    /// Into the reading's origins, where the piece is from more than one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<usize>,
    /// Seconds from the start of a video.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<f32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hole {
    pub x: f32,
    pub y: f32,
    /// The chance that this place was read rightly, punched or not: 0.5 to 1.
    pub confidence: f32,
}
