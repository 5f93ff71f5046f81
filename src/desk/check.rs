//! What `check` says of a document, with each finding tied to its frame.

use serde::Serialize;

use super::document::Document;
use super::folder::Folder;
use crate::identify::Item;
use crate::lang::{Diagnostic, Place, Severity, Source};
use crate::workflow::{self, Programme, Stretch};

/// A page can show no more with profit. The counts are of all.
const MOST_LISTED: usize = 300;

#[derive(Default, Serialize)]
pub(super) struct Check {
    pub summary: String,
    code: Option<String>,
    language: Option<&'static str>,
    /// Whether there was a language or a checksum to check it by.
    pub is_checked: bool,
    pub errors: usize,
    /// Values that break their parity or have no meaning.
    pub misfits: usize,
    findings: Vec<Finding>,
    /// Of the reading or a piece as a whole.
    pub cautions: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Finding {
    severity: Severity,
    message: String,
    /// With its line and its notes, as the command prints it.
    rendered: String,
    /// From 1, in the programme. One that is taken as typed has only this.
    line: Option<usize>,
    spot: Option<Spot>,
}

/// Counting from 0.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Spot {
    pub piece: usize,
    pub index: usize,
}

impl Spot {
    pub fn of(place: &Place) -> Option<Self> {
        let index = place.card.map(|_| place.column).or(place.frame)?.checked_sub(1)?;
        Some(Self { piece: place.card.or(place.strip).unwrap_or(1).checked_sub(1)?, index })
    }
}

impl Finding {
    /// The first of the `sources` is the programme. A finding in any other has no place.
    pub fn of(diagnostic: &Diagnostic, sources: &[&Source]) -> Self {
        let place = diagnostic.place(&sources[..sources.len().min(1)]);
        Self {
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            rendered: diagnostic.render(sources),
            line: place.as_ref().map(|place| place.line),
            spot: place.as_ref().and_then(Spot::of),
        }
    }

    fn of_sum(stretch: &Stretch) -> Self {
        Self {
            severity: stretch.severity(),
            message: stretch.message(),
            rendered: stretch.to_string(),
            line: None,
            spot: Spot::of(&stretch.first),
        }
    }
}

impl Check {
    /// `item` is the document's.
    pub fn of(folder: &Folder, document: &Document, item: &Item) -> Self {
        let (reading, items) = (&document.reading, std::slice::from_ref(item));
        let of_pieces = (1..).zip(&reading.pieces).flat_map(|(number, piece)| {
            let all = reading.breaks(piece).into_iter().chain(piece.cautions.iter().cloned());
            all.map(move |caution| format!("{} {number}: {caution}", piece.kind.piece()))
        });
        let mut check = Self {
            code: item.code.as_ref().map(|code| code.name.clone()),
            language: item.language.map(|language| language.name()),
            misfits: item.findings.parity_errors.count + item.findings.meaningless.count,
            cautions: item.warnings.iter().cloned().chain(of_pieces.take(MOST_LISTED)).collect(),
            ..Self::default()
        };
        if let Some(sums) = workflow::check_sums(items).first() {
            check.summary = format!("{}: {}", sums.proof.format.title, sums.proof.summary());
            check.is_checked = true;
            check.errors = sums.proof.failures().count();
            check.findings = sums.findings().take(MOST_LISTED).map(Finding::of_sum).collect();
        } else if item.language.is_some() {
            let programme = document.programme(folder, item).or_else(|error| {
                check.cautions.push(format!("it is checked without its settings: {error}"));
                Programme::of(items)
            });
            programme.iter().for_each(|programme| check.add(programme));
        } else {
            check.summary = "No language or checksum to check it by".to_owned();
        }
        check
    }

    fn add(&mut self, programme: &Programme) {
        let (report, sources) = (programme.check(), programme.sources());
        self.is_checked = true;
        (self.summary, self.errors) = (programme.summary(&report), report.errors());
        self.findings = report.diagnostics.iter().map(|it| Finding::of(it, &sources)).collect();
    }
}
