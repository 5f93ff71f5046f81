//! The language's own flags.

use crate::lang::Setting;
use crate::lang::common::setting::TIME;

pub(super) const NO_QUERIES: &str = "no-queries";

pub(super) static SETTINGS: &[Setting] =
    &[TIME, Setting::switch(NO_QUERIES, "Leave out the ? printing, as with handswitch 4 down")];
