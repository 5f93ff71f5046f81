//! The keys that a teleprinter operator would have struck for a typed programme or its data.
//!
//! This is the one place that knows of stand-ins, letter case, and headings and blank tape that
//! were left out.

use std::ops::Range;

use super::CODE;
use super::outline::{self, Outline};
use super::syntax::FUNCTIONS;
use crate::code::{self, Token};
use crate::lang::ferranti_family::{self, is_small_letter};
use crate::lang::{Diagnostic, Source, Symbol};

/// Besides those that Mercury Autocode has too.
const STAND_INS: [(char, &str); 4] = [('~', "=*"), ('»', "=*"), ('≈', "=*"), ('≉', "≠*")];
/// Besides the functions, the words in which N or X is a letter.
const WORDS: [&str; 2] = ["PRINT", "TEXT"];
/// The manual prints the erases that finish a tape as stars.
const FINISH: &str = "***";
/// How far past a line that could be the programme a title's blank tape is looked for.
const TITLE_LINES: usize = 60;

pub(super) struct Key {
    pub token: Token,
    /// What was typed for it.
    pub symbols: Range<usize>,
}

pub(super) struct Typing {
    pub keys: Vec<Key>,
    /// What had to be altered or guessed.
    pub adjustments: Vec<Diagnostic>,
}

/// The keys for the `typed` symbols of `source`.
pub(super) fn keys(source: &Source, typed: Range<usize>, opens_programme: bool) -> Typing {
    let symbols = source.symbols();
    let mut typist = Typist {
        source,
        adjustments: Vec::new(),
        symbols: &symbols[..typed.end],
        at: typed.start,
        keys: Vec::with_capacity(typed.len()),
        missing_entry: opens_programme.then(|| missing_entry(symbols)).flatten(),
    };
    while typist.at < typed.end {
        typist.line();
    }
    Typing { keys: typist.keys, adjustments: typist.adjustments }
}

pub(super) fn has_stand_in(text: &str) -> bool {
    let seconds = text.chars().skip(1).map(Some).chain([None]);
    text.chars().zip(seconds).any(|(first, second)| stand_in(first, second).is_some())
}

/// What these characters stand for, and how many of them that takes.
fn stand_in(first: char, second: Option<char>) -> Option<(String, usize)> {
    let pair = second.and_then(|second| ferranti_family::joined(first, second));
    let own =
        STAND_INS.iter().find(|(typed, _)| *typed == first).map(|(_, meant)| meant.to_string());
    let single = own.or(ferranti_family::stood_for(first).map(String::from));
    pair.map(|symbol| (symbol.into(), 2)).or(single.map(|meant| (meant, 1)))
}

/// The J directive that the programme needs, if it has none.
fn missing_entry(symbols: &[Symbol]) -> Option<&'static str> {
    let lines = || outline::lines(symbols).map(Outline::of_symbols);
    let is_headed = lines().take_while(|line| !line.opens_interlude()).any(|line| line.is_j());
    let entry = || if lines().any(|line| line.is_text()) { "Jv1\n" } else { "J1.0\n" };
    (!is_headed).then(entry)
}

struct Typist<'a> {
    source: &'a Source,
    adjustments: Vec<Diagnostic>,
    symbols: &'a [Symbol],
    at: usize,
    keys: Vec<Key>,
    missing_entry: Option<&'static str>,
}

