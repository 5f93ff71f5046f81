//! Finds the likeliest few holes whose change makes a tape or deck right. Each fault is taken in
//! turn, and mended only where one change is clearly better than all the others that would do.

mod blocks;
mod change;
mod cure;
mod faults;
mod proposal;

use std::ops::Range;

use crate::identify::Item;
use crate::lang::{Settings, Source};
use crate::medium::Edit;
use change::{Change, Frame, Pieces};
use cure::{Cure, contenders};
use faults::{Fault, Findings, Judge};
use proposal::Candidate;
pub(crate) use proposal::Proposal;

/// Symbols that the judge may look at, in all its tries together: some seconds' work.
pub(crate) const THOROUGH: usize = 150_000_000;
pub(crate) const QUICK: usize = 8_000_000;
const MOST_FAULTS: usize = 200;
const MOST_ALTERNATIVES: usize = 8;
/// Pairs of holes are tried among this many of the likeliest.
const PAIRED: usize = 60;
/// On a longer line only holes that cost less are paired: those that are under 95% sure.
const UNSURE: f32 = 3.0;
/// What a try takes beyond its symbols, counted in symbols.
const A_TRY: usize = 200;
/// Beyond their own lines, the faults together get one part in so many of the effort that is left.
const FAR_SHARE: usize = 4;

struct Search<'a> {
    items: &'a mut [Item],
    judge: Judge<'a>,
    effort: usize,
}

/// Makes and records the clear repairs in `items`. Gives a proposal for each fault, and the
/// number of faults that remain.
pub(crate) fn repair(
    items: &mut [Item],
    settings: &Settings,
    effort: usize,
) -> (Vec<Proposal>, usize) {
    let has = |test: fn(&Item) -> bool| items.iter().any(test);
    if has(|item| item.findings.proof.is_some()) && !has(|item| item.language.is_some()) {
        return blocks::repair(items);
    }
    let mut search = Search { judge: Judge::of(items, settings), items, effort };
    let (mut proposals, mut passed) = (Vec::new(), 0);
    let mut findings = search.judge.examine(search.items);
    // Faults are taken in order of place, and `passed` is the first symbol not yet dealt with.
    while let Some(fault) = findings.faults.iter().find(|fault| fault.at >= passed).cloned()
        && proposals.len() < MOST_FAULTS
    {
        let proposal = search.mend(&findings, &fault);
        if proposal.is_made {
            findings = search.judge.examine(search.items);
        } else {
            passed = fault.site.end.saturating_sub(faults::AFTER_LINE).max(fault.at + 1);
        }
        proposals.push(proposal);
    }
    (proposals, findings.faults.len())
}

