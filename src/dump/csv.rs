//! Tape for a spreadsheet, a row a frame.

use std::io::Write;

use super::holes::draw_frame;
use super::pieces::tape;
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted};
use crate::code::sheet::{Row, Sheet};
use crate::code::{Decoder, Token};
use crate::error::{Error, Result};
use crate::medium::{CARD_ROWS, Doubt, Piece, Reading, channels_needed, push_piece};

const HEADER: [&str; 6] = ["strip", "frame", "value", "holes", "character", "doubt"];
/// A spreadsheet takes a cell that begins with one of these for a formula, or hides the quote.
const FORMULA_SIGNS: [char; 5] = ['=', '+', '-', '@', '\''];
const ROWS_JUDGED: usize = 50;

pub(super) static FORMAT: Format = Format {
    name: "csv",
    summary: "a row a frame, for a spreadsheet",
    extensions: &["csv"],
    holds: Holds::Tape(CARD_ROWS),
    keeps_width: true,
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

/// Where a row has its frame.
#[derive(Clone, Copy)]
enum Value {
    Decimal(usize),
    Hex(usize),
    /// A cell a channel, each 0 or 1, with bit 0 last.
    Channels(usize),
}

impl Value {
    fn named(header: &Row) -> Option<Self> {
        let decimal = ["value", "decimal"].iter().find_map(|name| header.find(name));
        decimal.map(Self::Decimal).or_else(|| header.find("hex").map(Self::Hex))
    }

    /// For a file with no header: the channels, or a value after its frame's number.
    fn unnamed(row: &Row) -> Option<Self> {
        let count = row.cells.iter().rposition(|cell| !cell.trim().is_empty())? + 1;
        let value = match count {
            1 => Self::Decimal(0),
            2 if matches!(row.cell(0), "0" | "1") => Self::Decimal(1),
            5..=12 => Self::Channels(count),
            _ => return None,
        };
        value.read(row).ok().map(|_| value)
    }

    fn read(self, row: &Row) -> Result<u16> {
        let number = |column: usize, radix: u32, limit: u16| {
            // A spreadsheet may have saved 27 as 27.0.
            let cell = row.cell(column);
            let (digits, fraction) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
            let value = match digits.strip_prefix("0x") {
                Some(digits) => u16::from_str_radix(digits, 16),
                None => u16::from_str_radix(digits.trim_start_matches('\''), radix),
            };
            let is_whole = fraction.len() < 3 && fraction.bytes().all(|digit| digit == b'0');
            value.ok().filter(|&value| value <= limit && is_whole).ok_or_else(|| {
                Error::new(format!("{} is not a number from 0 to {limit}", quoted(cell)))
            })
        };
        match self {
            Self::Decimal(column) => number(column, 10, 0xfff),
            Self::Hex(column) => number(column, 16, 0xfff),
            Self::Channels(count) => {
                (0..count).try_fold(0, |value, column| Ok(value << 1 | number(column, 10, 1)?))
            }
        }
    }
}

fn with_header(text: &str) -> Option<Sheet<'_>> {
    Sheet::with_header(text, |row| Value::named(row).is_some())
}

fn without_header(text: &str) -> Option<Sheet<'_>> {
    Sheet::with_header(text, |row| Value::unnamed(row).is_some())
}

