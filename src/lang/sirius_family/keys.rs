//! The flags that set the ten-digit keyboard.

use std::collections::VecDeque;

use crate::lang::{Diagnostic, Setting, SettingKind, Settings};
use crate::machine::sirius::{Word, parse_word};

pub(in crate::lang) const KEYBOARD: Setting = Setting {
    flag: "keyboard",
    help: "Set Sirius's keyboard at a stop and press CONTINUE: a number for each stop in turn, with \
           commas or spaces between; may be repeated",
    kind: SettingKind::Value("NUMBERS"),
};
pub(in crate::lang) const KEYBOARD_AT_START: Setting = Setting {
    flag: "keyboard-at-start",
    help: "Sirius's keyboard before the first stop [default: 0]",
    kind: SettingKind::Value("NUMBER"),
};

pub(in crate::lang) struct Keys {
    pub(super) at_start: Option<Word>,
    pub(super) at_stops: VecDeque<Word>,
}

impl Keys {
    pub fn read(settings: &Settings) -> Result<Self, Diagnostic> {
        let word = |flag: &str, text: &str| {
            parse_word(text.trim()).ok_or_else(|| {
                Diagnostic::error(format!("--{flag} cannot be `{text}`"))
                    .noting("give a whole number of up to ten digits")
            })
        };
        let lists = settings.values(KEYBOARD.flag).iter();
        let numbers = lists.flat_map(|list| list.split(',')).flat_map(str::split_whitespace);
        let at_start = settings.value(KEYBOARD_AT_START.flag);
        Ok(Self {
            at_start: at_start.map(|text| word(KEYBOARD_AT_START.flag, text)).transpose()?,
            at_stops: numbers.map(|text| word(KEYBOARD.flag, text)).collect::<Result<_, _>>()?,
        })
    }
}
