//! An item at a glance: a thumbnail and a status. Nothing is written, and nothing is scanned.

use std::path::Path;

use image::{DynamicImage, RgbImage};
use serde::Serialize;

use super::check::Check;
use super::document::Document;
use super::folder::Folder;
use super::notes::Notes;
use crate::error::{Result, counted};
use crate::identify::Hints;
use crate::input::Input;
use crate::medium::{Kind, Piece};
use crate::review;
use crate::scan::{self, video};

const THUMBNAIL_PIXELS: u32 = 420;
const FRAMES_DRAWN: usize = 36;
/// Larger files are opened only when they are asked for.
const MOST_PICTURE_BYTES: u64 = 64 << 20;
const MOST_DUMP_BYTES: u64 = 2 << 20;
/// A film often begins with a bare table.
const INTO_A_VIDEO: f32 = 2.0;

#[derive(Clone, Default, Serialize)]
pub(super) struct Summary {
    status: Status,
    says: String,
    /// Its extent, code and language.
    about: String,
    picture: Option<String>,
    /// To be drawn, where there is no picture.
    holes: Option<Piece>,
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    #[default]
    Unread,
    Unreadable,
    /// Nothing is known against it, but nothing was checked.
    Note,
    Sound,
    Doubt,
    Error,
}

impl Summary {
    pub fn of(folder: &Folder, name: &str) -> Self {
        Self::attempt(folder, name).unwrap_or_else(|error| Self {
            status: Status::Unreadable,
            says: "Cannot be read".to_owned(),
            about: error.to_string(),
            ..Self::default()
        })
    }

    fn attempt(folder: &Folder, name: &str) -> Result<Self> {
        let path = folder.file(name)?;
        if let Ok(Some(_)) = Notes::of(&path) {
            return Self::of_document(folder, &Document::open(folder, name)?);
        }
        let head = Input::Path(&path).open()?.head;
        let format = video::format(&head).or(scan::format(&head));
        if format.is_some() || path.metadata()?.len() > MOST_DUMP_BYTES {
            let (says, about) = ("Not read yet".to_owned(), format.unwrap_or("").to_owned());
            return Ok(Self { says, about, picture: thumbnail(&path), ..Self::default() });
        }
        let files = vec![name.to_owned()];
        let items = folder.open(&files, &Hints::default(), &|_| ())?;
        Self::of_document(folder, &Document::of(items, files)?)
    }

    fn of_document(folder: &Folder, document: &Document) -> Result<Self> {
        let (item, notes) = (document.outline()?, &document.notes);
        let check = Check::of(folder, document, &item);
        let unseen = if notes.choices.has_seen_warnings { 0 } else { notes.warnings.len() };
        let (status, says) = match (check.errors, document.doubts() + check.misfits) {
            (errors @ 1.., _) => (Status::Error, counted(errors, "error")),
            (_, doubts @ 1..) => (Status::Doubt, format!("{doubts} in doubt")),
            _ => match check.cautions.len() + unseen {
                0 => (Status::Sound, "No faults found".to_owned()),
                warnings => (Status::Doubt, counted(warnings, "warning")),
            },
        };
        let (status, says) = match status {
            _ if check.is_checked => (status, says),
            Status::Sound => (Status::Note, "Not checked".to_owned()),
            _ => (status, format!("Not checked · {says}")),
        };
        let (pieces, first) = (item.pieces(), item.pieces().first());
        let extent = match first.map(|piece| piece.kind) {
            Some(Kind::Card) => counted(pieces.len(), "card"),
            _ => counted(pieces.iter().map(|piece| piece.values.len()).sum(), "frame"),
        };
        let object = item.findings.proof.as_ref().map(|proof| proof.format.title);
        let kind = item.language.map(|it| it.title()).or(object).map(String::from);
        let kind = kind.or(item.code.as_ref().map(|code| format!("{} code", code.name)));
        let middle = notes.files.get(notes.files.len() / 2);
        Ok(Self {
            status,
            says,
            about: format!("{extent} · {}", kind.as_deref().unwrap_or("no code fits")),
            picture: middle.and_then(|file| thumbnail(&folder.file(file).ok()?)),
            holes: first.map(first_holes),
        })
    }
}

fn first_holes(piece: &Piece) -> Piece {
    let punched = piece.values.iter().copied().skip_while(|&value| value == 0);
    match piece.kind {
        Kind::Card => Piece::card(piece.values.clone()),
        Kind::Tape => Piece::tape(piece.channels, punched.take(FRAMES_DRAWN).collect()),
    }
}

/// None where the file is no picture or video.
fn thumbnail(path: &Path) -> Option<String> {
    let (opened, mut shown) = (Input::Path(path).open().ok()?, None::<RgbImage>);
    if let Some(format) = video::format(&opened.head) {
        let mut last = None;
        let _ =
            video::each_frame(path, format, |frame| Ok(last.insert(frame).seconds < INTO_A_VIDEO));
        shown = last.map(|frame| frame.to_picture());
    } else if scan::format(&opened.head).is_some()
        && path.metadata().ok()?.len() <= MOST_PICTURE_BYTES
    {
        scan::each_picture(&opened.into_bytes(true).ok()?, &mut |picture| {
            shown = shown.take().or_else(|| Some(picture.ok()?.into_upright()));
        });
    }
    let small = DynamicImage::ImageRgb8(shown?).thumbnail(THUMBNAIL_PIXELS, THUMBNAIL_PIXELS);
    review::address(&small.into_rgb8())
}
