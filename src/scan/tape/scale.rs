//! How finely tape is sampled.

/// Holes are sampled from a copy with one to two times this many pixels to a pitch.
pub(super) const PIXELS_A_PITCH: f32 = 10.0;
