//! Numbers from a data logger, for `sunvic logger` (Appendix 4).

use super::data::{is_comment, token};
use super::tape::Tape;
use crate::code::Token;

#[derive(Debug, PartialEq)]
pub(super) struct Logged {
    pub value: f64,
    pub digits: usize,
    pub is_spurious: bool,
}

/// Whether the logger takes the next symbol as part of a number, though `read` would pass it.
pub(super) fn is_at_letter_shift(tape: &Tape) -> bool {
    token(tape.ahead(), 0) == Some(Token::LetterShift)
}

/// Reads up to a CR or two spaces. A minus starts the number afresh; a point is spurious.
pub(super) fn read(tape: &mut Tape) -> Logged {
    let ahead = tape.ahead();
    let mut logged = Logged { value: 0.0, digits: 0, is_spurious: false };
    let (mut at, mut sign, mut follows_space) = (0, 1.0, false);
    while let Some(token) = token(ahead, at).filter(|_| !is_comment(&ahead[at..])) {
        // The logger knows nothing of shifts, so a digit's holes are a digit in either.
        let digit = ahead[at].holes.and_then(digit_of_holes).map(Token::Char);
        at += 1;
        match digit.unwrap_or(token) {
            Token::Erase => continue,
            Token::CarriageReturn | Token::NewLine | Token::Tab => break,
            Token::Char(' ') if follows_space => {
                follows_space = false;
                break;
            }
            Token::Char(' ') => {
                follows_space = true;
                continue;
            }
            Token::Char('-') => (sign, logged.value, logged.digits) = (-1.0, 0.0, 0),
            Token::Char(digit @ '0'..='9') => {
                logged.value = logged.value * 10.0 + f64::from(digit as u8 - b'0');
                logged.digits += 1;
            }
            _ => logged.is_spurious = true,
        }
        logged.is_spurious |= std::mem::take(&mut follows_space);
    }
    tape.advance(at.max(1));
    Logged {
        value: sign * logged.value,
        is_spurious: logged.is_spurious || follows_space,
        ..logged
    }
}

/// A digit is its value in four holes, and a fifth that makes their number odd.
fn digit_of_holes(holes: u16) -> Option<char> {
    char::from_digit(u32::from(holes & 15), 10).filter(|_| holes.count_ones() % 2 == 1)
}
