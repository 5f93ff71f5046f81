//! The CSIRAC computer: its order code, its registers and stores, and its two readers.

pub(crate) mod command;
mod computer;
mod hoot;
pub(crate) mod readers;

#[cfg(test)]
mod tests;

pub(crate) use computer::{Machine, STORE_WORDS, Signal};
pub(crate) use hoot::Listener;
