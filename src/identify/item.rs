//! One input, and what it was found to be.

use std::borrow::Cow;
use std::sync::Arc;

use super::findings::Findings;
use super::transcribed;
use crate::code::notation::{self, Directive};
use crate::code::{self, Code, Layout, builtin};
use crate::dump::Format;
use crate::error::{Error, Result};
use crate::input::LocalFile;
use crate::lang::{Language, Source};
use crate::medium::{Kind, Piece, Reading};
use crate::scan::{Bearing, Paper};

/// The codes that text is tried in when nothing names one.
const TAPE_CODES: [&str; 8] = [
    "ascii",
    "ita2",
    "pegasus",
    "mercury",
    "elliott-803",
    "elliott-803-hcode",
    "csirac-flexowriter",
    "atlas-flexowriter",
];
const CARD_CODES: [&str; 4] = ["ibm-029", "ebcdic", "ict-64", "ibm-026"];
const DECK_EXTENSIONS: [&str; 3] = [".deck", ".dck", ".crd"];

#[derive(Clone)]
pub(crate) struct Item {
    pub name: String,
    pub format: &'static str,
    pub content: Content,
    pub code: Option<Arc<Code>>,
    pub language: Option<&'static dyn Language>,
    /// Guesses beyond format, code and language, such as the direction.
    pub guesses: Vec<String>,
    pub warnings: Vec<String>,
    pub findings: Findings,
    /// For a picture.
    pub scanned: Option<Scanned>,
}

#[derive(Clone)]
pub(crate) enum Content {
    Punched(Reading),
    /// Clean text in the text notation.
    Typed(String),
}

/// What the scanner knows beyond the reading.
#[derive(Clone, Default)]
pub(crate) struct Scanned {
    /// One for each piece, until the pieces have been turned.
    pub bearings: Vec<Bearing>,
    /// One for each piece as it was scanned, for joining.
    pub papers: Vec<Paper>,
    pub file: Option<Vec<u8>>,
    /// Where files are kept: the pictures that it was joined from, unsettled.
    pub parts: Vec<Item>,
    /// Its videos, by their hashes.
    pub videos: Vec<(String, Arc<LocalFile>)>,
    /// How many pictures of the file could not be opened.
    pub unopened: usize,
    /// Whether a page gave nothing, or something on one was passed over.
    pub has_unread: bool,
}

impl Item {
    pub fn new(name: &str, format: &'static str, content: Content) -> Self {
        Self {
            name: name.to_owned(),
            format,
            content,
            code: None,
            language: None,
            guesses: Vec::new(),
            warnings: Vec::new(),
            findings: Findings::default(),
            scanned: None,
        }
    }

    /// The holes as they were read. None for typed text.
    pub fn reading(&self) -> Option<&Reading> {
        match &self.content {
            Content::Punched(reading) => Some(reading),
            Content::Typed(_) => None,
        }
    }

    pub(super) fn reading_mut(&mut self) -> Option<&mut Reading> {
        match &mut self.content {
            Content::Punched(reading) => Some(reading),
            Content::Typed(_) => None,
        }
    }

    pub fn pieces(&self) -> &[Piece] {
        self.reading().map_or(&[], |reading| &reading.pieces)
    }

    /// How many values are in doubt.
    pub fn doubts(&self) -> usize {
        self.pieces().iter().map(|piece| piece.doubts.len()).sum()
    }

    /// Whether a code, a language or a sum can say what is wrong with it.
    pub fn has_rules(&self) -> bool {
        self.code.is_some() || self.language.is_some() || self.findings.proof.is_some()
    }

    /// Whether typed text is a line a card, by its braces or its file's name.
    pub fn is_typed_deck(&self) -> bool {
        let Content::Typed(text) = &self.content else { return false };
        let name = self.name.to_lowercase();
        DECK_EXTENSIONS.iter().any(|extension| name.ends_with(extension))
            || notation::directives(text).any(|directive| directive == Directive::Cards)
    }

    /// The cards of a transcript, where its language reads holes and not characters.
    fn transcribed_cards(&self) -> Option<Vec<Piece>> {
        let Content::Typed(text) = &self.content else { return None };
        let language = self.language.filter(|&it| transcribed::reads_binary_cards(it))?;
        let is_transcript = self.format == "transcript" || transcribed::spells_holes(text);
        is_transcript.then(|| transcribed::cards(text, self.code.as_deref(), language))?
    }

    /// Whether a guess is shaky, or anything that was read is in doubt or at odds with its code or
    /// its sums.
    pub fn is_doubtful(&self) -> bool {
        let faults = self.findings.parity_errors.count + self.findings.meaningless.count;
        let has_unread = self.scanned.as_ref().is_some_and(|scanned| scanned.has_unread);
        let is_unsound = self.findings.is_shaky || self.findings.has_failed_sum();
        faults > 0 || has_unread || is_unsound || self.reading().is_some_and(Reading::is_doubtful)
    }

