//! Dumps that were read from the wrong end, or with their bits in the wrong order.

use super::codes::{Excerpt, Fit, GLANCE, OUT_OF_THE_RUNNING};
use super::findings::Candidate;
use super::{Hints, Item, language, lettering};
use crate::code::Layout;
use crate::medium::{Kind, Reading, Turn, channels_needed, mirrored};

/// How many values each way round is judged by.
const SAMPLE: usize = 800;
/// A dump is turned only if it then has this many bits of evidence, and has gained most of them.
const TO_TURN: f32 = 16.0;
/// A long tape can gain many bits from a small bias in the model, so it has to gain this share.
const SHARE_GAINED: f32 = 0.08;
/// For a programme's data, which is short and whose figures read almost as well backwards.
const TO_TURN_DATA: f32 = 32.0;
/// A gain that is worth a warning.
const TO_MENTION: f32 = 1.5;
/// A turn is in question if another comes within so many bits.
const CLOSE: f32 = 8.0;

impl Turn {
    /// Those that the hints leave open, beginning with none.
    pub(super) fn open(hints: &Hints) -> impl Iterator<Item = Self> + use<> {
        let (may_reverse, may_mirror) = (hints.is_reversed.is_none(), hints.is_mirrored.is_none());
        Self::ALL.into_iter().filter(move |turn| {
            (may_reverse || !turn.is_reversed) && (may_mirror || !turn.is_mirrored)
        })
    }

    /// The flags that ask for it.
    pub fn flags(self) -> &'static str {
        match (self.is_reversed, self.is_mirrored) {
            (false, false) => "--frame-order forward --bit-order normal",
            (true, false) => "--frame-order reversed --bit-order normal",
            (false, true) => "--frame-order forward --bit-order mirrored",
            (true, true) => "--frame-order reversed --bit-order mirrored",
        }
    }

    /// Cards keep their order.
    fn apply(self, reading: &mut Reading) {
        if self.is_reversed && reading.pieces.iter().all(|piece| piece.kind == Kind::Tape) {
            reading.pieces.reverse();
        }
        reading.pieces.iter_mut().for_each(|piece| self.apply_to(piece));
    }

    pub(super) fn of(self, excerpt: &Excerpt) -> Excerpt {
        let mut turned = excerpt.clone();
        if self.is_reversed {
            turned.values.reverse();
        }
        if self.is_mirrored {
            turned.values.iter_mut().for_each(|value| *value = mirrored(*value, excerpt.channels));
        }
        turned
    }
}

/// The best code for each open way round, likeliest first.
pub(super) fn rank(excerpt: &Excerpt, hints: &Hints) -> Vec<(Turn, Fit)> {
    let ranked = |excerpt: &Excerpt| {
        let ways = Turn::open(hints).filter_map(|turn| Some((turn, turn.of(excerpt).best(hints)?)));
        let mut ways: Vec<_> = ways.collect();
        ways.sort_by(|a, b| b.1.evidence.total_cmp(&a.1.evidence));
        ways
    };
    let is_plain = |ways: &Vec<(Turn, Fit)>| match &ways[..] {
        _ if ways.iter().all(|(_, fit)| fit.is_hopeless()) => true,
        [(_, best), (_, next), ..] => {
            best.is_text() && best.evidence > next.evidence.max(0.0) + OUT_OF_THE_RUNNING
        }
        _ => false,
    };
    let glanced = (excerpt.values.len() > 2 * GLANCE).then(|| ranked(&excerpt.glance()));
    glanced.filter(is_plain).unwrap_or_else(|| ranked(excerpt))
}

