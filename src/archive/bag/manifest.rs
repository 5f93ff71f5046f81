//! The names and lines of manifests (RFC 8493, sections 2.1.3 and 2.2.1).

use std::borrow::Cow;

use crate::archive::digest::{Algorithm, Digest};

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
        format!("{}manifest-{}.txt", if is_for_tags { "tag" } else { "" }, algorithm.name())
    }
}

pub(super) struct Manifest<'a> {
    pub name: &'a str,
    pub is_for_tags: bool,
    pub algorithm: Algorithm,
}

pub(super) struct Line<'a> {
    pub digest: Digest,
    /// As written, but for the marks below.
    pub path: &'a str,
    /// The mark of `md5sum` for a file read as binary.
    pub has_asterisk: bool,
    pub has_dot: bool,
}

impl Manifest<'_> {
    pub fn parse<'a>(&self, line: &'a str) -> Option<Line<'a>> {
        let (digits, rest) = line.trim_start().split_at_checked(self.algorithm.hex_digits())?;
        let written = rest.strip_prefix([' ', '\t'])?.trim_start_matches([' ', '\t']);
        let unmarked = written.strip_prefix('*').unwrap_or(written);
        let path = unmarked.trim_start_matches("./").trim_start_matches(".\\");
        (!path.is_empty()).then_some(Line {
            digest: self.algorithm.parse(digits)?,
            path,
            has_asterisk: unmarked.len() < written.len(),
            has_dot: path.len() < unmarked.len(),
        })
    }
}

/// The lines that are not blank, with their numbers. A lone CR ends a line only before another
/// checksum, since some tools leave it bare in a name.
pub(in crate::archive) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let begins_line = |rest: &str| {
        rest.bytes().take_while(u8::is_ascii_hexdigit).count() >= Algorithm::Md5.hex_digits()
    };
    let split = text.split('\n').flat_map(move |line| {
        let mut rest = Some(line.strip_suffix('\r').unwrap_or(line));
        std::iter::from_fn(move || {
            let text = rest.take()?;
            let end = text.match_indices('\r').find(|(at, _)| begins_line(&text[at + 1..]));
            let Some((end, _)) = end else { return Some(text) };
            rest = Some(&text[end + 1..]);
            Some(&text[..end])
        })
    });
    (1..).zip(split).filter(|(_, line)| !line.trim().is_empty())
}

/// Undoes `%0A` and `%0D`, and `%25` if asked.
pub(super) fn decode(path: &str, with_percent: bool) -> Cow<'_, str> {
    if !path.contains('%') {
        return path.into();
    }
    let breaks = [("%0A", "\n"), ("%0a", "\n"), ("%0D", "\r"), ("%0d", "\r")];
    let path = breaks.iter().fold(path.to_owned(), |path, (from, to)| path.replace(from, to));
    if with_percent { path.replace("%25", "%") } else { path }.into()
}

/// Whether a path would leave the bag on any system (section 5.1).
pub(super) fn leaves_bag(path: &str) -> bool {
    path.starts_with(['/', '\\'])
        || path.starts_with('~') && path.contains(['/', '\\'])
        || matches!(path.as_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic())
        || path.contains("..") && path.split(['/', '\\']).any(|part| part == "..")
}