    /// Has typed text punched in `code`, whatever its language.
    pub fn name_code(&mut self, code: Option<Arc<Code>>) {
        (self.code, self.findings.is_code_stated) = (code, true);
    }

    /// Chooses the code that typed text is to be punched in for `target`, unless one is named or
    /// its language's will do. Gives the code where it is a mere guess.
    pub fn choose_code(&mut self, target: Option<&Format>) -> Option<Arc<Code>> {
        let Content::Typed(text) = &self.content else { return None };
        let is_deck = self.is_typed_deck();
        let held = target.and_then(|format| format.holds.kind());
        let suits = |code: &Arc<Code>| held.is_none_or(|kind| kind == code.kind);
        if self.findings.is_code_stated || self.code.as_ref().is_some_and(suits) {
            return None;
        }
        let usual: &[&str] = match held {
            Some(Kind::Card) => &CARD_CODES,
            None if is_deck => &CARD_CODES,
            _ => &TAPE_CODES,
        };
        let names = target.and_then(|format| format.code).into_iter().chain(usual.iter().copied());
        let mut codes = names.filter_map(|name| builtin(name).ok());
        let first = codes.clone().next();
        self.code = codes.find(|code| code::punch(text, code).is_ok()).or(first).cloned();
        self.code.clone()
    }

    /// The code as it lies on the holes that `into_reading` gives.
    pub fn punched_code(&mut self) -> Option<Arc<Code>> {
        self.choose_code(None);
        let (Content::Typed(text), Some(code)) = (&self.content, &self.code) else {
            return self.code.clone();
        };
        Some(Arc::new(code.fitted(code::opening_fitting(text, code))))
    }

    /// The holes, punching typed text.
    pub fn into_reading(mut self) -> Result<Reading> {
        self.choose_code(None);
        let mut reading = match self.content {
            Content::Punched(reading) => reading,
            Content::Typed(text) => {
                let code =
                    self.code.as_ref().map_or_else(|| builtin(Kind::Tape.usual_code()), Ok)?;
                let language = self.language.filter(|_| self.format != "transcript");
                Reading::of(punch(&self.name, &text, code, language)?)
            }
        };
        reading.code = self.code.map(|code| code.name.clone());
        Ok(reading)
    }
}

fn punch(
    name: &str,
    text: &str,
    code: &Code,
    language: Option<&dyn Language>,
) -> Result<Vec<Piece>> {
    // A language's card codes are different letters for the same holes.
    let is_own = |language: &&dyn Language| {
        let place = language.codes().iter().position(|&name| name == code.name);
        place.is_some_and(|place| place == 0 || code.kind == Kind::Card)
    };
    let language = language.filter(is_own);
    if let Some(language) = language {
        let typed = Source::typed(name, text);
        if let Some(punched) = language.punch(&typed) {
            return punched.map_err(|fault| {
                let place =
                    fault.place(&[&typed]).map_or(name.to_owned(), |place| place.to_string());
                Error::new(fault.message).at(place)
            });
        }
    }
    code::punch(text, code).map_err(|error| error.at(name))
}

/// The items as one programme, or as one lot of data.
pub(crate) fn source<'a>(items: impl IntoIterator<Item = &'a Item>) -> Source {
    let mut source = Source::new();
    for item in items {
        match (&item.content, &item.code) {
            (Content::Typed(text), code) => match item.transcribed_cards() {
                Some(cards) => source.add_punched(
                    &item.name,
                    &cards,
                    code.as_ref().filter(|code| code.kind == Kind::Card),
                ),
                None => source.add_typed(&item.name, text),
            },
            (Content::Punched(reading), Some(code)) if item.findings.is_retyped => {
                source
                    .add_typed(&item.name, &code::print(&reading.pieces, code).collect::<String>());
            }
            (Content::Punched(reading), code) => {
                add_punched(&mut source, &item.name, &reading.pieces, code.as_ref())
            }
        }
    }
    source
}

/// A language sees the tape as its machine would: of the code's own width, and with no lettering.
pub(super) fn add_punched(
    source: &mut Source,
    name: &str,
    pieces: &[Piece],
    code: Option<&Arc<Code>>,
) {
    let Some(code) = code else { return source.add_punched(name, pieces, None) };
    let (layout, usual) = (code.fitting.layout, code.usual_fitting());
    let mut pieces = Cow::from(pieces);
    if layout != usual.layout || pieces.iter().any(|piece| !piece.lettering.is_empty()) {
        pieces.to_mut().iter_mut().for_each(|piece| narrow(piece, layout));
    }
    source.add_punched(name, &pieces, Some(&Arc::new(code.fitted(usual))));
}

fn narrow(piece: &mut Piece, layout: Layout) {
    piece.values = piece.coded_values().collect();
    piece.channels = layout.count;
    piece.map_holes(|value| layout.narrow(value));
}
