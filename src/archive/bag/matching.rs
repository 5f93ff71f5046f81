//! Pairs the lines of a bag's manifests with its files, and reports what is left over of each.

use std::collections::{BTreeMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::inventory::{Access, Inventory};
use super::manifest::{Line, Manifest, is_plain, leaves_bag, manifests, parsed_lines, spellings};
use super::names::{is_in_payload, is_standard_tag};
use super::tags::Declaration;
use crate::archive::claim::Claim;
use crate::archive::finding::{Problem, Verdict};
use crate::error::counted;
use crate::input::{is_system_file, windows_objection};

/// For each entry of the inventory, what the manifests say of it.
pub(super) fn claims(
    inventory: &Inventory,
    declaration: &Declaration,
    fetched: &HashSet<String>,
    verdict: &mut Verdict,
) -> Vec<Vec<Claim>> {
    let manifests = manifests(inventory, verdict);
    let claims = inventory.entries.iter().map(|_| Vec::new()).collect();
    let mut matcher = Matcher { inventory, declaration, fetched, verdict, claims };
    let read: Vec<(&Manifest, Vec<bool>)> =
        manifests.iter().filter_map(|each| Some((each, matcher.add_manifest(each)?))).collect();
    (0..inventory.entries.len()).for_each(|index| matcher.judge_entry(index, &read));
    matcher.claims
}

struct Matcher<'a> {
    inventory: &'a Inventory<'a>,
    declaration: &'a Declaration,
    fetched: &'a HashSet<String>,
    verdict: &'a mut Verdict,
    claims: Vec<Vec<Claim>>,
}

/// One manifest, part read.
struct Progress<'a> {
    manifest: &'a Manifest<'a>,
    /// For each entry of the inventory.
    is_listed: Vec<bool>,
    /// Departures from the standard that are reported once a manifest, with how many lines have each.
    habits: BTreeMap<&'static str, usize>,
}

impl Progress<'_> {
    fn note(&mut self, habit: &'static str, is_shown: bool) {
        if is_shown {
            *self.habits.entry(habit).or_default() += 1;
        }
    }
}

