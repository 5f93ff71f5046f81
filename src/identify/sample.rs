//! The frames or columns that a code is judged on, and what they cost in no code at all.

use std::collections::{HashMap, HashSet};

use crate::code::Parity;
use crate::medium::{CARD_COLUMNS, Kind};

/// So many blank frames part one stretch of tape from the next.
const GAP: usize = 3;
/// Further frames of a run say nothing about the code.
const LONGEST_RUN: usize = 3;
/// An excerpt keeps more, since the length of a number may say something.
const LONGEST_RUN_KEPT: usize = 30;
const WINDOWS: usize = 4;
/// So many values in an order that has come before are a repeat.
const REPEAT: u32 = 6;
/// In values that are no repeats, some of which come from the seams between windows.
const LONGEST_PATTERN: usize = 40;
/// A pair of frames counts half when it has come so often before. Otherwise whatever the models have
/// wrong about one tape's habits would add up without end.
const HALF_WEIGHT: f32 = 4.0;
/// How many frames it takes before a tape's own frequencies count for as much as chance does.
const TO_OUTWEIGH_CHANCE: f32 = 40.0;
/// The same, against a code's model of text.
const TO_OUTWEIGH_MODEL: f32 = 200.0;
/// However long the tape, the model has this share of the say.
const MODELS_SHARE: f32 = 0.6;
/// Wide tape has parity if no more than one frame in so many breaks it.
const RARELY: usize = 12;
/// With fewer different frames, parity may be kept by chance.
const VARIED: usize = 8;
/// In bits, for binary data with parity: a frame that keeps it has one hole foretold, or nearly.
const KEEPS_PARITY: f32 = -0.95;
const BREAKS_PARITY: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Value(Frame),
    /// A value whose last few have come before in the same order. A pattern that happens to read
    /// well is no more evidence for being punched a thousand times.
    Again(u16),
    /// Blank tape, or the place where the sample skips.
    Gap,
    /// A card begins with this many blank columns.
    Card(usize),
}

impl Step {
    fn of(value: u16) -> Self {
        Self::Value(Frame {
            value,
            weight: 1.0,
            cost_without_code: 0.0,
            by_habit: 0.0,
            models_share: 1.0,
        })
    }

    pub fn value(self) -> u16 {
        match self {
            Self::Value(Frame { value, .. }) | Self::Again(value) => value,
            Self::Gap | Self::Card(_) => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub value: u16,
    /// How much it counts, up to 1.
    pub weight: f32,
    /// Its bits to a reader who has no table, and learns which frames are common as they come.
    pub cost_without_code: f32,
    /// A reader with a table learns too. Its chance to him is `by_habit`, plus `models_share` of
    /// what the model of text gives it.
    pub by_habit: f32,
    pub models_share: f32,
}

pub(super) struct Sample<'a> {
    /// With their runs.
    pub excerpt: &'a [u16],
    pub steps: Vec<Step>,
    parity: Option<Parity>,
    /// For each channel, the bits that paper and a hole cost in binary data.
    hole_costs: Vec<[f32; 2]>,
    /// What a blank frame and any other cost, beyond their holes.
    blank_costs: [f32; 2],
}

/// About `most` of the values, from stretches spread along them, without the bulk of any long run.
pub(super) fn excerpt(
    kind: Kind,
    values: impl Iterator<Item = u16> + Clone,
    most: usize,
) -> Vec<u16> {
    let (mut last, mut run) = (0, 0);
    let kept = values.filter(move |&value| {
        (last, run) = (value, if value == last { run + 1 } else { 1 });
        kind == Kind::Card || run <= if value == 0 { GAP } else { LONGEST_RUN_KEPT }
    });
    // A deck's blank columns cost nothing to judge, so it can spare more of them.
    let (unit, most) = if kind == Kind::Card { (CARD_COLUMNS, 2 * most) } else { (1, most) };
    let length = kept.clone().count();
    if length <= most {
        return kept.collect();
    }
    let window = (most / WINDOWS).next_multiple_of(unit);
    let stride = (length.saturating_sub(window) / (WINDOWS - 1) / unit * unit).max(window);
    let mut taken = Vec::new();
    for (index, value) in kept.enumerate().filter(|(index, _)| index % stride < window) {
        if kind == Kind::Tape && index > 0 && index % stride == 0 {
            taken.extend([0; GAP]);
        }
        taken.push(value);
    }
    taken
}

/// The parity that the punched frames of wide tape keep, if they keep one.
pub(super) fn parity(channels: u8, values: &[u16]) -> Option<Parity> {
    let punched = || values.iter().filter(|&&value| value != 0);
    let (all, odd) =
        (punched().count(), punched().filter(|value| value.count_ones() % 2 == 1).count());
    let is_varied = || punched().collect::<HashSet<_>>().len() >= VARIED;
    let is_kept = (6..=8).contains(&channels) && odd.min(all - odd) * RARELY <= all && is_varied();
    is_kept.then_some(if 2 * odd > all { Parity::Odd } else { Parity::Even })
}

impl<'a> Sample<'a> {
    pub fn new(kind: Kind, channels: u8, values: &'a [u16]) -> Self {
        let mut steps = Vec::new();
        match kind {
            Kind::Tape => add_runs(values, true, &mut steps),
            Kind::Card => values.chunks(CARD_COLUMNS).for_each(|card| add_card(card, &mut steps)),
        }
        mark_repeats(&mut steps);
        let mut sample = Self {
            excerpt: values,
            steps,
            parity: parity(channels, values),
            hole_costs: Vec::new(),
            blank_costs: [0.0; 2],
        };
        sample.hole_costs =
            (0..channels).map(|bit| sample.hole_cost(kind, channels, bit)).collect();
        if kind == Kind::Tape {
            sample.blank_costs = sample.blank_costs();
        }
        sample.price(kind);
        sample
    }

