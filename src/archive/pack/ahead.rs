//! Sums a tar.gz file's payload while it is first read, so that it need not be inflated twice.
//!
//! Its manifests may come last, so the algorithm can be a guess. A wrong one costs only time.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;

use crate::archive::digest::{Algorithm, Digest, Summer};

const BATCH_BYTES: usize = 256 << 10;
const BATCHES_WAITING: usize = 8;
const MOST_ALGORITHMS: usize = 3;

/// For each algorithm, the digests of members, in order of their numbers.
#[derive(Default)]
pub(super) struct Summed(Vec<(Algorithm, Vec<(usize, Digest)>)>);

impl Summed {
    pub fn get(&self, member: usize, algorithm: Algorithm) -> Option<&Digest> {
        let (_, digests) = self.0.iter().find(|(own, _)| *own == algorithm)?;
        Some(&digests[digests.binary_search_by_key(&member, |(own, _)| *own).ok()?].1)
    }
}

#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    /// Where members end in the bytes, with their numbers.
    ends: Vec<(usize, usize)>,
}

/// A thread, and its algorithm.
struct Lane {
    algorithm: Algorithm,
    batches: SyncSender<Arc<Batch>>,
    thread: JoinHandle<Vec<(usize, Digest)>>,
}

/// Takes the bytes of one member after another.
#[derive(Default)]
pub(super) struct Ahead {
    batch: Batch,
    lanes: Vec<Lane>,
}

impl Ahead {
    /// To be asked of each file in turn.
    pub fn wants(&mut self, name: &str) -> bool {
        let is_payload = name.starts_with("data/") || name.contains("/data/");
        if !is_payload {
            let named =
                name.rsplit_once("manifest-").and_then(|(_, rest)| rest.strip_suffix(".txt"));
            if let Some(algorithm) = named.and_then(Algorithm::named) {
                self.add(algorithm);
            }
        } else if self.lanes.is_empty() {
            self.add(Algorithm::Sha256);
        }
        is_payload && !self.lanes.is_empty()
    }

    fn add(&mut self, algorithm: Algorithm) {
        let is_known = self.lanes.iter().any(|lane| lane.algorithm == algorithm);
        if is_known || self.lanes.len() == MOST_ALGORITHMS || rayon::current_num_threads() == 1 {
            return;
        }
        self.send();
        let (batches, waiting) = sync_channel(BATCHES_WAITING);
        let thread = std::thread::Builder::new().spawn(move || sum(algorithm, &waiting));
        self.lanes.extend(thread.map(|thread| Lane { algorithm, batches, thread }));
    }

    /// All of this member has been written.
    pub fn end(&mut self, member: usize) {
        self.batch.ends.push((self.batch.bytes.len(), member));
    }

    fn send(&mut self) {
        let next = Batch { bytes: Vec::with_capacity(self.batch.bytes.len()), ends: Vec::new() };
        let batch = Arc::new(std::mem::replace(&mut self.batch, next));
        self.lanes.retain(|lane| lane.batches.send(Arc::clone(&batch)).is_ok());
    }

    pub fn finish(mut self) -> Summed {
        self.send();
        let digests = |Lane { algorithm, batches, thread }| {
            drop(batches);
            Some((algorithm, thread.join().ok()?))
        };
        Summed(self.lanes.into_iter().filter_map(digests).collect())
    }
}

impl Write for Ahead {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.batch.bytes.extend_from_slice(bytes);
        if self.batch.bytes.len() >= BATCH_BYTES {
            self.send();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn sum(algorithm: Algorithm, batches: &Receiver<Arc<Batch>>) -> Vec<(usize, Digest)> {
    let fresh = || Summer::new(io::sink(), [algorithm]);
    let (mut summer, mut digests) = (fresh(), Vec::new());
    for batch in batches {
        let mut start = 0;
        for &(end, member) in &batch.ends {
            summer.add(&batch.bytes[std::mem::replace(&mut start, end)..end]);
            let digest = std::mem::replace(&mut summer, fresh()).finish().digests.pop();
            digests.extend(digest.map(|digest| (member, digest)));
        }
        summer.add(&batch.bytes[start..]);
    }
    digests
}
