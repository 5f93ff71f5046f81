//! Data and constants, from cards, sheets or typed lines.

use super::number::{DIGITS, Decimal, Number};
use super::number_card::{self, is_number_card};
use crate::lang::deuce_family::{
    self, Card, Columns, Entry, Figures, Findings, Heading, Lettering, Line, Record, Text,
    column_named,
};
use crate::lang::{Diagnostic, Source, Span};

pub(super) const THOUSANDS_DIGITS: usize = 3;
/// A card has three columns for its number in the batch.
pub(super) const NUMBERS_IN_BATCH: u32 = 1000;

#[derive(Clone)]
pub(super) struct Datum {
    /// A fault stops the machine only if it comes to read the card.
    pub value: Result<Figures, Box<Diagnostic>>,
    /// Its batch, and its number in that.
    pub serial: Option<(u32, u32)>,
    doubt: Option<Doubt>,
    pub span: Span,
}

/// How a typed number could have been meant otherwise.
#[derive(Clone, Copy)]
enum Doubt {
    /// With whether the second has a sign.
    TwoNumbers {
        is_signed: bool,
    },
    Thousands,
}

impl Doubt {
    fn of(text: &str) -> Option<Self> {
        let is_plain = |part: &str| Figures::parse(part).is_some() && !part.starts_with('+');
        let at_comma = || text.split_once(',').filter(|_| text.contains('.'));
        if let Some((a, b)) = text.split_once([' ', '\t', ';']).or_else(at_comma) {
            // A listing has a negative number with a negative exponent as `-1.25000000 -1`.
            let is_listed = a.len() == DIGITS + 2 && a.starts_with('-') && b.starts_with('-');
            if !is_listed && is_plain(a.trim_end_matches(',')) && is_plain(b.trim()) {
                return Some(Self::TwoNumbers { is_signed: b.contains('-') });
            }
        }
        let has_thousands =
            text.ends_with(",000") && !text.contains(['.', ' ']) && !text.starts_with("0,");
        has_thousands.then_some(Self::Thousands)
    }
}

/// The data sheet of figure 2: mantissa and exponent, or a plain number.
fn data_columns(header: &[String]) -> Option<Columns<2>> {
    let mantissa = column_named(header, &["A", "MANTISSA", "MANTISSE", "VALUE"])?;
    Some([Some(mantissa), column_named(header, &["B", "EXPONENT", "EKSPONENT"])])
}

/// An overpunched sign makes a letter of a digit, so card text depends on its lettering. It is
/// taken to have the `likely` one unless it is sound only in the other.
pub(super) fn read_all(source: &Source, likely: Lettering) -> Vec<Datum> {
    let lines: Vec<Line> = deuce_family::lines(source).collect();
    let is_sound = |data: &Vec<Datum>| data.iter().all(Datum::is_sound);
    let other = if likely == Lettering::Oslo { Lettering::Deuce } else { Lettering::Oslo };
    let data = read_lines(&lines, likely);
    if is_sound(&data) {
        data
    } else {
        Some(read_lines(&lines, other)).filter(is_sound).unwrap_or(data)
    }
}

/// Warns where data for a programme in the Oslo letters would read otherwise in DEUCE's.
pub(super) fn lettering_doubt(source: &Source) -> Option<Diagnostic> {
    let [oslo, deuce] = [Lettering::Oslo, Lettering::Deuce].map(|it| read_all(source, it));
    let (differing, _) = oslo.iter().zip(&deuce).find(|(a, b)| a.value != b.value)?;
    let message = "this card text is read in the Oslo letters, like the programme; DEUCE's differ";
    Some(Diagnostic::warning(message).at(differing.span))
}

