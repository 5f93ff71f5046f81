//! Tests of the whole binary. Those marked `#[ignore]` need `CHADLESS_CORPUS`.

mod support;

mod archive;

mod csirac;
mod deuce;
mod formats;
mod mercury;
mod pegasus;
mod restore;
mod scan;
