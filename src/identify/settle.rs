//! Settles the direction, code and language of items that belong together.

use std::sync::Arc;

use rayon::prelude::*;

use super::codes::{Excerpt, Fit, SAMPLE};
use super::findings::{Candidate, Nature};
use super::language::Vote;
use super::{Content, Hints, Item, language, lettering, picture, survey, turn};
use crate::code::{self, Code, Fitting, Layout, Parity, builtin};
use crate::medium::{Kind, Piece};

/// Codes within so many bits of each other are both worth naming.
const CLOSE: f32 = 5.0;
/// An item is in a code of its own if that beats the others' by so many bits.
const APART: f32 = 24.0;
/// A stated code's tape is taken to start in its other shift only on this much evidence.
const TO_SHIFT_STATED: f32 = 16.0;
/// Fewer punched values than this that fit no code are unknown, not binary.
const ENOUGH_FOR_BINARY: usize = 24;
const MOST_CANDIDATES: usize = 4;

pub(crate) fn together(items: &mut [&mut Item], hints: &Hints) {
    picture::orient(items, hints);
    let mut hints = hints.clone();
    let is_stated = hints.code.is_some();
    hints.code = hints.code.or_else(|| recorded_code(items));
    let hints = &hints;
    let prepare = |item: &mut &mut Item| {
        item.findings.is_code_stated = is_stated;
        if item.scanned.is_none() {
            turn::settle(item, hints);
        }
        lettering::mark(item, hints);
    };
    each(items, prepare);
    let mut ranking = Ranking::of(items, hints);
    let votes = language::votes(items, ranking.excerpt.as_ref(), &ranking.fits, hints);
    if let Some(vote) = votes.first().filter(|vote| !vote.turn.is_none()) {
        for item in items.iter_mut() {
            turn::turn(item, vote.turn);
            item.warnings.retain(|warning| !warning.contains(vote.turn.flags()));
            item.findings.candidates.retain(|other| other.turn != item.findings.turn);
            item.findings
                .reasons
                .push(format!("{}: only so is it a programme", vote.turn.describe()));
        }
        ranking = Ranking::of(items, hints);
    }
    let is_alone = items.len() == 1;
    each(items, |item| {
        let alone =
            (!is_alone && item.reading().is_some()).then(|| Ranking::of(&[&mut **item], hints));
        give_language(item, &votes, hints);
        give_code(item, &ranking, alone.as_ref(), votes.first(), hints);
        survey::survey(item);
    });
}

/// Threads are started only where there is more than one item.
fn each(items: &mut [&mut Item], work: impl Fn(&mut &mut Item) + Send + Sync) {
    match items {
        [item] => work(item),
        _ => items.par_iter_mut().for_each(work),
    }
}

/// The code that all the readings say they are in.
fn recorded_code(items: &mut [&mut Item]) -> Option<Arc<Code>> {
    let mut names = items.iter().filter_map(|item| item.reading()).map(|reading| &reading.code);
    let name = names.next()?.clone()?;
    let is_shared = names.all(|other| other.as_ref() == Some(&name));
    let code = builtin(&name).ok().cloned();
    if code.is_none() {
        items[0]
            .warnings
            .push(format!("it was saved in the code `{name}`; give that table to --code"));
    }
    code.filter(|_| is_shared)
}

struct Ranking {
    excerpt: Option<Excerpt>,
    fits: Vec<Fit>,
}

impl Ranking {
    fn of(items: &[&mut Item], hints: &Hints) -> Self {
        let excerpt = Excerpt::of(items.iter().flat_map(|item| item.pieces()), SAMPLE);
        Self { fits: excerpt.as_ref().map_or(Vec::new(), |excerpt| excerpt.rank(hints)), excerpt }
    }

    fn kind(&self) -> Option<Kind> {
        self.excerpt.as_ref().map(|excerpt| excerpt.kind)
    }
}

fn give_language(item: &mut Item, votes: &[Vote], hints: &Hints) {
    let Some(vote) = votes.first() else { return };
    item.language = Some(vote.language);
    item.findings.is_retyped = vote.is_retyped;
    if hints.language.is_some() {
        return;
    }
    item.findings.languages =
        votes.iter().map(|vote| (vote.language.name(), vote.likeness)).collect();
    let (name, title) = (vote.language.name(), vote.language.title());
    item.findings
        .reasons
        .push(format!("{name}: it has the forms of {title} (likeness {:.2})", vote.likeness));
    let is_close =
        |other: &&Vote| other.language.name() != name && other.likeness + 0.05 > vote.likeness;
    if let Some(other) = votes.iter().find(is_close).map(|other| other.language) {
        item.warnings.push(format!("it could also be {} (--lang {})", other.title(), other.name()));
    }
}

