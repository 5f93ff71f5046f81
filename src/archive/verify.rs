//! Verifies what a search has found.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::bag::{Bag, ManifestName, root_of};
use super::digest::Algorithm;
use super::discover::{Search, Target};
use super::finding::{Finding, Problem, Status, Verdict};
use super::layout::{self, PROVENANCE};
use super::pack::{Form, Pack};
use super::provenance::Provenance;
use super::survey::Survey;
use super::{damage, list, rerun};
use crate::error::Result;
use crate::lang::Budget;
use crate::limits::{FileSize, MOST_INFLATED_MEGABYTES};

/// Targets for each thread between one telling of results and the next.
const BATCH: usize = 8;
const NOTHING_FOUND: &str = "no bag or checksum list was found here";

pub(crate) struct Verifier {
    /// Whether to read the originals and run the programmes again.
    pub rerun: bool,
    /// The highest step limit that a bag may ask for.
    pub max_steps: u64,
    /// In megabytes, what the entries of a pack that inflate over 200-fold may come to.
    pub max_inflate: u64,
    /// Where the paths of checksum lists start from.
    pub base: Option<PathBuf>,
    /// Counts files.
    pub bar: ProgressBar,
}

impl Default for Verifier {
    fn default() -> Self {
        Self {
            rerun: false,
            max_steps: Self::MOST_STEPS,
            max_inflate: MOST_INFLATED_MEGABYTES,
            base: None,
            bar: ProgressBar::hidden(),
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Audit {
    pub verdicts: Vec<Verdict>,
    /// How many files no bag or list covers.
    pub uncovered: usize,
}

impl Verifier {
    pub const MOST_STEPS: u64 = 10 * Budget::DEFAULT_STEPS;

    /// `tell` is given the verdicts as they come, in order.
    pub fn audit(
        &self,
        searches: &[Search],
        tell: &dyn Fn(&[Verdict]) -> Result<()>,
    ) -> Result<Audit> {
        // After a search's targets comes its end.
        let steps: Vec<(&Search, Option<&Target>)> = (searches.iter())
            .flat_map(|search| {
                search.targets.iter().map(Some).chain([None]).map(move |it| (search, it))
            })
            .collect();
        let mut loose: HashSet<&PathBuf> =
            searches.iter().flat_map(|search| &search.loose).collect();
        let (mut all, mut has_found) = (Audit::default(), false);
        for batch in steps.chunks(BATCH * rayon::current_num_threads()) {
            let verify =
                |(_, target): &(_, Option<&Target>)| target.map(|target| self.verify(target));
            let (told, parts) =
                (all.verdicts.len(), batch.par_iter().map(verify).collect::<Vec<_>>());
            for (&(search, target), part) in batch.iter().zip(parts) {
                let Some(mut part) = part else {
                    if !std::mem::take(&mut has_found) {
                        all.verdicts.push(Verdict::unread(
                            &search.path,
                            Problem::Unchecked,
                            NOTHING_FOUND,
                        ));
                    }
                    continue;
                };
                let is_aside = search.is_folder && matches!(target, Some(Target::Other(..)));
                has_found |= !part.verdicts.is_empty() && !is_aside;
                for verdict in &mut part.verdicts {
                    verdict.tidy();
                    for path in std::mem::take(&mut verdict.covers) {
                        loose.remove(&path);
                    }
                }
                all.uncovered += part.uncovered;
                all.verdicts.append(&mut part.verdicts);
            }
            tell(&all.verdicts[told..])?;
        }
        all.uncovered += loose.len();
        Ok(all)
    }

    fn verify(&self, target: &Target) -> Audit {
        let verdict = match target {
            Target::Bag(path) => self.verify_folder(path),
            Target::List { path, is_named } => {
                list::check_in_folder(path, *is_named, self.base.as_deref(), &self.bar)
            }
            Target::Pack { path, form, is_certain } => {
                match Pack::open(path, *form, self.max_inflate) {
                    Ok(pack) => return self.verify_pack(path, &pack, *form, *is_certain),
                    Err(flaw) => Verdict::unread(path, flaw.problem, flaw.cause),
                }
            }
            Target::Other(path, problem, cause) => Verdict::unread(path, *problem, cause),
        };
        Audit { verdicts: vec![verdict], uncovered: 0 }
    }

    pub(super) fn verify_folder(&self, path: &Path) -> Verdict {
        let mut verdict = Verdict::new(path, "BagIt");
        self.examine(&Bag::in_folder(path, &self.bar, &mut verdict), &mut verdict);
        verdict.tidy();
        verdict
    }

    /// A verdict for each bag and list. There is none for a sound pack that has neither.
    pub(super) fn verify_pack(
        &self,
        path: &Path,
        pack: &Pack,
        form: Form,
        is_certain: bool,
    ) -> Audit {
        let Survey { roots, loose, lists, unread } = Survey::of(pack);
        let is_alone = roots.len() == 1 && lists.is_empty();
        let place = |name: &str| match name.trim_end_matches('/') {
            name if is_alone || name.is_empty() => path.to_owned(),
            name => path.join(name),
        };
        let bag = |root: &&str| {
            let mut verdict = Verdict::new(&place(root), "BagIt");
            self.examine(&Bag::in_pack(pack, root, &self.bar, &mut verdict), &mut verdict);
            verdict
        };
        let mut verdicts: Vec<Verdict> = roots.par_iter().map(bag).collect();
        let mut uncovered: HashSet<usize> = loose.iter().copied().collect();
        for &at in &lists {
            let mut verdict = Verdict::new(&place(&pack.members[at].name), "checksum list");
            for covered in list::check_in_pack(pack, at, &self.bar, &mut verdict) {
                uncovered.remove(&covered);
            }
            verdicts.push(verdict);
        }

        let mut own = Verdict::new(path, form.title());
        let links = loose.iter().filter_map(|&at| pack.link_finding(at, ""));
        for found in pack.findings.iter().cloned().chain(links).chain(unread) {
            let is_within = !found.file.is_empty() && found.problem != Problem::Unsafe;
            match root_of(&roots, &found.file).filter(|_| is_within) {
                Some(bag) => {
                    let file = found.file[roots[bag].len()..].to_owned();
                    verdicts[bag].findings.push(Finding { file, ..found });
                }
                None if is_alone => verdicts[0].findings.push(found),
                None => own.findings.push(found),
            }
        }
        if verdicts.is_empty() {
            return Audit { verdicts: without_bag(own, pack, form, is_certain), uncovered: 0 };
        }
        verdicts.extend((!own.findings.is_empty()).then_some(own));
        verdicts[0].covers.extend(path.canonicalize());
        Audit { verdicts, uncovered: uncovered.len() }
    }

    /// What more there is to find, once a bag's bytes have been checked.
    fn examine(&self, bag: &Bag, verdict: &mut Verdict) {
        let tag_manifest = ManifestName::usual(true, Algorithm::Sha256);
        if bag.info(layout::VERSION_LABEL).is_some()
            && bag.content(&tag_manifest).is_none()
            && !bag.is_missing(&tag_manifest)
        {
            let cause = "chadless wrote it and it is gone, so the tag files may be unchecked";
            verdict.add(Problem::Irregular, &tag_manifest, cause);
        }
        let has_changed = verdict.findings.iter().any(|found| found.problem == Problem::Changed);
        if !has_changed && !self.rerun {
            return;
        }
        let provenance = provenance(bag);
        if has_changed {
            damage::explain(bag, provenance.as_ref().ok(), &mut verdict.findings);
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
            Ok(provenance) => rerun::rerun(bag, &provenance, &self.bar, verdict),
        }
    }
}

/// What is left to say of a pack in which nothing to verify was seen.
fn without_bag(mut verdict: Verdict, pack: &Pack, form: Form, is_certain: bool) -> Vec<Verdict> {
    verdict.findings.retain(|found| found.problem != Problem::Irregular);
    if !is_certain && verdict.status() == Status::Damaged {
        verdict.findings.retain(|found| found.problem == Problem::Unchecked);
        let cause = format!(
            "it may be a {} file that holds a bag, but cannot be read as one",
            form.title()
        );
        verdict.add(Problem::Unchecked, "", cause);
    }
    if pack.is_encrypted() {
        verdict.add(
            Problem::Unchecked,
            "",
            "it is encrypted, so unpack it to verify what it holds",
        );
    } else if pack.members.is_empty() && verdict.findings.is_empty() {
        verdict.add(Problem::Unchecked, "", format!("this {} file holds nothing", form.title()));
    }
    if verdict.findings.is_empty() { Vec::new() } else { vec![verdict] }
}

fn provenance(bag: &Bag) -> std::result::Result<Provenance, (Problem, String)> {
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
    let bytes =
        bag.content(PROVENANCE).and_then(|it| it.bytes(FileSize::READING)).unwrap_or_default();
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
