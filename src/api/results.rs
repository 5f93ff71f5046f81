//! What a check and a run give.

use super::{Diagnostic, Material, Severity};

/// What a check found.
///
/// ```
/// use chadless::Input;
///
/// let programme = chadless::open(Input::bytes("jump.txt", "J1.0\nv1 = 2\n→7\nSTOP\n(→0)\n"))?;
/// let report = programme.check()?;
/// assert!(!report.is_valid());
/// let place = report.diagnostics().find_map(|found| found.place()).unwrap();
/// assert_eq!((place.file(), place.line()), ("jump.txt", 3));
/// # Ok::<(), chadless::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) listing: Vec<String>,
}

/// What a run printed, punched and said.
#[derive(Clone, Debug)]
#[must_use]
pub struct Run {
    pub(super) printed: String,
    pub(super) punched: Option<Material>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) is_doubtful: bool,
}

impl Report {
    /// Whether the programme has no errors. It may have warnings.
    pub fn is_valid(&self) -> bool {
        self.diagnostics().all(|found| found.severity() != Severity::Error)
    }

    /// Its errors, warnings and notes.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter()
    }

    /// Lines for a person to read, such as machine orders or a flow listing. Often there are none.
    pub fn listing(&self) -> impl Iterator<Item = &str> {
        self.listing.iter().map(String::as_str)
    }
}

impl Run {
    /// What the teleprinter or tabulator would have printed.
    pub fn printed(&self) -> &str {
        &self.printed
    }

    /// The result tape or cards, if any were punched.
    pub fn punched(&self) -> Option<&Material> {
        self.punched.as_ref()
    }

    /// In order: the guesses and warnings about its data, what the run said, and any fault that
    /// ended it.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter()
    }

    /// Whether the reading of the programme or of its data is [in doubt](Material::is_doubtful).
    pub fn is_doubtful(&self) -> bool {
        self.is_doubtful
    }
}
