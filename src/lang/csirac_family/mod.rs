//! What CSIRAC's machine code and the INTERPROGRAM compiler of 1960 share: the machine, joined to
//! a source and a console.

pub(super) mod installation;
pub(super) mod tape;
mod teleprinter;

/// The code of the 5-hole reader and punch.
pub(super) const FLEXOWRITER: &str = "csirac-flexowriter";
