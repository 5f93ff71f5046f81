//! What makes a guess at a code shaky.

use std::collections::HashSet;

use super::codes::{Excerpt, Fit};
use super::remark::Remark;
use crate::medium::Kind;

/// Codes within so many bits of each other are both worth naming.
const CLOSE: f32 = 5.0;
/// Twin codes differ in a few signs, and only the models' taste in signs tells them apart. On
/// sample texts with signs put in at random, that favoured the wrong twin by up to 28 bits, and up
/// to a sixth of the evidence.
const TWIN: f32 = 32.0;
const TWIN_SHARE: f32 = 0.2;
/// A guess is shaky with a smaller share of text than this, and on tape with less evidence.
const FIRM_SHARE: f32 = 0.75;
const FIRM: f32 = 16.0;
/// In a wrong code, a long tape still gains a little on each frame, from its line endings and the
/// like. Of real tapes in their own codes, 97% give more than this, in bits a frame.
const FIRM_A_FRAME: f32 = 0.15;
const MOST_NAMED: usize = 3;

/// Names those of the `fits` that come close to the one taken, and read differently.
pub(super) fn rival(taken: &Fit, fits: &[Fit], excerpt: &Excerpt) -> Option<Remark> {
    let is_rival = |other: &&Fit| {
        let behind = taken.evidence - other.evidence;
        let is_only_rarer = behind + taken.code.table.rarity - other.code.table.rarity < CLOSE;
        // A value that has no meaning in a code is evidence from the holes themselves.
        let is_twin = behind < TWIN.min(TWIN_SHARE * taken.evidence)
            && other.meaningless <= taken.meaningless;
        let texts = || [taken, other].map(|fit| excerpt.printed(fit));
        let differ = |[one, other]: [String; 2]| one != other;
        if behind < CLOSE {
            differ(texts())
        } else {
            (is_only_rarer || is_twin) && differ(texts().map(|text| text.to_lowercase()))
        }
    };
    let others = fits.iter().filter(|other| other.code.name != taken.code.name);
    let mut texts = HashSet::new();
    let rivals = others.filter(is_rival).filter(|other| texts.insert(excerpt.printed(other)));
    let names: Vec<String> = rivals.take(MOST_NAMED).map(|other| other.code.name.clone()).collect();
    (!names.is_empty()).then_some(Remark::CloseCodes(names))
}

/// What is wanting in a code's own evidence.
pub(super) fn weakness(fit: &Fit) -> Option<Remark> {
    let is_tape = fit.code.kind == Kind::Tape;
    if fit.text_share < FIRM_SHARE {
        Some(Remark::PartlyText(fit.clone()))
    } else if is_tape && fit.evidence < FIRM {
        Some(Remark::LittleEvidence(fit.clone()))
    } else if is_tape && fit.evidence < FIRM_A_FRAME * fit.weight {
        Some(Remark::LittleSense(fit.clone()))
    } else {
        None
    }
}
