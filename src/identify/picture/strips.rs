//! Which way tape runs. Nothing on it says, so the way that makes sense wins.

use rayon::prelude::*;

use super::way::{Scores, Way, others_lean, scanned, turned};
use crate::code::builtin;
use crate::identify::codes;
use crate::identify::hints::Hints;
use crate::identify::item::{Content, Item};
use crate::lang::{LANGUAGES, Language, Settings, Source};
use crate::medium::{Kind, Piece};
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

pub(super) fn turn(items: &mut [&mut Item], hints: &Hints) {
    let mut strips = scanned(items);
    strips.retain(|(_, piece, _)| piece.kind == Kind::Tape);
    let own: Vec<Scores> =
        strips.par_iter().map(|(_, piece, bearing)| scores(piece, *bearing, hints)).collect();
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
        let scores = scores.plus(|way| if way == Way::ALL[0] { LAID_TO_READ } else { 0.0 });
        let (way, is_sure) = (scores.best(), scores.margin(piece) >= SURE_MARGIN);
        turned.push((item, describe(way, piece), is_sure));
        way.apply(piece);
    }
    for group in turned.chunk_by(|one, other| one.0 == other.0) {
        let (item, direction) = (&mut *items[group[0].0], group[0].1);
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
    let is_allowed = |way: Way| {
        let onward = hints.picture.turn.map(|degrees| turned(way.directions(piece).0, degrees));
        (!way.mirrored || matches!(bearing, Bearing::Tape { is_symmetric: true }))
            && onward.is_none_or(
                |onward| if onward.x.abs() > 0.3 { onward.x > 0.0 } else { onward.y > 0.0 },
            )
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

/// Bits of evidence that a tape is a programme, less some for each error in it.
fn as_programme(tape: &Piece, hints: &Hints) -> f32 {
    let evidence = |language: &dyn Language| {
        let code = hints.code.as_ref().or_else(|| builtin(language.codes().first()?).ok())?;
        let source = Source::punched("", std::slice::from_ref(tape), Some(code));
        let likeness = Some(language.recognise(&source))
            .filter(|&likeness| likeness >= 0.5 && code.channels == tape.channels)?;
        Some(
            A_PROGRAMME * likeness
                - AN_ERROR
                    * (1.0 + language.check(&source, &Settings::default()).errors() as f32).log2(),
        )
    };
    LANGUAGES.iter().filter_map(|&language| evidence(language)).fold(0.0, f32::max)
}

fn describe(way: Way, piece: &Piece) -> &'static str {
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
                Way::ALL[0].sense(&tape, hints)
            } else {
                0.0
            };
            0.25 * by_code + as_programme(&tape, hints)
        };
        let values = || page.iter().map(|piece| piece.values.iter().copied());
        let is_last_first = match (hints.picture.turn, describe(Way::ALL[0], &page[0])) {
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
