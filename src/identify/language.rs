//! Which language the items are in, which may settle their code too.

use std::sync::Arc;

use super::codes::{Excerpt, Fit, GLANCE};
use super::hints::Hints;
use super::opening::{OPENING, Opening, Part, opening_of_text};
use super::transcribed;
use super::way::Way;
use crate::code::{Code, builtin};
use crate::lang::{LANGUAGES, LEAST_LIKENESS, Language, Settings, Source};
use crate::medium::{CARD_COLUMNS, Kind, Piece};

/// Machine code that is less plain than this shows no errors because little of it can be checked,
/// as when it lies upside down. It counts as having more than any check reports.
const PLAIN_LIKENESS: f32 = 0.9;
const UNPROVED: usize = 1000;
/// A language's code may be this many bits, and this share of the evidence, behind the best.
const BEHIND: f32 = 24.0;
const SHARE_BEHIND: f32 = 0.3;

pub(super) struct Vote {
    pub language: &'static dyn Language,
    /// For punched items. None where they are in none of its codes.
    pub fit: Option<Fit>,
    pub likeness: f32,
    /// It is in a code that the language's machine did not use.
    pub is_retyped: bool,
}

/// The language that typed text is in.
pub(super) fn of_text(text: &str) -> Option<&'static dyn Language> {
    of_source(&Source::typed("", opening_of_text(text)))
        .into_iter()
        .next()
        .map(|vote| vote.language)
}

/// How many errors cards have as they lie, if they are a programme.
pub(super) fn errors_as_programme(cards: &[Piece]) -> Option<usize> {
    let source = Source::punched("", &cards[..cards.len().min(OPENING / CARD_COLUMNS)], None);
    let errors = |language: &&dyn Language| {
        let likeness = Some(language.recognise(&source)).filter(|&it| it >= LEAST_LIKENESS)?;
        let is_unproved = !language.has_grammar() && likeness < PLAIN_LIKENESS;
        let errors = language.check(&source, &Settings::default()).errors();
        Some(errors + if is_unproved { UNPROVED } else { 0 })
    };
    LANGUAGES.iter().filter(|language| language.is_on_cards()).filter_map(errors).min()
}

/// Whether strips that lie this way are a programme, in a code that suits them as well as any.
pub(super) fn is_programme(strips: &[Piece], way: &Way, hints: &Hints) -> bool {
    let languages = hints.language.as_ref().map_or(LANGUAGES, std::slice::from_ref);
    let (opening, least) =
        (Opening::of(&[Part::Punched(strips.into())]), least_evidence(way.evidence()));
    !of_holes(languages, &opening, &way.excerpt, least, hints).is_empty()
}

fn least_evidence(best: f32) -> f32 {
    best * (1.0 - SHARE_BEHIND) - BEHIND
}

/// The languages that the parts are like, likeliest first, or the stated one. `fits` are the codes
/// for their `excerpt`.
pub(super) fn votes(
    parts: &[Part],
    excerpt: Option<&Excerpt>,
    fits: &[Fit],
    hints: &Hints,
) -> Vec<Vote> {
    let languages = hints.language.as_ref().map_or(LANGUAGES, std::slice::from_ref);
    if hints.language.is_none() && is_doubtful_scrap(parts) {
        return Vec::new();
    }
    let opening = Opening::of(parts);
    if let Some(vote) = of_transcribed_cards(languages, &opening, hints) {
        return vec![vote];
    }
    let Some(excerpt) = excerpt else {
        return hints
            .language
            .map_or_else(|| of_source(&opening.source(None)), |stated| vec![vote(stated, 1.0)]);
    };
    let best = fits.first().filter(|fit| fit.is_text());
    // Tape that is plainly binary is no programme in a language that is written as text.
    let is_binary = excerpt.values.len() > 2 * GLANCE
        && hints.code.is_none()
        && fits.iter().all(Fit::is_hopeless);
    let least =
        best.map_or(if is_binary { 0.0 } else { f32::MIN }, |best| least_evidence(best.evidence));
    // A code that has been judged already and found wanting need not be judged again.
    let is_beaten =
        |name: &&str| fits.iter().any(|fit| fit.code.name == *name && fit.evidence < least);
    let is_open = |language: &&dyn Language| {
        excerpt.kind == Kind::Card
            || hints.code.is_some()
            || language.codes().is_empty()
            || !language.codes().iter().all(is_beaten)
    };
    let open: Vec<&dyn Language> = languages.iter().copied().filter(is_open).collect();
    let mut found = of_holes(&open, &opening, excerpt, least, hints);
    let legible = fits
        .first()
        .filter(|fit| fit.is_text() || hints.code.is_some())
        .filter(|_| !is_twelve_hole(excerpt));
    if let Some(best) = legible.filter(|_| found.is_empty()) {
        found = of_source(&opening.retyped(&best.code));
        found.retain(|vote| {
            languages.iter().any(|language| language.name() == vote.language.name())
        });
        found.iter_mut().for_each(|vote| vote.is_retyped = true);
    }
    found.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    if let Some(stated) = hints.language.filter(|_| found.is_empty()) {
        let fit = own_fit(stated, excerpt, hints);
        let is_beaten = |fit: &Fit| excerpt.kind == Kind::Tape && fit.evidence < least;
        let is_retyped = legible.is_some()
            && !is_binary_deck(stated, excerpt)
            && fit.as_ref().is_none_or(is_beaten);
        found.push(Vote { fit: fit.filter(|_| !is_retyped), is_retyped, ..vote(stated, 1.0) });
    }
    found
}

