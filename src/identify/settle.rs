//! Settles the direction, code and language of items that belong together: score, choose, apply.

use std::sync::Arc;

use rayon::prelude::*;

use super::apply::{Decision, apply};
use super::choice::{Choice, Ranking, Whole};
use super::findings::Candidate;
use super::hints::Hints;
use super::item::{Content, Item};
use super::language;
use super::opening::Part;
use super::remark::Remark;
use super::way::{Holes, View, Way};
use super::{direction, picture};
use crate::code::{Code, builtin};

/// One item's hypotheses, and the way round that is taken.
struct Scored<'a> {
    item: &'a Item,
    /// None for typed text.
    ways: Vec<Way>,
    taken: usize,
    view: Option<View<'a>>,
    remarks: Vec<Remark>,
}

/// Takes items as `load` gives them.
pub(crate) fn settle(items: &mut [Item], hints: &Hints) {
    picture::orient(items, hints);
    let is_code_stated = hints.code.is_some();
    let hints =
        &Hints { code: hints.code.clone().or_else(|| recorded_code(items)), ..hints.clone() };
    let scored = map(items.iter().collect(), |item| Scored::of(item, hints));
    let whole = whole(&scored, hints, is_code_stated);
    let is_alone = scored.len() == 1;
    let decisions = map(scored, |scored| scored.decide(&whole, is_alone));
    map(items.iter_mut().zip(decisions).collect(), |(item, decision)| {
        apply(item, decision, &whole)
    });
}

/// Threads are started only where there is more than one item.
fn map<T: Send, U: Send>(all: Vec<T>, work: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
    match all.len() {
        0 | 1 => all.into_iter().map(work).collect(),
        _ => all.into_par_iter().map(work).collect(),
    }
}

/// The code that all the readings say they are in.
fn recorded_code(items: &[Item]) -> Option<Arc<Code>> {
    let mut names = items.iter().filter_map(|item| item.reading()).map(|reading| &reading.code);
    let name = names.next()?.as_ref()?;
    builtin(name).ok().filter(|_| names.all(|other| other.as_ref() == Some(name))).cloned()
}

fn whole<'a>(scored: &[Scored], hints: &'a Hints, is_code_stated: bool) -> Whole<'a> {
    let pieces =
        scored.iter().flat_map(|each| each.view.iter().flat_map(|view| view.pieces.iter()));
    let ranking = Ranking::of(pieces, scored.first().and_then(Scored::way), hints);
    let parts: Vec<Part> = scored.iter().filter_map(Scored::part).collect();
    let votes = language::votes(&parts, ranking.excerpt.as_ref(), &ranking.fits, hints);
    Whole { ranking, votes, hints, is_code_stated }
}

impl<'a> Scored<'a> {
    fn of(item: &'a Item, hints: &Hints) -> Self {
        let (may_turn, may_resize) = (item.findings.may_turn, item.findings.may_resize);
        let holes = Holes { pieces: item.pieces(), may_turn, may_resize };
        let ways = holes.ways(hints);
        let (taken, remarks) = direction::choose(holes, &ways, hints);
        Self { item, view: ways.get(taken).map(|way| holes.view(way, hints)), ways, taken, remarks }
    }

    fn way(&self) -> Option<&Way> {
        self.ways.get(self.taken)
    }

    fn part(&self) -> Option<Part<'_>> {
        match &self.item.content {
            Content::Typed(text) => Some(Part::Typed(text)),
            Content::Punched(_) => Some(Part::Punched(self.view.as_ref()?.pieces[..].into())),
        }
    }

    fn decide(mut self, whole: &Whole, is_alone: bool) -> Decision {
        let choice = match (self.way().zip(self.view.as_ref()), &self.item.content) {
            (Some((way, view)), _) => {
                let alone =
                    (!is_alone).then(|| Ranking::of(view.pieces.iter(), Some(way), whole.hints));
                whole.or_decimal(whole.choose(way, alone.as_ref()), &view.pieces)
            }
            (None, Content::Typed(_)) => whole.choose_for_typed(),
            (None, Content::Punched(_)) => Choice::default(),
        };
        if choice.is_signed_decimal {
            self.remarks.retain(|remark| !matches!(remark, Remark::BetterTurned { .. }));
        }
        let turn = self.way().map(|way| way.turn).unwrap_or_default();
        let candidate = |way: &Way| {
            let fit = way.fits.first().filter(|_| way.turn != turn)?;
            let (code, evidence) = (fit.code.name.clone(), fit.evidence);
            Some(Candidate { code, turn: way.turn, evidence, reads_the_same: false })
        };
        Decision {
            turn,
            other_ways: self.ways.iter().filter_map(candidate).collect(),
            object: self.way().and_then(Way::object_format),
            taken_from: self.view.as_ref().and_then(|view| view.taken_from),
            pieces: self.view.and_then(View::into_changed),
            remarks: self.remarks,
            choice,
        }
    }
}
