//! The flags and messages that concern pictures, whichever command is given one.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::terminal;
use crate::error::counted;
use crate::identify::{Item, PictureHints};
use crate::medium::{Cause, Doubt, Kind, Piece};

const MAP_WIDTH: usize = 80;
const MOST_STRETCHES_LISTED: usize = 12;

#[derive(clap::Args)]
pub(super) struct PictureFlags {
    /// Which face of the cards the pictures show, in place of the guess
    #[arg(long, value_enum)]
    side: Option<Side>,
    /// The clockwise turn that would put a card's row 12 at the top, or make tape read left to right
    #[arg(long, value_name = "DEGREES", value_parser = PossibleValuesParser::new(["0", "90", "180", "270"]).try_map(|degrees| degrees.parse::<u16>()))]
    turn: Option<u16>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Side {
    Front,
    Back,
}

impl PictureFlags {
    pub fn hints(&self) -> PictureHints {
        PictureHints {
            shows_front: self.side.map(|side| side == Side::Front),
            turn: self.turn,
            keep_file: false,
        }
    }
}

/// Sums up what was read from a picture, and maps whatever is in doubt in any input.
pub(super) fn report_damage(item: &Item) {
    let Some(reading) = item.reading() else { return };
    for (number, piece) in (1..).zip(&reading.pieces) {
        if item.scanned.is_none() && piece.doubts.is_empty() && piece.cautions.is_empty() {
            continue;
        }
        terminal::say(&format!("  {} {number}: {}", piece.kind.piece(), summary(piece)));
        if !piece.doubts.is_empty() {
            terminal::say(&format!("    [{}]", damage_map(piece)));
            stretches(piece).iter().for_each(|stretch| terminal::say(&format!("    {stretch}")));
        }
    }
}

fn summary(piece: &Piece) -> String {
    let size = match piece.kind {
        Kind::Tape => {
            format!("{} of {} channels", counted(piece.values.len(), "frame"), piece.channels)
        }
        Kind::Card => format!(
            "{} punched",
            counted(piece.values.iter().filter(|&&value| value != 0).count(), "column")
        ),
    };
    match piece.doubts.len() {
        0 => format!("{size}, none in doubt"),
        doubts => format!("{size}, {doubts} in doubt"),
    }
}

fn damage_map(piece: &Piece) -> String {
    let values_a_mark = piece.values.len().div_ceil(MAP_WIDTH).max(1);
    let mut map = vec!['.'; piece.values.len().div_ceil(values_a_mark)];
    for doubt in &piece.doubts {
        if let Some(mark) = map.get_mut(doubt.index / values_a_mark).filter(|mark| **mark != '#') {
            *mark =
                if matches!(doubt.cause, Cause::Hidden | Cause::Incomplete) { '#' } else { '?' };
        }
    }
    map.into_iter().collect()
}

fn stretches(piece: &Piece) -> Vec<String> {
    let describe = |stretch: &[Doubt]| {
        let (first, unit, cause) = (stretch[0].index + 1, piece.kind.unit(), stretch[0].cause);
        let place = match stretch.len() {
            1 => format!("{unit} {first}"),
            length => format!("{unit}s {first} to {}", first + length - 1),
        };
        let pixel = piece
            .sightings
            .get(stretch[0].index)
            .map(|seen| format!(" (pixel {:.0},{:.0})", seen.x, seen.y));
        let is_estimate = cause == Cause::Hidden && piece.kind == Kind::Tape && stretch.len() > 1;
        let length = is_estimate.then(|| format!(", about {} frames long", stretch.len()));
        format!(
            "{place}{}: {}{}",
            pixel.unwrap_or_default(),
            cause.describe(),
            length.unwrap_or_default()
        )
    };
    let all = || {
        piece.doubts.chunk_by(|one, next| next.index == one.index + 1 && next.cause == one.cause)
    };
    let mut lines: Vec<String> = all().take(MOST_STRETCHES_LISTED).map(describe).collect();
    if let more @ 1.. = all().count() - lines.len() {
        lines.push(format!("and {more} more; --to json lists them all"));
    }
    lines
}
