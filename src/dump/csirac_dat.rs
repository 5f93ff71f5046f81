//! CSIRACEM's spelling of 5-hole tape: capitals and figures as themselves with their shifts
//! implied, and a small letter for each control.
//!
//! The emulator punches a figure shift before an opening figure or space, and takes no notice of
//! `f` and `l` when it adds shifts, so it gives some tapes needless ones. The file of such a tape
//! ends in DOS's end-of-file byte, which is the sign to read it exactly.

use std::io::Write;

use super::pieces::frames;
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, share};
use crate::code::typed::END_OF_FILE;
use crate::code::{Code, Decoder, Encoder, Token, builtin};
use crate::error::{Error, Result};
use crate::medium::{Piece, Reading};

const CODE: &str = "csirac-flexowriter";
/// That `$` stands for the pound sign, which ASCII lacks, is inferred.
const SPELLINGS: [(char, Token); 9] = [
    ('b', Token::Blank),
    ('f', Token::FigureShift),
    ('l', Token::LetterShift),
    ('s', Token::Stop),
    ('e', Token::Erase),
    ('x', Token::Char('×')),
    ('$', Token::Char('£')),
    ('\n', Token::NewLine),
    ('\t', Token::Tab),
];

pub(super) static FORMAT: Format = Format {
    name: "csirac-dat",
    summary: "CSIRAC 5-hole tape as the CSIRACEM emulator spells it",
    extensions: &["dat"],
    holds: Holds::Tape(5),
    keeps_width: true,
    code: Some(CODE),
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn token(glyph: char) -> Token {
    let found = SPELLINGS.iter().find(|(spelling, _)| *spelling == glyph);
    found.map_or(Token::Char(glyph), |(_, token)| *token)
}

fn recognise(input: &Input) -> Option<Sign> {
    let (text, code) = (input.text?, builtin(CODE).ok()?);
    let small = || text.chars().filter(|glyph| glyph.is_lowercase());
    let are_controls =
        small().next().is_none() || share(small(), |glyph| code.has(token(glyph))) > 0.9;
    if !are_controls || share(text.chars(), |glyph| code.has(token(glyph))) < 0.95 {
        None
    } else if text.contains("bbb") || text.contains("eee") || text.contains("\nb(") {
        Likeness::Likely.since("its small letters are CSIRACEM's controls")
    } else {
        Likeness::Readable.since("it has only Flexowriter characters")
    }
}

/// Whether a file that opens with `token` has a figure shift before it.
fn implies_opening(token: Token, code: &Code) -> bool {
    let is_figure = (0..32).any(|frame| code.meaning(0, frame) == token);
    is_figure && matches!(token, Token::Char(_) | Token::NewLine | Token::Tab)
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let (text, code) = (as_text(bytes)?, builtin(CODE)?);
    let is_exact = bytes.last() == Some(&END_OF_FILE);
    let (mut encoder, mut values) = (Encoder::new(code), Vec::new());
    if !is_exact && text.starts_with(|first| implies_opening(token(first), code)) {
        let _ = encoder.encode(Token::FigureShift, &mut values);
    }
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        for (column, glyph) in (1..).zip(line.chars()) {
            let is_unnoticed = !is_exact && token(glyph).shift().is_some();
            let encoder = if is_unnoticed { &mut encoder.clone() } else { &mut encoder };
            if !encoder.encode(token(glyph), &mut values) {
                return Err(Error::new(format!(
                    "line {number}, column {column}: `{glyph}` is neither a Flexowriter character \
                     nor one of the controls b, f, l, s, x and e (--from text takes typed text)"
                )));
            }
        }
    }
    let pieces = vec![Piece::tape(code.channels, values)];
    Ok(Reading { code: Some(CODE.to_owned()), ..Reading::of(pieces) })
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    let code = builtin(CODE)?;
    let frames: Vec<u16> = frames(reading).map(|frame| frame & 31).collect();
    let exact = || Some(spell(&frames, true, code)? + &char::from(END_OF_FILE).to_string());
    Ok(out.write_all(spell(&frames, false, code).or_else(exact).unwrap_or_default().as_bytes())?)
}

/// None where the emulator would add a shift, which cannot happen with `is_exact`.
fn spell(frames: &[u16], is_exact: bool, code: &Code) -> Option<String> {
    let (mut decoder, mut text) = (Decoder::new(code), String::new());
    // The shift that the file's reader believes the tape to be in.
    let mut believed = 0;
    for (index, &frame) in frames.iter().enumerate() {
        let token = decoder.decode(frame);
        let has_opening = index == 0 && !is_exact;
        if code.meaning(believed, frame) != token || has_opening && implies_opening(token, code) {
            return None;
        }
        if let Some(after) = code.shift_after(token) {
            let is_implied = frames.get(index + 1).is_some_and(|&next| {
                let meant = code.meaning(after, next);
                let opens =
                    has_opening && token == Token::FigureShift && implies_opening(meant, code);
                opens || code.meaning(believed, next) != meant
            });
            believed = if is_implied || is_exact { after } else { believed };
            if is_implied {
                continue;
            }
        }
        match SPELLINGS.iter().find(|(_, spelt)| *spelt == token) {
            Some((spelling, _)) => text.push(*spelling),
            None => text.push_str(&token.to_string()),
        }
    }
    Some(text)
}
