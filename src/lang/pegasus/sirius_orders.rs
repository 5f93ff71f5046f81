//! The machine orders that stand before `Jv1`. Their form is inferred from two tapes.

use crate::lang::Diagnostic;
use crate::machine::sirius::{Order, WORDS};

/// How far the compiler reached is not known. It is taken to have had the lower half of the store.
pub(super) const COMPILER_END: usize = 2000;

pub(super) const NOT_AN_ORDER: &str = "this line is not an order of the form `6630 111`";

/// What a line is, once some `v=` has set the loading address.
pub(super) enum Line {
    Address,
    Order(usize, Order),
    Unknown,
}

#[derive(Default)]
pub(super) struct Loader {
    next: Option<usize>,
}

impl Loader {
    /// None for a line that has no address before it, as Pegasus's orders have not.
    pub fn take(&mut self, line: &str) -> Option<Line> {
        let address = line.replace(' ', "").strip_prefix("v=").map(str::parse);
        if let Some(Ok(address @ 0..WORDS)) = address {
            self.next = Some(address);
            return Some(Line::Address);
        }
        let place = self.next?;
        self.next = Some((place + 1) % WORDS);
        Some(Order::parse(line).map_or(Line::Unknown, |order| Line::Order(place, order)))
    }
}

/// `what` does the altering.
pub(super) fn alters_compiler(what: &str, word: usize) -> Diagnostic {
    Diagnostic::warning(format!("{what} alters word {word}, which is taken to be the compiler's"))
        .noting("the compiler is lost, so this has no effect here; on Sirius it may have had")
}