impl Search<'_> {
    fn mend(&mut self, findings: &Findings, fault: &Fault) -> Proposal {
        let source = &findings.source;
        let can_tell =
            !matches!(self.judge, Judge::Grammar(language, _) if !language.has_grammar());
        let cures = if can_tell { self.cures(findings, fault) } else { Vec::new() };
        let (cures, is_cut_short) = (contenders(&cures), can_tell && self.effort == 0);
        let is_made = cures.len() == 1 && !is_cut_short;
        if is_made {
            for change in &cures[0].changes {
                let reason = format!("repair: {}", fault.message);
                if let Some(piece) = change.target(self.items) {
                    piece.edit(Edit { reason, ..change.edit.clone() });
                }
            }
        }
        let placed = |change: &Change| (source.place(change.at), change.edit.clone());
        let candidate = |cure: &Cure| Candidate {
            edits: cure.changes.iter().map(placed).collect(),
            reads: Some(cure.reads.clone()),
        };
        Proposal {
            fault: fault.message.clone(),
            place: source.place(fault.at),
            candidates: cures.into_iter().take(MOST_ALTERNATIVES).map(candidate).collect(),
            is_made,
            is_cut_short,
        }
    }

    fn cures(&mut self, findings: &Findings, fault: &Fault) -> Vec<Cure> {
        let (source, is_local) = (&findings.source, matches!(self.judge, Judge::Code));
        let pieces = Pieces::new(self.items, source);
        let changes = |items: &[Item], symbols: Range<usize>, of: fn(&Frame) -> Vec<Change>| {
            let frames = symbols.filter_map(|at| pieces.frame(items, source, at));
            frames.flat_map(|frame| of(&frame)).collect::<Vec<Change>>()
        };
        let mut near = changes(self.items, fault.site.clone(), |frame| frame.flips());
        if !is_local {
            near.extend(changes(self.items, fault.site.clone(), |frame| frame.shifts()));
        }
        let mut cures = self.try_each(findings, fault, &near);
        if cures.is_empty() {
            cures.extend(pairs(near).filter_map(|pair| self.attempt(findings, fault, pair)));
        }
        if is_local {
            return cures;
        }
        // The cause of an error can lie far from it: a label, a directive, the end of a title.
        let reserve = self.effort - self.effort / (FAR_SHARE * findings.faults.len());
        for at in elsewhere(source, fault) {
            if self.effort <= reserve {
                break;
            }
            let flips = changes(self.items, at..at + 1, |frame| frame.flips());
            cures.extend(self.try_each(findings, fault, &flips));
        }
        // These are many, so they are tried only against a cure that would otherwise be made.
        if let [only] = contenders(&cures)[..]
            && !only.is_doubted()
        {
            let at = only.changes[0].at;
            let other_line = (!fault.site.contains(&at)).then(|| faults::site(source, at));
            for site in [fault.site.clone()].into_iter().chain(other_line) {
                let slips = changes(self.items, site, |frame| frame.slips());
                cures.extend(self.try_each(findings, fault, &slips));
            }
        }
        cures
    }

    fn try_each(&mut self, findings: &Findings, fault: &Fault, changes: &[Change]) -> Vec<Cure> {
        changes.iter().filter_map(|one| self.attempt(findings, fault, vec![one.clone()])).collect()
    }

    /// The changes, if they clear the fault and bring no other.
    fn attempt(&mut self, before: &Findings, fault: &Fault, changes: Vec<Change>) -> Option<Cure> {
        self.effort = self.effort.saturating_sub(before.source.symbols().len() + A_TRY);
        if self.effort == 0 {
            return None;
        }
        changes.iter().for_each(|change| change.try_on(self.items, false));
        let after = self.judge.examine(self.items);
        changes.iter().for_each(|change| change.try_on(self.items, true));
        let is_another_known = |left: &Fault| before.has(left) && !left.is(fault);
        let is_cleared =
            after.faults.len() < before.faults.len() && after.faults.iter().all(is_another_known);
        is_cleared.then(|| Cure::new(changes, before, &after))
    }
}

/// The symbols beyond a fault's site: those in doubt, and then the rest, nearest first.
fn elsewhere(source: &Source, fault: &Fault) -> impl Iterator<Item = usize> {
    let doubts = source
        .pieces()
        .flat_map(|(start, piece)| piece.doubts.iter().map(move |doubt| start + doubt.index));
    let mut doubted: Vec<usize> = doubts.collect();
    doubted.sort_by_key(|at| at.abs_diff(fault.at));
    let length = source.symbols().len();
    let outwards =
        (1..=length).flat_map(|away| [fault.at.checked_sub(away), Some(fault.at + away)]);
    let sure = outwards.flatten().filter(move |&at| at < length && source.doubt_at(at).is_none());
    doubted.into_iter().chain(sure).filter(|at| !fault.site.contains(at))
}

/// Pairs of the likeliest holes.
fn pairs(mut changes: Vec<Change>) -> impl Iterator<Item = Vec<Change>> {
    changes.retain(Change::is_flip);
    let is_whole_site = changes.len() <= PAIRED;
    // Among equally sure holes only a part could be tried, and a lone answer would mean nothing.
    changes.retain(|change| is_whole_site || change.cost < UNSURE);
    changes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    changes.truncate(PAIRED);
    let count = changes.len();
    (0..count).flat_map(move |first| (0..first).map(move |second| (first, second))).map(
        move |(first, second)| {
            let (one, other) = (&changes[first], &changes[second]);
            one.with(other).map_or_else(|| vec![one.clone(), other.clone()], |both| vec![both])
        },
    )
}
