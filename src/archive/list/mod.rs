//! Plain lists of checksums, as `sha256sum`, OpenSSL, hashdeep and their kin write them.

mod folder;
mod judge;
mod line;
mod packed;
mod parse;
mod recognise;
mod stray;

pub(super) use folder::check_in_folder;
pub(super) use packed::check_in_pack;
pub(super) use recognise::{is_list, is_list_name};
