//! The flags that set the switchboard, and that say what to do at each stop.

use crate::lang::csirac_family::installation::Page;
use crate::lang::{Diagnostic, Setting, SettingKind, Settings};
use crate::machine::csirac::command::{P20, WHOLE_WORD, Word};
use crate::machine::csirac::readers::Holes;

const NA: &str = "na";
const NB: &str = "nb";
const READER: &str = "reader";
const PUNCH_HOLES: &str = "punch-holes";
const ON_STOP: &str = "on-stop";
const PAGE: &str = "page";

pub(super) static SETTINGS: &[Setting] = &[
    Setting {
        flag: NA,
        help: "Switch register NA: decimal, 0x hex, or base-32 digits such as 0.0.1.0 [default: 0]",
        kind: SettingKind::Value("WORD"),
    },
    Setting { flag: NB, help: "Switch register NB [default: 0]", kind: SettingKind::Value("WORD") },
    Setting {
        flag: READER,
        help: "The reader selected once the primary is stored [default: 12]",
        kind: SettingKind::Choice(&["5", "12"]),
    },
    Setting {
        flag: PUNCH_HOLES,
        help: "The punch selected [default: 5]",
        kind: SettingKind::Choice(&["5", "12"]),
    },
    Setting {
        flag: ON_STOP,
        help: "What to do at a stop, given once for each stop in turn: go, end, clear, na=WORD, \
               nb=WORD, reader=5|12 or punch-holes=5|12, with commas between",
        kind: SettingKind::Value("ACTIONS"),
    },
    Setting {
        flag: PAGE,
        help: "What to print [default: the teleprinter, or the punch if nothing is typed]",
        kind: SettingKind::Choice(&["teleprinter", "punch"]),
    },
];

/// One thing done at the switchboard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Go,
    End,
    ClearSequence,
    SetNa(Word),
    SetNb(Word),
    SelectReader(Holes),
    SelectPunch(Holes),
}

pub(super) struct Options {
    pub at_start: Vec<Action>,
    pub at_stops: Vec<Vec<Action>>,
    pub page: Option<Page>,
}

impl Options {
    pub fn read(settings: &Settings) -> Result<Self, Diagnostic> {
        let given = [NA, NB, READER, PUNCH_HOLES]
            .into_iter()
            .filter_map(|flag| Some(switch(flag, settings.value(flag)?)));
        let stops =
            settings.values(ON_STOP).iter().map(|text| text.split(',').map(action).collect());
        let page = |name| if name == "punch" { Page::Punch } else { Page::Teleprinter };
        Ok(Self {
            at_start: given.collect::<Result<_, _>>()?,
            at_stops: stops.collect::<Result<_, _>>()?,
            page: settings.value(PAGE).map(page),
        })
    }
}

fn action(text: &str) -> Result<Action, Diagnostic> {
    let text = text.trim().to_lowercase();
    match text.split_once('=') {
        None if text == "go" => Ok(Action::Go),
        None if text == "end" => Ok(Action::End),
        None if text == "clear" => Ok(Action::ClearSequence),
        None => switch(&text, ""),
        Some((name, value)) => switch(name.trim(), value.trim()),
    }
}

fn switch(name: &str, value: &str) -> Result<Action, Diagnostic> {
    let holes = match value {
        "5" => Some(Holes::Five),
        "12" => Some(Holes::Twelve),
        _ => None,
    };
    let twenty_bits = "give a word of 20 bits, such as 32, -1, 0x20 or 0.0.1.0";
    let (action, advice) = match name {
        NA => (word(value).map(Action::SetNa), twenty_bits),
        NB => (word(value).map(Action::SetNb), twenty_bits),
        READER => (holes.map(Action::SelectReader), "give 5 or 12"),
        PUNCH_HOLES => (holes.map(Action::SelectPunch), "give 5 or 12"),
        _ => {
            return Err(Diagnostic::error(format!("--{ON_STOP} has no action `{name}`"))
                .noting("choose from go, end, clear, na=, nb=, reader= and punch-holes="));
        }
    };
    action.ok_or_else(|| Diagnostic::error(format!("{name} cannot be `{value}`")).noting(advice))
}

fn word(text: &str) -> Option<Word> {
    let digits: Vec<&str> = text.split('.').collect();
    let value = if let Some(hex) = text.strip_prefix("0x") {
        i32::from_str_radix(hex, 16).ok()?
    } else if digits.len() == 4 {
        let digit = |text: &str| text.parse::<i32>().ok().filter(|digit| (0..32).contains(digit));
        digits.iter().try_fold(0, |value, text| Some(32 * value + digit(text)?))?
    } else {
        text.parse().ok()?
    };
    (-(P20 as i32)..=WHOLE_WORD as i32).contains(&value).then_some(value as Word & WHOLE_WORD)
}
