//! The review page: one file that works offline.

use std::io::Write;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde::Serialize;

use super::bench::{BENCH, SCRIPTS, STYLE};
use super::decoding::Decoding;
use super::originals::Access;
use super::photograph::Pictures;
use crate::error::{Error, Result};
use crate::identify::{self, Item};
use crate::lang::{Settings, Severity};
use crate::medium::Reading;

/// The page loads nothing, whatever a tape or a file's name may hold.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// What the page's script is given.
#[derive(Serialize)]
pub(crate) struct Page {
    title: String,
    reading: Reading,
    decoding: Decoding,
    pictures: Pictures,
    errors: Vec<Fault>,
    #[serde(skip)]
    summary: String,
    #[serde(skip)]
    pub warnings: Vec<String>,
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
            pictures.add(&item, Access::ANY, &mut warnings);
            reading.extend(item.into_reading()?);
        }
        if reading.pieces.iter().all(|piece| piece.values.is_empty()) {
            return Err(Error::new("there are no holes to review"));
        }
        let summary = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let decoding = Decoding::of(code.as_deref());
        Ok(Self { title, reading, decoding, pictures, errors, summary, warnings })
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        // With no `<` in it, the data cannot end its own element.
        let data = serde_json::to_string(self).map_err(Error::new)?.replace('<', "\\u003c");
        Ok(out.write_all(self.markup(&data).into_string().as_bytes())?)
    }

    fn markup(&self, data: &str) -> Markup {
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
                        hgroup { h1 { (self.title) } p { (self.summary) } }
                        button #save .primary type="button" title="S" { "Save reading" }
                    }
                    main { (PreEscaped(BENCH)) }
                    script #data type="application/json" { (PreEscaped(data)) }
                    script { (PreEscaped(SCRIPTS)) (PreEscaped(include_str!("main.js"))) }
                }
            }
        }
    }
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
