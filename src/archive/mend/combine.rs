//! Makes one sound file of copies that are damaged in different places.
//!
//! Where the copies differ is a site, and each copy offers a choice there. The likeliest choices
//! are tried first, and nothing is given that the caller's checksum has not accepted.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use crate::archive::difference::gap;

/// Disks and card readers lose whole sectors.
const SECTOR: usize = 512;
/// So many bytes of 00 or FF, all unlike another copy, are more likely a fill than the file's own.
const FILL: usize = 4;
/// No budget reaches further than this many sites.
const MOST_SITES: usize = 24;
/// Copies that differ in more stretches are not copies of one file.
const MOST_RUNS: usize = 1 << 20;
const QUICK_TRIES: usize = 64;
const MOST_TRIES: usize = 1 << 20;
/// How much of the file shows which byte tends to follow which.
const SAMPLE: usize = 1 << 20;

/// How bytes that differ are grouped into sites.
#[derive(Clone, Copy)]
enum Grain {
    /// With at most so many bytes between them.
    Near(usize),
    Sectors,
    Bytes,
}

/// Each with what its budget is divided by. A flipped bit or a burst is the commonest damage.
const GRAINS: [(Grain, usize); 5] = [
    (Grain::Near(16), 1),
    (Grain::Near(0), 8),
    (Grain::Sectors, 8),
    (Grain::Near(8 * SECTOR), 8),
    (Grain::Bytes, 256),
];

/// `work` is about how many bytes `accepts` may be given in all.
pub(super) fn combine(
    copies: &[Vec<u8>],
    work: u64,
    accepts: &mut dyn FnMut(&[u8]) -> bool,
) -> Option<Vec<u8>> {
    let mut distinct: Vec<&[u8]> = Vec::new();
    for copy in copies {
        distinct.extend((!distinct.contains(&&copy[..])).then_some(&copy[..]));
    }
    if let Some(sound) = distinct.iter().find(|copy| accepts(copy)) {
        return Some(sound.to_vec());
    }
    // The original has the length of one of them.
    let mut models = distinct.clone();
    let sharing = |length: usize| distinct.iter().filter(|copy| copy.len() == length).count();
    models.sort_by_key(|model| Reverse((sharing(model.len()), model.len())));
    models.dedup_by_key(|model| model.len());
    models.retain(|model| !model.is_empty() && distinct.len() > 1);
    for is_deep in [false, true] {
        for model in &models {
            let Some(dispute) = Dispute::of(&distinct, model) else { continue };
            let mut tried = Vec::new();
            for (grain, share) in GRAINS {
                let sites = dispute.sites(grain);
                let ranges: Vec<Range<usize>> =
                    sites.iter().map(|site| site.range.clone()).collect();
                let deep = (work / model.len() as u64).min(MOST_TRIES as u64) as usize / share;
                if tried.contains(&ranges) || is_deep && deep <= QUICK_TRIES {
                    continue;
                }
                tried.push(ranges);
                let found =
                    dispute.search(sites, if is_deep { deep } else { QUICK_TRIES }, accepts);
                if found.is_some() {
                    return found;
                }
            }
        }
    }
    None
}

/// A copy brought to the model's length, by opening or closing one gap.
struct Fitted<'a> {
    bytes: Cow<'a, [u8]>,
    /// Where it has nothing of its own.
    absent: Range<usize>,
}

impl<'a> Fitted<'a> {
    fn to(model: &[u8], copy: &'a [u8]) -> Self {
        if copy.len() == model.len() {
            return Self { bytes: copy.into(), absent: 0..0 };
        }
        let at = gap(model, copy);
        let absent = at..at + model.len().saturating_sub(copy.len());
        let rest = &copy[at + copy.len().saturating_sub(model.len())..];
        Self { bytes: [&copy[..at], &model[absent.clone()], rest].concat().into(), absent }
    }
}

struct Site<'a> {
    range: Range<usize>,
    /// The likeliest first.
    choices: Vec<&'a [u8]>,
    /// By how much that leads the next.
    lead: Merit,
}

/// Votes, and then how well the bytes suit the rest of the file.
type Merit = (i64, i64);

struct Dispute<'a> {
    copies: Vec<Fitted<'a>>,
    /// The stretches in which the copies are not all alike.
    runs: Vec<Range<usize>>,
    /// Each byte by a vote.
    voted: Vec<u8>,
    /// How often each pair of bytes occurs.
    pairs: Vec<u32>,
}