/// `joint` ranks all the items as one, and `alone` this one where there are others.
fn give_code(
    item: &mut Item,
    joint: &Ranking,
    alone: Option<&Ranking>,
    vote: Option<&Vote>,
    hints: &Hints,
) {
    if let Content::Typed(_) = item.content {
        let own = || builtin(vote?.language.codes().first()?).ok().cloned();
        item.code = hints.code.clone().filter(|_| item.findings.is_code_stated).or_else(own);
        return;
    }
    let own = alone.unwrap_or(joint);
    let is_stated = |fit: &&Fit| hints.code.as_ref().is_some_and(|code| code.name == fit.code.name);
    let is_codeless = vote.is_some_and(|vote| vote.fit.is_none() && !vote.is_retyped);
    let by_frames =
        joint.fits.first().filter(|fit| !is_codeless && (fit.is_text() || is_stated(fit)));
    let shared = vote
        .and_then(|vote| vote.fit.as_ref())
        .or(by_frames)
        .filter(|_| own.kind() == joint.kind());
    let refitted =
        shared.zip(alone).and_then(|(shared, alone)| alone.excerpt.as_ref()?.fit(&shared.code));
    let rival = alone.and_then(|alone| alone.fits.first()).filter(|best| {
        (best.is_text() || is_stated(best))
            && refitted.as_ref().is_none_or(|fit| best.evidence > fit.evidence + APART)
    });
    // A short piece cannot show its own parity or channels as well as the whole does.
    let is_telling = |fit: &&Fit| fit.evidence >= APART;
    let chosen = rival.or(refitted.as_ref().filter(is_telling)).or(shared);
    let ranking = if rival.is_some() || chosen.is_none() { own } else { joint };
    let is_text = ranking.fits.first().is_some_and(Fit::is_text);
    let punched = item.pieces().iter().flat_map(|piece| &piece.values).filter(|&&value| value != 0);
    item.findings.nature = match punched.take(ENOUGH_FOR_BINARY).count() {
        _ if is_text => Nature::Text,
        ENOUGH_FOR_BINARY => Nature::Binary,
        _ => Nature::Unknown,
    };
    let is_guess = chosen.is_none_or(|fit| !is_stated(&fit));
    explain(item, ranking, chosen, is_guess && vote.is_none());
    let Some(fit) = chosen else { return };
    let may_shift =
        vote.is_none() && fit.is_text() && (is_guess || fit.evidence >= TO_SHIFT_STATED);
    let start = if may_shift { shared.filter(|_| rival.is_none()).unwrap_or(fit).start } else { 0 };
    let mut code = fit.code.fitted(Fitting { start, ..fit.code.fitting });
    fit_width(item, &mut code, fit.is_text());
    item.code = Some(Arc::new(code));
}

/// A dump that does not say how wide its tape is, is of its code's width at least.
fn fit_width(item: &mut Item, code: &mut Code, is_text: bool) {
    let may_resize = item.findings.may_resize;
    for strip in item.reading_mut().into_iter().flat_map(|reading| &mut reading.pieces) {
        if may_resize && strip.kind == Kind::Tape && code.kind == Kind::Tape {
            strip.channels = strip.channels.max(code.channels);
        }
    }
    // Holes that are not text say nothing of where the code lies, or of its parity.
    if !is_text {
        let layout = Layout::low(code.channels, code.fitting.layout.width);
        let is_moved = layout != code.fitting.layout;
        let parity =
            if is_moved { code.table.parity.unwrap_or(Parity::None) } else { code.fitting.parity };
        code.fitting = Fitting { layout, parity, ..code.fitting };
    }
}

/// Records the reason and the other candidates, and with `may_warn` warns of a close one.
fn explain(item: &mut Item, ranking: &Ranking, chosen: Option<&Fit>, may_warn: bool) {
    let Some(excerpt) = &ranking.excerpt else { return };
    let pieces: Vec<Piece> = match excerpt.kind {
        Kind::Tape => vec![Piece::tape(excerpt.channels, excerpt.values.clone())],
        Kind::Card => {
            excerpt.values.chunks(80).map(|columns| Piece::card(columns.to_vec())).collect()
        }
    };
    let printed = |fit: &Fit| -> String {
        code::print(&pieces, &fit.code.fitted(Fitting { start: fit.start, ..fit.code.fitting }))
            .collect()
    };
    let (text, turn) = (chosen.map(printed), item.findings.turn);
    let candidate = |fit: &Fit| Candidate {
        code: fit.code.name.clone(),
        turn,
        evidence: fit.evidence,
        reads_the_same: text.as_ref().is_some_and(|text| *text == printed(fit)),
    };
    let is_chosen = |fit: &&Fit| chosen.is_some_and(|chosen| chosen.code.name == fit.code.name);
    let chosen = ranking.fits.iter().find(is_chosen).or(chosen);
    let others = ranking.fits.iter().filter(|fit| !is_chosen(fit)).take(MOST_CANDIDATES);
    let mut others: Vec<Candidate> = others.map(candidate).collect();
    let is_close = |other: &&Candidate| {
        !other.reads_the_same && chosen.is_some_and(|fit| other.evidence + CLOSE > fit.evidence)
    };
    if let Some(Candidate { code, .. }) = others.iter().find(is_close).filter(|_| may_warn) {
        item.warnings.push(format!(
            "the code could also be {code}, which reads differently (--code {code})"
        ));
    }
    others.append(&mut item.findings.candidates);
    others.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
    item.findings.candidates =
        chosen.map(candidate).into_iter().chain(others).take(MOST_CANDIDATES + 1).collect();
    item.findings.reasons.push(reason(item, chosen, ranking.fits.first()));
}

fn reason(item: &Item, chosen: Option<&Fit>, best: Option<&Fit>) -> String {
    let measure = |fit: &Fit| {
        format!(
            "{:.0}% of it reads as text, with {:.0} bits of evidence",
            100.0 * fit.text_share,
            fit.evidence
        )
    };
    match (chosen, best) {
        (Some(fit), _) if item.findings.is_code_stated => {
            format!("{}: --code names it", fit.code.name)
        }
        (Some(fit), _) if fit.is_text() => format!("{}: {}", fit.code.name, measure(fit)),
        (Some(fit), _) => format!("{}: the file or its language implies it", fit.code.name),
        (None, Some(fit)) if fit.evidence > 0.0 => {
            format!("no code: as {}, {}, which is too little", fit.code.name, measure(fit))
        }
        (None, _) if item.findings.nature == Nature::Unknown => {
            "no code: too little is punched to judge by".to_owned()
        }
        (None, _) => "no code: it is likelier as binary data than as text in any".to_owned(),
    }
}
