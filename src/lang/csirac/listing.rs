//! A 12-hole tape, listed as commands.

use crate::error::counted;
use crate::lang::csirac_family::tape::{self, Row};
use crate::lang::{Diagnostic, Report, Source};
use crate::machine::csirac::command::{Command, HALF_WORD, Word};
use crate::machine::csirac::readers::{X_HOLE, Y_HOLE, word_of};

pub(super) fn report(programme: &Source) -> Report {
    let listed = tape::twelve_hole_rows(programme).and_then(|rows| list(&rows));
    listed.map_or_else(Report::of, |listing| Report { listing, ..Report::default() })
}

fn list(rows: &[Row]) -> Result<Vec<String>, Diagnostic> {
    let primary = tape::primary(rows)?;
    let mut lines = vec!["  row  holes    word  command".to_owned()];
    if primary.start > 0 {
        lines.push(format!("{:5}  leader of {}", 1, counted(primary.start, "row")));
    }
    for (word, at) in primary.clone().enumerate() {
        let command = Command::decode(word_of(rows[at].0));
        lines.push(format!("{}  {word:4}  {command}", row_and_holes(at, rows[at].0)));
    }
    list_after_primary(rows, primary.end, &mut lines);
    Ok(lines)
}

/// As the usual primary reads them: a plain row is the address of the command in the X row that
/// follows, and a Y row is a control for the loader.
fn list_after_primary(rows: &[Row], mut at: usize, lines: &mut Vec<String>) {
    let mut address: Word = 0;
    while let Some(&(holes, _)) = rows.get(at) {
        let blanks = rows[at..].iter().take_while(|&&(holes, _)| holes == 0).count();
        let (row, digits) = (row_and_holes(at, holes), Word::from(holes) & HALF_WORD);
        lines.push(if blanks > 0 {
            format!("{:5}  {}", at + 1, counted(blanks, "blank row"))
        } else if holes & Y_HOLE != 0 {
            format!("{row}        control")
        } else if holes & X_HOLE != 0 {
            format!("{row}        {}", Command::decode(address << 10 | digits))
        } else {
            row.trim_end().to_owned()
        });
        address = if holes & (X_HOLE | Y_HOLE) == 0 { digits } else { 0 };
        at += blanks.max(1);
    }
}

fn row_and_holes(at: usize, holes: u16) -> String {
    let [x, y] = [('X', X_HOLE), ('Y', Y_HOLE)].map(|(mark, hole)| match holes & hole {
        0 => ' ',
        _ => mark,
    });
    format!("{:5}  {:2} {:2}{x}{y}", at + 1, holes >> 5 & 31, holes & 31)
}
