//! What verifying a bag or a list came to.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::input::shown;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(into = "&str")]
pub(crate) enum Problem {
    Changed,
    Missing,
    Extra,
    /// A path or link that leads out of the bag.
    Unsafe,
    /// Against the standard.
    Malformed,
    /// Made again, a result is not what was stored, and another version is not the cause.
    Differs,
    Unreadable,
    /// Beyond this version, or not a bag at all.
    Unchecked,
    /// The bytes are sound, and another version of chadless makes something else of them.
    Version,
    /// Unusual, with nothing lost.
    Irregular,
}

impl From<Problem> for &'static str {
    fn from(problem: Problem) -> Self {
        problem.name()
    }
}

impl Problem {
    pub fn name(self) -> &'static str {
        match self {
            Self::Changed => "changed",
            Self::Missing => "missing",
            Self::Extra => "extra",
            Self::Unsafe => "unsafe",
            Self::Malformed => "malformed",
            Self::Differs => "differs",
            Self::Unreadable => "unreadable",
            Self::Unchecked => "unchecked",
            Self::Version => "version",
            Self::Irregular => "warning",
        }
    }

    pub fn status(self) -> Status {
        match self {
            Self::Version | Self::Irregular => Status::Warning,
            Self::Unreadable | Self::Unchecked => Status::Unverified,
            _ => Status::Damaged,
        }
    }
}

/// The worst of several is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(into = "&str")]
pub(crate) enum Status {
    Valid,
    Warning,
    Unverified,
    Damaged,
}

impl From<Status> for &'static str {
    fn from(status: Status) -> Self {
        status.name()
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Warning => "warning",
            Self::Unverified => "unverified",
            Self::Damaged => "damaged",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Finding {
    pub problem: Problem,
    /// Within the bag. Empty for the bag as a whole.
    pub file: String,
    pub detail: String,
    /// Which frames or lines differ.
    pub differences: Vec<String>,
}

impl Finding {
    pub(super) fn new(problem: Problem, file: &str, detail: impl Display) -> Self {
        Self { problem, file: file.to_owned(), detail: detail.to_string(), differences: Vec::new() }
    }
}

/// Why a file could not be read whole.
pub(super) struct Flaw {
    pub problem: Problem,
    pub cause: String,
}

impl Flaw {
    pub fn new(problem: Problem, cause: impl Display) -> Self {
        Self { problem, cause: cause.to_string() }
    }

    /// Whether the bytes are at fault, and not the reading of them.
    pub fn is_damage(&self) -> bool {
        matches!(self.problem, Problem::Changed | Problem::Malformed)
    }

    pub fn of(self, file: &str) -> Finding {
        Finding::new(self.problem, file, self.cause)
    }
}

impl From<io::Error> for Flaw {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::UnexpectedEof => Self::new(Problem::Changed, "the pack is cut short"),
            ErrorKind::InvalidData => Self::new(Problem::Changed, error),
            _ => Self::new(Problem::Unreadable, error),
        }
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Verdict {
    pub path: String,
    /// Such as `BagIt 1.0`.
    pub kind: String,
    /// How many were read.
    pub files: usize,
    pub bytes: u64,
    /// How many items were made again.
    pub rerun: usize,
    pub findings: Vec<Finding>,
    /// The files that a list names, without links in their paths.
    #[serde(skip)]
    pub(super) covers: Vec<PathBuf>,
}

impl Verdict {
    pub(super) fn new(path: &Path, kind: &str) -> Self {
        Self { path: shown(path), kind: kind.to_owned(), ..Self::default() }
    }

    pub(super) fn add(&mut self, problem: Problem, file: &str, detail: impl Display) {
        self.findings.push(Finding::new(problem, file, detail));
    }

    /// Of something that was not read.
    pub(super) fn unread(path: &Path, problem: Problem, cause: impl Display) -> Self {
        Self { findings: vec![Finding::new(problem, "", cause)], ..Self::new(path, "") }
    }

    /// A fault may have shown in several manifests, or in several ways.
    pub(super) fn tidy(&mut self) {
        self.findings.sort();
        self.findings.dedup_by(|next, kept| {
            next == kept
                || (next.problem, kept.problem) == (Problem::Missing, Problem::Missing)
                    && next.file == kept.file
        });
    }

    pub fn status(&self) -> Status {
        self.findings.iter().map(|found| found.problem.status()).max().unwrap_or(Status::Valid)
    }

    /// Whether everything that should have been checked was.
    pub fn is_complete(&self) -> bool {
        self.findings.iter().all(|found| found.problem.status() != Status::Unverified)
    }

    /// Such as `BagIt 1.0, 3 files, 120 bytes`.
    pub fn summary(&self) -> String {
        use crate::error::counted;
        let mut parts = vec![counted(self.files, "file"), counted(self.bytes as usize, "byte")];
        parts.extend((self.rerun > 0).then(|| counted(self.rerun, "item") + " rerun"));
        match self.kind.as_str() {
            "" => "nothing was read".to_owned(),
            kind => format!("{kind}, {}", parts.join(", ")),
        }
    }
}
