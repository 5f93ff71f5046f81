//! Verifies one bag or list.

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::bag::{Bag, ManifestName};
use super::digest::Algorithm;
use super::discover::Target;
use super::finding::{Problem, Verdict};
use super::layout::{self, PROVENANCE};
use super::provenance::Provenance;
use super::{damage, list, rerun};
use crate::limits::FileSize;

pub(crate) struct Verifier {
    /// Whether to read the originals and run the programmes again.
    pub rerun: bool,
    /// The highest step limit that a bag may ask for.
    pub max_steps: u64,
    /// Where the paths of checksum lists start from.
    pub base: Option<PathBuf>,
    /// Counts files.
    pub bar: ProgressBar,
}

impl Verifier {
    pub fn verify(&self, target: &Target) -> Verdict {
        let mut verdict = match target {
            Target::Bag(path) => self.verify_bag(path),
            Target::List(path) => {
                let mut verdict = Verdict::new(path, "checksum list");
                list::check(path, self.base.as_deref(), &self.bar, &mut verdict);
                verdict
            }
            Target::Other(path, problem, cause) => {
                let mut verdict = Verdict::new(path, "");
                verdict.add(*problem, "", cause);
                verdict
            }
        };
        // A fault may have shown in several manifests, or in several ways.
        verdict.findings.sort();
        verdict.findings.dedup_by(|next, kept| {
            next == kept
                || (next.problem, kept.problem) == (Problem::Missing, Problem::Missing)
                    && next.file == kept.file
        });
        verdict
    }

    fn verify_bag(&self, path: &Path) -> Verdict {
        let mut verdict = Verdict::new(path, "BagIt");
        let bag = Bag::check(path, &self.bar, &mut verdict);
        let tag_manifest = ManifestName::usual(true, Algorithm::Sha256);
        if bag.info(layout::VERSION_LABEL).is_some() && bag.path(&tag_manifest).is_none() {
            let cause = "chadless wrote it and it is gone, so the tag files may be unchecked";
            verdict.add(Problem::Irregular, &tag_manifest, cause);
        }
        let has_changed = verdict.findings.iter().any(|found| found.problem == Problem::Changed);
        if !has_changed && !self.rerun {
            return verdict;
        }
        let provenance = provenance(&bag);
        if has_changed {
            damage::explain(&bag, provenance.as_ref().ok(), &mut verdict.findings);
        }
        match provenance {
            _ if !self.rerun => {}
            Err((problem, cause)) => verdict.add(problem, "", format!("not rerun: {cause}")),
            Ok(provenance) if provenance.options.max_steps > self.max_steps => {
                let steps = provenance.options.max_steps;
                let cause =
                    format!("not rerun: its programmes may take {steps} steps (--max-steps)");
                verdict.add(Problem::Unchecked, "", cause);
            }
            Ok(provenance) => rerun::rerun(&bag, &provenance, &self.bar, &mut verdict),
        }
        verdict
    }
}

fn provenance(bag: &Bag) -> Result<Provenance, (Problem, String)> {
    let later = |version: &dyn std::fmt::Display| {
        (
            Problem::Unchecked,
            format!("its layout is of version {version}, which needs a later chadless"),
        )
    };
    let stated = bag.info(layout::VERSION_LABEL);
    if let Some(version) = stated.and_then(|text| text.parse::<u32>().ok())
        && version > layout::VERSION
    {
        return Err(later(&version));
    }
    let bytes = bag
        .path(PROVENANCE)
        .and_then(|path| FileSize::READING.read(&path).ok())
        .unwrap_or_default();
    match serde_json::from_slice::<Provenance>(&bytes) {
        Err(_) if stated.is_none() => {
            Err((Problem::Irregular, "chadless did not make this bag".to_owned()))
        }
        _ if bag.is_missing(PROVENANCE) || !bytes.is_empty() && !bag.is_sound(PROVENANCE) => {
            Err((Problem::Irregular, format!("{PROVENANCE} is not sound")))
        }
        Err(error) => Err((Problem::Malformed, format!("{PROVENANCE}: {error}"))),
        Ok(provenance) if provenance.layout > layout::VERSION => Err(later(&provenance.layout)),
        Ok(provenance) => Ok(provenance),
    }
}