impl Matcher<'_> {
    /// Gives the entries that it lists.
    fn add_manifest(&mut self, manifest: &Manifest) -> Option<Vec<bool>> {
        let text = self.declaration.text(self.inventory, manifest.name, self.verdict)?;
        let is_listed = vec![false; self.claims.len()];
        let mut progress = Progress { manifest, is_listed, habits: BTreeMap::new() };
        let (mut unmatched, mut bad_lines) = (Vec::new(), Vec::new());
        for (number, written, parsed) in parsed_lines(&text, manifest, self.inventory) {
            let Some((line, found)) = parsed else {
                let is_comment = written.starts_with('#');
                progress.note("a comment", is_comment);
                bad_lines.extend((!is_comment).then_some(number));
                continue;
            };
            progress.note("the `*` of md5sum before the path", line.has_asterisk);
            progress.note("`./` before the path", line.has_dot);
            if leaves_bag(line.path) {
                let cause = "this listed path leads outside the bag, and was not read";
                self.verdict.add(Problem::Unsafe, line.path, cause);
            } else if let Some(index) =
                found.or_else(|| self.find_respelt(line.path, &mut progress))
            {
                self.claim(index, line, &mut progress);
            } else {
                unmatched.push(line);
            }
        }
        // Exact names go first, so that a likeness never takes the file of another line.
        unmatched.into_iter().for_each(|line| self.match_loosely(line, &mut progress));
        if let Some(first) = bad_lines.first() {
            let (algorithm, count) = (manifest.algorithm, bad_lines.len());
            let more = if count > 1 { format!(" ({count} lines in all)") } else { String::new() };
            let cause = format!("line {first} is not a {algorithm} checksum and a path{more}");
            self.verdict.add(Problem::Malformed, manifest.name, cause);
        }
        for (habit, count) in progress.habits {
            let cause =
                format!("against the standard, it has {habit} ({})", counted(count, "line"));
            self.verdict.add(Problem::Irregular, manifest.name, cause);
        }
        Some(progress.is_listed)
    }

    fn find_respelt(&self, path: &str, progress: &mut Progress) -> Option<usize> {
        if is_plain(path) {
            return None;
        }
        let index = spellings(path, self.declaration.is_rfc)
            .iter()
            .find_map(|name| self.inventory.find(name))?;
        let name = &self.inventory.entries[index].name;
        progress.note("`\\` for `/`", path.contains('\\') && !name.contains('\\'));
        let is_encoded = path.matches("%25").count() == name.matches('%').count()
            && !(name.contains('%') && name == path);
        progress.note("`%` for `%25`", self.declaration.is_rfc && !is_encoded);
        Some(index)
    }

    fn has_claim(&self, index: usize, line: &Line) -> bool {
        self.claims[index].contains(&line.claim)
    }

    fn claim(&mut self, index: usize, line: Line, progress: &mut Progress) {
        let (entry, manifest) = (&self.inventory.entries[index], progress.manifest);
        let mut report = |problem, cause: &str| {
            self.verdict.add(problem, &entry.name, format!("{} {cause}", manifest.name));
        };
        match (manifest.is_for_tags, entry.is_payload()) {
            (false, false) => report(Problem::Malformed, "lists it, but it is not in data/"),
            (true, true) => report(Problem::Irregular, "lists it, but it is not a tag file"),
            _ => {}
        }
        let is_known = self.claims[index].contains(&line.claim);
        let is_repeat = std::mem::replace(&mut progress.is_listed[index], true);
        if is_repeat && !is_known {
            // Keeping every claim would let one manifest have a file hashed without end.
            return report(Problem::Malformed, "lists it twice, with different checksums");
        } else if is_repeat {
            let is_rfc = self.declaration.is_rfc;
            report(if is_rfc { Problem::Malformed } else { Problem::Irregular }, "lists it twice");
        }
        if !is_known {
            self.claims[index].reserve_exact(1);
            self.claims[index].push(line.claim);
        }
    }

    fn match_loosely(&mut self, line: Line, progress: &mut Progress) {
        let (inventory, spellings) =
            (self.inventory, spellings(line.path, self.declaration.is_rfc));
        for name in &spellings {
            for &index in inventory.similar(name) {
                let (found, is_taken) = (&inventory.entries[index].name, progress.is_listed[index]);
                let is_same_text = found.nfc().eq(name.nfc());
                let cause = if is_same_text && is_taken && self.has_claim(index, &line) {
                    "it is listed twice, in different Unicode normal forms"
                } else if is_same_text && !is_taken {
                    "its name is listed in another Unicode normal form (NFC and NFD)"
                } else if found.trim_end().nfc().eq(name.trim_end().nfc()) && !is_taken {
                    "its name is listed with different white space at its end"
                } else {
                    continue;
                };
                self.verdict.add(Problem::Irregular, found, cause);
                if !is_taken {
                    self.claim(index, line, progress);
                }
                return;
            }
        }
        let mut aliased = spellings.iter().filter_map(|name| inventory.find_by_alias(name));
        if let Some(index) = aliased.find(|&index| !progress.is_listed[index]) {
            let cause = "the pack has its name in a code page, so it may be unpacked under another";
            self.verdict.add(Problem::Irregular, &spellings[0], cause);
            return self.claim(index, line, progress);
        }
        let is_placed = |name: &&String| progress.manifest.is_for_tags || is_in_payload(name);
        self.report_absent(spellings.iter().find(is_placed).unwrap_or(&spellings[0]));
    }

    fn report_absent(&mut self, name: &str) {
        let inventory = self.inventory;
        if inventory.is_in_closed_folder(name) {
            return self.verdict.add(Problem::Unreadable, name, "its folder cannot be listed");
        }
        let mut folders = name.match_indices('/').map(|(end, _)| &name[..end]);
        let aside = if let Some(folder) = folders.find(|folder| inventory.find(folder).is_some()) {
            format!("; {folder} is a link or a file, not a folder")
        } else if self.fetched.contains(name) {
            "; fetch.txt names it, and chadless never fetches".to_owned()
        } else if let Some(&index) = inventory.similar(name).first() {
            format!("; {} has nearly the same name", inventory.entries[index].name)
        } else if is_system_file(name) {
            "; it is a file manager's own file, which copying often drops".to_owned()
        } else if let Some(objection) = windows_objection(name) {
            format!("; {objection}, so a copy made there may have lost it")
        } else {
            String::new()
        };
        self.verdict.add(Problem::Missing, name, format!("it is listed, but not there{aside}"));
    }

    /// Reports an entry that is not listed as it should be, or that cannot be read.
    fn judge_entry(&mut self, index: usize, manifests: &[(&Manifest, Vec<bool>)]) {
        let entry = &self.inventory.entries[index];
        let (name, is_payload) = (entry.name.as_str(), entry.is_payload());
        let own = || manifests.iter().filter(|(manifest, _)| manifest.is_for_tags != is_payload);
        let is_listed = own().any(|(_, is_listed)| is_listed[index]);
        let lacking = own().find(|(_, is_listed)| !is_listed[index]).map(|(each, _)| each.name);
        let mut report = |problem, cause: &str| self.verdict.add(problem, name, cause);
        match (&entry.access, lacking) {
            (Access::Refused(problem, cause), _) if is_listed => report(*problem, cause),
            (_, None) if is_listed && is_system_file(name) => {
                report(Problem::Irregular, "a file manager's own file, which it may rewrite");
            }
            (_, None) => {}
            (_, Some(_)) if !is_listed && is_system_file(name) => {
                report(Problem::Irregular, "a file manager's own file, in no manifest");
            }
            (_, Some(_)) if !is_payload => {
                if !is_listed && !is_standard_tag(name) {
                    report(Problem::Irregular, "an extra tag file, in no tag manifest");
                }
            }
            (_, Some(manifest)) if is_listed => {
                let is_rfc = self.declaration.is_rfc;
                let problem = if is_rfc { Problem::Malformed } else { Problem::Irregular };
                report(problem, &format!("{manifest} does not list it, though another does"));
            }
            (Access::Refused(_, cause), Some(_)) => {
                report(Problem::Extra, &format!("no manifest lists it; {cause}"));
            }
            (_, Some(_)) => report(Problem::Extra, "no manifest lists it"),
        }
    }
}
