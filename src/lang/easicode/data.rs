//! Numbers and integers, on cards and typed.
//!
//! The report gives no columns for them. Here a card has up to six fields of ten columns: a sign,
//! and a number's nine decimals or an integer. Blanks before the digits mark an integer.

use super::number::{DECIMALS, Word};
use super::syntax::{LEAST_TOO_LARGE_INTEGER, MOST_A_CARD};
use crate::lang::deuce_family::{self, Card, Figures, Findings, Lettering, Line, Serial, Text};
use crate::lang::{Diagnostic, Source, Span};

const FIELD_COLUMNS: usize = 10;
/// Between the last field and the card's numbering.
const SPARE_COLUMNS: std::ops::RangeInclusive<usize> = 61..=65;

#[derive(Clone, Copy)]
enum Value {
    Typed(Figures),
    /// The order that reads it says where its point is.
    Punched(i64),
    /// Punched without its leading zeros.
    Integer(i64),
}

#[derive(Clone)]
pub(super) struct Datum {
    value: Result<Value, Box<Diagnostic>>,
    pub span: Span,
}

/// A card, or a typed line.
#[derive(Clone)]
pub(super) struct Group {
    pub data: Vec<Datum>,
    pub is_card: bool,
}

impl Datum {
    fn typed(word: &Text) -> Self {
        let fault = || Box::new(Diagnostic::error(format!("{word} is not a number")).at(word.span));
        Self {
            value: Figures::parse(&word.text).map(Value::Typed).ok_or_else(fault),
            span: word.span,
        }
    }

    pub fn fault(&self) -> Option<Diagnostic> {
        self.value.as_ref().err().map(|fault| (**fault).clone())
    }

    pub fn is_zero(&self) -> bool {
        matches!(
            self.value,
            Ok(Value::Punched(0) | Value::Integer(0) | Value::Typed(Figures { digits: 0, .. }))
        )
    }

    pub fn number<W: Word>(&self) -> Result<W, Diagnostic> {
        let figures = match self.value.clone().map_err(|fault| *fault)? {
            // No card holds more decimals.
            Value::Typed(figures) => f64::written(figures)
                .map_or(figures, |value| Figures { digits: value.decimals(), tens: -DECIMALS }),
            Value::Punched(digits) => Figures { digits, tens: -DECIMALS },
            Value::Integer(digits) => Figures { digits, tens: 0 },
        };
        let fault = || Diagnostic::error("a number must be less than one in size").at(self.span);
        W::written(figures).ok_or_else(fault)
    }

    pub fn integer(&self) -> Result<i16, Diagnostic> {
        let whole = match self.value.clone().map_err(|fault| *fault)? {
            Value::Typed(figures) => figures.whole(),
            Value::Punched(digits) | Value::Integer(digits) => Some(digits),
        };
        let fits = |whole: &i64| whole.abs() < LEAST_TOO_LARGE_INTEGER.into();
        let message = "an integer must be a whole number less than 32768 in size";
        let fault = || Diagnostic::error(message).at(self.span);
        whole.filter(fits).map(|whole| whole as i16).ok_or_else(fault)
    }

    /// The digits of its field on a card.
    pub fn digits(&self) -> Result<i64, Diagnostic> {
        match self.value {
            Ok(Value::Punched(digits)) => Ok(digits),
            _ => self.integer().map(i64::from).or_else(|_| self.number().map(f64::decimals)),
        }
    }

    /// Its field on a card, from which an integer cannot be read back as a number.
    pub fn field(&self) -> Result<String, Diagnostic> {
        let digits = self.digits()?;
        Ok(match self.number::<f64>() {
            Ok(_) => number_field(digits),
            Err(_) => format!("{}{:9}", sign(digits), digits.abs()),
        })
    }
}

impl Group {
    pub fn of_line(line: &Line) -> Self {
        let card = Card::new(line, Lettering::Deuce);
        if line.is_card && !line.glyphs.contains(&'.') || is_number_card(&card) {
            return Self::of_card(&card);
        }
        Self::typed(&words(line))
    }

    pub fn typed(words: &[Text]) -> Self {
        Self { data: words.iter().map(Datum::typed).collect(), is_card: false }
    }

