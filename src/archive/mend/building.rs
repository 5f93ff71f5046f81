//! Fills a new bag: first the tag manifests, then what they list, then what that lists.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Component, Path, PathBuf};

use super::finder::{Finder, Found};
use super::kin::Kin;
use super::pool::Pool;
use super::remake::{Lacking, remake};
use super::unvouched::{choose_manifest, choose_tag};
use crate::archive::bag::{Bag, INFO, Listed, ManifestName, is_in_payload, is_standard_tag};
use crate::archive::claim::Claim;
use crate::error::{Error, Result};
use crate::input::{is_system_file, unportable, windows_objection};
use crate::limits::FileSize;
use crate::workflow::{folder_of, unfinished};

/// What became of the files that were not simply copied. Each has its name, and a remark.
#[derive(Default)]
pub(crate) struct Account {
    pub mended: BTreeMap<String, String>,
    pub lost: BTreeMap<String, String>,
    pub left_out: BTreeMap<String, String>,
    pub warnings: Vec<String>,
    /// How many files were written.
    pub files: usize,
}

pub(super) fn build(pool: &Pool, root: &Path) -> Result<Account> {
    let mut building = Building {
        root: root.to_owned(),
        pool,
        kin: Kin::of(pool),
        finder: Finder::new(pool),
        placed: HashSet::new(),
        used: HashSet::new(),
        lacking: BTreeMap::new(),
        failure: None,
        account: Account { warnings: pool.warnings.clone(), ..Account::default() },
    };
    building.fill()?;
    let names: BTreeSet<&str> = building.placed.iter().map(String::as_str).collect();
    let warning = |(name, cause)| format!("{name}: {cause}");
    building.account.warnings.extend(unportable(names.into_iter()).into_iter().map(warning));
    Ok(Account { files: building.placed.len(), ..building.account })
}

struct Building<'a> {
    root: PathBuf,
    pool: &'a Pool,
    kin: Kin<'a>,
    finder: Finder<'a>,
    placed: HashSet<String>,
    /// The spares that were copied.
    used: HashSet<usize>,
    /// The listed files that have not been found.
    lacking: BTreeMap<String, Claim>,
    /// Of a write, while files are being remade.
    failure: Option<Error>,
    account: Account,
}

fn is_manifest(name: &str, is_for_tags: bool) -> bool {
    ManifestName::of(name).is_some_and(|it| it.is_for_tags == is_for_tags && it.algorithm.is_some())
}

/// Windows takes a manifest's `\` for `/`, as `verify` does.
fn objection_of_this_system(name: &str) -> Option<String> {
    cfg!(windows).then(|| windows_objection(&name.replace('\\', "/")))?
}

fn unheld(cause: &str) -> String {
    format!("{cause}; mend this bag on Linux")
}

