//! The CSIRAC computer, on which machine code and the INTERPROGRAM compiler of 1960 both run.
//!
//! `machine` is the bare computer, and `sitting` joins it to the console.

pub(super) mod command;
mod hoot;
mod machine;
pub(super) mod sitting;
pub(super) mod tape;
mod teleprinter;

#[cfg(test)]
mod tests;

/// The code of the 5-hole reader and punch.
pub(super) const FLEXOWRITER: &str = "csirac-flexowriter";
