//! A triad: three cards that fill a delay line, with four loader rows and then its 32 words.

use super::card::{ROWS, Words};
use super::instruction::{DESTINATION, Instruction, NEXT, TIMING};

pub(crate) const CARDS: usize = 3;
pub(crate) const LOADER_ROWS: usize = 4;
/// The loader rows have some 30 holes, so a card that misses them by so few was meant to have them.
const MOST_WRONG_HOLES: u32 = 3;

#[derive(Clone, Copy)]
pub(crate) struct Triad {
    pub delay_line: u32,
    /// Its fourth row enters the programme.
    pub is_last: bool,
    /// Its loader rows name the delay line and no more, as some emulators take them.
    pub is_simplified: bool,
}

impl Triad {
    /// The triad that begins with a card of these words.
    pub fn opened_by(words: &Words) -> Option<Self> {
        let [blank, first, second, third] = [0, 1, 2, 3].map(|row| Instruction(words[row]));
        let line = first.get(DESTINATION);
        let [_, fills, takes, _] = loader(line).map(|row| row.without(NEXT));
        if blank.0 != 0 {
            None
        } else if (1..=12).contains(&line)
            && [fills, takes] == [first, second].map(|row| row.without(NEXT))
        {
            let is_last = third.without(NEXT) != takes || third.get(NEXT) != 1;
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

    /// The triad whose loader rows these words have, or nearly, with each row that is wrong and
    /// what it should be.
    pub fn meant_by(words: &Words) -> Option<(Self, Vec<(usize, Instruction)>)> {
        let found = |row: usize| Instruction(words[row]).decoded();
        // The fourth row may lead anywhere.
        let lead = found(LOADER_ROWS - 1);
        let meant = |line: u32| {
            let mut rows = loader(line);
            let last = &mut rows[LOADER_ROWS - 1];
            last.0 = last.without(TIMING).0 | lead.0 ^ lead.without(NEXT).without(TIMING).0;
            rows
        };
        let wrong_holes = |&line: &u32| -> u32 {
            (0..).zip(meant(line)).map(|(row, meant)| (found(row).0 ^ meant.0).count_ones()).sum()
        };
        let line =
            (1..=8).min_by_key(wrong_holes).filter(|it| wrong_holes(it) <= MOST_WRONG_HOLES)?;
        let wrong = (0..).zip(meant(line)).filter(|&(row, meant)| found(row) != meant);
        Some((Self { delay_line: line, is_last: false, is_simplified: false }, wrong.collect()))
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

/// The loader rows for a delay line, without the next line of the fourth.
fn loader(line: u32) -> [Instruction; LOADER_ROWS] {
    let stopper = |next, characteristic, wait, timing| {
        Instruction::stopper([next % 8, 0, line, characteristic, wait, timing])
    };
    [Instruction(0), stopper(line, 1, 26, 25), stopper(line, 0, 30, 31), stopper(0, 0, 30, 31)]
}