impl Building<'_> {
    fn fill(&mut self) -> Result<()> {
        let all_names = self.kin.copies.iter().flat_map(|copy| copy.keys());
        let tags: BTreeSet<&String> = all_names.filter(|name| !is_in_payload(name)).collect();
        let mut manifests = Vec::new();
        for name in tags.iter().filter(|name| is_manifest(name, true)) {
            manifests.push(self.add_unvouched_manifest(name)?);
        }
        let (has_tag_manifest, vouched) = (!manifests.is_empty(), self.wanted(manifests));
        self.add_all(&vouched)?;

        let mut manifests = Vec::new();
        for (name, claim) in vouched.iter().filter(|(name, _)| is_manifest(name, false)) {
            let listed = self.read_back(name);
            if self.placed.contains(name)
                && !self.kin.is_own(claim)
                && !self.kin.admits(name, &listed)
            {
                self.lose(name, "the copies' is of another edition of the bag");
            }
            manifests.push(listed);
        }
        let is_list_vouched = !manifests.is_empty();
        for name in tags.iter().filter(|name| !vouched.contains_key(**name)) {
            if is_manifest(name, false) {
                manifests.push(self.add_unvouched_manifest(name)?);
            } else if !is_manifest(name, true) {
                self.add_unvouched_tag(name, has_tag_manifest)?;
            }
        }
        let is_listed_at_all = manifests.iter().any(|listed| !listed.files.is_empty());
        let payload = self.wanted(manifests);
        self.add_all(&payload)?;
        if !self.lacking.is_empty() {
            remake(&self.root.clone(), self);
        }
        self.failure.take().map_or(Ok(()), Err)?;
        self.name_the_lacking();
        if is_listed_at_all || self.account.lost.is_empty() {
            self.name_the_unlisted(is_list_vouched);
        }
        for folder in &self.pool.empty_folders {
            let _hold = unfinished::hold();
            // A listed file may have the name.
            let _ = fs::create_dir_all(self.root.join(folder));
        }
        Ok(())
    }

    /// Each listed file, with the strongest of its checksums.
    fn wanted(&self, manifests: Vec<Listed>) -> BTreeMap<String, Claim> {
        let mut files: Vec<_> = manifests.into_iter().flat_map(|listed| listed.files).collect();
        files.sort_by_key(|file| (file.claim.algorithm.is_proof(), file.claim.algorithm));
        files.into_iter().map(|file| (self.kin.name(&file), file.claim)).collect()
    }

    fn read_back(&self, manifest: &str) -> Listed {
        let bytes = FileSize::LIST.read(&self.root.join(manifest)).unwrap_or_default();
        self.kin.listed(manifest, &bytes).unwrap_or_default()
    }

    fn lose(&mut self, name: &str, cause: &str) {
        self.account.mended.remove(name);
        self.account.lost.insert(name.to_owned(), cause.to_owned());
    }

    fn add_unvouched_manifest(&mut self, name: &str) -> Result<Listed> {
        match choose_manifest(&self.kin, &self.finder, name) {
            Ok(found) => self.place(name, &found).map(|()| self.read_back(name)),
            Err(best) => {
                self.lose(
                    name,
                    "no checksum covers it, and the files bear out no copy of it in full",
                );
                Ok(best)
            }
        }
    }

    fn add_unvouched_tag(&mut self, name: &str, has_tag_manifest: bool) -> Result<()> {
        let holders = self.kin.copies.iter().filter(|copy| copy.contains_key(name)).count();
        let is_own = self.kin.copies[0].contains_key(name);
        let is_moved =
            self.kin.copies.iter().any(|it| it.get(name).is_some_and(|it| self.used.contains(it)));
        let is_common = 2 * holders > self.kin.copies.len();
        let belongs = is_standard_tag(name) || is_common || is_own && !has_tag_manifest;
        if is_moved || is_system_file(name) {
            return Ok(());
        } else if !belongs {
            let warning =
                format!("{name}: a copy has it, but no manifest lists it; it is left out");
            self.account.warnings.extend((!is_own).then_some(warning));
            return Ok(());
        }
        let Some(found) = choose_tag(&self.kin, name) else {
            self.lose(name, "no checksum covers it, and its copies are faulty or do not agree");
            return Ok(());
        };
        self.account
            .warnings
            .push(format!("{name}: no checksum covers it, so it is taken on trust"));
        self.place(name, &found)
    }

    fn add_all(&mut self, wanted: &BTreeMap<String, Claim>) -> Result<()> {
        let mut whole = Vec::new();
        for (name, claim) in wanted {
            match self.finder.find(name, claim) {
                Some(Found::Spare(spare)) => whole.push((spare, name)),
                Some(made) => self.place(name, &made)?,
                None => _ = self.lacking.insert(name.clone(), claim.clone()),
            }
        }
        // A pack is far quicker to read from front to back.
        whole.sort_unstable();
        whole.into_iter().try_for_each(|(spare, name)| self.place(name, &Found::Spare(spare)))
    }

    fn place(&mut self, name: &str, found: &Found) -> Result<()> {
        let is_plain = |part| matches!(part, Component::Normal(_));
        if !Path::new(name).components().all(is_plain) || name.ends_with('/') {
            self.lose(name, "it is not a plain path within the bag");
            return Ok(());
        } else if let Some(objection) = objection_of_this_system(name) {
            // The name may be a damaged manifest's, which another attempt will mend.
            self.lose(name, &unheld(&objection));
            return Ok(());
        } else if !self.placed.insert(name.to_owned()) {
            return Ok(());
        }
        self.write(name, found).map_err(|error| error.at(name))?;
        let own = self.kin.copies[0].get(&Bag::normal(name));
        let how = match found {
            Found::Spare(spare) => {
                self.used.insert(*spare);
                (own != Some(spare)).then(|| format!("from {}", self.pool.spares[*spare].shown))
            }
            Found::Made(_, how) => Some(how.clone()),
        };
        self.account.mended.extend(how.map(|how| (name.to_owned(), how)));
        Ok(())
    }

    fn write(&self, name: &str, found: &Found) -> Result<()> {
        let (path, hold) = (self.root.join(name), unfinished::hold());
        fs::create_dir_all(folder_of(&path))?;
        let mut file = File::create_new(&path).map_err(|error| match path.is_file() {
            true => {
                Error::new(unheld("this disk takes it and another of the bag's files for one name"))
            }
            false => error.into(),
        })?;
        drop(hold);
        let content = match found {
            Found::Made(bytes, _) => return Ok(file.write_all(bytes)?),
            Found::Spare(spare) => self.pool.content(*spare),
        };
        match content.copy_to(&mut file) {
            // Whatever its pack says of it, the new bag is verified before it is kept.
            Err(flaw) if !flaw.is_damage() => return Err(Error::new(flaw.cause)),
            // A file system that keeps no times still keeps the bytes.
            _ => _ = content.modified().map(|time| file.set_modified(time)),
        }
        Ok(())
    }

    fn name_the_lacking(&mut self) {
        for name in std::mem::take(&mut self.lacking).into_keys() {
            let key = Bag::normal(&name);
            let cause = match self.kin.copies.iter().filter(|copy| copy.contains_key(&key)).count()
            {
                0 => "no copy has it, and no other file has its checksum",
                1 => "its only copy fails its checksum, and no other file has that",
                _ => "every copy fails its checksum, and so does each combination that was tried",
            };
            self.lose(&name, cause);
        }
    }

    /// The bag's files that the new one does not have. Unless something proves the manifest whole,
    /// one that every copy has may be a file whose line is lost.
    fn name_the_unlisted(&mut self, is_list_vouched: bool) {
        let info = FileSize::LIST.read(&self.root.join(INFO)).unwrap_or_default();
        let has_oxum = String::from_utf8_lossy(&info).to_lowercase().contains("payload-oxum");
        for (key, spare) in self.kin.copies[0] {
            let name = &self.pool.spares[*spare].name;
            if self.placed.contains(name) || self.account.lost.contains_key(name) {
                continue;
            }
            let (is_moved, is_proved) = (self.used.contains(spare), is_list_vouched || has_oxum);
            let is_everywhere = self.kin.copies.iter().all(|copy| copy.contains_key(key));
            if is_everywhere && !is_proved && !is_moved && !is_system_file(name) {
                self.lose(name, "no manifest lists it, and nothing shows that they are whole");
            } else {
                let cause = if is_moved {
                    "it is kept under its listed name"
                } else {
                    "no manifest lists it"
                };
                self.account.left_out.insert(name.clone(), cause.to_owned());
            }
        }
    }
}

impl Lacking for Building<'_> {
    fn lacks(&self, name: &str) -> bool {
        self.lacking.contains_key(name)
    }

    fn offer(&mut self, name: &str, bytes: &[u8], how: &str) {
        if self.lacking.get(name).is_some_and(|it| it.algorithm.is_proof() && it.holds_for(bytes)) {
            self.lacking.remove(name);
            let placed = self.place(name, &Found::Made(bytes.into(), how.to_owned()));
            self.failure = self.failure.take().or(placed.err());
        }
    }
}
