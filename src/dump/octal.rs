//! SIMH's octal cards: a line a card, `~raw` and four octal digits a column. As in SIMH, a line
//! without the tilde is a card of text, and a tilde alone is the end of a file.

use std::io::Write;

use super::deck::Deck;
use super::pieces::cards;
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted, share};
use crate::code::{builtin, punch};
use crate::error::{Error, Result};
use crate::medium::{CARD_COLUMNS, Kind, Reading};

const RAW: &str = "~raw";
/// What SIMH writes for any other card that has only column 1 punched.
const LONE_RAW: &str = "~eoraw";
const DIGITS: usize = 4;
pub(super) const END_OF_FILE: u16 = 0o15;
/// Cards with only column 1 punched: 7-8-9, 6-7-9 and 6-7-8-9.
const SEPARATORS: [(&str, u16); 3] = [("~eor", 0o7), ("~eof", END_OF_FILE), ("~eoi", 0o17)];

pub(super) static FORMAT: Format = Format {
    name: "octal",
    summary: "SIMH octal, a line a card",
    extensions: &["octal", "oct"],
    holds: Holds::Cards,
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn separator(line: &str) -> Option<u16> {
    let found = SEPARATORS.iter().find(|(name, _)| name.eq_ignore_ascii_case(line.trim()));
    found.map(|(_, column)| *column).or((line.trim_end() == "~").then_some(END_OF_FILE))
}

fn raw_digits(line: &str) -> Option<&str> {
    [RAW, LONE_RAW].into_iter().find_map(|mark| {
        let (word, digits) = line.trim().split_at_checked(mark.len())?;
        word.eq_ignore_ascii_case(mark).then_some(digits)
    })
}

fn recognise(input: &Input) -> Option<Sign> {
    let is_raw = |line| raw_digits(line).is_some_and(|digits| digits.starts_with(char::is_numeric));
    let is_named = |line: &str| separator(line).is_some() && line.trim() != "~";
    if input.lines().any(|line| is_raw(line) || is_named(line)) {
        return Likeness::Sure.since("it has lines that begin with ~raw or ~eo");
    }
    let has_tilde = input.lines().any(|line| separator(line).is_some());
    Likeness::Readable.since("it has a line of only a tilde").filter(|_| has_tilde)
}

fn read(bytes: &[u8], context: &Context) -> Result<Reading> {
    let text = as_text(bytes)?;
    let is_text = |line: &str| !line.trim().is_empty() && !line.trim_start().starts_with('~');
    let has_text = text.lines().any(is_text);
    let code = context.code.filter(|code| code.kind == Kind::Card);
    let code = code.map_or_else(|| builtin("ibm-029").map(AsRef::as_ref), Ok)?;
    let is_full = |digits: &str| digits.len() == DIGITS * CARD_COLUMNS;
    // Short lines may be mixed with full ones, but a short last line with no end was cut off.
    let keeps_blanks = share(text.lines().filter_map(raw_digits), is_full) >= 0.5;
    let cut_line = (keeps_blanks && !text.ends_with('\n')).then(|| text.lines().count());
    let mut deck = Deck::new(context);
    for (number, line) in (1..).zip(text.lines()) {
        if let Some(digits) = raw_digits(line) {
            read_raw(digits, number, cut_line == Some(number), &mut deck)?;
        } else if let Some(column) = separator(line) {
            deck.push(column);
        } else if is_text(line) {
            let cause = || format!("{} is neither ~raw nor a card in {}", quoted(line), code.name);
            let cards = punch(line, code).ok().filter(|cards| cards.len() == 1);
            deck.card.values =
                cards.ok_or_else(|| Error::new(cause()).at_line(number))?.remove(0).values;
        } else if !line.trim().is_empty() {
            let cause = format!("{} is not ~raw, ~eor, ~eof or ~eoi", quoted(line));
            deck.damaged(format_args!("line {number}"), cause)?;
        } else if !has_text {
            continue;
        }
        deck.end_card()?;
    }
    deck.finish()
}

/// A line may leave out the blank columns at the end of its card, but never part of one.
fn read_raw(digits: &str, line: usize, is_cut: bool, deck: &mut Deck) -> Result<()> {
    let place = format!("line {line}");
    let (columns, left_over) = digits.as_bytes().as_chunks::<DIGITS>();
    for column in columns.iter().take(CARD_COLUMNS) {
        let add =
            |value: u16, &digit: &u8| Some(value << 3 | char::from(digit).to_digit(8)? as u16);
        let value = column.iter().try_fold(0, add);
        deck.push(value.unwrap_or(0));
        if value.is_none() {
            deck.damaged(&place, format!("`{}` is not octal", String::from_utf8_lossy(column)))?;
        }
    }
    if digits.len() > DIGITS * CARD_COLUMNS {
        deck.damaged(&place, "there are stray digits after the last column")
    } else if !left_over.is_empty() || is_cut && columns.len() < CARD_COLUMNS {
        deck.truncated(&place, format!("it has {} of its {CARD_COLUMNS} columns", columns.len()))
    } else {
        Ok(())
    }
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for (columns, _) in cards(reading) {
        let is_lone = columns[1..].iter().all(|&column| column == 0);
        match SEPARATORS.iter().find(|(_, column)| is_lone && *column == columns[0]) {
            Some((name, _)) => write!(out, "{name}")?,
            None => {
                write!(out, "{RAW}")?;
                columns.iter().try_for_each(|column| write!(out, "{column:04o}"))?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