    /// Card codes are much alike, so cards are weighed against binary data alone.
    fn price(&mut self, kind: Kind) {
        let mut steps = std::mem::take(&mut self.steps);
        let (mut pairs, mut seen) = (HashMap::<_, f32>::new(), HashMap::<u16, f32>::new());
        let (mut before, mut all_seen) = (0, 0.0);
        for step in &mut steps {
            let pair = (std::mem::replace(&mut before, step.value()), step.value());
            let Step::Value(frame) = step else { continue };
            frame.cost_without_code = self.binary_cost(frame.value);
            if kind == Kind::Card {
                continue;
            }
            let (repeats, count) =
                (pairs.entry(pair).or_default(), seen.entry(frame.value).or_default());
            let by_chance = TO_OUTWEIGH_CHANCE * (-frame.cost_without_code).exp2();
            frame.weight = HALF_WEIGHT / (HALF_WEIGHT + *repeats);
            frame.cost_without_code =
                -((*count + by_chance) / (all_seen + TO_OUTWEIGH_CHANCE)).log2();
            frame.models_share =
                MODELS_SHARE.max(TO_OUTWEIGH_MODEL / (all_seen + TO_OUTWEIGH_MODEL));
            frame.by_habit = (1.0 - frame.models_share) * *count / all_seen.max(1.0);
            (*repeats, *count, all_seen) =
                (*repeats + 1.0, *count + frame.weight, all_seen + frame.weight);
        }
        self.steps = steps;
    }

    /// What its values count for together.
    pub fn weight(&self) -> f32 {
        self.steps
            .iter()
            .map(|step| if let Step::Value(frame) = step { frame.weight } else { 0.0 })
            .sum()
    }

    /// Those that count as evidence.
    pub fn values(&self) -> impl Iterator<Item = u16> + '_ {
        let value =
            |step: &Step| if let Step::Value(frame) = step { Some(frame.value) } else { None };
        self.steps.iter().filter_map(value)
    }

    pub fn is_pattern(&self) -> bool {
        let fresh = self.values().count();
        let repeats = self.steps.iter().filter(|step| matches!(step, Step::Again(_))).count();
        fresh <= LONGEST_PATTERN && repeats > fresh
    }

    /// Binary data is taken to punch each channel independently, and to leave frames blank, as often
    /// as this sample does. It may have parity.
    fn binary_cost(&self, value: u16) -> f32 {
        let holes =
            (0..).zip(&self.hole_costs).map(|(bit, costs)| costs[usize::from(value >> bit & 1)]);
        let by_parity = match self.parity.filter(|_| value != 0) {
            Some(parity) if (parity == Parity::Odd) == (value.count_ones() % 2 == 1) => {
                KEEPS_PARITY
            }
            Some(_) => BREAKS_PARITY,
            None => 0.0,
        };
        (holes.sum::<f32>() + by_parity + self.blank_costs[usize::from(value != 0)]).max(0.0)
    }

    fn blank_costs(&self) -> [f32; 2] {
        const WEIGHT: f32 = 12.0;
        let by_holes = (-self.binary_cost(0)).exp2().min(0.5);
        let blanks = self.values().filter(|&value| value == 0).count() as f32;
        let chance = (blanks + WEIGHT * by_holes) / (self.values().count() as f32 + WEIGHT);
        [-chance.log2() - self.binary_cost(0), ((1.0 - by_holes) / (1.0 - chance)).log2()]
    }

    fn hole_cost(&self, kind: Kind, channels: u8, bit: u8) -> [f32; 2] {
        let count = self.values().filter(|&value| value != 0 || kind == Kind::Card).count() as f32;
        let holes = self.values().filter(|value| value >> bit & 1 == 1).count() as f32;
        // Narrow data on wide paper leaves whole channels alone, which is no sign of text.
        let is_unused = channels > 5 && (holes == 0.0 || holes == count && count >= 24.0);
        // The chance of a hole before any is seen, and how many values that counts for.
        let (usual, weight) = match kind {
            Kind::Card => (0.2, 12.0),
            Kind::Tape if is_unused => (0.5, 0.5),
            Kind::Tape => (0.5, 30.0),
        };
        let chance: f32 = (holes + usual * weight) / (count + weight);
        [-(1.0 - chance).log2(), -chance.log2()]
    }
}

fn mark_repeats(steps: &mut [Step]) {
    let (mut seen, mut recent) = (HashSet::with_capacity(steps.len()), u128::MAX);
    for step in steps {
        if let Step::Value(Frame { value, .. }) = *step {
            recent = (recent << u16::BITS | u128::from(value)) & ((1 << (REPEAT * u16::BITS)) - 1);
            if !seen.insert(recent) {
                *step = Step::Again(value);
            }
        }
    }
}

fn add_runs(values: &[u16], has_gaps: bool, steps: &mut Vec<Step>) {
    let mut passed = 0;
    for run in values.chunk_by(|a, b| a == b) {
        let is_at_end = passed == 0 || passed + run.len() == values.len();
        passed += run.len();
        if has_gaps && run[0] == 0 && (run.len() >= GAP || is_at_end) {
            steps.push(Step::Gap);
        } else {
            steps.extend(run.iter().take(LONGEST_RUN).map(|&value| Step::of(value)));
        }
    }
}

fn add_card(columns: &[u16], steps: &mut Vec<Step>) {
    let is_punched = |&column: &u16| column != 0;
    let (first, last) = (columns.iter().position(is_punched), columns.iter().rposition(is_punched));
    if let Some((first, last)) = first.zip(last) {
        steps.push(Step::Card(first));
        add_runs(&columns[first..=last], false, steps);
    }
}
