//! What is proposed for one fault.

use crate::lang::Place;
use crate::medium::Edit;

pub(crate) struct Proposal {
    pub fault: String,
    pub place: Place,
    /// Likeliest first. The first has been made if `is_made`.
    pub candidates: Vec<Candidate>,
    pub is_made: bool,
    /// Whether the search was cut short, so that nothing can be called clearly best.
    pub is_cut_short: bool,
}

pub(crate) struct Candidate {
    pub edits: Vec<(Place, Edit)>,
    /// What the line would then read. None where it is a sum that would then hold.
    pub reads: Option<String>,
}

impl std::fmt::Display for Candidate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        for (number, (place, edit)) in self.edits.iter().enumerate() {
            let at = match (place.card, place.strip) {
                (Some(card), _) => format!("card {card}, column {}", edit.index + 1),
                (None, Some(strip)) => format!("strip {strip}, frame {}", edit.index + 1),
                (None, None) => format!("frame {}", edit.index + 1),
            };
            f.write_str(if number > 0 { " and " } else { "" })?;
            match (edit.from, edit.to) {
                (Some(from), Some(to)) => write!(f, "{at} as {to:02x}, not {from:02x}")?,
                (None, Some(to)) => write!(f, "{to:02x} put in before {at}")?,
                (_, None) => write!(f, "{at} taken out")?,
            }
        }
        match &self.reads {
            Some(line) => write!(f, ": it then reads `{line}`"),
            None => write!(f, ": the sum then holds"),
        }
    }
}
