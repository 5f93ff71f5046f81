//! `archive mend`.

use std::collections::BTreeMap;

use fastrand::Rng;
use rayon::prelude::*;

use super::packing::{Files, every_form, files, gzip, prose, tar, zip};
use super::{assert_has, bagged, sha256};
use crate::support::Scratch;

type Tree = BTreeMap<String, Vec<u8>>;

/// A bag of these files, as another tool would make it.
fn bag_of(payload: &[(&str, &[u8])], has_tag_manifest: bool) -> Tree {
    let manifest = |tree: &Tree, is_payload: bool| -> Vec<u8> {
        let listed = tree.iter().filter(|(name, _)| name.starts_with("data/") == is_payload);
        listed
            .flat_map(|(name, bytes)| format!("{}  {name}\n", sha256(bytes)).into_bytes())
            .collect()
    };
    let mut tree: Tree =
        payload.iter().map(|(name, bytes)| (format!("data/{name}"), bytes.to_vec())).collect();
    let oxum =
        format!("Payload-Oxum: {}.{}\n", tree.values().map(Vec::len).sum::<usize>(), tree.len());
    tree.insert("manifest-sha256.txt".into(), manifest(&tree, true));
    tree.insert(
        "bagit.txt".into(),
        b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n".into(),
    );
    if has_tag_manifest {
        tree.insert("bag-info.txt".into(), oxum.into());
        tree.insert("tagmanifest-sha256.txt".into(), manifest(&tree, false));
    }
    tree
}

impl Scratch {
    fn plant(&self, folder: &str, tree: &Tree) -> &Self {
        tree.iter().for_each(|(name, bytes)| _ = self.write(&format!("{folder}/{name}"), bytes));
        self
    }

    fn alter(&self, name: &str, change: impl FnOnce(&mut Vec<u8>)) -> &Self {
        let mut bytes = self.read(name);
        change(&mut bytes);
        self.write(name, bytes)
    }
}

fn noise(random: &mut Rng, length: usize) -> Vec<u8> {
    std::iter::repeat_with(|| random.u8(..)).take(length).collect()
}

#[test]
fn each_file_is_taken_from_wherever_its_checksum_holds() {
    let (scratch, sound) =
        (Scratch::new(), bag_of(&[("a", b"first"), ("b", b"second"), ("c", b"third")], true));
    scratch
        .plant("bag", &sound)
        .plant("copy", &sound)
        .write("copy/data/b", "secont")
        .remove("copy/data/c");
    scratch.write("copy.zip", zip(&files(&scratch, "copy", "x/"))).write("loose/renamed", "second");
    scratch.write("bag/data/a", "fir").write("bag/data/stray", "?").write("bag/bag-info.txt", "");
    scratch.remove("bag/data/b");
    let before = scratch.tree("");

    let ran = scratch.archive("mend bag --from copy.zip -o new");
    assert_has(ran.exits(1), &["cannot be mended: data/b:"]);
    assert_eq!(scratch.tree(""), before);
    let ran = scratch.archive("mend bag --from copy.zip loose -o new");
    let said = [
        "data/a: from copy.zip/x/data/a",
        "bag-info.txt: from copy.zip",
        "renamed",
        "left out: data/stray",
    ];
    assert_has(ran.exits(0), &said);
    assert!(!ran.stdout.contains("data/c"));
    assert_eq!(scratch.tree("new"), sound);
    assert!(before.iter().all(|(name, bytes)| scratch.read(name) == *bytes));

    scratch.archive("mend bag --from new -o new --force").says("would alter").exits(2);
    scratch.archive("mend bag --from loose -o bag/data/new").says("would alter").exits(2);
    scratch.archive("mend copy.zip --from new -o new.tar.gz").exits(0);
    scratch.archive("verify new.tar.gz --strict").exits(0);
}

