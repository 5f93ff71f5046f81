//! A strip as one frame of a video shows it.

use crate::scan::Found;

#[derive(Clone)]
pub(crate) struct Sight {
    pub found: Found,
    pub seconds: f32,
    /// From the sight before, if the tape was followed all the way.
    pub travel: Option<Travel>,
    /// From 0 to 1, against the frames about it.
    pub sharpness: f32,
}

/// How far the tape moved between two sights: the frame of the earlier on which the later begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Travel {
    pub frames: isize,
    /// Whether that was counted, and is not only the likeliest.
    pub is_counted: bool,
}

/// With a third of its frames sure, it is not so blurred that they may be miscounted.
pub(super) fn is_legible(strip: &Found) -> bool {
    3 * strip.piece.doubts.len() <= 2 * strip.piece.values.len()
}
