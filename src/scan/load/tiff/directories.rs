//! What has to be known or changed before the decoder sees a file (TIFF 6.0, section 2).

use std::borrow::Cow;
use std::collections::HashSet;

use crate::limits::MOST_PICTURES_A_FILE;

/// The version in the header, where a classic TIFF has 42.
const BIG_TIFF: u8 = 43;

const SUBFILE_TYPE: usize = 254;
const COMPRESSION: usize = 259;
const PHOTOMETRIC: usize = 262;
const SUB_DIRECTORIES: usize = 330;
const DNG_VERSION: usize = 50706;

pub(super) struct Directories<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
    /// The lengths of an offset and of a count of entries. BigTIFF's are greater.
    offset: usize,
    count: usize,
}

impl<'a> Directories<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        let is_big_tiff = bytes.iter().take(4).any(|&byte| byte == BIG_TIFF);
        let (offset, count) = if is_big_tiff { (8, 8) } else { (4, 2) };
        Self { bytes, is_big_endian: bytes.starts_with(b"MM"), offset, count }
    }

    /// Most cameras' raw files are TIFFs whose first page is a small preview.
    pub fn is_camera_raw(&self) -> bool {
        self.starts().next().is_some_and(|first| {
            let value = |tag: usize, length: usize| self.number(self.value_at(first, tag)?, length);
            let is_preview = value(SUBFILE_TYPE, 4) == Some(1);
            // Sony's, Nikon's and Pentax's own compressions, and a colour filter array.
            matches!(value(COMPRESSION, 2), Some(32767 | 34713 | 65535))
                || value(PHOTOMETRIC, 2) == Some(32803)
                || self.value_at(first, DNG_VERSION).is_some()
                || is_preview && self.value_at(first, SUB_DIRECTORIES).is_some()
        })
    }

    /// The decoder refuses palette pages. Relabelled as grey, they give up their indices.
    pub fn with_palettes_as_grey(&self) -> Cow<'a, [u8]> {
        const PALETTE: usize = 3;
        const GREY: u8 = 1;
        let mut relabelled = Cow::Borrowed(self.bytes);
        for value in self.starts().filter_map(|start| self.value_at(start, PHOTOMETRIC)) {
            if self.number(value, 2) == Some(PALETTE) {
                relabelled.to_mut()[value + usize::from(self.is_big_endian)] = GREY;
            }
        }
        relabelled
    }

    fn starts(&self) -> impl Iterator<Item = usize> {
        let next =
            |&start: &usize| self.number(self.entry(start, self.entries(start)), self.offset);
        let mut seen = HashSet::new();
        std::iter::successors(self.number(self.offset, self.offset), next)
            .take_while(move |&start| start != 0 && start < self.bytes.len() && seen.insert(start))
            .take(MOST_PICTURES_A_FILE)
    }

    fn entries(&self, start: usize) -> usize {
        self.number(start, self.count).unwrap_or(0).min(u16::MAX.into())
    }

    fn entry(&self, start: usize, index: usize) -> usize {
        start.saturating_add(self.count + index * (4 + 2 * self.offset))
    }

    fn value_at(&self, start: usize, tag: usize) -> Option<usize> {
        let mut entries = (0..self.entries(start)).map(|index| self.entry(start, index));
        Some(entries.find(|&at| self.number(at, 2) == Some(tag))? + 4 + self.offset)
    }

    fn number(&self, at: usize, length: usize) -> Option<usize> {
        let digits = self.bytes.get(at..at.checked_add(length)?)?.iter().copied();
        let push = |number: usize, digit: u8| number.wrapping_shl(8) | usize::from(digit);
        Some(if self.is_big_endian { digits.fold(0, push) } else { digits.rev().fold(0, push) })
    }
}