#[test]
fn copies_that_are_damaged_in_different_places_are_combined() {
    type Damage = fn(&mut Vec<u8>);
    let mut random = Rng::with_seed(7);
    let (binary, text) = (noise(&mut random, 6000), prose(&mut random, 6000));
    let cases: [(&[u8], Damage, Damage); 6] = [
        (
            &binary,
            |it| (1..5).for_each(|n| it[n * 900] ^= 1),
            |it| (1..5).for_each(|n| it[n * 1100] ^= 8),
        ),
        (&binary, |it| it[512..1024].fill(0), |it| it[1024..2048].fill(0xff)),
        (&binary, |it| it.truncate(3000), |it| it[100..400].reverse()),
        (&binary, |it| drop(it.drain(200..260)), |it| it[5000] ^= 1),
        (&binary, |it| it[70] ^= 1, |it| it[71] ^= 1),
        (
            &text,
            |it| (1..40).for_each(|n| it[n * 150] ^= 0x80),
            |it| (1..40).for_each(|n| it[n * 150 + 70] ^= 0x20),
        ),
    ];
    for (bytes, one, other) in cases {
        let (scratch, sound) = (Scratch::new(), bag_of(&[("tape", bytes)], true));
        scratch
            .plant("a", &sound)
            .alter("a/data/tape", one)
            .write("loose/tape", bytes)
            .alter("loose/tape", other);
        assert_has(
            scratch.archive("mend a --from loose -o new").exits(0),
            &["data/tape: combined from"],
        );
        assert_eq!(scratch.tree("new"), sound);
    }
}

#[test]
fn packs_that_are_damaged_within_one_stream_are_combined() {
    let sound = bag_of(&[("tape", &prose(&mut Rng::with_seed(3), 60_000))], true);
    let scratch = Scratch::new();
    let files = files(scratch.plant("bag", &sound), "bag", "bag/");
    for (extension, bytes) in [("zip", zip(&files)), ("tgz", gzip(&tar(&files)))] {
        for (copy, at) in [("a", 1500), ("b", 3500)] {
            let name = format!("{copy}.{extension}");
            scratch.write(&name, &bytes).alter(&name, |it| it[at..at + 9].fill(0x55));
        }
        scratch
            .archive(&format!("mend a.{extension} --from b.{extension} -o {extension}"))
            .exits(0);
        assert_eq!(scratch.tree(extension), sound);
    }
}

#[test]
fn our_own_bag_remakes_what_it_has_lost() {
    let scratch = super::collection();
    let reversed: Vec<u8> = scratch.read("box/letter.bin").into_iter().rev().collect();
    scratch.write("box/reversed.bin", reversed).write("box/label.hex", "16 12 01 0A 03\r\n");
    scratch.write("s.csv", "file,title\nbox/letter.bin,A letter\n");
    scratch.archive("create box -o bag --sheet s.csv --title Loft").exits(0);
    let sound = scratch.tree("bag");
    let lost = [
        "data/originals/reversed.bin",
        "data/originals/label.hex",
        "data/derived/reversed.bin/text.txt",
        "data/derived/square.txt/output.txt",
        "data/derived/letter.bin/reading.json",
        "data/index.html",
        "data/catalogue.csv",
        "bagit.txt",
    ];
    lost.iter().for_each(|name| scratch.remove(&format!("bag/{name}")));
    let ran = scratch.archive("mend bag -o new");
    assert_has(ran.exits(0), &["reversed.bin: remade from data/derived/reversed.bin/reading.json"]);
    assert_eq!(scratch.tree("new"), sound);
}

#[test]
fn what_cannot_be_remade_is_named() {
    let scratch = bagged();
    scratch.write("bag/data/originals/notes/read me.txt", "Found in the lift.\n");
    assert_has(
        scratch.archive("mend bag -o new").exits(1),
        &["cannot be mended: data/originals/notes/"],
    );
    assert!(!scratch.path("new").exists());
}

#[test]
fn another_bag_or_edition_is_never_given_for_this_one() {
    let (readme, tape): (&[u8], &[u8]) = (b"the same in every box", b"the only tape");
    for has_tag_manifest in [false, true] {
        let others = [
            bag_of(&[("readme", readme), ("other", b"another tape")], has_tag_manifest),
            bag_of(&[("readme", readme), ("tape", b"a second reading")], has_tag_manifest),
            bag_of(&[("readme", readme)], has_tag_manifest),
        ];
        for other in others {
            let (scratch, sound) =
                (Scratch::new(), bag_of(&[("readme", readme), ("tape", tape)], has_tag_manifest));
            scratch
                .plant("bag", &sound)
                .plant("b", &other)
                .plant("c", &other)
                .remove("bag/data/tape");
            assert_has(scratch.archive("mend bag --from b c -o new").exits(1), &["data/tape"]);
            let _ = std::fs::remove_file(scratch.path("bag/tagmanifest-sha256.txt"));
            scratch.archive("mend bag --from b c -o new").exits(1);
        }
    }
}

