//! The numbered faults of Appendix 1.

use std::fmt::Display;

use crate::lang::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    ChapterOverflow = 1,
    LabelSetTwice = 2,
    LabelNotSet = 3,
    TooManyCharacters = 4,
    TooManyRegisters = 5,
    TooManyVariables = 6,
    DirectiveNotSet = 7,
    EntryNotSet = 8,
    FirstUnlabelled = 9,
    MachineOrder = 10,
    UnpairedCycle = 11,
    CountDuplicated = 12,
    NoSuchProgramme = 13,
    SpuriousCharacter = 32,
    NegativeRoot = 33,
    LargeExponent = 34,
    NegativeLogarithm = 35,
}

impl Fault {
    pub fn error(self, detail: impl Display) -> Diagnostic {
        Diagnostic::error(self.message(detail))
    }

    /// For a fault that rests on an estimate, or that the run may never come to.
    pub fn warning(self, detail: impl Display) -> Diagnostic {
        Diagnostic::warning(self.message(detail))
    }

    fn message(self, detail: impl Display) -> String {
        format!("fault {} ({}): {detail}", self as u8, self.words())
    }

    fn words(self) -> &'static str {
        match self {
            Self::ChapterOverflow => "chapter overflow",
            Self::LabelSetTwice => "label set twice",
            Self::LabelNotSet => "label not set",
            Self::TooManyCharacters | Self::TooManyRegisters => "instruction too large",
            Self::TooManyVariables => "directives over 480",
            Self::DirectiveNotSet => "directives not set",
            Self::EntryNotSet => "chapter entry label not set",
            Self::FirstUnlabelled => "first instruction of chapter unlabelled",
            Self::MachineOrder => "incorrectly punched machine instruction",
            Self::UnpairedCycle => "non-correspondence of cycles",
            Self::CountDuplicated => "duplication of index counts",
            Self::NoSuchProgramme => "non-existent subprogramme",
            Self::SpuriousCharacter => "spurious character in the data",
            Self::NegativeRoot => "square root of a negative argument",
            Self::LargeExponent => "exponential of a large argument",
            Self::NegativeLogarithm => "logarithm of a negative argument",
        }
    }
}
