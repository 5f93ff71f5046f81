//! Opens originals under their names in the collection, so that no result holds a machine's path.

use std::sync::Arc;

use crate::archive::content::Held;
use crate::archive::provenance::Recipe;
use crate::code::{Code, builtin};
use crate::dump::as_text;
use crate::error::Result;
use crate::identify::{Hints, Item};
use crate::lang;
use crate::limits::FileSize;
use crate::restore::join::Gaps;
use crate::workflow;

/// An original, given its name in the collection.
pub(in crate::archive) type Locate<'a> = &'a (dyn Fn(&str) -> Result<Held> + Sync);

/// For an item of which the curator has stated nothing. A damaged card is kept, in doubt.
pub(in crate::archive) fn hints() -> Hints {
    Hints { salvage: true, ..Hints::default() }
}

pub(super) struct Opener<'a> {
    pub recipe: &'a Recipe,
    pub locate: Locate<'a>,
}

impl Opener<'_> {
    /// The item's own files.
    pub fn items(&self, scanned: Option<Vec<Item>>) -> Result<Vec<Item>> {
        let hints = Hints {
            format: self.recipe.format.clone(),
            code: self.code()?,
            language: self.recipe.language.as_deref().map(lang::named).transpose()?,
            ..hints()
        };
        match scanned {
            Some(pictures) => Ok(workflow::join_scanned(pictures, &hints, Gaps::Spliced)),
            None => self.open(&self.recipe.files, &hints),
        }
    }

    pub fn open(&self, names: &[String], hints: &Hints) -> Result<Vec<Item>> {
        let held = names.iter().map(|name| (self.locate)(name)).collect::<Result<Vec<_>>>()?;
        let inputs = names.iter().zip(&held).map(|(name, held)| held.input(name));
        workflow::open_together(inputs, hints, Some(Gaps::Spliced), &|_| ()).all()
    }

    fn code(&self) -> Result<Option<Arc<Code>>> {
        let Some(table) = &self.recipe.code_table else {
            return Ok(self.recipe.code.as_deref().map(builtin).transpose()?.cloned());
        };
        let bytes = match (self.locate)(table)? {
            Held::File(path) => FileSize::CODE_TABLE.read(&path),
            Held::Bytes(bytes) => FileSize::CODE_TABLE.check(bytes.len() as u64).map(|()| bytes),
        };
        let code = bytes.and_then(|bytes| Code::parse(table, &as_text(&bytes)?));
        Ok(Some(Arc::new(code.map_err(|error| error.at(table))?)))
    }
}
