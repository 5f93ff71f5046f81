//! The holes that a format cannot hold.

use super::{Context, Format, Holds};
use crate::code::holes;
use crate::error::counted;
use crate::medium::{Kind, Reading};

/// What writing `reading` in `format` would drop, a phrase for each kind of loss.
pub(crate) fn losses(format: &Format, reading: &Reading, context: &Context) -> Vec<String> {
    let has = |kind: Kind| reading.pieces.iter().any(|piece| piece.kind == kind);
    let medium = match format.holds {
        Holds::Tape(_) if has(Kind::Card) => {
            Some("where each card ends, since it holds tape (--to-code punches cards as tape)")
        }
        Holds::Cards if has(Kind::Tape) => {
            Some("that this is tape, since it holds cards (--to-code punches tape as cards)")
        }
        _ => None,
    };
    let width = match format.holds {
        Holds::Tape(channels) => beyond_channel(reading, channels),
        _ => None,
    };
    let margins = reading.pieces.iter().filter(|piece| piece.margins.is_some()).count();
    let margins = (margins > 0 && !matches!(format.name, "h82" | "json"))
        .then(|| format!("columns 0 and 81 of {}", counted(margins, "card")));
    let found = [medium.map(String::from), width, margins, (format.drops)(reading, context)];
    found.into_iter().flatten().collect()
}

pub(crate) fn beyond_channel(reading: &Reading, channels: u8) -> Option<String> {
    let values = values_that(reading, |_, value| value >> channels != 0)?;
    Some(format!("the holes beyond channel {channels} in {values}"))
}

/// How many values pass `test`, which is given each with its index, and where the first is.
pub(super) fn values_that(
    reading: &Reading,
    mut test: impl FnMut(usize, u16) -> bool,
) -> Option<String> {
    let (mut count, mut first) = (0, None);
    for (number, piece) in reading.pieces.iter().enumerate() {
        for (index, &value) in piece.values.iter().enumerate() {
            if test(index, value) {
                count += 1;
                first = first.or(Some((number, index, value)));
            }
        }
    }
    let (piece, index, value) = first?;
    let kind = reading.pieces[piece].kind;
    let holes = if kind == Kind::Card { holes::spell(value) } else { format!("hex {value:02x}") };
    let place = reading.place(piece, index);
    let first = if count == 1 { "" } else { "the first at " };
    Some(format!("{} ({first}{place}: {holes})", counted(count, kind.unit())))
}
