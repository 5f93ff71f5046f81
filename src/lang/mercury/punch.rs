//! The tape that a typed programme stands for.

use super::check::{LEADER, Survey};
use super::spelling::{self, Glyph};
use super::tape::{Line, Tape};
use super::{CODE, data};
use crate::code::Token;
use crate::lang::common::keyboard::{self, Keyboard};
use crate::lang::{Diagnostic, LEAST_LIKENESS, Source};
use crate::medium::Piece;

/// Frames of blank tape at the end.
const TRAILER: usize = 10;

/// None for a transcript.
pub(super) fn tape_for(typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
    let survey = Survey::of_any(typed);
    let tokens = match respelled(typed, &survey) {
        Ok(tokens) => tokens,
        Err(error) => return Some(Err(error)),
    };
    if is_transcript(typed, &survey, &tokens) {
        return None;
    }
    if survey.is_data {
        // A programme that reads characters would find a leader that the text has not.
        return Some(encode(tokens.into_iter()));
    }
    let has_leader = tokens.first() == Some(&Token::Blank);
    let blank = |count: usize| std::iter::repeat_n(Token::Blank, count);
    // After data, `→` would turn a missing number into a calm ending.
    let needs_arrow = !survey.is_terminated && survey.data.is_empty();
    let arrow = [Token::Char('→'), Token::NewLine].into_iter().filter(|_| needs_arrow);
    let tape = blank(if has_leader { 0 } else { LEADER }).chain(tokens).chain(arrow);
    Some(encode(tape.chain(blank(TRAILER))))
}

/// Text in the code's own characters is a transcript, of a faulty tape if need be, unless it is
/// a sound programme only by what is allowed to typed text.
fn is_transcript(typed: &Source, survey: &Survey, respelled: &[Token]) -> bool {
    let written = || typed.symbols().iter().map(|symbol| symbol.token);
    let is_typing = |token: Token| match token {
        Token::Char(glyph) => !spelling::is_in_code(glyph),
        _ => token == Token::Tab,
    };
    let has_braces = written().any(|token| !matches!(token, Token::Char(_) | Token::NewLine));
    let needs_ending = survey.is_data && typed.last_line_is_open();
    !written().any(is_typing)
        && (has_braces
            || written().eq(respelled.iter().copied()) && !needs_ending
            || !survey.is_data && survey.diagnostics.iter().any(Diagnostic::is_error))
}

fn respelled(typed: &Source, survey: &Survey) -> Result<Vec<Token>, Diagnostic> {
    let sources = [typed];
    let (mut tape, mut tokens) = (Tape::new(&sources), Vec::new());
    // Data or a fragment gets no heading, which would pass it off as a whole programme.
    let is_programme = !survey.is_data && super::recognise::likeness(typed) >= LEAST_LIKENESS;
    let mut implied = survey.implied.iter().filter(|_| is_programme).peekable();
    loop {
        while let Some((_, text)) = implied.next_if(|(at, _)| *at <= tape.position()) {
            tokens.extend(text.chars().map(Token::Char).chain([Token::NewLine]));
        }
        let Some(line) = tape.next_line() else { return Ok(tokens) };
        let start = line.range.start;
        if survey.texts.binary_search(&start).is_ok() {
            let mut glyphs = spelling::text(&line);
            for glyph in glyphs.iter_mut().filter(|glyph| !spelling::is_in_code(glyph.glyph)) {
                glyph.glyph = ' ';
            }
            merge(&line, &glyphs, &mut tokens)?;
        } else {
            let glyphs = spelling::instruction(&line);
            let is_data = survey.data.binary_search(&start).is_ok()
                || !is_programme && spelling::is_numeric(&glyphs);
            let glyphs = spaced(&line, glyphs, is_data, survey.reads_characters);
            merge(&line, &glyphs, &mut tokens)?;
        }
        tokens.push(Token::NewLine);
    }
}

/// Puts back the spaces between `glyphs`. Typed numbers get the two that part them on tape.
fn spaced(line: &Line, glyphs: Vec<Glyph>, is_data: bool, is_verbatim: bool) -> Vec<Glyph> {
    let symbols = line.source.symbols();
    let width = |from: usize, to: usize| -> usize {
        let widths = symbols[from..to].iter().map(|symbol| match symbol.token {
            Token::Char(' ') => 1,
            Token::Tab => 1 + usize::from(is_data),
            _ => 0,
        });
        widths.sum()
    };
    let spaces = |count: usize, at: usize| vec![Glyph { glyph: ' ', place: at..at }; count];
    let (mut spaced, mut end, mut last) = (Vec::new(), line.range.start, ' ');
    for glyph in glyphs {
        let gap = width(end, glyph.place.start);
        let parts = is_data && !is_verbatim && gap == 1 && data::parts_numbers(last, glyph.glyph);
        spaced.extend(spaces(gap + usize::from(parts), glyph.place.start));
        (end, last) = (glyph.place.end, glyph.glyph);
        spaced.push(glyph);
    }
    let has_comment = symbols[end..line.range.end].iter().any(|it| it.token == Token::Char('/'));
    if !has_comment {
        spaced.extend(spaces(width(end, line.range.end), line.range.end));
    }
    spaced
}

/// Adds the glyphs, and among them the blank tape and erases that the line has.
fn merge(line: &Line, glyphs: &[Glyph], tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
    let unprinted = line.symbols().map(|(at, symbol)| (at, spelling::meaning(symbol.token)));
    let mut unprinted =
        unprinted.filter(|(_, token)| matches!(token, Token::Blank | Token::Erase)).peekable();
    for glyph in glyphs {
        while let Some((_, token)) = unprinted.next_if(|(at, _)| *at < glyph.place.start) {
            tokens.push(token);
        }
        let token = match line.source.symbols().get(glyph.place.start).map(|symbol| symbol.token) {
            Some(holes @ Token::Value(0..32)) if glyph.glyph == char::REPLACEMENT_CHARACTER => {
                holes
            }
            _ if spelling::is_in_code(glyph.glyph.to_ascii_uppercase()) => {
                Token::Char(glyph.glyph.to_ascii_uppercase())
            }
            written => {
                let error = keyboard::lacks(CODE, written.unwrap_or(Token::Char(glyph.glyph)));
                return Err(error.at(line.source.span(glyph.place.clone())));
            }
        };
        tokens.push(token);
    }
    tokens.extend(unprinted.map(|(_, token)| token));
    Ok(())
}

fn encode(tokens: impl Iterator<Item = Token>) -> Result<Vec<Piece>, Diagnostic> {
    let mut keyboard = Keyboard::new(CODE)?;
    Ok(vec![Piece::tape(keyboard.code.channels, keyboard.punch(tokens)?)])
}
