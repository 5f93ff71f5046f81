//! Decimal cards as numbers: a line `fields 7-15 24-26`, then a line a card.
//!
//! A sign before a number is punched over its first column, and one after it over its last. `_` is
//! a column without a digit, and `.` an empty field. A short number is filled out with zeros.

use std::io::Write;
use std::ops::Range;

use super::{parse_columns, spell_columns};
use crate::code::field::Figure;
use crate::dump::loss::values_that;
use crate::dump::pieces::cards;
use crate::dump::{Context, Format, Input, Likeness, Sign, as_text, quoted};
use crate::error::{Error, Result, counted};
use crate::medium::{CARD_COLUMNS, Piece, Reading, push_piece};

const HEADING: &str = "fields";
const EMPTY: &str = ".";
const NO_DIGIT: char = '_';

pub(in crate::dump) static FORMAT: Format = Format {
    name: "deuce-decimal",
    summary: "decimal fields with over-punched signs, as signed numbers",
    extensions: &["fields"],

    recognise,
    read: Some(read),
    write,
    drops,
    ..super::DECK
};

fn heading(line: &str) -> Result<Vec<Range<usize>>> {
    let mut words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    if !words.next().is_some_and(|word| word.eq_ignore_ascii_case(HEADING)) {
        return Err(Error::new("the first line should be such as `fields 7-15 24-26`"));
    }
    let fields = words.map(|word| parse_columns(word).map_err(Error::new));
    apart(fields.collect::<Result<_>>()?)
}

fn apart(fields: Vec<Range<usize>>) -> Result<Vec<Range<usize>>> {
    let is_shared =
        |column: &usize| fields.iter().filter(|field| field.contains(column)).count() > 1;
    match (0..CARD_COLUMNS).find(is_shared) {
        Some(column) => Err(Error::new(format!("column {} is in two fields", column + 1))),
        None => Ok(fields),
    }
}

fn recognise(input: &Input) -> Option<Sign> {
    let is_headed = heading(input.lines().next()?).is_ok_and(|fields| !fields.is_empty());
    (if is_headed { Likeness::Sure } else { Likeness::Readable }).since("it begins with its fields")
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let text = as_text(bytes)?;
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let (number, first) = lines.next().unwrap_or((1, ""));
    let fields = heading(first).map_err(|error| error.at_line(number))?;
    let mut cards = Vec::new();
    for (number, line) in lines {
        let card = read_card(line, &fields);
        let card =
            card.map_err(|e| e.at(format_args!("card {}, line {number}", cards.len() + 1)))?;
        push_piece(&mut cards, card)?;
    }
    Ok(Reading::of(cards))
}

fn read_card(line: &str, fields: &[Range<usize>]) -> Result<Piece> {
    let (mut card, count) = (Piece::card(Vec::new()), line.split_whitespace().count());
    if count != fields.len() {
        let (numbers, fields) = (counted(count, "number"), counted(fields.len(), "field"));
        return Err(Error::new(format!("it has {numbers} for {fields}; `.` is an empty field")));
    }
    for (field, number) in fields.iter().zip(line.split_whitespace()) {
        let columns = punch(number, field.len()).ok_or_else(|| {
            let (number, columns) = (quoted(number), spell_columns(field));
            Error::new(format!("{number} is not a whole number that fits columns {columns}"))
        })?;
        card.values[field.clone()].copy_from_slice(&columns);
    }
    Ok(card)
}

