//! A checksum list as a whole: its form, and what it says of each file.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::line::{self, Line, Listing};
use super::recognise::{HASHDEEP, Named, SIGNED, decode, is_list};
use super::stray::Strays;
use crate::archive::bag::lines;
use crate::archive::content::Content;
use crate::archive::digest::Algorithm;
use crate::archive::finding::{Flaw, Problem, Verdict};
use crate::code::typed::END_OF_FILE;
use crate::limits::FileSize;

/// A longer file is taken for a list if this much of it has a line of one.
const HEAD_BYTES: usize = 128 << 10;
/// Keeping every checksum would let a list have one file summed without end.
const MOST_LISTINGS: usize = 24;

pub(super) type Listed = BTreeMap<String, Vec<Listing>>;

#[derive(Default)]
pub(super) struct List {
    pub files: Listed,
    /// An algorithm that the list is named for, and that chadless does not have.
    pub foreign: Option<&'static str>,
    /// The folder in which hashdeep was run.
    origin: Option<String>,
}

/// The names of the files in the list's folder.
pub(super) type Siblings<'a> = &'a dyn Fn() -> Vec<String>;

impl List {
    /// None, with a finding, if it has no file to check.
    pub fn read(
        name: &str,
        content: &Content,
        siblings: Siblings,
        verdict: &mut Verdict,
    ) -> Option<Self> {
        let parse = |bytes: &[u8], verdict: &mut Verdict| {
            Self::parse(name, &decode(bytes), siblings, verdict)
        };
        let read = || -> Result<_, Flaw> {
            if content.length().is_some_and(|length| length > HEAD_BYTES as u64) {
                let head = content.head::<HEAD_BYTES>()?;
                if !is_list(name, &head) && parse(&head, &mut Verdict::default()).files.is_empty() {
                    return Ok((head, None));
                }
            }
            content.salvage(FileSize::LIST)
        };
        let (bytes, flaw) = read().unwrap_or_else(|flaw| (Vec::new(), Some(flaw)));
        let list = parse(&bytes, verdict);
        if list.files.is_empty() {
            verdict.findings.retain(|it| it.problem == Problem::Unchecked && !it.file.is_empty());
            if verdict.findings.is_empty() && flaw.is_none() {
                let cause = "this is neither a bag nor a list of checksums that chadless can read";
                verdict.add(Problem::Unchecked, "", cause);
            }
        }
        verdict.findings.extend(flaw.map(|flaw| flaw.of("")));
        (!list.files.is_empty()).then_some(list)
    }

    fn parse(name: &str, text: &str, siblings: Siblings, verdict: &mut Verdict) -> Self {
        let (mut list, named) = (Self::default(), Named::loosely(name));
        let hint = named.and_then(Named::algorithm);
        if let Some(Named::Foreign(algorithm)) = named {
            list.foreign = Some(algorithm);
        }
        let text = text.trim_end_matches(char::from(END_OF_FILE));
        let mut records = records(text, hint);
        let origin =
            |(_, line): &(usize, &str)| Some(line.strip_prefix("## Invoked from: ")?.to_owned());
        list.origin = records.iter().find_map(origin);
        records.retain(|(_, line)| !line.starts_with(['#', ';']));
        if let [(_, only)] = records[..]
            && let Some(listings) = line::lone(only, hint)
        {
            list.files.extend(subject(name, siblings).map(|file| (file, listings)));
            return list;
        }
        let is_hashdeep = text.starts_with(HASHDEEP);
        let is_usual = |line: &str| line::usual(line, hint).is_some();
        let is_sfv = named == Some(Named::Sfv)
            || records.iter().all(|(_, line)| line::sfv(line).is_some() && !is_usual(line));
        let (mut columns, mut strays) = (Vec::new(), Strays::default());
        let beside = LazyCell::new(siblings);
        for (number, written) in records {
            let line = match written.strip_prefix("%%%% ").filter(|_| is_hashdeep) {
                Some(header) => {
                    columns = header.trim().split(',').collect();
                    continue;
                }
                None if is_hashdeep => line::hashdeep(written, &columns),
                None if is_sfv => line::sfv(written).or_else(|| line::usual(written, hint)),
                None => line::usual(written, hint),
            };
            let by_cksum = || {
                let name = line::cksum(written)?.1.to_owned();
                Some(Line::Foreign { name, algorithm: "the CRC of POSIX cksum".to_owned() })
            };
            match line.or_else(by_cksum) {
                Some(Line::File(name, listings)) => list.add(name, listings, verdict),
                Some(Line::Foreign { name, algorithm }) => {
                    verdict.add(
                        Problem::Unchecked,
                        &name,
                        format!("chadless does not have {algorithm}"),
                    );
                }
                None => {
                    // A file's name alone is a line that has lost its checksum.
                    let may_be_title = list.files.is_empty()
                        && !is_sfv
                        && !is_hashdeep
                        && !beside.iter().any(|file| file == written.trim());
                    strays.note(number, written, may_be_title);
                }
            }
        }
        strays.report(is_hashdeep || named.or(Named::of(name)).is_some(), verdict);
        // One checksum that can be checked is enough for a file.
        let lacks_other = verdict.findings.iter_mut().filter(|it| it.problem == Problem::Unchecked);
        for found in lacks_other.filter(|found| list.files.contains_key(&found.file)) {
            found.problem = Problem::Irregular;
        }
        list
    }

