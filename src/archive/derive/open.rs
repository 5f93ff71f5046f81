//! Opens originals under their names in the collection, so that no result holds a machine's path.

use std::sync::Arc;

use super::Locate;
use crate::archive::provenance::Recipe;
use crate::code::{Code, builtin};
use crate::dump::as_text;
use crate::error::Result;
use crate::identify::{Hints, Item};
use crate::input::Input;
use crate::lang;
use crate::limits::FileSize;
use crate::restore::join::Gaps;
use crate::workflow;

pub(super) struct Opener<'a> {
    pub recipe: &'a Recipe,
    pub locate: Locate<'a>,
}

impl Opener<'_> {
    /// The item's own files. A damaged card is kept, in doubt.
    pub fn items(&self) -> Result<Vec<Item>> {
        let hints = Hints {
            format: self.recipe.format.clone(),
            code: self.code()?,
            language: self.recipe.language.as_deref().map(lang::named).transpose()?,
            salvage: true,
            ..Hints::default()
        };
        self.open(&self.recipe.files, &hints)
    }

    pub fn open(&self, names: &[String], hints: &Hints) -> Result<Vec<Item>> {
        let paths = names.iter().map(|name| (self.locate)(name)).collect::<Result<Vec<_>>>()?;
        let inputs = names.iter().zip(&paths).map(|(name, path)| Input::Renamed(name, path));
        workflow::open_together(inputs, hints, Some(Gaps::Spliced), &|_| ()).all()
    }

    fn code(&self) -> Result<Option<Arc<Code>>> {
        let Some(table) = &self.recipe.code_table else {
            return Ok(self.recipe.code.as_deref().map(builtin).transpose()?.cloned());
        };
        let bytes = FileSize::CODE_TABLE.read(&(self.locate)(table)?);
        let code = bytes.and_then(|bytes| Code::parse(table, &as_text(&bytes)?));
        Ok(Some(Arc::new(code.map_err(|error| error.at(table))?)))
    }
}
