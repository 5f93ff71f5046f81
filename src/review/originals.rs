//! Finds again the pictures and videos that a reading came from, by their paths and hashes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use image::RgbImage;

use crate::error::{Error, Result};
use crate::identify::Item;
use crate::input::{self, Input};
use crate::medium::Origin;
use crate::scan::{self, video};

/// An origin's number, and for a video the time in it, as the bits of its seconds.
pub(super) type ViewKey = (usize, Option<u32>);

/// Which files may be looked in, and for how long.
#[derive(Clone, Copy)]
pub(crate) struct Access<'a> {
    /// Where a path that a reading names is, if it may be read.
    pub locate: &'a dyn Fn(&Path) -> Option<PathBuf>,
    pub is_wanted: &'a dyn Fn() -> bool,
}

impl Access<'_> {
    pub const ANY: Self = Self { locate: &|path| Some(path.to_owned()), is_wanted: &|| true };
}

/// Gives each of the `wanted` views that can still be had to `visit`, upright and in order.
pub(super) fn each_view(
    item: &Item,
    access: Access,
    wanted: &BTreeSet<ViewKey>,
    warnings: &mut Vec<String>,
    visit: &mut dyn FnMut(ViewKey, RgbImage),
) {
    let origins = item.reading().map_or(&[][..], |reading| &reading.origins);
    let mut first = 0;
    for pages in origins.chunk_by(|one, next| one.sha256 == next.sha256 && one.page < next.page) {
        let numbers = first..first + pages.len();
        first = numbers.end;
        let own: BTreeSet<ViewKey> =
            wanted.range((numbers.start, None)..(numbers.end, None)).copied().collect();
        if pages[0].size.is_none() || own.is_empty() || !(access.is_wanted)() {
            continue;
        }
        let shown = if own.iter().any(|(_, time)| time.is_some()) {
            each_frame(item, access, &pages[0], own, visit)
        } else {
            let number = |page: usize| {
                numbers.clone().find(|&number| origins[number].page.unwrap_or(1) == page)
            };
            each_page(item, access, &pages[0], &mut |page, picture| {
                if let Some(number) = number(page).filter(|&number| own.contains(&(number, None))) {
                    visit((number, None), picture);
                }
            })
        };
        if let Err(error) = shown {
            warnings.push(format!("{} {error}, so its holes are shown drawn", pages[0].path));
        }
    }
}

fn each_page(
    item: &Item,
    access: Access,
    origin: &Origin,
    visit: &mut dyn FnMut(usize, RgbImage),
) -> Result<()> {
    let parts = item.scanned.iter().flat_map(|scanned| &scanned.parts).chain([item]);
    let kept = parts
        .filter(|part| part.reading().is_some_and(|reading| reading.origins.contains(origin)))
        .find_map(|part| part.scanned.as_ref()?.file.clone());
    let file = kept
        .map_or_else(|| Input::Path(&find(origin, item, access)?).open()?.into_bytes(true), Ok)?;
    let mut page = 0;
    scan::each_picture(&file, &mut |picture| {
        page += 1;
        if let Ok(picture) = picture {
            visit(page, picture.into_upright());
        }
    });
    Ok(())
}

fn each_frame(
    item: &Item,
    access: Access,
    origin: &Origin,
    mut wanted: BTreeSet<ViewKey>,
    visit: &mut dyn FnMut(ViewKey, RgbImage),
) -> Result<()> {
    let mut videos = item.scanned.iter().flat_map(|scanned| &scanned.videos);
    let kept =
        videos.find(|(sha256, _)| *sha256 == origin.sha256).map(|(_, file)| file.path().to_owned());
    let path = kept.map_or_else(|| find(origin, item, access), Ok)?;
    let format =
        video::format(&Input::Path(&path).open()?.head).ok_or_else(|| Error::new("is no video"))?;
    let number = wanted.first().map_or(0, |key| key.0);
    let decoded = video::each_frame(&path, format, |frame| {
        let key = (number, Some(frame.seconds.to_bits()));
        if wanted.remove(&key) {
            visit(key, frame.to_picture());
        }
        Ok(!wanted.is_empty() && (access.is_wanted)())
    });
    decoded.map(drop).map_err(|error| Error::new(format!("cannot be played ({error})")))
}

/// Where it was, or beside the reading, and unchanged.
fn find(origin: &Origin, item: &Item, access: Access) -> Result<PathBuf> {
    let (path, folder) =
        (Path::new(&origin.path), Path::new(&item.name).parent().unwrap_or(Path::new("")));
    let places =
        [path.to_owned(), folder.join(path), folder.join(path.file_name().unwrap_or_default())];
    let is_it = |place: &PathBuf| {
        place.is_file() && input::sha256_of(place).is_ok_and(|sum| sum == origin.sha256)
    };
    places
        .iter()
        .filter_map(|place| (access.locate)(place))
        .find(is_it)
        .ok_or_else(|| Error::new("is missing or has changed"))
}
