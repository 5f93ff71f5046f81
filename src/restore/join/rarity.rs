//! How unlikely it is that a run of frames turns up elsewhere on this tape by chance. A line that
//! a programme repeats proves little about where two pictures meet.

use std::collections::HashMap;

/// How many frames before one are used to foretell it.
const CONTEXTS: [usize; 5] = [0, 1, 2, 4, 8];
/// Before anything is known of a tape, a frame is one of this many.
const VALUES: f32 = 32.0;
/// A shorter context counts as this many sightings of a longer one.
const BACKING_OFF: f32 = 1.0;

/// Counts of each context, and of each with the frame that followed it.
pub(super) struct Rarity {
    counts: HashMap<u64, u32>,
    contexts: &'static [usize],
}

impl Rarity {
    /// From views that may overlap, so that only short runs can be counted fairly.
    pub fn rough<'a>(strips: impl Iterator<Item = &'a [u16]>) -> Self {
        Self::of(strips, &CONTEXTS[..2])
    }

    /// From tapes that hold each frame once.
    pub fn exact<'a>(tapes: impl Iterator<Item = &'a [u16]>) -> Self {
        Self::of(tapes, &CONTEXTS)
    }

    fn of<'a>(strips: impl Iterator<Item = &'a [u16]>, contexts: &'static [usize]) -> Self {
        let mut counts = HashMap::new();
        for strip in strips {
            for end in 1..=strip.len() {
                keys(&strip[..end], contexts).flatten().for_each(|key| {
                    *counts.entry(key).or_default() += 1;
                });
            }
        }
        Self { counts, contexts }
    }

    /// Bits of surprise at the last of `run`, after the others. The run's own place on the tape is
    /// left out of the counts.
    pub fn bits(&self, run: &[u16]) -> f32 {
        let others = |key: u64| self.counts.get(&key).map_or(0.0, |&count| count as f32 - 1.0);
        let chance = keys(run, self.contexts).fold(1.0 / VALUES, |shorter, [context, whole]| {
            (others(whole) + BACKING_OFF * shorter) / (others(context) + BACKING_OFF)
        });
        -libm::log2f(chance)
    }
}

fn keys(run: &[u16], contexts: &[usize]) -> impl Iterator<Item = [u64; 2]> {
    contexts.iter().filter(|&&length| length < run.len()).map(|&length| {
        let (context, last) = run[run.len() - 1 - length..].split_at(length);
        let context = digest(length as u64, context);
        [context, digest(!context, last)]
    })
}

/// Multiplicative hashing, by the golden ratio.
pub(super) fn digest(seed: u64, values: &[u16]) -> u64 {
    let mix =
        |sum: u64, value: u64| (sum.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    values.iter().fold(mix(1, seed), |sum, &value| mix(sum, value.into()))
}
