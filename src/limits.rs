//! How large an input may be. docs/limits.md lists these, with the languages' own.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};

/// Frames and columns in one file: as many as the largest dump has bytes.
pub(crate) const MOST_VALUES: usize = 64 << 20;
/// As many cards as the largest dump holds. It keeps a file of empty lines from filling memory.
pub(crate) const MOST_PIECES: usize = 840_000;
/// Each is a doubt in every column, and may have been one byte in its file.
pub(crate) const MOST_SALVAGED_CARDS: usize = 10_000;
/// Each is tried against all the others.
pub(crate) const MOST_MERGED_STRIPS: usize = 2_000;

pub(crate) const MOST_MEGAPIXELS: u64 = 400;
/// Both faces of a box of 2,000 cards at 300 dpi, or one face at 600, are within these.
pub(crate) const MOST_PICTURES_A_FILE: usize = 5_000;
pub(crate) const MOST_MEGAPIXELS_A_FILE: u64 = 20_000;

/// A larger video is shrunk to this many pixels as it is decoded.
pub(crate) const LONGEST_VIDEO_SIDE: usize = 1920;
/// 8K has 33.
pub(crate) const MOST_MEGAPIXELS_A_FRAME: u64 = 40;
/// Frames of one video that are scanned and kept: enough for five full reels.
pub(crate) const MOST_VIEWS_A_VIDEO: usize = 40_000;

/// In one ZIP or tar file, what entries that inflate over 200-fold may come to.
pub(crate) const MOST_INFLATED_MEGABYTES: u64 = 1024;

/// The size that a kind of file may have.
#[derive(Clone, Copy)]
pub(crate) struct FileSize {
    what: &'static str,
    megabytes: u64,
}

impl FileSize {
    pub const DUMP: Self = Self { what: "a dump or text", megabytes: 64 };
    /// A photographed card takes 55 KB, for the place of every hole.
    pub const READING: Self = Self { what: "a JSON reading", megabytes: 512 };
    /// The largest picture, uncompressed at 16 bits a colour.
    pub const PICTURE: Self = Self { what: "a picture", megabytes: 2400 };
    /// Nothing tells the length of what is piped until it has all been kept.
    pub const PIPED: Self = Self { what: "a picture or a reading in a pipe", megabytes: 128 };
    /// It is kept in a temporary file.
    pub const PIPED_VIDEO: Self = Self { what: "a video in a pipe", megabytes: 32_768 };
    pub const UPLOAD: Self = Self { what: "a file brought to the desk", megabytes: 16_384 };
    /// Edits, typed data, or a few frames from the camera.
    pub const REQUEST: Self = Self { what: "a request to the desk", megabytes: 16 };
    pub const CODE_TABLE: Self = Self { what: "a code table", megabytes: 1 };
    pub const SHEET: Self = Self { what: "a sheet", megabytes: 64 };
    /// Its copies are all held in memory.
    pub const COMBINED: Self = Self { what: "a file to be combined", megabytes: 512 };
    /// No manifest of ten million files is longer.
    pub const LIST: Self = Self { what: "a list of files", megabytes: 2048 };

    pub fn bytes(self) -> u64 {
        self.megabytes << 20
    }

    pub fn check(self, length: u64) -> Result<()> {
        let Self { what, megabytes } = self;
        let fault = || Error::new(format!("the file is over {megabytes} MB, the limit for {what}"));
        (length <= self.bytes()).then_some(()).ok_or_else(fault)
    }

    pub fn read(self, path: &Path) -> Result<Vec<u8>> {
        let file = File::open(path)?;
        self.read_on(Vec::new(), &file, file.metadata()?.len())
    }

    /// Adds what is left to the `bytes` read so far. `length` is the whole's, or 0 if it is not known.
    pub fn read_on(self, mut bytes: Vec<u8>, rest: impl Read, length: u64) -> Result<Vec<u8>> {
        self.check(length)?;
        let room = bytes.try_reserve_exact((length as usize).saturating_sub(bytes.len()));
        room.map_err(|_| Error::new("there is not enough memory to read it"))?;
        rest.take((self.bytes() + 1).saturating_sub(bytes.len() as u64)).read_to_end(&mut bytes)?;
        self.check(bytes.len() as u64).map(|()| bytes)
    }
}
