//! Ferranti Mercury binary tape, in ten-bit words of two frames with the high five bits first. A
//! section is 28, an address, a count, the words, and a word that brings their sum to 0.

use super::format::Format;
use super::records::{Record, Records};

const SECTION: u16 = 28;
const END: u16 = 30;
/// The frames of a section before its words.
const HEAD: usize = 5;
/// As a check word, it has the loader check nothing.
const UNCHECKED: u16 = 1023;

pub(super) static FORMAT: Format = Format {
    name: "mercury-binary",
    title: "Mercury binary",
    channels: 5,
    sum_bits: 10,
    is_filler: |frame| matches!(frame, 0 | 31),
    read: |frames| {
        Records { format: &FORMAT, head: HEAD, head_bits: 8.0, parse, directive }.read(frames)
    },
    is_ended,
    ..Format::PLAIN
};

fn words(frames: &[u16]) -> impl DoubleEndedIterator<Item = u16> {
    frames.as_chunks().0.iter().map(|[high, low]| high << 5 | low)
}

/// Its length, and whether it is to be checked.
fn section(frames: &[u16]) -> Option<(usize, bool)> {
    let &[SECTION, _, _, high, low, ..] = frames else { return None };
    let count = Some(usize::from(high << 5 | low)).filter(|&count| count > 0)?;
    let length = HEAD + 2 * (count + 1);
    let check = frames.get(length - 2..length).and_then(|last| words(last).next());
    Some((length, check != Some(UNCHECKED)))
}

fn parse(frames: &[u16]) -> Option<Record> {
    let (length, is_checked) = section(frames)?;
    let record = Record::of(frames, length, |block| {
        let summed = &block[HEAD..];
        words(summed).fold(0, u16::wrapping_add) % 1024 == 0 && words(summed).any(|word| word != 0)
    });
    record.filter(|record| is_checked || record.holds)
}

fn directive(frames: &[u16]) -> Option<usize> {
    match *frames.first()? {
        26 | 27 => Some(4),
        29 => Some(3),
        END => Some(1),
        _ => section(frames).filter(|(_, is_checked)| !is_checked).map(|(length, _)| length),
    }
}

fn is_ended(_: &[u16], mut after: &[u16]) -> bool {
    while after.first().is_some_and(|&frame| frame != END) {
        after = after.get(directive(after).unwrap_or(1)..).unwrap_or_default();
    }
    !after.is_empty()
}
