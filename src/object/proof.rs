//! What a tape's own sums prove of it.

use std::ops::Range;

use super::format::{Block, Format, Sum};
use crate::error::counted;
use crate::medium::{CARD_COLUMNS, Kind};

/// In bits. One block of the right form that fills a tape has about this much, whatever its sum.
const LEAST_EVIDENCE: f32 = 16.0;
/// With less evidence than `AMPLE`, blocks have to cover this share of what is punched.
const LEAST_COVER: f32 = 0.25;
const AMPLE: f32 = 80.0;
/// Unproved frames with less blank tape than this between them are one stretch.
const APART: usize = 24;

#[derive(Clone)]
pub(crate) struct Proof {
    pub format: &'static Format,
    /// Those that carry a sum, in order.
    pub blocks: Vec<Block>,
    /// Punched stretches that no sum covers.
    pub unproved: Vec<Range<usize>>,
    /// How many bits likelier the values are in this format than in none.
    pub evidence: f32,
    /// The share of the punched values that have the format's form.
    pub cover: f32,
    /// Whether it stops after a sound block, without the end that its format has.
    pub lacks_end: bool,
}

impl Proof {
    pub fn of(format: &'static Format, values: &[u16]) -> Self {
        let mut blocks = (format.read)(values);
        let punched =
            |part: &[u16]| part.iter().filter(|&&value| !(format.is_filler)(value)).count() as f32;
        // A block that is not even of the right length shows nothing, unless others bear it out.
        let held = blocks.iter().filter(|block| block.sum == Sum::Holds).count();
        let is_borne_out = held as f32 * f32::from(format.sum_bits) >= LEAST_EVIDENCE;
        let mut telling = blocks.clone();
        telling.retain(|block| is_borne_out || block.evidence > 0.0);
        let strays: Vec<f32> =
            gaps(&telling, values.len()).map(|gap| punched(&values[gap])).collect();
        let cover = 1.0 - strays.iter().sum::<f32>() / punched(values).max(1.0);
        // The more there is to search, the likelier a block is to turn up by chance.
        let search: f32 = strays.iter().map(|count| 2.0 * (1.0 + count).log2()).sum();
        let (failed, others): (Vec<&Block>, Vec<&Block>) =
            telling.iter().partition(|block| block.sum == Sum::Fails);
        // Blocks of the right form whose sums fail are no evidence beyond the first.
        let best_failure = failed.iter().map(|block| block.evidence).fold(0.0, f32::max);
        let evidence =
            others.iter().map(|block| block.evidence).sum::<f32>() + best_failure - search;
        blocks.retain(|block| block.sum != Sum::Absent);
        let unproved = gaps(&blocks, values.len()).flat_map(|gap| stretches(format, values, gap));
        let lacks_end = blocks.last().filter(|last| last.sum == Sum::Holds).is_some_and(|last| {
            !(format.is_ended)(&values[last.values.clone()], &values[last.values.end..])
        });
        Self { format, unproved: unproved.collect(), blocks, evidence, cover, lacks_end }
    }

    pub(super) fn is_convincing(&self) -> bool {
        self.evidence >= if self.cover >= LEAST_COVER { LEAST_EVIDENCE } else { AMPLE }
    }

    /// Whether more than the mere form of a few blocks speaks for it.
    pub fn is_firm(&self) -> bool {
        self.count(Sum::Holds) > 0 || self.evidence >= AMPLE
    }

    pub fn count(&self, sum: Sum) -> usize {
        self.blocks.iter().filter(|block| block.sum == sum).count()
    }

    /// Each with its number, from 1.
    pub fn failures(&self) -> impl Iterator<Item = (usize, &Block)> {
        (1..).zip(&self.blocks).filter(|(_, block)| block.sum == Sum::Fails)
    }

    /// Such as `12 sums hold, 1 fails, 200 frames are unproved`.
    pub fn summary(&self) -> String {
        let verb = |count: usize, one: &'static str, many| if count == 1 { one } else { many };
        let (held, failed) = (self.count(Sum::Holds), self.count(Sum::Fails));
        let mut parts = vec![match self.blocks.len() {
            0 => "it carries no sums".to_owned(),
            _ => format!("{} {}", counted(held, "sum"), verb(held, "holds", "hold")),
        }];
        parts.extend((failed > 0).then(|| format!("{failed} {}", verb(failed, "fails", "fail"))));
        let values: usize = self.unproved.iter().map(Range::len).sum();
        let (count, unit) = match self.format.kind {
            Kind::Tape => (values, "frame"),
            Kind::Card => (values / CARD_COLUMNS, "card"),
        };
        let unproved = format!("{} {} unproved", counted(count, unit), verb(count, "is", "are"));
        parts.extend((count > 0).then_some(unproved));
        parts.extend(self.lacks_end.then(|| "its end is missing".to_owned()));
        parts.join(", ")
    }
}

fn gaps(blocks: &[Block], length: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = [0].into_iter().chain(blocks.iter().map(|block| block.values.end));
    let ends = blocks.iter().map(|block| block.values.start).chain([length]);
    starts.zip(ends).map(|(start, end)| start.min(end)..end)
}

fn stretches(format: &Format, values: &[u16], gap: Range<usize>) -> Vec<Range<usize>> {
    let unit = if format.kind == Kind::Card { CARD_COLUMNS } else { 1 };
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for at in gap.filter(|&at| !(format.is_filler)(values[at])) {
        let start = at / unit * unit;
        let end = values.len().min(start + unit);
        match stretches.last_mut() {
            Some(last) if start < last.end + APART => last.end = end,
            _ => stretches.push(start..end),
        }
    }
    stretches
}
