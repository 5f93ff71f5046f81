//! Whether a programme or its data still means the same once it has been converted.

use crate::code::{self, Code};
use crate::dump::{Context, Format};
use crate::identify::{self, Content, Item};
use crate::lang::{Diagnostic, Gist, LANGUAGES, Language, Role, Source};
use crate::medium::{Kind, Reading};

/// Longer text is not searched for a language that might take it as data.
const LONGEST_UNNAMED_DATA: usize = 200_000;

/// What the items meant before they were converted.
pub(super) struct Original {
    language: &'static dyn Language,
    /// Whether only the code that it is punched in suggests the language.
    is_guessed: bool,
    is_punched: bool,
    source: Source,
    role: Role,
    gist: Gist,
    copy: Source,
}

#[derive(Default)]
pub(super) struct Verdict {
    pub warnings: Vec<String>,
    pub differs: bool,
}

impl Original {
    /// None where they are in no language, or would not run as they are.
    pub fn of(items: &[Item]) -> Option<Self> {
        let named = items.iter().find_map(|item| item.language);
        let language = named.or_else(|| reader_of_numbers(items))?;
        let source = identify::source(items);
        let role = language.role_of(&source);
        let gist = language.gist(&source, role);
        let (is_guessed, copy) = (named.is_none(), Source::new());
        let is_punched = items.iter().all(|item| item.reading().is_some());
        (!gist.is_faulty).then_some(Self {
            language,
            is_guessed,
            is_punched,
            source,
            role,
            gist,
            copy,
        })
    }

    /// Takes a part of the result as `run` would, once it had been written in `format`.
    pub fn read_back(&mut self, reading: &Reading, context: &Context, format: &Format) {
        let is_own = |code: &&Code| self.language.codes().contains(&code.name.as_str());
        let mut written = Vec::new();
        if matches!(format.name, "text" | "transcript") {
            // A failure comes up again when the result is really written.
            let _ = (format.write)(reading, context, &mut written);
            return self.copy.add_typed("", &String::from_utf8_lossy(&written));
        }
        let item = match context.code.filter(|code| code.kind == Kind::Tape && !is_own(code)) {
            Some(code) => {
                let text = code::print(&reading.pieces, code).collect::<String>();
                return self.copy.add_typed("", &text);
            }
            None => Item::new("", format.name, Content::Punched(reading.clone())),
        };
        let code = context.code.map(|code| code.clone().into());
        self.copy.append(identify::source([&Item { code, ..item }]));
    }

    pub fn verdict(self, format: &Format) -> Verdict {
        let difference = self.gist.difference(&self.language.gist(&self.copy, self.role));
        let placed = |found: &Diagnostic| match found.place(&[&self.source]) {
            Some(place) => format!("{place}: {}", found.message),
            None => found.message.clone(),
        };
        let advice = match format.name {
            _ if self.is_guessed => {
                format!("--lang {} punches it as that language's data", self.language.name())
            }
            "text" => "text loses blank tape and the like, which --to transcript keeps".to_owned(),
            "transcript" if self.is_punched => {
                "a transcript is run as typing in the language's own code; --to json runs as this does".to_owned()
            }
            _ => "typing has liberties that a tape or deck has not; `check` both".to_owned(),
        };
        let liberties = self.gist.adjustments.iter().filter(|_| !self.is_guessed).map(placed);
        let differs = difference.is_some();
        let difference = difference.map(|found| format!("{}; {advice}", placed(&found)));
        Verdict { warnings: liberties.chain(difference).collect(), differs }
    }
}

/// The language whose own tape code is named for text that holds nothing but numbers.
fn reader_of_numbers(items: &[Item]) -> Option<&'static dyn Language> {
    let [Item { content: Content::Typed(text), code: Some(code), .. }] = items else { return None };
    let is_numeric = |glyph: char| glyph.is_ascii_digit() || "+-., \t\n".contains(glyph);
    let is_data = text.len() <= LONGEST_UNNAMED_DATA && text.chars().all(is_numeric);
    let is_own = |language: &&dyn Language| language.codes() == [code.name.as_str()];
    LANGUAGES.iter().copied().find(is_own).filter(|_| is_data && code.kind == Kind::Tape)
}
