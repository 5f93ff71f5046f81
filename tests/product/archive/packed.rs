//! Bags and lists in ZIP and tar files.

use super::packing::{Files, every_form, files, gzip, prose, tar, zip, zip_with};
use super::{assert_has, bagged, collection, sha256};
use crate::support::{Scratch, fixture};

/// A folder `bag`, and its files as a pack would name them.
fn small_bag() -> (Scratch, Files) {
    let scratch = Scratch::new();
    scratch.foreign_bag("bag", &[("data/a", "data/a"), ("data/é/b", "data/é/b")]);
    let files = files(&scratch, "bag", "bag/");
    (scratch, files)
}

fn with(files: &Files, name: &str, content: &str) -> Files {
    [files.clone(), vec![(name.into(), content.into())]].concat()
}

#[test]
fn a_packed_bag_has_the_verdict_of_its_folder() {
    let scratch = bagged();
    let mut frames = scratch.read("box/letter.bin");
    for status in [0, 1] {
        let in_folder = scratch.archive("verify bag --rerun");
        for top in ["", "./deep/bag/"] {
            for (extension, bytes) in every_form(&files(&scratch, "bag", top)) {
                let name = format!("bag.{extension}");
                let ran = scratch.write(&name, bytes).archive(&format!("verify {name} --rerun"));
                assert_eq!(ran.exits(status).replacen(&name, "bag", 1), in_folder.exits(status));
            }
        }
        frames[20] ^= 4;
        scratch.write("bag/data/originals/letter.bin", &frames).write("bag/data/stray", "?");
    }
}

#[test]
fn a_packed_bag_of_layout_1_reruns() {
    let scratch = Scratch::new();
    // Built on Linux for Windows, a fixture's path lacks its drive.
    let bag = std::path::absolute(fixture("archive/layout-1")).unwrap();
    scratch.write("old.tgz", gzip(&tar(&files(&scratch, bag.to_str().unwrap(), "old/"))));
    assert_has(scratch.archive("verify old.tgz --rerun").exits(0), &["3 items rerun"]);
}

#[test]
fn create_packs_a_bag_and_replaces_only_a_bag() {
    let scratch = collection();
    for name in ["box.zip", "box.tar", "box.tar.gz"] {
        scratch.archive(&format!("create box -o {name}")).exits(0);
        assert!(scratch.path(name).is_file());
        assert_has(
            scratch.archive(&format!("verify {name} --rerun --strict")).exits(0),
            &["3 items"],
        );
        scratch.archive(&format!("create box -o {name}")).says("--force").exits(2);
    }
    scratch.archive("create box -o box.zip --force").exits(0);
    scratch.write("papers.zip", zip(&with(&Files::new(), "thesis.txt", "the only copy")));
    scratch.archive("create box -o papers.zip --force").says("not a bag").exits(2);
}

#[test]
fn unsafe_paths_links_and_repeated_names_are_findings() {
    let (scratch, sound) = small_bag();
    let cases = [
        ("../escape", "x", 1, "unsafe: ../escape"),
        ("/etc/escape", "x", 1, "unsafe: /etc/escape"),
        ("bag/data/..\\..\\..\\escape", "x", 1, "unsafe: bag/data/.."),
        ("bag/data/a", "other bytes", 1, "malformed: data/a: the pack has this name 2 times"),
        ("bag/./data//a", "data/a", 0, "warning: data/a: the pack has this name 2 times"),
        ("bag/data/a/under", "x", 1, "both a file and a folder"),
    ];
    for (name, content, status, finding) in cases {
        let mut files = with(&sound, name, content);
        // A repeated name is at fault whichever of the two is the sound one.
        for _ in 0..2 {
            for bytes in [zip(&files), tar(&files)] {
                assert_has(scratch.write("p", bytes).archive("verify p").exits(status), &[finding]);
            }
            files.reverse();
        }
    }
    let links = [
        ("bag/note", "-> ../../secret", 1, "unsafe: note"),
        ("beside", "-> /etc", 1, "unsafe: beside"),
        ("bag/note", "=> ../secret", 1, "unsafe: bag/note"),
        ("bag/note", "-> data/a", 0, "warning: note: a link to data/a"),
    ];
    for (name, target, status, finding) in links {
        scratch.write("p", tar(&with(&sound, name, target)));
        assert_has(scratch.archive("verify p").exits(status), &[finding]);
    }
    let mut twinned = with(&sound, "bag/data/twin", "=> bag/data/a");
    twinned[3].1.extend(format!("{}  data/twin\n", sha256("data/a")).bytes());
    assert_has(
        scratch.write("p", tar(&twinned)).archive("verify p").exits(0),
        &["3 files", "hard link"],
    );
}

