//! Coding sheets saved as CSV, among other lines and cards.

use super::{Line, Text};
use crate::code::sheet::{Row, Rows, Sheet};
use crate::lang::Span;

/// Where each of a language's `N` fields is among a sheet's columns.
type Columns<const N: usize> = [Option<usize>; N];

pub(in crate::lang) struct Layout<const N: usize> {
    /// The columns that a row names, if it is a header.
    pub header: fn(&[String]) -> Option<Columns<N>>,
    /// The columns of a sheet that has no header, if it may lack one.
    pub usual: Option<Columns<N>>,
}

pub(in crate::lang) enum Entry<'a, const N: usize> {
    Line(&'a Line<'a>),
    /// A line above a sheet's header, which may be anything.
    Title(&'a Line<'a>),
    Row(Record<N>),
}

pub(in crate::lang) struct Record<const N: usize> {
    /// Empty where the sheet lacks the column, or has a dash.
    pub fields: [Text; N],
    pub span: Span,
}

impl<const N: usize> Record<N> {
    /// Its fields from `first` on as one text, for a row that holds a number.
    pub fn joined(&self, first: usize) -> Text {
        let filled = self.fields[first..].iter().filter(|field| !field.is_empty());
        let texts: Vec<&str> = filled.map(|field| field.text.as_str()).collect();
        Text { text: texts.join(" "), span: self.span }
    }
}

/// The first column with one of these headings, whatever its case, stops, spaces and subscripts.
pub(in crate::lang) fn column_named(header: &[String], names: &[&str]) -> Option<usize> {
    let plain = |glyph: char| match glyph {
        '₁'..='₃' => char::from_digit(glyph as u32 - '₀' as u32, 10),
        _ => glyph.is_alphanumeric().then(|| glyph.to_ascii_uppercase()),
    };
    let is_named = |heading: &String| {
        names.iter().any(|name| heading.chars().filter_map(plain).eq(name.chars()))
    };
    header.iter().position(is_named)
}

/// Everything but blank lines, remarks and headers.
pub(in crate::lang) fn entries<'a, const N: usize>(
    lines: &'a [Line<'a>],
    layout: &Layout<N>,
) -> Vec<Entry<'a, N>> {
    let read = |run: &'a [Line<'a>]| {
        let plain = || run.iter().filter(|line| !line.says_nothing()).map(Entry::Line).collect();
        (!run[0].is_card).then(|| sheet(run, layout)).flatten().unwrap_or_else(plain)
    };
    lines.chunk_by(|a, b| a.is_card == b.is_card).flat_map(read).collect()
}

fn sheet<'a, const N: usize>(
    lines: &'a [Line<'a>],
    layout: &Layout<N>,
) -> Option<Vec<Entry<'a, N>>> {
    let glyphs = lines.iter().flat_map(|line| line.glyphs.iter().chain(&['\n']));
    let text: String = glyphs.collect();
    let (titles, mut columns, rows) =
        match Sheet::with_header(&text, |row| (layout.header)(&row.cells).is_some()) {
            Some(Sheet { header, rows, .. }) => {
                (lines.get(..header.line - 1)?, (layout.header)(&header.cells)?, rows)
            }
            None => (&lines[..0], layout.usual?, Rows::new(&text, bare_delimiter(lines)?)),
        };
    let mut entries: Vec<_> =
        titles.iter().filter(|line| !line.says_nothing()).map(Entry::Title).collect();
    for row in rows {
        let line = lines.get(row.line - 1).filter(|line| !line.says_nothing());
        match ((layout.header)(&row.cells), line) {
            (Some(again), _) => columns = again,
            (None, Some(line)) => entries.extend(record(&row, line, &columns).map(Entry::Row)),
            (None, None) => {}
        }
    }
    Some(entries)
}

/// The delimiter of a sheet without a header: most of its lines have several.
fn bare_delimiter(lines: &[Line]) -> Option<u8> {
    const SEVERAL: usize = 3;
    let filled = || lines.iter().filter(|line| !line.says_nothing());
    [b';', b','].into_iter().find(|&delimiter| {
        let count = |line: &Line| line.glyphs.iter().filter(|&&it| it == delimiter as char).count();
        filled().filter(|line| count(line) >= SEVERAL).count() * 2 > filled().count()
    })
}

/// None where all its fields are empty.
fn record<const N: usize>(row: &Row, line: &Line, columns: &Columns<N>) -> Option<Record<N>> {
    let mut searched = 0;
    let mut find = |cell: &str| {
        let glyphs: Vec<char> = cell.trim().chars().collect();
        let mut starts = (searched..line.glyphs.len()).take(MOST_PADDING);
        let start = starts.find(|&at| line.glyphs[at..].starts_with(&glyphs)).unwrap_or(searched);
        searched = start + glyphs.len() + 1;
        line.span(start..start + glyphs.len())
    };
    let spans: Vec<Span> = row.cells.iter().map(|cell| find(cell)).collect();
    let span = line.trimmed().span;
    let fields = columns.map(|column| {
        let text = column.map(|column| row.cell(column)).filter(|&text| text != "-");
        let own = column.and_then(|column| spans.get(column));
        Text { text: text.unwrap_or_default().to_owned(), span: own.copied().unwrap_or(span) }
    });
    fields.iter().any(|field| !field.is_empty()).then_some(Record { fields, span })
}

/// How far a cell is looked for past the last, over quotes and spaces.
const MOST_PADDING: usize = 80;
