//! Why an item was taken for what it was, and what else it might be.

use serde::Serialize;

use crate::medium::Turn;

#[derive(Clone, Default)]
pub(crate) struct Findings {
    /// A phrase for each of format, direction, code and language that was guessed.
    pub reasons: Vec<String>,
    /// The next likeliest format.
    pub other_format: Option<&'static str>,
    /// Ways to read the holes, likeliest first.
    pub candidates: Vec<Candidate>,
    /// Languages that it is like, likeliest first, each with its likeness from 0 to 1.
    pub languages: Vec<(&'static str, f32)>,
    /// What was done to a dump to make it read.
    pub turn: Turn,
    pub nature: Nature,
    pub parity_errors: Spots,
    pub meaningless: Spots,
    /// Holes that were dropped in reading, a phrase for each kind.
    pub losses: Vec<String>,
    /// Whether the user named the code.
    pub(super) is_code_stated: bool,
    /// Whether the file leaves its direction and bit order open.
    pub(super) may_turn: bool,
    /// Whether the file leaves the tape's width open.
    pub(super) may_resize: bool,
    /// Whether the programme is in a code that its machine did not use, and so is taken as typed.
    pub(super) is_retyped: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Nature {
    #[default]
    Text,
    /// There is enough to judge by, and no code fits.
    Binary,
    /// There is too little to judge by.
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Candidate {
    pub code: String,
    /// From the file as it stands.
    pub turn: Turn,
    /// Bits likelier than binary data.
    pub evidence: f32,
    /// Whether it prints what the likeliest does.
    pub reads_the_same: bool,
}

/// Values that share a fault.
#[derive(Clone, Default)]
pub(crate) struct Spots {
    pub count: usize,
    /// The first few.
    pub listed: Vec<Spot>,
}

/// Counting from 0.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Spot {
    pub piece: usize,
    pub index: usize,
    pub value: u16,
}

impl Spots {
    const MOST_LISTED: usize = 100;

    pub(super) fn add(&mut self, spot: Spot) {
        self.count += 1;
        if self.listed.len() < Self::MOST_LISTED {
            self.listed.push(spot);
        }
    }
}
