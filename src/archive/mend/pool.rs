//! Every file that a bag may be mended from: its own, its copies', and loose ones.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use indicatif::ProgressBar;
use walkdir::WalkDir;

use crate::archive::bag::{self, Bag, PAYLOAD, resolve_within};
use crate::archive::claim::Claim;
use crate::archive::content::{Content, in_pack_order};
use crate::archive::digest::{Algorithm, Digest};
use crate::archive::layout::UNFINISHED;
use crate::archive::pack::{Form, HEAD, Kind, Pack, Packing};
use crate::error::{Error, Result};
use crate::input::shown;

/// A file that may serve. It is known by its number in the pool.
pub(super) struct Spare {
    /// As the user would name it.
    pub shown: String,
    /// Within its bag, or if it is in none, within its folder or pack.
    pub name: String,
    pub is_loose: bool,
    group: usize,
    at: At,
}

enum At {
    File(PathBuf),
    /// A pack and a member of it, by their numbers.
    Member(usize, usize),
}

/// The spares of one bag, by their `Bag::normal` names.
pub(super) type BagCopy = BTreeMap<String, usize>;

/// A path to read, and what to call it.
#[derive(Clone)]
pub(super) struct Source {
    pub path: PathBuf,
    pub shown: String,
}

/// One group's files, by one algorithm.
struct Digests {
    in_order: Vec<Option<Digest>>,
    spares: HashMap<Digest, usize>,
}

pub(super) struct Pool {
    pub spares: Vec<Spare>,
    /// The first is the bag that is to be mended. The others may be of any bag.
    pub copies: Vec<BagCopy>,
    /// In the payload of that bag.
    pub empty_folders: Vec<String>,
    /// Of sources that could not be read.
    pub warnings: Vec<String>,
    /// The tar.gz files that are damaged as such.
    pub broken_gzips: Vec<Source>,
    packs: Vec<Pack>,
    /// The spares of each folder or pack, which are summed together when one is first needed.
    groups: Vec<Range<usize>>,
    digests: Mutex<HashMap<(usize, Algorithm), Arc<Digests>>>,
    max_inflate: u64,
    bar: ProgressBar,
}

impl Pool {
    pub fn of(
        bag: &Source,
        others: &[Source],
        max_inflate: u64,
        bar: &ProgressBar,
    ) -> Result<Self> {
        let mut pool = Self {
            spares: Vec::new(),
            copies: Vec::new(),
            empty_folders: Vec::new(),
            warnings: Vec::new(),
            broken_gzips: Vec::new(),
            packs: Vec::new(),
            groups: Vec::new(),
            digests: Mutex::default(),
            max_inflate,
            bar: bar.clone(),
        };
        pool.add_bag(bag).map_err(|error| error.at(&bag.shown))?;
        for source in others {
            let first = pool.spares.len();
            match source.path.is_dir() {
                true => _ = pool.add_folder(source),
                false => {
                    let name = source.path.file_name().unwrap_or_default().to_string_lossy();
                    pool.add(source.shown.clone(), &name, At::File(source.path.clone()));
                }
            }
            pool.close_group(None);
            for spare in first..pool.spares.len() {
                let Spare { shown, is_loose: true, at: At::File(path), .. } = &pool.spares[spare]
                else {
                    continue;
                };
                let file = Source { path: path.clone(), shown: shown.clone() };
                if let Err(error) = pool.add_pack(&file) {
                    pool.warnings.push(format!("{}: {error}", file.shown));
                }
                pool.close_group(None);
            }
        }
        Ok(pool)
    }

    fn add_bag(&mut self, bag: &Source) -> Result<()> {
        let empty_folders = match bag.path.is_dir() {
            true => self.add_folder(bag),
            false => self
                .add_pack(bag)?
                .ok_or(Error::new("this is neither a folder nor a ZIP or tar file"))?,
        };
        let names = || self.spares.iter().map(|spare| spare.name.as_str());
        let before_payload =
            |name: &str| Some(name[..format!("/{name}").find("/data/")?].to_owned());
        let root = match bag::roots(names())[..] {
            [] => names().filter_map(before_payload).min_by_key(String::len).unwrap_or_default(),
            [root] => root.to_owned(),
            // With its own tag files gone, a bag shows those in its payload.
            _ if names().any(bag::is_in_payload) => String::new(),
            _ if bag.path.is_dir() => {
                return Err(Error::new("this holds several bags; name the one to mend"));
            }
            _ => {
                return Err(Error::new(
                    "this pack holds several bags; unpack the one to mend, or take another copy \
                     of it, name that as the bag, and give this pack after --from",
                ));
            }
        };
        let within = empty_folders.iter().filter_map(|folder| folder.strip_prefix(&root));
        self.empty_folders = within.filter(|it| bag::is_in_payload(it)).map(String::from).collect();
        self.empty_folders.push(PAYLOAD.to_owned());
        self.close_group(Some(root));
        Ok(())
    }

    fn add(&mut self, shown: String, name: &str, at: At) {
        let group = self.groups.len();
        self.spares.push(Spare { shown, name: name.to_owned(), is_loose: true, group, at });
    }

