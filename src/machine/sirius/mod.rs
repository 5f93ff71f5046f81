//! The Ferranti Sirius, after a second-hand account of its manual (LD11). docs/sirius.md has the
//! rules, and marks what is inferred.

mod character;
mod computer;
mod order;
mod primary_input;
mod word;

#[cfg(test)]
mod tests;

pub(crate) use character::ends_word;
pub(crate) use computer::{CONTROL, Caution, Machine, Signal};
pub(crate) use order::{Access, Channel, Order};
pub(crate) use primary_input::load;
pub(crate) use word::{LARGEST, WORDS, Word, address, parse_word, signed, word_of};
