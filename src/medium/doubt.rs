//! A frame or column whose value may be wrong.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub(crate) struct Doubt {
    /// Into the piece's values, from 0.
    pub index: usize,
    pub cause: Cause,
    /// The holes that may be wrong, as a mask.
    pub holes: u16,
    /// Other values that it may have, likeliest first.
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
    /// Tape is missing beside it, which no view shows.
    Gap,
    /// Two views overlap here by a number of frames that is only the likeliest.
    Length,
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
            Self::Gap => "beside a gap",
            Self::Length => "in a stretch of uncertain length",
            Self::Unstated => "doubtful",
        }
    }

    /// Whether it is about how views meet, and not about holes.
    pub fn is_of_a_join(self) -> bool {
        matches!(self, Self::Gap | Self::Length)
    }
}

/// Version 1 of the JSON reading has five causes. Those of a join are stored as `hidden`, which
/// already puts the number of frames in doubt, and are told apart by a key of their own.
#[derive(Serialize, Deserialize)]
struct Stored {
    index: usize,
    #[serde(default)]
    cause: Cause,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    join: Option<Cause>,
    #[serde(default)]
    holes: u16,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    alternatives: Vec<u16>,
}

impl From<Stored> for Doubt {
    fn from(Stored { index, cause, join, holes, alternatives }: Stored) -> Self {
        Self { index, cause: join.unwrap_or(cause), holes, alternatives }
    }
}

impl From<Doubt> for Stored {
    fn from(Doubt { index, cause, holes, alternatives }: Doubt) -> Self {
        let join = Some(cause).filter(|cause| cause.is_of_a_join());
        Self { index, cause: join.map_or(cause, |_| Cause::Hidden), join, holes, alternatives }
    }
}
