//! A frame or column whose value may be wrong.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Doubt {
    /// Into the piece's values, from 0.
    pub index: usize,
    #[serde(default)]
    pub cause: Cause,
    /// The holes that may be wrong, as a mask.
    #[serde(default)]
    pub holes: u16,
    /// Other values that it may have, likeliest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<u16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Cause {
    /// A place looks like neither a hole nor paper.
    Unclear,
    /// Part of it is torn off or outside the picture.
    Incomplete,
    /// It is covered. In a hidden stretch of tape the number of frames is an estimate too.
    Hidden,
    /// Two reads disagree.
    Conflict,
    #[default]
    Unstated,
}

impl Cause {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Unclear => "unclear",
            Self::Incomplete => "torn or cut off",
            Self::Hidden => "hidden",
            Self::Conflict => "read two ways",
            Self::Unstated => "doubtful",
        }
    }
}