#[test]
fn names_are_read_as_windows_and_macos_pack_them() {
    let (scratch, sound) = small_bag();
    let respelt = |glyph: &str, bytes: &[u8]| {
        let spell = |name: &[u8]| {
            let parts: Vec<&[u8]> =
                str::from_utf8(name).unwrap().split(glyph).map(str::as_bytes).collect();
            parts.join(bytes)
        };
        zip(&sound.iter().map(|(name, content)| (spell(name), content.clone())).collect())
    };
    let finder = zip(&with(&sound, "__MACOSX/bag/data/._a", "notes"));
    for bytes in [respelt("/", b"\\"), respelt("é", b"\x82"), finder] {
        assert_eq!(scratch.write("p.zip", bytes).archive("verify p.zip --strict").stderr, "");
        scratch.archive("verify p.zip --strict").exits(0);
    }
    assert_has(
        scratch.write("p.zip", respelt("é", b"\xe9")).archive("verify p.zip").exits(0),
        &["code page"],
    );
}

#[test]
fn what_inflates_beyond_the_limit_is_refused() {
    let (scratch, _) = small_bag();
    let blank = vec![0; 4 << 20];
    scratch.write("bag/data/blank", &blank).reseal("bag");
    let files = files(&scratch, "bag", "bag/");
    for (name, bytes) in [("p.zip", zip(&files)), ("p.tgz", gzip(&tar(&files)))] {
        let ran = scratch.write(name, bytes).archive(&format!("verify {name} --max-inflate 1"));
        assert_has(ran.exits(2), &["unchecked", "data/blank", "--max-inflate"]);
        assert!(!ran.stdout.contains("damaged"), "{ran:#?}");
        scratch.archive(&format!("verify {name}")).exits(0);
    }
}

#[test]
fn nothing_that_may_be_a_bag_is_passed_over() {
    let (scratch, sound) = small_bag();
    let plain = with(&Files::new(), "notes.txt", "no bag");
    scratch
        .write("shelf/sound.zip", zip(&with(&sound, "beside.txt", "")))
        .write("shelf/loose.txt", "");
    scratch.write("shelf/letter.docx", zip(&plain)).write("shelf/tape.bin.gz", gzip(b"frames"));
    scratch.archive("verify shelf --strict").says("4 files that no bag or list covers").exits(0);
    assert_has(scratch.archive("verify shelf --to json").exits(0), &["\"uncovered\": 4"]);
    assert_has(scratch.archive("verify shelf/letter.docx").exits(2), &["no bag or checksum list"]);
    let program = [b"MZ".to_vec(), vec![7; 9000], zip(&sound), vec![7; 9000]].concat();
    let unread = [
        ("unnamed", b"7z\xbc\xaf\x27\x1c\0\x04".to_vec()),
        ("a.tar.xz", b"\xfd7zXZ\0".to_vec()),
        ("a.zip.001", zip(&sound)[..100].to_vec()),
        ("locked.zip", zip_with(&sound, true, false, 1)),
        ("outer.tar", tar(&vec![(b"inner.zip".to_vec(), zip(&sound))])),
        ("empty.zip", Vec::new()),
        ("twice.tgz", gzip(&gzip(&tar(&sound)))),
        ("twice", gzip(&gzip(&tar(&sound)))),
        ("zip.tgz", gzip(&zip(&sound))),
        ("headless", [&[0; 8][..], &zip(&sound)[8..]].concat()),
        ("behind.jpg", [vec![7; 9000], zip(&sound)].concat()),
        ("box.exe", program.clone()),
        ("program.tar", tar(&vec![(b"box.exe".to_vec(), program)])),
    ];
    for (name, bytes) in unread {
        let ran = scratch.write(&format!("shelf/{name}"), bytes).archive("verify shelf");
        assert_has(ran.exits(2), &[&format!("{name}: unverified"), "unchecked"]);
        assert!(!ran.stdout.contains(": damaged"), "{ran:#?}");
        scratch.remove(&format!("shelf/{name}"));
    }
}

