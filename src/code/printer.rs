//! What a page printer makes of tokens.

use super::{Code, Decoder, Token};
use crate::medium::{Kind, Piece};

const UNDERLINE: char = '\u{332}';
/// No carriage is wider, so backspacing further does nothing.
pub(crate) const CARRIAGE: usize = 160;

/// Keeps the place of a card column that has no character.
const UNPRINTABLE: char = '\u{fffd}';

/// The text of each piece, ending in a new line. Lettering is passed over.
pub(crate) fn print<'a>(pieces: &'a [Piece], code: &'a Code) -> impl Iterator<Item = String> + 'a {
    let mut decoder = Decoder::new(code);
    pieces.iter().map(move |piece| {
        let (mut printer, mut page) = (Printer::default(), String::new());
        for value in piece.coded_values().take(piece.punched_length()) {
            let token = match decoder.decode(value) {
                Token::Value(_) if piece.kind == Kind::Card => Token::Char(UNPRINTABLE),
                token if code.table.shifts_space && token.shift().is_some() => Token::Char(' '),
                Token::Char(sign) if code.table.non_spacing.contains(&sign) => {
                    printer.mark(sign, &mut page);
                    continue;
                }
                token => token,
            };
            printer.print(token, &mut page);
        }
        if !page.ends_with('\n') {
            page.push('\n');
        }
        page
    })
}

#[derive(Default)]
pub(crate) struct Printer {
    /// Characters on the line so far.
    printed: usize,
    returned: bool,
    /// How far the carriage has been backspaced.
    backed: usize,
    /// The signs on the line that did not move the carriage.
    marks: Vec<char>,
}

impl Printer {
    /// Adds what `token` prints. Overprinting after a lone carriage return gets a line of its own;
    /// after a backspace, an underline goes under its character and anything else goes beside it.
    pub fn print(&mut self, token: Token, page: &mut String) {
        match token {
            Token::Char(glyph) => self.strike(glyph, page),
            Token::Tab => self.strike('\t', page),
            Token::Backspace => self.backed = (self.backed + 1).min(self.printed).min(CARRIAGE),
            Token::CarriageReturn => (self.returned, self.backed) = (true, 0),
            Token::LineFeed | Token::NewLine => {
                *self = Self::default();
                page.push('\n');
            }
            _ => {}
        }
    }

    /// Adds a sign that leaves the carriage where it is. It stands before the character that it marks.
    fn mark(&mut self, sign: char, page: &mut String) {
        self.leave_margin(page);
        page.push(sign);
        if !self.marks.contains(&sign) {
            self.marks.push(sign);
        }
    }

    fn leave_margin(&mut self, page: &mut String) {
        if self.returned && self.printed > 0 {
            self.print(Token::NewLine, page);
        }
        self.returned = false;
    }

    fn strike(&mut self, glyph: char, page: &mut String) {
        self.leave_margin(page);
        let spaces =
            |&(_, glyph): &(usize, char)| glyph != UNDERLINE && !self.marks.contains(&glyph);
        let mut printed = page.char_indices().rev().take(4 * CARRIAGE).filter(spaces);
        match (glyph, self.backed.checked_sub(1).and_then(|back| printed.nth(back))) {
            (' ', Some(_)) => {}
            ('_', Some((at, under))) if !page[at + under.len_utf8()..].starts_with(UNDERLINE) => {
                page.insert(at + under.len_utf8(), UNDERLINE);
            }
            (_, Some((_, under))) if under == glyph || glyph == '_' => {}
            _ => {
                page.push(glyph);
                self.printed += 1;
            }
        }
        self.backed = self.backed.saturating_sub(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::notation;

    #[test]
    fn overprinting_loses_nothing() {
        let (mut printer, mut page) = (Printer::default(), String::new());
        for typed in notation::tokens("if{BS*2}__ ={BS}/{CR}XX{erase}{CR}{LF}{CR}1") {
            printer.print(typed.token, &mut page);
        }
        assert_eq!(page, "i\u{332}f\u{332} =/\nXX\n1");
    }
}
