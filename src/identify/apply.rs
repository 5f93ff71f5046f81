//! Makes an item what it was chosen to be, and puts what was said of that into words.

use super::choice::{Choice, Whole};
use super::findings::Candidate;
use super::item::{Content, Item};
use super::remark::Remark;
use super::survey::survey;
use crate::code::Layout;
use crate::medium::{Kind, Piece, Turn};
use crate::object::{self, Proof};

const MOST_CANDIDATES: usize = 5;

/// All that is to be done to one item.
pub(super) struct Decision {
    pub turn: Turn,
    /// Where they are not as the file has them.
    pub pieces: Option<Vec<Piece>>,
    pub taken_from: Option<Layout>,
    pub object: Option<&'static object::Format>,
    pub choice: Choice,
    /// The best code for each way that was not taken.
    pub other_ways: Vec<Candidate>,
    /// On the direction.
    pub remarks: Vec<Remark>,
}

pub(super) fn apply(item: &mut Item, decision: Decision, whole: &Whole) {
    let Decision { turn, pieces, taken_from, object, choice, other_ways, remarks } = decision;
    let may_resize = item.findings.may_resize;
    let width = choice.code.as_ref().filter(|code| may_resize && code.kind == Kind::Tape);
    let width =
        width.map(|code| code.channels).or(object.filter(|_| may_resize).map(|it| it.channels));
    if let Some(reading) = item.reading_mut() {
        reading.pieces = pieces.unwrap_or_else(|| std::mem::take(&mut reading.pieces));
        // A dump that does not say how wide its tape is, is as wide as what is punched on it at least.
        for strip in reading.pieces.iter_mut().filter(|piece| piece.kind == Kind::Tape) {
            strip.channels = strip.channels.max(width.unwrap_or(0));
        }
    }
    item.guesses.extend(taken_from.map(|layout| format!("taken from bits {layout}")));
    item.guesses.extend(choice.is_signed_decimal.then(|| "signed decimal cards".to_owned()));
    item.language = whole.votes.first().map(|vote| vote.language);
    item.code = choice.code;

    let findings = &mut item.findings;
    let stated = findings.turn;
    let is_mirrored = taken_from.is_some_and(|layout| layout.is_mirrored);
    findings.turn = stated.then(turn).then(Turn { is_reversed: false, is_mirrored });
    (findings.nature, findings.parity) = (choice.nature, choice.parity);
    findings.is_code_stated = whole.is_code_stated;
    findings.is_retyped = whole.votes.first().is_some_and(|vote| vote.is_retyped);
    let votes = whole.votes.iter().filter(|_| whole.hints.language.is_none());
    findings.languages = votes.map(|vote| (vote.language.name(), vote.likeness)).collect();
    findings.proof = match &item.content {
        Content::Typed(text) => object::prove_text(text),
        Content::Punched(reading) => {
            object.map(|format| Proof::of(format, &object::values(&reading.pieces)))
        }
    };
    let this_way = choice.candidates.into_iter().map(|it| Candidate { turn: findings.turn, ..it });
    let other_ways =
        other_ways.into_iter().map(|it| Candidate { turn: stated.then(it.turn), ..it });
    findings.candidates = this_way.chain(other_ways).collect();
    let rivals = usize::from(item.code.is_some()).min(findings.candidates.len())..;
    findings.candidates[rivals].sort_by(|one, other| other.evidence.total_cmp(&one.evidence));
    findings.candidates.truncate(MOST_CANDIDATES);
    for remark in remarks.into_iter().chain(whole.remarks_on_language()).chain(choice.remarks) {
        findings.is_shaky |= remark.is_doubt();
        let said = if remark.is_doubt() { &mut item.warnings } else { &mut findings.reasons };
        said.push(remark.to_string());
    }
    survey(item);
}
