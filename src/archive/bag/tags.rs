//! `bagit.txt`, `bag-info.txt` and `fetch.txt` (RFC 8493, sections 2.1.1, 2.2.2 and 2.2.3).

use std::collections::HashSet;

use encoding_rs::{Encoding, UTF_8, UTF_16BE};

use super::inventory::Inventory;
use super::manifest::{decode, leaves_bag};
use super::names::{DECLARATION, FETCH, INFO, OLD_INFO};
use crate::archive::finding::{Problem, Verdict};

const VERSIONS: [&str; 6] = ["0.93", "0.94", "0.95", "0.96", "0.97", "1.0"];
const LABELS: [&str; 2] = ["BagIt-Version", "Tag-File-Character-Encoding"];
const MARK: char = '\u{feff}';

#[derive(Clone, Copy)]
pub(in crate::archive) struct Declaration {
    /// Whether it is held to the RFC, which is stricter than its drafts.
    pub is_rfc: bool,
    pub(super) encoding: &'static Encoding,
}

impl Default for Declaration {
    fn default() -> Self {
        Self { is_rfc: false, encoding: UTF_8 }
    }
}

fn filled_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).filter(|line| !line.trim().is_empty())
}

impl Declaration {
    /// A faulty declaration is reported, and the rest of the bag is checked all the same.
    pub(super) fn read(inventory: &Inventory, verdict: &mut Verdict) -> Self {
        if inventory.find(DECLARATION).is_none() {
            verdict.add(Problem::Missing, DECLARATION, "a bag must have this file");
        }
        let bytes = inventory.read(DECLARATION, verdict);
        bytes.map_or_else(Self::default, |bytes| Self::parse(&bytes, verdict))
    }

    /// None if it is at fault.
    pub fn sound(bytes: &[u8]) -> Option<Self> {
        let mut verdict = Verdict::default();
        Some(Self::parse(bytes, &mut verdict)).filter(|_| verdict.findings.is_empty())
    }

    fn parse(bytes: &[u8], verdict: &mut Verdict) -> Self {
        let (mut declaration, text) = (Self::default(), String::from_utf8_lossy(bytes));
        let lines: Vec<&str> = filled_lines(text.trim_start_matches(MARK)).take(3).collect();
        let [version, encoding] = LABELS.map(|label| {
            let mut pairs = lines.iter().filter_map(|line| line.split_once(':'));
            pairs.find(|(other, _)| other.trim() == label).map(|(_, value)| value.trim())
        });
        let mut faults = Vec::new();
        if text.starts_with(MARK) {
            faults.push("it must not begin with a byte-order mark".to_owned());
        }
        match version {
            Some(known) if VERSIONS.contains(&known) => verdict.kind = format!("BagIt {known}"),
            Some(other) => faults.push(format!("version `{other}` is not one from 0.93 to 1.0")),
            None => faults.push(format!("it has no {}", LABELS[0])),
        }
        match encoding.map(|name| (name, named_encoding(name))) {
            Some((_, Some(known))) => declaration.encoding = known,
            Some((name, None)) => faults.push(format!("the encoding `{name}` is not known")),
            None => faults.push(format!("it has no {}", LABELS[1])),
        }
        declaration.is_rfc = version == Some("1.0");
        let is_exact = |(line, label): (&&str, &str)| line.starts_with(&format!("{label}: "));
        let is_in_form = lines.len() == 2 && lines.iter().zip(LABELS).all(is_exact);
        if declaration.is_rfc && faults.is_empty() && !is_in_form {
            let [version, encoding] = LABELS;
            faults
                .push(format!("it must be just the lines `{version}: M.N` and `{encoding}: NAME`"));
        }
        faults.iter().for_each(|fault| verdict.add(Problem::Malformed, DECLARATION, fault));
        declaration
    }

    /// A tag file, in the bag's encoding.
    pub(super) fn text(
        &self,
        inventory: &Inventory,
        name: &str,
        verdict: &mut Verdict,
    ) -> Option<String> {
        let bytes = inventory.read(name, verdict)?;
        let has_mark = Encoding::for_bom(&bytes).is_some();
        if self.encoding == UTF_8 && has_mark {
            verdict.add(Problem::Irregular, name, "it should not begin with a byte-order mark");
        }
        let bytes = match self.encoding == UTF_8 && !has_mark {
            true => match String::from_utf8(bytes) {
                Ok(text) => return Some(text),
                Err(error) => error.into_bytes(),
            },
            false => bytes,
        };
        let (text, encoding, has_faults) = self.encoding.decode(&bytes);
        if has_faults {
            verdict.add(Problem::Irregular, name, format!("it is not all {}", encoding.name()));
        }
        Some(text.into_owned())
    }

    /// Labels and values.
    pub(super) fn info(
        &self,
        inventory: &Inventory,
        verdict: &mut Verdict,
    ) -> Vec<(String, String)> {
        let name = if inventory.find(INFO).is_some() { INFO } else { OLD_INFO };
        let text = self.text(inventory, name, verdict).unwrap_or_default();
        let (mut info, mut has_stray) = (Vec::new(), false);
        for line in filled_lines(&text).filter(|line| !line.starts_with([' ', '\t'])) {
            match line.split_once(':') {
                Some((label, value)) => info.push((label.trim().into(), value.trim().into())),
                None => has_stray = true,
            }
        }
        if has_stray {
            verdict.add(Problem::Irregular, name, "a line is neither `Label: value` nor indented");
        }
        info
    }

    /// The files that `fetch.txt` names. Their addresses are never used.
    pub(super) fn fetched(&self, inventory: &Inventory, verdict: &mut Verdict) -> HashSet<String> {
        fn after_word(text: &str) -> Option<&str> {
            Some(text.trim_start().split_once([' ', '\t'])?.1.trim_start())
        }
        let text = self.text(inventory, FETCH, verdict).unwrap_or_default();
        let mut paths = HashSet::new();
        for line in filled_lines(&text) {
            match after_word(line).and_then(after_word) {
                None => verdict.add(Problem::Malformed, FETCH, "a line is not `URL LENGTH PATH`"),
                Some(path) if leaves_bag(path) => {
                    verdict.add(Problem::Unsafe, path, "fetch.txt would put it outside the bag");
                }
                Some(path) => _ = paths.insert(decode(path, self.is_rfc).into_owned()),
            }
        }
        paths
    }
}

/// UTF-16 with no mark is big-endian (RFC 2781), though the web has it the other way.
fn named_encoding(name: &str) -> Option<&'static Encoding> {
    match name.eq_ignore_ascii_case("UTF-16") {
        true => Some(UTF_16BE),
        false => Encoding::for_label_no_replacement(name.as_bytes()),
    }
}
