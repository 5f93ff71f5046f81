//! Tests of the whole binary. Those marked `#[ignore]` need `CHADLESS_CORPUS`.

mod containers;
mod support;

mod archive;

mod command_line;
mod csirac;
mod desk;
mod deuce;
mod docs;
mod formats;
mod imports;
mod languages;
mod library;
mod limits;
mod machines;
mod mercury;
mod mutants;
mod pegasus;
mod reels;
mod restore;
mod scan;
