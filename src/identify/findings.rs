//! Why an item was taken for what it was, and what else it might be.

use serde::Serialize;

use crate::code::Parity;
use crate::medium::Turn;
use crate::object::Proof;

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
    /// The parity that tape in no code keeps.
    pub parity: Option<Parity>,
    /// What its own sums show, where it is in an object format.
    pub proof: Option<Proof>,
    /// Whether a guess rests on little, or has a close rival. A warning says which.
    pub is_shaky: bool,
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

impl Findings {
    pub fn has_failed_sum(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.failures().next().is_some())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Nature {
    #[default]
    Text,
    /// There is enough to judge by, and no code fits.
    Binary,
    /// It is like text, and no code fits.
    #[serde(rename = "unknown")]
    UnknownCode,
    /// There is too little to judge by.
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Candidate {
    pub code: String,
    /// From the file as it stands.
    pub turn: Turn,
    /// Bits likelier than binary data or an unknown code.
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