/// Turns a dump as the hints say, and then as the evidence does.
pub(super) fn settle(item: &mut Item, hints: &Hints) {
    let is_stated = |flag: Option<bool>| flag == Some(true);
    let stated = Turn {
        is_reversed: is_stated(hints.is_reversed),
        is_mirrored: is_stated(hints.is_mirrored),
    };
    turn(item, stated);
    let Some(excerpt) = lettering::excerpt_without(item.pieces(), SAMPLE) else { return };
    if !item.findings.may_turn {
        return;
    }
    let ways = rank(&excerpt, hints);
    let Some((best, fit)) = ways.first() else { return };
    let as_it_stands = ways.iter().find(|(turn, _)| turn.is_none()).map(|(_, fit)| fit);
    let gain = fit.evidence - as_it_stands.map_or(0.0, |fit| fit.evidence);
    let enough = if hints.language.is_some() { TO_TURN_DATA } else { TO_TURN };
    let is_sure = fit.is_text() && fit.evidence >= enough;
    // A binary deck can look like text when it is turned over, and readers do not turn cards.
    let margin = if as_it_stands.is_some_and(Fit::is_text) { 0.75 * enough } else { 0.5 * enough };
    let is_taken =
        is_sure && gain >= margin.max(SHARE_GAINED * fit.evidence) && excerpt.kind == Kind::Tape;
    let taken = if is_taken { *best } else { Turn::default() };
    if is_taken {
        turn(item, taken);
        let (way, code) = (taken.describe(), &fit.code.name);
        item.findings
            .reasons
            .push(format!("{way}: it then reads {gain:.0} bits better, as {code}"));
        if let Some((other, _)) =
            ways.get(1).filter(|(_, next)| next.evidence + CLOSE > fit.evidence)
        {
            item.warnings.push(format!(
                "it reads nearly as well {} ({})",
                other.describe(),
                other.flags()
            ));
        }
    } else if fit.is_text()
        && match excerpt.kind {
            Kind::Tape => gain >= TO_MENTION,
            Kind::Card => gain >= enough && language::errors_as_programme(item.pieces()).is_none(),
        }
    {
        let (way, flags) = (best.describe(), best.flags());
        item.warnings
            .push(format!("it reads {gain:.0} bits better {way} ({flags}), but is left as it is"));
    }
    let candidate = |(turn, fit): &(Turn, Fit)| Candidate {
        code: fit.code.name.clone(),
        turn: stated.then(*turn),
        evidence: fit.evidence,
        reads_the_same: false,
    };
    let chosen = ways.iter().find(|(turn, _)| *turn == taken).map(|(_, fit)| fit);
    item.findings.candidates =
        ways.iter().filter(|(turn, _)| *turn != taken).map(candidate).collect();
    if let Some(fit) = chosen.filter(|fit| is_sure && fit.is_text() && hints.is_mirrored.is_none())
    {
        take_from_high_bits(item, fit.code.fitting.layout);
    }
}

pub(super) fn turn(item: &mut Item, turn: Turn) {
    let may_resize = item.findings.may_resize;
    let Some(reading) = item.reading_mut().filter(|_| !turn.is_none()) else { return };
    turn.apply(reading);
    for strip in reading.pieces.iter_mut().filter(|piece| may_resize && piece.kind == Kind::Tape) {
        strip.channels = channels_needed(strip.values.iter().copied().max().unwrap_or(0));
    }
    item.findings.turn = item.findings.turn.then(turn);
}

/// Some readers put five channels in other bits of the byte than the lowest.
fn take_from_high_bits(item: &mut Item, layout: Layout) {
    let holes_kept = |value: &u16| layout.narrow(*value).count_ones() == value.count_ones();
    let is_lossless = item
        .pieces()
        .iter()
        .all(|piece| piece.kind == Kind::Tape && piece.values.iter().all(holes_kept));
    if !item.findings.may_resize || !is_lossless || layout.first == 0 {
        return;
    }
    for strip in item.reading_mut().into_iter().flat_map(|reading| &mut reading.pieces) {
        strip.map_holes(|value| layout.narrow(value));
        strip.channels = layout.count;
    }
    item.findings.turn.is_mirrored ^= layout.is_mirrored;
    item.guesses.push(format!("taken from bits {layout}"));
}
