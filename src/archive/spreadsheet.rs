//! CSV in which a name stays text, and a cell fits a spreadsheet.

use std::io::Write;

use crate::error::Result;

/// What a cell of Excel holds, in UTF-16 units.
const MOST_CELL_UNITS: usize = 32_767;
const CUT: &str = "… (cut to fit a spreadsheet)";

/// Whether it could end a line, steer a terminal or turn the text round.
pub(super) fn steers(glyph: char) -> bool {
    glyph.is_control() || matches!(glyph, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out whatever `steers`.
pub(crate) fn one_line(text: &str) -> String {
    spelling_out(text, steers)
}

/// For what a curator wrote, which keeps its line ends, its tabs and its marks of direction.
pub(crate) fn as_typed(text: &str) -> String {
    spelling_out(text, |glyph| glyph.is_control() && !matches!(glyph, '\n' | '\t'))
}

fn spelling_out(text: &str, is_spelt: fn(char) -> bool) -> String {
    let mut shown = String::with_capacity(text.len());
    for glyph in text.chars() {
        if is_spelt(glyph) {
            shown.extend(glyph.escape_default());
        } else {
            shown.push(glyph);
        }
    }
    shown
}

/// An apostrophe keeps a spreadsheet from taking the cell for a formula. In many countries it
/// starts another cell at a semicolon, and then another row at a line end, quoted or not.
fn cell(text: &str) -> String {
    let guard = |part: &str| {
        let (space, rest) = part.split_at(part.len() - part.trim_start().len());
        let mark = if rest.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        format!("{space}{mark}{rest}")
    };
    let mut cell: String = text.split_inclusive([';', '\n']).map(guard).collect();
    if cell.encode_utf16().nth(MOST_CELL_UNITS).is_some() {
        let mut units = CUT.len();
        let is_beyond = |(_, glyph): &(usize, char)| {
            units += glyph.len_utf16();
            units > MOST_CELL_UNITS
        };
        cell.truncate(cell.char_indices().find(is_beyond).map_or(cell.len(), |(at, _)| at));
        cell += CUT;
    }
    cell
}

pub(super) struct Spreadsheet<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> Spreadsheet<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    /// A row that stays on one line.
    pub fn row(&mut self, cells: &[&str]) -> Result<()> {
        self.spelt_row(&cells.iter().map(|text| one_line(text)).collect::<Vec<_>>())
    }

    /// Each cell has been through `one_line` or `as_typed`.
    pub fn spelt_row(&mut self, cells: &[String]) -> Result<()> {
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
        assert_eq!(cells, ["'=1", "'+1", "'-1", "'@a", " '=1", "\t'=1", "a;'=1", "a-1"]);
    }
}
