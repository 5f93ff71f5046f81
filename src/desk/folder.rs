//! The one way to a file: by a name within the folder, through no link.

use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use crate::error::{Error, Result};
use crate::identify::{Hints, Item};
use crate::input::{Input, is_forbidden, is_system_file, windows_objection};
use crate::restore::join::Gaps;
use crate::workflow::{self, Destination, Step};

/// File systems allow 255, which leaves room for a number and a further extension.
const LONGEST_NAME: usize = 200;
/// Of a longer name, so many bytes are kept from its start and from its end.
const KEPT_START: usize = 150;
const KEPT_END: usize = 40;

/// Names within it have `/` between their parts on every system.
pub(crate) struct Folder {
    root: PathBuf,
}

impl Folder {
    pub fn at(path: &Path) -> Result<Self> {
        let root = path.canonicalize().map_err(|error| Error::from(error).at(path.display()))?;
        let cause = if !root.is_dir() {
            "this is not a folder"
        } else if root.ancestors().any(is_bag) {
            "working here would alter a bag; name the folder that holds the bag"
        } else {
            return Ok(Self { root });
        };
        Err(Error::new(cause).at(path.display()))
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where a name leads, whether or not anything is there.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        let mut path = self.root.clone();
        for part in name.split('/') {
            let is_whole = Path::new(part).components().eq([Component::Normal(part.as_ref())]);
            let cause = if !is_whole || cfg!(windows) && !is_portable(part) {
                "this is not a name within the desk's folder"
            } else if part.starts_with('.') {
                "hidden files are left alone"
            } else if is_bag(&path) {
                "this is within a bag, which is left as it is"
            } else if path.join(part).is_symlink() {
                "this is a link, and the desk follows none"
            } else {
                path.push(part);
                continue;
            };
            return Err(Error::new(cause).at(name));
        }
        Ok(path)
    }

    /// A plain file that exists.
    pub fn file(&self, name: &str) -> Result<PathBuf> {
        let path = self.path(name)?;
        path.is_file().then_some(path).ok_or_else(|| Error::new("there is no such file").at(name))
    }

    /// It changes whenever the file does.
    pub fn stamp(&self, name: &str) -> Result<String> {
        let about = self.file(name)?.metadata()?;
        let time = about.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default();
        Ok(format!("{}-{}", about.len(), time.as_nanos()))
    }

    /// `wanted` if nothing has that name, and otherwise `tape (2).jpg` or the like.
    pub fn vacant(&self, wanted: &str) -> Result<String> {
        let last = wanted.rfind('/').map_or(0, |slash| slash + 1);
        let dot = wanted[last..].find('.').map_or(wanted.len(), |dot| last + dot);
        let (stem, extension) = wanted.split_at(dot);
        let numbered = (2u32..).map(|number| format!("{stem} ({number}){extension}"));
        let is_vacant = |name: &String| self.root.join(name).symlink_metadata().is_err();
        // The parts before the last are checked first, so that nothing is looked for outside.
        self.path(&format!("{stem} (1){extension}"))?;
        let found = std::iter::once(wanted.to_owned()).chain(numbered).find(is_vacant);
        found.ok_or_else(|| Error::new("no name is free").at(wanted))
    }

    /// Writes a file whole, under a name that nothing has, and gives that name.
    pub fn create(
        &self,
        wanted: &str,
        content: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<String> {
        let name = self.vacant(wanted)?;
        Destination { path: &self.path(&name)?, replaces: false, inputs: &[] }.write(content)?;
        Ok(name)
    }

    /// Opens the parts of one tape, deck or programme, as the commands do.
    pub fn open(
        &self,
        names: &[String],
        hints: &Hints,
        tell: &(dyn Fn(Step) + Sync),
    ) -> Result<Vec<Item>> {
        let paths = names.iter().map(|name| self.file(name)).collect::<Result<Vec<_>>>()?;
        let inputs = names.iter().zip(&paths).map(|(name, path)| Input::Renamed(name, path));
        workflow::open_together(inputs, hints, Some(Gaps::Spliced), tell).all()
    }
}

pub(super) fn is_bag(folder: &Path) -> bool {
    folder.join("bagit.txt").symlink_metadata().is_ok()
}

/// A relative path as a name.
pub(super) fn name_of(path: &Path) -> Option<String> {
    let parts = path.components().map(|part| part.as_os_str().to_str());
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
}

/// One name that every system can hold, as like `wanted` as may be.
pub(super) fn portable(wanted: &str) -> String {
    let mended = wanted.replace(|glyph: char| glyph.is_control() || is_forbidden(glyph), "_");
    let mut name = mended.trim_matches(['.', ' ']).to_owned();
    if name.len() > LONGEST_NAME {
        let kept =
            [name.floor_char_boundary(KEPT_START), name.ceil_char_boundary(name.len() - KEPT_END)];
        name.replace_range(kept[0]..kept[1], "…");
    }
    // The one would not be listed, and the other would make the folder a bag.
    if is_portable(&name) && !is_system_file(&name) && !name.eq_ignore_ascii_case("bagit.txt") {
        name
    } else {
        format!("_{name}")
    }
}

fn is_portable(name: &str) -> bool {
    !name.is_empty() && windows_objection(name).is_none()
}
