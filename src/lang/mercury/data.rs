//! Numbers on a data tape, for `read` (Part 1).

use super::fault::Fault;
use super::spelling;
use super::tape::Tape;
use crate::code::Token;
use crate::lang::{Diagnostic, Span, Symbol};

const LARGEST_EXPONENT: f64 = 126.0;
const PRINTED_EXPONENT_PLACES: usize = 3;

/// What comes next on the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// A space, a line ending or the like, which has been passed.
    Passed,
    /// `→`, which has been passed.
    NextTape,
    Number,
    End,
}

pub(super) struct Datum {
    pub value: f64,
    pub span: Option<Span>,
    pub warning: Option<Diagnostic>,
    pub has_exponent: bool,
}

pub(super) fn token(symbols: &[Symbol], at: usize) -> Option<Token> {
    symbols.get(at).map(|symbol| spelling::meaning(symbol.token))
}

/// Whether `symbols` open with these two characters, typed.
fn typed_pair(symbols: &[Symbol], pair: [char; 2]) -> bool {
    matches!(symbols, [a, b, ..] if a.holes.is_none() && [a.token, b.token] == pair.map(Token::Char))
}

pub(super) fn is_comment(symbols: &[Symbol]) -> bool {
    typed_pair(symbols, ['/', '/'])
}

fn arrow_length(symbols: &[Symbol]) -> Option<usize> {
    match token(symbols, 0)? {
        Token::Char(glyph) if spelling::stood_for(glyph) == '→' => Some(1),
        _ => typed_pair(symbols, ['-', '>']).then_some(2),
    }
}

fn ends_line(token: Token) -> bool {
    token.ends_line() || token == Token::CarriageReturn
}

/// Passes one thing that is not part of a number.
pub(super) fn pass_gap(tape: &mut Tape) -> Gap {
    if !tape.reload() {
        return Gap::End;
    }
    let ahead = tape.ahead();
    let (gap, length) = match (arrow_length(ahead), token(ahead, 0)) {
        (Some(length), _) => (Gap::NextTape, length),
        _ if is_comment(ahead) => {
            (Gap::Passed, ahead.iter().take_while(|symbol| !ends_line(symbol.token)).count())
        }
        (_, Some(Token::Char(' '))) => (Gap::Passed, 1),
        (_, Some(Token::Char(_) | Token::Value(_))) => (Gap::Number, 0),
        _ => (Gap::Passed, 1),
    };
    tape.advance(length);
    gap
}

/// Whether a single typed space between these two parts one number from the next.
pub(super) fn parts_numbers(before: char, after: char) -> bool {
    matches!(before, '0'..='9' | '.') && matches!(after, '0'..='9' | '.' | '-' | '+' | '→' | '^')
}

/// Reads the number that the tape is at, or gives fault 32. Either way the tape moves on.
pub(super) fn number(tape: &mut Tape) -> Result<Datum, Diagnostic> {
    let (start, ahead) = (tape.position(), tape.ahead());
    let mut glyphs: Vec<(char, usize)> = Vec::new();
    let (mut at, mut spaces, mut remark) = (0, 0, None);
    loop {
        let last = glyphs.last().map_or(',', |(glyph, _)| *glyph);
        let glyph = match token(ahead, at) {
            None => {
                remark = Some("this number has no CR LF or two spaces after it; is it whole?");
                break;
            }
            Some(token) if ends_line(token) || is_comment(&ahead[at..]) => break,
            // A printed exponent has up to two spaces before it.
            Some(Token::Char(' ') | Token::Tab) if last == ',' => None,
            Some(Token::Tab) => break,
            Some(Token::Char(' ')) if spaces == 1 => break,
            Some(Token::Char(' ')) => {
                spaces = 1;
                None
            }
            Some(Token::Char(glyph)) => Some(glyph),
            Some(Token::Value(_)) => Some(char::REPLACEMENT_CHARACTER),
            Some(_) => None,
        };
        if let Some(glyph) = glyph {
            if std::mem::take(&mut spaces) == 1 && parts_numbers(last, glyph) {
                if ahead[at].holes.is_none() {
                    remark = Some("one space is taken to end this number, though a tape needs two");
                    break;
                }
                remark = Some("one space does not end a number on tape, and is passed over");
            }
            glyphs.push((glyph, at));
        }
        at += 1;
    }
    let span_of = |from: usize, to: usize| {
        let mut reader = *tape;
        reader.advance(to);
        reader.span_from(start + from)
    };
    let span = span_of(0, glyphs.last().map_or(1, |(_, at)| at + 1));
    let value = value(&glyphs).map_err(|(detail, place)| Diagnostic {
        span: place.map_or(span, |at| span_of(at, at + 1)),
        ..Fault::SpuriousCharacter.error(detail)
    });
    tape.advance(at.max(1));
    let comma = glyphs.iter().position(|(glyph, _)| *glyph == ',');
    if comma.is_some_and(|comma| is_like_list(&glyphs, comma, ahead)) {
        remark = Some("this is read as one number: what follows a comma is a power of ten");
    }
    let warning = remark.map(|remark| Diagnostic { span, ..Diagnostic::warning(remark) });
    Ok(Datum { value: value?, span, warning, has_exponent: comma.is_some() })
}

/// Whether a space is typed after the comma, as in a list, and the number is not as `print` sets
/// one out: with one figure before its point, and three places for its exponent.
fn is_like_list(glyphs: &[(char, usize)], comma: usize, symbols: &[Symbol]) -> bool {
    let at = glyphs[comma].1;
    let is_spaced = glyphs.get(comma + 1).is_some_and(|(_, next)| *next > at + 1);
    let is_printed = glyphs.last().is_some_and(|(_, last)| *last >= at + PRINTED_EXPONENT_PLACES)
        && glyphs[..comma].iter().any(|(glyph, _)| *glyph == '.')
        && decimal(&glyphs[..comma]).is_ok_and(|(_, mantissa)| mantissa.abs() < 10.0);
    symbols[at].holes.is_none() && is_spaced && !is_printed
}

/// What is wrong with a number, and at which symbol if at any one.
type Flaw = (String, Option<usize>);

/// `a` or `a,b`, which is a·10^b.
fn value(glyphs: &[(char, usize)]) -> Result<f64, Flaw> {
    let mut parts = glyphs.splitn(2, |(glyph, _)| *glyph == ',');
    let (mantissa, plain) = decimal(parts.next().unwrap_or_default())?;
    let Some((_, exponent)) = parts.next().map(decimal).transpose()?.filter(|_| plain != 0.0)
    else {
        return Ok(plain);
    };
    if exponent.fract() != 0.0 || exponent.abs() > LARGEST_EXPONENT {
        let detail = "what follows a comma is a power of ten, a whole number from -126 to 126";
        return Err((detail.to_owned(), None));
    }
    Ok(format!("{mantissa}e{exponent}").parse().unwrap_or(f64::INFINITY))
}

fn decimal(glyphs: &[(char, usize)]) -> Result<(String, f64), Flaw> {
    let mut text = String::new();
    for &(glyph, at) in glyphs {
        let fits = match glyph {
            '+' | '-' => text.is_empty(),
            '.' => !text.contains('.'),
            _ => glyph.is_ascii_digit(),
        };
        if !fits {
            return Err((format!("`{}` has no place in a number", glyph.escape_debug()), Some(at)));
        }
        text.push(glyph);
    }
    let value = text.parse().map_err(|_| ("this number lacks its digits".to_owned(), None))?;
    Ok((text, value))
}
