//! Which code makes sense of the holes.

use std::sync::Arc;

use super::evidence::weigh;
use super::hints::Hints;
use super::sample::{Sample, excerpt};
use crate::code::{Code, Fitting, Layout, Parity, builtins, print};
use crate::medium::{CARD_COLUMNS, Kind, Piece, Reading, channels_needed};

/// Bits of evidence below which a code is no better than chance.
pub(super) const LEAST_EVIDENCE: f32 = 6.0;
/// Text seldom repeats a few frames over and over, as a test tape or a table of binary words does.
const LEAST_EVIDENCE_OF_PATTERN: f32 = 21.0;
/// With less than this share of text, a tape is binary with a title at most.
const LEAST_TEXT_SHARE: f32 = 0.4;
/// Much binary on wide tape passes for text here and there.
const LEAST_TEXT_SHARE_WIDE: f32 = 0.65;
/// A code has to account for its text: so large a share, and a few more, may be faults.
const MOST_MEANINGLESS: f32 = 0.015;
const MOST_STRAYS: f32 = 0.15;
const FEW_FAULTS: f32 = 2.0;
/// A long tape gains bits from any small bias in the models, so each frame has to give this much.
const LEAST_A_FRAME: f32 = 0.02;
/// Fewer frames than this read well in too many codes to be called text in any.
const LEAST_FRAMES: usize = 8;
/// How many values are enough to judge by.
pub(super) const SAMPLE: usize = 2400;
/// A long tape is first judged by so few, and codes that fall so many bits behind are left there.
pub(super) const GLANCE: usize = 320;
const OUT_OF_THE_RUNNING: f32 = 60.0;
/// In bits: a code is seldom punched on paper wider than its own.
const WIDER_PAPER: f32 = 3.0;
/// No parity is taken that more than one frame in so many breaks.
const PARITY_BROKEN: usize = 4;

#[derive(Clone)]
pub(super) struct Fit {
    /// With the channels and the parity that suit the values.
    pub code: Arc<Code>,
    /// How many bits likelier the values are as text in this code than as binary data or as text in
    /// an unknown code.
    pub evidence: f32,
    /// The share of the values that read as text.
    pub text_share: f32,
    /// The shift that the text begins in.
    pub start: usize,
    /// How many values it rests on.
    pub judged: usize,
    /// What those count for, as repeats count for less.
    pub weight: f32,
    /// How many values of the text have no meaning.
    pub meaningless: usize,
    /// Whether all but a few values of the text have a meaning, and no hole to spare.
    pub is_accounted: bool,
    /// Whether the values are one short pattern over and over.
    pub is_pattern: bool,
}

impl Fit {
    /// Whether a glance that gives this leaves no need to look further.
    pub fn is_hopeless(&self) -> bool {
        let has_text = self.text_share >= LEAST_TEXT_SHARE / 4.0;
        self.evidence < if has_text { -2.0 * LEAST_EVIDENCE } else { 0.0 }
    }

    pub fn is_text(&self) -> bool {
        // Few columns are characters by chance, so a card with nothing else needs little more.
        let least = match self.code.kind {
            Kind::Card if self.text_share == 1.0 => LEAST_EVIDENCE / 2.0,
            Kind::Tape if self.is_pattern => LEAST_EVIDENCE_OF_PATTERN,
            Kind::Tape => LEAST_EVIDENCE + LEAST_A_FRAME * self.weight,
            Kind::Card => LEAST_EVIDENCE,
        };
        let is_scrap = self.code.kind == Kind::Tape && self.judged < LEAST_FRAMES;
        let is_wide = self.code.kind == Kind::Tape && self.code.fitting.layout.width > 5;
        let share = if is_wide { LEAST_TEXT_SHARE_WIDE } else { LEAST_TEXT_SHARE };
        let is_whole = self.is_accounted && self.text_share >= share;
        !is_scrap && self.evidence >= least && is_whole
    }
}

/// The codes that suit the medium (or only the stated one), best first, for values in this order.
pub(super) fn rank(kind: Kind, channels: u8, values: &[u16], hints: &Hints) -> Vec<Fit> {
    let sample = |most: usize| excerpt(kind, values.iter().copied(), most);
    let is_plausible = |code: &&Arc<Code>| match kind {
        Kind::Card => true,
        // Figures alone need only six channels of ASCII or the Atlas code.
        Kind::Tape if code.channels > channels => channels > 5,
        Kind::Tape => channels <= 8,
    };
    let codes: Vec<&Arc<Code>> = match &hints.code {
        Some(code) if code.kind == kind => vec![code],
        _ => builtins().iter().filter(|code| code.kind == kind).filter(is_plausible).collect(),
    };
    #[cfg(test)]
    let codes: Vec<_> =
        codes.into_iter().filter(|code| Some(code.family()) != hints.left_out.as_deref()).collect();
    let ranked = |codes: &[&Code], values: &[u16]| {
        let sample = &Sample::new(kind, channels, values);
        let mut fits: Vec<Fit> =
            codes.iter().filter_map(|code| best_fit(code, channels, sample)).collect();
        fits.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        fits
    };
    let codes: Vec<&Code> = codes.into_iter().map(AsRef::as_ref).collect();
    if values.len() <= 2 * GLANCE || codes.len() <= 2 {
        return ranked(&codes, &sample(SAMPLE));
    }
    let mut glanced = ranked(&codes, &sample(GLANCE));
    if glanced.iter().all(Fit::is_hopeless) {
        return glanced;
    }
    let running =
        glanced.iter().take_while(|fit| fit.evidence + OUT_OF_THE_RUNNING > glanced[0].evidence);
    let beaten = glanced.split_off(running.count().max(2));
    let mut fits =
        ranked(&glanced.iter().map(|fit| &*fit.code).collect::<Vec<_>>(), &sample(SAMPLE));
    // What a glance gave is not to be set beside what the whole did.
    let least = fits.last().map_or(0.0, |fit| fit.evidence);
    fits.extend(beaten.into_iter().map(|fit| Fit { evidence: fit.evidence.min(least), ..fit }));
    fits
}

