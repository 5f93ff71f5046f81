//! The flags and messages that concern pictures, whichever command is given one.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::ProgressBar;

use super::terminal;
use crate::error::counted;
use crate::identify::{Item, PictureHints};
use crate::medium::dimensions::tape;
use crate::medium::{Cause, Doubt, Kind, Piece, Reading, clock};
use crate::scan::video::Progress;
use crate::workflow::Step;

/// Marks in the map of a piece, at most: a card has one for each column.
const MAP_WIDTH: usize = 80;
/// Of the lines of any one kind, without --verbose.
pub(super) const MOST_LISTED: usize = 12;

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

pub(super) fn show(step: &Step, bar: &ProgressBar) {
    match *step {
        Step::File if bar.length().is_some() => bar.inc(1),
        Step::File => {}
        Step::Video(Progress { seconds, frames, cards }) => bar.set_message(match cards {
            0 => format!("{}: {} ({})", clock(seconds), counted(frames, "frame"), metres(frames)),
            _ => format!("{}: {}", clock(seconds), counted(cards, "card")),
        }),
    }
}

fn metres(frames: usize) -> String {
    format!("{:.2} m", frames as f32 * tape::PITCH / 1000.0)
}

/// Sums up what was read from a picture, and maps whatever is in doubt in any input.
pub(super) fn report_damage(item: &Item, is_verbose: bool) {
    let Some(reading) = item.reading() else { return };
    let most = if is_verbose { usize::MAX } else { MOST_LISTED };
    let is_sound = |piece: &Piece| piece.doubts.is_empty() && piece.cautions.is_empty();
    let is_long_run = reading.origins.len() > 1 && reading.pieces.len() > most;
    let lists_sound = item.scanned.is_some() && !is_long_run;
    for (number, piece) in
        (1..).zip(&reading.pieces).filter(|(_, piece)| lists_sound || !is_sound(piece))
    {
        terminal::say(&format!("  {} {number}: {}", piece.kind.piece(), summary(piece)));
        if !piece.doubts.is_empty() {
            terminal::say(&format!("    [{}]", damage_map(piece)));
        }
        let shares = if is_verbose { shares(reading, piece) } else { Vec::new() };
        stretches(reading, piece, most)
            .iter()
            .chain(&shares)
            .for_each(|line| terminal::say(&format!("    {line}")));
    }
    if item.scanned.is_some() && is_long_run {
        let sound = reading.pieces.iter().filter(|piece| is_sound(piece)).count();
        terminal::say(&format!(
            "  {sound} of {} have nothing in doubt",
            counted(reading.pieces.len(), "piece")
        ));
    }
}

fn is_joined(piece: &Piece) -> bool {
    piece.sightings.first().is_some_and(|seen| seen.origin.is_some())
}

fn summary(piece: &Piece) -> String {
    let length = piece.values.len();
    let size = match piece.kind {
        Kind::Tape => {
            let metres = is_joined(piece).then(|| format!(" ({})", metres(length)));
            format!(
                "{}{} of {} channels",
                counted(length, "frame"),
                metres.unwrap_or_default(),
                piece.channels
            )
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

/// The frames of a joined tape that each picture showed best.
fn shares(reading: &Reading, piece: &Piece) -> Vec<String> {
    let frames: Vec<usize> = (0..piece.sightings.len()).filter(|_| is_joined(piece)).collect();
    let source = |frame: usize| (piece.sightings[frame].origin, piece.sightings[frame].time);
    let share = |frames: &[usize]| {
        let view = reading.view_of(piece, frames[0]).unwrap_or_default();
        format!("frames {} to {}: {view}", frames[0] + 1, frames[0] + frames.len())
    };
    frames.chunk_by(|&one, &next| source(one) == source(next)).map(share).collect()
}

fn damage_map(piece: &Piece) -> String {
    let values_a_mark = piece.values.len().div_ceil(MAP_WIDTH).max(1);
    let mut map = vec!['.'; piece.values.len().div_ceil(values_a_mark)];
    for doubt in &piece.doubts {
        let sign = match doubt.cause {
            Cause::Gap => '|',
            Cause::Hidden | Cause::Incomplete => '#',
            Cause::Length => '~',
            _ => '?',
        };
        if let Some(mark) = map.get_mut(doubt.index / values_a_mark) {
            // The gravest of the signs that fall on one mark is shown.
            *mark = std::cmp::max_by_key(*mark, sign, |&sign| ".~?#|".find(sign));
        }
    }
    map.into_iter().collect()
}

/// Gaps and lengths are left to the warnings, which say what to do about them.
fn stretches(reading: &Reading, piece: &Piece, most: usize) -> Vec<String> {
    let describe = |stretch: &[Doubt]| {
        let (first, unit, cause) = (stretch[0].index + 1, piece.kind.unit(), stretch[0].cause);
        let place = match stretch.len() {
            1 => format!("{unit} {first}"),
            length => format!("{unit}s {first} to {}", first + length - 1),
        };
        let pixel = piece.sightings.get(stretch[0].index).map(|seen| {
            let is_of_many = seen.origin.is_some() || seen.time.is_some();
            let view = reading.view_of(piece, stretch[0].index).filter(|_| is_of_many);
            format!(
                " ({}pixel {:.0},{:.0})",
                view.map_or(String::new(), |view| view + ", "),
                seen.x,
                seen.y
            )
        });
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
        piece
            .doubts
            .chunk_by(|one, next| next.index == one.index + 1 && next.cause == one.cause)
            .filter(|stretch| !stretch[0].cause.is_of_a_join())
    };
    let mut lines: Vec<String> = all().take(most).map(describe).collect();
    if let more @ 1.. = all().count() - lines.len() {
        lines.push(format!("and {more} more; --verbose or --to json lists them all"));
    }
    lines
}
