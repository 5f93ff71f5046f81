//! The hypotheses about one item's holes, each with its score: every way round that is open, as
//! text in each code and in each object format. Nothing here changes the item.

use std::borrow::Cow;

use super::codes::{Excerpt, Fit, SAMPLE};
use super::hints::Hints;
use super::lettering;
use crate::code::Layout;
use crate::medium::{Kind, Piece, Turn, channels_needed, mirrored};
use crate::object::{self, Proof, Sum};

/// With this much evidence for text, and this share of text, a tape is no binary object tape.
const PLAIN_EVIDENCE: f32 = 100.0;
const PLAIN_SHARE: f32 = 0.95;
/// Channels are taken from other bits of the byte only on this much evidence.
const TO_NARROW: f32 = 16.0;

/// Holes as a file gives them, and what it leaves open.
#[derive(Clone, Copy)]
pub(super) struct Holes<'a> {
    pub pieces: &'a [Piece],
    pub may_turn: bool,
    pub may_resize: bool,
}

/// One way round, and what the holes could then be.
pub(super) struct Way {
    pub turn: Turn,
    /// Without anything that is shaped like lettering.
    pub excerpt: Excerpt,
    /// Likeliest first.
    pub fits: Vec<Fit>,
    pub proof: Option<Proof>,
}

/// The holes as they would be, taken one way.
pub(super) struct View<'a> {
    pub pieces: Cow<'a, [Piece]>,
    /// Where five channels were found in other bits of the byte than the lowest.
    pub taken_from: Option<Layout>,
}

impl View<'_> {
    /// The pieces, unless they are just as the file has them.
    pub fn into_changed(self) -> Option<Vec<Piece>> {
        if let Cow::Owned(pieces) = self.pieces { Some(pieces) } else { None }
    }
}

impl Way {
    /// Text may have object code among it, if its sums hold.
    pub fn object_format(&self) -> Option<&'static object::Format> {
        let proof = self.proof.as_ref()?;
        let is_borne_out = self.is_object() || proof.format.is_text || proof.count(Sum::Holds) > 0;
        is_borne_out.then_some(proof.format)
    }

    /// Whether the holes are object code, and not text. Sums that hold outweigh any reading.
    pub fn is_object(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| {
            let is_proved = proof.count(Sum::Holds) > 0 && proof.cover > 0.5;
            let beats = |fit: &Fit| is_proved || proof.evidence > fit.evidence;
            !proof.format.is_text && self.fits.first().filter(|fit| fit.is_text()).is_none_or(beats)
        })
    }

    pub fn text(&self) -> Option<&Fit> {
        self.fits.first().filter(|fit| fit.is_text() && !self.is_object())
    }

    /// Whether any hypothesis beats binary data and an unknown code.
    pub fn makes_sense(&self) -> bool {
        self.is_object() || self.text().is_some()
    }

    /// Of its best hypothesis, in bits.
    pub fn evidence(&self) -> f32 {
        let by_sums = self.proof.as_ref().filter(|_| self.is_object()).map(|proof| proof.evidence);
        by_sums.or(self.fits.first().map(|fit| fit.evidence)).unwrap_or(0.0)
    }

    /// Of its best hypothesis.
    pub fn name(&self) -> &str {
        let by_sums =
            self.proof.as_ref().filter(|_| self.is_object()).map(|proof| proof.format.name);
        by_sums.or(self.fits.first().map(|fit| &*fit.code.name)).unwrap_or_default()
    }
}

impl<'a> Holes<'a> {
    /// Beginning with the way that the file has. None where there are no holes.
    pub fn ways(self, hints: &Hints) -> Vec<Way> {
        let Some(excerpt) = lettering::excerpt_without(self.pieces, SAMPLE) else {
            return Vec::new();
        };
        let mut ways: Vec<Way> = Vec::new();
        for turn in hints.open_turns().filter(|turn| self.may_turn || turn.is_none()) {
            let excerpt = self.turned_excerpt(&excerpt, turn);
            let fits = excerpt.rank(hints);
            let is_plain =
                |fit: &Fit| fit.evidence >= PLAIN_EVIDENCE && fit.text_share >= PLAIN_SHARE;
            let standing = ways.first().map_or(&fits, |way| &way.fits);
            let is_text = standing.first().is_some_and(is_plain);
            let proof = (turn.is_none() || !is_text).then(|| self.prove(&excerpt, turn, is_text));
            ways.push(Way { turn, excerpt, fits, proof: proof.flatten() });
        }
        ways
    }

