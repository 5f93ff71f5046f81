//! Orders as a typed table with `-` for an empty field, or as the rows of a coding sheet.

use crate::lang::deuce_family::{Findings, Layout, Line, Text, begins_remark, column_named};
use crate::lang::easicode::syntax::{Content, Written, field};
use crate::lang::{Diagnostic, Span};

/// The card's number, then the fields of an order.
const CELLS: usize = 1 + field::COUNT;
pub(super) const MOST_TITLES: usize = 20;

pub(super) type Cells = [Text; CELLS];
pub(super) type Columns = [Option<usize>; CELLS];

pub(super) const USUAL: Columns = {
    let (mut columns, mut cell) = ([None; CELLS], 1);
    while cell < CELLS {
        columns[cell] = Some(cell - 1);
        cell += 1;
    }
    columns
};

pub(super) const LAYOUT: Layout<CELLS> = Layout { header: columns, usual: Some(USUAL) };

fn columns(header: &[String]) -> Option<Columns> {
    let named = |cell: usize| match cell.checked_sub(1) {
        None => column_named(header, &["CARDNO", "CARD", "NO", "NR", "NUMBER"]),
        Some(field::FUNCTION) => column_named(header, &["F", "FUNCTION"]),
        Some(field) => column_named(header, &[&field::NAMES[field].to_uppercase()]),
    };
    let has = |field: usize| named(1 + field).is_some();
    let is_header = has(field::FUNCTION) && (has(field::ADDRESSES) || has(field::ADDRESSES + 2));
    is_header.then(|| std::array::from_fn(named))
}

/// The columns that a line such as `Card No. f x y z SL SNA` names.
pub(super) fn header(line: &Line) -> Option<Columns> {
    let text = line.trimmed().text.to_uppercase().replace("CARD NO", "CARDNO");
    let words: Vec<String> = text.split_whitespace().map(String::from).collect();
    columns(&words).filter(|_| !text.starts_with(|glyph: char| glyph.is_ascii_digit()))
}

/// Words after the fields are a remark. They begin with one that is nothing like a field.
fn is_remark(word: &Text) -> bool {
    let is_wording = word.text.chars().all(|glyph| glyph.is_alphabetic() || glyph == '.');
    let length = word.text.chars().count();
    begins_remark(&word.text)
        || word.text.starts_with([';', '(', '"'])
        || word.text.starts_with(char::is_alphabetic) && (length > 4 || is_wording && length > 1)
}

pub(super) fn cells(line: &Line, columns: &Columns, findings: &mut Findings) -> Cells {
    let mut words = line.words();
    let has_empty_cells =
        line.trimmed().text.contains("\t\t") && words.iter().all(|it| it.text != "-");
    if has_empty_cells {
        words = line.split(|glyph| glyph == '\t');
    }
    words.truncate(words.iter().skip(1).position(is_remark).map_or(words.len(), |at| at + 1));
    let is_blank = |word: &&Text| word.text.chars().all(|glyph| glyph == '-');
    let width = columns.iter().flatten().max().map_or(0, |last| last + 1);
    if let Some(spare) = words.iter().skip(width).find(|word| !is_blank(word)) {
        findings
            .add(Diagnostic::error(format!("the table has no column for {spare}")).at(spare.span));
    }
    let empty = Text { text: String::new(), span: line.trimmed().span };
    columns.map(|column| match column.and_then(|column| words.get(column)) {
        Some(word) if is_blank(&word) => Text { text: String::new(), span: word.span },
        word => word.unwrap_or(&empty).clone(),
    })
}

pub(super) fn read(cells: &Cells, span: Span, findings: &mut Findings) -> Written {
    let mut is_whole = true;
    let fields = std::array::from_fn(|field| {
        let cell = &cells[1 + field];
        content(cell, field).unwrap_or_else(|expected| {
            // A line that is no order at all has said enough with its first word.
            if std::mem::replace(&mut is_whole, false) || content(&cells[1], 0).is_ok() {
                let message = format!("{} should be {expected}, not {cell}", field::NAMES[field]);
                findings.add(Diagnostic::error(message).at(cell.span));
            }
            Content::Empty
        })
    });
    let spans = std::array::from_fn(|field| cells[1 + field].span);
    Written { fields, spans, span, card: None, sequence_number: None, is_whole }
}

/// The error is what was expected. A spreadsheet may have written a whole number as `10.0`.
fn content(cell: &Text, field: usize) -> Result<Content, &'static str> {
    let text = cell.text.strip_suffix(".0").or(cell.text.strip_suffix(",0")).unwrap_or(&cell.text);
    let width = field::WIDTHS[field];
    match Content::parse(text) {
        _ if field >= field::PUNCH && text.eq_ignore_ascii_case(field::NAMES[field]) => {
            Ok(Content::Number(1))
        }
        Some(content)
            if content.spelt(width).len() <= width
                && (width == 3 || !matches!(content, Content::Place(..))) =>
        {
            Ok(content)
        }
        _ => {
            Err(["one digit", "a number of two digits", "an address such as A03, or three digits"]
                [width - 1])
        }
    }
}