impl Typist<'_> {
    fn token(&self, at: usize) -> Option<Token> {
        self.symbols.get(at).map(|symbol| match ferranti_family::meaning(symbol.token) {
            Token::Tab => Token::Char(' '),
            token => token,
        })
    }

    fn outline(&self, at: usize) -> Outline {
        Outline::of_symbols(self.symbols.get(at..).unwrap_or_default())
    }

    /// Strikes keys for the next `length` symbols, which may be none.
    fn strike(&mut self, tokens: impl IntoIterator<Item = Token>, length: usize) {
        let symbols = self.at..self.at + length.max(1);
        self.keys.extend(tokens.into_iter().map(|token| Key { token, symbols: symbols.clone() }));
        self.at += length;
    }

    fn strike_text(&mut self, text: &str, length: usize) {
        let token = |glyph: char| if glyph == '\n' { Token::NewLine } else { Token::Char(glyph) };
        self.strike(text.chars().map(token), length);
    }

    fn is_next(&self, text: &str) -> bool {
        (self.at..).zip(text.chars()).all(|(at, glyph)| {
            matches!(self.token(at), Some(Token::Char(typed)) if typed.eq_ignore_ascii_case(&glyph))
        })
    }

    fn take_stand_in(&mut self) -> bool {
        let glyph = |at: usize| match self.token(at) {
            Some(Token::Char(glyph)) => Some(glyph),
            _ => None,
        };
        let found = glyph(self.at).and_then(|first| stand_in(first, glyph(self.at + 1)));
        found.inspect(|(meant, length)| self.strike_text(meant, *length)).is_some()
    }

    fn line(&mut self) {
        let outline = self.outline(self.at);
        // `N TITLE = 1` is a directive, but `n = 1` is a faulty instruction.
        let is_directive = outline.as_str().starts_with(['D', 'N', 'Z']) && {
            let letters = outline.as_str().chars().take_while(char::is_ascii_alphabetic).count();
            !outline.is_instruction() && (letters > 1 || !outline.as_str().contains('='))
        };
        if !outline.is_empty() && !is_directive {
            let entry = self.missing_entry.take().filter(|_| !outline.is_data());
            self.strike_text(entry.unwrap_or_default(), 0);
        }
        let (mut is_instruction, mut has_equals) = (outline.is_instruction(), false);
        while let Some(token) = self.token(self.at) {
            match token {
                Token::Char('N' | 'n') if !is_instruction && self.is_directive_n() => {
                    self.strike_text("N", 1);
                    return self.title();
                }
                Token::Char('T' | 't') if outline.is_text() && self.is_next("TEXT") => {
                    self.strike_word("TEXT");
                    return self.title();
                }
                Token::Char(glyph) => {
                    has_equals |= glyph == '=';
                    is_instruction |= has_equals || matches!(glyph, ')' | '→' | '^' | '>' | ',');
                    self.glyph(glyph, has_equals);
                }
                _ => self.strike([token], 1),
            }
            if token.ends_line() {
                return;
            }
        }
    }

    fn is_directive_n(&self) -> bool {
        let is_apart = |at: usize| !matches!(self.token(at), Some(Token::Char('!'..)));
        (self.at == 0 || is_apart(self.at - 1))
            && is_apart(self.at + 1)
            && !self.outline(self.at + 1).as_str().starts_with('=')
    }

    fn glyph(&mut self, glyph: char, has_equals: bool) {
        let mut words = FUNCTIONS.iter().map(|(name, _)| *name).chain(WORDS);
        if glyph.is_ascii_alphabetic() {
            match (words.find(|word| self.is_next(word)), glyph.to_ascii_uppercase()) {
                (Some(word), _) => self.strike_word(word),
                (None, 'V') => self.strike_text("v", 1),
                (None, 'N') => self.strike_text("n", 1),
                (None, 'X') if has_equals => self.strike_text("×", 1),
                (None, letter) => self.strike([Token::Char(letter)], 1),
            }
        } else if glyph == '*' && self.is_next(FINISH) {
            while self.is_next("*") {
                self.strike([Token::Erase], 1);
            }
        } else if !self.take_stand_in() {
            self.strike([Token::Char(glyph)], 1);
        }
    }

    fn strike_word(&mut self, word: &str) {
        word.chars().for_each(|letter| self.strike([Token::Char(letter)], 1));
    }

    /// Strikes the text after `N` or `TEXT`, and the blank tape that ends it.
    fn title(&mut self) {
        if matches!(self.token(self.at), Some(Token::Char('A'..='Z' | 'a'..='z' | '.' | '?' | '£')))
        {
            self.strike([Token::FigureShift], 0);
        }
        let end = self.title_end();
        let has_small_letters =
            self.symbols[self.at..end].iter().any(|symbol| is_small_letter(symbol.token));
        self.note_guessed_end(end);
        let is_in_code = |glyph| code::builtin(CODE).is_ok_and(|code| code.has(Token::Char(glyph)));
        let mut lacking = None;
        while let Some(token) = self.token(self.at).filter(|_| self.at < end) {
            match token {
                Token::Char('v' | 'n') if !has_small_letters || self.names_a_number() => {
                    self.strike([token], 1);
                }
                Token::Char(_) if self.take_stand_in() => {}
                Token::Char(glyph) if is_in_code(glyph.to_ascii_uppercase()) => {
                    self.strike([Token::Char(glyph.to_ascii_uppercase())], 1)
                }
                Token::Char(_) => {
                    lacking.get_or_insert((token, self.source.span(self.at..self.at + 1)));
                    self.strike_text(" ", 1);
                }
                _ => self.strike([token], 1),
            }
        }
        self.adjustments.extend(lacking.map(|(token, span)| {
            let message = format!("the teleprinter has no `{token}`; a space is printed for it");
            Diagnostic::warning(message).at(span)
        }));
        let typed = (0..2).take_while(|&more| self.is_blank(self.at + more)).count();
        (0..2).for_each(|blank| self.strike([Token::Blank], usize::from(blank < typed)));
    }

    /// Without blank tape, a mistyped instruction or datum may pass for more of the text.
    fn note_guessed_end(&mut self, end: usize) {
        let lines = outline::lines(&self.symbols[self.at..end]).map(Outline::of_symbols);
        let is_marked = self.is_blank(end) || self.outline(end).is_j();
        if !is_marked && lines.filter(|line| !line.is_empty()).nth(1).is_some() {
            let prints = |symbol: &Symbol| matches!(symbol.token, Token::Char('!'..));
            let last = self.symbols[..end].iter().rposition(prints).unwrap_or(self.at);
            let note = Diagnostic::note("the text to be printed is taken to end here");
            let note = note.noting("{blank*2} marks its end, if that is elsewhere");
            self.adjustments.push(note.at(self.source.span(last..last + 1)));
        }
    }

    /// Whether the `v` or `n` that is next stands alone before a digit, as in `v1`.
    fn names_a_number(&self) -> bool {
        let before = self.at.checked_sub(1).and_then(|at| self.token(at));
        !matches!(before, Some(Token::Char(glyph)) if glyph.is_alphabetic())
            && matches!(self.token(self.at + 1), Some(Token::Char('0'..='9')))
    }

    fn is_blank(&self, at: usize) -> bool {
        matches!(self.token(at), Some(Token::Blank | Token::FigureShift))
    }

    /// A title ends at its blank tape, or else where the programme or the data plainly goes on.
    fn title_end(&self) -> usize {
        // Where it ends if no better end is found, and how many lines have been seen since.
        let mut fallback: Option<(usize, usize)> = None;
        let mut start = self.at;
        for line in outline::lines(&self.symbols[self.at..]) {
            let outline = Outline::of_symbols(line);
            if start > self.at {
                let ends_at = fallback.map_or(start, |(at, _)| at);
                let is_lone_blank = self.is_blank(ends_at);
                let goes_on = outline.is_instruction() || outline.is_data();
                if outline.is_j() && !self.is_blank(start) {
                    let has_heading = self.missing_entry.is_none() && outline.as_str() != "J1.2";
                    return if has_heading && !is_lone_blank { start } else { ends_at };
                }
                let is_next_text =
                    (outline.is_text() || outline.as_str() == "N") && fallback.is_some();
                let is_far = fallback.is_some_and(|(_, lines)| lines > TITLE_LINES);
                if outline.opens_interlude() || is_next_text || is_far || goes_on && is_lone_blank {
                    return ends_at;
                }
                let begun = goes_on.then_some((start, 0));
                fallback = fallback.map(|(at, lines)| (at, lines + 1)).or(begun);
            }
            for at in (start..start + line.len()).filter(|&at| self.is_blank(at)) {
                if self.is_blank(at + 1) {
                    let is_trailer = || self.is_trailer(at);
                    return fallback.filter(|_| is_trailer()).map_or(at, |(earlier, _)| earlier);
                }
                let is_alone = self.outline(at).is_empty() || at == start && outline.is_j();
                if is_alone && fallback.is_none_or(|(earlier, _)| !self.is_blank(earlier)) {
                    fallback = Some((at, 0));
                }
            }
            start += line.len();
        }
        fallback.map_or(start, |(at, _)| at)
    }

    fn is_trailer(&self, at: usize) -> bool {
        outline::lines(&self.symbols[at..]).all(|line| Outline::of_symbols(line).is_empty())
    }
}
