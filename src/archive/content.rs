//! The bytes of a file, whether it lies in a folder or in a pack.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use rayon::prelude::*;

use super::digest::{Algorithm, Summer, Sums, pour};
use super::finding::{Flaw, Problem};
use super::pack::Pack;
use crate::input::Input;
use crate::limits::FileSize;

#[derive(Clone)]
pub(super) enum Content<'a> {
    File(PathBuf),
    /// A member, by its number.
    Packed(&'a Pack, usize),
}

/// A file in the form that `identify` opens.
pub(super) enum Held {
    File(PathBuf),
    Bytes(Vec<u8>),
}

impl Held {
    pub fn input<'a>(&'a self, name: &'a str) -> Input<'a> {
        match self {
            Self::File(path) => Input::Renamed(name, path),
            Self::Bytes(bytes) => Input::Bytes(name, bytes),
        }
    }
}

impl Content<'_> {
    /// Writes as much as can be read, even where it then gives a flaw.
    pub fn copy_to(&self, to: &mut dyn Write) -> Result<(), Flaw> {
        match self {
            Self::File(path) => Ok(pour(File::open(path)?, to)?),
            Self::Packed(pack, member) => pack.copy(*member, to),
        }
    }

    pub fn sums(
        &self,
        algorithms: impl IntoIterator<Item = Algorithm, IntoIter: Clone>,
    ) -> (Sums, Option<Flaw>) {
        let known = |algorithm| match self {
            Self::Packed(pack, member) => pack.known_digest(*member, algorithm),
            Self::File(_) => None,
        };
        let algorithms = algorithms.into_iter();
        if let Some(digests) = algorithms.clone().map(|it| known(it).cloned()).collect() {
            return (Sums { bytes: self.length().unwrap_or(0), digests }, None);
        }
        let mut summer =
            Summer::new(io::sink(), algorithms.clone().filter(|&it| known(it).is_none()));
        let flaw = self.copy_to(&mut summer).err();
        let Sums { bytes, digests } = summer.finish();
        let mut taken = digests.into_iter();
        let digests =
            algorithms.filter_map(|it| known(it).cloned().or_else(|| taken.next())).collect();
        (Sums { bytes, digests }, flaw)
    }

    /// What can be read, with the damage that its pack shows.
    pub fn salvage(&self, limit: FileSize) -> Result<(Vec<u8>, Option<Flaw>), Flaw> {
        let unread = |error| Flaw::new(Problem::Unreadable, error);
        let Self::File(path) = self else {
            limit.check(self.length().unwrap_or(0)).map_err(unread)?;
            let mut bytes = Growing(Vec::new());
            return match self.copy_to(&mut bytes) {
                Err(flaw) if !flaw.is_damage() => Err(flaw),
                copied => Ok((bytes.0, copied.err())),
            };
        };
        Ok((limit.read(path).map_err(unread)?, None))
    }

    pub fn bytes(&self, limit: FileSize) -> Option<Vec<u8>> {
        self.salvage(limit).ok().map(|(bytes, _)| bytes)
    }

    /// Its first bytes, or as many of them as can be read.
    pub fn head<const MOST: usize>(&self) -> Result<Vec<u8>, Flaw> {
        let mut head = io::Cursor::new([0; MOST]);
        let copied = match self {
            Self::File(path) => pour(io::Read::take(File::open(path)?, MOST as u64), &mut head),
            // It ends in a failed write once the head is full.
            Self::Packed(..) => self.copy_to(&mut head).or(Ok(())),
        };
        copied?;
        Ok(head.get_ref()[..head.position() as usize].to_vec())
    }

    /// A member of a pack is brought into memory, never to the disk.
    pub fn hold(self) -> Result<Held, Flaw> {
        match self {
            Self::File(path) => Ok(Held::File(path)),
            Self::Packed(..) => Ok(Held::Bytes(self.salvage(FileSize::PICTURE)?.0)),
        }
    }

    pub fn length(&self) -> Option<u64> {
        match self {
            Self::File(path) => Some(path.metadata().ok()?.len()),
            Self::Packed(pack, member) => Some(pack.members[*member].size),
        }
    }

    pub fn modified(&self) -> Option<SystemTime> {
        match self {
            Self::File(path) => path.metadata().ok()?.modified().ok(),
            Self::Packed(pack, member) => pack.members[*member].modified(),
        }
    }
}

/// Fails where a plain `Vec` would end the process for lack of memory.
struct Growing(Vec<u8>);

impl Write for Growing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Does `work` for each number below `count` on every core, and gives the results in that order.
/// `member` says where each lies in a pack, which is far quicker to read from front to back.
pub(super) fn in_pack_order<T: Send>(
    count: usize,
    member: impl Fn(usize) -> Option<usize>,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    // Short runs keep every core at work where a few files are far larger than the rest.
    let run = (count / 256).max(1);
    if (0..count).map(&member).is_sorted() {
        return (0..count).into_par_iter().with_max_len(run).map(&work).collect();
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&index| member(index));
    let mut done: Vec<(usize, T)> =
        order.into_par_iter().with_max_len(run).map(|index| (index, work(index))).collect();
    done.sort_unstable_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}
