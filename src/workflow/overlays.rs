//! What was read, drawn on the pictures that it was read from.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::identify::{self, Hints, Item};
use crate::render::overlay;
use crate::scan;

type Drawing<'a> = Box<dyn FnOnce(&mut dyn Write) -> Result<()> + 'a>;

/// Hands each overlay to `save` with its name, which is `path` if it is the only one. Gives how
/// many there were. The items have to have been opened with `keep_file`.
pub(crate) fn each_overlay(
    items: &[Item],
    hints: &Hints,
    path: &Path,
    mut save: impl FnMut(&Path, Drawing),
) -> usize {
    // A joined tape is drawn as each of its pictures showed it.
    let parts = |item: &Item| {
        let mut parts = item.scanned.as_ref().map_or(Vec::new(), |scanned| scanned.parts.clone());
        identify::settle(&mut parts, hints);
        parts
    };
    let parts: Vec<Vec<Item>> = items.iter().map(parts).collect();
    let files = (items.iter().zip(&parts))
        .flat_map(|(item, parts)| std::iter::once(item).chain(parts))
        .filter_map(|item| Some((item, item.reading()?, item.scanned.as_ref()?.file.as_ref()?)));
    let is_alone = files.clone().map(|(_, reading, _)| reading.origins.len()).sum::<usize>() == 1;
    let mut drawn = 0;
    for (item, reading, file) in files {
        let mut page = 0;
        scan::each_picture(file, &mut |picture| {
            page += 1;
            let origin = reading.origins.iter().position(|origin| origin.page.unwrap_or(1) == page);
            let (Ok(picture), Some(origin)) = (picture, origin) else { return };
            drawn += 1;
            let draw = |out: &mut dyn Write| {
                overlay::write(picture.into_upright(), reading, origin, item.code.as_deref(), out)
            };
            save(&if is_alone { path.to_owned() } else { numbered(path, drawn) }, Box::new(draw));
        });
    }
    drawn
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}.png"));
    path.with_file_name(name)
}
