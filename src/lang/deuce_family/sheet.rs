//! Tables and coding sheets, among other lines and cards. However a row is divided into cells, a
//! [`Heading`] makes the same [`Record`] of them, in which each cell is a field, a remark or a
//! stray.

use super::figures::Figures;
use super::findings::Findings;
use super::line::{Line, Text, begins_remark};
use crate::code::sheet::Rows;
use crate::lang::{Diagnostic, Span};

/// The last is Markdown's.
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// Lines above the first heading.
const MOST_TITLES: usize = 100;
/// Of a quoted cell.
const MOST_LINES: usize = 20;
/// How far a cell is looked for past the last, over quotes and spaces.
const MOST_PADDING: usize = 80;
/// How the headings of columns of remarks begin.
const REMARKS: [&str; 9] = ["NOT", "REM", "COMM", "KOMM", "TEXT", "TEKST", "MERK", "DESC", "EXPLA"];

/// Where each of a language's `N` fields is among a sheet's columns.
pub(in crate::lang) type Columns<const N: usize> = [Option<usize>; N];
/// The columns that a row names, if it is a heading.
type Namer<const N: usize> = fn(&[String]) -> Option<Columns<N>>;

pub(in crate::lang) enum Entry<'a, const N: usize> {
    /// A line above the first heading, which may be anything.
    Title(&'a Line<'a>),
    Heading(Heading<N>),
    /// A row that has its heading's delimiter.
    Cells(&'a Line<'a>, Vec<Text>),
    Line(&'a Line<'a>),
}

pub(in crate::lang) struct Heading<const N: usize> {
    pub columns: Columns<N>,
    /// Empty where the table has no heading.
    names: Vec<String>,
    delimiter: Option<char>,
}

pub(in crate::lang) struct Record<const N: usize> {
    /// Empty where the sheet lacks the column, or has a dash.
    pub fields: [Text; N],
    /// The cells that are no remark by their place, and not blank.
    pub filled: Vec<Text>,
    /// Of cells that look like fields, but are in no field's column.
    strays: Vec<Diagnostic>,
    pub span: Span,
}

impl<const N: usize> Heading<N> {
    pub fn usual(columns: Columns<N>) -> Self {
        Self { columns, names: Vec::new(), delimiter: None }
    }

    pub fn is_written(&self) -> bool {
        !self.names.is_empty()
    }

    fn of_line(line: &Line, namer: Namer<N>) -> Option<Self> {
        let first = line.glyphs.iter().find(|glyph| !glyph.is_whitespace())?;
        if first.is_ascii_digit() || !line.glyphs.iter().any(|glyph| glyph.is_alphabetic()) {
            return None;
        }
        let named = |mut names: Vec<String>, delimiter| {
            names.iter_mut().filter(|name| *name == "#").for_each(|name| *name = "No".to_owned());
            Some(Self { columns: namer(&names)?, names, delimiter })
        };
        let delimited =
            DELIMITERS.into_iter().filter(|it| line.glyphs.contains(it)).find_map(|it| {
                let names: Vec<String> =
                    cells(line, it).into_iter().map(|cell| cell.text).collect();
                named(names, Some(it)).filter(|heading| heading.names.len() > 1)
            });
        delimited.or_else(|| {
            let mut names: Vec<String> = line.words().into_iter().map(|word| word.text).collect();
            names.dedup_by(|second, first| {
                first.eq_ignore_ascii_case("card") && second.to_uppercase().starts_with('N')
            });
            let mut heading = named(names, None).filter(|_| !line.says_nothing())?;
            // Prose has a word or two of any heading.
            let known = heading.columns.iter().flatten().count();
            let is_heading = known >= heading.names.len().min(3);
            heading.names.truncate(heading.width());
            is_heading.then_some(heading)
        })
    }

    fn width(&self) -> usize {
        self.columns.iter().flatten().max().map_or(0, |last| last + 1)
    }

    pub fn record(&self, line: &Line, cells: &[Text]) -> Record<N> {
        let span = line.trimmed().span;
        let fields = std::array::from_fn(|_| Text { text: String::new(), span });
        let mut record = Record { fields, filled: Vec::new(), strays: Vec::new(), span };
        for (column, whole) in cells.iter().enumerate() {
            let field = self.columns.iter().position(|&it| it == Some(column));
            let name = self.names.get(column).map_or("", String::as_str);
            if field.is_none() && REMARKS.iter().any(|it| name.to_uppercase().starts_with(it)) {
                continue;
            }
            let mut marks = whole.text.match_indices('#').map(|(at, _)| at);
            let remark = marks.find(|&at| begins_remark(&whole.text[at..]));
            let cell = whole.cut(remark.unwrap_or(whole.text.len()));
            match field {
                Some(field) if cell.is_blank() => record.fields[field] = cell.cut(0),
                Some(field) => record.fields[field] = cell.clone(),
                None if is_like_field(&cell) => record.strays.push(self.stray(column, &cell)),
                None => continue,
            }
            record.filled.extend((!cell.is_blank()).then_some(cell));
            if remark.is_some() {
                break;
            }
        }
        record
    }

