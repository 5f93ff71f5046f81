//! The lines of a checksum list.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::archive::bag::{Claim, lines};
use crate::archive::digest::Algorithm;
use crate::archive::finding::{Problem, Verdict};
use crate::code::typed;
use crate::error::Result;
use crate::limits::FileSize;

/// A file is taken for a list if this much of it has a line of one.
const HEAD_BYTES: u64 = 1 << 20;
const MOST_BAD_LINES_NAMED: usize = 20;

pub(super) type Listed = BTreeMap<String, Vec<Claim>>;

pub(super) fn read(list: &Path, verdict: &mut Verdict) -> Result<Listed> {
    let (mut file, mut bytes) = (std::fs::File::open(list)?, Vec::new());
    file.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
    if lines(&decode(&bytes)).any(|(_, line)| parse_line(line).is_some()) {
        bytes = FileSize::LIST.read_on(bytes, &file, file.metadata()?.len())?;
    }
    Ok(parse(&decode(&bytes), verdict))
}

/// A list has each name in whatever bytes its own system gave it.
fn decode(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let text: String = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode(bytes).0.into(),
        None if bytes.iter().take(2).any(|&byte| byte == 0) => {
            typed::decoded(bytes).unwrap_or_default().into()
        }
        None => bytes.split_inclusive(|&byte| byte == b'\n').map(spell).collect(),
    };
    if text.contains('\n') { text } else { text.replace('\r', "\n") }
}

/// What is not UTF-8 is taken for Windows-1252, in which every byte is a character.
pub(super) fn spell(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into)
}

fn parse(text: &str, verdict: &mut Verdict) -> Listed {
    let (mut listed, mut bad_lines) = (Listed::new(), 0);
    for (number, line) in lines(text).filter(|(_, line)| !line.starts_with(['#', ';'])) {
        let Some((name, claim)) = parse_line(line) else {
            bad_lines += 1;
            if bad_lines <= MOST_BAD_LINES_NAMED {
                verdict.add(
                    Problem::Malformed,
                    "",
                    format!("line {number} is not a checksum and a path"),
                );
            }
            continue;
        };
        let claims = listed.entry(name.clone()).or_default();
        match claims.iter().find(|other| other.algorithm == claim.algorithm) {
            None => claims.push(claim),
            Some(other) if other.digest == claim.digest => {}
            Some(_) => verdict.add(Problem::Malformed, &name, "it has two different checksums"),
        }
    }
    if bad_lines > MOST_BAD_LINES_NAMED {
        verdict.add(Problem::Malformed, "", format!("{bad_lines} lines in all are at fault"));
    }
    listed
}

fn parse_line(line: &str) -> Option<(String, Claim)> {
    let unmarked = line.strip_prefix('\\').unwrap_or(line);
    let (first, rest) = unmarked.split_once([' ', '\t'])?;
    let (algorithm, digits, name) = match Algorithm::named(first) {
        Some(algorithm) => {
            let (name, digits) = rest.trim_start().strip_prefix('(')?.rsplit_once(") = ")?;
            (algorithm, digits.trim(), name)
        }
        None => {
            let name = rest.strip_prefix([' ', '*']).unwrap_or(rest);
            (Algorithm::with_hex_digits(first.len())?, first, name)
        }
    };
    let unescape = |part: &str| part.replace("\\n", "\n").replace("\\r", "\r");
    let name = match unmarked.len() < line.len() {
        true => name.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\"),
        false => name.to_owned(),
    };
    (!name.is_empty()).then_some((name, Claim { algorithm, digest: algorithm.parse(digits)? }))
}
