//! The bytes of a dump or a text, read in their format as an item.

use sha2::{Digest, Sha256};

use super::guess::{Guess, guess};

use super::{Content, Hints, Item};
use crate::code::{notation, typed};
use crate::dump::{self, FORMATS, Format};
use crate::error::{Error, Result};
use crate::limits::FileSize;
use crate::medium::{Kind, Origin, Reading};

pub(super) fn read(name: &str, bytes: &[u8], hints: &Hints) -> Result<Item> {
    // Only a reading is let in at such a size, and it needs no clean copy.
    let is_vast = bytes.len() as u64 > FileSize::DUMP.bytes();
    let text = if is_vast { None } else { typed::clean(bytes) };
    let guess = match &hints.format {
        _ if is_vast => Guess::certain(&dump::json::FORMAT, "it is a JSON reading"),
        Some(stated) => Guess::certain(named(stated)?, "--from names it"),
        None => guess(name, bytes, text.as_deref(), hints)?,
    };
    let format = guess.format;
    let mut item = match format.read {
        None => {
            let advise = |error| Error::new(format!("{error} (--from raw takes bytes as frames)"));
            typed_item(
                name,
                format,
                text.map_or_else(|| dump::as_text(bytes).map_err(advise), Ok)?,
            )?
        }
        Some(read) => {
            drop(text);
            let reading = read(bytes, &hints.context()).map_err(|error| match hints.format {
                Some(_) => error,
                None => error.at(format_args!("read as {}", format.name)),
            })?;
            punched_item(name, format, bytes, reading, hints)?
        }
    };
    item.findings.reasons.push(format!("{}: {}", format.name, guess.reason));
    item.findings.other_format = guess.runner_up.map(|other| other.name);
    if let Some(other) = item.findings.other_format.filter(|_| guess.is_close) {
        item.warnings
            .push(format!("taken for {}, but it could be {other} (--from {other})", format.name));
    }
    Ok(item)
}

fn typed_item(name: &str, format: &'static Format, text: String) -> Result<Item> {
    notation::check(&text)?;
    Ok(Item::new(name, format.name, Content::Typed(text)))
}

fn punched_item(
    name: &str,
    format: &'static Format,
    bytes: &[u8],
    mut reading: Reading,
    hints: &Hints,
) -> Result<Item> {
    let is_bare = reading.origins.is_empty();
    if is_bare {
        reading.origins.push(origin(name, bytes));
        reading.pieces.iter_mut().for_each(|piece| piece.origin = Some(0));
    }
    if format.name != "json" && reading.pieces.iter().all(|piece| piece.values.is_empty()) {
        return Err(Error::new(format!(
            "read as {}, the file has no frames or cards",
            format.name
        )));
    }
    let may_turn = is_bare && reading.code.is_none();
    let loss = hints.channels.and_then(|channels| resize(&mut reading, channels));
    let mut item = Item::new(name, format.name, Content::Punched(reading));
    item.findings.may_turn = may_turn;
    item.findings.may_resize = !format.keeps_width && hints.channels.is_none();
    item.findings.losses.extend(loss);
    Ok(item)
}

/// Gives each strip the stated width, and says what that drops.
fn resize(reading: &mut Reading, channels: u8) -> Option<String> {
    let is_tape = reading.pieces.iter().all(|piece| piece.kind == Kind::Tape);
    let loss = dump::beyond_channel(reading, channels).filter(|_| is_tape);
    let kept = (1 << channels) - 1;
    for strip in reading.pieces.iter_mut().filter(|piece| is_tape && piece.channels != channels) {
        strip.channels = channels;
        strip.sightings.clear();
        strip.map_holes(|value| value & kept);
    }
    loss
}

pub(super) fn origin(name: &str, bytes: &[u8]) -> Origin {
    Origin {
        path: name.to_owned(),
        sha256: hex::encode(Sha256::digest(bytes)),
        ..Origin::default()
    }
}

pub(crate) fn named(name: &str) -> Result<&'static Format> {
    let found = FORMATS.iter().find(|format| format.name.eq_ignore_ascii_case(name)).copied();
    found.ok_or_else(|| {
        Error::unknown("input format", name, FORMATS.iter().map(|format| format.name))
    })
}
