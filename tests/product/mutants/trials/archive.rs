//! Each file that `archive` parses, mutated within a sound bag or collection; and packed bags.

use std::fs;
use std::path::Path;

use chadless::{BagOptions, Integrity, VerifyOptions};
use fastrand::Rng;
use sha2::{Digest, Sha256};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::{Outcome, Trial, content_of, fixture, mutate, one_in, pick, run_command};

const BAG: &str = "archive/layout-1";
const ORIGINALS: &str = "archive/layout-1/data/originals";
const SHEET: &str = "Item;Files;Title;Notes;Format;Code;Language;Data;Data B;Options;Shelf\n\
    a;square.bin;\"A \"\"square\"\"\";=1;raw;pegasus;Pegasus Autocode;twelve.txt;;--serial 7;4\n\
    a;\"label.hex, twelve.txt\";;;;;;;twelve.txt;--drum;5\n";
const LIST: &str = "MD5 (data/sheet.csv) = d41d8cd98f00b204e9800998ecf8427e\r\n\
    \\d41d8cd98f00b204e9800998ecf8427e *data\\\\a\\nb\n; A comment\nbagit.txt 0A1B2C3D\n";

fn stored(name: &str) -> String {
    String::from_utf8(content_of(&format!("{BAG}/{name}"))).unwrap()
}

pub(super) fn bags() -> Vec<Trial> {
    let folder = copy_of_bag();
    let lists = vec![LIST.into(), stored("manifest-md5.txt").into()];
    let list = Trial::new("list", lists, mutate::text, move |bytes, chance| {
        let name = pick(&["MD5SUMS", "list.sfv", "list.txt", "list.csv"], chance);
        let list = folder.path().join("bag").join(name);
        fs::write(&list, confined(bytes)?).unwrap();
        is_valid(&list, false);
        Ok(())
    });
    let sheets = vec![stored("data/sheet.csv").into(), SHEET.into()];
    vec![
        list,
        in_bag("bagit.txt", stored("bagit.txt")),
        in_bag("bag-info.txt", stored("bag-info.txt") + "Note: one\n  two\n"),
        in_bag("fetch.txt", "file:a 12 data/a%25b\nfile:b - data/sheet.csv\n".into()),
        in_bag("manifest-md5.txt", stored("manifest-md5.txt")),
        in_bag("tagmanifest-md5.txt", stored("tagmanifest-md5.txt")),
        in_bag("data/provenance.json", stored("data/provenance.json").replace("200000000", "2000")),
        Trial::new("sheet", sheets, mutate::text, create),
    ]
}

/// A list or a sheet may name any file. A mutant is kept to those of its own folder.
fn confined(text: &[u8]) -> Result<&[u8], &'static str> {
    let leaves = |at: usize| text[at] == b'/' && (at == 0 || !text[at - 1].is_ascii_alphabetic());
    if (0..text.len()).any(leaves) { Err("it leaves its folder") } else { Ok(text) }
}

/// Whatever the file says, a bag whose payload has changed is not valid.
fn in_bag(name: &'static str, seed: String) -> Trial {
    let (folder, is_payload) = (copy_of_bag(), name.starts_with("data/"));
    let exercise = move |bytes: &[u8], chance: &mut Rng| {
        let (bag, is_spoilt) = (folder.path().join("bag"), one_in(4, chance));
        let twelve = bag.join("data/originals/twelve.txt");
        fs::write(bag.join(name), bytes).unwrap();
        fs::write(&twelve, stored("data/originals/twelve.txt")).unwrap();
        if is_payload {
            reseal(&bag);
        }
        if is_spoilt {
            fs::write(&twelve, "+13\n").unwrap();
        }
        assert!(!(is_valid(&bag, is_payload) && is_spoilt), "a changed file passes");
        if one_in(40, chance) {
            report_and_mend("bag", " --from spare", folder.path());
        }
        Ok(())
    };
    Trial::new(name.trim_start_matches("data/"), vec![seed.into()], mutate::text, exercise)
}

