//! Finds the likeliest few holes whose change makes a tape or deck right. Each fault is taken in
//! turn, and mended only where one change is clearly better than all the others that would do.

mod blocks;
mod change;
mod faults;
mod proposal;

use std::collections::HashSet;

use crate::code::Token;
use crate::identify::Item;
use crate::lang::{Settings, Source};
use crate::medium::Edit;
use change::{Change, Places};
use faults::{Fault, Findings, Judge};
use proposal::Candidate;
pub(crate) use proposal::Proposal;

// As natural logarithms of odds.
const CLEAR_LEAD: f32 = 2.5;
const NEW_WARNING: f32 = 2.6;
const FAULTS_LEFT: f32 = 3.0;

/// Symbols that the judge may look at, in all its tries together: some seconds' work.
pub(crate) const THOROUGH: usize = 150_000_000;
pub(crate) const QUICK: usize = 8_000_000;
const MOST_FAULTS: usize = 200;
const MOST_ALTERNATIVES: usize = 8;
/// Pairs of holes are tried among this many of the likeliest.
const PAIRED: usize = 60;
const EXCERPT: usize = 40;

struct Tried {
    changes: Vec<Change>,
    cost: f32,
    reads: String,
}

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
            passed = fault.site.end.saturating_sub(2).max(fault.at + 1);
        }
        proposals.push(proposal);
    }
    (proposals, findings.faults.len())
}

impl Search<'_> {
    fn mend(&mut self, findings: &Findings, fault: &Fault) -> Proposal {
        let source = &findings.source;
        if matches!(self.judge, Judge::Grammar(language, _) if !language.has_grammar()) {
            let (fault, place) = (fault.message.clone(), source.place(fault.at));
            let candidates = Vec::new();
            return Proposal { fault, place, candidates, is_made: false, is_cut_short: false };
        }
        let places = Places::new(self.items, source);
        let is_local = matches!(self.judge, Judge::Code);
        let near: Vec<Change> = fault
            .site
            .clone()
            .flat_map(|at| places.changes(self.items, source, at, !is_local))
            .collect();
        let mut tried: Vec<Tried> = near
            .iter()
            .filter_map(|change| self.attempt(findings, fault, vec![change.clone()]))
            .collect();
        if tried.is_empty() {
            tried.extend(pairs(near).filter_map(|pair| self.attempt(findings, fault, pair)));
        }
        let is_cut_short = self.effort == 0;
        // The cause of an error can lie far from it: a label, a directive, the end of a title.

        let reserve = self.effort - self.effort / (4 * findings.faults.len());
        for at in (!is_local).then(|| elsewhere(source, fault)).into_iter().flatten() {
            if self.effort <= reserve {
                break;
            }
            let changes = places.changes(self.items, source, at, false);
            tried.extend(
                changes
                    .into_iter()
                    .filter_map(|change| self.attempt(findings, fault, vec![change])),
            );
        }
        // Taking out a false shift and putting in its opposite are one repair, as are two places for a
        // lost shift that print alike.
        tried.sort_by_key(|tried| tried.changes[0].edit.to.is_some());
        let mut readings = HashSet::new();
        tried.retain(|tried| tried.changes[0].is_flip() || readings.insert(tried.reads.clone()));
        tried.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let is_clear = tried.first().is_some_and(|best| {
            tried.get(1).is_none_or(|next| next.cost - best.cost >= CLEAR_LEAD)
        });
        let is_made = is_clear && !is_cut_short;
        for change in tried.first().filter(|_| is_made).iter().flat_map(|best| &best.changes) {
            if let Some(piece) = change.target(self.items) {
                piece.edit(Edit {
                    reason: format!("repair: {}", fault.message),
                    ..change.edit.clone()
                });
            }
        }
        let least = tried.first().map_or(0.0, |best| best.cost);
        let candidate = |tried: Tried| Candidate {
            edits: tried
                .changes
                .into_iter()
                .map(|change| (source.place(change.at), change.edit))
                .collect(),
            reads: Some(tried.reads),
        };
        let rivals = tried
            .into_iter()
            .take_while(|tried| tried.cost < least + CLEAR_LEAD)
            .take(MOST_ALTERNATIVES);
        Proposal {
            fault: fault.message.clone(),
            place: source.place(fault.at),
            candidates: rivals.map(candidate).collect(),
            is_made,
            is_cut_short,
        }
    }

    /// The changes, if they clear the fault and bring no other.
    fn attempt(&mut self, before: &Findings, fault: &Fault, changes: Vec<Change>) -> Option<Tried> {
        self.effort = self.effort.saturating_sub(before.source.symbols().len() + 200);
        if self.effort == 0 {
            return None;
        }
        changes.iter().for_each(|change| change.try_on(self.items, false));
        let after = self.judge.examine(self.items);
        changes.iter().for_each(|change| change.try_on(self.items, true));
        let is_known = |other: &Fault| {
            let near =
                &before.faults[before.faults.partition_point(|known| known.at + 1 < other.at)..];
            near.iter()
                .take_while(|known| known.at <= other.at + 1)
                .any(|known| known.message == other.message)
        };
        let is_cleared = |other: &Fault| {
            is_known(other) && (other.at.abs_diff(fault.at) > 1 || other.message != fault.message)
        };
        if after.faults.len() >= before.faults.len() || !after.faults.iter().all(is_cleared) {
            return None;
        }
        let cost = changes.iter().map(|change| change.cost).sum::<f32>()
            + NEW_WARNING * after.warnings.saturating_sub(before.warnings) as f32
            + if after.faults.is_empty() { 0.0 } else { FAULTS_LEFT };
        let at = changes[0].at;
        let line = after.source.line_around(at);
        let shown = &after.source.symbols()
            [line.start.max(at.saturating_sub(EXCERPT)).min(line.end)..line.end.min(at + EXCERPT)];
        let reads = shown
            .iter()
            .filter(|symbol| matches!(symbol.token, Token::Char(_)))
            .map(|symbol| symbol.token.to_string());
        Some(Tried { reads: reads.collect::<String>().trim().to_owned(), changes, cost })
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
    changes.retain(|change| is_whole_site || change.cost < 3.0);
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
