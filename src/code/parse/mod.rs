//! The CSV layout of a code table: `# key: value` lines, then a row a value and a column a shift.

mod cell;
mod settings;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::sheet::{Row, Sheet};
use super::table::{Shift, Table};
use super::{Code, Fitting, Layout, Parity, Token, check_version, holes};
use crate::error::{Error, Result};
use crate::medium::{CARD_ROWS, Kind};
use cell::{not, number, token};
use settings::{Settings, stated_layout};

const LAYOUT: u64 = 2;

/// Each shift, and the headings that its column may have. Layout 1 lacks the last.
const SHIFTS: [(&str, &[&str]); 6] = [
    ("character", &["character", "char"]),
    ("figures", &["figures"]),
    ("letters", &["letters"]),
    ("upper", &["upper", "upper_case", "upper case"]),
    ("lower", &["lower", "lower_case", "lower case"]),
    ("third", &["third"]),
];

/// One row of the table.
struct Entry {
    line: usize,
    value: u16,
    /// One for each shift.
    tokens: Vec<Option<Token>>,
    note: String,
}

impl Code {
    /// Reads a table from clean text.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let layout = stated_layout(text).unwrap_or(1);
        check_version("table", layout, LAYOUT)?;
        let is_header = |row: &Row| !is_comment(row) && key_column(row).is_some();
        let sheet = Sheet::with_header(text, is_header).ok_or_else(|| {
            Error::new("the table has no header row with `value` (tape) or `holes` (cards)")
        })?;
        let mut settings = Settings { layout, ..Settings::default() };
        for row in sheet.titles.iter().filter(|row| is_comment(row)) {
            let line = row.cells.join(&sheet.delimiter.to_string());
            let line = line.trim_end_matches([sheet.delimiter, ' ']).trim_start_matches([' ', '#']);
            settings.read(line).map_err(|error| error.at_line(row.line))?;
        }
        let columns =
            Columns::find(&sheet.header, &settings).map_err(|e| e.at_line(sheet.header.line))?;
        let has_named_space = text.to_ascii_lowercase().contains("{space}");
        let entries = (sheet.rows.filter(|row| columns.key > 0 || !is_comment(row)))
            .map(|row| columns.entry(&row, has_named_space).map_err(|e| e.at_line(row.line)))
            .collect::<Result<Vec<Entry>>>()?;
        build(name, settings, &columns, entries)
    }
}

/// A spreadsheet's `#N/A` is a fault, and not a remark.
fn is_comment(row: &Row) -> bool {
    let is_error = |cell: &str| cell == "#N/A" || cell.ends_with(['!', '?']) && !cell.contains(' ');
    row.cell(0).starts_with('#') && !is_error(row.cell(0))
}

/// The column of values, and the medium that its heading implies.
fn key_column(header: &Row) -> Option<(usize, Kind)> {
    let tape = header.find("value").map(|column| (column, Kind::Tape));
    tape.or_else(|| header.find("holes").map(|column| (column, Kind::Card)))
}

struct Columns {
    key: usize,
    kind: Kind,
    /// The one that a tape starts in is first.
    shifts: Vec<(usize, &'static str)>,
    note: Option<usize>,
}

impl Columns {
    fn find(header: &Row, settings: &Settings) -> Result<Self> {
        let start = settings.start.as_deref();
        let known = &SHIFTS[..SHIFTS.len() - usize::from(settings.layout < 2)];
        let (key, kind) = key_column(header).unwrap_or_default();
        let column = |headings: &[&str]| headings.iter().find_map(|heading| header.find(heading));
        let found = known.iter().filter_map(|&(name, headings)| Some((column(headings)?, name)));
        let mut shifts: Vec<_> = found.collect();
        shifts.sort_unstable_by_key(|&(column, name)| (Some(name) != start, column));
        if shifts.is_empty() {
            return Err(Error::new(
                "the header needs `character`, or `figures` and `letters`, or `upper` and `lower`",
            ));
        }
        if let Some(start) = start.filter(|&start| start != shifts[0].1) {
            return Err(Error::new(format!(
                "the table starts in `{start}`, and there is no such column"
            )));
        }
        Ok(Self { key, kind, shifts, note: column(&["note", "status"]) })
    }

