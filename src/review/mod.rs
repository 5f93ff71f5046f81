//! The review page: a reading beside its picture, to be checked and corrected.

mod originals;
mod photograph;
mod ribbon;

use std::io::Write;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde::Serialize;

use crate::code::{Code, Decoder, Fitting, Token};
use crate::error::{Error, Result};
use crate::identify::{self, Item};
use crate::lang::{Settings, Severity};
use crate::medium::Reading;
use photograph::Pictures;

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = concat!(
    include_str!("model.js"),
    include_str!("scene.js"),
    include_str!("viewer.js"),
    include_str!("listing.js"),
    include_str!("main.js"),
);
/// The page loads nothing, whatever a tape or a file's name may hold.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const KEYS: [(&str, &str); 10] = [
    ("N P", "next, previous mark"),
    ("← →", "frame"),
    ("↑ ↓", "hole"),
    ("PgUp PgDn", "line"),
    ("Space", "flip the hole"),
    ("A", "accept as read"),
    ("I Del", "put in, take out"),
    ("U R", "undo, redo"),
    ("+ − 0", "zoom"),
    ("S", "save"),
];

/// What the page's script is given.
#[derive(Serialize)]
pub(crate) struct Page {
    title: String,
    reading: Reading,
    /// For each shift, the meaning of each value. A tape starts in `start`.
    shifts: Vec<Vec<Option<Meaning>>>,
    start: usize,
    #[serde(flatten)]
    pictures: Pictures,
    errors: Vec<Fault>,
    #[serde(skip)]
    summary: String,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
struct Meaning {
    text: String,
    /// `char`, `control` or `line`.
    role: &'static str,
    shift: Option<usize>,
}

#[derive(Serialize)]
struct Fault {
    piece: usize,
    index: usize,
    message: String,
}

impl Page {
    /// `items` are all punched, and there is one at least.
    pub fn new(mut items: Vec<Item>) -> Result<Self> {
        let names: Vec<&str> = items.iter().map(|item| item.name.as_str()).collect();
        let title = if names.len() > 3 {
            format!("{} and {} more", names[0], names.len() - 1)
        } else {
            names.join(", ")
        };
        let (code, errors) = (items.iter().find_map(|item| item.code.clone()), errors(&items));
        let facts = [
            code.as_ref().map(|code| format!("{} code", code.name)),
            items.iter().find_map(|item| Some(item.language?.title().to_owned())),
        ];
        let (mut reading, mut pictures, mut warnings) =
            (Reading::default(), Pictures::default(), Vec::new());
        for item in items.drain(..) {
            pictures.add(&item, &mut warnings);
            reading.extend(item.into_reading()?);
        }
        if reading.pieces.iter().all(|piece| piece.values.is_empty()) {
            return Err(Error::new("there are no holes to review"));
        }
        let summary = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let (shifts, start) =
            code.map_or((Vec::new(), 0), |code| (meanings(&code), code.fitting.start));
        Ok(Self { title, reading, shifts, start, pictures, errors, summary, warnings })
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        // With no `<` in it, the data cannot end its own element.
        let data = serde_json::to_string(self).map_err(Error::new)?.replace('<', "\\u003c");
        Ok(out.write_all(self.markup(&data).into_string().as_bytes())?)
    }

    fn markup(&self, data: &str) -> Markup {
        let button = |id: &str, label: &str| html! { button id=(id) type="button" { (label) } };
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { "Review of " (self.title) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    header {
                        hgroup { h1 { (self.title) } p { (self.summary) span #counts {} } }
                        nav aria-label="Actions" {
                            div { (button("previous", "‹ Previous mark")) (button("next", "Next mark ›")) }
                            div { (button("accept", "Accept")) (button("insert", "Put in")) (button("remove", "Take out")) }
                            div { (button("undo", "Undo")) (button("redo", "Redo")) }
                            (button("save", "Save reading"))
                        }
                    }
                    main {
                        section #picture aria-label="Holes" {
                            canvas #canvas tabindex="0" role="application" aria-label="The holes. Arrow keys move, and space flips a hole." {}
                            p #legend { span .punched { "○ hole" } span .doubt { "✕ in doubt" } span .edited { "◇ edited" } span .error { "▲ error" } }
                            div #zoom { (button("out", "−")) (button("fit", "Fit")) (button("in", "+")) }
                        }
                        section #listing aria-label="Text" tabindex="0" { div #lines {} }
                    }
                    footer {
                        p #status role="status" {}
                        p #keys { @for (keys, action) in KEYS { span { @for key in keys.split(' ') { kbd { (key) } } (action) } } }
                    }
                    script #data type="application/json" { (PreEscaped(data)) }
                    script { (PreEscaped(SCRIPT)) }
                }
            }
        }
    }
}

fn meanings(code: &Code) -> Vec<Vec<Option<Meaning>>> {
    let of_shift = |start: usize| {
        let code = code.fitted(Fitting { start, ..code.fitting });
        let meaning = |value: u16| {
            let token = Decoder::new(&code).decode(value);
            let (text, role) = match token {
                _ if code.breaks_parity(value) => return None,
                Token::Value(_) => return None,
                Token::Char(_) => (token.to_string(), "char"),
                Token::Blank => ("·".to_owned(), "control"),
                _ => (
                    token.to_string().replace(['{', '}'], ""),
                    if token.ends_line() { "line" } else { "control" },
                ),
            };
            Some(Meaning { text, role, shift: code.shift_after(token) })
        };
        (0..1 << code.fitting.layout.width.max(code.channels)).map(meaning).collect()
    };
    (0..code.table.shifts.len()).map(of_shift).collect()
}

/// What `check` finds, by piece and index.
fn errors(items: &[Item]) -> Vec<Fault> {
    let Some(language) = items.iter().find_map(|item| item.language) else { return Vec::new() };
    let source = identify::source(items);
    let starts: Vec<(usize, usize)> =
        source.pieces().map(|(start, piece)| (start, piece.values.len())).collect();
    let found = language.check(&source, &Settings::default()).diagnostics.into_iter();
    let placed = found.filter(|found| found.severity == Severity::Error).filter_map(|found| {
        let at = found.span.map_or(0, |span| span.start);
        let piece = starts.partition_point(|(start, _)| *start <= at).checked_sub(1)?;
        Some(Fault {
            piece,
            index: (at - starts[piece].0).min(starts[piece].1.checked_sub(1)?),
            message: found.message,
        })
    });
    placed.collect()
}
