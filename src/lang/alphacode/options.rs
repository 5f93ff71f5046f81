//! The keys of the console's input dynamiciser (sections 7.2.2 and 7.2.3), as flags.

use super::syntax::{Instruction, Stop};
use crate::lang::{Setting, Settings};

pub(super) const PUNCH_KEY: &str = "key-p30";
const OPTIONAL_STOP_KEY: &str = "key-p31";
const EVERY_STOP_KEY: &str = "key-p32";
pub(super) const ASSEMBLE: &str = "assemble";

pub(super) const SETTINGS: &[Setting] = &[
    Setting::switch(PUNCH_KEY, "Punch the result of each instruction marked P"),
    Setting::switch(OPTIONAL_STOP_KEY, "Stop before each instruction marked O"),
    Setting::switch(EVERY_STOP_KEY, "Stop before every instruction"),
    Setting::switch(ASSEMBLE, "Do not run, but give --punch the programme's binary code words"),
];

#[derive(Clone, Copy)]
pub(super) struct Keys {
    punches: bool,
    stops_optionally: bool,
    stops_always: bool,
}

impl Keys {
    pub fn read(settings: &Settings) -> Self {
        Self {
            punches: settings.is_on(PUNCH_KEY),
            stops_optionally: settings.is_on(OPTIONAL_STOP_KEY),
            stops_always: settings.is_on(EVERY_STOP_KEY),
        }
    }

    pub fn punch(self, instruction: &Instruction) -> bool {
        self.punches && instruction.punches
    }

    pub fn stop_at(self, instruction: &Instruction) -> bool {
        let is_due = |stop| stop == Stop::Always || self.stops_optionally;
        self.stops_always || instruction.stop.is_some_and(is_due)
    }
}
