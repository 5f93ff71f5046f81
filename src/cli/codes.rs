//! `chadless codes`.

use std::path::PathBuf;

use super::output::write_stdout;
use super::{Outcome, names, table, terminal};
use crate::code::{Code, Token, builtins, holes};
use crate::dump::draw_frame;
use crate::error::Result;
use crate::input;
use crate::medium::Kind;

/// List the tape and card codes, or show one
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  chadless codes pegasus\n  chadless codes ita2 --csv > mine.csv"
)]
pub(super) struct Codes {
    /// A code, or the path of a table of your own
    #[arg(value_name = "NAME", value_parser = names::codes(), hide_possible_values = true)]
    name: Option<PathBuf>,
    /// Print a built-in table's CSV file, as a start for your own
    #[arg(long, requires = "name")]
    csv: bool,
}

impl Codes {
    pub fn execute(self) -> Result<Outcome> {
        let text = match &self.name {
            None => list(),
            Some(name) if self.csv => {
                crate::code::builtin_csv(&name.to_string_lossy().to_ascii_lowercase())?.to_owned()
            }
            Some(name) => show(&*input::named_code(name)?, false),
        };
        write_stdout(|out| Ok(write!(out, "{}", terminal::printable(&text))?))?;
        Ok(Outcome::Done)
    }
}

fn medium(code: &Code) -> String {
    match code.kind {
        Kind::Tape => format!("{}-hole tape", code.channels),
        Kind::Card => "cards".to_owned(),
    }
}

fn list() -> String {
    let header = ["code", "medium", "title", "proved on real media"].map(String::from).to_vec();
    let row = |code: &Code| {
        let proved = code.table.proved.split(',').next().unwrap_or_default();
        vec![code.name.clone(), medium(code), code.table.title.clone(), proved.to_owned()]
    };
    let rows = builtins().iter().map(|code| row(code));
    table::render(&std::iter::once(header).chain(rows).collect::<Vec<_>>())
}

/// With `is_page`, characters are quoted for Markdown.
fn show(code: &Code, is_page: bool) -> String {
    let table = &code.table;
    let quote = |text: String| match text.as_str() {
        _ if !is_page || text.is_empty() => text,
        "`" => "`` ` ``".to_owned(),
        _ => format!("`{text}`"),
    };
    let spell = |token: Token| {
        quote(if token == Token::Char(' ') { "{space}".to_owned() } else { token.to_string() })
    };
    let mut facts = vec![format!("Medium: {}", medium(code))];
    facts.extend(table.sources.iter().map(|source| format!("Source: {source}")));
    facts.extend(
        (!table.proved.is_empty()).then(|| format!("Proved on real media: {}", table.proved)),
    );
    facts.extend(table.parity.map(|parity| format!("Parity: {}", parity.name())));
    facts.extend(
        (table.shifts.len() > 1).then(|| format!("A tape starts in: {}", table.shifts[0].name)),
    );
    facts.extend(table.shifts_space.then(|| "A shift also prints a space".to_owned()));
    facts.extend(table.unshifts_on_space.then(|| "A space also shifts to letters".to_owned()));
    facts.extend((table.delete != 0).then(|| {
        format!(
            "Any frame with {} is an erase",
            quote(draw_frame(table.delete, code.channels, '_'))
        )
    }));
    let marks: Vec<String> =
        table.non_spacing.iter().map(|&sign| spell(Token::Char(sign))).collect();
    facts.extend(
        (!marks.is_empty()).then(|| format!("The carriage does not move for: {}", marks.join(" "))),
    );
    let stand_ins: Vec<String> = table
        .stand_ins
        .iter()
        .map(|(typed, token)| format!("{} for {}", quote(typed.clone()), spell(*token)))
        .collect();
    facts.extend(
        (!stand_ins.is_empty()).then(|| format!("Typed text may have: {}", stand_ins.join(", "))),
    );

    let has_notes = table.rows.iter().any(|(_, note)| !note.is_empty());
    let names =
        ["value", "hex", "holes"].into_iter().chain(table.shifts.iter().map(|shift| shift.name));
    let mut rows = vec![names.chain(has_notes.then_some("note")).map(String::from).collect()];
    for (value, note) in &table.rows {
        let mut row = match code.kind {
            Kind::Tape => vec![
                value.to_string(),
                format!("{value:02x}"),
                quote(draw_frame(*value, code.channels, '_')),
            ],
            Kind::Card => vec![value.to_string(), format!("{value:03x}"), holes::spell(*value)],
        };
        let meanings = table.shifts.iter().map(|shift| shift.meanings[usize::from(*value)]);
        row.extend(meanings.map(|token| token.map_or(String::new(), spell)));
        row.extend(has_notes.then(|| note.clone()));
        rows.push(row);
    }
    let title = if table.title.is_empty() {
        code.name.clone()
    } else {
        format!("{}: {}", code.name, table.title)
    };
    let facts: String = facts.iter().map(|fact| format!("- {fact}\n")).collect();
    format!("{title}\n\n{facts}\n{}", table::render(&rows))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_show_every_code() {
        let tables: String =
            builtins().iter().map(|code| format!("\n### {}", show(code, true))).collect();
        table::docs::assert_current("codes.md", &format!("{}{tables}", list()));
    }
}
