//! The holes drawn in characters: tape a frame a line with bit 0 on the right, and a card as its
//! twelve rows. A `?` marks a doubt.

use std::io::Write;

use super::{Context, Format, Input, Likeness, Sign, as_text, share};
use crate::code::holes::{ROW_NAMES, row_hole};
use crate::error::{Error, Result};
use crate::medium::dimensions::tape::low_channels;
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Doubt, Kind, Piece, Reading, push_piece};

pub(super) static FORMAT: Format = Format {
    name: "holes",
    summary: "the holes drawn in characters",
    extensions: &["holes"],
    keeps_width: true,
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

enum Line<'a> {
    /// Such as `|oo . o|`.
    Frame { channels: u8, value: u16, is_doubtful: bool },
    /// Such as `12 |..o.` and so on. Rows count from 0 at the top.
    Row(usize, &'a str),
    /// The line below a card that marks its doubtful columns.
    Doubts(&'a str),
}

fn parse(line: &str) -> Option<Line<'_>> {
    let (label, rest) = line.split_once('|')?;
    let (places, mark) = rest.split_once('|')?;
    if label.trim().is_empty() {
        let holes = places.replacen('.', "", 1);
        let is_frame = holes.len() + 1 == places.len()
            && (5..=CARD_ROWS.into()).contains(&holes.len())
            && holes.bytes().all(|place| b" oO".contains(&place));
        let value = holes.bytes().fold(0, |value, place| value << 1 | u16::from(place != b' '));
        let (channels, is_doubtful) = (holes.len() as u8, mark.contains('?'));
        return is_frame.then_some(Line::Frame { channels, value, is_doubtful });
    }
    if places.len() != CARD_COLUMNS || !places.bytes().all(|place| b" .oO?".contains(&place)) {
        return None;
    }
    let row = ROW_NAMES.iter().position(|&name| name == label.trim());
    row.map(|row| Line::Row(row, places)).or((label.trim() == "?").then_some(Line::Doubts(places)))
}

fn recognise(input: &Input) -> Option<Sign> {
    let drawn = share(input.lines(), |line| parse(line).is_some());
    Likeness::Sure.since("its lines draw holes between bars").filter(|_| drawn >= 0.6)
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let (mut pieces, mut is_new, mut next_row) = (Vec::<Piece>::new(), true, 0);
    let missing = |row: usize, cards: usize| {
        Error::new(format!("card {cards} is truncated: row {} is missing", ROW_NAMES[row]))
    };
    for (number, line) in (1..).zip(as_text(bytes)?.lines()) {
        if line.trim().is_empty() {
            is_new = true;
            continue;
        }
        let fault = || Error::new("this is not a frame such as |oo . o|, or a card's next row");
        match (parse(line), next_row) {
            (Some(Line::Frame { channels, value, is_doubtful }), 0) => {
                if is_new || pieces.last().is_none_or(|last| last.channels != channels) {
                    push_piece(&mut pieces, Piece::tape(channels, Vec::new()))?;
                }
                if let Some(strip) = pieces.last_mut() {
                    add_frame(strip, value, is_doubtful);
                }
            }
            (Some(Line::Row(row, places)), _) if row == next_row => {
                if row == 0 {
                    push_piece(&mut pieces, Piece::card(Vec::new()))?;
                }
                let columns = pieces.last_mut().into_iter().flat_map(|card| &mut card.values);
                for (column, place) in columns.zip(places.bytes()) {
                    *column |= if place.eq_ignore_ascii_case(&b'o') { row_hole(row) } else { 0 };
                }
                next_row = (row + 1) % ROW_NAMES.len();
            }
            (Some(Line::Doubts(places)), 0) => {
                let card = pieces.last_mut().filter(|last| last.kind == Kind::Card);
                let doubts = places.match_indices('?').map(|(index, _)| doubt(index));
                card.ok_or_else(|| fault().at_line(number))?.doubts = doubts.collect();
            }
            (Some(_), 1..) => return Err(missing(next_row, pieces.len()).at_line(number)),
            _ => return Err(fault().at_line(number)),
        }
        is_new = pieces.last().is_some_and(|last| last.kind == Kind::Card);
    }
    if next_row > 0 { Err(missing(next_row, pieces.len())) } else { Ok(Reading::of(pieces)) }
}

fn doubt(index: usize) -> Doubt {
    Doubt { index, ..Doubt::default() }
}

fn add_frame(strip: &mut Piece, value: u16, is_doubtful: bool) {
    strip.doubts.extend(is_doubtful.then(|| doubt(strip.values.len())));
    strip.values.push(value);
}

/// A frame's holes about its feed hole, with `paper` where there is none.
pub(crate) fn draw_frame(value: u16, channels: u8, paper: char) -> String {
    let place = |bit: u8| if value >> bit & 1 == 1 { 'o' } else { paper };
    let low = low_channels(channels);
    (low..channels).rev().map(place).chain(['.']).chain((0..low).rev().map(place)).collect()
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for (number, piece) in reading.pieces.iter().enumerate() {
        if number > 0 {
            writeln!(out)?;
        }
        match piece.kind {
            Kind::Tape => write_strip(piece, out)?,
            Kind::Card => write_card(piece, out)?,
        }
    }
    Ok(())
}

fn write_strip(strip: &Piece, out: &mut dyn Write) -> Result<()> {
    for (index, &value) in strip.values.iter().enumerate() {
        let mark = if strip.doubt_at(index).is_some() { " ?" } else { "" };
        writeln!(out, "|{}|{mark}", draw_frame(value, strip.channels, ' '))?;
    }
    Ok(())
}

fn write_card(card: &Piece, out: &mut dyn Write) -> Result<()> {
    for (row, name) in ROW_NAMES.iter().enumerate() {
        let place = |column: &u16| if column & row_hole(row) == 0 { '.' } else { 'o' };
        writeln!(out, "{name:>2} |{}|", card.values.iter().map(place).collect::<String>())?;
    }
    if !card.doubts.is_empty() {
        let mark = |index| if card.doubt_at(index).is_some() { '?' } else { ' ' };
        writeln!(out, " ? |{}|", (0..card.values.len()).map(mark).collect::<String>())?;
    }
    Ok(())
}
