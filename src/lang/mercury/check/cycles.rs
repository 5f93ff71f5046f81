//! Cycles: faults 11 and 12, and item 7 of the checklist.

use crate::lang::Diagnostic;
use crate::lang::mercury::chapter::{Chapter, Instruction};
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::syntax::{Cycle, Name, Statement, Usage, Whole};

const DEEPEST: usize = 8;

pub(super) fn check(chapter: &Chapter, found: &mut Vec<Diagnostic>) {
    let mut open: Vec<(&Cycle, &Instruction)> = Vec::new();
    for instruction in chapter.own() {
        let mut report = |diagnostic: Diagnostic| found.push(diagnostic.at(instruction.span));
        let counts_with = |index| open.iter().take(DEEPEST).any(|(outer, _)| outer.index == index);
        match &instruction.statement {
            Statement::Cycle(cycle) => {
                if counts_with(cycle.index) {
                    let detail = format!("an outer cycle counts with `{}`", cycle.index.glyph());
                    report(Fault::CountDuplicated.error(detail));
                }
                if open.len() == DEEPEST {
                    report(Fault::UnpairedCycle.error(format!("cycles go only {DEEPEST} deep")));
                }
                if misses_its_limit(cycle) {
                    let message = "this cycle does not come to its last value in whole steps";
                    report(Diagnostic::warning(message).noting("it may never end"));
                }
                open.push((cycle, instruction));
            }
            Statement::Repeat => {
                if open.pop().is_none() {
                    report(Fault::UnpairedCycle.error("this `repeat` has no cycle to end"));
                }
            }
            _ => {
                for mention in &instruction.mentions {
                    if let Usage::Set(Name::Index(index)) = mention.usage
                        && counts_with(index)
                    {
                        let message = format!("`{}` is reset inside its own cycle", index.glyph());
                        found.push(Diagnostic::warning(message).at(mention.span));
                    }
                }
            }
        }
    }
    let unended = |(_, start): (&Cycle, &Instruction)| {
        let detail = format!("this cycle has no `repeat` in {}", chapter.name());
        Fault::UnpairedCycle.error(detail).at(start.span)
    };
    found.extend(open.into_iter().map(unended));
}

fn misses_its_limit(cycle: &Cycle) -> bool {
    let (Whole::Integer(from), Whole::Integer(step), Whole::Integer(to)) =
        (cycle.from, cycle.step, cycle.to)
    else {
        return false;
    };
    let distance = if cycle.is_downward { from - to } else { to - from };
    distance != 0 && (distance < 0 || step == 0 || distance % step != 0)
}
