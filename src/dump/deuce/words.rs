//! A listing of a DEUCE binary deck, which assembles back into the same deck.
//!
//! `columns 21-52` says where the words lie, and `card` begins a card. A row is its name, then its
//! word as a signed integer, an instruction or both. `column 77 12-3` keeps holes outside the words.

use std::io::Write;
use std::ops::Range;

use super::{parse_columns, spell_columns, stated_columns};
use crate::code::deuce::card::{
    self, MARK_I_FIRST_COLUMN, OSLO_FIRST_COLUMN, ROW_NAMES, WORD_DIGITS, word_columns,
};
use crate::code::deuce::instruction::Instruction;
use crate::code::deuce::listing;
use crate::code::deuce::triad::{self, Triad};
use crate::code::holes::{self, row_hole};
use crate::dump::pieces::cards;
use crate::dump::{Context, Format, Input, Likeness, Sign, as_text, quoted};
use crate::error::{Error, Result};
use crate::medium::{Piece, Reading, push_piece};

pub(in crate::dump) static FORMAT: Format = Format {
    name: "deuce-words",
    summary: "DEUCE binary cards listed as integers and instructions, with triads marked",
    extensions: &["words"],

    recognise,
    read: Some(read),
    write,
    ..super::DECK
};

/// A line's first word and the rest, without any comment.
fn statement(line: &str) -> Option<(String, &str)> {
    let line = line.split('#').next()?.trim();
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (!word.is_empty()).then(|| (word.to_ascii_uppercase(), rest.trim()))
}

fn recognise(input: &Input) -> Option<Sign> {
    let mut statements = input.lines().filter_map(statement);
    let opens = match (statements.next()?, statements.next()) {
        ((word, rest), Some((next, _))) if word == "COLUMNS" => {
            parse_columns(rest).is_ok() && next == "CARD"
        }
        ((word, _), Some((row, rest))) if word == "CARD" => {
            ROW_NAMES.contains(&&*row) && row_word(rest).is_ok()
        }
        _ => false,
    };
    (if opens { Likeness::Sure } else { Likeness::Readable }).since("it lists cards and their rows")
}

struct Assembly {
    columns: Range<usize>,
    cards: Vec<Piece>,
    /// The rows of the last card so far, as holes.
    given: u16,
}

fn read(bytes: &[u8], context: &Context) -> Result<Reading> {
    let columns = stated_columns(context);
    let mut assembly = Assembly { columns, cards: Vec::new(), given: 0 };
    for (number, line) in (1..).zip(as_text(bytes)?.lines()) {
        if let Some((word, rest)) = statement(line) {
            let done = assembly.obey(&word, rest);
            done.map_err(|e| {
                e.at(format_args!("card {}, line {number}", assembly.cards.len().max(1)))
            })?;
        }
    }
    Ok(Reading::of(assembly.cards))
}

impl Assembly {
    fn obey(&mut self, word: &str, rest: &str) -> Result<()> {
        let row = ROW_NAMES.iter().position(|&name| name == word);
        match (word, row, self.cards.last_mut()) {
            ("CARD", ..) => {
                self.given = 0;
                push_piece(&mut self.cards, Piece::card(Vec::new()))?;
            }
            ("COLUMNS", ..) => {
                let columns =
                    parse_columns(rest).ok().filter(|columns| columns.len() == WORD_DIGITS);
                self.columns =
                    columns.ok_or_else(|| Error::new("a word has 32 columns, such as 21-52"))?;
            }
            ("COLUMN", _, Some(card)) => {
                let (column, rows) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                let column = parse_columns(column).map_err(Error::new)?.start;
                let fault = || Error::new(format!("{} is not rows such as 12-3-8", quoted(rows)));
                card.values[column] |= holes::parse(rows.trim()).ok_or_else(fault)?;
            }
            (_, Some(row), Some(_)) if self.given & row_hole(row) != 0 => {
                return Err(Error::new(format!(
                    "row {word} is given twice; `card` begins the next card"
                )));
            }
            (_, Some(row), Some(card)) => {
                let word = row_word(rest)?;
                self.given |= row_hole(row);
                card::punch(&mut card.values[self.columns.clone()], row, word);
            }
            _ => {
                let wanted = "`columns`, `card`, or within a card `column` or a row Y, X or 0 to 9";
                return Err(Error::new(format!("{} is not {wanted}", quoted(word))));
            }
        }
        Ok(())
    }
}

fn row_word(text: &str) -> Result<u32> {
    let (first, after) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let in_range = |integer: &i64| (i32::MIN.into()..=u32::MAX.into()).contains(integer);
    let integer = first.parse::<i64>().ok().filter(in_range).map(|integer| integer as u32);
    let spelt = if integer.is_some() { after.trim() } else { text };
    if spelt.is_empty() {
        return Ok(integer.unwrap_or(0));
    }
    let Instruction(word) = Instruction::parse(spelt).ok_or_else(|| {
        Error::new(format!(
            "{} is not a 32-bit integer or an instruction N,S-D,C,W,T",
            quoted(spelt)
        ))
    })?;
    match integer {
        Some(integer) if integer != word => Err(Error::new(format!(
            "{first} is not `{spelt}`, which is {}; keep only the one that you mean",
            word as i32
        ))),
        _ => Ok(word),
    }
}

/// Where the words lie: as stated, or wherever takes in the most holes.
fn likeliest_columns(reading: &Reading, context: &Context) -> Range<usize> {
    let holes = |columns: &Range<usize>| -> u64 {
        let count =
            |card: &[u16]| card.iter().map(|column| u64::from(column.count_ones())).sum::<u64>();
        cards(reading).map(|(card, _)| count(&card[columns.clone()])).sum()
    };
    let [mark_i, oslo] = [MARK_I_FIRST_COLUMN, OSLO_FIRST_COLUMN].map(word_columns);
    let found = || if holes(&oslo) > holes(&mark_i) { oslo } else { mark_i };
    context.first_column.map_or_else(found, word_columns)
}

fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let field = likeliest_columns(reading, context);
    writeln!(out, "# Each row of a DEUCE binary deck as an integer, and as N,S-D,C,W,T")?;
    writeln!(out, "columns {}", spell_columns(&field))?;
    let count = cards(reading).count();
    let mut within: Option<(Triad, usize)> = None;
    for (index, (columns, _)) in cards(reading).enumerate() {
        let words = card::words(&columns[field.clone()]);
        let goes_on =
            within.map(|(triad, card)| (triad, card + 1)).filter(|(_, card)| *card < triad::CARDS);
        let opened = || Triad::opened_by(&words).filter(|_| index + triad::CARDS <= count);
        within = goes_on.or_else(|| Some((opened()?, 0)));
        let remark = within.as_ref().map(|(triad, card)| triad.describe_card(*card));
        let row_remark = |row| within.as_ref().map(|(triad, card)| triad.describe_row(*card, row));
        for line in listing::lines(index + 1, &columns, &field, remark, row_remark) {
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}
