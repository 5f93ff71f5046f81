//! DEUCE subroutines (section 9). The user binds function numbers to those that are built in.

use std::collections::BTreeMap;
use std::fmt;

use super::syntax::{BLOCK_LETTERS, FIRST_SUBROUTINE, HIGHEST_NUMBER};

/// Instructions are obeyed only from delay lines 1 to 8, and blocks A to D are lines 5 to 8.
const BLOCKS_FOR_SUBROUTINES: usize = 4;
/// What a line or a card that binds a subroutine begins with.
pub(super) const KEYWORD: &str = "SUBROUTINE";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Routine {
    SquareRoot,
    Interpolation,
    /// Known only by its block, which is enough for the translator's checks.
    MachineCode,
}

/// Each with its names, the first of which is written, and its usual block.
const ROUTINES: [(Routine, &[&str], usize); 3] = [
    (Routine::SquareRoot, &["SQRT", "ROOT", "SQUAREROOT"], 3),
    (Routine::Interpolation, &["INTERPOLATE", "INTERPOLATION", "LINEARINTERPOLATION"], 2),
    (Routine::MachineCode, &["OTHER"], 1),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Binding {
    pub number: u32,
    pub routine: Routine,
    pub block: usize,
}

/// By function number.
pub(super) type Library = BTreeMap<u32, Binding>;

impl Binding {
    /// Reads `32=sqrt`, `33=interpolate:B` or `32 SQRT D`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let plain = text.to_uppercase().replace(['-', '_'], "");
        let words: Vec<&str> = plain
            .split(|glyph: char| !glyph.is_alphanumeric())
            .filter(|it| !it.is_empty())
            .collect();
        let (number, name, block) = match words[..] {
            [number, name] => (number, name, None),
            [number, name, block] => (number, name, Some(block)),
            _ => {
                return Err(
                    "a subroutine is bound as 32=sqrt, or with its block as 32=sqrt:D".into()
                );
            }
        };
        let number =
            number.parse().ok().filter(|it| (FIRST_SUBROUTINE..=HIGHEST_NUMBER).contains(it));
        let number = number.ok_or("a subroutine's function number is from 32 to 96")?;
        let known = ROUTINES.into_iter().find(|(_, names, _)| names.contains(&name));
        let (routine, _, usual) = known.ok_or("a subroutine is sqrt, interpolate or other")?;
        let mut blocks = BLOCK_LETTERS[..BLOCKS_FOR_SUBROUTINES].iter();
        let block =
            block.map_or(Some(usual), |it| blocks.position(|letter| it == letter.to_string()));
        Ok(Self {
            number,
            routine,
            block: block.ok_or("only blocks A to D can hold a subroutine")?,
        })
    }
}

/// As its line or its card has it.
impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = ROUTINES.iter().find(|it| it.0 == self.routine).map_or("", |it| it.1[0]);
        write!(f, "{KEYWORD} {} {name} {}", self.number, BLOCK_LETTERS[self.block])
    }
}
