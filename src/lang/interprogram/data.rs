//! The data tape ("Input of numbers", "Headings and layout of results").

use super::cursor::{self, Cursor};
use super::numeral::Numeral;
use super::syntax::{Order, Programme};
use super::tape::{self, BLANK, ERASE, Frame};
use super::typed;
use crate::code::Token;
use crate::lang::{Diagnostic, Source};

/// T754 reads this many rows after the programme, to see which reader is selected.
const TRIAL_ROWS: usize = 2;

/// What follows the programme through the reader.
pub(super) struct Following {
    trial_rows: Vec<Frame>,
    rest: Vec<Frame>,
}

/// The rest of the programme's own tape, and then each data tape from its first punched row.
pub(super) fn tape(programme: &Programme, own: &[Frame], sources: &[Source]) -> Following {
    let Some(last) = own.last() else {
        return Following { trial_rows: Vec::new(), rest: Vec::new() };
    };
    let has_headings = programme.reads_headings();
    let mut rest = with_heading_ends(&own[programme.length..], has_headings);
    let is_lost = |frame: &Frame| frame.is_typed && frame.prints();
    let trial_rows = match rest.get(..TRIAL_ROWS) {
        Some(rows) if !rows.iter().any(is_lost) => rest.drain(..TRIAL_ROWS).collect(),
        _ => vec![last.beside(ERASE, Token::Erase); TRIAL_ROWS],
    };
    for source in sources {
        trim_trailer(&mut rest);
        let frames = tape::frames(source);
        let leader = frames.iter().take_while(|frame| frame.token == Token::Blank).count();
        rest.extend(with_heading_ends(&frames[leader..], has_headings));
    }
    Following { trial_rows, rest }
}

impl Following {
    /// Keeps the rows that T754 would lose, where they are part of the data.
    pub fn for_interpreter(mut self) -> Vec<Frame> {
        if self.trial_rows.iter().any(Frame::prints) {
            self.rest.splice(..0, self.trial_rows);
        }
        self.rest
    }

    pub fn whole(self) -> Vec<Frame> {
        [self.trial_rows, self.rest].concat()
    }
}

/// For data that starts so soon after the programme that T754 would miss the start of it.
pub(super) fn warning_of_start(after: &[Frame], programme: &Programme) -> Option<Diagnostic> {
    let mut orders = programme.statements.iter().map(|statement| &statement.order);
    let reads = programme.reads_headings() || orders.any(|order| matches!(order, Order::Input(_)));
    let lost =
        after.iter().take(TRIAL_ROWS).find(|frame| reads && frame.prints() && !frame.is_typed)?;
    Some(
        Diagnostic::warning(
            "the 1960 compiler loses this character, though the interpreter reads it",
        )
        .at(lost.span)
        .noting("it uses up the two rows after the programme; erases or spaces there are safe"),
    )
}

/// Takes off the run-out before another tape goes in, all but the blank that ends a heading.
fn trim_trailer(frames: &mut Vec<Frame>) {
    let Some(last) = frames.iter().rposition(Frame::prints) else { return frames.clear() };
    let line = frames[..last]
        .iter()
        .rposition(|frame| matches!(frame.token, Token::NewLine | Token::Blank));
    let is_heading = !is_numbers(&frames[line.map_or(0, |end| end + 1)..=last]);
    if let Some(blank) = frames[last..].iter().position(|frame| frame.token == Token::Blank) {
        let (blank, here) = (last + blank, frames[last]);
        frames.truncate(blank);
        let space = here.beside(tape::SPACE, Token::Char(' '));
        frames.push(if is_heading { here.beside(BLANK, Token::Blank) } else { space });
    }
}

fn is_numbers(line: &[Frame]) -> bool {
    let text = cursor::spelling(line);
    let is_number = |word: &str| {
        let is_numeric =
            word.chars().all(|glyph| glyph.is_ascii_digit() || "+-.(),".contains(glyph));
        matches!(word, "END" | "#")
            || is_numeric && word.contains(|glyph: char| glyph.is_ascii_digit())
    };
    !text.is_empty() && text.replace("- ", "-").split(' ').all(is_number)
}

