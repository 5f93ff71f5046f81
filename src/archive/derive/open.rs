//! Opens originals under their names in the collection, so that no result holds a machine's path.

use std::sync::Arc;

use super::Locate;
use crate::archive::provenance::Recipe;
use crate::code::{Code, builtin};
use crate::dump::as_text;
use crate::error::{Error, Result};
use crate::identify::{self, Content, Hints, Item};
use crate::lang;
use crate::limits::FileSize;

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
        let opened = identify::open_together(&paths, hints, || ());
        let rename = |((opened, path), name): ((Result<Item>, String), &String)| match opened {
            Ok(item) => Ok(renamed(item, name)),
            Err(error) => Err(Error::new(error.to_string().replace(&path, name))),
        };
        let paths = paths.iter().map(|path| path.display().to_string());
        opened.into_iter().zip(paths).zip(names).map(rename).collect()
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

fn renamed(mut item: Item, name: &str) -> Item {
    let path = std::mem::replace(&mut item.name, name.to_owned());
    if let Content::Punched(reading) = &mut item.content {
        let own = reading.origins.iter_mut().filter(|origin| origin.path == path);
        own.for_each(|origin| origin.path = name.to_owned());
    }
    item.warnings.iter_mut().for_each(|warning| *warning = warning.replace(&path, name));
    item
}