fn punch(number: &str, width: usize) -> Option<Vec<u16>> {
    let mut figures = vec![Figure { sign: None, digit: None }; width];
    if number != EMPTY {
        let leading = number.strip_prefix(['+', '-']);
        let trailing = number.strip_suffix(['+', '-']);
        let digits = leading.or(trailing).unwrap_or(number);
        if digits.len() > width
            || !digits.chars().all(|glyph| glyph.is_ascii_digit() || glyph == NO_DIGIT)
        {
            return None;
        }
        let filler = if digits.is_empty() { NO_DIGIT } else { '0' };
        let filled = std::iter::repeat_n(filler, width - digits.len()).chain(digits.chars());
        for (figure, digit) in figures.iter_mut().zip(filled) {
            figure.digit = Some(digit).filter(char::is_ascii_digit);
        }
        match (leading, trailing) {
            (Some(_), _) => figures[0].sign = number.chars().next(),
            (None, Some(_)) => figures[width - 1].sign = number.chars().next_back(),
            (None, None) => {}
        }
    }
    Some(figures.into_iter().map(Figure::column).collect())
}

/// What is not a digit, or the one sign at an end, is left out.
fn spell(columns: &[u16]) -> String {
    let figure = |column: Option<&u16>| column.and_then(|&column| Figure::read(column));
    let digit = |column| figure(Some(column)).and_then(|figure| figure.digit).unwrap_or(NO_DIGIT);
    let mut digits: String = columns.iter().map(digit).collect();
    let [first, last] = [columns.first(), columns.last()].map(|end| figure(end)?.sign);
    let is_blank = digits.chars().all(|digit| digit == NO_DIGIT);
    match (first, last) {
        (Some(sign), _) if is_blank => return sign.to_string(),
        (Some(sign), _) => digits.insert(0, sign),
        (None, Some(sign)) => digits.push(sign),
        (None, None) if is_blank => return EMPTY.to_owned(),
        (None, None) => {}
    }
    digits
}

/// As stated, or else each run of punched columns, with a new field wherever a card has a sign.
fn fields(reading: &Reading, context: &Context) -> Vec<Range<usize>> {
    if !context.fields.is_empty() {
        return context.fields.to_vec();
    }
    let mut used = [0; CARD_COLUMNS];
    for (columns, _) in cards(reading) {
        used.iter_mut().zip(columns).for_each(|(used, column)| *used |= column);
    }
    let signs = Figure { sign: Some('+'), digit: None }.column()
        | Figure { sign: Some('-'), digit: None }.column();
    let mut fields: Vec<Range<usize>> = Vec::new();
    for (index, holes) in used.into_iter().enumerate().filter(|&(_, holes)| holes != 0) {
        match fields.last_mut() {
            Some(field)
                if field.end == index && holes & signs == 0 && used[field.start] & !signs != 0 =>
            {
                field.end += 1;
            }
            _ => fields.push(index..index + 1),
        }
    }
    fields.extend(fields.is_empty().then_some(0..CARD_COLUMNS));
    fields
}

fn drops(reading: &Reading, context: &Context) -> Option<String> {
    let fields = fields(reading, context);
    let kept = |(columns, _): ([u16; CARD_COLUMNS], _)| {
        let mut kept = [0; CARD_COLUMNS];
        for field in &fields {
            let punched = punch(&spell(&columns[field.clone()]), field.len()).unwrap_or_default();
            kept[field.clone()].iter_mut().zip(punched).for_each(|(kept, column)| *kept = column);
        }
        kept
    };
    let (mut cards, mut card) = (cards(reading).map(kept), [0; CARD_COLUMNS]);
    let differing = values_that(reading, |index, column| {
        if index % CARD_COLUMNS == 0 {
            card = cards.next().unwrap_or(card);
        }
        card[index % CARD_COLUMNS] != column
    });
    differing.map(|columns| format!("holes that are no part of a decimal field, in {columns}"))
}

fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let fields = apart(fields(reading, context))?;
    writeln!(out, "{HEADING} {}", fields.iter().map(spell_columns).collect::<Vec<_>>().join(" "))?;
    for (columns, _) in cards(reading) {
        let cell = |field: &Range<usize>| {
            format!("{:>1$}", spell(&columns[field.clone()]), field.len() + 1)
        };
        writeln!(out, "{}", fields.iter().map(cell).collect::<Vec<_>>().join(" "))?;
    }
    Ok(())
}
