//! Which way tape runs. Nothing on it says, so the way that makes sense wins.

use rayon::prelude::*;

use super::way::{Scores, others_lean, scanned, turned};
use crate::code::builtin;
use crate::identify::hints::Hints;
use crate::identify::item::{Content, Item};
use crate::identify::{codes, direction};
use crate::lang::{LANGUAGES, LEAST_LIKENESS, Language, Settings, Source};
use crate::medium::{Kind, Piece, Turn};
use crate::scan::Bearing;

// All in bits.
const LAID_TO_READ: f32 = 3.0;
/// Strips of one tape mostly lie on the same face.
const SAME_FACE: f32 = 8.0;
const SURE_MARGIN: f32 = 5.0;
/// Above this the codes need no help from the languages.
const PLAIN_MARGIN: f32 = 25.0;
const A_PROGRAMME: f32 = 30.0;
const AN_ERROR: f32 = 4.0;
/// The share of a code's evidence that counts towards the order of a page's strips.
const FOR_ORDER: f32 = 0.25;
/// A direction with less than this across the picture is taken for up or down it.
const SIDEWAYS: f32 = 0.3;

pub(super) fn turn(items: &mut [Item], hints: &Hints) {
    let mut strips = scanned(items);
    strips.retain(|(_, piece, _)| piece.kind == Kind::Tape);
    let own: Vec<Scores> =
        strips.par_iter().map(|(_, piece, bearing)| scores(piece, *bearing, hints)).collect();
    let mirrored: Vec<(usize, f32)> = (strips.par_iter().zip(&own))
        .filter_map(|((item, piece, bearing), own)| {
            Some((*item, gain_if_mirrored(piece, *bearing, own, hints)?))
        })
        .collect();
    let leans: Vec<f32> = strips
        .iter()
        .zip(&own)
        .map(|((_, piece, _), own)| own.lean(|way| way.is_front(piece)))
        .collect();
    let mut turned = Vec::new();
    for (((item, piece, _), own), lean) in
        strips.into_iter().zip(own).zip(others_lean(&leans, SAME_FACE))
    {
        let scores = own.plus(|way| if way.is_front(piece) { lean } else { 0.0 });
        let scores = scores.plus(|way| if way == Turn::default() { LAID_TO_READ } else { 0.0 });
        let (way, is_sure) = (scores.best(), scores.margin(piece) >= SURE_MARGIN);
        turned.push((item, describe(way, piece), is_sure));
        way.apply_to(piece);
    }
    for of_item in mirrored.chunk_by(|one, other| one.0 == other.0) {
        let (item, gain) =
            (&mut items[of_item[0].0], of_item.iter().map(|strip| strip.1).sum::<f32>());
        item.findings.is_shaky = true;
        item.warnings.push(format!(
"it reads {gain:.0} bits better with its channels in the other order, and is left as its feed holes have it (a dump of it, by --to raw, can be mirrored)"
));
    }
    for group in turned.chunk_by(|one, other| one.0 == other.0) {
        let (item, direction) = (&mut items[group[0].0], group[0].1);
        let direction = if group.iter().all(|strip| strip.1 == direction) {
            direction
        } else {
            "each strip its own way"
        };
        item.guesses.push(match group.iter().all(|strip| strip.2) {
            true => format!("read {direction}"),
            false => {
                format!("read {direction}, though the other way is as likely (--turn settles it)")
            }
        });
        item.findings.is_shaky |= group.iter().any(|strip| !strip.2);
        order(item, hints);
    }
}

