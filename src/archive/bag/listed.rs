//! A manifest read by itself, with no bag to match it to.

use super::manifest::{Manifest, leaves_bag, lines, spellings};
use super::tags::Declaration;
use crate::archive::claim::Claim;
use crate::archive::digest::Algorithm;

pub(in crate::archive) struct ListedFile {
    /// What its name may be, the likeliest first. None of them leaves the bag.
    pub spellings: Vec<String>,
    pub claim: Claim,
}

#[derive(Default)]
pub(in crate::archive) struct Listed {
    pub files: Vec<ListedFile>,
    /// Those that are not a checksum and a safe path.
    pub bad_lines: usize,
    /// Whether all its lines have one letter case, divider and ending, as any tool writes them.
    pub is_uniform: bool,
    pub has_last_line_end: bool,
}

impl Listed {
    pub fn of(bytes: &[u8], algorithm: Algorithm, declaration: Declaration) -> Self {
        let (text, _, has_faults) = declaration.encoding.decode(bytes);
        let manifest = Manifest { name: "", is_for_tags: false, algorithm };
        let (mut listed, mut dividers, mut cases) = (Self::default(), Vec::new(), [false; 2]);
        for (_, written) in lines(&text).filter(|(_, line)| !line.starts_with('#')) {
            let Some(line) = manifest.parse(written) else {
                listed.bad_lines += 1;
                continue;
            };
            let (before, digits) = (written.len() - line.path.len(), 2 * line.claim.digest.len());
            let (digest, divider) = written.as_bytes()[..before].split_at(digits);
            cases[0] |= digest.iter().any(u8::is_ascii_lowercase);
            cases[1] |= digest.iter().any(u8::is_ascii_uppercase);
            dividers.push(divider);
            let spellings = spellings(line.path, declaration.is_rfc);
            match spellings.iter().any(|name| leaves_bag(name) || name.contains('\0')) {
                true => listed.bad_lines += 1,
                false => listed.files.push(ListedFile { spellings, claim: line.claim }),
            }
        }
        let ends = ['\n', '\r'].map(|end| text.matches(end).count());
        listed.has_last_line_end = text.ends_with(['\n', '\r']);
        let whole_lines = dividers.len().saturating_sub(usize::from(!listed.has_last_line_end));
        listed.is_uniform = !has_faults
            && cases != [true; 2]
            && dividers.windows(2).all(|pair| pair[0] == pair[1])
            && ends.iter().all(|&count| count == 0 || count == whole_lines);
        listed
    }
}
