//! Opens inputs as items, with what the user has said of them.

use std::path::{Path, PathBuf};

use rayon::iter::Either;
use rayon::prelude::*;

use super::reel::{self, Loaded};
use crate::dump;
use crate::error::{Error, Result};
use crate::identify::{self, Content, Hints, Item};
use crate::input::{Input, shown};
use crate::lang;
use crate::medium::Kind;
use crate::restore::join::Gaps;
use crate::scan::video::{self, Progress};

pub(crate) fn input_formats() -> impl Iterator<Item = &'static str> {
    dump::FORMATS
        .iter()
        .map(|format| format.name)
        .chain(identify::PICTURE_FORMATS)
        .chain(video::formats())
}

/// Looks the names up, in either letter case. A code may also be the path of a table.
pub(crate) fn hints(
    format: Option<&str>,
    code: Option<&Path>,
    language: Option<&str>,
) -> Result<Hints> {
    let known = |name: &str| {
        let found = input_formats().find(|known| known.eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::unknown("input format", name, input_formats()))
    };
    Ok(Hints {
        format: format.map(known).transpose()?.map(String::from),
        code: code.map(crate::input::named_code).transpose()?,
        language: language.map(|name| lang::named(&name.to_ascii_lowercase())).transpose()?,
        ..Hints::default()
    })
}

/// The files that make up one tape, deck or programme. Those left out are remarked on.
pub(crate) fn pieces_of(inputs: &[PathBuf], remarks: &mut Vec<String>) -> Vec<PathBuf> {
    let (files, companions) = crate::input::expand_pieces(inputs);
    let remark = |file: &PathBuf| {
        format!("{}: left out, as it goes with the picture of that name", shown(file))
    };
    remarks.extend(companions.iter().map(remark));
    files
}

/// What has just been done, in opening inputs.
pub(crate) enum Step {
    File,
    Video(Progress),
}

/// The inputs that could be opened, in order, and why the others could not.
pub(crate) struct Together {
    pub items: Vec<Item>,
    pub failures: Vec<Error>,
}

impl Together {
    /// The first failure, if there is any.
    pub fn all(self) -> Result<Vec<Item>> {
        self.failures.into_iter().next().map_or(Ok(self.items), Err)
    }
}

/// Opens one file by itself. With `gaps`, the strips of its pages are joined.
pub(crate) fn open(path: &Path, hints: &Hints, gaps: Option<Gaps>) -> Result<Item> {
    let mut items = open_together([Input::Path(path)], hints, gaps, &|_| ()).all()?;
    items.pop().ok_or_else(|| Error::new("nothing was read").at(path.display()))
}

/// Opens the parts of one tape, deck or programme, so that they inform one another. With `gaps`,
/// each run of pictures of tape becomes one item.
pub(crate) fn open_together<'a>(
    inputs: impl IntoIterator<Item = impl Into<Input<'a>>>,
    hints: &Hints,
    gaps: Option<Gaps>,
    tell: &(dyn Fn(Step) + Sync),
) -> Together {
    let inputs: Vec<Input> = inputs.into_iter().map(Into::into).collect();
    let load = |input: Input| {
        let loaded = load(input, hints, tell).map_err(|error| error.at(input.name()));
        tell(Step::File);
        loaded.map_or_else(Either::Right, Either::Left)
    };
    let (loaded, failures): (Vec<Loaded>, Vec<Error>) = inputs.into_par_iter().partition_map(load);
    Together { items: settled(loaded, hints, gaps), failures }
}

/// As `open_together`, for pictures that `identify::load` has scanned already.
pub(crate) fn join_scanned(pictures: Vec<Item>, hints: &Hints, gaps: Gaps) -> Vec<Item> {
    settled(pictures.into_iter().map(Loaded::from).collect(), hints, Some(gaps))
}

fn settled(loaded: Vec<Loaded>, hints: &Hints, gaps: Option<Gaps>) -> Vec<Item> {
    let mut items = reel::join_all(loaded, gaps, hints);
    identify::settle(&mut items, hints);
    items.into_iter().map(|item| noting_unused(item, hints)).collect()
}

/// What a camera has shown, made into items as a video of it would be.
pub(crate) fn open_footage(name: &str, footage: video::Footage, hints: &Hints) -> Vec<Item> {
    let mut items = reel::join_all(vec![Loaded::filmed(name, "camera", "", footage)], None, hints);
    identify::settle(&mut items, hints);
    items
}

fn load(input: Input, hints: &Hints, tell: &(dyn Fn(Step) + Sync)) -> Result<Loaded> {
    let opened = input.open()?;
    let is_stated =
        hints.format.as_deref().map(|stated| video::formats().any(|name| name == stated));
    match (video::format(&opened.head), is_stated) {
        (Some(format), None | Some(true)) => {
            Loaded::video(opened, format, hints, &|progress| tell(Step::Video(progress)))
        }
        (None, Some(true)) => Err(Error::new("this is not a video")),
        _ => identify::load(opened, hints).map(Loaded::from),
    }
}

/// A user who has corrected a guess with the wrong flag must not think that it is corrected.
fn noting_unused(mut item: Item, hints: &Hints) -> Item {
    let (is_picture, is_typed) = (item.scanned.is_some(), item.reading().is_none());
    let has = |kind: Kind| item.pieces().iter().any(|piece| piece.kind == kind);
    let for_dumps = "dumps (--turn turns a picture)";
    let flags = [
        ("--frame-order", hints.is_reversed.is_some() && (is_picture || is_typed), for_dumps),
        ("--bit-order", hints.is_mirrored.is_some() && (is_picture || is_typed), for_dumps),
        ("--turn", hints.picture.turn.is_some() && !is_picture, "pictures"),
        (
            "--side",
            hints.picture.shows_front.is_some() && !(is_picture && has(Kind::Card)),
            "pictures of cards",
        ),
        ("--channels", hints.channels.is_some() && !has(Kind::Tape), "pictures and dumps of tape"),
    ];
    for (flag, _, meant) in flags.into_iter().filter(|&(_, is_unused, _)| is_unused) {
        item.warnings.push(format!("{flag} has no effect here; it is for {meant}"));
    }
    item
}

/// Text stands for the holes that it would be punched as.
pub(crate) fn as_holes(mut item: Item) -> Result<Item> {
    if item.reading().is_some() {
        return Ok(item);
    }
    let (code, name, format, language) =
        (item.punched_code(), item.name.clone(), item.format, item.language);
    let content = Content::Punched(item.into_reading()?);
    Ok(Item { code, language, ..Item::new(&name, format, content) })
}
