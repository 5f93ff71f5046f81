//! A programme or its data as a language sees it: symbols that remember where they came from.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use serde::Serialize;

use crate::code::{Code, Decoder, Token, notation};
use crate::medium::{Doubt, Kind, Piece};

/// Characters, frames or columns of a programme, and again of its data. It is 16 reels of tape.
pub(super) const MOST_SYMBOLS: usize = 2_000_000;
/// Stands for each `~` of a row of them, which is how other tools write blank tape. One `~` alone
/// is a stand-in for `≈`.
pub(in crate::lang) const BLANK_TAPE: char = '\u{2053}';
const LEAST_TILDES: usize = 3;

/// One typed character, one frame (shifts and blanks too) or one column. A card ends in a
/// `NewLine` that has no holes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Symbol {
    pub token: Token,
    /// None where it was typed.
    pub holes: Option<u16>,
}

/// Symbols of one source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    source: u32,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug)]
pub(crate) struct Source {
    id: u32,
    symbols: Vec<Symbol>,
    parts: Vec<Part>,
}

/// One typed file, strip or card.
#[derive(Debug)]
struct Part {
    file: String,
    /// Where its file and it start among the symbols.
    file_start: usize,
    start: usize,
    /// From 1, where its file has several pieces or they are cards.
    number: Option<usize>,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Typed(String),
    Punched(Piece, Option<Arc<Code>>),
}

/// Where a symbol is, in a person's terms. All but the pixel count from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub card: Option<usize>,
    pub strip: Option<usize>,
    pub frame: Option<usize>,
    pub pixel: Option<[u32; 2]>,
}

