//! Chooses an item's code and language, from its own scores and those of the items that go with it.

use std::sync::Arc;

use super::codes::{Excerpt, Fit, SAMPLE};
use super::decimal::{self, Signs};
use super::findings::{Candidate, Nature};
use super::hints::Hints;
use super::language::Vote;
use super::remark::Remark;
use super::shaky;
use super::way::Way;
use super::{sample, stranger};
use crate::code::{Code, Fitting, Layout, Parity, builtin};
use crate::medium::{Kind, Piece};

/// Languages within this of each other are both worth naming.
const CLOSE_LIKENESS: f32 = 0.05;
/// An item is in a code of its own if that beats the others' by so many bits.
const APART: f32 = 24.0;
/// So many values are enough to show that an item is not in the code of those that go with it.
const ENOUGH_TO_DIFFER: usize = 200;
/// A stated code's tape is taken to start in its other shift only on this much evidence.
const TO_SHIFT_STATED: f32 = 16.0;
const MOST_CANDIDATES: usize = 4;

/// The codes for some pieces, likeliest first.
#[derive(Default)]
pub(super) struct Ranking {
    pub excerpt: Option<Excerpt>,
    pub fits: Vec<Fit>,
}

impl Ranking {
    /// Where the pieces give the excerpt that a way has been `scored` on, that is not done again.
    pub fn of<'a>(
        pieces: impl Iterator<Item = &'a Piece> + Clone,
        scored: Option<&Way>,
        hints: &Hints,
    ) -> Self {
        let Some(excerpt) = Excerpt::of(pieces, SAMPLE) else { return Self::default() };
        let scored = scored.filter(|way| way.excerpt == excerpt).map(|way| way.fits.clone());
        Self { fits: scored.unwrap_or_else(|| excerpt.rank(hints)), excerpt: Some(excerpt) }
    }

    fn kind(&self) -> Option<Kind> {
        self.excerpt.as_ref().map(|excerpt| excerpt.kind)
    }

    fn text(&self) -> Option<&Fit> {
        self.fits.first().filter(|fit| fit.is_text())
    }
}

/// The scores of all the items that go together, taken as one.
pub(super) struct Whole<'a> {
    pub ranking: Ranking,
    /// Likeliest first.
    pub votes: Vec<Vote>,
    /// With the code that the files record, where the user states none.
    pub hints: &'a Hints,
    pub is_code_stated: bool,
}

#[derive(Default)]
pub(super) struct Choice {
    pub code: Option<Arc<Code>>,
    pub nature: Nature,
    /// Of tape in no code.
    pub parity: Option<Parity>,
    /// The one that is taken is first. They are of the way that is taken.
    pub candidates: Vec<Candidate>,
    pub remarks: Vec<Remark>,
    pub is_signed_decimal: bool,
}

