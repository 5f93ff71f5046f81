use std::path::Path;

use crate::support::{Scratch, corpus};

/// The warning cases that really lack a listed file.
const LACKING: [(&str, &str); 2] = [
    ("duplicate-file-with-different-case", "missing: data/HELLO.txt"),
    ("special-system-files", "missing: data/.DS_Store"),
];

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_conformance_suite_is_judged_rightly() {
    let (suite, scratch, mut count) = (corpus("bagit-suite"), Scratch::new(), 0);
    for case in walkdir::WalkDir::new(&suite).min_depth(3).max_depth(3) {
        let case = case.unwrap().into_path();
        let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
        let ran = scratch.chadless(&["archive", "verify", case.to_str().unwrap()]);
        let lacking = LACKING.iter().find(|(lacking, _)| *lacking == name(&case));
        match (name(case.parent().unwrap()).as_str(), lacking) {
            ("valid", _) => assert!(ran.exits(0).contains(": valid"), "{ran:#?}"),
            ("warning", None) => assert!(ran.exits(0).contains("  warning: "), "{ran:#?}"),
            ("warning", Some((_, file))) => assert!(ran.exits(1).contains(file), "{ran:#?}"),
            _ => assert!(ran.exits(1).contains(": damaged"), "{ran:#?}"),
        }
        count += 1;
    }
    assert_eq!(count, 46);
    let all = scratch.chadless(&["archive", "verify", &suite]);
    assert_eq!(all.exits(1).lines().filter(|line| !line.starts_with(' ')).count(), 46);
}

#[cfg(unix)]
#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn bagit_python_accepts_a_bag_of_the_corpus_and_it_reruns() {
    let scratch = Scratch::new();
    for folder in ["tapes", "programmes", "photos"] {
        for (name, content) in scratch.tree(&corpus(folder)) {
            scratch.write(&format!("all/{folder}/{name}"), content);
        }
    }
    scratch.write("s.csv", "file\nphotos/simulated/polar-overlapping\n");
    scratch.archive("create all -o bag --sha512 --md5 --sheet s.csv --date 1960-06-01").exits(0);
    scratch.shell("python3 -m bagit --validate bag").says("is valid").exits(0);
    scratch.archive("verify bag --rerun --strict").exits(0);
    assert!(scratch.tree("bag/data/originals") == scratch.tree("all"));

    let catalogue = scratch.catalogue("bag");
    let twins = &catalogue["programmes/interprogram/ex1.bin"]["same_frames_as"];
    assert_eq!(twins, "programmes/interprogram/ex1.dat");
    let twins = &catalogue["photos/real/card_black_ground.jpg"]["same_frames_as"];
    assert!(twins.contains("photos/real/card_black_ground.truth"), "{twins}");
    let words = |name| scratch.text(name).split_whitespace().collect::<String>();
    let merged = words("bag/data/derived/photos/simulated/polar-overlapping/1.jpg/output.txt");
    assert_eq!(merged, words("bag/data/derived/programmes/pegasus/polar.txt/output.txt"));
    assert_eq!(
        words("bag/data/derived/programmes/interprogram/ex1.bin/output.txt"),
        words("all/programmes/interprogram/ex1.expected")
    );
}

#[cfg(unix)]
#[test]
#[ignore = "needs CHADLESS_CORPUS, for the bagit-python that is installed with it"]
fn a_bag_from_bagit_python_is_valid_in_every_algorithm() {
    let scratch = Scratch::new();
    scratch.write("bag/a b/100%.txt", "a").write("bag/line\rend", "b");
    scratch.shell("python3 -m bagit --md5 --sha1 --sha224 --sha256 --sha384 --sha512 bag").exits(0);
    let ran = scratch.archive("verify bag");
    assert!(ran.exits(0).contains(", 10 files, "), "{ran:#?}");
}

/// GNU tar and Python's `zipfile` pack each case. Only the path may differ in the report.
#[cfg(unix)]
#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_conformance_suite_has_the_same_verdicts_packed() {
    let (suite, scratch) = (corpus("bagit-suite"), Scratch::new());
    let pack = "
import pathlib, shutil, subprocess, sys
for number, case in enumerate(sorted(pathlib.Path(sys.argv[1]).glob('*/*/*'))):
    shutil.make_archive(f'zip/{number:02}', 'zip', case.parent, case.name)
    subprocess.run(['tar', 'cf', f'tar/{number:02}.tar', '-C', case, '.'], check=True)
    subprocess.run(['tar', 'czf', f'tgz/{number:02}.tgz', '-C', case.parent, case.name], check=True)
";
    scratch
        .write("pack.py", pack)
        .shell(&format!("mkdir zip tar tgz; python3 pack.py '{suite}'"))
        .exits(0);
    let verdicts = |path: &str| {
        let ran = scratch.chadless(&["archive", "verify", path, "--to", "json"]);
        let mut report: serde_json::Value = serde_json::from_str(ran.exits(1)).unwrap();
        let mut bags = std::mem::take(report["bags"].as_array_mut().unwrap());
        bags.iter_mut().for_each(|bag| _ = bag["path"].take());
        bags
    };
    let in_folders = verdicts(&suite);
    assert_eq!(in_folders.len(), 46);
    for form in ["zip", "tar", "tgz"] {
        assert_eq!(verdicts(form), in_folders, "{form}");
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs CHADLESS_CORPUS, for the bagit-python that is installed with it"]
fn bagit_python_accepts_a_packed_bag_once_it_is_unpacked() {
    let scratch = super::collection();
    scratch.write(&format!("box/Zoë/a:b\\é/{}.txt", "long ".repeat(40)), "kept");
    for name in ["a.zip", "b.tar", "c.tar.gz"] {
        scratch.archive(&format!("create box -o {name}")).exits(0);
    }
    scratch.shell("python3 -m zipfile -e a.zip . && tar xf b.tar && tar xzf c.tar.gz").exits(0);
    scratch.shell("python3 -m bagit --validate a b c").exits(0);
    for bag in ["a", "b", "c"] {
        assert_eq!(scratch.tree(&format!("{bag}/data/originals")), scratch.tree("box"));
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn archives_as_they_arrive_are_judged_rightly() {
    let verify = |name: &str| {
        let path = corpus(&format!("cases/archive/{name}"));
        Scratch::new().chadless(&["archive", "verify", "--strict", &path])
    };
    super::assert_has(verify("shelf").exits(1), &["damaged-bag.zip: damaged", "changed: data/"]);
    verify("sound-bag.tar").exits(0);
    assert_eq!(verify("lists").exits(0).matches(": valid (").count(), 5);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs GNU tar"]
fn every_form_that_gnu_tar_writes_is_read() {
    let scratch = Scratch::new();
    scratch.foreign_bag("bag", &[]);
    scratch.write(&format!("bag/data/{}", "long ".repeat(40).trim()), "named");
    scratch
        .shell("cd bag/data; truncate -s 300K holes; echo mid >> holes; truncate -s 600K holes")
        .exits(0);
    scratch.reseal("bag");
    scratch.remove("bag/bag-info.txt");
    for flags in ["-S", "-Sz --format=pax", "-V label", "-g snapshot", "--format=pax"] {
        scratch.shell(&format!("tar {flags} -cf packed bag")).exits(0);
        super::assert_has(scratch.archive("verify packed --strict").exits(0), &["2 files"]);
    }
}