impl<'a> Dispute<'a> {
    fn of(copies: &[&'a [u8]], model: &[u8]) -> Option<Self> {
        let copies: Vec<Fitted> = copies.iter().map(|copy| Fitted::to(model, copy)).collect();
        let mut runs: Vec<Range<usize>> = Vec::new();
        let differs = |range: Range<usize>| {
            copies.iter().any(|it| it.bytes[range.clone()] != model[range.clone()])
        };
        let sectors = (0..model.len()).step_by(SECTOR).map(|at| at..model.len().min(at + SECTOR));
        for at in sectors
            .filter(|sector| differs(sector.clone()))
            .flatten()
            .filter(|&at| differs(at..at + 1))
        {
            match runs.last_mut().filter(|last| last.end == at) {
                Some(last) => last.end += 1,
                None => runs.push(at..at + 1),
            }
            if runs.len() > MOST_RUNS {
                return None;
            }
        }
        let mut dispute = Self { copies, runs, voted: Vec::new(), pairs: vec![0; 1 << 16] };
        let mut voted = model.to_vec();
        for (run, at) in dispute.disputed(0..model.len()) {
            let offered = dispute.copies.iter().rev().map(|copy| copy.bytes[at]);
            voted[at] = offered.max_by_key(|&byte| dispute.votes(run, at, byte)).unwrap_or(0);
        }
        for pair in voted.windows(2).take(SAMPLE) {
            dispute.pairs[usize::from(pair[0]) << 8 | usize::from(pair[1])] += 1;
        }
        // What is in dispute is no evidence.
        for run in &dispute.runs {
            let around = run.start.saturating_sub(1)..run.end.min(SAMPLE).min(voted.len() - 1);
            for at in around {
                let count =
                    &mut dispute.pairs[usize::from(voted[at]) << 8 | usize::from(voted[at + 1])];
                *count = count.saturating_sub(1);
            }
        }
        Some(Self { voted, ..dispute })
    }

    /// The places within a range where the copies differ, each with its run.
    fn disputed(&self, range: Range<usize>) -> impl Iterator<Item = (&Range<usize>, usize)> {
        let runs = &self.runs[self.runs.partition_point(|run| run.end <= range.start)..];
        runs.iter().take_while(move |run| run.start < range.end).flat_map(move |run| {
            (run.start.max(range.start)..run.end.min(range.end)).map(move |at| (run, at))
        })
    }

    /// Two from each copy that has this byte there, or one if it looks like a fill.
    fn votes(&self, run: &Range<usize>, at: usize, byte: u8) -> i64 {
        let vote = |copy: &Fitted| {
            let is_filled = |from: usize| {
                from >= run.start
                    && from + FILL <= run.end
                    && copy.bytes[from..from + FILL] == [byte; FILL]
            };
            let is_fill = matches!(byte, 0 | 0xff)
                && (is_filled(at) || is_filled(at.saturating_sub(FILL - 1)));
            2 - i64::from(is_fill)
        };
        self.copies
            .iter()
            .filter(|it| it.bytes[at] == byte && !it.absent.contains(&at))
            .map(vote)
            .sum()
    }

    fn merit(&self, range: &Range<usize>, choice: &[u8]) -> Merit {
        let byte = |at: usize| match range.contains(&at) {
            true => choice[at - range.start],
            false => self.voted.get(at).copied().unwrap_or(0),
        };
        let suits = |first: usize, second: usize| {
            let count = self.pairs[usize::from(byte(first)) << 8 | usize::from(byte(second))];
            i64::from((u64::from(count) + 1).pow(2).ilog2())
        };
        self.disputed(range.clone()).fold((0, 0), |(votes, fit), (run, at)| {
            (
                votes + self.votes(run, at, byte(at)),
                fit + suits(at.wrapping_sub(1), at) + suits(at, at + 1),
            )
        })
    }

    fn ranges(&self, grain: Grain) -> Vec<Range<usize>> {
        let (most_between, unit) = match grain {
            Grain::Near(bytes) => (bytes, usize::MAX),
            Grain::Sectors => (SECTOR, SECTOR),
            Grain::Bytes => (0, 1),
        };
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for (_, at) in self.disputed(0..self.voted.len()) {
            let is_near = |last: &&mut Range<usize>| {
                at - last.end <= most_between && at / unit == last.start / unit
            };
            match ranges.last_mut().filter(is_near) {
                Some(last) => last.end = at + 1,
                None => ranges.push(at..at + 1),
            }
            if ranges.len() > MOST_RUNS {
                return Vec::new();
            }
        }
        ranges
    }

    fn sites(&self, grain: Grain) -> Vec<Site<'_>> {
        let site = |range: Range<usize>| {
            let mut offers: Vec<(Merit, &[u8])> = Vec::new();
            for choice in self.copies.iter().map(|copy| &copy.bytes[range.clone()]) {
                if offers.iter().all(|(_, other)| *other != choice) {
                    offers.push((self.merit(&range, choice), choice));
                }
            }
            let voted = &self.voted[range.clone()];
            let merit = self.merit(&range, voted);
            if offers.iter().all(|((votes, _), _)| *votes < merit.0) {
                offers.push((merit, voted));
            }
            offers.sort_by_key(|(merit, _)| Reverse(*merit));
            let lead = match offers[..] {
                [(best, _), (next, _), ..] => (best.0 - next.0, best.1 - next.1),
                _ => (i64::MAX, 0),
            };
            Site { range, choices: offers.into_iter().map(|(_, choice)| choice).collect(), lead }
        };
        self.ranges(grain).into_iter().map(site).collect()
    }

    /// Counts through the choices as an odometer does, with the least certain site turning fastest.
    fn search(
        &self,
        mut sites: Vec<Site>,
        tries: usize,
        accepts: &mut dyn FnMut(&[u8]) -> bool,
    ) -> Option<Vec<u8>> {
        let mut bytes = self.voted.clone();
        sites.iter().for_each(|site| bytes[site.range.clone()].copy_from_slice(site.choices[0]));
        sites.sort_by_key(|site| site.lead);
        sites.truncate(MOST_SITES);
        let mut chosen = vec![0; sites.len()];
        for _ in 0..tries {
            if accepts(&bytes) {
                return Some(bytes);
            }
            sites.iter().zip(&mut chosen).position(|(site, chosen)| {
                *chosen = (*chosen + 1) % site.choices.len();
                bytes[site.range.clone()].copy_from_slice(site.choices[*chosen]);
                *chosen > 0
            })?;
        }
        None
    }
}
