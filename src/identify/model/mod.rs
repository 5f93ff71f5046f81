//! What text of the period is like: the cost in bits of each character after the one before.
//!
//! There is a model for each kind of text. Which sort of character follows which is counted from a
//! short sample of that kind, written for the purpose. Which letter follows which is counted from
//! the four English manuals: `letter_pairs.txt` has a row and a column for each of A to Z and for
//! the edge of a word. The kinds that only some codes carry also learn their letters from their
//! samples.

mod kind;
mod symbol;

pub(super) use kind::{MOST_KINDS, Model, models_of};
pub(super) use symbol::{Context, Symbol};