impl Whole<'_> {
    pub fn remarks_on_language(&self) -> Vec<Remark> {
        let Some(vote) = self.votes.first().filter(|_| self.hints.language.is_none()) else {
            return Vec::new();
        };
        let is_close = |other: &&Vote| {
            other.language.name() != vote.language.name()
                && other.likeness + CLOSE_LIKENESS > vote.likeness
        };
        let close =
            self.votes.iter().find(is_close).map(|other| Remark::CloseLanguage(other.language));
        [Remark::Language(vote.language, vote.likeness)].into_iter().chain(close).collect()
    }

    pub fn choose_for_typed(&self) -> Choice {
        let own = || builtin(self.votes.first()?.language.codes().first()?).ok().cloned();
        let code = self.hints.code.clone().filter(|_| self.is_code_stated).or_else(own);
        Choice { code, ..Choice::default() }
    }

    /// `alone` ranks the one item, where there are others.
    pub fn choose(&self, way: &Way, alone: Option<&Ranking>) -> Choice {
        let (own, vote) = (alone.unwrap_or(&self.ranking), self.votes.first());
        let is_object = way.is_object() && vote.is_none();
        let (fit, ranking) = self.best_fit(alone);
        let fit = fit.filter(|fit| !is_object || self.is_stated(fit));
        let ranking = if fit.is_none() { own } else { ranking };
        let is_binary_deck = fit.is_none() && vote.is_some_and(|vote| vote.language.is_on_cards());
        let nature = match own.excerpt.as_ref().map(stranger::nature) {
            _ if is_object || is_binary_deck => Nature::Binary,
            _ if ranking.text().is_some() => Nature::Text,
            Some(Nature::UnknownCode) if fit.is_some() => Nature::Text,
            nature => nature.unwrap_or(Nature::Unknown),
        };
        let candidates = candidates(ranking, fit.as_ref());
        let Some(fit) = fit else {
            let nearest = own.fits.first().filter(|fit| fit.evidence > 0.0).cloned();
            let remarks =
                (!is_object).then_some(Remark::NoCode(nature, nearest)).into_iter().collect();
            let parity = sample::parity(way.excerpt.channels, &way.excerpt.values);
            return Choice { nature, parity, candidates, remarks, ..Choice::default() };
        };
        let judged =
            ranking.fits.iter().find(|other| other.code.name == fit.code.name).unwrap_or(&fit);
        let mut remarks = vec![match judged {
            _ if self.is_code_stated => Remark::StatedCode(fit.code.name.clone()),
            judged if judged.is_text() => Remark::ReadsAsText(judged.clone()),
            _ => Remark::ImpliedCode(fit.code.name.clone()),
        }];
        if let Some(excerpt) = ranking.excerpt.as_ref().filter(|_| !self.is_stated(&fit)) {
            let rival = || shaky::rival(judged, &ranking.fits, excerpt);
            remarks.extend(match vote {
                None => rival().or_else(|| shaky::weakness(judged)),
                // Such a programme shows that it is text, but not in which code.
                Some(vote) if vote.is_retyped => rival(),
                Some(_) => None,
            });
        }
        Choice {
            code: Some(Arc::new(self.fitted(&fit))),
            nature,
            candidates,
            remarks,
            ..Choice::default()
        }
    }

    /// Cards of signed numbers are named for what they are, unless they are part of a programme.
    pub fn or_decimal(&self, choice: Choice, pieces: &[Piece]) -> Choice {
        let is_deuces = |code: &Arc<Code>| code.name == decimal::CODE;
        let is_open = self.votes.is_empty() && self.hints.code.as_ref().is_none_or(is_deuces);
        let is_taken =
            |signs: Signs| signs == Signs::DeucesOwn || choice.code.as_ref().is_none_or(is_deuces);
        let is_decimal = is_open && decimal::signs(pieces).is_some_and(is_taken);
        let Some(code) = builtin(decimal::CODE).ok().filter(|_| is_decimal) else { return choice };
        let mut candidates = choice.candidates;
        let own = candidates.iter().position(|candidate| candidate.code == code.name);
        let own = own.map(|own| candidates.remove(own)).unwrap_or_else(|| Candidate {
            code: code.name.clone(),
            turn: Default::default(),
            evidence: 0.0,
            reads_the_same: true,
        });
        candidates.insert(0, own);
        let (code, remarks) = (Some(code.clone()), vec![Remark::SignedDecimal]);
        Choice { code, candidates, remarks, is_signed_decimal: true, ..Choice::default() }
    }

    fn is_stated(&self, fit: &Fit) -> bool {
        self.hints.code.as_ref().is_some_and(|code| code.name == fit.code.name)
    }

    /// With the ranking that it comes from.
    fn best_fit<'a>(&'a self, alone: Option<&'a Ranking>) -> (Option<Fit>, &'a Ranking) {
        let (joint, vote) = (&self.ranking, self.votes.first());
        let is_taken = |fit: &&Fit| fit.is_text() || self.is_stated(fit);
        let is_codeless = vote.is_some_and(|vote| vote.fit.is_none() && !vote.is_retyped);
        let by_frames = joint.fits.first().filter(|fit| !is_codeless && is_taken(fit));
        let shared = vote.and_then(|vote| vote.fit.as_ref()).or(by_frames);
        let Some(alone) = alone else { return (shared.cloned(), joint) };
        let shared = shared.filter(|_| alone.kind() == joint.kind());
        let refitted = shared.and_then(|shared| alone.excerpt.as_ref()?.fit(&shared.code));
        let is_apart =
            |best: &&Fit| refitted.as_ref().is_none_or(|fit| best.evidence > fit.evidence + APART);
        if let Some(rival) = alone.fits.first().filter(is_taken).filter(is_apart) {
            return (Some(rival.clone()), alone);
        }
        let is_long = alone
            .excerpt
            .as_ref()
            .is_some_and(|own| own.kind == Kind::Tape && own.values.len() >= ENOUGH_TO_DIFFER);
        let fit = shared.zip(refitted).and_then(|(shared, own)| match own {
            own if is_long && own.is_hopeless() && vote.is_none() && !self.is_stated(&own) => None,
            own if own.evidence >= APART => Some(Fit { start: shared.start, ..own }),
            // A short piece cannot show its own parity or channels as well as the whole does.
            _ => Some(shared.clone()),
        });
        (fit, joint)
    }

    /// The code as it lies on the tape.
    fn fitted(&self, fit: &Fit) -> Code {
        let (code, is_firm) = (&fit.code, !self.is_stated(fit) || fit.evidence >= TO_SHIFT_STATED);
        if fit.is_text() {
            let start = if self.votes.is_empty() && is_firm { fit.start } else { 0 };
            return code.fitted(Fitting { start, ..code.fitting });
        }
        // Holes that are not text say nothing of where the code lies, or of its parity.
        let layout = Layout::low(code.channels, code.fitting.layout.width);
        let is_moved = layout != code.fitting.layout;
        let parity = if is_moved { code.usual_fitting().parity } else { code.fitting.parity };
        code.fitted(Fitting { layout, parity, start: 0 })
    }
}

fn candidates(ranking: &Ranking, chosen: Option<&Fit>) -> Vec<Candidate> {
    let Some(excerpt) = &ranking.excerpt else { return Vec::new() };
    let text = chosen.map(|fit| excerpt.printed(fit));
    let candidate = |fit: &Fit| Candidate {
        code: fit.code.name.clone(),
        turn: Default::default(),
        evidence: fit.evidence,
        reads_the_same: text.as_ref().is_some_and(|text| *text == excerpt.printed(fit)),
    };
    let is_chosen = |fit: &&Fit| chosen.is_some_and(|chosen| chosen.code.name == fit.code.name);
    let others = ranking.fits.iter().filter(|fit| !is_chosen(fit)).take(MOST_CANDIDATES);
    ranking
        .fits
        .iter()
        .find(is_chosen)
        .or(chosen)
        .into_iter()
        .chain(others)
        .map(candidate)
        .collect()
}