/// The machine code that the first part is a transcript of.
fn of_transcribed_cards(
    languages: &[&'static dyn Language],
    opening: &Opening,
    hints: &Hints,
) -> Option<Vote> {
    let &Part::Typed(text) = opening.0.first()? else { return None };
    let ask = |&language: &&'static dyn Language| {
        let is_open = transcribed::spells_holes(text) && transcribed::reads_binary_cards(language);
        let cards =
            is_open.then(|| transcribed::cards(text, hints.code.as_deref(), language))??;
        let likeness = language.recognise(&Source::punched("", &cards, None));
        (likeness >= LEAST_LIKENESS).then(|| vote(language, likeness))
    };
    languages.iter().find_map(ask)
}

/// A few frames, of which many are in doubt, can look like any language.
fn is_doubtful_scrap(parts: &[Part]) -> bool {
    const FEW: usize = 100;
    let (mut punched, mut doubted) = (0, 0);
    for part in parts {
        let Part::Punched(pieces) = part else { return false };
        for piece in pieces.iter() {
            punched += piece.values.iter().filter(|&&value| value != 0).take(FEW).count();
            doubted += piece.doubts.iter().filter(|doubt| piece.values[doubt.index] != 0).count();
        }
    }
    punched < FEW && 3 * doubted > punched
}

fn vote(language: &'static dyn Language, likeness: f32) -> Vote {
    Vote { language, fit: None, likeness, is_retyped: false }
}

fn of_source(source: &Source) -> Vec<Vote> {
    let votes = LANGUAGES.iter().map(|&language| vote(language, language.recognise(source)));
    let mut votes: Vec<Vote> = votes.filter(|vote| vote.likeness >= LEAST_LIKENESS).collect();
    votes.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    votes
}

/// Asks each language about the holes in its own code, where that has `least` evidence.
fn of_holes(
    languages: &[&'static dyn Language],
    opening: &Opening,
    excerpt: &Excerpt,
    least: f32,
    hints: &Hints,
) -> Vec<Vote> {
    let ask = |&language: &&'static dyn Language| {
        let fit = own_fit(language, excerpt, hints);
        let is_plausible = match &fit {
            // Card codes agree on all that a language reads.
            Some(fit) => excerpt.kind == Kind::Card || fit.evidence >= least,
            None => is_twelve_hole(excerpt) || is_binary_deck(language, excerpt),
        };
        let code = fit.as_ref().map(|fit| &fit.code);
        let likeness = is_plausible.then(|| language.recognise(&opening.source(code)))?;
        (likeness >= LEAST_LIKENESS).then(|| Vote { fit, ..vote(language, likeness) })
    };
    languages.iter().filter_map(ask).collect()
}

/// Such tape is in no code.
fn is_twelve_hole(excerpt: &Excerpt) -> bool {
    excerpt.kind == Kind::Tape && excerpt.channels > 8
}

/// Machine code on cards is in no code either.
fn is_binary_deck(language: &dyn Language, excerpt: &Excerpt) -> bool {
    excerpt.kind == Kind::Card && transcribed::reads_binary_cards(language)
}

/// The stated code if the language's machine could have read it, or else the best of its own.
fn own_fit(language: &dyn Language, excerpt: &Excerpt, hints: &Hints) -> Option<Fit> {
    let suits = |code: &&Arc<Code>| code.kind == excerpt.kind && !is_twelve_hole(excerpt);
    if let Some(stated) = hints.code.as_ref().filter(suits) {
        let is_users = builtin(&stated.name).is_err();
        let is_like = |name: &&str| {
            builtin(name).is_ok_and(|own| {
                own.channels == stated.channels
                    && (is_users || own.name == stated.name || own.kind == Kind::Card)
            })
        };
        return language.codes().iter().any(is_like).then(|| excerpt.fit(stated))?;
    }
    let own = language.codes().iter().filter_map(|name| builtin(name).ok()).filter(suits);
    let fits = own.filter_map(|code| excerpt.fit(code));
    fits.reduce(|best, next| if next.evidence > best.evidence { next } else { best })
}
