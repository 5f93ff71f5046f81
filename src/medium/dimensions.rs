//! Physical sizes in millimetres, from manufacturers' figures.

pub(crate) const INCH: f32 = 25.4;

pub(crate) mod tape {
    /// Between frames, and between channels.
    pub const PITCH: f32 = 2.54;
    pub const CODE_HOLE: f32 = 1.83;
    pub const FEED_HOLE: f32 = 1.17;
    const FEED_FROM_THREE_HOLE_EDGE: f32 = 9.96;

    pub fn width(channels: u8) -> f32 {
        match channels {
            ..=5 => 17.46,
            6 | 7 => 22.23,
            _ => 25.40,
        }
    }

    /// How many channels lie on bit 0's side of the feed track.
    pub fn low_channels(channels: u8) -> u8 {
        if channels <= 5 { 2 } else { 3 }
    }

    /// From the edge on bit 0's side to the feed track.
    pub fn feed_from_low_edge(channels: u8) -> f32 {
        if channels <= 5 {
            width(channels) - FEED_FROM_THREE_HOLE_EDGE
        } else {
            FEED_FROM_THREE_HOLE_EDGE
        }
    }

    /// A channel's distance from the feed track in pitches, negative on bit 0's side.
    pub fn channel_offset(channels: u8, bit: u8) -> i32 {
        let offset = i32::from(bit) - i32::from(low_channels(channels));
        if offset < 0 { offset } else { offset + 1 }
    }
}

pub(crate) mod card {
    use super::INCH;

    pub const WIDTH: f32 = 7.375 * INCH;
    pub const HEIGHT: f32 = 3.25 * INCH;
    pub const HOLE_WIDTH: f32 = 0.055 * INCH;
    pub const HOLE_HEIGHT: f32 = 0.125 * INCH;
    pub const COLUMN_PITCH: f32 = 0.087 * INCH;
    pub const ROW_PITCH: f32 = 0.250 * INCH;
    /// From the left edge to the middle of column 1.
    pub const FIRST_COLUMN: f32 = 0.251 * INCH;
    /// From the top edge to the middle of row 12.
    pub const FIRST_ROW: f32 = 0.250 * INCH;
}
