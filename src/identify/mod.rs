//! Any input becomes an item, with its format, code and language.
//!
//! It is a straight line. `load` opens a file in its format. `settle` lists the hypotheses and
//! scores them (`way`, `language`), chooses (`direction`, `choice`), and only then changes the item
//! (`apply`).

mod apply;
mod choice;
mod codes;
mod decimal;
mod direction;
mod evidence;
mod findings;
mod format;
mod guess;
mod hints;
mod item;
mod language;
mod lettering;
mod model;
mod opening;
mod picture;
mod places;
mod remark;
mod sample;
mod settle;
mod shaky;
mod stranger;
mod survey;
mod transcribed;
mod way;

use crate::error::{Error, Result};
use crate::input::{Input, Opened};
use crate::medium::Kind;

pub(crate) use codes::nearest_code;
pub(crate) use findings::{Candidate, Nature, Spots};
pub(crate) use format::named as input_format;
pub(crate) use hints::{Hints, PictureHints};
pub(crate) use item::{Content, Item, Scanned, source};
pub(crate) use picture::apart;
pub(crate) use places::Places;
pub(crate) use settle::settle;

pub(crate) use crate::scan::PICTURE_FORMATS;

/// Opens one picture, dump or text by itself.
pub(crate) fn open<'a>(input: impl Into<Input<'a>>, hints: &Hints) -> Result<Item> {
    let input = input.into();
    let loaded = input.open().and_then(|opened| load(opened, hints));
    let mut item = loaded.map_err(|error| error.at(input.name()))?;
    settle(std::slice::from_mut(&mut item), hints);
    Ok(item)
}

/// Reads an input's holes or text, and guesses nothing but its format.
pub(crate) fn load(opened: Opened, hints: &Hints) -> Result<Item> {
    let name = opened.name.clone();
    let picture = |bytes: &[u8]| {
        let is_allowed =
            |format: &&str| hints.format.as_deref().is_none_or(|stated| stated == *format);
        crate::scan::format(bytes).filter(is_allowed)
    };
    let is_picture = picture(&opened.head).is_some();
    let item = opened.into_bytes(is_picture).and_then(|bytes| match picture(&bytes) {
        Some(format) => picture::read(&name, format, &bytes, hints),
        None => match hints.format.as_deref().filter(|stated| PICTURE_FORMATS.contains(stated)) {
            Some(stated) => {
                Err(Error::new(format!("this is not a {} file", stated.to_uppercase())))
            }
            None => format::read(&name, &bytes, hints),
        },
    });
    item.and_then(|item| suits_stated_code(item, hints))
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

#[cfg(test)]
mod tests;