    /// Gives its empty folders. A link is followed only to a file within it.
    fn add_folder(&mut self, folder: &Source) -> Vec<String> {
        let (real_root, mut empty) = (folder.path.canonicalize().unwrap_or_default(), Vec::new());
        let walk = WalkDir::new(&folder.path).min_depth(1).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|it| !it.file_name().to_string_lossy().ends_with(UNFINISHED))
        {
            let Ok(entry) = entry.map_err(|error| self.warnings.push(error.to_string())) else {
                continue;
            };
            let (kind, path) = (entry.file_type(), entry.into_path());
            let parts = path.strip_prefix(&folder.path).unwrap_or(&path).iter();
            let name = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
            if kind.is_file() || kind.is_symlink() && resolve_within(&real_root, &path).is_ok() {
                self.add(shown(&path), &name, At::File(path));
            } else if kind.is_dir() && path.read_dir().is_ok_and(|mut all| all.next().is_none()) {
                empty.push(name);
            }
        }
        empty
    }

    /// Gives its empty folders, or None if the file is no pack.
    fn add_pack(&mut self, file: &Source) -> Result<Option<Vec<String>>> {
        let head =
            Content::File(file.path.clone()).head::<HEAD>().map_err(|it| Error::new(it.cause))?;
        let form = match Packing::of(&file.shown, &head) {
            None => return Ok(None),
            Some(Packing::Closed(_)) => {
                return Err(Error::new("only ZIP, tar and tar.gz are read"));
            }
            Some(Packing::Readable { form, .. }) => form,
        };
        let pack =
            Pack::open(&file.path, form, self.max_inflate).map_err(|it| Error::new(it.cause))?;
        if form == Form::TarGz && pack.is_broken() {
            self.broken_gzips.push(file.clone());
        }
        let (mut empty, mut unread) = (Vec::new(), None);
        for (at, member) in pack.members.iter().enumerate() {
            let is_named = || pack.find(&member.name) == Some(at);
            match (pack.resolve(at, ""), &member.kind) {
                // What unpacking would not leave may still serve, but is no part of a bag.
                (Ok(target), _) => {
                    let name = if is_named() { &member.name } else { "" };
                    self.add(
                        format!("{}/{}", file.shown, member.name),
                        name,
                        At::Member(self.packs.len(), target),
                    );
                }
                (_, Kind::Folder)
                    if is_named() && pack.under(&format!("{}/", member.name)).is_empty() =>
                {
                    empty.push(member.name.clone());
                }
                (_, Kind::Refused(_, cause)) => _ = unread.get_or_insert((&member.name, cause)),
                _ => {}
            }
        }
        self.warnings.extend(unread.map(|(name, cause)| format!("{}/{name}: {cause}", file.shown)));
        pack.rest();
        self.packs.push(pack);
        Ok(Some(empty))
    }

    /// Ends a folder or a pack, and finds the bags in it unless its one `root` is known.
    fn close_group(&mut self, root: Option<String>) {
        let group = self.groups.last().map_or(0, |last| last.end)..self.spares.len();
        if group.is_empty() && root.is_none() {
            return;
        }
        let names = self.spares[group.clone()].iter().map(|spare| spare.name.as_str());
        let roots = root.map_or_else(
            || bag::roots(names).into_iter().map(String::from).collect(),
            |it| vec![it],
        );
        let roots: Vec<&str> = roots.iter().map(String::as_str).collect();
        let mut copies = vec![BagCopy::new(); roots.len()];
        for (number, spare) in group.clone().zip(&mut self.spares[group.clone()]) {
            if let Some(bag) = bag::root_of(&roots, &spare.name).filter(|_| !spare.name.is_empty())
            {
                spare.name.drain(..roots[bag].len());
                spare.is_loose = false;
                // Two names may differ only in their normal form. The second is then kept under
                // a key that ends in NUL, as no name can.
                let normal = Bag::normal(&spare.name);
                if let Some(other) = copies[bag].insert(normal.clone(), number) {
                    let (kept, aside) =
                        if spare.name == normal { (number, other) } else { (other, number) };
                    copies[bag].extend([(normal.clone(), kept), (format!("{normal}\0"), aside)]);
                }
            }
        }
        self.copies.append(&mut copies);
        self.groups.push(group);
    }

    pub fn content(&self, spare: usize) -> Content<'_> {
        match &self.spares[spare].at {
            At::File(path) => Content::File(path.clone()),
            At::Member(pack, member) => Content::Packed(&self.packs[*pack], *member),
        }
    }

    fn digests(&self, group: usize, algorithm: Algorithm) -> Arc<Digests> {
        let known = || self.digests.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(digests) = known().get(&(group, algorithm)) {
            return Arc::clone(digests);
        }
        let range = self.groups[group].clone();
        self.bar.inc_length(range.len() as u64);
        let digest = |index: usize| {
            let (mut sums, flaw) = self.content(range.start + index).sums([algorithm]);
            self.bar.inc(1);
            sums.digests.pop().filter(|_| flaw.is_none_or(|flaw| flaw.is_damage()))
        };
        let in_order = in_pack_order(range.len(), |_| None, digest);
        if let Some(Content::Packed(pack, _)) =
            range.clone().next().map(|first| self.content(first))
        {
            pack.rest();
        }
        let found =
            in_order.iter().zip(range).rev().filter_map(|(it, spare)| Some((it.clone()?, spare)));
        let digests = Arc::new(Digests { spares: found.collect(), in_order });
        known().insert((group, algorithm), Arc::clone(&digests));
        digests
    }

    /// None if it cannot be read.
    pub fn digest(&self, spare: usize, algorithm: Algorithm) -> Option<Digest> {
        let group = self.spares[spare].group;
        self.digests(group, algorithm).in_order[spare - self.groups[group].start].clone()
    }

    pub fn holds(&self, spare: usize, claim: &Claim) -> bool {
        self.digest(spare, claim.algorithm).is_some_and(|digest| digest == claim.digest)
    }

    /// The first spare with this checksum, whatever its name.
    pub fn find(&self, claim: &Claim) -> Option<usize> {
        let within =
            |group| self.digests(group, claim.algorithm).spares.get(&claim.digest).copied();
        (0..self.groups.len()).find_map(within)
    }
}

impl Source {
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), shown: shown(path) }
    }
}
