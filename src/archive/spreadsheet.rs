//! CSV in which a name stays text, and a row stays on one line.

use std::io::Write;

use crate::error::Result;

/// Whether it could end a line, steer a terminal or turn the text round.
pub(super) fn steers(glyph: char) -> bool {
    glyph.is_control() || matches!(glyph, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out whatever `steers`.
pub(crate) fn one_line(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for glyph in text.chars() {
        if steers(glyph) {
            shown.extend(glyph.escape_default());
        } else {
            shown.push(glyph);
        }
    }
    shown
}

/// An apostrophe keeps a spreadsheet from taking the cell for a formula. In many countries it
/// starts another cell at a semicolon.
fn cell(text: &str) -> String {
    let guard = |part: &str| {
        let (space, rest) = part.split_at(part.len() - part.trim_start().len());
        let mark = if rest.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        format!("{space}{mark}{rest}")
    };
    one_line(text).split(';').map(guard).collect::<Vec<_>>().join(";")
}

pub(super) struct Spreadsheet<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> Spreadsheet<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    pub fn row(&mut self, cells: &[&str]) -> Result<()> {
        let written = self.0.write_record(cells.iter().map(|text| cell(text)));
        Ok(written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => std::io::Error::other(format!("{other:?}")),
        })?)
    }

    pub fn finish(mut self) -> Result<()> {
        Ok(self.0.flush()?)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_cell_is_a_formula() {
        let cells = ["=1", "+1", "-1", "@a", " =1", "\t=1", "a;=1", "a-1"].map(super::cell);
        assert_eq!(cells, ["'=1", "'+1", "'-1", "'@a", " '=1", "\\t=1", "a;'=1", "a-1"]);
    }
}
