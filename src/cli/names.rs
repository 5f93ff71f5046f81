//! Flags whose values a shell can complete. The names are checked later, with better messages.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};

use crate::code::builtins;
use crate::lang::LANGUAGES;
use crate::workflow;

/// Takes whatever the parser `P` does, and offers the names.
#[derive(Clone)]
pub(super) struct Offering<P>(P, fn() -> Vec<&'static str>);

pub(super) fn input_formats() -> impl TypedValueParser<Value = String> {
    Offering(clap::builder::StringValueParser::new(), || workflow::input_formats().collect())
}

pub(super) fn output_formats() -> impl TypedValueParser<Value = String> {
    let names = || workflow::all_formats().map(|format| format.name).collect();
    Offering(clap::builder::StringValueParser::new(), names)
}

pub(super) fn languages() -> impl TypedValueParser<Value = String> {
    let names = || LANGUAGES.iter().map(|language| language.name()).collect();
    Offering(clap::builder::StringValueParser::new(), names)
}

pub(super) fn codes() -> impl TypedValueParser<Value = std::path::PathBuf> {
    let names = || builtins().iter().map(|code| code.name.as_str()).collect();
    Offering(clap::builder::PathBufValueParser::new(), names)
}

impl<P: TypedValueParser> TypedValueParser for Offering<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        value: &OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.0.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.1().into_iter().map(PossibleValue::new)))
    }
}