fn read_lines(lines: &[Line], lettering: Lettering) -> Vec<Datum> {
    let mut heading: Option<Heading<2>> = None;
    let datum = |entry| match (entry, &heading) {
        (Entry::Heading(new), _) => {
            heading = Some(new);
            None
        }
        (Entry::Title(line), _) => Some(Datum::of_line(line, lettering)).filter(Datum::is_sound),
        (Entry::Cells(line, cells), Some(heading)) => Datum::of_row(&heading.record(line, &cells)),
        (Entry::Line(line), Some(heading)) if !line.is_card => {
            let row = Datum::of_row(&heading.record(line, &line.words()));
            Some(row.filter(Datum::is_sound).unwrap_or_else(|| Datum::of_line(line, lettering)))
        }
        (Entry::Line(line) | Entry::Cells(line, _), _) => Some(Datum::of_line(line, lettering)),
    };
    deuce_family::entries(lines, data_columns).into_iter().filter_map(datum).collect()
}

impl Datum {
    pub fn is_sound(&self) -> bool {
        self.value.is_ok()
    }

    pub fn of_line(line: &Line, lettering: Lettering) -> Self {
        let card = Card::new(line, lettering);
        if line.is_card || is_number_card(&card) {
            Self::of_card(&card)
        } else {
            Self::typed(&line.without_remark())
        }
    }

    /// None for a row that holds nothing but remarks and its own number.
    fn of_row(record: &Record<2>) -> Option<Self> {
        let [mantissa, exponent] = &record.fields;
        // A spreadsheet may write an exponent as 2.0.
        let text = match Figures::parse(&exponent.text).and_then(Figures::whole) {
            _ if exponent.is_empty() => mantissa.text.clone(),
            Some(whole) => format!("{} {whole:+}", mantissa.text),
            None => format!("{}e{}", mantissa.text, exponent.text),
        };
        let is_numbering = |cell: &Text| cell.text.parse::<u32>().is_ok();
        let mut findings = Findings::default();
        record.report_strays(&mut findings);
        let fault = match findings.first_error() {
            Some(fault) => fault.clone(),
            None if !mantissa.is_empty() => {
                return Some(Self::typed(&Text { text, span: record.span }));
            }
            None if exponent.is_empty() && record.filled.iter().all(is_numbering) => return None,
            None => Diagnostic::error("this row has no mantissa").at(record.span),
        };
        Some(Self { value: Err(Box::new(fault)), serial: None, doubt: None, span: record.span })
    }

    fn of_card(card: &Card) -> Self {
        let (value, serial) = (number_card::value(card), number_card::serial(card));
        Self { value: value.map_err(Box::new), serial, doubt: None, span: card.line.trimmed().span }
    }

    /// A number, or a line of a run's listing.
    pub fn typed(text: &Text) -> Self {
        let words: Vec<&str> = text.text.split_whitespace().collect();
        let listed = match words[..] {
            [batch, number, mantissa, exponent] if mantissa.starts_with(['+', '-']) => {
                let serial = batch.parse().ok().zip(number.parse().ok());
                serial.zip(floating(mantissa, exponent))
            }
            _ => None,
        };
        let value = listed.map(|(_, value)| value).or_else(|| number(&text.text));
        let unread = || {
            Diagnostic::error(format!("{text} is not a number")).at(text.span).noting(
                "write one number a line, as 37.568 or as mantissa and exponent: +3.7568 +1",
            )
        };
        let value = value.ok_or_else(unread).and_then(|value| in_range(value, text.span));
        Self {
            value: value.map_err(Box::new),
            serial: listed.map(|it| it.0),
            doubt: Doubt::of(&text.text),
            span: text.span,
        }
    }

    /// Warns of a number that could have been meant otherwise.
    pub fn doubt(&self) -> Option<Diagnostic> {
        let (message, advice) = match self.doubt.filter(|_| self.is_sound())? {
            Doubt::TwoNumbers { .. } => (
                "this is read as one number: a mantissa and its exponent",
                "write one number a line; a + before either part shows that one is meant",
            ),
            Doubt::Thousands => {
                ("the comma is read as a decimal point", "write thousands without a comma")
            }
        };
        Some(Diagnostic::warning(message).at(self.span).noting(advice))
    }

