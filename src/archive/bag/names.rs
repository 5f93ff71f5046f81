//! The names that make a folder a bag.

use std::collections::BTreeMap;

use crate::archive::digest::Algorithm;

pub(in crate::archive) const DECLARATION: &str = "bagit.txt";
pub(in crate::archive) const INFO: &str = "bag-info.txt";
pub(in crate::archive) const PAYLOAD: &str = "data";
pub(super) const FETCH: &str = "fetch.txt";
/// What `bag-info.txt` was called before version 0.96.
pub(super) const OLD_INFO: &str = "package-info.txt";

#[derive(Clone, Copy)]
pub(in crate::archive) struct ManifestName {
    pub is_for_tags: bool,
    /// None for one that chadless does not have.
    pub algorithm: Option<Algorithm>,
}

impl ManifestName {
    pub fn of(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let rest = name.strip_prefix("tag").unwrap_or(&name);
        let algorithm = rest.strip_prefix("manifest-")?.strip_suffix(".txt")?;
        let is_for_tags = rest.len() < name.len();
        (!name.contains('/')).then(|| Self { is_for_tags, algorithm: Algorithm::named(algorithm) })
    }

    pub fn usual(is_for_tags: bool, algorithm: Algorithm) -> String {
        format!("{}manifest-{algorithm}.txt", if is_for_tags { "tag" } else { "" })
    }
}

pub(in crate::archive) fn is_in_payload(name: &str) -> bool {
    name.strip_prefix(PAYLOAD).is_some_and(|rest| rest.starts_with('/'))
}

/// Whether the standard gives a tag file this name.
pub(in crate::archive) fn is_standard_tag(name: &str) -> bool {
    [DECLARATION, INFO, OLD_INFO, FETCH].contains(&name) || ManifestName::of(name).is_some()
}

/// What a folder's own entries show of its being a bag.
#[derive(Default)]
pub(in crate::archive) struct Signs {
    has_declaration: bool,
    has_manifest: bool,
    has_info: bool,
    has_payload: bool,
}

impl Signs {
    fn is_one(name: &str) -> bool {
        const STEM: &[u8] = b"manifest-";
        let has_stem =
            || name.as_bytes().windows(STEM.len()).any(|it| it.eq_ignore_ascii_case(STEM));
        [DECLARATION, INFO, PAYLOAD].contains(&name)
            || has_stem() && ManifestName::of(name).is_some_and(|it| it.algorithm.is_some())
    }

    pub fn note(&mut self, name: &str) {
        match name {
            DECLARATION => self.has_declaration = true,
            INFO => self.has_info = true,
            PAYLOAD => self.has_payload = true,
            _ => self.has_manifest |= Self::is_one(name),
        }
    }

    /// A bag that has lost its declaration is still found, to be reported.
    pub fn is_bag(&self) -> bool {
        let signs = [self.has_manifest, self.has_info, self.has_payload];
        self.has_declaration || signs.into_iter().filter(|&is_there| is_there).count() >= 2
    }
}

/// The folders among these paths that are bags, in order. Each has its closing `/`, but the top
/// one is empty. A bag within a bag is payload.
pub(in crate::archive) fn roots<'a>(paths: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut folders = BTreeMap::<&str, Signs>::new();
    for path in paths {
        let mut start = 0;
        for part in path.split('/') {
            if Signs::is_one(part) {
                folders.entry(&path[..start]).or_default().note(part);
            }
            start += part.len() + 1;
        }
    }
    let mut roots: Vec<&str> =
        folders.into_iter().filter(|(_, signs)| signs.is_bag()).map(|(root, _)| root).collect();
    roots.dedup_by(|inner, outer| inner.starts_with(*outer));
    roots
}

/// Which of the `roots` a path lies in.
pub(in crate::archive) fn root_of(roots: &[&str], path: &str) -> Option<usize> {
    let before = roots.partition_point(|root| *root <= path).checked_sub(1)?;
    path.starts_with(roots[before]).then_some(before)
}
