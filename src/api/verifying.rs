//! Bags and checksum lists, held to their checksums.

use std::fmt;
use std::path::Path;

use crate::archive::{self, Search, Verifier};

/// Verifies a bag, packed or not, a checksum list, or all of them under a folder (`archive verify`).
///
/// It cannot fail: what cannot be read, or is not there, is [`Integrity::Unverified`].
///
/// ```
/// use chadless::Integrity;
///
/// let audit = chadless::verify("fixtures/archive/layout-1");
/// for verdict in audit.verdicts() {
///     println!("{}: {:?}", verdict.path(), verdict.integrity());
///     verdict.findings().for_each(|finding| println!("  {finding}"));
/// }
/// assert!(audit.is_valid());
/// assert_eq!(chadless::verify("no/such/bag").verdicts()[0].integrity(), Integrity::Unverified);
/// ```
pub fn verify(path: impl AsRef<Path>) -> Audit {
    VerifyOptions::new().verify(path)
}

/// How bags are verified.
///
/// ```
/// let audit = chadless::VerifyOptions::new().rerun(true).verify("fixtures/archive/layout-1");
/// assert!(audit.is_valid());
/// assert_eq!(audit.verdicts()[0].items_rerun(), 3);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct VerifyOptions {
    reruns: bool,
    max_inflate: Option<u64>,
}

/// All that was found under a path.
#[derive(Debug)]
#[must_use]
pub struct Audit {
    verdicts: Vec<Verdict>,
    uncovered: usize,
}

/// What came of verifying one bag or list.
#[derive(Debug)]
pub struct Verdict(archive::Verdict);

/// One thing that is wrong with a bag or a list. It displays as its problem, file and detail.
#[derive(Clone, Copy, Debug)]
pub struct Finding<'a>(&'a archive::Finding);

/// The state of a bag or a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Integrity {
    /// Every checksum holds, and nothing is irregular.
    Valid,
    /// Something is irregular, with nothing lost.
    Warning,
    /// Some or all of it could not be checked.
    Unverified,
    /// A file is changed, missing or extra, or the bag is unsafe or against the standard.
    Damaged,
}

impl VerifyOptions {
    /// Options that check the bytes alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to read the originals and run the programmes again, in bags that chadless made
    /// (`--rerun`).
    pub fn rerun(self, reruns: bool) -> Self {
        Self { reruns, ..self }
    }

    /// How much to read, in one ZIP or tar file, of entries that inflate over 200-fold
    /// (`--max-inflate`).
    pub fn max_inflate(self, megabytes: u64) -> Self {
        Self { max_inflate: Some(megabytes), ..self }
    }

    /// As [`verify`], with these options.
    pub fn verify(&self, path: impl AsRef<Path>) -> Audit {
        let usual = Verifier::default();
        let max_inflate = self.max_inflate.unwrap_or(usual.max_inflate);
        let verifier = Verifier { rerun: self.reruns, max_inflate, ..usual };
        // Only the listener can fail.
        let audit = verifier.audit(&[Search::of(path.as_ref())], &|_| Ok(())).unwrap_or_default();
        Audit {
            verdicts: audit.verdicts.into_iter().map(Verdict).collect(),
            uncovered: audit.uncovered,
        }
    }
}

impl Audit {
    /// Whether all is [`Valid`](Integrity::Valid) or has only warnings, as for exit status 0.
    pub fn is_valid(&self) -> bool {
        self.verdicts
            .iter()
            .all(|it| matches!(it.integrity(), Integrity::Valid | Integrity::Warning))
    }

    /// One for each bag or list, and for each thing that might be one. There is always at least one.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// How many files under the path no bag or list covers.
    pub fn uncovered_files(&self) -> usize {
        self.uncovered
    }
}

impl Verdict {
    /// Of the bag or list.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// That of its worst finding.
    pub fn integrity(&self) -> Integrity {
        match self.0.status() {
            archive::Status::Valid => Integrity::Valid,
            archive::Status::Warning => Integrity::Warning,
            archive::Status::Unverified => Integrity::Unverified,
            archive::Status::Damaged => Integrity::Damaged,
        }
    }

    /// How many files were read.
    pub fn files(&self) -> usize {
        self.0.files
    }

    /// How many items were made again from their originals.
    pub fn items_rerun(&self) -> usize {
        self.0.rerun
    }

    /// Damage first, and warnings last.
    pub fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        self.0.findings.iter().map(Finding)
    }
}

impl<'a> Finding<'a> {
    /// As the reports name it, such as `changed`, `missing` or `unchecked`.
    pub fn problem(self) -> &'static str {
        self.0.problem.name()
    }

    /// Within the bag. None where it is of the bag as a whole.
    pub fn file(self) -> Option<&'a str> {
        Some(self.0.file.as_str()).filter(|file| !file.is_empty())
    }
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file().map(|file| format!("{file}: ")).unwrap_or_default();
        write!(f, "{}: {file}{}", self.problem(), self.0.detail)?;
        self.0.differences.iter().try_for_each(|difference| write!(f, "; {difference}"))
    }
}