/// A scratch folder that holds it twice, as `bag` and `spare`.
fn copy_of_bag() -> TempDir {
    let (from, copy) = (fixture(BAG), tempfile::tempdir().unwrap());
    for name in ["bag", "spare"] {
        for entry in WalkDir::new(&from).into_iter().flatten() {
            let to = copy.path().join(name).join(entry.path().strip_prefix(&from).unwrap());
            match entry.file_type().is_dir() {
                true => fs::create_dir(to).unwrap(),
                false => drop(fs::copy(entry.path(), to).unwrap()),
            }
        }
    }
    copy
}

/// What fails its checksum is not parsed, so the manifest has to vouch for the mutant.
fn reseal(bag: &Path) {
    let manifest = bag.join("manifest-sha256.txt");
    let line = |line: &str| {
        let name = line.split_once("  ").unwrap().1;
        format!("{}  {name}\n", hex::encode(Sha256::digest(fs::read(bag.join(name)).unwrap())))
    };
    let lines: String = fs::read_to_string(&manifest).unwrap().lines().map(line).collect();
    fs::write(manifest, lines).unwrap();
    let _ = fs::remove_file(bag.join("manifest-md5.txt"));
}

fn is_valid(path: &Path, reruns: bool) -> bool {
    let audit = VerifyOptions::new().rerun(reruns).max_inflate(8).verify(path);
    assert!(!audit.verdicts().is_empty(), "there is no verdict");
    for verdict in audit.verdicts() {
        let told: String = verdict.findings().map(|finding| finding.to_string()).collect();
        assert_eq!(told.is_empty(), verdict.integrity() == Integrity::Valid, "{told}");
    }
    audit.is_valid()
}

/// What `mend` makes has to verify.
fn report_and_mend(name: &str, copies: &str, folder: &Path) {
    let reports = "--report r.csv --report r.json --report r.html --force";
    run_command(&format!("archive verify {name} {reports}"), folder);
    let _ = fs::remove_dir_all(folder.join("new"));
    if run_command(&format!("archive mend {name}{copies} -o new"), folder).is_some() {
        assert!(is_valid(&folder.join("new"), false), "the mended bag is not valid");
    }
}

/// A bag that is made has to verify, and to give the same again.
fn create(sheet: &[u8], _: &mut Rng) -> Outcome {
    let scratch = tempfile::tempdir().unwrap();
    let [path, bag] = ["sheet.csv", "bag"].map(|name| scratch.path().join(name));
    fs::write(&path, confined(sheet)?).unwrap();
    let _ = BagOptions::new().sheet(path).create(fixture(ORIGINALS), &bag)?;
    assert!(is_valid(&bag, true), "the new bag is not valid");
    Ok(())
}

pub(super) fn packs() -> Trial {
    let scratch = tempfile::tempdir().unwrap();
    let pack = |name: &str| {
        let _ = chadless::create_bag(fixture("sirius"), scratch.path().join(name)).unwrap();
        fs::read(scratch.path().join(name)).unwrap()
    };
    let seeds = ["a.zip", "a.tar", "a.tar.gz"].map(pack).into();
    Trial::new("pack", seeds, mutate_pack, move |bytes, chance| {
        let name = pick(&["pack.zip", "pack.tar", "pack.tgz", "pack"], chance);
        fs::write(scratch.path().join(name), bytes).unwrap();
        is_valid(&scratch.path().join(name), false);
        if one_in(20, chance) {
            // With a copy to combine it with, the search may take all its budget.
            report_and_mend(name, "", scratch.path());
        }
        Ok(())
    })
}

/// A tar header with a wrong checksum is never looked at, so each is put right.
fn mutate_pack(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    let mut bytes = mutate::binary(input, other, chance);
    for header in bytes.chunks_exact_mut(512).filter(|block| block[257..].starts_with(b"ustar")) {
        header[148..156].fill(b' ');
        let sum: u32 = header.iter().copied().map(u32::from).sum();
        header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    }
    bytes
}
