//! The lines of a list that give no checksum: titles, and what may be damage.

use crate::archive::finding::{Problem, Verdict};

const MOST_NAMED: usize = 20;
const LONGEST_WORD: usize = 24;
/// One less than a CRC-32 has.
const LEAST_DIGITS: usize = 7;

#[derive(Default)]
pub(super) struct Strays {
    /// By their numbers.
    titles: Vec<usize>,
    faults: Vec<usize>,
    shows_damage: bool,
}

impl Strays {
    pub fn note(&mut self, number: usize, line: &str, may_be_title: bool) {
        if may_be_title && is_title(line) {
            self.titles.push(number);
        } else {
            self.faults.push(number);
            self.shows_damage |= shows_damage(line);
        }
    }

    /// Unless `is_named` as a list, the file may be a note that quotes some checksums.
    pub fn report(&self, is_named: bool, verdict: &mut Verdict) {
        for number in self.titles.iter().take(MOST_NAMED) {
            verdict.add(Problem::Irregular, "", format!("line {number} is taken for a title"));
        }
        let problem =
            if is_named || self.shows_damage { Problem::Malformed } else { Problem::Unchecked };
        for number in self.faults.iter().take(MOST_NAMED) {
            verdict.add(problem, "", format!("line {number} is not a checksum and a path"));
        }
        if self.faults.len() > MOST_NAMED {
            verdict.add(problem, "", format!("{} lines in all are at fault", self.faults.len()));
        }
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|glyph: char| !glyph.is_ascii_alphanumeric())
}

/// Whether it has bytes that are not text, or a good part of a digest.
fn shows_damage(line: &str) -> bool {
    line.contains(|glyph: char| glyph.is_control() && glyph != '\t')
        || words(line).any(|word| word.len() > LONGEST_WORD)
}

/// Words or a rule, with nothing that could be left of a digest, a path or the gap between them.
fn is_title(line: &str) -> bool {
    let line = line.trim_end();
    let is_digest = |word: &str| {
        let is_hex = word.bytes().all(|byte| byte.is_ascii_hexdigit());
        word.len() >= LEAST_DIGITS && (is_hex || word.contains(|it: char| it.is_ascii_digit()))
    };
    let is_path = |part: &str| {
        let is_joined = part.trim_end_matches('.').contains(['.', '/', '\\']);
        is_joined && part.contains(char::is_alphabetic)
    };
    let is_rule = line.chars().all(|glyph| "=-_*".contains(glyph));
    let is_worded = line.contains(|it: char| it.is_ascii_alphabetic())
        && !line.starts_with([' ', '*'])
        && !["  ", " *", "\t", "="].iter().any(|gap| line.contains(gap))
        && !line.split(' ').any(|part| is_path(part) || part.chars().count() > LONGEST_WORD)
        && !words(line).any(is_digest);
    is_rule || is_worded && !shows_damage(line)
}
