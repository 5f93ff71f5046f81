//! A reading beside its picture, to be checked and corrected: on an offline page, or on the desk.

pub(crate) mod bench;
mod decoding;
mod originals;
mod page;
mod photograph;
mod ribbon;

pub(crate) use decoding::Decoding;
pub(crate) use originals::Access;
pub(crate) use page::Page;
pub(crate) use photograph::{Pictures, address};
