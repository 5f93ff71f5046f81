//! What is wrong with a tape or deck: by its language if it has one, or else by its code.

use std::ops::Range;

use crate::code::{Code, Decoder, Token};
use crate::identify::{self, Item};
use crate::lang::{Language, Settings, Severity, Source, Symbol};

/// A tape is one of numbers if this share of what it prints could be part of a number.
const NUMERIC_SHARE: f32 = 0.85;
/// How far along its line, either way, the cause of a fault is first looked for.
const REACH: usize = 200;
/// A lost line ending runs two lines together, and a false one parts one, so a fault's site takes
/// in so many symbols beyond its line.
const BEFORE_LINE: usize = 3;
pub(super) const AFTER_LINE: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub message: String,
    /// Among the source's symbols: where it is, and where its cause may be.
    pub at: usize,
    pub site: Range<usize>,
}

impl Fault {
    /// A frame that is put in or taken out moves a fault by one.
    pub fn is(&self, other: &Self) -> bool {
        self.at.abs_diff(other.at) <= 1 && self.message == other.message
    }
}

pub(super) struct Findings {
    pub source: Source,
    /// In order of place.
    pub faults: Vec<Fault>,
    pub warnings: usize,
}

impl Findings {
    pub fn has(&self, fault: &Fault) -> bool {
        let near = &self.faults[self.faults.partition_point(|known| known.at + 1 < fault.at)..];
        near.iter().take_while(|known| known.at <= fault.at + 1).any(|known| known.is(fault))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Judge<'a> {
    Grammar(&'static dyn Language, &'a Settings),
    /// Ferranti digits have an odd number of holes, so one wrong hole makes a non-digit.
    Numbers,
    /// Parity, and values with no meaning.
    Code,
}

impl<'a> Judge<'a> {
    pub fn of(items: &[Item], settings: &'a Settings) -> Self {
        if let Some(language) = items.iter().find_map(|item| item.language) {
            return Self::Grammar(language, settings);
        }
        let source = identify::source(items);
        let printed = || {
            source
                .symbols()
                .iter()
                .filter(|symbol| matches!(symbol.token, Token::Char(glyph) if glyph != ' '))
        };
        let numeric = printed().filter(|symbol| is_numeric(symbol.token)).count();
        let has_odd_digits = source.code().is_some_and(|code| has_odd_digits(code));
        if has_odd_digits && numeric as f32 > NUMERIC_SHARE * printed().count() as f32 {
            Self::Numbers
        } else {
            Self::Code
        }
    }

    pub fn examine(self, items: &[Item]) -> Findings {
        let source = identify::source(items);
        let on_line = |at: usize, message: String| Fault { message, at, site: site(&source, at) };
        let (mut faults, warnings): (Vec<Fault>, usize) = match self {
            Self::Grammar(language, settings) => {
                let found = language.check(&source, settings).diagnostics;
                let warnings =
                    found.iter().filter(|found| found.severity == Severity::Warning).count();
                let errors = found.into_iter().filter(|found| found.is_error());
                (
                    errors
                        .map(|error| {
                            on_line(error.span.map_or(0, |span| span.start), error.message)
                        })
                        .collect(),
                    warnings,
                )
            }
            Self::Numbers => {
                (not_numbers(&source).map(|(at, message)| on_line(at, message)).collect(), 0)
            }
            Self::Code => (against_code(items, &source), 0),
        };
        faults.sort_by_key(|fault| fault.at);
        Findings { source, faults, warnings }
    }
}

/// Where the cause of a fault at `at` may be.
pub(super) fn site(source: &Source, at: usize) -> Range<usize> {
    let line = line_near(source, at);
    line.start.saturating_sub(BEFORE_LINE)..line.end + AFTER_LINE
}

/// The part of its line that is near `at`. A binary tape may be all one line.
fn line_near(source: &Source, at: usize) -> Range<usize> {
    let (symbols, ends) = (source.symbols(), |symbol: &Symbol| symbol.token.ends_line());
    let at = at.min(symbols.len().saturating_sub(1));
    let (first, beyond) = (at.saturating_sub(REACH), symbols.len().min(at + REACH));
    let start = symbols[first..at].iter().rposition(ends).map_or(first, |end| first + end + 1);
    start..symbols[at..beyond].iter().position(ends).map_or(beyond, |end| at + end)
}

fn is_numeric(token: Token) -> bool {
    matches!(token, Token::Char('0'..='9' | '.' | '+' | '-'))
}

fn has_odd_digits(code: &Code) -> bool {
    let digits = || {
        (0..32u16)
            .filter(|&value| matches!(Decoder::new(code).decode(value), Token::Char('0'..='9')))
    };
    digits().count() == 10 && digits().all(|value| value.count_ones() % 2 == 1)
}

/// What touches a digit and has no place in a number.
fn not_numbers(source: &Source) -> impl Iterator<Item = (usize, String)> + '_ {
    let token = |at: Option<usize>| Some(source.symbols().get(at?)?.token);
    let is_digit = move |at: Option<usize>| matches!(token(at), Some(Token::Char('0'..='9' | '.')));
    source.symbols().iter().enumerate().filter_map(move |(at, symbol)| {
        let (after_digit, before_digit) = (is_digit(at.checked_sub(1)), is_digit(Some(at + 1)));
        let is_astray = match symbol.token {
            Token::Char('+' | '-') | Token::Blank | Token::Erase => after_digit && before_digit,
            Token::Char('0'..='9' | '.' | ' ')
            | Token::CarriageReturn
            | Token::LineFeed
            | Token::NewLine => false,
            _ => after_digit || before_digit && symbol.token != Token::FigureShift,
        };
        is_astray.then(|| (at, format!("`{}` stands in a number", symbol.token)))
    })
}

fn against_code(items: &[Item], source: &Source) -> Vec<Fault> {
    let pieces = items
        .iter()
        .flat_map(|item| item.pieces().iter().map(|piece| (piece, item.code.as_deref())));
    let mut faults = Vec::new();
    for ((piece, code), (start, _)) in pieces.zip(source.pieces()) {
        let Some(code) = code else { continue };
        for (at, value) in (start..).zip(piece.coded_values()) {
            let message = match source.symbols()[at].token {
                _ if code.breaks_parity(value) => "its parity is wrong".to_owned(),
                Token::Value(_) => format!("it has no meaning in the {} code", code.name),
                _ => continue,
            };
            faults.push(Fault { message, at, site: at..at + 1 });
        }
    }
    faults
}
