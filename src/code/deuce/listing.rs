//! A card as lines of a listing: each row as an integer and as an instruction.

use std::ops::Range;

use super::card::{self, ROW_NAMES};
use super::instruction::Instruction;
use crate::code::holes;

/// Where the remarks on a card and on a row begin.
const HEADING_WIDTH: usize = 8;
const ROW_WIDTH: usize = 38;

/// For card `number`, whose words lie in `field`. Holes outside it get a line a column.
pub(crate) fn lines(
    number: usize,
    columns: &[u16],
    field: &Range<usize>,
    remark: Option<String>,
    row_remark: impl Fn(usize) -> Option<String>,
) -> Vec<String> {
    let mut lines = vec![String::new(), line(&format!("card {number}"), HEADING_WIDTH, remark)];
    let words = card::words(&columns[field.clone()]);
    for (row, (name, word)) in ROW_NAMES.iter().zip(words).enumerate() {
        let spelt = if word == 0 { String::new() } else { Instruction(word).to_string() };
        let text = format!("{name} {:>12}  {spelt}", word as i32);
        lines.push(line(&text, ROW_WIDTH, row_remark(row)));
    }
    for (index, &column) in columns.iter().enumerate() {
        if column != 0 && !field.contains(&index) {
            lines.push(format!("column {} {}", index + 1, holes::spell(column)));
        }
    }
    lines
}

fn line(text: &str, width: usize, remark: Option<String>) -> String {
    match remark {
        Some(remark) => format!("{text:width$} # {remark}"),
        None => text.trim_end().to_owned(),
    }
}
