//! Decimal data cards that the machine would read as something other than was meant. Their fields
//! are the programme's affair, so each card is judged by the others. The rules are inferred.

use std::collections::HashMap;

use super::hopper::{Card, FIELD, STOP_COLUMN};
use crate::code::deuce::numbers::Numbers;
use crate::code::field::Figure;
use crate::code::holes;
use crate::lang::Diagnostic;
use crate::medium::CARD_COLUMNS;

/// A card that differs from its neighbour in more columns is of another kind.
const MOST_DAMAGED: usize = 2;
/// Binary words seldom pass for so many figures, or, with no decimal card beside them, for these.
const LEAST_DIGITS: usize = 6;
const LEAST_DIGITS_ALONE: usize = 12;
/// Fewer digits after a sign may be part of a card's label.
const LEAST_STRAY_DIGITS: usize = 4;
/// How far a card's neighbours may be, so that several damaged cards can lie together.
const NEAR: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    Blank,
    Sign,
    Digit,
    SignedDigit,
    NoFigure,
}

impl Mark {
    fn of(column: u16) -> Self {
        match Figure::read(column).map(|it| (it.sign.is_some(), it.digit.is_some())) {
            Some((false, false)) => Self::Blank,
            Some((true, false)) => Self::Sign,
            Some((false, true)) => Self::Digit,
            Some((true, true)) => Self::SignedDigit,
            None => Self::NoFigure,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Blank => "nothing",
            Self::Sign => "a sign",
            Self::Digit => "a digit",
            Self::SignedDigit => "a signed digit",
            Self::NoFigure => "no figure",
        }
    }
}

struct Datum<'a> {
    card: &'a Card,
    marks: [Mark; CARD_COLUMNS],
    is_decimal: bool,
    is_plain: bool,
}

impl<'a> Datum<'a> {
    fn of(card: &'a Card) -> Self {
        let numbers = Numbers::read(&card.columns[FIELD]);
        let is_decimal = numbers.as_ref().is_some_and(|it| it.digits() >= LEAST_DIGITS);
        let is_plain = numbers.is_some_and(|it| it.is_plain());
        Self { card, marks: card.columns.map(Mark::of), is_decimal, is_plain }
    }

    fn shape(&self) -> &[Mark] {
        &self.marks[FIELD]
    }

    fn warning(&self, column: usize, message: String, note: &str) -> Diagnostic {
        Diagnostic::warning(message).at(self.card.span_of(column)).noting(note)
    }
}

/// At most one warning for each of the `data`, which are those of the `deck` that are in no triad.
pub(super) fn findings<'a>(deck: &[Card], data: impl Iterator<Item = &'a Card>) -> Vec<Diagnostic> {
    let data: Vec<Datum> = data.map(Datum::of).collect();
    let mut shapes = HashMap::<&[Mark], usize>::new();
    data.iter().for_each(|datum| *shapes.entry(datum.shape()).or_default() += 1);
    let users = |column: usize| {
        deck.iter().filter(|card| !card.is_blank() && card.columns[column] != 0).count()
    };
    let users = std::array::from_fn(users);
    let judge = |(at, datum): (usize, &Datum)| {
        let near = &data[at.saturating_sub(NEAR)..data.len().min(at + NEAR + 1)];
        let is_usual = |datum: &Datum| datum.is_decimal && shapes[datum.shape()] > 1;
        let mut models = near.iter().filter(|other| is_usual(other) && !is_usual(datum));
        outside_field(datum, &users)
            .or_else(|| overpunched(datum, near.iter().any(|other| other.is_plain)))
            .or_else(|| models.find_map(|model| unlike(datum, model)))
            .or_else(|| blank_between(data.get(at.checked_sub(1)?)?, datum, data.get(at + 1)?))
    };
    data.iter().enumerate().filter_map(judge).collect()
}

