//! The folder's items: the desk's readings, and the files that none of them was read from.

use std::collections::HashSet;

use serde::Serialize;
use walkdir::WalkDir;

use super::folder::{Folder, is_bag, name_of};
use super::notes::Notes;
use crate::input;

/// A desk that is opened on a whole disk should still answer.
const MOST_FILES: usize = 200_000;

#[derive(Default, Serialize)]
pub(super) struct Shelf {
    folder: String,
    entries: Vec<Entry>,
    bags: Vec<String>,
    /// Why anything is not listed.
    left_out: Vec<String>,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    stamp: String,
    /// For a reading.
    title: Option<String>,
    /// The originals that it stands for.
    files: Vec<String>,
}

impl Shelf {
    pub fn of(folder: &Folder) -> Self {
        let root = folder.root();
        let title = root.file_name().unwrap_or(root.as_os_str()).to_string_lossy().into_owned();
        let mut shelf = Self { folder: title, ..Self::default() };
        let walk = WalkDir::new(root).min_depth(1).sort_by(input::natural_order);
        let mut walk = walk.into_iter().filter_entry(|entry| !input::is_hidden(entry.file_name()));
        while let Some(entry) = walk.next() {
            let Ok(entry) = entry.map_err(|error| shelf.left_out.push(error.to_string())) else {
                continue;
            };
            let within = entry.path().strip_prefix(root).unwrap_or(entry.path());
            match name_of(within) {
                _ if shelf.entries.len() >= MOST_FILES => {
                    shelf.left_out.push(format!("only the first {MOST_FILES} files are listed"));
                    break;
                }
                None => {
                    shelf.left_out.push(format!("{}: its name is not Unicode", within.display()))
                }
                Some(name) if !entry.file_type().is_dir() => shelf.add(folder, name),
                Some(name) if is_bag(entry.path()) => {
                    shelf.bags.push(name);
                    walk.skip_current_dir();
                }
                Some(_) => {}
            }
        }
        let readings = shelf.entries.iter().filter(|entry| entry.title.is_some());
        let read: HashSet<String> = readings.flat_map(|entry| entry.files.clone()).collect();
        shelf.entries.retain(|entry| entry.title.is_some() || !read.contains(&entry.name));
        shelf
    }

    fn add(&mut self, folder: &Folder, name: String) {
        let stamp = match folder.stamp(&name) {
            Ok(stamp) => stamp,
            Err(error) => return self.left_out.push(error.to_string()),
        };
        let path = folder.file(&name).ok().filter(|_| name.ends_with(".json"));
        // One with damaged notes is an original like any other.
        let (title, files) = match path.and_then(|path| Notes::of(&path).ok()?) {
            Some(notes) => (Some(notes.choices.title), notes.files),
            None => (None, vec![name.clone()]),
        };
        self.entries.push(Entry { name, stamp, title, files });
    }
}
