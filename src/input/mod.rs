//! Paths, folders and pipes to bytes.

mod files;

pub(crate) use files::{Input, expand, expand_pieces, is_table, named_code, read};