/// Labels and serial numbers lie there too, but are unsigned, and in columns that other cards use.
/// `users` counts the cards with words that have holes in each column.
fn outside_field(datum: &Datum, users: &[usize; CARD_COLUMNS]) -> Option<Diagnostic> {
    let (marks, is_blank) = (&datum.marks, datum.card.is_blank());
    let is_digit = |column: usize| marks[column] == Mark::Digit;
    let is_own = |column: usize| users[column] == usize::from(!is_blank);
    let is_unread = |column: &usize| !FIELD.contains(column);
    let signed = |sign: usize| {
        let digits = (sign + 1..CARD_COLUMNS).take_while(|&column| is_digit(column)).count();
        let opens = sign == 0 || marks[sign - 1] == Mark::Blank || FIELD.contains(&sign);
        let is_number = marks[sign] == Mark::Sign && opens && digits >= LEAST_STRAY_DIGITS;
        (sign..=sign + digits).find(is_unread).filter(|_| is_number)
    };
    let unsigned = || match is_blank {
        true => (0..CARD_COLUMNS).find(|&at| at != STOP_COLUMN && is_digit(at) && is_own(at)),
        false => [(FIELD.start - 1, FIELD.start), (FIELD.end, FIELD.end - 1)]
            .into_iter()
            .find(|&(outer, inner)| is_digit(outer) && is_digit(inner) && is_own(outer))
            .map(|(outer, _)| outer),
    };
    if (if is_blank { &marks[..] } else { datum.shape() }).contains(&Mark::NoFigure) {
        return None;
    }
    let column = (0..CARD_COLUMNS).find_map(signed).or_else(unsigned)?;
    let (first, last) = (FIELD.start + 1, FIELD.end);
    let message = format!("this card has figures outside columns {first}-{last}, which are read");
    let note = if is_blank { "the machine reads it as all zeros" } else { "they are lost" };
    Some(datum.warning(column, message, note))
}

/// A card that would be plainly decimal but for a few columns with too many holes.
fn overpunched(datum: &Datum, has_decimal_neighbour: bool) -> Option<Diagnostic> {
    let faulty: Vec<usize> = FIELD.filter(|&at| datum.marks[at] == Mark::NoFigure).collect();
    let &first = faulty.first()?;
    let mut mended = datum.card.columns;
    let zero = Figure { sign: None, digit: Some('0') }.column();
    faulty.iter().for_each(|&column| mended[column] = zero);
    let digits = Numbers::read(&mended[FIELD]).filter(Numbers::is_plain)?.digits();
    let is_damaged = match has_decimal_neighbour {
        true => 4 * faulty.len() <= digits,
        false => faulty.len() == 1 && digits >= LEAST_DIGITS_ALONE,
    };
    is_damaged.then(|| no_figure(datum, first))
}

fn no_figure(datum: &Datum, column: usize) -> Diagnostic {
    let holes = holes::spell(datum.card.columns[column]);
    let message = format!("this column of a decimal card is no figure: it has the holes {holes}");
    datum.warning(
        column,
        message,
        "the programme may read a wrong number, unless the card is binary",
    )
}

/// A card that nearly has the fields of its neighbour, or has them in other columns.
fn unlike(datum: &Datum, model: &Datum) -> Option<Diagnostic> {
    let differing: Vec<usize> = FIELD.filter(|&at| datum.marks[at] != model.marks[at]).collect();
    let &first = differing.first()?;
    let is_close = differing.len() <= MOST_DAMAGED;
    if let Some(&column) = differing.iter().find(|&&at| datum.marks[at] == Mark::NoFigure) {
        return is_close.then(|| no_figure(datum, column));
    }
    let is_shifted = trimmed(datum.shape()) == trimmed(model.shape());
    let (found, usual) = (datum.marks[first].name(), model.marks[first].name());
    let message = format!("this column has {found}, where the decimal cards near it have {usual}");
    let note = match is_shifted {
        true => "its numbers are like theirs, but in other columns",
        false => "a hole may be missing or stray, unless the card is meant to differ",
    };
    (model.is_plain && (is_close || is_shifted)).then(|| datum.warning(first, message, note))
}

fn trimmed(shape: &[Mark]) -> &[Mark] {
    let is_punched = |mark: &Mark| *mark != Mark::Blank;
    let ends = shape.iter().position(is_punched).zip(shape.iter().rposition(is_punched));
    ends.map_or(&[], |(first, last)| &shape[first..=last])
}

fn blank_between(before: &Datum, datum: &Datum, after: &Datum) -> Option<Diagnostic> {
    let is_odd = datum.card.is_blank() && before.is_plain && before.shape() == after.shape();
    let message = || "this card is blank, between decimal cards".to_owned();
    is_odd.then(|| datum.warning(FIELD.start, message(), "the machine reads it as all zeros"))
}