fn spoil(bytes: &mut Vec<u8>, random: &mut Rng) {
    if bytes.is_empty() {
        return bytes.push(random.u8(..));
    }
    let at = random.usize(..bytes.len());
    let stretch = at..bytes.len().min(at + random.usize(1..40));
    match random.u8(..8) {
        0 => bytes.truncate(at),
        1 => bytes[stretch].fill(0),
        2 => bytes[stretch].fill_with(|| random.u8(..)),
        3 => drop(bytes.drain(stretch)),
        4 => bytes.insert(at, random.u8(..)),
        _ => bytes[at] ^= 1 << random.u8(..8),
    }
}

/// Gives whether it was mended. Any file may be hit, the manifests too, and any pack itself.
fn damage_and_mend(seed: u64) -> bool {
    let (scratch, mut random) = (Scratch::new(), Rng::with_seed(seed));
    let (tape, text) = (noise(&mut random, 300), prose(&mut random, 400));
    let sound = bag_of(
        &[("a.bin", &tape), ("c.bin", &tape[..90]), ("in/b.txt", &text)],
        random.u8(..4) > 0,
    );
    let mut copies = Vec::new();
    for copy in 0..random.usize(2..=3) {
        let mut files: Files =
            sound.iter().map(|(name, bytes)| (name.clone().into(), bytes.clone())).collect();
        for _ in 0..random.usize(1..=4) {
            let at = random.usize(..files.len());
            match random.u8(..10) {
                // With every copy of it gone, nothing would show that there had been one.
                0 | 1 if copy == 1 && files[at].0.starts_with(b"tag") => {}
                0 => drop(files.remove(at)),
                1 if sound.len() > 5 || files[at].0.starts_with(b"data") => {
                    files[at].0.extend(b".moved")
                }
                _ => spoil(&mut files[at].1, &mut random),
            }
        }
        if random.bool() {
            files.iter().for_each(|(name, bytes)| {
                _ = scratch.write(&format!("{copy}/{}", str::from_utf8(name).unwrap()), bytes)
            });
            copies.push(copy.to_string());
        } else {
            let (extension, mut bytes) = random.choice(every_form(&files)).unwrap();
            if copy != 1 && random.u8(..3) == 0 {
                spoil(&mut bytes, &mut random);
            }
            copies.push(format!("{copy}.{extension}"));
            scratch.write(&copies[copy], bytes);
        }
    }
    let ran = scratch.archive(&format!(
        "mend {} --from {} -o new -j 1",
        copies[0],
        copies[1..].join(" ")
    ));
    match ran.status {
        0 => {
            let (new, differs) =
                (scratch.tree("new"), |it: &(&String, &Vec<u8>)| sound.get(it.0) != Some(it.1));
            let wrong = new
                .iter()
                .find(differs)
                .map(|(name, bytes)| (name, bytes.escape_ascii().to_string()));
            assert!(new == sound, "seed {seed}: {wrong:?} {ran:#?}");
        }
        1 => assert!(
            ran.stdout.contains("cannot be mended: ") && !scratch.path("new").exists(),
            "seed {seed}: {ran:#?}"
        ),
        _ => panic!("seed {seed}: {ran:#?}"),
    }
    ran.status == 0
}

#[test]
fn random_damage_gives_the_original_bytes_or_a_refusal() {
    let rounds: u64 =
        std::env::var("CHADLESS_MEND_ROUNDS").map_or(500, |rounds| rounds.parse().unwrap());
    let mended = (0..rounds).into_par_iter().filter(|&seed| damage_and_mend(seed)).count() as u64;
    println!("{mended} of {rounds} were mended");
    assert!(10 * mended >= 8 * rounds, "{mended}");
}