fn scores(piece: &Piece, bearing: Bearing, hints: &Hints) -> Scores {
    let is_allowed = |way: Turn| {
        let onward = hints.picture.turn.map(|degrees| turned(way.directions(piece).0, degrees));
        (!way.is_mirrored || matches!(bearing, Bearing::Tape { is_symmetric: true }))
            && onward.is_none_or(|onward| {
                if onward.x.abs() > SIDEWAYS { onward.x > 0.0 } else { onward.y > 0.0 }
            })
    };
    let by_code =
        Scores::of(
            |way| if is_allowed(way) { way.sense(piece, hints) } else { Scores::IMPOSSIBLE },
        );
    if by_code.margin(piece) > PLAIN_MARGIN {
        return by_code;
    }
    by_code.plus(|way| {
        if is_allowed(way) {
            as_programme(&Piece::tape(piece.channels, way.values(piece)), hints)
        } else {
            0.0
        }
    })
}

/// The feed track says which side bit 0 is on, but a punch may have been wired the other way.
fn gain_if_mirrored(piece: &Piece, bearing: Bearing, own: &Scores, hints: &Hints) -> Option<f32> {
    if matches!(bearing, Bearing::Tape { is_symmetric: true }) {
        return None;
    }
    let mirrored = || {
        let ways = Turn::ALL.into_iter().filter(|way| way.is_mirrored);
        ways.map(|way| way.sense(piece, hints)).fold(0.0, f32::max)
    };
    direction::gain_against_the_paper(own.best_where(|_| true), mirrored, piece.values.len())
}

/// Bits of evidence that a tape is a programme, less some for each error in it.
fn as_programme(tape: &Piece, hints: &Hints) -> f32 {
    let evidence = |language: &dyn Language| {
        let code = hints.code.as_ref().or_else(|| builtin(language.codes().first()?).ok())?;
        let source = Source::punched("", std::slice::from_ref(tape), Some(code));
        let likeness = Some(language.recognise(&source))
            .filter(|&likeness| likeness >= LEAST_LIKENESS && code.channels == tape.channels)?;
        let errors = language.check(&source, &Settings::default()).errors();
        Some(A_PROGRAMME * likeness - AN_ERROR * (1.0 + errors as f32).log2())
    };
    LANGUAGES.iter().filter_map(|&language| evidence(language)).fold(0.0, f32::max)
}

fn describe(way: Turn, piece: &Piece) -> &'static str {
    let (along, _) = way.directions(piece);
    match (along.x.abs() >= along.y.abs(), along.x > 0.0, along.y > 0.0) {
        (true, true, _) => "left to right",
        (true, false, _) => "right to left",
        (false, _, true) => "downwards",
        (false, _, false) => "upwards",
    }
}

/// A page of strips may be upside down, and its first strip at the bottom.
fn order(item: &mut Item, hints: &Hints) {
    let Content::Punched(reading) = &mut item.content else { return };
    for page in reading.pieces.chunk_by_mut(|one, other| one.origin == other.origin) {
        let is_joined = |piece: &Piece| piece.origin.is_none();
        if page.len() < 2
            || page.iter().any(is_joined)
            || page
                .iter()
                .any(|piece| piece.kind != Kind::Tape || piece.channels != page[0].channels)
        {
            continue;
        }
        let sense = |values: Vec<u16>| {
            let tape = Piece::tape(page[0].channels, values);
            // A sample of a long tape would differ between the two orders by more than its joins.
            let by_code = if tape.values.len() <= codes::SAMPLE {
                Turn::default().sense(&tape, hints)
            } else {
                0.0
            };
            FOR_ORDER * by_code + as_programme(&tape, hints)
        };
        let values = || page.iter().map(|piece| piece.values.iter().copied());
        let is_last_first = match (hints.picture.turn, describe(Turn::default(), &page[0])) {
            (Some(degrees), _) => matches!(degrees, 180 | 270),
            (None, direction) => {
                let needed =
                    if direction == "left to right" { 2.0 * SURE_MARGIN } else { LAID_TO_READ };
                sense(values().rev().flatten().collect())
                    > sense(values().flatten().collect()) + needed
            }
        };
        if is_last_first {
            page.reverse();
            item.guesses.push("last strip first".into());
        }
    }
}
