//! Typed text to holes.

use super::notation::{self, Directive, Mark, Written};
use super::{Code, Encoder, Fitting, TAB_STOPS, Token};
use crate::error::{Error, Result};
use crate::medium::{CARD_COLUMNS, Kind, Piece, channels_needed, check_pieces, push_piece};

/// Punches clean text as strips of tape, or as a card a line. What the code lacks is taken in its
/// other letter case, or as a stand-in.
pub(crate) fn punch(text: &str, code: &Code) -> Result<Vec<Piece>> {
    notation::check(text)?;
    if code.kind == Kind::Card {
        check_pieces(text.lines().count())?;
    }
    let mut marks = notation::marks(text);
    let mut punch = Punch { text, pieces: Vec::new(), values: Vec::new(), folded_word_end: 0 };
    let mut code = code.clone();
    while let Some((written, directive, fitting)) = punch.up_to_directive(&mut marks, &code)? {
        let unsuited = || Error::new(format!("`{directive}` does not suit the {} code", code.name));
        let fitting =
            refit(fitting, directive, &code).ok_or_else(|| placed(unsuited(), &written))?;
        if directive == Directive::Strip {
            punch.end_piece(&code)?;
        }
        code = code.fitted(fitting);
    }
    if !punch.values.is_empty() || punch.pieces.is_empty() || code.kind == Kind::Tape {
        punch.end_piece(&code)?;
    }
    Ok(punch.pieces)
}

/// How the code lies on what `text` punches, by the directives that it opens with.
pub(crate) fn opening_fitting(text: &str, code: &Code) -> Fitting {
    let opening = notation::marks(text).map_while(|written| match written.mark {
        Mark::Directive(directive) => Some(directive),
        Mark::Tokens(..) => None,
    });
    opening
        .fold(code.fitting, |fitting, directive| refit(fitting, directive, code).unwrap_or(fitting))
}

/// None where the directive does not suit the code.
fn refit(fitting: Fitting, directive: Directive, code: &Code) -> Option<Fitting> {
    match (directive, code.kind) {
        (Directive::Cards, Kind::Card)
        | (Directive::Strip, Kind::Tape)
        | (Directive::Version(_), _) => Some(fitting),
        (Directive::Parity(parity), Kind::Tape) => Some(Fitting { parity, ..fitting }),
        (Directive::Holes(layout), Kind::Tape) if layout.count == code.channels => {
            Some(Fitting { layout, ..fitting })
        }
        (Directive::Shift(name), _) => Some(Fitting { start: code.shift_named(name)?, ..fitting }),
        _ => None,
    }
}

fn placed(error: Error, written: &Written) -> Error {
    error.at(format_args!("line {}, column {}", written.line, written.column))
}

struct Punch<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
    values: Vec<u16>,
    /// The offset up to which letters are punched as capitals.
    folded_word_end: usize,
}

impl<'a> Punch<'a> {
    /// Gives the directive that ends a stretch, and the fitting with the shift reached there.
    fn up_to_directive(
        &mut self,
        marks: &mut impl Iterator<Item = Written<'a>>,
        code: &Code,
    ) -> Result<Option<(Written<'a>, Directive, Fitting)>> {
        let mut encoder = Encoder::new(code);
        while let Some(written) = marks.next() {
            let (token, count) = match written.mark {
                Mark::Directive(directive) => {
                    let fitting = Fitting { start: encoder.shift(), ..code.fitting };
                    return Ok(Some((written, directive, fitting)));
                }
                Mark::Tokens(Token::Char(glyph), 1) if written.rest.starts_with(glyph) => {
                    let (token, glyphs) = self.meant(glyph, written.rest, code);
                    marks.by_ref().take(glyphs - 1).for_each(drop);
                    (token, 1)
                }
                Mark::Tokens(token, count) => (token, count),
            };
            for _ in 0..count {
                self.token(token, &mut encoder, code).map_err(|error| placed(error, &written))?;
            }
        }
        Ok(None)
    }

