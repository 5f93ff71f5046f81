//! The frames or columns that a code is judged on, and what they would cost as binary data.

use std::collections::HashSet;

use crate::medium::{CARD_COLUMNS, Kind};

/// So many blank frames part one stretch of tape from the next.
const GAP: usize = 3;
/// Further frames of a run say nothing about the code.
const LONGEST_RUN: usize = 3;
const WINDOWS: usize = 4;
/// So many values in an order that has come before are a repeat.
const REPEAT: u32 = 6;
/// In values that are no repeats, some of which come from the seams between windows.
const LONGEST_PATTERN: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Value(u16),
    /// A value whose last few have come before in the same order. A pattern that happens to read
    /// well is no more evidence for being punched a thousand times.
    Again(u16),
    /// Blank tape, or the place where the sample skips.
    Gap,
    /// A card begins with this many blank columns.
    Card(usize),
}

impl Step {
    pub fn value(self) -> u16 {
        match self {
            Self::Value(value) | Self::Again(value) => value,
            Self::Gap | Self::Card(_) => 0,
        }
    }
}

pub(super) struct Sample {
    pub steps: Vec<Step>,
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
        kind == Kind::Card || run <= LONGEST_RUN.max(GAP)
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

impl Sample {
    pub fn new(kind: Kind, channels: u8, values: &[u16]) -> Self {
        let mut steps = Vec::new();
        match kind {
            Kind::Tape => add_runs(values, true, &mut steps),
            Kind::Card => values.chunks(CARD_COLUMNS).for_each(|card| add_card(card, &mut steps)),
        }
        mark_repeats(&mut steps);
        let mut sample = Self { steps, hole_costs: Vec::new(), blank_costs: [0.0; 2] };
        sample.hole_costs =
            (0..channels).map(|bit| sample.hole_cost(kind, channels, bit)).collect();
        if kind == Kind::Tape {
            sample.blank_costs = sample.blank_costs();
        }
        sample
    }

    /// Those that count as evidence.
    pub fn values(&self) -> impl Iterator<Item = u16> + '_ {
        let value = |step: &Step| if let Step::Value(value) = step { Some(*value) } else { None };
        self.steps.iter().filter_map(value)
    }

    pub fn is_pattern(&self) -> bool {
        let fresh = self.values().count();
        let repeats = self.steps.iter().filter(|step| matches!(step, Step::Again(_))).count();
        fresh <= LONGEST_PATTERN && repeats > fresh
    }

    /// Binary data is taken to punch each channel independently, and to leave frames blank, as often
    /// as this sample does.
    pub fn binary_cost(&self, value: u16) -> f32 {
        let holes =
            (0..).zip(&self.hole_costs).map(|(bit, costs)| costs[usize::from(value >> bit & 1)]);
        holes.sum::<f32>() + self.blank_costs[usize::from(value != 0)]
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
        if let Step::Value(value) = *step {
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
            steps.extend(run.iter().take(LONGEST_RUN).map(|&value| Step::Value(value)));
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