fn recognise(input: &Input) -> Option<Sign> {
    let text = input.text?;
    let is_sound = |sheet: Sheet, value: Value| {
        sheet.rows.take(ROWS_JUDGED).all(|row| value.read(&row).is_ok())
    };
    if let Some(sheet) = with_header(text) {
        let has = |names: &[&str]| names.iter().any(|name| sheet.header.find(name).is_some());
        if has(&["frame"]) {
            return Likeness::Sure.since("its header names a frame and its value");
        }
        let is_code_table = has(&["figures", "letters", "upper", "character", "char"]);
        let value = Value::named(&sheet.header).filter(|_| !is_code_table)?;
        return Likeness::Possible
            .since("it has a column of values")
            .filter(|_| is_sound(sheet, value));
    }
    let sheet = without_header(text)
        .filter(|sheet| sheet.titles.len() <= 2 && input.lines().count() >= 8)?;
    let value = Value::unnamed(&sheet.header)?;
    let likeness = match value {
        Value::Channels(_) => Likeness::Likely,
        _ => Likeness::Possible,
    };
    likeness.since("it has a frame on each row").filter(|_| is_sound(sheet, value))
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let text = as_text(bytes)?;
    let fault = || Error::new("there is no header with `value`, and no row that is a frame");
    let Sheet { header, rows, .. } =
        with_header(&text).or_else(|| without_header(&text)).ok_or_else(fault)?;
    let named = Value::named(&header);
    let value = named.or_else(|| Value::unnamed(&header)).ok_or_else(fault)?;
    let [strip, frame, _, holes, _, doubt] =
        HEADER.map(|name| header.find(name).unwrap_or(usize::MAX));
    let (mut pieces, mut piece, mut last) = (Vec::new(), tape(Vec::new()), None::<Row>);
    for row in named.is_none().then_some(header).into_iter().chain(rows) {
        if row.cells.iter().any(|cell| cell.contains('\n')) {
            let cause = "a quote is not closed, and takes in the rows below it";
            return Err(Error::new(cause).at_line(row.line));
        } else if strip != usize::MAX && !row.cell(strip).starts_with(char::is_numeric) {
            let cause = format!("{} is not a strip's number", quoted(row.cell(strip)));
            return Err(Error::new(cause).at_line(row.line));
        }
        match &last {
            Some(last) if last.cell(strip) != row.cell(strip) => {
                push_piece(&mut pieces, std::mem::replace(&mut piece, tape(Vec::new())))?;
            }
            Some(last) => note_jump(last, &row, frame, &mut piece),
            None => {}
        }
        if !row.cell(doubt).is_empty() {
            piece.doubts.push(Doubt { index: piece.values.len(), ..Doubt::default() });
        }
        add_frame(&mut piece, &row, value, row.cell(holes)).map_err(|e| e.at_line(row.line))?;
        last = Some(row);
    }
    pieces.push(piece);
    Ok(Reading::of(pieces))
}

/// Rows are read in their order, but a jump in their numbers may mean that some were lost.
fn note_jump(last: &Row, row: &Row, column: usize, piece: &mut Piece) {
    let number = |row: &Row| row.cell(column).parse::<u32>().ok().map(u64::from);
    if let Some((before, now)) = number(last).zip(number(row))
        && now != before + 1
        && piece.cautions.is_empty()
    {
        piece.cautions.push(format!("line {}: frame {now} follows frame {before}", row.line));
    }
}

fn add_frame(piece: &mut Piece, row: &Row, value: Value, holes: &str) -> Result<()> {
    let frame = value.read(row)?;
    let holes = holes.to_ascii_lowercase();
    let is_drawn = holes.contains('.') && holes.bytes().all(|place| b"o_.".contains(&place));
    let drawn_width = (is_drawn && (6..=13).contains(&holes.len())).then(|| holes.len() as u8 - 1);
    if drawn_width
        .is_some_and(|width| frame >> width != 0 || draw_frame(frame, width, '_') != holes)
    {
        let cause =
            format!("the value {frame} is not the holes `{holes}`; mend or empty that cell");
        return Err(Error::new(cause));
    }
    let cells = if let Value::Channels(count) = value { count as u8 } else { 0 };
    piece.channels = piece.channels.max(drawn_width.unwrap_or(channels_needed(frame))).max(cells);
    piece.values.push(frame);
    Ok(())
}

fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let mut decoder = context.code.map(Decoder::new);
    writeln!(out, "{}", HEADER.join(","))?;
    for (strip, piece) in (1..).zip(&reading.pieces) {
        for (index, &value) in piece.values.iter().enumerate() {
            let holes = draw_frame(value, piece.channels, '_');
            let character = decoder.as_mut().map(|decoder| cell(decoder.decode(value)));
            let doubt = piece.doubt_at(index).map_or("", |doubt| doubt.cause.describe());
            let (frame, character) = (index + 1, character.unwrap_or_default());
            writeln!(out, "{strip},{frame},{value},{holes},{character},{doubt}")?;
        }
    }
    Ok(())
}

fn cell(token: Token) -> String {
    match token {
        Token::Char(' ') => "{space}".to_owned(),
        Token::Char('"') => r#""""""#.to_owned(),
        Token::Char(glyph @ (',' | ';')) => format!("\"{glyph}\""),
        Token::Char(glyph) if FORMULA_SIGNS.contains(&glyph) => format!("'{glyph}"),
        _ => token.to_string(),
    }
}