    fn stray(&self, column: usize, cell: &Text) -> Diagnostic {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            None if column >= self.width() => {
                Diagnostic::error(format!("the table has no column for {cell}")).at(cell.span)
            }
            name => {
                let name = name.map_or(format!("{}", column + 1), |name| format!("`{name:.30}`"));
                Diagnostic::warning(format!("column {name} is no field's, and is passed over"))
                    .at(cell.span)
                    .noting("a column of remarks is headed Note or Remarks")
            }
        }
    }
}

impl<const N: usize> Record<N> {
    pub fn report_strays(&self, findings: &mut Findings) {
        for stray in self.strays.iter().cloned() {
            if stray.is_error() {
                // One error is enough for a row.
                return findings.add(stray);
            }
            findings.add_once(stray);
        }
    }
}

/// A number, an operand or a mark.
fn is_like_field(cell: &Text) -> bool {
    let is_short = cell.text.len() <= 6 && !cell.text.contains(' ');
    is_short && cell.text.contains(|glyph: char| glyph.is_ascii_digit())
        || ["P", "G", "S", "O"].contains(&cell.text.as_str())
        || Figures::parse(&cell.text).is_some()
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

/// Everything but blank lines and remarks.
pub(in crate::lang) fn entries<'a, const N: usize>(
    lines: &'a [Line<'a>],
    namer: Namer<N>,
) -> Vec<Entry<'a, N>> {
    let titles =
        lines.iter().take(MOST_TITLES).position(|line| Heading::of_line(line, namer).is_some());
    let (mut entries, mut delimiter, mut at) = (Vec::new(), None, 0);
    while let Some(line) = lines.get(at) {
        let own = delimiter.filter(|it| !line.is_card && line.glyphs.contains(it));
        let length = own.map_or(1, |own| lines_of_row(&lines[at..], own));
        let row = own.map(|own| cells_of(&lines[at..at + length], own)).unwrap_or_default();
        if let Some(heading) = Heading::of_line(line, namer) {
            delimiter = heading.delimiter;
            entries.push(Entry::Heading(heading));
        } else if !line.says_nothing() {
            entries.push(match titles {
                Some(titles) if at < titles && !line.is_card => Entry::Title(line),
                _ if row.len() > 1 => Entry::Cells(line, row),
                _ => Entry::Line(line),
            });
        }
        at += length;
    }
    entries
}

/// More than one where a quoted cell runs on. A ditto mark must not swallow the rows after it.
fn lines_of_row(lines: &[Line], delimiter: char) -> usize {
    let is_odd = |line: &Line| line.glyphs.iter().filter(|&&glyph| glyph == '"').count() % 2 == 1;
    let has_ditto = |line: &Line| line.split(|it| it == delimiter).iter().any(|it| it.text == "\"");
    let is_row = |line: &&Line| {
        line.glyphs.first().is_some_and(|&first| first == delimiter || first.is_ascii_digit())
    };
    if !is_odd(&lines[0]) || has_ditto(&lines[0]) {
        return 1;
    }
    let mut rest = lines[1..].iter().take(MOST_LINES).take_while(|line| !is_row(line));
    rest.position(is_odd).map_or(1, |last| last + 2)
}

/// A line's cells as a spreadsheet would read them.
pub(in crate::lang) fn cells(line: &Line, delimiter: char) -> Vec<Text> {
    cells_of(std::slice::from_ref(line), delimiter)
}

fn cells_of(lines: &[Line], delimiter: char) -> Vec<Text> {
    let line = &lines[0];
    let text: String = lines.iter().flat_map(|line| line.glyphs.iter().chain(&['\n'])).collect();
    let is_unclosed = text.matches('"').count() % 2 == 1;
    let row = Rows::new(&text, delimiter as u8).next().filter(|_| !is_unclosed);
    let Some(row) = row else { return line.split(|glyph| glyph == delimiter) };
    let mut searched = 0;
    let find = |cell: &String| {
        let glyphs: Vec<char> = cell.trim().chars().collect();
        let mut starts = (searched..line.glyphs.len()).take(MOST_PADDING);
        let start = starts.find(|&at| line.glyphs[at..].starts_with(&glyphs)).unwrap_or(searched);
        searched = start + glyphs.len() + 1;
        Text { text: cell.trim().to_owned(), span: line.span(start..start + glyphs.len()) }
    };
    row.cells.iter().map(find).collect()
}
