//! The English Electric DEUCE, Mark I, after a second-hand account of the *DEUCE Programming
//! Manual* (NS-y-16). docs/deuce.md has the rules, and marks what is inferred.

mod computer;
mod drum;
mod ds21;
mod feed;
mod numbers;
mod polling;
mod punch;
mod reader;
mod signal;
mod time;
mod transfer;

#[cfg(test)]
mod tests;

pub(crate) use computer::Machine;
pub(crate) use drum::{HEADS, TRACKS};
pub(crate) use polling::PollingWatch;
pub(crate) use reader::Card;
pub(crate) use signal::{Caution, Stop, Unknown};
pub(crate) use time::seconds;
