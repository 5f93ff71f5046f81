//! A folder an emulated computer. They know nothing of languages, files or messages.

pub(crate) mod csirac;
pub(crate) mod deuce;
pub(crate) mod sirius;
