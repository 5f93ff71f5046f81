//! A card column written as its rows, such as `12-3-8`.

/// From the top of the card.
pub(crate) const ROW_NAMES: [&str; 12] =
    ["12", "11", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
const NO_HOLES: &str = "none";

/// The hole of a row, counting from 0 at the top.
pub(crate) fn row_hole(row: usize) -> u16 {
    0x800 >> row
}

/// DEUCE's names Y and X are taken for rows 12 and 11.
pub(crate) fn parse(text: &str) -> Option<u16> {
    if text.eq_ignore_ascii_case(NO_HOLES) {
        return Some(0);
    }
    text.split('-').try_fold(0, |column, name| {
        let row = match name.trim() {
            "Y" | "y" => 0,
            "X" | "x" => 1,
            name => ROW_NAMES.iter().position(|&known| known == name)?,
        };
        Some(column | row_hole(row))
    })
}

pub(crate) fn spell(column: u16) -> String {
    let punched = (0..).zip(ROW_NAMES).filter(|&(row, _)| column & row_hole(row) != 0);
    let names: Vec<&str> = punched.map(|(_, name)| name).collect();
    if names.is_empty() { NO_HOLES.to_owned() } else { names.join("-") }
}