impl Source {
    pub fn new() -> Self {
        static NEXT_ID: AtomicU32 = AtomicU32::new(0);
        Self { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), symbols: Vec::new(), parts: Vec::new() }
    }

    pub fn typed(file: &str, text: &str) -> Self {
        let mut source = Self::new();
        source.add_typed(file, text);
        source
    }

    pub fn punched(file: &str, pieces: &[Piece], code: Option<&Arc<Code>>) -> Self {
        let mut source = Self::new();
        source.add_punched(file, pieces, code);
        source
    }

    /// Adds clean text in the text notation, ending its last line. Braces can stand for far more
    /// than any language accepts, so only enough is spelt out to be refused.
    pub fn add_typed(&mut self, file: &str, text: &str) {
        let start = self.symbols.len();
        let unended = (!text.ends_with('\n')).then_some(Token::NewLine);
        let tokens = notation::tokens(text).map(|typed| typed.token).chain(unended);
        self.symbols
            .extend(tokens.take(MOST_SYMBOLS + 1).map(|token| Symbol { token, holes: None }));
        for row in self.symbols[start..].chunk_by_mut(|a, b| a == b) {
            if row.len() >= LEAST_TILDES && row[0].token == Token::Char('~') {
                row.fill(Symbol { token: Token::Char(BLANK_TAPE), holes: None });
            }
        }
        let content = Content::Typed(text.to_owned());
        self.parts.push(Part {
            file: file.to_owned(),
            file_start: start,
            start,
            number: None,
            content,
        });
    }

    /// Adds pieces. A strip goes on in the shift that the tape so far has left.
    pub fn add_punched(&mut self, file: &str, pieces: &[Piece], code: Option<&Arc<Code>>) {
        let file_start = self.symbols.len();
        let mut decoder = code.map(|code| Decoder::new(code));
        let last_shift = self.symbols.iter().rev().find(|symbol| symbol.token.shift().is_some());
        if let Some((decoder, holes)) =
            decoder.as_mut().zip(last_shift.and_then(|symbol| symbol.holes))
        {
            decoder.decode(holes);
        }
        for (number, piece) in (1..).zip(pieces) {
            let start = self.symbols.len();
            self.symbols.extend(piece.values.iter().map(|&value| Symbol {
                token:
                    decoder.as_mut().map_or(Token::Value(value), |decoder| decoder.decode(value)),
                holes: Some(value),
            }));
            if piece.kind == Kind::Card {
                self.symbols.push(Symbol { token: Token::NewLine, holes: None });
            }
            let number = (pieces.len() > 1 || piece.kind == Kind::Card).then_some(number);
            let content = Content::Punched(piece.clone(), code.cloned());
            self.parts.push(Part { file: file.to_owned(), file_start, start, number, content });
        }
    }

    /// Adds all of another source after this one.
    pub fn append(&mut self, other: Self) {
        let before = self.symbols.len();
        self.symbols.extend(other.symbols);
        self.parts.extend(other.parts.into_iter().map(|part| Part {
            file_start: before + part.file_start,
            start: before + part.start,
            ..part
        }));
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The text as it was typed, where nothing of the source is punched.
    pub fn typed_text(&self) -> Option<String> {
        let texts = self.parts.iter().map(|part| match &part.content {
            Content::Typed(text) if text.ends_with('\n') => Some(text.clone()),
            Content::Typed(text) => Some(format!("{text}\n")),
            Content::Punched(..) => None,
        });
        texts.collect()
    }

    /// Whether the last line was typed without an ending, so that one has been added.
    pub fn last_line_is_open(&self) -> bool {
        let last = self.parts.last().map(|part| &part.content);
        matches!(last, Some(Content::Typed(text)) if !text.ends_with('\n'))
    }

    /// The strips and cards, each with the index of its first symbol.
    pub fn pieces(&self) -> impl Iterator<Item = (usize, &Piece)> {
        self.parts.iter().filter_map(|part| match &part.content {
            Content::Punched(piece, _) => Some((part.start, piece)),
            Content::Typed(_) => None,
        })
    }

    /// The code that the first piece was read in.
    pub fn code(&self) -> Option<&Arc<Code>> {
        self.parts.iter().find_map(|part| match &part.content {
            Content::Punched(_, code) => code.as_ref(),
            Content::Typed(_) => None,
        })
    }

    pub fn span(&self, symbols: Range<usize>) -> Span {
        Span { source: self.id, start: symbols.start, end: symbols.end }
    }

    pub fn holds(&self, span: Span) -> bool {
        span.source == self.id
    }

    /// The symbols of the line that `index` is on, without its ending.
    pub fn line_around(&self, index: usize) -> Range<usize> {
        let index = index.min(self.symbols.len().saturating_sub(1));
        let first = self.part_at(index).map_or(0, |part| part.file_start).min(index);
        let ends_line = |symbol: &Symbol| symbol.token.ends_line();
        let start = self.symbols[first..index]
            .iter()
            .rposition(ends_line)
            .map_or(first, |at| first + at + 1);
        let end = self.symbols[index..]
            .iter()
            .position(ends_line)
            .map_or(self.symbols.len(), |at| index + at);
        start..end
    }

    pub fn doubt_at(&self, index: usize) -> Option<&Doubt> {
        let part = self.part_at(index)?;
        match &part.content {
            Content::Punched(piece, _) => piece.doubt_at(index - part.start),
            Content::Typed(_) => None,
        }
    }

    pub fn place(&self, index: usize) -> Place {
        let index = index.min(self.symbols.len().saturating_sub(1));
        let Some(part) = self.part_at(index) else {
            return Place::default();
        };
        let before = self.symbols.get(part.file_start..index).unwrap_or_default();
        let mut place = Place {
            file: part.file.clone(),
            line: 1 + before.iter().filter(|symbol| symbol.token.ends_line()).count(),
            column: 1 + index - self.line_around(index).start,
            ..Place::default()
        };
        if let Content::Punched(piece, _) = &part.content {
            let within = index - part.start;
            place.pixel = piece.sightings.get(within).map(|seen| [seen.x as u32, seen.y as u32]);
            match piece.kind {
                Kind::Card => place.card = part.number,
                Kind::Tape => (place.strip, place.frame) = (part.number, Some(within + 1)),
            }
        }
        place
    }

    fn part_at(&self, index: usize) -> Option<&Part> {
        self.parts[..self.parts.partition_point(|part| part.start <= index)].last()
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.card {
            Some(card) => write!(f, "{}, card {card}, column {}", self.file, self.column)?,
            None => write!(f, "{}, line {}", self.file, self.line)?,
        }
        let details = [
            self.strip.map(|strip| format!("strip {strip}")),
            self.frame.map(|frame| format!("frame {frame}")),
            self.pixel.map(|[x, y]| format!("pixel {x},{y}")),
        ];
        let details: Vec<String> = details.into_iter().flatten().collect();
        if details.is_empty() { Ok(()) } else { write!(f, " ({})", details.join(", ")) }
    }
}
