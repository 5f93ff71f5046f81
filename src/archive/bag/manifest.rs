//! The names and lines of manifests (RFC 8493, sections 2.1.3 and 2.2.1).

use std::borrow::Cow;

use rayon::prelude::*;

use super::inventory::Inventory;
use super::names::ManifestName;
use crate::archive::claim::Claim;
use crate::archive::digest::Algorithm::{self, Md5, Sha1, Sha224, Sha256, Sha384, Sha512};
use crate::archive::finding::{Problem, Verdict};

pub(super) struct Manifest<'a> {
    pub name: &'a str,
    pub is_for_tags: bool,
    pub algorithm: Algorithm,
}

pub(super) struct Line<'a> {
    pub claim: Claim,
    /// As written, but for the marks below.
    pub path: &'a str,
    /// The mark of `md5sum` for a file read as binary.
    pub has_asterisk: bool,
    pub has_dot: bool,
}

impl Manifest<'_> {
    pub fn parse<'a>(&self, line: &'a str) -> Option<Line<'a>> {
        let line = line.trim_start();
        let algorithm = match self.algorithm {
            any_length @ Algorithm::Blake2b(64) => {
                any_length.with_hex_digits(line.find([' ', '\t'])?).filter(|it| it.is_proof())?
            }
            fixed => fixed,
        };
        let (digits, rest) = line.split_at_checked(algorithm.hex_digits())?;
        let written = rest.strip_prefix([' ', '\t'])?.trim_start_matches([' ', '\t']);
        let unmarked = written.strip_prefix('*').unwrap_or(written);
        let path = unmarked.trim_start_matches("./").trim_start_matches(".\\");
        (!path.is_empty()).then_some(Line {
            claim: Claim { algorithm, digest: algorithm.parse(digits)? },
            path,
            has_asterisk: unmarked.len() < written.len(),
            has_dot: path.len() < unmarked.len(),
        })
    }
}

/// The lines that are not blank, with their numbers. A lone CR ends a line only before another
/// checksum, since some tools leave it bare in a name.
pub(in crate::archive) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let begins_line =
        |rest: &str| rest.bytes().take_while(u8::is_ascii_hexdigit).count() >= Md5.hex_digits();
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

/// Tools differ on `%`: the RFC encodes it, the drafts do not, and some encode only line ends.
pub(super) fn spellings(path: &str, is_rfc: bool) -> Vec<String> {
    let [decoded, half] = [true, false].map(|percent| decode(path, percent).into_owned());
    let mut spellings = match is_rfc {
        true => vec![decoded, half, path.to_owned()],
        false => vec![path.to_owned(), half, decoded],
    };
    spellings.dedup();
    let slashed = spellings.iter().filter(|name| name.contains('\\'));
    spellings.extend(slashed.map(|name| name.replace('\\', "/")).collect::<Vec<_>>());
    spellings
}

/// Whether a path would leave the bag on any system (section 5.1).
pub(super) fn leaves_bag(path: &str) -> bool {
    path.starts_with(['/', '\\'])
        || path.starts_with('~') && path.contains(['/', '\\'])
        || matches!(path.as_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic())
        || path.contains("..") && path.split(['/', '\\']).any(|part| part == "..")
}

pub(super) fn manifests<'a>(inventory: &'a Inventory, verdict: &mut Verdict) -> Vec<Manifest<'a>> {
    let (mut known, mut unknown) = (Vec::new(), Vec::new());
    let tags = inventory.entries.iter().filter(|entry| !entry.is_payload());
    for name in tags.map(|entry| entry.name.as_str()) {
        match ManifestName::of(name) {
            Some(ManifestName { is_for_tags, algorithm: Some(algorithm) }) => {
                let usual = ManifestName::usual(is_for_tags, algorithm);
                // Tools differ on `-` and `_` in the names of the newer algorithms.
                let is_spelt_freely =
                    !matches!(algorithm, Md5 | Sha1 | Sha224 | Sha256 | Sha384 | Sha512);
                if name != usual && !is_spelt_freely {
                    verdict.add(Problem::Irregular, name, format!("it should be named {usual}"));
                }
                known.push(Manifest { name, is_for_tags, algorithm });
            }
            Some(other) => unknown.push((name, other.is_for_tags)),
            None => {}
        }
    }
    let has_payload_manifest = known.iter().any(|manifest| !manifest.is_for_tags);
    let problem = if has_payload_manifest { Problem::Irregular } else { Problem::Unchecked };
    for (name, _) in &unknown {
        verdict.add(
            problem,
            name,
            "its algorithm is not one that chadless has, so it was not used",
        );
    }
    if !has_payload_manifest && unknown.iter().all(|&(_, is_for_tags)| is_for_tags) {
        verdict.add(Problem::Missing, "manifest-*.txt", "a bag must have a payload manifest");
    }
    known
}

/// Whether it can be spelt in only one way.
pub(super) fn is_plain(path: &str) -> bool {
    !path.bytes().any(|byte| matches!(byte, b'%' | b'\\'))
}

/// A line's number and text, what it says, and the entry of that very name.
pub(super) type Parsed<'a> = (usize, &'a str, Option<(Line<'a>, Option<usize>)>);

/// In batches on every core, since this takes a tenth of the time where the files are small.
pub(super) fn parsed_lines<'a>(
    text: &'a str,
    manifest: &Manifest,
    inventory: &Inventory,
) -> impl Iterator<Item = Parsed<'a>> {
    const BATCH: usize = 16_384;
    let with_entry = |line: Line<'a>| {
        let entry = is_plain(line.path).then(|| inventory.find(line.path)).flatten();
        (line, entry)
    };
    let parse = move |(number, written): (usize, &'a str)| {
        (number, written, manifest.parse(written).map(with_entry))
    };
    let mut rest = lines(text);
    let batches = std::iter::from_fn(move || {
        let batch: Vec<_> = rest.by_ref().take(BATCH).collect();
        (!batch.is_empty())
            .then(|| batch.into_par_iter().with_min_len(256).map(parse).collect::<Vec<_>>())
    });
    batches.flatten()
}