fn best_fit(code: &Code, channels: u8, sample: &Sample) -> Option<Fit> {
    let used = sample.values().fold(0, |used, value| used | value);
    let fit = |layout: Layout| {
        let code = with_parity(code.fitted(Fitting { layout, ..code.usual_fitting() }), sample);
        let verdict = weigh(sample, &code);
        let oddities = [layout.width > layout.count, layout.first > 0, layout.is_mirrored];
        let evidence =
            verdict.bits - WIDER_PAPER * oddities.iter().filter(|&&is| is).count() as f32;
        let judged = sample.values().count();
        let is_rare = |count: usize, share: f32| {
            count as f32 <= FEW_FAULTS + share * verdict.text_share * judged as f32
        };
        let is_accounted = code.kind == Kind::Card
            || is_rare(verdict.meaningless, MOST_MEANINGLESS)
                && is_rare(verdict.strays, MOST_STRAYS);
        Fit {
            code: Arc::new(code),
            evidence,
            text_share: verdict.text_share,
            start: verdict.start,
            judged,
            weight: sample.weight(),
            meaningless: verdict.meaningless,
            is_accounted,
            is_pattern: sample.is_pattern(),
        }
    };
    let fits = layouts(code.channels, channels, used).into_iter().map(fit);
    fits.reduce(|best, next| if next.evidence > best.evidence { next } else { best })
}

/// Where a code may lie on the paper: in the lowest channels, whatever strays above them, or
/// anywhere that takes in all the channels that are `used`.
fn layouts(count: u8, width: u8, used: u16) -> Vec<Layout> {
    let low = Layout::low(count, width);
    let mut layouts = vec![low];
    if count == 5 && width > count && used != 0 {
        layouts.push(Layout { is_mirrored: true, ..low });
        let lowest = channels_needed(used) - count;
        for first in lowest..=(used.trailing_zeros() as u8).min(width - count) {
            let both = [false, true].map(|is_mirrored| Layout { first, is_mirrored, ..low });
            layouts.extend(both.into_iter().filter(|_| first > 0));
        }
    }
    layouts
}

/// The code with the parity that the fewest frames break, unless its table states one.
fn with_parity(code: Code, sample: &Sample) -> Code {
    if code.spare_holes() == 0 || code.table.parity.is_some() {
        return code;
    }
    let errors = |code: &Code| sample.values().filter(|&value| code.breaks_parity(value)).count();
    let tried = Parity::ALL.map(|parity| code.fitted(Fitting { parity, ..code.fitting }));
    let best = tried.into_iter().min_by_key(errors);
    best.filter(|best| errors(best) * PARITY_BROKEN <= sample.values().count()).unwrap_or(code)
}

/// A sample of the pieces that are of the first one's kind, as one tape or deck.
#[derive(Clone, PartialEq)]
pub(super) struct Excerpt {
    pub kind: Kind,
    pub channels: u8,
    pub values: Vec<u16>,
}

impl Excerpt {
    pub fn of<'a>(pieces: impl Iterator<Item = &'a Piece> + Clone, most: usize) -> Option<Self> {
        let kind = pieces.clone().next()?.kind;
        let alike = pieces.filter(move |piece| piece.kind == kind);
        let channels = alike.clone().map(|piece| piece.channels).max()?;
        let values = excerpt(kind, alike.flat_map(Piece::coded_values), most);
        Some(Self { kind, channels, values })
    }

    pub fn rank(&self, hints: &Hints) -> Vec<Fit> {
        rank(self.kind, self.channels, &self.values, hints)
    }

    /// What it says in the code of `fit`.
    pub fn printed(&self, fit: &Fit) -> String {
        let pieces: Vec<Piece> = match self.kind {
            Kind::Tape => vec![Piece::tape(self.channels, self.values.clone())],
            Kind::Card => {
                self.values.chunks(CARD_COLUMNS).map(|card| Piece::card(card.to_vec())).collect()
            }
        };
        print(&pieces, &fit.code.fitted(Fitting { start: fit.start, ..fit.code.fitting })).collect()
    }

    pub fn best(&self, hints: &Hints) -> Option<Fit> {
        self.rank(hints).into_iter().next()
    }

    pub fn fit(&self, code: &Code) -> Option<Fit> {
        best_fit(code, self.channels, &Sample::new(self.kind, self.channels, &self.values))
    }
}

/// The code that gives the most characters to holes that no code fits.
pub(crate) fn nearest_code(reading: &Reading) -> Option<Arc<Code>> {
    let excerpt = Excerpt::of(reading.pieces.iter(), SAMPLE)?;
    excerpt.best(&Hints::default()).map(|fit| fit.code)
}

#[cfg(test)]
mod tests;