#[test]
fn each_bag_and_list_of_a_pack_has_its_verdict() {
    let (scratch, sound) = small_bag();
    scratch.write("bag/data/a", "changed");
    let all = [sound, files(&scratch, "bag", "bad/")].concat();
    let all = with(&with(&all, "set/x", "x"), "set/SHA256SUMS", &format!("{}  x\n", sha256("x")));
    let ran = scratch.write("all.tgz", gzip(&tar(&all))).archive("verify all.tgz");
    assert_has(ran.exits(1), &["bag: valid", "bad: damaged", "SHA256SUMS: valid"]);
    ran.says("0 files that no bag");
}

/// The marks that let a tar.gz be read from its middle lie 512 KB apart.
#[test]
fn a_long_gzip_of_several_streams_is_read_anywhere() {
    let (scratch, mut random) = (small_bag().0, fastrand::Rng::with_seed(1952));
    for number in 0..12 {
        scratch.write(&format!("bag/data/{number}"), prose(&mut random, 170_001));
    }
    scratch.reseal("bag");
    let mut files = files(&scratch, "bag", "bag/");
    random.shuffle(&mut files);
    let streams: Vec<u8> = tar(&files).chunks(700_003).flat_map(gzip).chain([0; 99]).collect();
    assert_has(scratch.write("p.tgz", streams).archive("verify p.tgz").exits(0), &["14 files"]);
}

/// A flipped bit may fall in a time or in padding, but in a file's bytes it is always found.
#[test]
fn a_damaged_pack_is_never_valid_and_never_crashes() {
    let (scratch, mut random) = (small_bag().0, fastrand::Rng::with_seed(18));
    let payload: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(3000).collect();
    scratch.write("bag/data/a", &payload).reseal("bag");
    let mut count = 0;
    for (extension, sound) in every_form(&files(&scratch, "bag", "bag/")) {
        let start = sound.windows(8).position(|bytes| bytes == &payload[1000..1008]);
        for round in 0..40 {
            let (mut flipped, mut anywhere) = (sound.clone(), sound.clone());
            flipped[start.unwrap_or(sound.len() / 2) + random.usize(..500)] ^= 1 << random.u8(..8);
            (0..3).for_each(|_| anywhere[random.usize(..sound.len())] = random.u8(..));
            let used = if extension == "tar" { sound.len() - 1024 } else { sound.len() };
            scratch.write(&format!("bad/flipped{round}.{extension}"), flipped);
            scratch.write(&format!("bad/cut{round}.{extension}"), &sound[..random.usize(..used)]);
            scratch.write(&format!("any/{round}.{extension}"), anywhere);
            count += 2;
        }
    }
    let ran = scratch.archive("verify bad");
    assert!(ran.status > 0 && !ran.stdout.contains(": valid"), "{ran:#?}");
    assert_eq!(ran.stdout.lines().filter(|line| line.starts_with("bad/")).count(), count);
    assert!(matches!(scratch.archive("verify any").status, 1 | 2));
}

#[test]
fn a_zip64_header_is_held_to_the_directory() {
    let (scratch, files) = small_bag();
    let sound = zip_with(&files, true, true, 0);
    scratch.write("p.zip", &sound).archive("verify p.zip --strict").exits(0);
    let sizes = 30 + files[0].0.len() + 4;
    for at in [14, sizes, sizes + 8] {
        let mut flipped = sound.clone();
        flipped[at] ^= 0x80;
        let ran = scratch.write("p.zip", flipped).archive("verify p.zip");
        assert_has(ran.exits(1), &["its header is not as"]);
    }
}

#[test]
fn the_advice_on_mending_one_bag_of_a_pack_works() {
    let (scratch, sound) = small_bag();
    scratch.foreign_bag("other", &[("data/c", "data/c")]);
    scratch.write("two.tar", tar(&[sound, files(&scratch, "other", "other/")].concat()));
    scratch.write("bag/data/a", "changed");
    scratch.archive("mend two.tar --from bag -o new").says("give this pack after --from").exits(2);
    scratch.archive("mend bag --from two.tar -o new").exits(0);
    assert_eq!(scratch.text("new/data/a"), "data/a");
}
