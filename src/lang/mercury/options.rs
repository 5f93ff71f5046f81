//! The language's own flags.

use crate::lang::Setting;

pub(super) const TIME: &str = "time";
pub(super) const NO_QUERIES: &str = "no-queries";

pub(super) static SETTINGS: &[Setting] = &[
    Setting::switch(TIME, "Estimate how long the real machine would have taken"),
    Setting::switch(NO_QUERIES, "Leave out the ? printing, as with handswitch 4 down"),
];
