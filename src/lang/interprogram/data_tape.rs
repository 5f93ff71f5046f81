//! Joins what follows a programme and each data tape into one, as the reader would be given them.

use super::cursor;
use super::data::Data;
use super::syntax::{Order, Programme};
use super::tape::{self, BLANK, ERASE, FIGURE_SHIFT, Frame};
use super::typed;
use crate::code::Token;
use crate::lang::{Diagnostic, Source};

/// T754 reads this many rows after the programme, to see which reader is selected.
const TRIAL_ROWS: usize = 2;

/// What follows the programme through the reader.
#[derive(Default)]
pub(super) struct Following {
    trial_rows: Vec<Frame>,
    rest: Vec<Frame>,
    /// Where each separate data tape starts among the rest.
    starts: Vec<usize>,
}

/// The rest of the programme's own tape, and then each data tape from its first punched row.
pub(super) fn following(programme: &Programme, own: &[Frame], sources: &[Source]) -> Following {
    let Some(last) = own.last() else { return Following::default() };
    let mut rest = own[programme.length..].to_vec();
    if programme.reads_headings() {
        rest = as_punched(&rest);
    }
    let is_lost = |frame: &Frame| frame.is_typed && (frame.prints() || frame.is_shift());
    let trial_rows = match rest.get(..TRIAL_ROWS) {
        Some(rows) if !rows.iter().any(is_lost) => rest.drain(..TRIAL_ROWS).collect(),
        _ => vec![last.beside(ERASE, Token::Erase); TRIAL_ROWS],
    };
    let mut starts = Vec::new();
    for source in sources {
        trim_trailer(&mut rest);
        starts.push(rest.len());
        rest.extend(separate(source));
    }
    Following { trial_rows, rest, starts }
}

/// A data tape from its first punched row. Typed text is given what a typist would have punched,
/// whether it is to be read at once or kept.
pub(super) fn separate(source: &Source) -> Vec<Frame> {
    let frames = tape::frames(source);
    let leader = frames.iter().take_while(|frame| frame.token == Token::Blank).count();
    as_punched(&frames[leader..])
}

impl Following {
    /// Keeps the rows that T754 would lose, where they are part of the data.
    pub fn for_interpreter(mut self) -> Data {
        if self.trial_rows.iter().any(Frame::prints) {
            self.rest.splice(..0, self.trial_rows);
            self.starts.iter_mut().for_each(|start| *start += TRIAL_ROWS);
        }
        Data::new(self.rest, self.starts, 0)
    }

    /// As T754 is given it.
    pub fn whole(self) -> Data {
        let starts = self.starts.iter().map(|start| start + self.trial_rows.len()).collect();
        let at = self.trial_rows.len();
        Data::new([self.trial_rows, self.rest].concat(), starts, at)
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

pub(super) fn is_numbers(line: &[Frame]) -> bool {
    let text = cursor::spelling(line);
    let is_number = |word: &str| {
        let is_numeric =
            word.chars().all(|glyph| glyph.is_ascii_digit() || "+-.(),".contains(glyph));
        matches!(word, "END" | "#")
            || is_numeric && word.contains(|glyph: char| glyph.is_ascii_digit())
    };
    !text.is_empty() && text.replace("- ", "-").split(' ').all(is_number)
}

/// Typed data with the blank tape and the shifts that its headings need.
fn as_punched(frames: &[Frame]) -> Vec<Frame> {
    with_heading_shifts(&with_heading_ends(frames))
}

/// A heading is copied to a tape that may be in either shift, so it has to begin with its own.
fn with_heading_shifts(frames: &[Frame]) -> Vec<Frame> {
    let last_blank = frames.iter().rposition(|frame| frame.token == Token::Blank).unwrap_or(0);
    let (mut shifted, mut start, mut is_in_heading) = (Vec::with_capacity(frames.len()), 0, false);
    for line in frames.split_inclusive(|it| matches!(it.token, Token::NewLine | Token::Blank)) {
        let is_ended = line.last().is_some_and(|last| last.token == Token::Blank);
        if line.iter().any(Frame::prints) {
            let is_last = is_ended
                || frames.get(start + line.len()..).is_some_and(|rest| {
                    rest.iter().find(|it| !it.is_shift()).is_some_and(|it| it.token == Token::Blank)
                });
            let is_heading = start < last_blank && (is_last || !is_numbers(line));
            let is_first = is_heading && !std::mem::replace(&mut is_in_heading, is_heading);
            let shift = tape::missing_shift(line).filter(|_| is_first && line[0].is_typed);
            shifted.extend(shift.map(|shift| match shift {
                FIGURE_SHIFT => line[0].beside(shift, Token::FigureShift),
                _ => line[0].beside(shift, Token::LetterShift),
            }));
        }
        is_in_heading &= !is_ended;
        shifted.extend(line);
        start += line.len();
    }
    shifted
}

/// In typed data with no blank tape, a heading ends at the next line that is all numbers.
fn with_heading_ends(frames: &[Frame]) -> Vec<Frame> {
    if frames.iter().any(|frame| !frame.is_typed || frame.token == Token::Blank) {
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
