//! Builds a sound bag from a damaged one, its copies and loose files.

mod building;
mod combine;
mod finder;
mod kin;
mod pool;
mod remake;
mod unvouched;

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::finding::Status;
use super::pack::is_sound_gzip;
use super::staging::{Destination, Staging};
use super::verify::Verifier;
use crate::error::{Error, Result};
use crate::limits::FileSize;
use crate::workflow::unfinished;
use building::Account;
use finder::{INFLATING, WORK, are_alike};
use pool::{Pool, Source};

pub(crate) struct Mender {
    /// Whether a bag that exists is replaced.
    pub replaces: bool,
    /// As the verifier's.
    pub max_inflate: u64,
    /// Counts files.
    pub bar: ProgressBar,
}

impl Mender {
    /// The new bag is made only if the account has nothing lost.
    pub fn mend(&self, bag: &Path, from: &[PathBuf], new: &Path) -> Result<Account> {
        let destination = Destination::of(new, self.replaces).map_err(|it| it.at(new.display()))?;
        for input in from.iter().map(PathBuf::as_path).chain([bag]) {
            let real = input.canonicalize().map_err(|it| Error::from(it).at(input.display()))?;
            if destination.path.starts_with(&real) || real.starts_with(&destination.path) {
                let cause = Error::new("the new bag would alter this input; put it elsewhere (-o)");
                return Err(cause.at(input.display()));
            }
        }
        let (bag, others) =
            (Source::at(bag), from.iter().map(|it| Source::at(it)).collect::<Vec<_>>());
        let pool = self.pool(&bag, &others)?;
        let staging = Staging::begin(destination).map_err(|error| error.at(new.display()))?;
        let unmade = |error: Error| error.at(format_args!("{} was not made", new.display()));
        let mut account = self.attempt(&pool, &staging).map_err(unmade)?;
        if !account.lost.is_empty()
            && let Some(again) =
                self.attempt_with_gzip(&pool, &bag, &others, &staging).map_err(unmade)?
        {
            account = again;
        }
        if account.lost.is_empty() {
            staging.finish().map_err(unmade)?;
        }
        Ok(account)
    }

    fn pool(&self, bag: &Source, others: &[Source]) -> Result<Pool> {
        Pool::of(bag, others, self.max_inflate, &self.bar)
    }

    /// Whatever is built has to verify, or its faults count as losses.
    fn attempt(&self, pool: &Pool, staging: &Staging) -> Result<Account> {
        let mut account = building::build(pool, &staging.bag())?;
        if account.lost.is_empty() {
            let verifier = Verifier { bar: self.bar.clone(), ..Verifier::default() };
            for found in verifier.verify_folder(&staging.bag()).findings {
                match found.problem.status() {
                    Status::Warning => {
                        account.warnings.push(format!("{}: {}", found.file, found.detail))
                    }
                    _ => _ = account.lost.insert(found.file, found.detail),
                }
            }
        }
        account.mended.retain(|name, _| !account.lost.contains_key(name));
        Ok(account)
    }

    /// Damage to a tar.gz file spoils all that follows it, so its copies are combined as they are.
    fn attempt_with_gzip(
        &self,
        pool: &Pool,
        bag: &Source,
        others: &[Source],
        staging: &Staging,
    ) -> Result<Option<Account>> {
        let read = |file: &Source| Some((file.clone(), FileSize::COMBINED.read(&file.path).ok()?));
        let mut all = pool.broken_gzips.iter().filter_map(read);
        let Some(first) = all.next() else { return Ok(None) };
        let rest: Vec<_> = all.filter(|(_, bytes)| are_alike(&first.1, bytes)).collect();
        let (files, copies): (Vec<Source>, Vec<Vec<u8>>) = [first].into_iter().chain(rest).unzip();
        let Some(bytes) = combine::combine(&copies, WORK / INFLATING, &mut is_sound_gzip) else {
            return Ok(None);
        };
        staging.clear()?;
        let hold = unfinished::hold();
        std::fs::write(staging.packed(), bytes)?;
        drop(hold);
        let names: Vec<&str> = files.iter().map(|file| file.shown.as_str()).collect();
        let whole = Source { path: staging.packed(), shown: format!("({})", names.join(" + ")) };
        // What is left of the bag may not be enough to tell that this is its copy.
        let is_the_bag = files[0].path == bag.path;
        let pool = match is_the_bag {
            true => self.pool(&whole, others)?,
            false => self.pool(bag, &[others, &[whole]].concat())?,
        };
        let mut account = self.attempt(&pool, staging)?;
        if is_the_bag {
            account
                .mended
                .insert(bag.shown.clone(), format!("combined from {}", names.join(" and ")));
        }
        Ok(Some(account))
    }
}
