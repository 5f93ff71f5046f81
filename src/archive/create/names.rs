//! Finds the files that a cell of the curator's sheet names, as people write them.

use std::collections::HashMap;

use crate::archive::layout::last_part;
use crate::archive::spreadsheet::one_line;
use crate::code::typed;
use crate::error::{Error, Result};
use crate::input::is_system_file;

pub(super) struct Names<'a> {
    /// The collection's own name, which may begin a path.
    folder: String,
    /// Files and folders by their `plain` paths, each with the files that it stands for.
    by_path: HashMap<String, Vec<&'a str>>,
    by_last_part: HashMap<String, Vec<&'a str>>,
}

/// Names are compared without case, and with plain quotes, dashes and spaces.
fn plain(name: &str) -> String {
    let name = typed::clean(name.as_bytes()).unwrap_or_else(|| name.to_owned());
    name.replace('\\', "/").trim().trim_start_matches("./").trim_end_matches('/').to_lowercase()
}

impl<'a> Names<'a> {
    pub fn new(folder: &str, files: impl Iterator<Item = &'a str>) -> Self {
        let (mut by_path, mut by_last_part) = (HashMap::new(), HashMap::new());
        let add = |map: &mut HashMap<String, Vec<&'a str>>, key: &str, name: &'a str| {
            map.entry(key.to_owned()).or_default().push(name);
        };
        for name in files {
            let path = plain(name);
            let last = last_part(&path);
            add(&mut by_path, &path, name);
            add(&mut by_last_part, last, name);
            if !last.starts_with('.') && !is_system_file(name) {
                path.match_indices('/').for_each(|(end, _)| add(&mut by_path, &path[..=end], name));
            }
        }
        Self { folder: plain(folder) + "/", by_path, by_last_part }
    }

    /// A cell holds one name, or several between semicolons, bars, line ends or commas.
    pub fn in_cell(&self, cell: &str) -> Result<Vec<String>> {
        let whole = self.find(cell);
        let cell = &typed::clean(cell.as_bytes()).unwrap_or_else(|| cell.to_owned());
        let has_strong_divider = cell.contains([';', '|', '\n']);
        if whole.is_ok() || !has_strong_divider && !cell.contains(',') {
            return whole;
        }
        let dividers: &[char] = if has_strong_divider { &[';', '|', '\n'] } else { &[','] };
        let parts = cell.split(dividers).map(|part| self.find(part.trim()));
        Ok(parts.collect::<Result<Vec<_>>>()?.concat())
    }

    /// A file, or all the files of a folder.
    pub fn find(&self, written: &str) -> Result<Vec<String>> {
        let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        let path = plain(written);
        if path.is_empty() {
            return Ok(Vec::new());
        }
        // catalogue.csv puts an apostrophe before a name that could pass for a formula.
        let paths = [Some(&path[..]), path.strip_prefix(&self.folder), path.strip_prefix('\'')];
        let paths = || paths.into_iter().flatten();
        let files = paths().find_map(|path| self.by_path.get(path));
        let folder = paths().find_map(|path| self.by_path.get(&format!("{path}/")));
        match (files, folder, self.by_last_part.get(&path)) {
            (None, Some(inside), _) => Ok(owned(inside)),
            (Some(files), ..) if files.contains(&written) => Ok(owned(&[written])),
            (Some(files), ..) | (_, _, Some(files)) if files.len() == 1 => Ok(owned(files)),
            (Some(files), ..) | (_, _, Some(files)) => Err(Error::new(one_line(&format!(
                "`{written}` could be {} or {}",
                files[0], files[1]
            )))),
            _ => Err(Error::new(one_line(&format!(
                "there is no file `{written}` in the collection"
            )))),
        }
    }
}
