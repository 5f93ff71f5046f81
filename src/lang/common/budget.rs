//! The step limit that ends an endless loop.

use super::{Diagnostic, Halt, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    limit: u64,
    left: u64,
}

impl Budget {
    pub const DEFAULT_STEPS: u64 = 200_000_000;

    pub fn new(limit: u64) -> Self {
        Self { limit, left: limit }
    }

    /// Takes `steps`, or gives false where too few are left.
    #[inline]
    #[must_use]
    pub fn spend(&mut self, steps: u64) -> bool {
        let Some(left) = self.left.checked_sub(steps) else {
            return false;
        };
        self.left = left;
        true
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn spent(&self) -> u64 {
        self.limit - self.left
    }

    /// The halt for a run that had got to `span`.
    #[cold]
    pub fn exhausted(&self, span: Option<Span>) -> Halt {
        let message = format!("the programme is still running after {} steps", self.limit);
        let advice = "it may be in an endless loop; --max-steps raises the limit";
        Halt::fault(Diagnostic { span, ..Diagnostic::error(message).noting(advice) })
    }
}
