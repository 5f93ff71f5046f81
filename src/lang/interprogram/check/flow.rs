//! Follows THIS through a programme, to find where T754's way of comparing changes the result.

use super::capacity::MOST_WORDS;
use crate::lang::Diagnostic;
use crate::lang::interprogram::syntax::{Count, Order, Programme};

enum Effect {
    Reads,
    Replaces,
    Nothing,
}

/// A warning for each comparison that cuts THIS to an integer while it is still wanted.
pub(super) fn uses_of_cut_this(programme: &Programme) -> impl Iterator<Item = Diagnostic> + '_ {
    let statements = programme.statements.iter().enumerate();
    let is_small = programme.statements.len() <= MOST_WORDS;
    statements.filter(move |(_, statement)| is_small && statement.order.cuts_this()).filter_map(
        |(at, statement)| {
            let reader = &programme.statements[next_reader(programme, at)?].spelling;
            let message = "this comparison leaves only the integral part of THIS";
            let advice = "the 1960 compiler does so with a scaled variable, against the manual; \
                      TAKE the value again, or run with --keep-this";
            let warning = Diagnostic::warning(message).at(statement.span);
            Some(warning.labelled(format!("`{reader}` goes on to use it")).noting(advice))
        },
    )
}

fn next_reader(programme: &Programme, start: usize) -> Option<usize> {
    let mut is_seen = vec![false; programme.statements.len()];
    let mut waiting = successors(programme, start);
    while let Some(at) = waiting.pop() {
        if at >= is_seen.len() || std::mem::replace(&mut is_seen[at], true) {
            continue;
        }
        match effect(&programme.statements[at].order) {
            Effect::Reads => return Some(at),
            Effect::Replaces => {}
            Effect::Nothing => waiting.extend(successors(programme, at)),
        }
    }
    None
}

fn effect(order: &Order) -> Effect {
    match order {
        Order::Calculate(..)
        | Order::Replace(_)
        | Order::Form(_)
        | Order::Compare(..)
        | Order::IfSign(_, None)
        | Order::Output { operand: None, .. } => Effect::Reads,
        Order::Take(Some(_))
        | Order::SetScaled { .. }
        | Order::SetInteger { sets_this: true, .. }
        | Order::Input(_) => Effect::Replaces,
        _ => Effect::Nothing,
    }
}

/// The statements that may come after the one `at`.
fn successors(programme: &Programme, at: usize) -> Vec<usize> {
    let targets = |label: Count| match label.variable {
        Some(_) => programme.labels.iter().flatten().copied().collect(),
        None => Vec::from_iter(programme.labelled(label.constant)),
    };
    match programme.statements[at].order {
        Order::IfSign(..) | Order::Compare(..) => vec![at + 2, at + 1],
        Order::GoTo(label) | Order::Execute(label) => targets(label),
        Order::Repeat { label, .. } => [targets(label), vec![at + 1]].concat(),
        Order::EndProcess => {
            let statements = (1..).zip(&programme.statements);
            let calls = statements.filter(|(_, call)| matches!(call.order, Order::Execute(_)));
            calls.map(|(after, _)| after).collect()
        }
        _ => vec![at + 1],
    }
}