    /// Its value as a constant, with whatever is to be said of it.
    pub fn constant(self, findings: &mut Findings) -> Option<Figures> {
        // A constant cannot be two numbers, but may have its figures in groups.
        let is_plain = matches!(self.doubt, Some(Doubt::TwoNumbers { is_signed: true }));
        self.doubt().filter(|_| !is_plain).into_iter().for_each(|doubt| findings.add(doubt));
        findings.keep(self.value.map_err(|fault| *fault))
    }

    /// What is amiss where this card comes next after `previous`.
    pub fn sequence_fault(&self, previous: &Self) -> Option<Diagnostic> {
        let ((batch, number), (last_batch, last)) = self.serial.zip(previous.serial)?;
        let expected =
            if batch == last_batch { last.wrapping_add(1) % NUMBERS_IN_BATCH } else { 1 };
        let fault = match number {
            _ if number == expected || number == 1 || number == 0 && last == 0 => return None,
            _ if number == last && batch == last_batch => "is repeated".to_owned(),
            _ if number < expected => format!("is out of order: it follows {last}"),
            _ => format!("comes where {expected} should, which is missing or out of order"),
        };
        let message = format!("data card {number} of batch {batch} {fault}");
        Some(Diagnostic::error(message).at(self.span))
    }
}

/// Checks the data that follows a programme in its deck.
pub(super) fn check(data: &[Datum], findings: &mut Findings) {
    let faults = data.iter().filter_map(|datum| datum.value.clone().err().map(|fault| *fault));
    let disorder = data.windows(2).filter_map(|pair| pair[1].sequence_fault(&pair[0]));
    faults.chain(disorder).for_each(|fault| findings.add_tolerated(fault));
}

fn in_range(value: Figures, span: Span) -> Result<Figures, Diagnostic> {
    let fault = || Diagnostic::error("a number's exponent must be from -999 to +999").at(span);
    Decimal::written(value).is_in_range().then_some(value).ok_or_else(fault)
}

/// `37.568`, `3.7568e1`, `+3.7568 +1`, `+3.7568, +1` or `3.7568 × 10^1`.
fn number(text: &str) -> Option<Figures> {
    let text = text.trim_matches(['"', ';', ' ', '\t']).trim_end_matches(',');
    // One comma before the figures is a point, and more are empty cells.
    let is_point =
        text.strip_prefix(',').is_some_and(|it| it.bytes().all(|it| it.is_ascii_digit()));
    let text = if is_point { text } else { text.trim_start_matches([',', ' ']) }
        .replace("+ ", "+")
        .replace("- ", "-")
        .replace(" E", "E");
    if let Some(plain) = Figures::parse(&text) {
        return Some(plain);
    } else if let Some((mantissa, power)) = text.split_once(['×', 'x', 'X', '*', '·']) {
        let exponent = power.trim().strip_prefix("10")?.strip_prefix('^')?;
        return Some(Figures::parse(mantissa.trim())?.shifted(exponent.parse().ok()?));
    }
    let (mantissa, exponent) =
        text.split_once([' ', '\t', ';']).or_else(|| text.rsplit_once(','))?;
    floating(mantissa.trim_end_matches(','), exponent.trim_start_matches([' ', '\t', ';']))
}

/// Two bare whole numbers are more likely two data, or thousands set apart, and are refused.
fn floating(mantissa: &str, exponent: &str) -> Option<Figures> {
    let is_signed = mantissa.contains(['+', '-']) && exponent.len() != THOUSANDS_DIGITS;
    let is_marked = is_signed || mantissa.contains(['.', ',']) || exponent.starts_with(['+', '-']);
    Some(Figures::parse(mantissa).filter(|_| is_marked)?.shifted(exponent.parse().ok()?))
}
