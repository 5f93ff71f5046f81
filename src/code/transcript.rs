//! Text that punches the very same frames again.

use std::io::{self, Write};

use super::notation::{self, Directive, LONGEST_BRACES};
use super::{Code, Decoder, Encoder, Fitting, Layout, Token, builtin, punch, typed};
use crate::medium::{Kind, Piece};

/// Writes pieces of the code's own medium.
/// Braces appear only where plain text would punch differently.
pub(crate) fn transcribe(pieces: &[Piece], code: &Code, out: &mut dyn Write) -> io::Result<()> {
    if builtin(&code.name).is_ok() {
        return write(pieces, code, true, out);
    }
    // A user's table may have stand-ins or signs that run together in any way at all.
    let mut text = Vec::new();
    write(pieces, code, true, &mut text)?;
    let back =
        typed::clean(&text).and_then(|text| punch(&text, &code.fitted(code.usual_fitting())).ok());
    let is_same = |back: Vec<Piece>| {
        back.iter().map(|piece| &piece.values).eq(pieces.iter().map(|piece| &piece.values))
    };
    if back.is_some_and(is_same) { out.write_all(&text) } else { write(pieces, code, false, out) }
}

/// Without `has_glyphs`, every value is in hex.
fn write(pieces: &[Piece], code: &Code, has_glyphs: bool, out: &mut dyn Write) -> io::Result<()> {
    let (mut stated, mut fitting) = (code.usual_fitting(), code.fitting);
    for (number, piece) in pieces.iter().enumerate() {
        let mut text = Transcript { code, has_glyphs, text: String::new(), run: None };
        if piece.kind == Kind::Tape && number > 0 {
            text.directive(Directive::Strip);
        }
        let width = piece.channels.max(code.fitting.layout.width);
        fitting.layout = Layout { width, ..fitting.layout };
        text.state(stated, fitting);
        let length = piece.punched_length();
        fitting.start = text.values(&piece.values[..length], &code.fitted(fitting));
        stated = fitting;
        write!(out, "{}{}", text.text, if piece.kind == Kind::Card { "\n" } else { "" })?;
    }
    Ok(())
}

struct Transcript<'a> {
    code: &'a Code,
    has_glyphs: bool,
    text: String,
    /// A braced token that has yet to be written, and how often it has come.
    run: Option<(Token, usize)>,
}

impl Transcript<'_> {
    fn directive(&mut self, directive: Directive) {
        self.text.push_str(&directive.to_string());
    }

    fn state(&mut self, stated: Fitting, fitting: Fitting) {
        if fitting.layout != stated.layout {
            self.directive(Directive::Holes(fitting.layout));
        }
        if fitting.parity != stated.parity {
            self.directive(Directive::Parity(fitting.parity));
        }
        if fitting.start != stated.start {
            self.directive(Directive::Shift(self.code.table.shifts[fitting.start].name));
        }
    }

    /// Gives the shift that the values end in.
    fn values(&mut self, mut rest: &[u16], code: &Code) -> usize {
        let (mut encoder, mut decoder) = (Encoder::new(code), Decoder::new(code));
        let mut punched = Vec::new();
        while let Some(&value) = rest.first() {
            let mut fits = |token: &Token| {
                punched.clear();
                encoder.clone().encode(*token, &mut punched) && rest.starts_with(&punched)
            };
            let found = candidates(rest, &decoder, code)
                .filter(|&token| self.has_glyphs && !self.merges(token))
                .find(&mut fits);
            let token = found.unwrap_or(Token::Value(value));
            punched.clear();
            let taken = if encoder.encode(token, &mut punched) { punched.len() } else { 1 };
            for &value in &rest[..taken] {
                decoder.decode(value);
            }
            rest = &rest[taken..];
            self.push(token);
        }
        self.end_run();
        encoder.shift()
    }

    /// Whether `token`, written as itself, would join the text before it into a stand-in or braces.
    fn merges(&self, token: Token) -> bool {
        let (Token::Char(glyph), None) = (token, self.run) else { return false };
        let mut stand_ins = self.code.table.stand_ins.iter();
        let completes = |typed: &str| {
            typed
                .strip_suffix(glyph)
                .is_some_and(|head| !head.is_empty() && self.text.ends_with(head))
        };
        let closes_braces = || {
            let mut tail = self.text.char_indices().rev().take(LONGEST_BRACES + 1);
            let opened = tail.find(|&(_, before)| matches!(before, '{' | '}'));
            opened.is_some_and(|(at, _)| {
                notation::braces(&format!("{}}}", &self.text[at..])).is_some()
            })
        };
        stand_ins.any(|(typed, _)| completes(typed)) || glyph == '}' && closes_braces()
    }

    fn push(&mut self, token: Token) {
        if let Some((last, count)) = &mut self.run
            && *last == token
        {
            *count += 1;
            return;
        }
        self.end_run();
        match token {
            Token::Char(glyph) => self.text.push(glyph),
            Token::NewLine => self.text.push('\n'),
            Token::Tab => self.text.push('\t'),
            _ => self.run = Some((token, 1)),
        }
    }

    fn end_run(&mut self) {
        if let Some((token, count)) = self.run.take() {
            self.text.push_str(&token.repeated(count));
        }
    }
}

