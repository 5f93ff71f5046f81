//! A triad: three cards that fill a delay line, with four loader rows and then its 32 words.

use super::ROWS;
use super::instruction::{DESTINATION, Instruction, NEXT};

pub(super) const CARDS: usize = 3;
const LOADER_ROWS: usize = 4;

pub(super) struct Triad {
    delay_line: u32,
    /// Its fourth row enters the programme.
    is_last: bool,
    /// Its loader rows name the delay line and no more, as some emulators take them.
    is_simplified: bool,
}

impl Triad {
    /// The triad that begins with a card of these words.
    pub fn opened_by(words: &[u32; ROWS]) -> Option<Self> {
        let [blank, first, second, third] = [0, 1, 2, 3].map(|row| Instruction(words[row]));
        let line = first.get(DESTINATION);
        let is = |row: Instruction, fields: &str| {
            Instruction::parse(&format!("0,0-{line},{fields} X")) == Some(row.without(NEXT))
        };
        if blank.0 != 0 {
            None
        } else if (1..=12).contains(&line) && is(first, "1,26,25") && is(second, "30,31") {
            let is_last = !is(third, "30,31") || third.get(NEXT) != 1;
            Some(Self { delay_line: line, is_last, is_simplified: false })
        } else {
            let names_only = first.0 != 0 && first == second && first.without(NEXT).0 == 0;
            names_only.then(|| Self {
                delay_line: first.get(NEXT),
                is_last: false,
                is_simplified: true,
            })
        }
    }

    /// For its card from 0.
    pub fn describe_card(&self, card: usize) -> String {
        let manner =
            if self.is_simplified { " (inferred from simplified loader rows)" } else { "" };
        format!("triad for delay line {}, card {} of {CARDS}{manner}", self.delay_line, card + 1)
    }

    pub fn describe_row(&self, card: usize, row: usize) -> String {
        match (card * ROWS + row).checked_sub(LOADER_ROWS) {
            Some(minor_cycle) => format!("DL{} m.c. {minor_cycle}", self.delay_line),
            None if self.is_last && row == LOADER_ROWS - 1 => "enters the programme".to_owned(),
            None => "loader".to_owned(),
        }
    }
}
