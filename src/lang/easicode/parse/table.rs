//! Orders as a typed table with `-` for an empty field, or as the rows of a coding sheet.

use crate::lang::deuce_family::{self, Findings, Line, Text, begins_remark, column_named};
use crate::lang::easicode::syntax::{BLOCK_LETTERS, Content, Written, field};
use crate::lang::{Diagnostic, Span};

/// The card's number, then the fields of an order.
pub(super) const CELLS: usize = 1 + field::COUNT;

type Cells = [Text; CELLS];
type Columns = deuce_family::Columns<CELLS>;

pub(super) const USUAL: Columns = {
    let (mut columns, mut cell) = ([None; CELLS], 1);
    while cell < CELLS {
        columns[cell] = Some(cell - 1);
        cell += 1;
    }
    columns
};

pub(super) fn columns(header: &[String]) -> Option<Columns> {
    let named = |cell: usize| match cell.checked_sub(1) {
        None => column_named(header, &["CARDNO", "CARD", "NO", "NR", "NUMBER"]),
        Some(field::FUNCTION) => column_named(header, &["F", "FUNCTION"]),
        Some(field) => column_named(header, &[&field::NAMES[field].to_uppercase()]),
    };
    let has = |field: usize| named(1 + field).is_some();
    let is_header = has(field::FUNCTION) && (has(field::ADDRESSES) || has(field::ADDRESSES + 2));
    is_header.then(|| std::array::from_fn(named))
}

/// The cells of a row whose first field is followed by a comma or a semicolon, or whose empty
/// fields show only as tabs.
pub(super) fn delimited(line: &Line) -> Option<Vec<Text>> {
    let text: String = line.before_remark().iter().collect();
    let row = text.trim().trim_start_matches('"');
    let rest = row.trim_start_matches(|glyph: char| glyph.is_ascii_digit());
    let is_field = (1..=4).contains(&(row.len() - rest.len())) && !row.starts_with("0,");
    let rest = rest.strip_prefix(".0").unwrap_or(rest);
    match rest.trim_start_matches([' ', '"']).chars().next().filter(|_| is_field) {
        Some(delimiter @ (',' | ';')) => Some(deuce_family::cells(line, delimiter)),
        _ if row.contains("\t\t") && row.split_whitespace().all(|word| word != "-") => {
            Some(deuce_family::cells(line, '\t').into_iter().skip_while(Text::is_empty).collect())
        }
        _ => None,
    }
}

/// Whether a word is a field, or is more like a mistyped one than like the start of a remark.
fn is_like_field(word: &str) -> bool {
    let (length, is_digit) = (word.chars().count(), |glyph: char| glyph.is_ascii_digit());
    let is_misread = length == 3
        && word.starts_with(BLOCK_LETTERS)
        && word[1..].chars().all(|glyph| "OIl".contains(glyph))
        && word != "All";
    match word.starts_with(char::is_alphabetic) {
        true if length == 1 => "PGpgOol".contains(word),
        true => is_misread || length <= 4 && word.contains(is_digit),
        false => {
            let marks = [";", "(", "[", "\"", "'", "*", "/", "%", "=", "→", "->"];
            !begins_remark(word) && !marks.iter().any(|mark| word.starts_with(mark))
        }
    }
}

/// How many of the words come before a remark. A letter alone begins one only if wording follows.
pub(super) fn before_remark(words: &[Text], findings: &mut Findings) -> usize {
    let is_field = |word: &Text| is_like_field(&word.text);
    let begins = |&at: &usize| {
        let is_letter =
            words[at].text.len() == 1 && words[at].text.starts_with(char::is_alphabetic);
        !is_field(&words[at]) && (!is_letter || !words[at + 1..].iter().take(3).all(is_field))
    };
    let start = (1..words.len()).find(begins).unwrap_or(words.len());
    if let [first, rest @ ..] = &words[start..]
        && first.text.starts_with(char::is_alphabetic)
        && rest.iter().all(|word| word.is_blank() || word.text.contains(char::is_numeric))
        && rest.iter().any(|word| word.is_blank() || word.text.starts_with(['.', '0', '-', '+']))
    {
        let message =
            format!("a remark is taken to begin at {first}, though fields seem to follow");
        findings.add(Diagnostic::warning(message).at(first.span).noting("# begins any remark"));
    }
    start
}

/// Takes a remark from the last of a delimited row's fields. Under a heading one word is no remark,
/// as its column says what it should have been.
pub(super) fn drop_remark(cells: &mut Cells, is_headed: bool) {
    for (field, cell) in cells[1..].iter_mut().enumerate().rev().filter(|it| !it.1.is_empty()) {
        let mut words = cell.text.split_whitespace();
        let (first, second) = (words.next().unwrap_or_default(), words.next());
        let may_be_one_word = !is_headed && field < field::PUNCH && first.len() > 1;
        match (is_like_field(first), second) {
            (true, Some(second)) if !is_like_field(second) => return *cell = cell.cut(first.len()),
            (false, _) if field != field::FUNCTION && (second.is_some() || may_be_one_word) => {
                *cell = cell.cut(0);
            }
            _ => return,
        }
    }
}

pub(super) fn read(cells: &Cells, span: Span, findings: &mut Findings) -> Written {
    let mut is_whole = true;
    let fields = std::array::from_fn(|field| {
        let cell = &cells[1 + field];
        content(cell, field).unwrap_or_else(|expected| {
            // A line that is no order at all has said enough with its first word.
            if std::mem::replace(&mut is_whole, false) || content(&cells[1], 0).is_ok() {
                let message = format!("{} should be {expected}, not {cell}", field::NAMES[field]);
                let mut fault = Diagnostic::error(message).at(cell.span);
                if matches!(field, field::LOCATION | field::NEXT) && cell.text.len() == 3 {
                    fault = fault
                        .noting("a heading such as `f x y z s M1 M2 M3` leaves out SL and SNA");
                }
                findings.add(fault);
            }
            Content::Empty
        })
    });
    let spans = std::array::from_fn(|field| cells[1 + field].span);
    Written { fields, spans, span, card: None, sequence_number: None, is_whole }
}

/// The error is what was expected.
fn content(cell: &Text, field: usize) -> Result<Content, &'static str> {
    let text = &*cell.plain();
    let width = field::WIDTHS[field];
    match Content::parse(text) {
        _ if field >= field::PUNCH && text.eq_ignore_ascii_case(field::NAMES[field]) => {
            Ok(Content::Number(1))
        }
        Some(content)
            if content.spelt(width).len() <= width
                && (width == 3 || text.len() < 3 && !matches!(content, Content::Place(..))) =>
        {
            Ok(content)
        }
        _ => Err(match width {
            1 => "one digit",
            2 => "a number of two digits",
            _ => "an address such as A03, or three digits",
        }),
    }
}