    /// What the text at `rest` stands for, and how many glyphs of it that takes.
    fn meant(&mut self, glyph: char, rest: &str, code: &Code) -> (Token, usize) {
        let offset = self.text.len() - rest.len();
        let follows_letter = self.text[..offset].ends_with(|before: char| before.is_alphabetic());
        let stands_in = |typed: &str| {
            let is_lacking = typed.len() > glyph.len_utf8() || !code.has(Token::Char(glyph));
            is_lacking && !(glyph.is_ascii_alphabetic() && (follows_letter || begins_word(rest)))
        };
        let mut stand_ins = code.table.stand_ins.iter();
        if let Some((typed, token)) =
            stand_ins.find(|(typed, _)| rest.starts_with(typed.as_str()) && stands_in(typed))
        {
            return (*token, typed.chars().count());
        }
        // Pegasus has a small v and n, but those of `seven` are capitals like the rest.
        if glyph.is_alphabetic() && !follows_letter {
            let word = rest.split(|glyph: char| !glyph.is_alphabetic()).next().unwrap_or_default();
            if word.chars().any(|letter| !code.has(Token::Char(letter))) {
                self.folded_word_end = offset + word.len();
            }
        }
        let capital = glyph.to_uppercase().next().filter(|_| offset < self.folded_word_end);
        let small = glyph.to_lowercase().next();
        let spellings = [capital, Some(glyph), small].into_iter().flatten();
        (spellings.map(Token::Char).find(|&token| code.has(token)).unwrap_or(Token::Char(glyph)), 1)
    }

    fn token(&mut self, token: Token, encoder: &mut Encoder, code: &Code) -> Result<()> {
        let is_card = code.kind == Kind::Card;
        let is_full = is_card && self.values.len() >= CARD_COLUMNS;
        match token {
            Token::NewLine if is_card => self.end_piece(code)?,
            Token::Char(' ') | Token::Tab if is_full => {}
            _ if is_full => return Err(Error::new("a card has only 80 columns")),
            Token::Tab if is_card => {
                self.values.resize((self.values.len() + 1).next_multiple_of(TAB_STOPS), 0);
            }
            Token::Tab if !code.has(token) => return self.token(Token::Char(' '), encoder, code),
            _ if encoder.encode(token, &mut self.values) => {}
            _ => return Err(Error::new(format!("the {} code has no `{token}`", code.name))),
        }
        Ok(())
    }

    fn end_piece(&mut self, code: &Code) -> Result<()> {
        let values = std::mem::take(&mut self.values);
        let widest = channels_needed(values.iter().copied().max().unwrap_or(0));
        push_piece(
            &mut self.pieces,
            match code.kind {
                Kind::Card => Piece::card(values),
                Kind::Tape => Piece::tape(code.fitting.layout.width.max(widest), values),
            },
        )
    }
}

/// Whether the letter that `text` opens with begins a word, as the x of `xv1` does not.
fn begins_word(text: &str) -> bool {
    let mut after = text.chars().skip(1);
    after.next().is_some_and(char::is_alphabetic)
        && !after.next().is_some_and(|third| third.is_ascii_digit() || third == '(')
}

#[cfg(test)]
mod tests {
    use crate::code::{builtin, punch};

    fn values(text: &str, code: &str) -> Vec<Vec<u16>> {
        punch(text, builtin(code).unwrap()).unwrap().into_iter().map(|piece| piece.values).collect()
    }

    #[test]
    fn stand_ins_and_small_letters_punch_like_the_real_glyphs() {
        let typed = values("->1,v1xv2>=n3 x 2\n^2#|@ seven xenon", "pegasus");
        assert_eq!(typed, values("→1,v1×v2≥n3 × 2\n→2≠{blank}{erase} SEVEN XENON", "pegasus"));
        assert_eq!(values("å+", "deuce-oslo")[0][..2], [0x204, 0x800]);
    }

    #[test]
    fn a_line_is_a_card_with_tab_stops() {
        let cards = values("A\t1\n\n{#fff}", "ibm-029");
        assert_eq!((cards.len(), cards[0][0], cards[0][8], cards[2][0]), (3, 0x900, 0x100, 0xfff));
        let error = punch(&"9".repeat(81), builtin("ibm-029").unwrap()).unwrap_err();
        assert_eq!(error.to_string(), "line 1, column 81: a card has only 80 columns");
    }
}
