//! The subroutines that the translator is given, and the testing facilities of section 13.

use super::library::{Binding, Library};
use super::syntax::BLOCK_LETTERS;
use crate::lang::{Diagnostic, Setting, SettingKind, Settings};

pub(super) const SUBROUTINE: &str = "subroutine";
pub(super) const OPTIONAL_PUNCH: &str = "optional-punch";
const STOP_KEY: &str = "stop-key";
const REQUEST_STOP: &str = "request-stop";
const JUMP: &str = "jump-to";
const POST_MORTEM: &str = "post-mortem";

pub(super) const SETTINGS: &[Setting] = &[
    Setting {
        flag: SUBROUTINE,
        help: "Bind a function number to sqrt, interpolate or other, as 32=sqrt or 32=sqrt:D",
        kind: SettingKind::Value("F=NAME[:BLOCK]"),
    },
    Setting::switch(
        OPTIONAL_PUNCH,
        "Punch the result of each order with a P digit (P32 while reading in)",
    ),
    Setting::switch(STOP_KEY, "Stop before every order (P32 while running)"),
    Setting {
        flag: REQUEST_STOP,
        help: "Stop before the order with this code number, as `check` lists it",
        kind: SettingKind::Value("CODE"),
    },
    Setting {
        flag: JUMP,
        help: "Jump to this code number at the first request stop, or else start there",
        kind: SettingKind::Value("CODE"),
    },
    Setting {
        flag: POST_MORTEM,
        help: "Punch these blocks, such as AC or all, at each stop, at a failure and at the end",
        kind: SettingKind::Value("BLOCKS"),
    },
];

#[derive(Default)]
pub(super) struct Options {
    pub library: Library,
    pub punches_optionally: bool,
    pub stops_always: bool,
    /// Places of orders, from 0.
    pub request_stops: Vec<usize>,
    pub jump: Option<usize>,
    pub post_mortem: Vec<usize>,
}

impl Options {
    pub fn read(settings: &Settings) -> Result<Self, Diagnostic> {
        let bindings = each(settings, SUBROUTINE, Binding::parse)?;
        Ok(Self {
            library: bindings.into_iter().map(|binding| (binding.number, binding)).collect(),
            punches_optionally: settings.is_on(OPTIONAL_PUNCH),
            stops_always: settings.is_on(STOP_KEY),
            request_stops: each(settings, REQUEST_STOP, place)?,
            jump: each(settings, JUMP, place)?.pop(),
            post_mortem: each(settings, POST_MORTEM, blocks)?.concat(),
        })
    }
}

/// A flag may be repeated, or have several values with commas between them.
fn each<T>(
    settings: &Settings,
    flag: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Vec<T>, Diagnostic> {
    let values = settings.values(flag).iter().flat_map(|values| values.split(','));
    let refuse = |value: &str, cause| Diagnostic::error(format!("--{flag} {value}: {cause}"));
    values.map(|value| parse(value.trim()).map_err(|cause| refuse(value, cause))).collect()
}

fn place(code: &str) -> Result<usize, String> {
    let place = code.parse::<usize>().ok().and_then(|code| code.checked_sub(1));
    place.ok_or_else(|| "a code number counts the orders from 1".to_owned())
}

fn blocks(letters: &str) -> Result<Vec<usize>, String> {
    if letters.eq_ignore_ascii_case("all") {
        return Ok((0..BLOCK_LETTERS.len()).collect());
    }
    let block = |letter: char| BLOCK_LETTERS.iter().position(|it| it.eq_ignore_ascii_case(&letter));
    let blocks: Option<Vec<usize>> = letters.chars().map(block).collect();
    blocks.filter(|it| !it.is_empty()).ok_or_else(|| "give letters from A to F, or all".to_owned())
}
