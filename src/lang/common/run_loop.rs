//! The inner loop that every language's compiled ops go through. An op is one step of the budget.
//!
//! Each op is stored with a handler, a copy of its language's `step` that is specialised for that
//! kind of op and ends by calling the next op's handler. The compiler makes that call a jump, so
//! the ops of a straight stretch run on with almost nothing between them.

use super::Budget;

/// A chain of handlers is broken after so many, which bounds the stack in a build that does not
/// turn their calls into jumps.
const LONGEST_CHAIN: usize = 64;
/// In place of an op to jump to.
const ONWARD: usize = usize::MAX - 1;
const OUT: usize = usize::MAX;

/// What comes after an op.
pub(in crate::lang) enum Step {
    Onward,
    /// The next op is skipped, or has been obeyed along with this one.
    PastNext,
    To(usize),
    /// The op has not been obeyed.
    Out,
}

pub(in crate::lang) trait Stepper: Sized {
    type Op;

    /// Obeys `op`. Implementations are to be inlined always.
    fn step(&mut self, op: &Self::Op, next: Option<&Self::Op>) -> Step;

    /// A second try at an op for which `step` was out, so that `step` itself need call nothing.
    /// An op that is out here too is left to the language's machine.
    fn step_fully(&mut self, _op: &Self::Op) -> Step {
        Step::Out
    }

    /// Written with `handler!`.
    fn handler(op: &Self::Op) -> Handler<Self>;
}

/// The handler for an op: one of its own for each of these patterns, and one for all the rest.
macro_rules! handler {
    ($op:expr; $($pattern:pat),+ $(,)?) => {
        match $op {
            $($pattern => |stepper, rest| {
                $crate::lang::common::run_loop::chain(stepper, rest, |op| matches!(op, $pattern))
            },)+
            _ => |stepper, rest| $crate::lang::common::run_loop::chain(stepper, rest, |_| true),
        }
    };
}
pub(in crate::lang) use handler;

/// It is given its own op and all that follow.
pub(in crate::lang) type Handler<S> = fn(&mut S, &[Entry<S>]) -> Exit;

pub(in crate::lang) struct Entry<S: Stepper> {
    handler: Handler<S>,
    op: S::Op,
}

/// Where a chain of handlers ended.
pub(in crate::lang) struct Exit {
    /// How many ops come after the last that was obeyed.
    beyond: usize,
    target: usize,
}

pub(in crate::lang) struct Ops<S: Stepper>(Vec<Entry<S>>);

impl<S: Stepper> FromIterator<S::Op> for Ops<S> {
    fn from_iter<I: IntoIterator<Item = S::Op>>(ops: I) -> Self {
        Self(ops.into_iter().enumerate().map(|(at, op)| Entry::new(at, op)).collect())
    }
}

impl<S: Stepper> Entry<S> {
    fn new(at: usize, op: S::Op) -> Self {
        // Two together, for one might be skipped.
        let breaks_chain = at % LONGEST_CHAIN >= LONGEST_CHAIN - 2;
        Self { handler: if breaks_chain { alone } else { S::handler(&op) }, op }
    }
}

impl<S: Stepper> Ops<S> {
    pub fn get(&self, at: usize) -> Option<&S::Op> {
        self.0.get(at).map(|entry| &entry.op)
    }

    /// Replaces an op, or adds it after as many default ones as are needed.
    pub fn set(&mut self, at: usize, op: S::Op)
    where
        S::Op: Default,
    {
        self.0.extend((self.0.len()..=at).map(|at| Entry::new(at, S::Op::default())));
        self.0[at] = Entry::new(at, op);
    }

    /// Steps from `*next`, and leaves it at the first op that is out, or past the last. Gives false
    /// if the budget is spent first.
    #[inline(never)]
    pub fn run(&self, stepper: &mut S, next: &mut usize, budget: &mut Budget) -> bool {
        // Signed, so that a chain may overspend and be charged for it afterwards.
        let (entries, allowed) = (&self.0[..], budget.left().min(u64::MAX >> 2) as i64);
        let (mut at, mut left) = (*next, allowed);
        while at < entries.len() && left >= 0 {
            let rest = &entries[at..];
            let Exit { beyond, target } = (rest[0].handler)(stepper, rest);
            left -= (rest.len() - beyond) as i64;
            at = target;
            if target >= ONWARD {
                std::hint::cold_path();
                at = entries.len() - beyond;
                if target == OUT {
                    break;
                }
            }
        }
        *next = at;
        budget.spend((allowed - left) as u64)
    }
}

/// The body of a handler. Past `is_own`, the compiler knows the kind of op and drops all others.
#[inline(always)]
pub(in crate::lang) fn chain<S: Stepper>(
    stepper: &mut S,
    rest: &[Entry<S>],
    is_own: impl Fn(&S::Op) -> bool,
) -> Exit {
    match rest {
        [entry, next, ..] if is_own(&entry.op) => match stepper.step(&entry.op, Some(&next.op)) {
            Step::Out => fully(stepper, rest),
            step => follow(stepper, rest, step),
        },
        _ => alone(stepper, rest),
    }
}

#[cold]
#[inline(never)]
fn fully<S: Stepper>(stepper: &mut S, rest: &[Entry<S>]) -> Exit {
    let step = stepper.step_fully(&rest[0].op);
    follow(stepper, rest, step)
}

#[inline(always)]
fn follow<S: Stepper>(stepper: &mut S, rest: &[Entry<S>], step: Step) -> Exit {
    match (step, rest) {
        (Step::Onward, [_, next, ..]) => (next.handler)(stepper, &rest[1..]),
        (Step::PastNext, [_, _, next, ..]) => (next.handler)(stepper, &rest[2..]),
        (step, _) => exit(rest.len(), step),
    }
}

/// The handler for any op, which calls no other.
#[cold]
#[inline(never)]
fn alone<S: Stepper>(stepper: &mut S, rest: &[Entry<S>]) -> Exit {
    let step = match stepper.step(&rest[0].op, rest.get(1).map(|next| &next.op)) {
        Step::Out => stepper.step_fully(&rest[0].op),
        step => step,
    };
    exit(rest.len(), step)
}

/// After the first of `ops` ops.
#[inline(always)]
fn exit(ops: usize, step: Step) -> Exit {
    match step {
        Step::Onward => Exit { beyond: ops - 1, target: ONWARD },
        Step::PastNext => Exit { beyond: ops.saturating_sub(2), target: ONWARD },
        Step::To(target) => Exit { beyond: ops - 1, target },
        Step::Out => Exit { beyond: ops, target: OUT },
    }
}
