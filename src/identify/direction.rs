//! Chooses which way round a dump is taken. Most run forwards, so turning one needs strong evidence.

use super::codes::SAMPLE;
use super::hints::Hints;
use super::language;
use super::remark::Remark;
use super::way::{Holes, Way};
use crate::medium::Kind;
use crate::object::Proof;

/// In bits: what a dump has to gain by being turned.
const TO_TURN: f32 = 14.0;
/// Where it reads as it stands, in a code whose tapes hold more kinds of text than the models know.
const TO_TURN_WIDE_TEXT: f32 = 24.0;
/// Where the code is stated, and for a programme's data, whose figures read almost as well backwards.
const TO_TURN_STATED: f32 = 32.0;
/// A long tape can gain many bits from a small bias in the models, so it has to gain this much more
/// for each frame.
const TO_TURN_A_FRAME: f32 = 0.04;
/// A gain that is worth a warning, and what each frame adds to that.
const TO_MENTION: f32 = 1.5;
const TO_MENTION_A_FRAME: f32 = 0.01;
/// A turn is in question if another comes within so many bits.
const CLOSE: f32 = 8.0;
/// With this much evidence as it stands, the languages are not asked about the other ways.
const SETTLED: f32 = 200.0;

/// Which of the `ways` is taken, and what is to be said of that.
pub(super) fn choose(holes: Holes, ways: &[Way], hints: &Hints) -> (usize, Vec<Remark>) {
    let mut order: Vec<usize> = (1..ways.len()).filter(|&way| ways[way].evidence() > 0.0).collect();
    order.sort_by(|&one, &other| ways[other].evidence().total_cmp(&ways[one].evidence()));
    let (Some(standing), Some(&first)) = (ways.first(), order.first()) else {
        return (0, Vec::new());
    };
    let best = &ways[first];
    let gain = best.evidence() - standing.evidence().max(0.0);
    let weight = best.text().map_or(0.0, |fit| fit.weight);
    let least = match standing.text() {
        _ if hints.code.is_some() || hints.language.is_some() => TO_TURN_STATED,
        Some(fit) if fit.code.channels > 5 => TO_TURN_WIDE_TEXT,
        _ => TO_TURN,
    };
    let needed = least + TO_TURN_A_FRAME * weight;
    let is_proved = best.is_object() && best.proof.as_ref().is_some_and(Proof::is_firm);
    let is_firm = is_proved || best.text().is_some();
    let is_better = is_firm && gain >= needed;
    let left = Remark::BetterTurned { turn: best.turn, gain };
    // A binary deck can look like text when it is turned over, and readers do not turn cards.
    if standing.excerpt.kind == Kind::Card {
        let is_odd = is_better && language::errors_as_programme(holes.pieces).is_none();
        return (0, is_odd.then_some(left).into_iter().collect());
    }
    if is_better {
        let mut remarks =
            vec![Remark::Turned { turn: best.turn, gain, name: best.name().to_owned() }];
        let is_close =
            |way: &&Way| way.evidence() + CLOSE > best.evidence() && !reads_alike(way, best);
        let rival = order[1..].iter().map(|&way| &ways[way]).find(is_close);
        remarks.extend(rival.map(|way| Remark::NearlyAsWell(way.turn)));
        return (first, remarks);
    }
    let is_programme = |way: &Way| language::is_programme(&holes.turned(way.turn), way, hints);
    let is_open =
        |&way: &usize| standing.evidence() < SETTLED && ways[way].evidence() >= standing.evidence();
    let programme = order.iter().copied().filter(is_open).find(|&way| is_programme(&ways[way]));
    if let Some(way) = programme.filter(|_| !is_programme(standing)) {
        return (way, vec![Remark::TurnedForProgramme(ways[way].turn)]);
    }
    let is_notable = best.makes_sense() && gain >= TO_MENTION + TO_MENTION_A_FRAME * weight;
    (0, (is_notable && !reads_alike(standing, best)).then_some(left).into_iter().collect())
}

/// As a mirrored tape does, and a code that lies mirrored on its paper.
fn reads_alike(one: &Way, other: &Way) -> bool {
    let printed = |way: &Way| way.text().map(|fit| way.excerpt.printed(fit));
    printed(one).is_some_and(|text| Some(text) == printed(other))
}

/// The bits by which a way that is ruled out reads better than the one `taken`, if that has to be
/// said. Its evidence takes time to find, and is asked for only where it may matter.
pub(super) fn gain_against_the_paper(
    taken: f32,
    ruled_out: impl FnOnce() -> f32,
    frames: usize,
) -> Option<f32> {
    let gain = (taken < SETTLED).then(ruled_out)? - taken;
    (gain >= TO_TURN_STATED + TO_TURN_A_FRAME * frames.min(SAMPLE) as f32).then_some(gain)
}
