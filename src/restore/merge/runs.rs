//! Runs of frames that occur just once in a read. Blank and repeating tape has none.

use std::cell::OnceCell;

use super::align::Column;

/// Chance makes short runs alike on tapes longer than this.
const SHORT_TAPE: usize = 2000;
const RUN_LENGTHS: [usize; 2] = [5, 12];
const RADIX: u64 = 4099;

/// A run's key, and where it starts. They are kept sorted, since a hash table of a whole reel
/// misses the processor's cache at every step.
type Run = (u64, u32);

pub(super) struct Runs {
    pub columns: Vec<Column>,
    /// For each length.
    unique: [OnceCell<Vec<Run>>; 2],
}

impl Runs {
    pub fn of(columns: Vec<Column>) -> Self {
        Self { columns, unique: Default::default() }
    }

    /// Where each run that both have starts here and in `other`, in order of its place here.
    pub fn shared_with(&self, other: &Self) -> Vec<(usize, usize)> {
        let size = usize::from(self.columns.len().min(other.columns.len()) >= SHORT_TAPE);
        let [mut ours, theirs] = [self, other].map(|runs| {
            &runs.unique[size].get_or_init(|| unique(&runs.columns, RUN_LENGTHS[size]))[..]
        });
        let mut shared = Vec::new();
        for &(key, there) in theirs {
            ours = from_key(ours, key);
            let found = ours.first().filter(|run| run.0 == key);
            shared.extend(found.map(|&(_, here)| (here as usize, there as usize)));
        }
        shared.sort_unstable();
        shared
    }
}

/// It is sought in ever longer strides, so that a near key costs little.
fn from_key(runs: &[Run], key: u64) -> &[Run] {
    let mut reach = 1;
    while runs.get(reach).is_some_and(|run| run.0 < key) {
        reach *= 2;
    }
    &runs[runs[..reach.min(runs.len())].partition_point(|run| run.0 < key)..]
}

fn unique(columns: &[Column], length: usize) -> Vec<Run> {
    let (mut runs, mut key, mut changes) = (Vec::with_capacity(columns.len()), 0u64, 0u32);
    let oldest = RADIX.wrapping_pow(length as u32);
    let value = |at: Option<usize>| at.map_or(0, |at| u64::from(columns[at].value));
    for end in 0..columns.len() {
        let (new, gone) = (value(Some(end)), value(end.checked_sub(length)));
        key = key.wrapping_mul(RADIX).wrapping_add(new).wrapping_sub(gone.wrapping_mul(oldest));
        changes = (changes << 1 | u32::from(new != value(end.checked_sub(1))))
            & ((1 << (length - 1)) - 1);
        if end + 1 >= length && changes.count_ones() as usize > length / 2 {
            runs.push((key, (end + 1 - length) as u32));
        }
    }
    runs.sort_unstable_by_key(|run| run.0);
    runs.chunk_by(|one, next| one.0 == next.0)
        .filter(|alike| alike.len() == 1)
        .map(|alike| alike[0])
        .collect()
}
