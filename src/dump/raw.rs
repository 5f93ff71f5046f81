//! Tape, one frame a byte.

use std::io::Write;

use super::pieces::{frames, tape};
use super::{Context, Format, Holds, Likeness};
use crate::error::Result;
use crate::medium::Reading;

pub(super) static FORMAT: Format = Format {
    name: "raw",
    summary: "one frame a byte",
    extensions: &["bin", "raw", "tap", "7ch", "ptp"],
    holds: Holds::Tape(8),
    is_binary: true,
    recognise: |input| match input.text {
        Some(_) if input.bytes.starts_with("\u{feff}".as_bytes()) => None,
        Some(text)
            if text.is_ascii() && input.bytes.starts_with(&[0xff, 0xfe]) && text.contains('\n') =>
        {
            None
        }
        Some(text) if text.contains([' ', '\n']) => Likeness::Readable.since("bytes may be frames"),
        _ => Likeness::Possible.since("its bytes have no other format's shape"),
    },
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    Ok(Reading::of(vec![tape(bytes.iter().map(|&byte| u16::from(byte)).collect::<Vec<u16>>())]))
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    Ok(out.write_all(&frames(reading).map(|frame| frame as u8).collect::<Vec<u8>>())?)
}
