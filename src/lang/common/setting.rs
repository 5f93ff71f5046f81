//! Flags that belong to a language or two. The command line offers whatever the languages declare.

use std::collections::BTreeMap;

use super::Source;

pub(crate) struct Setting {
    /// Without its dashes. Languages that share a flag share the whole setting.
    pub flag: &'static str,
    pub help: &'static str,
    pub kind: SettingKind,
}

pub(in crate::lang) const TIME: Setting =
    Setting::switch("time", "Say how long the real machine would have taken");

impl Setting {
    pub const fn switch(flag: &'static str, help: &'static str) -> Self {
        Self { flag, help, kind: SettingKind::Switch }
    }
}

pub(crate) enum SettingKind {
    Switch,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Text for the language to parse, with the name that the help gives it. It may be repeated.
    Value(&'static str),
    /// Any input, which reaches the language as a source.
    Input,
}

#[derive(Default)]
pub(crate) struct Settings {
    values: BTreeMap<&'static str, Vec<String>>,
    inputs: BTreeMap<&'static str, Source>,
}

impl Settings {
    /// A switch is set with any value.
    pub fn set(&mut self, flag: &'static str, value: impl Into<String>) {
        self.values.entry(flag).or_default().push(value.into());
    }

    pub fn set_input(&mut self, flag: &'static str, source: Source) {
        self.inputs.insert(flag, source);
    }

    pub fn is_on(&self, flag: &str) -> bool {
        self.values.contains_key(flag)
    }

    pub fn values(&self, flag: &str) -> &[String] {
        self.values.get(flag).map_or(&[], Vec::as_slice)
    }

    /// The last one given.
    pub fn value(&self, flag: &str) -> Option<&str> {
        self.values(flag).last().map(String::as_str)
    }

    pub fn input(&self, flag: &str) -> Option<&Source> {
        self.inputs.get(flag)
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.inputs.values()
    }
}