/// What `values` may begin with, plainest first.
fn candidates(values: &[u16], decoder: &Decoder, code: &Code) -> impl Iterator<Item = Token> {
    let mut ahead = decoder.clone();
    let first = ahead.decode(values[0]);
    let shifted = values.get(1).filter(|_| first.shift().is_some()).map(|&next| ahead.decode(next));
    let next = shifted.unwrap_or(first);
    let is_tape = code.kind == Kind::Tape;
    let newline = is_tape && (next == Token::NewLine || code.table.newline.first() == Some(&next));
    let is_plain = |token: &Token| match token {
        Token::Tab | Token::NewLine => is_tape,
        _ => matches!(token, Token::Char(_)),
    };
    let is_braced = |token: &Token| !matches!(token, Token::Tab | Token::NewLine | Token::Char(_));
    let plain = [newline.then_some(Token::NewLine), Some(next).filter(is_plain)];
    let blank = (is_tape && values.starts_with(&[0, 0])).then_some(Token::Blank);
    plain.into_iter().chain([blank, Some(first).filter(is_braced)]).flatten()
}

#[cfg(test)]
mod tests {
    use crate::code::{Code, Fitting, Parity, builtin, transcribe};
    use crate::medium::Piece;

    fn transcript(values: &[u16], name: &str, parity: Parity) -> String {
        let (usual, mut text) = (builtin(name).unwrap(), Vec::new());
        let code = usual.fitted(Fitting { parity, ..usual.fitting });
        let piece = Piece::tape(code.channels, values.to_vec());
        transcribe(&[piece], &code, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    }

    #[test]
    fn a_clean_tape_reads_like_a_listing() {
        let frames = [0, 0, 27, 4, 0, 30, 13, 1, 31, 13, 27, 27, 1];
        assert_eq!(transcript(&frames, "pegasus", Parity::None), "{blank*2}D\n1{erase}{LF}{LS*2}A");
        let frames = [0, 0x41, 0xc3, 0x43, 0x8d, 0x0a];
        assert_eq!(transcript(&frames, "ascii", Parity::Even), "{parity even}{blank}AC{#43}\n");
    }

    #[test]
    fn a_table_whose_signs_run_together_is_transcribed_in_hex() {
        let code = Code::parse("mine", "value,character\n1,A\n2,\u{30a}\n").unwrap();
        for (values, wanted) in [(vec![2, 1], "\u{30a}A"), (vec![1, 2], "{#01}{#02}")] {
            let mut text = Vec::new();
            transcribe(&[Piece::tape(5, values)], &code, &mut text).unwrap();
            assert_eq!(text, wanted.as_bytes());
        }
    }

    #[test]
    fn glyphs_never_join_into_something_else() {
        assert_eq!(transcript(&[11, 17, 17], "pegasus", Parity::None), "-{#11}>");
        let frames: Vec<u16> = "{a}{stop}".bytes().map(u16::from).collect();
        assert_eq!(transcript(&frames, "ascii", Parity::None), "{a}{stop{#7d}");
    }
}
