//! The changes that clear a fault, and which of them are in the running.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::change::Change;
use super::faults::Findings;
use crate::code::Token;
use crate::lang::Source;

// As natural logarithms of odds.
/// Twelve to one.
const CLEAR_LEAD: f32 = 2.5;
const NEW_WARNING: f32 = 2.6;
const FAULTS_LEFT: f32 = 3.0;

/// Symbols that are quoted on either side of a change.
const EXCERPT: usize = 40;

pub(super) struct Cure {
    /// One, or two holes.
    pub changes: Vec<Change>,
    /// What the line then reads.
    pub reads: String,
    cost: f32,
    faults_left: usize,
    /// A hash of all that is then printed.
    text: u64,
}

impl Cure {
    pub fn new(changes: Vec<Change>, before: &Findings, after: &Findings) -> Self {
        let cost = changes.iter().map(|change| change.cost).sum::<f32>()
            + NEW_WARNING * after.warnings.saturating_sub(before.warnings) as f32
            + if after.faults.is_empty() { 0.0 } else { FAULTS_LEFT };
        let reads = excerpt(&after.source, changes[0].at);
        Self { changes, reads, cost, faults_left: after.faults.len(), text: hash(&after.source) }
    }

    pub fn is_doubted(&self) -> bool {
        self.changes.iter().all(|change| change.is_doubted)
    }

    fn is_flip(&self) -> bool {
        self.changes[0].is_flip()
    }

    /// Only a doubt in the reading can tell a wrong hole from a frame that was lost or gained.
    fn is_rivalled_by(&self, other: &Self) -> bool {
        let is_other_kind = other.is_flip() != self.is_flip();
        let does_as_well = other.text != self.text && other.faults_left <= self.faults_left;
        other.cost < self.cost + CLEAR_LEAD || is_other_kind && does_as_well && !self.is_doubted()
    }
}

/// The likeliest cure, and then its rivals.
pub(super) fn contenders(all: &[Cure]) -> Vec<&Cure> {
    let mut cures: Vec<&Cure> = all.iter().collect();
    // Taking out a false shift and putting in its opposite are one repair, as are two places for a
    // lost frame that print alike.
    cures.sort_by_key(|cure| cure.changes[0].edit.to.is_some());
    let mut texts = HashSet::new();
    cures.retain(|cure| cure.is_flip() || texts.insert(cure.text));
    cures.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    if let Some(&best) = cures.first() {
        cures.retain(|other| best.is_rivalled_by(other));
    }
    cures
}

fn excerpt(source: &Source, at: usize) -> String {
    let line = source.line_around(at);
    let start = line.start.max(at.saturating_sub(EXCERPT)).min(line.end);
    let tokens = source.symbols()[start..line.end.min(at + EXCERPT)].iter().map(|it| it.token);
    let printed = tokens.filter(|token| matches!(token, Token::Char(_)));
    printed.map(|token| token.to_string()).collect::<String>().trim().to_owned()
}

fn hash(source: &Source) -> u64 {
    let mut hasher = DefaultHasher::new();
    let tokens = source.symbols().iter().map(|symbol| symbol.token);
    for token in tokens.filter(|token| matches!(token, Token::Char(_)) || token.ends_line()) {
        token.hash(&mut hasher);
    }
    hasher.finish()
}
