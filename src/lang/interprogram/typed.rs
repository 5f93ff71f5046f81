//! Puts in the blank tape that a typist may leave out.

use std::ops::Range;

use super::cursor::{self, Cursor};
use super::tape::{self, BLANK, FIGURE_SHIFT, Frame, LETTER_SHIFT};
use super::vocabulary::{self, OPERATIONS, Operation};
use crate::code::Token;
use crate::lang::Diagnostic;

/// How each preliminary statement after the title begins, once its spaces are taken out.
const AFTER_TITLE: [&str; 3] = ["SYMBOLSFOR", "MAXIMUMSUBSCRIPTS", "COMPILETHEFOLLOWING"];

/// The first line of `cursor` without its spaces.
fn squeezed_line(cursor: Cursor) -> String {
    let line = &cursor.frames[cursor.at..tape::next_line(cursor.frames, cursor.at)];
    cursor::spelling(line).replace(' ', "")
}

/// Whether a line plainly begins statement (2), (3) or (4).
pub(super) fn follows_title(cursor: Cursor) -> bool {
    let line = squeezed_line(cursor);
    let numbered = ["(2)", "(3)", "(4)"].into_iter().find_map(|number| line.strip_prefix(number));
    let has_key =
        |rest: &str| ["INTEGERS", "SUBSCRIPTS", "GRAM"].iter().any(|key| rest.contains(key));
    let words = line.trim_start_matches(|glyph: char| !glyph.is_ascii_uppercase());
    numbered.is_some_and(has_key) || AFTER_TITLE.iter().any(|opening| words.starts_with(opening))
}

/// Where blank tape is to be understood after the typed characters from `start`: before the first
/// later line that `ends`. None if a blank is typed, before anything else that it could belong to.
pub(super) fn implied_blank(
    frames: &[Frame],
    start: usize,
    ends: fn(Cursor) -> bool,
) -> Option<usize> {
    frames.get(start).filter(|frame| frame.is_typed)?;
    let (mut line, mut first_ending) = (start, None);
    while line < frames.len() {
        let (next, cursor) = (tape::next_line(frames, line), Cursor::new(frames, line));
        let blank = frames[line..next].iter().position(|frame| frame.token == Token::Blank);
        if line > start && first_ending.is_none() && ends(cursor) {
            first_ending = Some(line);
        }
        let before_blank = Cursor::new(&frames[..blank.map_or(next, |at| line + at)], line);
        if first_ending.is_some() && claims_next_blank(before_blank) {
            break;
        }
        if blank.is_some() {
            return None;
        }
        line = next;
    }
    first_ending
}

/// Where characters with no blank tape run to more lines than one, a mistyped statement may have
/// been taken for the last of them.
pub(super) fn guessed_end(frames: &[Frame], characters: Range<usize>) -> Option<Diagnostic> {
    let lines = frames[characters].split(|frame| frame.token == Token::NewLine);
    let worded = lines.filter(|line| line.iter().any(|it| it.shift() == Some(LETTER_SHIFT)));
    let later: Vec<&[Frame]> = worded.skip(1).collect();
    let is_like_statement = |line: &&&[Frame]| {
        let mut clauses = line.split(|frame| frame.token == Token::Char(','));
        clauses.any(|clause| vocabulary::begins_statement(Cursor::new(clause, 0)))
    };
    let suspect = later.iter().find(is_like_statement);
    let line = *suspect.or(later.last())?;
    let span = Cursor::new(line, line.len()).span_from(line.iter().position(Frame::prints)?);
    let found = match suspect {
        Some(_) => {
            Diagnostic::warning("this line is like a statement, but is taken for characters")
        }
        None => Diagnostic::note("the characters to be punched are taken to end with this line"),
    };
    Some(found.at(span).noting("they run on to the next sound statement, unless {blank} ends them"))
}

/// Whether the next blank after this line is for other characters, or for the data.
fn claims_next_blank(mut line: Cursor) -> bool {
    line.frames = &line.frames[..tape::next_line(line.frames, line.at)];
    if follows_title(line) {
        return true;
    }
    while line.peek().is_some() {
        if matches!(
            vocabulary::read(&mut line, OPERATIONS),
            Some(Operation::Punch | Operation::End)
        ) {
            return true;
        }
        if line.word().is_none() {
            line.at += 1;
        }
    }
    false
}

/// `frames` with a blank before each of `places`, in letter shift as the manual asks.
pub(super) fn with_blanks(frames: &[Frame], places: &[usize]) -> Vec<Frame> {
    let mut mended = Vec::with_capacity(frames.len() + 3 * places.len());
    let (mut copied, mut shift) = (0, FIGURE_SHIFT);
    for &place in places.iter().filter(|&&place| place > 0) {
        mended.extend(&frames[copied..place]);
        shift = tape::last_shift(&frames[copied..place]).unwrap_or(shift);
        copied = place;
        let (here, is_in_figures) = (frames[place - 1], shift == FIGURE_SHIFT);
        mended.extend(is_in_figures.then(|| here.beside(LETTER_SHIFT, Token::LetterShift)));
        mended.push(here.beside(BLANK, Token::Blank));
        mended.extend(is_in_figures.then(|| here.beside(FIGURE_SHIFT, Token::FigureShift)));
    }
    mended.extend(&frames[copied..]);
    mended
}
