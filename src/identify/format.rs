//! The bytes of a dump or a text, read in their format as an item.

use sha2::{Digest, Sha256};

use super::guess::{Guess, guess};
use super::hints::Hints;
use super::item::{Content, Item};
use super::way::turn_pieces;
use crate::code::{builtin, notation, typed};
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
    let is_guessed_text =
        format.name == "text" && hints.format.is_none() && hints.language.is_none();
    let shape = text
        .as_deref()
        .filter(|_| is_guessed_text && !guess.is_close)
        .and_then(dump::shape_of_dump);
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
            let reading = match read(bytes, &hints.context()) {
                Ok(reading) => reading,
                Err(error) if guess.may_be_tape => {
                    return as_tape(name, bytes, format, &error, hints);
                }
                Err(error) if hints.format.is_some() => return Err(error),
                Err(error) => return Err(error.at(format_args!("read as {}", format.name))),
            };
            punched_item(name, format, bytes, reading, hints)?
        }
    };
    item.findings.reasons.push(format!("{}: {}", format.name, guess.reason));
    item.findings.other_format = guess.runner_up.map(|other| other.name);
    if let Some(other) = item.findings.other_format.filter(|_| guess.is_close) {
        item.findings.is_shaky = true;
        item.warnings
            .push(format!("taken for {}, but it could be {other} (--from {other})", format.name));
    }
    if let Some(shape) = shape {
        item.findings.is_shaky = true;
        item.warnings.push(format!(
            "taken for text, but with its {shape} it looks like a dump, in a form that is not read (--from settles it)"
        ));
    }
    Ok(item)
}

/// A card format that only the content suggested, and that has then failed, gives way to `raw`.
fn as_tape(
    name: &str,
    bytes: &[u8],
    failed: &Format,
    fault: &Error,
    hints: &Hints,
) -> Result<Item> {
    let mut item = read(name, bytes, &Hints { format: Some("raw".into()), ..hints.clone() })?;
    let other = failed.name;
    item.findings.reasons = vec![format!("raw: it is like {other}, but cannot be read so")];
    item.warnings
        .push(format!("taken for raw, but it could be damaged {other} (--from {other}): {fault}"));
    (item.findings.other_format, item.findings.is_shaky) = (Some(other), true);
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
    let may_resize = !format.keeps_width && hints.channels.is_none();
    turn_pieces(&mut reading.pieces, hints.stated_turn(), may_resize);
    let lacking =
        reading.code.clone().filter(|code| hints.code.is_none() && builtin(code).is_err());
    let mut item = Item::new(name, format.name, Content::Punched(reading));
    item.warnings.extend(
        lacking.map(|code| format!("it was saved in the code `{code}`; give that table to --code")),
    );
    (item.findings.may_turn, item.findings.may_resize) = (may_turn, may_resize);
    item.findings.turn = hints.stated_turn();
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
