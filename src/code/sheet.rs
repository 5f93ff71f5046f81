//! CSV as spreadsheets save it: with commas, semicolons or tabs, blank rows, and titles above the
//! header.

use std::cell::RefCell;
use std::collections::HashMap;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];
/// How far down a header is looked for. The settings of a code table stand above its header.
const MOST_TITLE_ROWS: usize = 100;
/// No spreadsheet is wider. Whatever follows stays in the last cell.
const MOST_CELLS: usize = 16_384;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    /// Where it starts in the text, from 1.
    pub line: usize,
    /// As they were saved, with any spaces round them.
    pub cells: Vec<String>,
}

impl Row {
    /// Without the spaces round it, and empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    /// The first column that holds `name`, in either letter case.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.trim().eq_ignore_ascii_case(name))
    }
}

pub(crate) struct Sheet<'a> {
    pub delimiter: char,
    /// The rows above the header.
    pub titles: Vec<Row>,
    pub header: Row,
    /// The rows below the header, but for blank ones.
    pub rows: Rows<'a>,
}

impl<'a> Sheet<'a> {
    /// Reads clean text with the first delimiter that shows a row that `is_header` accepts, and if
    /// possible divides it.
    pub fn with_header(text: &'a str, is_header: impl Fn(&Row) -> bool) -> Option<Self> {
        let read = |delimiter: u8| {
            let (mut rows, mut titles) = (Rows::new(text, delimiter), Vec::new());
            while titles.len() < MOST_TITLE_ROWS {
                let row = rows.next()?;
                if is_header(&row) {
                    return Some(Self { delimiter: delimiter.into(), titles, header: row, rows });
                }
                titles.push(row);
            }
            None
        };
        let mut sheets = DELIMITERS.into_iter().filter_map(read);
        let first = sheets.next()?;
        let is_divided = |sheet: &Self| sheet.header.cells.len() > 1;
        Some(if is_divided(&first) { first } else { sheets.find(is_divided).unwrap_or(first) })
    }
}

/// The rows of clean text that are not blank.
pub(crate) struct Rows<'a> {
    rest: &'a [u8],
    delimiter: u8,
    /// Where the rest begins.
    line: usize,
}

thread_local! {
    /// By delimiter. Building one takes longer than reading a whole code table.
    static READERS: RefCell<HashMap<u8, Reader>> = RefCell::default();
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        Self { rest: text.as_bytes(), delimiter, line: 1 }
    }

    fn pass(&mut self, length: usize) {
        let (passed, rest) = self.rest.split_at(length);
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.rest = rest;
    }

    fn row(&mut self, reader: &mut Reader) -> Option<Row> {
        self.pass(self.rest.iter().take_while(|&&byte| byte == b'\n').count());
        let mut row = Row { line: self.line, cells: Vec::new() };
        let (mut cell, mut buffer) = (Vec::new(), [0; 64]);
        reader.reset();
        loop {
            let (result, read, written) = reader.read_field(self.rest, &mut buffer);
            self.pass(read);
            cell.extend_from_slice(&buffer[..written]);
            match result {
                ReadFieldResult::End => return None,
                ReadFieldResult::Field { record_end }
                    if record_end || row.cells.len() < MOST_CELLS =>
                {
                    row.cells
                        .push(String::from_utf8(std::mem::take(&mut cell)).unwrap_or_default());
                    if record_end {
                        return Some(row);
                    }
                }
                _ => {}
            }
        }
    }
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        READERS.with_borrow_mut(|readers| {
            let build = || ReaderBuilder::new().delimiter(self.delimiter).build();
            let reader = readers.entry(self.delimiter).or_insert_with(build);
            let is_filled = |row: &Row| row.cells.iter().any(|cell| !cell.trim().is_empty());
            std::iter::from_fn(|| self.row(reader)).find(is_filled)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn semicolons_titles_and_blank_rows_are_passed() {
        let text = "sep=;\nBox 4, sheet 2;;\n\nR;Function\n;;\n\n 12 ;\"1,5;\"\n";
        let sheet = Sheet::with_header(text, |row| row.find("FUNCTION").is_some()).unwrap();
        assert_eq!((sheet.delimiter, sheet.titles.len(), sheet.header.line), (';', 2, 4));
        let rows: Vec<Row> = sheet.rows.collect();
        assert_eq!((rows.len(), rows[0].line), (1, 7));
        assert_eq!([0, 1, 2].map(|column| rows[0].cell(column)), ["12", "1,5;", ""]);
    }
}
