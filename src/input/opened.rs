//! An input whose first bytes have been read, so that it can be known before the rest is.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use tempfile::{NamedTempFile, TempPath};

use super::names::shown;
use crate::dump::json;
use crate::error::{Error, Result};
use crate::limits::FileSize;

const STANDARD_INPUT: &str = "-";
/// Bytes that are read first, to tell a picture or a video from a dump.
const HEAD: u64 = 1024;

#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    /// A file, or `-`.
    Path(&'a Path),
    /// A file that goes by another name in messages and results.
    Renamed(&'a str, &'a Path),
    /// What a file of this name would hold.
    Bytes(&'a str, &'a [u8]),
}

impl<'a> From<&'a Path> for Input<'a> {
    fn from(path: &'a Path) -> Self {
        Self::Path(path)
    }
}

impl<'a> From<&'a PathBuf> for Input<'a> {
    fn from(path: &'a PathBuf) -> Self {
        Self::Path(path)
    }
}

pub(crate) struct Opened<'a> {
    pub name: String,
    pub head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
    /// 0 where it is not known.
    length: u64,
    /// If it is a file that can be opened again.
    path: Option<&'a Path>,
}

impl<'a> Input<'a> {
    pub fn name(self) -> String {
        match self {
            Self::Path(path) if path == Path::new(STANDARD_INPUT) => "standard input".to_owned(),
            Self::Path(path) => shown(path),
            Self::Renamed(name, _) | Self::Bytes(name, _) => name.to_owned(),
        }
    }

    pub fn open(self) -> Result<Opened<'a>> {
        let (mut rest, length, path): (Box<dyn Read>, _, _) = match self {
            Self::Bytes(_, bytes) => (Box::new(bytes), bytes.len() as u64, None),
            Self::Path(path) if path == Path::new(STANDARD_INPUT) => {
                (Box::new(std::io::stdin()), 0, None)
            }
            Self::Path(path) | Self::Renamed(_, path) if path.is_dir() => {
                path.read_dir()?;
                return Err(Error::new("the folder has no files"));
            }
            Self::Path(path) | Self::Renamed(_, path) => {
                let file = File::open(path)?;
                let about = file.metadata()?;
                // Such a name as /dev/stdin means another file to another process.
                let is_lasting =
                    about.is_file() && !path.starts_with("/dev") && !path.starts_with("/proc");
                (Box::new(file), about.len(), is_lasting.then_some(path))
            }
        };
        let mut head = Vec::new();
        rest.by_ref().take(HEAD).read_to_end(&mut head)?;
        Ok(Opened { name: self.name(), head, rest, length, path })
    }
}

impl Opened<'_> {
    /// A file that is too large for its kind is refused unread.
    pub fn into_bytes(self, is_picture: bool) -> Result<Vec<u8>> {
        let is_reading = json::is_reading(&String::from_utf8_lossy(&self.head));
        let limit = match (is_picture, is_reading) {
            (false, false) => FileSize::DUMP,
            _ if self.length == 0 => FileSize::PIPED,
            (true, _) => FileSize::PICTURE,
            (false, true) => FileSize::READING,
        };
        let bytes = limit.read_on(self.head, self.rest, self.length)?;
        if bytes.is_empty() { Err(Error::new("the file is empty")) } else { Ok(bytes) }
    }

    /// For a video, which has to be sought in: its index may be at its end.
    pub fn into_file(self) -> Result<LocalFile> {
        if let Some(path) = self.path {
            return Ok(LocalFile::Own(path.to_owned()));
        }
        let unkept = |error| Error::from(error).at("it cannot be kept in the temporary folder");
        let mut copy = NamedTempFile::with_prefix("chadless-").map_err(unkept)?;
        let mut all = self.head.chain(self.rest).take(FileSize::PIPED_VIDEO.bytes() + 1);
        FileSize::PIPED_VIDEO.check(std::io::copy(&mut all, &mut copy).map_err(unkept)?)?;
        copy.flush()?;
        Ok(LocalFile::Copy(copy.into_temp_path()))
    }
}

/// A file that another program can open. A copy is removed when this is dropped.
pub(crate) enum LocalFile {
    Own(PathBuf),
    Copy(TempPath),
}

impl LocalFile {
    pub fn path(&self) -> &Path {
        match self {
            Self::Own(path) => path,
            Self::Copy(path) => path,
        }
    }
}

/// In hex, of a file of any length.
pub(crate) fn sha256_of(path: &Path) -> Result<String> {
    let (mut file, mut sum, mut block) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    while let length @ 1.. = file.read(&mut block)? {
        sum.update(&block[..length]);
    }
    Ok(hex::encode(sum.finalize()))
}
