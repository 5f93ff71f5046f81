//! Paths, folders and pipes to bytes.

mod files;
mod names;
mod opened;

pub(crate) use files::{
    expand, expand_pieces, is_hidden, is_named_as_picture, is_table, named_code, natural_order,
};
pub(crate) use names::{is_forbidden, is_system_file, shown, unportable, windows_objection};
pub(crate) use opened::{Input, LocalFile, Opened, sha256_of};