    fn add(&mut self, name: String, listings: Vec<Listing>, verdict: &mut Verdict) {
        let known = self.files.entry(name.clone()).or_default();
        for listing in listings {
            let is_rival = |other: &Listing| {
                !other.is_guess
                    && !listing.is_guess
                    && other.claim.algorithm == listing.claim.algorithm
            };
            if known.iter().any(|other| other.claim == listing.claim) {
                continue;
            } else if known.iter().any(is_rival) || known.len() == MOST_LISTINGS {
                verdict.add(Problem::Malformed, &name, "it has two different checksums");
            } else {
                known.push(listing);
            }
        }
    }

    /// Hashdeep writes whole paths. Where the files have moved since, so that a path is not
    /// `is_here`, it starts from the folder in which hashdeep was run.
    pub fn move_unless(&mut self, is_here: impl Fn(&str) -> bool) {
        let Some(origin) = &self.origin else { return };
        let moved = |name: &str| {
            let rest = name.strip_prefix(origin.trim_end_matches(['/', '\\']))?;
            rest.strip_prefix(['/', '\\']).filter(|_| !is_here(name)).map(String::from)
        };
        for (name, listings) in std::mem::take(&mut self.files) {
            self.files.entry(moved(&name).unwrap_or(name)).or_default().extend(listings);
        }
    }
}

/// The lines that are not blank, with their numbers, and without a PGP signature round them.
fn records(text: &str, hint: Option<Algorithm>) -> Vec<(usize, &str)> {
    let is_line = |line: &str| line::usual(line, hint).is_some();
    // Damage may put NULs in a list of lines, and `-z` leaves a line end in a name as it is.
    if text.contains('\0') && !text.contains("\n\0") && !text.split('\n').skip(1).any(is_line) {
        return (1..).zip(text.split('\0')).filter(|(_, line)| !line.trim().is_empty()).collect();
    }
    let mut all: Vec<(usize, &str)> = match text.contains('\n') {
        true => lines(text).collect(),
        false => (1..).zip(text.split('\r')).filter(|(_, line)| !line.trim().is_empty()).collect(),
    };
    if text.starts_with(SIGNED) {
        let end = all.iter().position(|(_, line)| line.starts_with("-----BEGIN PGP SIGNATURE"));
        all.truncate(end.unwrap_or(all.len()));
        all.retain(|(_, line)| *line != SIGNED && !line.starts_with("Hash: "));
    }
    all
}

/// The file that a lone digest is of: `tape.bin` for `tape.bin.md5`, or for `tape.md5` if no other
/// file has that stem.
fn subject(list: &str, siblings: Siblings) -> Option<String> {
    let plain = list.strip_suffix(".txt").filter(|stem| stem.contains('.')).unwrap_or(list);
    let stem = plain.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty())?;
    if stem.contains('.') {
        return Some(stem.to_owned());
    }
    let mut alike = siblings();
    let is_there = alike.iter().any(|name| name == stem);
    alike.retain(|name| {
        name != list
            && name.rsplit_once('.').is_some_and(|(own, _)| own == stem)
            && Named::of(name).is_none()
    });
    match &alike[..] {
        _ if is_there => Some(stem.to_owned()),
        [only] => Some(only.clone()),
        [] => Named::of(list).map(|_| stem.to_owned()),
        _ => None,
    }
}
