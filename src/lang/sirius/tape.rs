//! A source as frames for the reader.

use crate::code::Token;
use crate::lang::common::keyboard::{self, Keyboard};
use crate::lang::sirius_family::CODE;
use crate::lang::{Diagnostic, Source, Span, ferranti_family};
use crate::medium::Kind;

pub(super) const CHANNELS: u8 = 5;
pub(super) const END_MARK: Token = Token::Char('→');

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub holes: u16,
    pub token: Token,
    pub span: Span,
}

/// A frame that is punched, or a key to strike.
struct Key {
    holes: Option<u16>,
    token: Token,
    span: Span,
}

/// A space or an empty line would be loaded as part of the programme, so those are left out of
/// plain typing, which may lack its end mark too. A transcript is taken as it stands.
pub(super) fn programme(source: &Source) -> Result<Vec<Frame>, Diagnostic> {
    let mut keys = keys(source)?;
    let is_plain = |key: &Key| {
        key.holes.is_none() && matches!(key.token, Token::Char(_) | Token::NewLine | Token::Tab)
    };
    if keys.iter().all(is_plain) {
        let end = keys.iter().position(|key| key.token == END_MARK);
        let mut rest = keys.split_off(end.unwrap_or(keys.len()));
        keys.retain(|key| !matches!(key.token, Token::Char(' ') | Token::Tab));
        keys.dedup_by(|key, before| [key.token, before.token] == [Token::NewLine; 2]);
        keys.pop_if(|key| key.token == Token::NewLine && rest.is_empty());
        keys.drain(..usize::from(keys.first().is_some_and(|key| key.token == Token::NewLine)));
        if let Some(&Key { span, .. }) = keys.last().filter(|_| rest.is_empty()) {
            rest.extend([END_MARK; 2].map(|token| Key { holes: None, token, span }));
        }
        keys.append(&mut rest);
    }
    punch(keys)
}

pub(super) fn data(source: &Source) -> Result<Vec<Frame>, Diagnostic> {
    punch(keys(source)?)
}

fn keys(source: &Source) -> Result<Vec<Key>, Diagnostic> {
    for (start, piece) in source.pieces() {
        if piece.kind == Kind::Card || piece.values.iter().any(|frame| frame >> CHANNELS != 0) {
            let file = source.place(start).file;
            return Err(Diagnostic::error(format!(
                "{file} is not 5-hole tape, which Sirius reads"
            )));
        }
    }
    let mut keys: Vec<Key> = Vec::new();
    for (at, symbol) in source.symbols().iter().enumerate() {
        let (holes, span) = (symbol.holes, source.span(at..at + 1));
        let token = match holes.map_or(ferranti_family::meaning(symbol.token), |_| symbol.token) {
            Token::Char(glyph) if holes.is_none() => {
                if let Some(Key { holes: None, token: Token::Char(before), .. }) = keys.last_mut()
                    && let Some(joined) = ferranti_family::joined(*before, glyph)
                {
                    *before = joined;
                    continue;
                }
                Token::Char(ferranti_family::stood_for(glyph).unwrap_or(glyph))
            }
            token => token,
        };
        keys.push(Key { holes, token, span });
    }
    Ok(keys)
}

fn punch(keys: Vec<Key>) -> Result<Vec<Frame>, Diagnostic> {
    let (mut keyboard, mut frames) = (Keyboard::new(CODE)?, Vec::new());
    let has_small_letters = keys.iter().any(|key| ferranti_family::is_small_letter(key.token));
    for Key { holes, token, span } in keys {
        let key = match (holes, token) {
            (Some(holes), _) => Token::Value(holes),
            (None, Token::Char(glyph)) if has_small_letters => {
                Token::Char(glyph.to_ascii_uppercase())
            }
            (None, token) => token,
        };
        let struck = keyboard.strike(key).ok_or_else(|| keyboard::lacks(CODE, key).at(span))?;
        frames.extend(struck.map(|(holes, token)| Frame { holes, token, span }));
    }
    Ok(frames)
}
