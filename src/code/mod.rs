//! Character codes: their tables, their shifts and the text notation.

mod builtin;
mod channels;
mod decode;
pub(crate) mod deuce;
mod encode;
pub(crate) mod field;
mod fitting;
pub(crate) mod holes;
pub(crate) mod notation;
mod parse;
mod printer;
mod punch;
pub(crate) mod sheet;
mod table;
mod token;
mod transcode;
mod transcript;
pub(crate) mod typed;
mod version;

pub(crate) use builtin::{builtin, builtin_csv, builtins};
pub(crate) use decode::Decoder;
pub(crate) use encode::Encoder;
pub(crate) use fitting::{Fitting, Layout, Parity};
pub(crate) use printer::{CARRIAGE, Printer, print};
pub(crate) use punch::{opening_fitting, punch};
pub(crate) use table::Code;
pub(crate) use token::Token;
pub(crate) use transcode::transcode;
pub(crate) use transcript::transcribe;
pub(crate) use version::check_version;

/// Columns from one tab stop of a card to the next.
const TAB_STOPS: usize = 8;
