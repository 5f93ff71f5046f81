//! The channels that are looked for beside a feed track, before the width is known.

/// Channels that there may be on either side of the track.
pub(super) const WIDEST_SIDE: i32 = 5;

/// Far rows may belong to the next strip, and the nearest to the feed holes.
pub(super) fn reliance(offset: f32) -> f32 {
    match offset.abs() {
        ..0.45 => 0.0,
        ..3.6 => 1.0,
        ..5.6 => 0.6,
        _ => 0.3,
    }
}
