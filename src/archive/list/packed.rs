//! Finds the files of a list that lies in a pack.

use std::collections::{BTreeSet, HashSet};

use indicatif::ProgressBar;

use super::judge::{EXTRA, Located, RESPELT, judge_all, respellings};
use super::parse::List;
use super::recognise::{is_list, is_list_name};
use crate::archive::content::Content;
use crate::archive::finding::{Finding, Problem, Verdict};
use crate::archive::pack::{HEAD, Pack, beside};
use crate::input::is_system_file;

/// A name's folder, with its closing `/`, and its last part.
fn split(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('/').map_or(0, |slash| slash + 1))
}

/// Gives the members that it covers. Its paths start from its own folder, or from the pack's top
/// if they lead from there into that folder.
pub(in crate::archive) fn check_in_pack(
    pack: &Pack,
    at: usize,
    bar: &ProgressBar,
    verdict: &mut Verdict,
) -> HashSet<usize> {
    let own = pack.members[at].name.as_str();
    let ((folder, name), mut covered) = (split(own), HashSet::from([at]));
    let within = |folder| {
        let all = pack.under(folder).iter().map(|&at| (at, &pack.members[at]));
        all.filter(move |(_, member)| !member.is_folder() && split(&member.name).0 == folder)
    };
    let siblings = || within(folder).map(|(_, member)| split(&member.name).1.to_owned()).collect();
    let Some(mut list) = List::read(name, &Content::Packed(pack, at), &siblings, verdict) else {
        return covered;
    };
    list.move_unless(|_| false);
    let find = |from: &str, path: &str| pack.find(&beside(from, path)?);
    let leads_here = |path: &String| beside("", path).is_some_and(|name| name.starts_with(folder));
    let is_from_top = !list.files.keys().any(|path| find(own, path).is_some())
        && list.files.keys().all(leads_here);
    let from = if is_from_top { "" } else { own };
    let locate = |path: &str| -> Located {
        let others = respellings(path);
        // The file of another line must not stand in for this one.
        let mut unlisted = others.iter().filter(|other| !list.files.contains_key(*other));
        let warning = || Some(Finding::new(Problem::Irregular, path, RESPELT));
        let found = find(from, path).map(|member| (member, None));
        let found =
            found.or_else(|| Some((unlisted.find_map(|other| find(from, other))?, warning())));
        let absent = match beside(from, path) {
            Some(_) => (Problem::Missing, "it is listed, but not there"),
            None => (Problem::Unsafe, "it leads outside the pack, and was not read"),
        };
        let resolved = found.ok_or(absent).and_then(|(member, warning)| {
            Ok((Content::Packed(pack, pack.resolve(member, "")?), warning))
        });
        resolved.map_err(|(problem, cause)| Finding::new(problem, path, cause))
    };
    for content in judge_all(&list, is_list_name(name), &locate, bar, verdict) {
        if let Content::Packed(_, member) = content {
            covered.insert(member);
        }
    }
    covered.extend(list.files.keys().filter_map(|path| find(from, path)));
    if list.files.len() > 1 && verdict.files > 0 {
        let folders: BTreeSet<&str> =
            covered.iter().map(|&at| split(&pack.members[at].name).0).collect();
        for (at, member) in folders.into_iter().flat_map(within) {
            let (last, head) = (split(&member.name).1, || Content::Packed(pack, at).head::<HEAD>());
            if !covered.contains(&at)
                && !is_system_file(last)
                && !is_list(last, &head().unwrap_or_default())
            {
                let name = member.name.strip_prefix(split(from).0).unwrap_or(&member.name);
                verdict.add(Problem::Irregular, name, EXTRA);
            }
        }
    }
    covered
}
