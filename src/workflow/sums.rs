//! The check of an object tape or deck by its own sums.

use std::fmt;
use std::ops::Range;

use crate::identify::{Item, Places};
use crate::lang::{Place, Severity};
use crate::medium::Kind;
use crate::object::{self, Proof, Sum};

const MOST_DOUBTS_NAMED: usize = 5;

pub(crate) struct SumCheck {
    pub proof: Proof,
    /// The blocks and what no sum covers, in order.
    pub stretches: Vec<Stretch>,
    /// The last value of the last block, where the format's end should follow and does not.
    missing_end: Option<Stretch>,
}

pub(crate) struct Stretch {
    /// From 1. None where no sum covers it.
    pub block: Option<usize>,
    pub sum: Sum,
    pub first: Place,
    pub last: Place,
    /// Where its sum fails: the first few of its values that are in doubt.
    pub doubts: Vec<Place>,
    is_missing_end: bool,
}

/// Nothing for a programme in a language, or where no object format is found. Items are the pieces
/// of one tape or deck, unless they are in different formats.
pub(crate) fn check_sums(items: &[Item]) -> Vec<SumCheck> {
    let format = |item: &Item| item.findings.proof.as_ref().map(|proof| proof.format.name);
    let kind = |item: &Item| item.pieces().first().map(|piece| piece.kind);
    let first = items.iter().find_map(format);
    let is_one = |item: &Item| {
        format(item).is_none_or(|name| Some(name) == first) && kind(item) == kind(&items[0])
    };
    if items.iter().any(|item| item.language.is_some()) {
        Vec::new()
    } else if items.iter().all(is_one) {
        SumCheck::of(items).into_iter().collect()
    } else {
        items.chunks(1).map(SumCheck::of).collect::<Option<_>>().unwrap_or_default()
    }
}

impl SumCheck {
    fn of(items: &[Item]) -> Option<Self> {
        let places = Places::of(items);
        let proof = match items.iter().find_map(|item| item.findings.proof.as_ref()) {
            Some(own) => Proof::of(own.format, &places.values),
            // A block may run from one piece into the next, so that neither shows it alone.
            None if items.iter().any(|item| item.code.is_some()) => return None,
            None => object::prove(items.first()?.pieces().first()?.kind, &places.values, |_| true)?,
        };
        let is_doubtful = |&at: &usize| {
            let (item, piece, index) = places.locate(at);
            items[item].pieces().get(piece).is_some_and(|piece| piece.doubt_at(index).is_some())
        };
        let stretch = |block: Option<usize>, sum: Sum, values: &Range<usize>| {
            let doubts = values.clone().filter(|_| sum == Sum::Fails).filter(is_doubtful);
            let doubts = doubts.take(MOST_DOUBTS_NAMED).map(|at| places.place(items, at)).collect();
            let [first, last] =
                [values.start, values.end.saturating_sub(1)].map(|at| places.place(items, at));
            (values.start, Stretch { block, sum, first, last, doubts, is_missing_end: false })
        };
        let blocks =
            (1..).zip(&proof.blocks).map(|(number, it)| stretch(Some(number), it.sum, &it.values));
        let unproved = proof.unproved.iter().map(|values| stretch(None, Sum::Absent, values));
        let mut stretches: Vec<_> = blocks.chain(unproved).collect();
        stretches.sort_by_key(|(start, _)| *start);
        let missing_end = proof.blocks.last().filter(|_| proof.lacks_end).map(|last| {
            let (_, place) = stretch(None, Sum::Absent, &(last.values.end - 1..last.values.end));
            Stretch { is_missing_end: true, ..place }
        });
        let stretches = stretches.into_iter().map(|(_, stretch)| stretch).collect();
        Some(Self { proof, stretches, missing_end })
    }

    pub fn is_sound(&self) -> bool {
        self.proof.count(Sum::Fails) == 0
    }

    /// The stretches that are not proved right, and a missing end.
    pub fn findings(&self) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(|stretch| stretch.sum != Sum::Holds).chain(&self.missing_end)
    }
}

/// Every finding, and a last line that sums them up.
impl fmt::Display for SumCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings().try_for_each(|finding| writeln!(f, "{finding}\n"))?;
        write!(f, "{}: {}", self.proof.format.title, self.proof.summary())
    }
}

impl Stretch {
    pub fn severity(&self) -> Severity {
        match self.sum {
            Sum::Fails => Severity::Error,
            _ if self.is_missing_end => Severity::Warning,
            _ => Severity::Note,
        }
    }

    pub fn message(&self) -> String {
        match self.block {
            Some(number) => format!("the sum of block {number} fails"),
            None if self.is_missing_end => {
                "no end follows the last block, so the rest may be lost".to_owned()
            }
            None => "this stretch is unproved, as no sum covers it".to_owned(),
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let note = |doubt: &Place| format!("{} is in doubt", span(doubt, doubt));
        self.doubts.iter().map(note).collect()
    }
}

impl fmt::Display for Stretch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = match self.severity() {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        let (file, span) = (&self.first.file, span(&self.first, &self.last));
        write!(f, "{severity}: {}\n  --> {file}, {span}", self.message())?;
        self.notes().iter().try_for_each(|note| write!(f, "\n   = note: {note}"))
    }
}

/// Such as `frames 12 to 80 (pixel 40,200 to 910,214)`.
fn span(first: &Place, last: &Place) -> String {
    let unit_and_number = |place: &Place| match (place.card, place.frame) {
        (Some(card), _) if first == last => {
            (format!("card {card}, {}", Kind::Card.unit()), place.column)
        }
        (Some(card), _) => (Kind::Card.piece().to_owned(), card),
        (_, Some(frame)) => match place.strip {
            Some(strip) => (format!("strip {strip}, frame"), frame),
            None => ("frame".to_owned(), frame),
        },
        _ => ("line".to_owned(), place.line),
    };
    let ((unit, from), (last_unit, to)) = (unit_and_number(first), unit_and_number(last));
    let values = match first.file == last.file {
        false => format!("{unit} {from} to {}, {last_unit} {to}", last.file),
        true if unit != last_unit => format!("{unit} {from} to {last_unit} {to}"),
        true if from == to => format!("{unit} {from}"),
        true => format!("{unit}s {from} to {to}"),
    };
    match first.pixel.zip(last.pixel) {
        Some(([x, y], end)) if end == [x, y] => format!("{values} (pixel {x},{y})"),
        Some(([x, y], [to_x, to_y])) => format!("{values} (pixel {x},{y} to {to_x},{to_y})"),
        None => values,
    }
}
