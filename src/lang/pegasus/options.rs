//! The flags that set up the machine, and the room that it then has (section 3.15).

use crate::lang::sirius_family::{KEYBOARD, KEYBOARD_AT_START};
use crate::lang::{Diagnostic, Setting, SettingKind, Settings};

const DRUM: &str = "drum";
const ALLOCATION: &str = "allocation";
const HANDSWITCH: &str = "handswitch-0";
const SERIAL: &str = "serial";

pub(super) static SETTINGS: &[Setting] = &[
    Setting {
        flag: DRUM,
        help: "The drum: small holds 210 instructions, large 594 [default: large]",
        kind: SettingKind::Choice(&["small", "large"]),
    },
    Setting {
        flag: ALLOCATION,
        help: "Where n0, v0 and the first instruction are stored [default: 124.0,127.4,300]",
        kind: SettingKind::Value("N0,V0,BLOCK"),
    },
    Setting {
        flag: HANDSWITCH,
        help: "Down suppresses the printing of XP and SP [default: up]",
        kind: SettingKind::Choice(&["up", "down"]),
    },
    Setting {
        flag: SERIAL,
        help: "The serial number that directive D prints after the date [default: 1]",
        kind: SettingKind::Value("N"),
    },
    KEYBOARD,
    KEYBOARD_AT_START,
];

/// Words in a block of the drum.
const BLOCK: usize = 8;
/// The labels begin at B111.2, and the variables no later than B127.7.
const FIRST_LABEL: usize = 111 * BLOCK + 2;
const LATEST_V0: usize = 127 * BLOCK + 7;
/// The last block holds the date, and the one before it the right bracket of an interlude.
const SMALL_DRUM_END: usize = 510;
const LARGE_DRUM_END: usize = 894;
const USUAL_ALLOCATION: [usize; 3] = [124 * BLOCK, 127 * BLOCK + 4, 300 * BLOCK];

/// Sirius's own limits are not known. This many labels and instructions is more than it held.
pub(super) const SIRIUS_ROOM: usize = 4000;

/// How many of each thing the store holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Room {
    pub labels: usize,
    pub indices: usize,
    pub variables: usize,
    pub instructions: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Options {
    pub room: Room,
    /// The instructions that the small drum holds, where no drum was chosen.
    pub small_drum: Option<usize>,
    pub optional_printing: bool,
    pub serial: u32,
    /// The block after the last for instructions, where a drum was chosen.
    drum_end: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self::allocated(USUAL_ALLOCATION, None)
    }
}

impl Options {
    pub fn read(settings: &Settings) -> Result<Self, Diagnostic> {
        let end = |drum| if drum == "small" { SMALL_DRUM_END } else { LARGE_DRUM_END };
        let serial = settings.value(SERIAL).map_or(Ok(1), |text| {
            let message = format!("--{SERIAL} takes a whole number, not `{text}`");
            text.parse().map_err(|_| Diagnostic::error(message))
        })?;
        let usual = Self {
            optional_printing: settings.value(HANDSWITCH) != Some("down"),
            serial,
            ..Self::allocated(USUAL_ALLOCATION, settings.value(DRUM).map(end))
        };
        let Some(text) = settings.value(ALLOCATION) else { return Ok(usual) };
        usual.reallocated(addresses(text).unwrap_or_default()).map_err(|rule| {
            Diagnostic::error(format!("--{ALLOCATION} cannot be `{text}`")).noting(rule)
        })
    }

    /// With the indices, the variables and the instructions starting at these words. The error is
    /// the rule for them.
    pub fn reallocated(&self, starts @ [n0, v0, first]: [usize; 3]) -> Result<Self, String> {
        let end = self.drum_end.unwrap_or(LARGE_DRUM_END);
        let is_rising = [FIRST_LABEL, n0, v0, first, end * BLOCK].is_sorted_by(|a, b| a < b);
        if !is_rising || v0 > LATEST_V0 || !first.is_multiple_of(BLOCK) {
            return Err(format!(
                "give three rising addresses, such as 120.5,123.3,250: n0 after 111.2, v0 no \
                 later than 127.7, and a block before {end}"
            ));
        }
        let Self { room, small_drum, .. } = Self::allocated(starts, self.drum_end);
        Ok(Self { room, small_drum, ..*self })
    }

    fn allocated([n0, v0, first]: [usize; 3], drum_end: Option<usize>) -> Self {
        let room = Room {
            labels: n0 - FIRST_LABEL,
            indices: v0 - n0,
            variables: first - v0,
            instructions: drum_end.unwrap_or(LARGE_DRUM_END) - first / BLOCK,
        };
        let small_drum = drum_end.is_none().then(|| SMALL_DRUM_END.saturating_sub(first / BLOCK));
        Self { room, small_drum, optional_printing: true, serial: 1, drum_end }
    }
}

/// Three addresses, each a block and perhaps a position: `120.5,123.3,250`.
fn addresses(text: &str) -> Option<[usize; 3]> {
    let address = |text: &str| {
        let (block, position) = text.trim().split_once('.').unwrap_or((text.trim(), "0"));
        word(block, position)
    };
    text.split(',').map(address).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub(super) fn word(block: &str, position: &str) -> Option<usize> {
    let position = position.parse().ok().filter(|&position: &usize| position < BLOCK)?;
    Some(usize::from(block.parse::<u16>().ok()?) * BLOCK + position)
}
