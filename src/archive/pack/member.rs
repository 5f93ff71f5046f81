//! One entry of a pack, and a pack's list of them.

use std::time::{Duration, SystemTime};

use super::ahead::Summed;
use crate::archive::finding::{Flaw, Problem};

/// Deflate can shrink a file about 1,000-fold. Text and dumps shrink 3- to 30-fold.
pub(super) const MOST_RATIO: u64 = 200;

pub(in crate::archive) struct Member {
    /// With `/` between its parts, and none of them empty or `.`.
    pub name: String,
    /// The name's own bytes where they are not Unicode, so that `name` is a guess.
    pub legacy_name: Option<Box<[u8]>>,
    /// Whether unpacking would put it outside the folder. It then has its name as written.
    pub escapes: bool,
    pub kind: Kind,
    pub size: u64,
    /// Since 1970, or 0 if it is not known.
    pub(super) seconds: u64,
}

#[derive(Clone)]
pub(in crate::archive) enum Kind {
    File(Place),
    Folder,
    /// Symbolic, with its target as written.
    Link(String),
    /// Another name for an earlier member.
    HardLink(String),
    Refused(Problem, &'static str),
}

#[derive(Clone, Copy)]
pub(in crate::archive) enum Place {
    /// The offset of its bytes in a tar.
    Whole(u64),
    /// The offset of its header in a tar, which says where its holes are.
    GnuSparse(u64),
    /// The offset of its data in a tar, which begins by saying that.
    PaxSparse(u64),
    Zipped(Zipped),
}

#[derive(Clone, Copy)]
pub(in crate::archive) struct Zipped {
    /// The offset of its local header.
    pub(super) header: u64,
    pub(super) packed_size: u64,
    pub(super) is_deflated: bool,
    /// The CRC-32s of its bytes and of its name, unless the ZIP's directory is lost.
    pub(super) sums: Option<[u32; 2]>,
}

impl Member {
    pub(super) fn new(written: &str, kind: Kind, size: u64) -> Self {
        let safe = safe_name(written);
        let (escapes, name) = (safe.is_none(), safe.unwrap_or_else(|| written.to_owned()));
        Self { name, legacy_name: None, escapes, kind, size, seconds: 0 }
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.kind, Kind::Folder)
    }

    pub fn modified(&self) -> Option<SystemTime> {
        let since = (self.seconds > 0).then_some(Duration::from_secs(self.seconds))?;
        SystemTime::UNIX_EPOCH.checked_add(since)
    }
}

/// None for a path that leaves its folder on any system.
pub(super) fn safe_name(written: &str) -> Option<String> {
    let is_rooted = written.starts_with(['/', '\\'])
        || matches!(written.as_bytes(), [drive, b':', b'/' | b'\\', ..] if drive.is_ascii_alphabetic());
    let climbs = written.contains("..") && written.split(['/', '\\']).any(|part| part == "..");
    (!is_rooted && !climbs && !written.contains('\0')).then(|| {
        written.split('/').filter(|part| !matches!(*part, "" | ".")).collect::<Vec<_>>().join("/")
    })
}

#[derive(Default)]
pub(super) struct Listing {
    /// In the order of the file.
    pub members: Vec<Member>,
    /// Of the file as a whole.
    pub flaws: Vec<Flaw>,
    pub summed: Summed,
}

/// How many more bytes may come of entries that inflate over `MOST_RATIO`-fold.
pub(super) struct Allowance(pub u64);

impl Allowance {
    pub const SPENT: &str = "it inflates over 200-fold, and beyond the limit (--max-inflate)";

    pub fn admits(&mut self, size: u64, packed_size: u64) -> bool {
        if size <= packed_size.saturating_mul(MOST_RATIO) {
            return true;
        }
        self.0.checked_sub(size).map(|left| self.0 = left).is_some()
    }
}
