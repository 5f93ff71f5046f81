//! What is said of a choice: its reasons, and what makes it shaky.

use std::fmt;

use super::codes::Fit;
use super::findings::Nature;
use crate::lang::Language;
use crate::medium::Turn;

pub(super) enum Remark {
    Turned {
        turn: Turn,
        gain: f32,
        name: String,
    },
    TurnedForProgramme(Turn),
    Language(&'static dyn Language, f32),
    StatedCode(String),
    ReadsAsText(Fit),
    ImpliedCode(String),
    SignedDecimal,
    /// With the likeliest code, if there is anything to be said for it.
    NoCode(Nature, Option<Fit>),

    BetterTurned {
        turn: Turn,
        gain: f32,
    },
    NearlyAsWell(Turn),
    CloseLanguage(&'static dyn Language),
    /// One at least.
    CloseCodes(Vec<String>),
    LittleEvidence(Fit),
    LittleSense(Fit),
    PartlyText(Fit),
}

impl Remark {
    /// Whether it is a warning, and not a reason.
    pub fn is_doubt(&self) -> bool {
        matches!(
            self,
            Self::BetterTurned { .. }
                | Self::NearlyAsWell(_)
                | Self::CloseLanguage(_)
                | Self::CloseCodes(_)
                | Self::LittleEvidence(_)
                | Self::LittleSense(_)
                | Self::PartlyText(_)
        )
    }
}

fn measure(fit: &Fit) -> String {
    let share = 100.0 * fit.text_share;
    format!("{share:.0}% of it reads as text, with {:.0} bits of evidence", fit.evidence)
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Turned { turn, gain, name } => {
                write!(f, "{}: it then reads {gain:.0} bits better, as {name}", turn.describe())
            }
            Self::TurnedForProgramme(turn) => {
                write!(f, "{}: only so is it a programme", turn.describe())
            }
            Self::Language(language, likeness) => {
                let (name, title) = (language.name(), language.title());
                write!(f, "{name}: it has the forms of {title} (likeness {likeness:.2})")
            }
            Self::StatedCode(name) => write!(f, "{name}: --code names it"),
            Self::ReadsAsText(fit) => write!(f, "{}: {}", fit.code.name, measure(fit)),
            Self::ImpliedCode(name) => write!(f, "{name}: the file or its language implies it"),
            Self::SignedDecimal => {
                write!(f, "deuce: every card has only decimal numbers, signed in row Y or X")
            }
            Self::NoCode(_, Some(fit)) => {
                write!(f, "no code: as {}, {}, which is not enough", fit.code.name, measure(fit))
            }
            Self::NoCode(Nature::Unknown, _) => {
                write!(f, "no code: too little is punched to judge by")
            }
            Self::NoCode(Nature::UnknownCode, _) => {
                write!(
                    f,
                    "no code: its frames follow one another as text does, but no table fits (--code takes your own)"
                )
            }
            Self::NoCode(..) => {
                write!(f, "no code: it is likelier as binary data than as text in any")
            }
            Self::BetterTurned { turn, gain } => {
                let (way, flags) = (turn.describe(), turn.flags());
                write!(f, "it reads {gain:.0} bits better {way} ({flags}), but is left as it is")
            }
            Self::NearlyAsWell(turn) => {
                write!(f, "it reads nearly as well {} ({})", turn.describe(), turn.flags())
            }
            Self::CloseLanguage(other) => {
                write!(f, "it could also be {} (--lang {})", other.title(), other.name())
            }
            Self::CloseCodes(codes) => {
                let (names, flags) = (codes.join(" or "), codes.join(" or --code "));
                write!(
                    f,
                    "the code could also be {names}, which reads differently (--code {flags})"
                )
            }
            Self::LittleEvidence(Fit { code, evidence, .. }) => {
                write!(
                    f,
                    "{} is a shaky guess, on {evidence:.0} bits of evidence (--code settles it)",
                    code.name
                )
            }
            Self::LittleSense(Fit { code, evidence, judged, .. }) => {
                write!(
                    f,
                    "{} is a shaky guess: the text makes little sense, with {evidence:.0} bits of evidence from {judged} frames (--code settles it)",
                    code.name
                )
            }
            Self::PartlyText(Fit { code, text_share, .. }) => {
                let share = 100.0 * text_share;
                write!(
                    f,
                    "{} is a shaky guess: only {share:.0}% of it reads as text (--code settles it)",
                    code.name
                )
            }
        }
    }
}
