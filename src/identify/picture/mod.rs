//! Pictures: the scanner's pieces, turned the way that they read.

mod cards;
mod strips;
mod way;

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::format;
use super::hints::Hints;
use super::item::{Content, Item, Scanned};
use crate::error::{Error, Result};
use crate::medium::{Origin, Reading};
use crate::scan::{self, Scene};

pub(super) fn read(name: &str, format: &'static str, bytes: &[u8], hints: &Hints) -> Result<Item> {
    let (mut scenes, mut unopened) = (Vec::<Result<Scene>>::new(), 0);
    let read_all = || {
        scan::each_picture(bytes, &mut |picture| {
            unopened += usize::from(picture.is_err());
            scenes.push(picture.and_then(|picture| scan::read(picture, hints.channels)));
        });
    };
    let origin = apart(read_all, || format::origin(name, bytes))?;
    let (mut reading, mut bearings, mut warnings, mut failure) =
        (Reading::default(), Vec::new(), Vec::new(), None);
    let mut papers = Vec::new();
    let has_pages = scenes.len() > 1;
    for (page, scene) in (1..).zip(scenes) {
        let page = has_pages.then_some(page);
        let on_page = |text: &dyn std::fmt::Display| {
            page.map_or(text.to_string(), |page| format!("page {page}: {text}"))
        };
        match scene {
            Ok(scene) => {
                warnings.extend(scene.unread.iter().map(|note| on_page(note)));
                for mut found in scene.found {
                    found.piece.origin = Some(reading.origins.len());
                    reading.pieces.push(found.piece);
                    bearings.push(found.bearing);
                    papers.push(found.paper);
                }
                reading.origins.push(Origin { page, size: Some(scene.size), ..origin.clone() });
            }
            Err(error) => {
                warnings.push(on_page(&error));
                failure.get_or_insert(on_page(&error));
            }
        }
    }
    if reading.pieces.is_empty() {
        return Err(Error::new(failure.unwrap_or("the file holds no picture".into())));
    }
    let mut item = Item::new(name, format, Content::Punched(reading));
    item.scanned = Some(Scanned {
        bearings,
        papers,
        file: hints.picture.keep_file.then(|| bytes.to_vec()),
        unopened,
        has_unread: !warnings.is_empty(),
        ..Scanned::default()
    });
    item.warnings = warnings;
    Ok(item)
}

/// Runs `scan` on threads of its own while `beside` runs here. A thread that waited for the
/// scanner in the common pool would take up another file meanwhile, and so on without bound.
pub(crate) fn apart<T>(scan: impl FnOnce() + Send, beside: impl FnOnce() -> T) -> Result<T> {
    static POOL: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().build().ok());
    let pool =
        POOL.as_ref().ok_or_else(|| Error::new("no thread could be started for the scanner"))?;
    std::thread::scope(|scope| {
        let scanner = std::thread::Builder::new().spawn_scoped(scope, || pool.install(scan))?;
        let result = beside();
        scanner.join().map_err(|_| Error::new("the scanner failed on this picture"))?;
        Ok(result)
    })
}

/// Turns every piece that came from a picture. Those of one tape or deck inform one another.
pub(super) fn orient(items: &mut [Item], hints: &Hints) {
    cards::turn(items, hints);
    strips::turn(items, hints);
}