    fn of_card(card: &Card) -> Self {
        let columns = |field: usize| field * FIELD_COLUMNS + 1..=(field + 1) * FIELD_COLUMNS;
        let last = (0..MOST_A_CARD).rfind(|&field| !card.is_blank(columns(field))).unwrap_or(0);
        let datum = |field: usize| {
            let (first, last) = columns(field).into_inner();
            let signed = |is_minus: bool| {
                let start = (first + 1..last).find(|&it| card.holes(it) != 0).unwrap_or(last);
                let size = i64::from(card.digits(start..=last)?);
                let value = if start == first + 1 { Value::Punched } else { Value::Integer };
                Ok(value(if is_minus { -size } else { size }))
            };
            let is_zeros = (first..=last).all(|column| card.glyph(column) == '0');
            let value = if is_zeros {
                Ok(Value::Punched(0))
            } else {
                card.is_minus(first).and_then(signed)
            };
            Datum { value: value.map_err(Box::new), span: card.span(first..=last) }
        };
        let mut data: Vec<Datum> = (0..=last).map(datum).collect();
        if let Some(column) = SPARE_COLUMNS.into_iter().find(|&column| card.holes(column) != 0) {
            let fault = card.mispunched(column, "no hole: a card has room for only six numbers");
            data.push(Datum { value: Err(Box::new(fault)), span: card.span(column..=column) });
        }
        Self { data, is_card: true }
    }

    pub fn is_sound(&self) -> bool {
        !self.data.is_empty() && self.data.iter().all(|datum| datum.value.is_ok())
    }
}

/// The numbers of a typed line, and any other words, up to a `#`.
pub(super) fn words(line: &Line) -> Vec<Text> {
    let line = line.without_remark();
    // A comma separates numbers, unless it is the only kind of point that the line has.
    let is_separator = |word: &str| word.matches(',').count() > 1 || word.ends_with(',');
    let mut words = line.text.split([' ', '\t', ';', '"']);
    let has_commas = line.text.contains('.') || words.any(is_separator);
    divided(&line, |glyph| matches!(glyph, ';' | '"') || glyph == ',' && has_commas)
}

/// The words of a cell.
pub(super) fn words_of(cell: &Text) -> Vec<Text> {
    divided(cell, |_| false)
}

fn divided(text: &Text, is_separator: impl Fn(char) -> bool) -> Vec<Text> {
    let mut span = text.span;
    let word = |word: &str| {
        span.end = text.span.end.min(span.start + word.chars().count());
        let word = Text { text: word.to_owned(), span };
        span.start = text.span.end.min(span.end + 1);
        word
    };
    let words = text.text.split(|glyph: char| glyph.is_whitespace() || is_separator(glyph));
    words.map(word).filter(|word| !word.is_empty()).collect()
}

/// Whether card text has the shape of a number's card, mispunched or not.
pub(super) fn is_number_card(card: &Card) -> bool {
    let has_no_point = !card.line.before_remark().iter().any(|glyph| matches!(glyph, '.' | ','));
    let has_integer = card.is_blank(2..=5) && matches!(card.number(6..=FIELD_COLUMNS), Ok(Some(_)));
    matches!(card.glyph(1), '&' | '-')
        && (card.count_digits(2..=FIELD_COLUMNS) >= 8 || has_integer)
        && (has_no_point && !card.line.words()[0].text.contains(['e', 'E']) || card.line.is_card)
}

/// With any disorder among the cards' sequence numbers.
pub(super) fn read_all(source: &Source, findings: &mut Findings) -> Vec<Group> {
    let (mut groups, mut serials) = (Vec::new(), Vec::new());
    for line in deuce_family::lines(source).filter(|line| !line.says_nothing()) {
        let group = Group::of_line(&line);
        if group.is_card {
            serials.push(Serial::of_card(&Card::new(&line, Lettering::Deuce), findings));
        }
        groups.extend((!group.data.is_empty()).then_some(group));
    }
    deuce_family::check_sequence(&serials, findings);
    groups
}

fn sign(digits: i64) -> char {
    if digits < 0 { '-' } else { '&' }
}

/// The field of a number with these nine decimals.
pub(super) fn number_field(decimals: i64) -> String {
    format!("{}{:09}", sign(decimals), decimals.abs())
}

/// A number's nine decimals as the tabulator lists them.
pub(super) fn listed(decimals: i64) -> String {
    format!("{}0.{:09}", if decimals < 0 { '-' } else { '+' }, decimals.abs())
}