    /// The width that the strips have after a turn. A dump is as wide as its holes need.
    fn width(self, channels: u8, turn: Turn) -> u8 {
        let used =
            || self.pieces.iter().flat_map(|piece| &piece.values).fold(0, |all, value| all | value);
        let may_narrow = self.may_resize && turn.is_mirrored && self.pieces[0].kind == Kind::Tape;
        if may_narrow { channels_needed(mirrored(used(), channels)) } else { channels }
    }

    fn turned_excerpt(self, excerpt: &Excerpt, turn: Turn) -> Excerpt {
        let values =
            turned_values(excerpt.values.iter().copied(), excerpt.channels, turn).collect();
        Excerpt { values, channels: self.width(excerpt.channels, turn), kind: excerpt.kind }
    }

    /// Only the opening is looked at. The way that is chosen is proved whole.
    fn prove(self, excerpt: &Excerpt, turn: Turn, is_text: bool) -> Option<Proof> {
        let channels = self.pieces.iter().map(|piece| piece.channels).max()?;
        let values = self.pieces.iter().flat_map(|piece| piece.values.iter().copied());
        let values: Vec<u16> =
            turned_values(values, channels, turn).take(object::OPENING).collect();
        let is_alike = self.pieces.iter().all(|piece| piece.kind == excerpt.kind);
        let wanted: fn(&object::Format) -> bool =
            if is_text { |format| format.is_text } else { |_| true };
        is_alike.then(|| object::prove(excerpt.kind, &values, wanted))?
    }

    pub fn turned(self, turn: Turn) -> Cow<'a, [Piece]> {
        let mut pieces = Cow::from(self.pieces);
        if !turn.is_none() {
            turn_pieces(pieces.to_mut(), turn, self.may_resize);
        }
        pieces
    }

    pub fn view(self, way: &Way, hints: &Hints) -> View<'a> {
        let mut pieces = self.turned(way.turn);
        let Some(fit) = way.text() else { return View { pieces, taken_from: None } };
        if lettering::has_shapes(&pieces) {
            lettering::mark(pieces.to_mut(), &fit.code);
        }
        let layout = fit.code.fitting.layout;
        let keeps_holes = |value: &u16| layout.narrow(*value).count_ones() == value.count_ones();
        let may_narrow = self.may_turn && self.may_resize && hints.is_mirrored.is_none();
        let is_narrowed = may_narrow
            && layout.first > 0
            && fit.evidence >= TO_NARROW
            && pieces
                .iter()
                .all(|piece| piece.kind == Kind::Tape && piece.values.iter().all(keeps_holes));
        if is_narrowed {
            for strip in pieces.to_mut() {
                strip.map_holes(|value| layout.narrow(value));
                strip.channels = layout.count;
            }
        }
        View { pieces, taken_from: is_narrowed.then_some(layout) }
    }
}

fn turned_values<'a>(
    values: impl DoubleEndedIterator<Item = u16> + 'a,
    channels: u8,
    turn: Turn,
) -> Box<dyn Iterator<Item = u16> + 'a> {
    let values =
        values.map(move |value| if turn.is_mirrored { mirrored(value, channels) } else { value });
    if turn.is_reversed { Box::new(values.rev()) } else { Box::new(values) }
}

/// Cards keep their order.
pub(super) fn turn_pieces(pieces: &mut [Piece], turn: Turn, may_resize: bool) {
    if turn.is_reversed && pieces.iter().all(|piece| piece.kind == Kind::Tape) {
        pieces.reverse();
    }
    for piece in pieces.iter_mut().filter(|_| !turn.is_none()) {
        turn.apply_to(piece);
        if may_resize && piece.kind == Kind::Tape {
            piece.channels = channels_needed(piece.values.iter().copied().max().unwrap_or(0));
        }
    }
}
