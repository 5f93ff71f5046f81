//! The flags that set the control panel, and that say how results are listed.

use std::collections::VecDeque;

use super::tabulator::Wiring;
use crate::code::deuce::instruction::Instruction;
use crate::lang::common::setting::TIME;
use crate::lang::{Diagnostic, Setting, SettingKind, Settings};

const ID_KEYS: &str = "id-keys";
const ID_KEYS_AT_STOP: &str = "id-keys-at-stop";
const MODIFIER: &str = "aim";
const TABULATE: &str = "tabulate";

pub(super) static SETTINGS: &[Setting] = &[
    Setting {
        flag: ID_KEYS,
        help: "The I.D. keys: an integer, digits such as P1+P32, or an instruction [default: 0]",
        kind: SettingKind::Value("WORD"),
    },
    Setting {
        flag: ID_KEYS_AT_STOP,
        help: "Set the I.D. keys at a stop and give a single shot; once for each stop in turn",
        kind: SettingKind::Value("WORD"),
    },
    Setting::switch(
        MODIFIER,
        "Fit the Automatic Instruction Modifier, which acts on 17-0 and 18-0",
    ),
    Setting {
        flag: TABULATE,
        help: "How to list the punched cards [default: decimal if they have signed numbers]",
        kind: SettingKind::Choice(&["decimal", "binary"]),
    },
    TIME,
];

pub(super) struct Options {
    pub id_keys: u32,
    pub id_keys_at_stops: VecDeque<u32>,
    pub has_modifier: bool,
    pub wiring: Option<Wiring>,
    pub is_timed: bool,
}

impl Options {
    pub fn read(settings: &Settings) -> Result<Self, Diagnostic> {
        let words = |flag: &str| -> Result<VecDeque<u32>, Diagnostic> {
            let refusal = |text| {
                Diagnostic::error(format!("--{flag} cannot be `{text}`"))
                    .noting("give a word of 32 digits, such as 20, -1, P1+P32 or 1,13-16,0,0")
            };
            settings
                .values(flag)
                .iter()
                .map(|text| word(text).ok_or_else(|| refusal(text)))
                .collect()
        };
        let wiring = |name| if name == "decimal" { Wiring::Decimal } else { Wiring::Binary };
        Ok(Self {
            id_keys: words(ID_KEYS)?.pop_back().unwrap_or(0),
            id_keys_at_stops: words(ID_KEYS_AT_STOP)?,
            has_modifier: settings.is_on(MODIFIER),
            wiring: settings.value(TABULATE).map(wiring),
            is_timed: settings.is_on(TIME.flag),
        })
    }
}

fn word(text: &str) -> Option<u32> {
    let digit = |name: &str| {
        let number: u32 = name.trim().strip_prefix(['P', 'p'])?.parse().ok()?;
        1_u32.checked_shl(number.checked_sub(1)?)
    };
    let text = text.trim();
    (text.parse().ok())
        .or_else(|| text.parse().ok().map(i32::cast_unsigned))
        .or_else(|| text.split(['+', ',']).try_fold(0, |word, name| Some(word | digit(name)?)))
        .or_else(|| Some(Instruction::parse(text)?.0))
}
