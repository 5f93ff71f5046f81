//! The one door: any input becomes an item, with its format, code and language.

mod codes;
mod evidence;
mod findings;
mod format;
mod guess;
mod item;
mod language;
mod lettering;
mod model;
mod picture;
mod sample;
mod settle;
mod survey;
mod turn;

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use crate::code::Code;
use crate::dump::Context;
use crate::error::{Error, Result};
use crate::input::{self, Input};
use crate::lang::Language;
use crate::medium::Kind;

pub(crate) use codes::nearest_code;
pub(crate) use findings::{Candidate, Findings, Nature, Spots};
pub(crate) use format::named as input_format;
pub(crate) use item::{Content, Item, source};
pub(crate) use picture::PictureHints;

pub(crate) const PICTURE_FORMATS: [&str; 6] = ["jpeg", "png", "tiff", "bmp", "webp", "pdf"];

/// What the user has said, overriding what the content suggests.
#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub format: Option<String>,
    pub code: Option<Arc<Code>>,
    pub channels: Option<u8>,
    /// Also set for a programme's data, which is then expected to be typed numbers.
    pub language: Option<&'static dyn Language>,
    /// Whether a dump runs from the tape's end to its start.
    pub is_reversed: Option<bool>,
    /// Whether a dump counts its channels from the other edge.
    pub is_mirrored: Option<bool>,
    /// Where a DEUCE word begins, from 1.
    pub first_column: Option<usize>,
    /// Whether a damaged card is kept, in doubt.
    pub salvage: bool,
    pub picture: PictureHints,
}

impl Hints {
    fn context(&self) -> Context<'_> {
        let Self { first_column, salvage, .. } = *self;
        Context { code: self.code.as_deref(), first_column, salvage, ..Context::default() }
    }
}

/// Opens one file by itself.
pub(crate) fn open(path: &Path, hints: &Hints) -> Result<Item> {
    let mut item = load(Input::Path(path), hints)?;
    settle::together(&mut [&mut item], hints);
    Ok(item)
}

/// Opens files that make up one tape, deck or programme, so that they inform one another.
/// `opened` is called as each has been read.
pub(crate) fn open_together<'a>(
    inputs: impl IntoIterator<Item = impl Into<Input<'a>>>,
    hints: &Hints,
    opened: impl Fn() + Sync,
) -> Vec<Result<Item>> {
    let inputs: Vec<Input> = inputs.into_iter().map(Into::into).collect();
    let mut items: Vec<Result<Item>> =
        inputs.into_par_iter().map(|input| load(input, hints)).inspect(|_| opened()).collect();
    settle::together(&mut items.iter_mut().flatten().collect::<Vec<_>>(), hints);
    items
}

fn load(input: Input, hints: &Hints) -> Result<Item> {
    let name = input.name();
    let picture = |bytes: &[u8]| {
        let is_allowed =
            |format: &&str| hints.format.as_deref().is_none_or(|stated| stated == *format);
        picture::format(bytes).filter(is_allowed)
    };
    let bytes = input::read(input, |head| picture(head).is_some());
    let item = bytes.and_then(|bytes| match picture(&bytes) {
        Some(format) => picture::read(&name, format, &bytes, hints),
        None => match hints.format.as_deref().filter(|stated| PICTURE_FORMATS.contains(stated)) {
            Some(stated) => {
                Err(Error::new(format!("this is not a {} file", stated.to_uppercase())))
            }
            None => format::read(&name, &bytes, hints),
        },
    });
    item.and_then(|item| suits_stated_code(item, hints)).map_err(|error| error.at(name))
}

/// A programme's code is only a hint about its data, which may be on another medium.
fn suits_stated_code(item: Item, hints: &Hints) -> Result<Item> {
    let Some(code) = hints.code.as_ref().filter(|_| hints.language.is_none()) else {
        return Ok(item);
    };
    match item
        .pieces()
        .first()
        .filter(|_| item.pieces().iter().all(|piece| piece.kind != code.kind))
    {
        None => Ok(item),
        Some(piece) => Err(Error::new(format!(
            "{} is a {} code, but this {} file holds {}; --from names another format",
            code.name,
            code.kind.name(),
            item.format,
            if piece.kind == Kind::Card { "cards" } else { "tape" }
        ))),
    }
}
