//! Names that one system allows and another does not.

use super::packing::{Files, tar};
use super::{assert_has, sha256};
use crate::support::Scratch;

/// Each set of names, and what is said of it.
const UNPORTABLE: [(&[&str], &str); 4] = [
    (&["a:b"], "no `:` in a name"),
    (&["aux.txt"], "AUX for a device"),
    (&["etc./a"], "drops a dot"),
    (&["TAPE", "tape"], "for one name"),
];

/// A bag as Linux would pack it, in `bag.tar`.
fn packed(names: &[&str]) -> Scratch {
    let line = |name: &&str| format!("{}  data/{name}\n", sha256(name));
    let manifest: String = names.iter().map(line).collect();
    let declared = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";
    let mut files: Files = vec![
        ("bag/bagit.txt".into(), declared.into()),
        ("bag/manifest-sha256.txt".into(), manifest.into()),
    ];
    files.extend(names.iter().map(|&name| (format!("bag/data/{name}").into(), name.into())));
    let scratch = Scratch::new();
    scratch.write("bag.tar", tar(&files));
    scratch
}

#[test]
fn a_packed_bag_is_verified_anywhere_but_mended_only_where_its_names_can_be_held() {
    for (names, cause) in UNPORTABLE {
        let scratch = packed(names);
        scratch.archive("verify bag.tar --strict").exits(0);
        let ran = scratch.archive("mend bag.tar -o new");
        if cfg!(windows) {
            // A forbidden name is listed as lost. Two that clash show only when the second is written.
            let listed = ran.says("new was not made").exits(if names.len() == 1 { 1 } else { 2 });
            assert_has(&format!("{listed}{}", ran.stderr), &[cause, "mend this bag on Linux"]);
            assert_eq!(scratch.path("").read_dir().unwrap().count(), 1);
        } else if cfg!(target_os = "linux") {
            ran.says(cause).says("warning").exits(0);
        } else {
            ran.says(cause);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_windows_cannot_hold_is_kept_with_a_warning() {
    for (names, cause) in UNPORTABLE {
        let scratch = Scratch::new();
        names.iter().for_each(|name| _ = scratch.write(&format!("box/{name}"), "A note."));
        scratch.archive("create box -o bag").says(cause).exits(0);
        assert_eq!(scratch.tree("bag/data/originals"), scratch.tree("box"));
    }
}

#[test]
fn a_file_that_windows_may_have_dropped_is_said_to_be_one() {
    let scratch = Scratch::new();
    scratch.foreign_bag("bag", &[("data/why_", "data/why?")]);
    assert_has(scratch.archive("verify bag").exits(1), &["missing: data/why?", "allows no `?`"]);
}

#[test]
fn a_bag_may_take_the_place_of_an_empty_folder() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.write("box/a.txt", "A note.").path("bag")).unwrap();
    scratch.archive("create box -o bag").exits(0);
    scratch.archive("verify bag --strict").exits(0);
}