/// In typed data with no blank tape, a heading ends at the next line that is all numbers.
fn with_heading_ends(frames: &[Frame], has_headings: bool) -> Vec<Frame> {
    if !has_headings || frames.iter().any(|frame| !frame.is_typed || frame.token == Token::Blank) {
        return frames.to_vec();
    }
    let (mut ends, mut start, mut is_in_heading) = (Vec::new(), 0, false);
    while start < frames.len() {
        let end = tape::next_line(frames, start);
        if !is_numbers(&frames[start..end]) {
            is_in_heading |= frames[start..end].iter().any(Frame::prints);
        } else if std::mem::take(&mut is_in_heading) {
            ends.push(start);
        }
        start = end;
    }
    ends.extend(is_in_heading.then_some(frames.len()));
    typed::with_blanks(frames, &ends)
}

pub(super) struct Data {
    frames: Vec<Frame>,
    at: usize,
}

pub(super) enum Datum {
    Number(Numeral),
    /// END or `#`.
    End,
    RunOut,
}

impl Data {
    pub fn new(frames: Vec<Frame>) -> Self {
        Self { frames, at: 0 }
    }

    pub fn is_empty(&self) -> bool {
        !self.frames.iter().any(Frame::prints)
    }

    /// Gives a warning too, where the number may not be what was meant.
    pub fn next(&mut self) -> Result<(Datum, Option<Diagnostic>), Diagnostic> {
        let mut cursor = Cursor::new(&self.frames, self.at);
        while cursor.eat('\n') || cursor.eat(',') || cursor.eat('&') {}
        let read = match cursor.peek() {
            None => (Datum::RunOut, None),
            Some('0'..='9' | '.' | '+' | '-') => number(&mut cursor)?,
            _ if cursor.eat('#') || cursor.eat_word("END") => (Datum::End, None),
            Some(_) => {
                let advice = "COPY TAPE or IGNORE TAPE takes a heading off the data";
                return Err(cursor.expected("a number or END in the data").noting(advice));
            }
        };
        self.at = cursor.at;
        Ok(read)
    }

    /// The frames up to the next blank row, which is passed. None where no blank row is left.
    pub fn heading(&mut self) -> Option<&[Frame]> {
        let start = self.at;
        let length = self.frames[start..].iter().position(|frame| frame.token == Token::Blank)?;
        self.at += length + 1;
        Some(&self.frames[start..start + length])
    }
}

/// Reads a number and the character that ends it.
fn number(cursor: &mut Cursor) -> Result<(Datum, Option<Diagnostic>), Diagnostic> {
    let start = cursor.at;
    let is_comma = |token| token == Token::Char(',');
    let numeral =
        Numeral::read(cursor, |token| cursor::is_silent(token) || token == Token::Char(','))?;
    let doubt = |message: &str| Some(Diagnostic::warning(message).at(numeral.span));
    let mut warning = numeral.index_warning();
    if cursor.frames[start..cursor.at].iter().any(|frame| is_comma(frame.token)) {
        warning = doubt("a comma does not end a number, so these digits are read as one");
    }
    if !numeral.has_index() {
        cursor.skip(|token| cursor::is_silent(token) || is_comma(token));
        match cursor.token() {
            Some(Token::Char(' ') | Token::NewLine | Token::Tab | Token::Stop) => cursor.at += 1,
            Some(token) => {
                let message =
                    format!("a number in the data has to end with a space, not `{token}`");
                return Err(Diagnostic::error(message).at(cursor.frames[cursor.at].span));
            }
            None => warning = doubt("the tape ends within this number, which may be cut short"),
        }
    }
    Ok((Datum::Number(numeral), warning))
}
