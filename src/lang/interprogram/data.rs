//! Reads the data tape ("Input of numbers", "Headings and layout of results").

use super::cursor::{self, Cursor};
use super::numeral::Numeral;
use super::tape::Frame;
use crate::code::Token;
use crate::lang::common::surplus;
use crate::lang::{AtStop, Console, Diagnostic};

pub(super) struct Data {
    pub frames: Vec<Frame>,
    /// Where each separate tape starts.
    starts: Vec<usize>,
    pub at: usize,
    /// Where the reader stood when the programme was last started.
    start: usize,
}

pub(super) enum Datum {
    Number(Numeral),
    /// END or `#`.
    End,
    RunOut,
}

impl Data {
    pub fn new(frames: Vec<Frame>, starts: Vec<usize>, at: usize) -> Self {
        Self { frames, starts, at, start: at }
    }

    /// Whether nothing has been read since the programme was started.
    fn is_unbegun(&self) -> bool {
        self.at == self.start
    }

    /// At the end of the programme, gives whether it is to be started again (additional note 1):
    /// for a data tape that is still untouched, or with `continue` for whatever is left. Data that
    /// will never be read is warned of.
    pub fn goes_on(&mut self, policy: AtStop, console: &mut Console) -> bool {
        let Some(unread) = self.unread(self.at) else { return false };
        let is_wanted = |next: &usize| {
            policy != AtStop::End && !self.is_unbegun() && self.unread(*next).is_some()
        };
        let fresh = self.starts.iter().copied().find(|&start| start >= self.at);
        let next = if policy == AtStop::Continue {
            fresh.filter(|&it| it <= unread).or(Some(self.at))
        } else {
            fresh
        };
        let next = next.filter(is_wanted);
        if next.is_none_or(|next| unread < next) {
            console.report_at_end(&surplus::warning(Some(self.frames[unread].span)));
        }
        if let Some(next) = next {
            (self.at, self.start) = (next, next);
            console.signal(|| "END OF INTERPROGRAM: restarted for the next data tape".to_owned());
        }
        next.is_some()
    }

    /// The first frame of data from `start` on, leaving aside the END of a block.
    fn unread(&self, start: usize) -> Option<usize> {
        let mut cursor = Cursor::new(&self.frames, start);
        while ['\n', ',', '&'].iter().any(|&it| cursor.eat(it))
            || cursor.eat_word("END")
            || cursor.eat('#')
        {}
        cursor.peek().map(|_| cursor.at)
    }

    pub fn is_empty(&self) -> bool {
        !self.frames.iter().any(Frame::prints)
    }

    /// Gives a warning too, where the number may not be what was meant.
    pub fn next(&mut self) -> Result<(Datum, Option<Diagnostic>), Diagnostic> {
        let mut cursor = Cursor::new(&self.frames, self.at);
        while cursor.eat('\n') || cursor.eat(',') || cursor.eat('&') {}
        let next = cursor.peek();
        let passed = self.frames[self.at..cursor.at].iter().find(|it| cursor::is_ignored_sign(it));
        let mut read = match next {
            None => (Datum::RunOut, None),
            Some('0'..='9' | '.' | '+' | '-') => number(&mut cursor)?,
            _ if cursor.eat('#') || cursor.eat_word("END") => (Datum::End, None),
            Some(_) => {
                let advice = "COPY TAPE or IGNORE TAPE takes a heading off the data";
                return Err(cursor.expected("a number or END in the data").noting(advice));
            }
        };
        read.1 = read.1.or(passed.map(cursor::ignored_warning));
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
