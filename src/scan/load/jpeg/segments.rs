//! The segments of a JPEG file (ITU-T T.81, annex B).

pub(super) const HUFFMAN_TABLES: u8 = 0xc4;
pub(super) const END_OF_IMAGE: u8 = 0xd9;
pub(super) const START_OF_SCAN: u8 = 0xda;
pub(super) const RESTART_INTERVAL: u8 = 0xdd;
pub(super) const PROGRESSIVE_FRAME: u8 = 0xc2;
/// Frames from this on are lossless or hierarchical, and from the next on arithmetic.
pub(super) const LOSSLESS_FRAME: u8 = 0xc3;
pub(super) const ARITHMETIC_FRAME: u8 = 0xc9;
pub(super) const JFIF: u8 = 0xe0;
pub(super) const EXIF: u8 = 0xe1;

#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub marker: u8,
    pub body: &'a [u8],
    /// After a scan's header: its coded data, with any restart marks.
    pub coded: &'a [u8],
}

impl Segment<'_> {
    pub fn is_frame(&self) -> bool {
        matches!(self.marker, 0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf)
    }

    /// As it stands in a file, but for any coded data.
    pub fn to_bytes(self) -> Vec<u8> {
        [&[0xff, self.marker], &(self.body.len() as u16 + 2).to_be_bytes(), self.body].concat()
    }
}

/// Up to the end mark, which is the last of them unless the file is cut short.
pub(super) fn segments(bytes: &[u8]) -> Vec<Segment<'_>> {
    let to_marker = |bytes: &[u8]| {
        memchr::memchr_iter(0xff, bytes)
            .find(|&at| matches!(bytes.get(at + 1), Some(0xc0..=0xcf | 0xd9..=0xfe)))
            .unwrap_or(bytes.len())
    };
    let (mut found, mut rest) = (Vec::new(), &bytes[to_marker(bytes)..]);
    while let [_, marker, after @ ..] = rest {
        if *marker == END_OF_IMAGE {
            found.push(Segment { marker: *marker, body: &[], coded: &[] });
            break;
        }
        let length = after.first_chunk().map_or(0, |length| u16::from_be_bytes(*length).into());
        let Some(body) = after.get(2..length.max(2)) else { break };
        let coded;
        (coded, rest) = after[2 + body.len()..].split_at(to_marker(&after[2 + body.len()..]));
        found.push(Segment { marker: *marker, body, coded });
    }
    found
}
