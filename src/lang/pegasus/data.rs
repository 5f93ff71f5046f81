//! Reads numbers and the directives among them (sections 3.5 and 3.14).

use super::syntax::Frames;
use super::tape::Cursor;
use crate::code::Token;
use crate::lang::Diagnostic;

pub(super) enum Datum {
    Number(Number),
    /// Q: a power of ten for the numbers that follow.
    Scale(i32),
    /// N
    Title(Frames),
    /// L
    EndOfList,
    /// Z
    Wait,
}

pub(super) struct Number {
    /// With its sign.
    numeral: String,
    pub frames: Frames,
}

impl Number {
    pub fn is_whole(&self) -> bool {
        !self.numeral.contains('.')
    }

    pub fn scaled(&self, power: i32) -> f64 {
        format!("{}e{power}", self.numeral).parse().unwrap_or(f64::INFINITY)
    }
}

/// None at the end of the tape.
pub(super) fn next(reader: &mut Cursor) -> Result<Option<Datum>, Diagnostic> {
    reader.skip_idle()?;
    if reader.token().is_none() {
        return Ok(None);
    }
    let Some(letter @ ('L' | 'N' | 'Q' | 'Z')) = reader.directive() else {
        return number(reader, false).map(|number| Some(Datum::Number(number)));
    };
    reader.at += 1;
    Ok(Some(match letter {
        'L' => Datum::EndOfList,
        'Z' => Datum::Wait,
        'N' => Datum::Title(reader.take_title()?),
        _ => Datum::Scale(scale(reader)?),
    }))
}

fn scale(reader: &mut Cursor) -> Result<i32, Diagnostic> {
    reader.skip_idle()?;
    let power = number(reader, true)?;
    let fault = |_| reader.tape.error(&power.frames, "Q takes a whole power of ten, such as Q-3");
    power.numeral.parse::<i16>().map(i32::from).map_err(fault)
}

/// The manual's own example has a space after the sign of a Q.
fn number(reader: &mut Cursor, allows_gap: bool) -> Result<Number, Diagnostic> {
    let start = reader.at;
    let Some(sign @ ('+' | '-')) = reader.glyph() else {
        let numeral = reader.take_numeral();
        if numeral.is_empty() {
            return Err(reader.unexpected("a number with its sign, or one of L, N, Q and Z"));
        }
        let fault = reader.tape.error(&(start..reader.at), "a number in the data must have a sign");
        return Err(fault.labelled(format!("write +{numeral} or -{numeral}")));
    };
    reader.at += 1;
    reader.skip(|token| token == Token::Erase || allows_gap && token == Token::Char(' '));
    let digits = reader.take_numeral();
    if digits.is_empty() {
        return Err(reader.unexpected("digits straight after the sign"));
    }
    let number = Number { numeral: format!("{sign}{digits}"), frames: start..reader.at };
    if digits.parse::<f64>().is_err() {
        return Err(reader.tape.error(&number.frames, format!("`{digits}` is not a number")));
    }
    reader.skip(|token| matches!(token, Token::Erase | Token::LetterShift));
    if reader.glyph() != Some(' ') && !reader.take_line_end()? {
        return Err(reader.unexpected("a space or a new line to end the number"));
    }
    Ok(number)
}

/// Passes the rest of a faulty number.
pub(super) fn recover(reader: &mut Cursor) {
    reader.skip(|token| token != Token::Char(' ') && !token.ends_line());
}
