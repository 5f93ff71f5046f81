//! The `# key: value` lines above a table's header.

use super::cell::{not, number, token};
use crate::code::table::Table;
use crate::code::{Parity, Token, notation};
use crate::error::Result;
use crate::medium::{CARD_ROWS, Kind};

#[derive(Default)]
pub(super) struct Settings {
    pub layout: u64,
    pub table: Table,
    pub kind: Option<Kind>,
    pub channels: Option<u8>,
    /// The shift that a tape starts in, whatever the order of the columns.
    pub start: Option<String>,
}

/// It is looked for first, since a later layout may have another header.
pub(super) fn stated_layout(text: &str) -> Option<u64> {
    text.lines().find_map(|line| {
        let (key, value) =
            line.trim_matches(['"', ',', ';', '\t', ' ']).strip_prefix('#')?.split_once(':')?;
        key.trim().eq_ignore_ascii_case("layout").then(|| value.trim().parse().ok())?
    })
}

/// A line's end is made of controls, which keeps it from being made of itself.
fn controls(text: &str) -> Result<Vec<Token>> {
    const MOST: usize = 8;
    let tokens: Vec<Token> =
        notation::tokens(text).map(|typed| typed.token).take(MOST + 1).collect();
    let is_control = |token: &Token| !matches!(token, Token::Char(_) | Token::Value(_));
    let is_sound = (1..=MOST).contains(&tokens.len()) && tokens.iter().all(is_control);
    is_sound.then_some(tokens).ok_or_else(|| not(text, "a few controls, such as {CR}{LF}"))
}

fn sign(text: &str) -> Result<char> {
    match token(text)? {
        Token::Char(sign) => Ok(sign),
        _ => Err(not(text, "a sign that prints")),
    }
}

impl Settings {
    /// A line that sets nothing is a remark.
    pub fn read(&mut self, line: &str) -> Result<()> {
        let Some((key, value)) = line.split_once(':') else { return Ok(()) };
        let (table, value) = (&mut self.table, value.trim());
        match key.trim().to_ascii_lowercase().as_str() {
            "title" => table.title = value.to_owned(),
            "source" => table.sources.push(value.to_owned()),
            "start" => self.start = Some(value.to_ascii_lowercase()),
            "proved" => table.proved = value.to_owned(),
            "variant-of" => table.variant_of = Some(value.to_owned()),
            "shifts-space" => table.shifts_space = value.eq_ignore_ascii_case("yes"),
            "ignored" => table.ignored = number(value)?,
            "newline" => table.newline = controls(value)?,
            "habit" => table.habits.push(controls(value)?),
            "rarity" => {
                let bits = value.parse().ok().filter(|bits| (0.0..=100.0).contains(bits));
                table.rarity = bits.ok_or_else(|| not(value, "a number of bits"))?;
            }
            "typed" => {
                let mut words = value.split_whitespace();
                let meant = token(words.next().unwrap_or_default())?;
                table.stand_ins.extend(words.map(|typed| (typed.to_owned(), meant)));
            }
            "medium" => {
                self.kind = Some(match value.to_ascii_lowercase().as_str() {
                    "tape" => Kind::Tape,
                    "card" => Kind::Card,
                    _ => return Err(not(value, "`tape` or `card`")),
                });
            }
            "channels" => {
                let count = value.parse().ok().filter(|count| (5..=CARD_ROWS).contains(count));
                self.channels = Some(count.ok_or_else(|| not(value, "a number from 5 to 12"))?);
            }
            "parity" => {
                let parity = Parity::named(value);
                table.parity = Some(parity.ok_or_else(|| not(value, "none, even, odd or mark"))?);
            }
            // In a table of layout 1 the keys below are remarks.
            _ if self.layout < 2 => {}
            "unshift-on-space" => table.unshifts_on_space = value.eq_ignore_ascii_case("yes"),
            "delete" => table.delete = number(value)?,
            "carries" => table.carries = value.split_whitespace().map(String::from).collect(),
            "non-spacing" => {
                table.non_spacing = value.split_whitespace().map(sign).collect::<Result<_>>()?;
            }
            "group" => {
                let (length, mark) = value.split_once(' ').unwrap_or_default();
                let length = length.parse().map_err(|_| not(value, "a length and a sign"))?;
                table.group = Some((length, sign(mark.trim())?));
            }
            _ => {}
        }
        Ok(())
    }
}
