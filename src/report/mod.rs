//! Pages that work offline from one file.

pub(crate) mod review;
