//! Says how a code lies on its tape, and finds the values that break its parity or have no meaning,
//! and the blocks whose sums fail.

use super::findings::{Nature, Spot, Spots};
use super::item::{Content, Item};
use crate::code::{Code, Decoder, Parity, Token, holes};
use crate::error::counted;
use crate::medium::{Kind, Reading};

/// How many places a warning names.
const NAMED: usize = 3;
/// A card with so many columns that have no meaning is binary.
const BINARY_COLUMNS: usize = 5;

pub(super) fn survey(item: &mut Item) {
    if !item.findings.turn.is_none() {
        item.guesses.push(item.findings.turn.describe().to_owned());
    }
    report_sums(item);
    let (Content::Punched(reading), Some(code)) = (&item.content, &item.code) else { return };
    item.guesses.extend(fitting(code));
    for (number, piece) in reading.pieces.iter().enumerate() {
        let stretches =
            piece.lettering.iter().map(|frames| (reading.place(number, frames.start), frames.end));
        item.guesses.extend(
            stretches.map(|(first, last)| format!("lettering from {first} to {last} passed over")),
        );
    }
    // A binary programme is in its language's code only by name.
    let is_binary = item.findings.nature == Nature::Binary || has_binary_card(reading, code);
    if item.language.is_some() && is_binary {
        return;
    }
    let (mut decoder, findings) = (Decoder::new(code), &mut item.findings);
    for (piece, strip) in reading.pieces.iter().enumerate() {
        for (index, value) in strip.coded_values().enumerate() {
            let (spot, token) = (Spot { piece, index, value }, decoder.decode(value));
            if code.breaks_parity(value) {
                findings.parity_errors.add(spot);
            } else if let Token::Value(_) = token {
                findings.meaningless.add(spot);
            }
        }
    }
    let is_byte_a_frame = item.format == "raw";
    let place = |spot: &Spot| {
        let holes = match code.kind {
            Kind::Card => holes::spell(spot.value),
            Kind::Tape => format!("hex {:02x}", spot.value),
        };
        let offset = is_byte_a_frame
            .then(|| format!("offset {}, ", offset(reading, spot, findings.turn.is_reversed)));
        format!("{} ({}{holes})", reading.place(spot.piece, spot.index), offset.unwrap_or_default())
    };
    let breach = match code.fitting.parity {
        Parity::None if code.fitting.layout.width > code.channels => {
            format!(
                "with stray holes beyond the {} channels of the {} code, which its text ignores",
                code.channels, code.name
            )
        }
        Parity::None => {
            "with a parity error, a hole in the channel that the rest leave empty".to_owned()
        }
        parity => format!("with a parity error (it is {} parity)", parity.name()),
    };
    let no_meaning = format!("with no meaning in the {} code", code.name);
    for (spots, fault) in [(&findings.parity_errors, breach), (&findings.meaningless, no_meaning)] {
        item.warnings.extend(warning(spots, code.kind, &fault, place));
    }
}

fn report_sums(item: &mut Item) {
    let Some(proof) = &item.findings.proof else { return };
    let (name, title) = (proof.format.name, proof.format.title);
    item.findings.reasons.push(format!("{name}: it has the form of {title}; {}", proof.summary()));
    let numbers: Vec<String> = proof.failures().map(|(number, _)| number.to_string()).collect();
    if !numbers.is_empty() {
        let (count, named) =
            (counted(numbers.len(), "block"), numbers[..numbers.len().min(NAMED)].join(", "));
        let more = if numbers.len() > NAMED { " and more" } else { "" };
        item.warnings.push(format!(
            "the sum fails in {count} (block {named}{more}); `check` gives the places"
        ));
    }
}

/// Data cards after binary ones can make a deck look like text.
fn has_binary_card(reading: &Reading, code: &Code) -> bool {
    let mut decoder = Decoder::new(code);
    reading.pieces.iter().filter(|piece| piece.kind == Kind::Card).any(|card| {
        card.coded_values().filter(|&it| matches!(decoder.decode(it), Token::Value(_))).count()
            >= BINARY_COLUMNS
    })
}

fn offset(reading: &Reading, spot: &Spot, is_reversed: bool) -> usize {
    if is_reversed { reading.pieces[spot.piece].values.len() - 1 - spot.index } else { spot.index }
}

fn warning(
    spots: &Spots,
    kind: Kind,
    fault: &str,
    place: impl Fn(&Spot) -> String,
) -> Option<String> {
    let places: Vec<String> = spots.listed.iter().take(NAMED).map(place).collect();
    let more = if spots.count > NAMED { " and more" } else { "" };
    let count = counted(spots.count, kind.unit());
    (spots.count > 0).then(|| format!("{count} {fault}: {}{more}", places.join("; ")))
}

/// Where the code does not lie as it usually does.
fn fitting(code: &Code) -> impl Iterator<Item = String> {
    let (found, usual) = (code.fitting, code.usual_fitting());
    let is_wider = found.layout != usual.layout;
    let parity = match found.parity {
        Parity::Mark if is_wider => "the other channels always punched".to_owned(),
        parity => format!("{} parity", parity.name()),
    };
    let remarks = [
        is_wider.then(|| format!("in holes {}", found.layout)),
        (found.parity != usual.parity).then_some(parity),
        (found.start != usual.start)
            .then(|| format!("starting in {}", code.table.shifts[found.start].name)),
    ];
    remarks.into_iter().flatten()
}