    fn entry(&self, row: &Row, has_named_space: bool) -> Result<Entry> {
        let key = row.cell(self.key);
        let value = match self.kind {
            Kind::Tape => number(key)?,
            Kind::Card => holes::parse(key).ok_or_else(|| not(key, "rows such as 12-3-8"))?,
        };
        let is_space = |column: usize| row.cells.get(column).is_some_and(|cell| cell == " ");
        let read = |&(column, _): &(usize, _)| match row.cell(column) {
            "" => Ok((!has_named_space && is_space(column)).then_some(Token::Char(' '))),
            cell => token(cell).map(Some),
        };
        let tokens = self.shifts.iter().map(read).collect::<Result<_>>()?;
        let note = self.note.map_or("", |column| row.cell(column)).to_owned();
        Ok(Entry { line: row.line, value, tokens, note })
    }
}

fn build(name: &str, settings: Settings, columns: &Columns, entries: Vec<Entry>) -> Result<Code> {
    let Settings { mut table, kind, channels, .. } = settings;
    let kind = kind.unwrap_or(columns.kind);
    let largest = entries.iter().map(|entry| entry.value | table.ignored | table.delete).max();
    let largest = largest.ok_or_else(|| Error::new("the table has no rows below its header"))?;
    let channels = match kind {
        Kind::Card => CARD_ROWS,
        Kind::Tape => channels.unwrap_or(crate::medium::channels_needed(largest)),
    };
    let empty = |&(_, name): &(usize, &'static str)| Shift {
        name,
        meanings: vec![None; 1 << channels],
        values: HashMap::new(),
    };
    table.shifts = columns.shifts.iter().map(empty).collect();
    let mut seen = HashSet::new();
    for entry in entries {
        let line = entry.line;
        if !seen.insert(entry.value) {
            return Err(Error::new("an earlier row has the same holes").at_line(line));
        }
        add(&mut table, entry, channels).map_err(|error| error.at_line(line))?;
    }
    for shift in &mut table.shifts {
        let unpunched = if kind == Kind::Card { Token::Char(' ') } else { Token::Blank };
        if shift.meanings[0].is_none() {
            shift.meanings[0] = Some(unpunched);
            shift.values.entry(unpunched).or_insert(0);
        }
    }
    if table.unshifts_on_space && table.shifts.iter().all(|shift| shift.name != "letters") {
        return Err(Error::new("a space shifts to `letters`, and there is no such column"));
    }
    if table.newline.is_empty() {
        table.newline = vec![Token::CarriageReturn, Token::LineFeed];
    }
    table.stand_ins.sort_by_key(|(typed, _)| std::cmp::Reverse(typed.len()));
    let layout = Layout::low(channels, channels);
    let fitting = Fitting { layout, parity: table.parity.unwrap_or(Parity::None), start: 0 };
    Ok(Code { name: name.to_owned(), kind, channels, fitting, table: Arc::new(table) })
}

fn add(table: &mut Table, entry: Entry, channels: u8) -> Result<()> {
    let value = entry.value;
    if value >> channels != 0 {
        return Err(Error::new(format!("{value} does not fit in {channels} channels")));
    } else if value & table.ignored != 0 {
        return Err(Error::new(format!("{value} has a hole in a channel that is ignored")));
    }
    let mut wanted = entry.tokens.iter().flatten().filter_map(|token| token.shift());
    if let Some(name) = wanted.find(|&name| table.shifts.iter().all(|shift| shift.name != name)) {
        return Err(Error::new(format!("this shifts to `{name}`, and there is no such column")));
    }
    for (shift, token) in table.shifts.iter_mut().zip(entry.tokens) {
        shift.meanings[usize::from(value)] = token;
        if let Some(token) = token {
            shift.values.entry(token).or_insert(value);
        }
    }
    table.rows.push((value, entry.note));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bare_table_needs_no_settings() {
        let code =
            Code::parse("mine", "Box 9\nValue;Figures;Letters\n0x21;1;A\n2;<SP>; \n").unwrap();
        assert_eq!((code.kind, code.channels), (Kind::Tape, 6));
        let meanings = [(1, 33), (0, 2), (1, 2), (0, 0), (0, 3)].map(|(s, v)| code.meaning(s, v));
        use Token::*;
        assert_eq!(meanings, [Char('A'), Char(' '), Char(' '), Blank, Value(3)]);
    }

    #[test]
    fn the_keys_of_layout_2_are_remarks_in_layout_1() {
        let table =
            "# delete: 16\n# unshift-on-space: yes\nvalue,letters,figures,third\n17,A,1,Б\n";
        let old = Code::parse("mine", table).unwrap();
        assert_eq!((old.table.shifts.len(), old.meaning(0, 17)), (2, Token::Char('A')));
        assert_eq!(old.shift_after(Token::Char(' ')), None);
        let new = Code::parse("mine", &format!("# layout: 2\n{table}")).unwrap();
        assert_eq!((new.table.shifts.len(), new.meaning(0, 17)), (3, Token::Erase));
        assert_eq!(new.shift_after(Token::Char(' ')), Some(0));
    }

    #[test]
    fn faults_are_placed_by_line() {
        for (table, fault) in [
            ("# channels: 4\nvalue,char\n1,A", "line 1: `4` is not a number from 5 to 12"),
            ("value,char\n\n1,A\none,B", "line 4: `one` is not a number"),
            ("value,char\n1,A\n1,B", "line 3: an earlier row has the same holes"),
            ("value,char\n1,{bel1}", "line 2: `{bel1}` is not one character or one of {blank}"),
            ("# channels: 5\nvalue,char\n32,A", "line 3: 32 does not fit in 5 channels"),
            ("value,figures,leters\n1,{LS},A", "line 2: this shifts to `letters`"),
            ("holes,char\n12-13,A", "line 2: `12-13` is not rows"),
            ("value,glyph\n1,A", "line 1: the header needs `character`"),
        ] {
            let error = Code::parse("mine", table).unwrap_err().to_string();
            assert!(error.starts_with(fault), "{error}");
        }
    }
}
