//! Tries a target's seeds and then their mutants, and keeps whatever fails in `target/fuzz`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::trial::Case;
use super::{Target, files_in, in_project, pick};

/// An input that takes so long has hung, however busy the machine is.
const HANG: Duration = Duration::from_secs(90);
/// In a long run, an input that takes more than these is a finding.
const SLOW: Duration = Duration::from_secs(4);
const MOST_MEGABYTES: u64 = 700;
const MOST_KEPT: usize = 3000;

fn setting<T: std::str::FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} cannot be `{text}`")))
}

pub(super) fn run(targets: Vec<Target>) {
    let only: Option<String> = setting("CHADLESS_FUZZ_ONLY");
    let is_wanted = |target: &Target| only.as_ref().is_none_or(|only| target.name.contains(only));
    let findings: Vec<String> = targets.into_iter().filter(is_wanted).flat_map(watched).collect();
    assert!(findings.is_empty(), "\n{}", findings.join("\n"));
}

/// Runs on a thread of its own, which is left behind if it hangs.
fn watched(target: Target) -> Vec<String> {
    let folder = in_project("target/fuzz").join(&target.name);
    let (begun, watch) = mpsc::channel();
    let mut campaign = Campaign::new(folder.clone(), begun);
    let worker = std::thread::spawn(move || {
        campaign.pursue(&target);
        campaign.findings
    });
    let mut last = Case::default();
    loop {
        match watch.recv_timeout(HANG) {
            Ok(case) => last = case,
            Err(RecvTimeoutError::Disconnected) => return worker.join().unwrap(),
            Err(RecvTimeoutError::Timeout) => return vec![keep(&folder, &last, "it hangs")],
        }
    }
}

/// The file's name is the case's choice of flags.
fn keep(folder: &Path, case: &Case, fault: &str) -> String {
    let file = folder.join(format!("{:016x}", case.choice));
    std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&file, &case.bytes)).unwrap();
    format!("{}: {fault}", file.display())
}

struct Campaign {
    folder: PathBuf,
    /// None for the quick run.
    length: Option<Duration>,
    chance: Rng,
    begun: Sender<Case>,
    kept: Vec<Vec<u8>>,
    outcomes: HashSet<String>,
    findings: Vec<String>,
}

impl Campaign {
    fn new(folder: PathBuf, begun: Sender<Case>) -> Self {
        Self {
            folder,
            length: setting("CHADLESS_FUZZ").map(Duration::from_secs),
            chance: Rng::with_seed(setting("CHADLESS_FUZZ_SEED").unwrap_or(1)),
            begun,
            kept: Vec::new(),
            outcomes: HashSet::new(),
            findings: Vec::new(),
        }
    }

    fn pursue(&mut self, target: &Target) {
        let start = Instant::now();
        let mut seeds: Vec<Case> =
            target.seeds.iter().map(|bytes| Case { bytes: bytes.clone(), choice: 0 }).collect();
        if self.length.is_some() {
            seeds.extend(files_in(&self.folder).iter().map(|file| stored(file)));
        }
        for seed in seeds {
            self.attempt(target, &seed);
            self.kept.push(seed.bytes);
        }
        let (seeds, mut tried) = (self.kept.len(), 0);
        while self.length.map_or(tried < target.quick_run, |length| start.elapsed() < length) {
            // Seeds are sound, so their mutants get furthest.
            let parents = &self.kept[..if self.chance.bool() { seeds } else { self.kept.len() }];
            let [parent, other] = [parents, &self.kept].map(|all| pick(all, &mut self.chance));
            let bytes = (target.mutation)(parent, other, &mut self.chance);
            let case = Case { bytes, choice: self.chance.u64(..) };
            if self.attempt(target, &case) && self.kept.len() < MOST_KEPT {
                self.kept.push(case.bytes);
            }
            tried += 1;
        }
        let _ = std::fs::remove_file(self.folder.with_extension("last"));
        println!("{}: {tried} mutants, {} outcomes", target.name, self.outcomes.len());
    }

    /// Gives whether the outcome was of a new kind.
    fn attempt(&mut self, target: &Target, case: &Case) -> bool {
        let _ = self.begun.send(case.clone());
        if self.length.is_some() {
            // An overflow of the stack or of memory ends the process, and leaves only this.
            let _ = std::fs::create_dir_all(&self.folder);
            let _ = std::fs::write(self.folder.with_extension("last"), &case.bytes);
        }
        let start = Instant::now();
        let (kind, case, fault) = match case.try_on(target) {
            Ok(outcome) => match self.length.and_then(|_| excess(start.elapsed())) {
                None => return self.outcomes.insert(kind_of(&outcome)),
                Some(excess) => (kind_of(&excess) + &kind_of(&outcome), case.clone(), excess),
            },
            Err(panic) if self.outcomes.contains(&panic.place) => return false,
            Err(panic) => {
                let (case, panic) = case.clone().shrunk(target, panic);
                (panic.place.clone(), case, format!("{}: {}", panic.place, panic.message))
            }
        };
        if self.outcomes.insert(kind) {
            self.findings.push(keep(&self.folder, &case, &fault));
        }
        false
    }
}

/// An earlier finding, or any file that has been put there as a further seed.
fn stored(file: &Path) -> Case {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let choice = u64::from_str_radix(&name, 16).unwrap_or(0);
    Case { bytes: std::fs::read(file).unwrap(), choice }
}

/// An outcome without its numbers and quotations.
fn kind_of(outcome: &str) -> String {
    let unquoted = outcome.split('`').step_by(2).flat_map(str::split_whitespace);
    unquoted.filter(|word| !word.contains(char::is_numeric)).take(24).collect()
}

fn excess(time: Duration) -> Option<String> {
    let memory = take_peak_megabytes().filter(|&peak| peak > MOST_MEGABYTES);
    let slow = (time > SLOW).then(|| format!("it takes {time:.0?}"));
    memory.map(|peak| format!("it takes {peak} MB")).or(slow)
}

/// Since it was last over the limit. Only Linux tells.
fn take_peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    let peak = kilobytes.parse::<u64>().ok()? >> 10;
    if peak > MOST_MEGABYTES {
        std::fs::write("/proc/self/clear_refs", "5").ok()?;
    }
    Some(peak)
}
