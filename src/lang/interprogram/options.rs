//! The language's own flags.

use crate::lang::{Setting, SettingKind};

pub(super) const COMPILER: &str = "compiler";
pub(super) const KEEP_THIS: &str = "keep-this";

pub(super) static SETTINGS: &[Setting] = &[
    Setting {
        flag: COMPILER,
        help: "Run the programme on an emulated CSIRAC, with this copy of the compiler tape T754",
        kind: SettingKind::Input,
    },
    Setting::switch(
        KEEP_THIS,
        "Leave THIS unchanged by a comparison with a scaled variable, as the manual says",
    ),
];
