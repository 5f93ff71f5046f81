//! One line of a checksum list, in each of the forms that tools write.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::archive::claim::Claim;
use crate::archive::digest::Algorithm;

#[derive(Clone, PartialEq)]
pub(super) struct Listing {
    pub claim: Claim,
    /// Whether the list leaves the algorithm unsaid, so that any of that length may be meant.
    pub is_guess: bool,
}

pub(super) enum Line {
    File(String, Vec<Listing>),
    /// A checksum by an algorithm that chadless does not have.
    Foreign {
        name: String,
        algorithm: String,
    },
}

fn stated(algorithm: Algorithm, digits: &str) -> Option<Listing> {
    let claim = Claim { algorithm, digest: algorithm.parse(digits)? };
    Some(Listing { claim, is_guess: false })
}

fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// `hint` is the algorithm that the list's name suggests.
pub(super) fn bare(digits: &str, hint: Option<Algorithm>) -> Option<Listing> {
    let hinted = hint.and_then(|hint| hint.with_hex_digits(digits.len()));
    let algorithm = hinted.or_else(|| Algorithm::fitting(digits.len()).next())?;
    Some(Listing { is_guess: true, ..stated(algorithm, digits)? })
}

/// `DIGEST  NAME`, `ALGORITHM (NAME) = DIGEST`, or OpenSSL's `ALGORITHM(NAME)= DIGEST`. A `\` before
/// it says that the name has escapes.
pub(super) fn usual(line: &str, hint: Option<Algorithm>) -> Option<Line> {
    let unmarked = line.strip_prefix('\\').unwrap_or(line);
    let spell = |name: &str| {
        let unescape = |part: &str| part.replace("\\n", "\n").replace("\\r", "\r");
        (!name.is_empty()).then(|| match unmarked.len() < line.len() {
            true => name.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\"),
            false => name.to_owned(),
        })
    };
    let unmarked = unmarked.trim_start_matches([' ', '\t']);
    if let Some((listing, name)) = untagged(unmarked, hint) {
        return Some(Line::File(spell(name)?, vec![listing]));
    }
    let (tag, rest) = unmarked.split_once('(')?;
    let (name, digits) = rest.rsplit_once(')')?;
    let (tag, digits) = (tag.trim_end(), digits.trim_start().strip_prefix('=')?.trim());
    let name = spell(name)?;
    let Some(algorithm) = Algorithm::named(tag.trim_start_matches("RSA-")) else {
        let is_word = |glyph: char| glyph.is_ascii_alphanumeric() || "-_/".contains(glyph);
        let is_tag = tag.starts_with(char::is_uppercase) && tag.chars().all(is_word);
        let is_digest =
            digits.len() >= 8 && digits.chars().all(|it| is_word(it) || "+=".contains(it));
        return (is_tag && is_digest).then(|| Line::Foreign { name, algorithm: tag.to_owned() });
    };
    let in_base64 = || stated(algorithm, &hex::encode(STANDARD.decode(digits).ok()?));
    Some(Line::File(name, vec![stated(algorithm, digits).or_else(in_base64)?]))
}

fn untagged(line: &str, hint: Option<Algorithm>) -> Option<(Listing, &str)> {
    let (digits, rest) = line.split_once([' ', '\t'])?;
    let (listing, name) = (bare(digits, hint)?, rest.strip_prefix([' ', '*']).unwrap_or(rest));
    // POSIX `cksum` writes a decimal sum, one space and a length.
    let is_marked = name.len() < rest.len() || line[digits.len()..].starts_with('\t');
    let is_likely = listing.claim.algorithm.is_proof() || is_marked;
    is_likely.then_some((listing, name))
}

/// `NAME CRC`.
pub(super) fn sfv(line: &str) -> Option<Line> {
    let (name, digits) = line.trim_end().rsplit_once([' ', '\t'])?;
    let name = name.trim_end();
    let name = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(name);
    let listing = stated(Algorithm::Crc32, digits.trim_start_matches("0x"))?;
    (!name.is_empty()).then(|| Line::File(name.to_owned(), vec![listing]))
}

/// POSIX `cksum`'s `SUM LENGTH NAME`, in decimal. Gives the sum and the name.
pub(super) fn cksum(line: &str) -> Option<(u32, &str)> {
    let (sum, rest) = line.split_once([' ', '\t'])?;
    let (length, name) = rest.split_once([' ', '\t'])?;
    let is_likely = sum.len() > 4 && length.parse::<u64>().is_ok();
    (is_likely && name.contains(char::is_alphabetic)).then_some((sum.parse().ok()?, name))
}

/// Under such `columns` as `size,md5,sha256,filename`. The name may have commas.
pub(super) fn hashdeep(line: &str, columns: &[&str]) -> Option<Line> {
    let cells: Vec<&str> = line.splitn(columns.len(), ',').collect();
    let (name, sums) = cells.split_last().filter(|_| cells.len() == columns.len())?;
    let mut listings = Vec::new();
    for (cell, column) in sums.iter().zip(columns) {
        match Algorithm::named(column) {
            Some(algorithm) => listings.push(stated(algorithm, cell)?),
            None => is_hex(cell).then_some(())?,
        }
    }
    let name = (*name).to_owned();
    Some(match listings.is_empty() {
        true => Line::Foreign { name, algorithm: (*columns.get(1)?).to_owned() },
        false => Line::File(name, listings),
    })
}

/// A digest with no name, or with the name of standard input.
pub(super) fn lone(line: &str, hint: Option<Algorithm>) -> Option<Vec<Listing>> {
    match usual(line, hint) {
        Some(Line::File(name, listings)) if matches!(name.trim(), "" | "-" | "stdin") => {
            Some(listings)
        }
        _ => Some(vec![bare(line.trim().trim_start_matches("(stdin)= "), hint)?]),
    }
}
