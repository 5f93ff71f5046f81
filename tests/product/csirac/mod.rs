//! INTERPROGRAM and the CSIRAC emulator, each checked against the other.

mod corpus;
mod generated;
mod interprogram;
mod machine;

const DATE: &str = "--date=1960-06-01";
