//! CSV as spreadsheets save it: with commas, semicolons or tabs, blank rows, and titles above the
//! header.

const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];
/// How far down a header is looked for. The settings of a code table stand above its header.
const MOST_TITLE_ROWS: usize = 100;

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
    text: &'a [u8],
    records: csv::StringRecordsIntoIter<&'a [u8]>,
    /// How far lines have been counted, and the line there.
    counted: usize,
    line: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.delimiter(delimiter).has_headers(false).flexible(true);
        let records = reader.from_reader(text.as_bytes()).into_records();
        Self { text: text.as_bytes(), records, counted: 0, line: 1 }
    }

    /// The `csv` crate places a record before the empty lines above it.
    fn line_of(&mut self, record: &csv::StringRecord) -> usize {
        let placed = record.position().map_or(0, |position| position.byte() as usize);
        let rest = self.text.get(placed..).unwrap_or_default();
        let start = placed + rest.iter().take_while(|&&byte| byte == b'\n').count();
        let passed = self.text.get(self.counted..start).unwrap_or_default();
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.counted = start;
        self.line
    }
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        // Rows of any length are allowed and the text is UTF-8, so no record can fail.
        let is_filled = |record: &csv::StringRecord| !record.as_slice().trim().is_empty();
        let record = self.records.by_ref().flatten().find(is_filled)?;
        Some(Row { line: self.line_of(&record), cells: record.iter().map(String::from).collect() })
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
