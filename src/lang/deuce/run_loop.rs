//! The inner loop that both languages' ops go through.

use crate::lang::Budget;

/// What comes after an op.
pub(in crate::lang) enum Step {
    Onward,
    /// The op has obeyed the next one too.
    PastNext,
    To(usize),
    /// The op is left to the machine, or has failed.
    Out,
}

pub(in crate::lang) trait Stepper {
    /// Implementations are to be inlined always.
    fn step(&mut self, at: usize) -> Step;
}

/// Steps from `*next` and leaves it at the first op that is out. Gives false if the budget is spent.
#[inline(always)]
pub(in crate::lang) fn run_ops(
    mut ops: impl Stepper,
    next: &mut usize,
    budget: &mut Budget,
) -> bool {
    // Steps are paid for a straight stretch at a time, when it ends.
    let (mut at, mut paid_to, mut steps) = (*next, *next, *budget);
    let is_paid = loop {
        // The step is written out several times, so that each op of a short loop has a branch of
        // its own for the processor to predict.
        macro_rules! step {
            () => {
                match ops.step(at) {
                    Step::Onward => at += 1,
                    Step::PastNext => at += 2,
                    Step::To(target) if steps.spend((at + 1 - paid_to) as u64) => {
                        (at, paid_to) = (target, target);
                        continue;
                    }
                    Step::To(_) => break false,
                    Step::Out => break steps.spend((at - paid_to) as u64),
                }
            };
        }
        step!();
        step!();
        step!();
        step!();
    };
    (*next, *budget) = (at, steps);
    is_paid
}
