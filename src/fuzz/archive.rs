//! Each file that `archive` parses, mutated within a sound bag or collection.

use std::fs;
use std::path::Path;

use indicatif::ProgressBar;
use sha2::{Digest, Sha256};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::{Target, in_project, mutate};
use crate::archive::{Creator, ReportFormat, RunOptions, Search, Verifier, write_report};

const BAG: &str = "fixtures/archive/layout-1";
const STEPS: u64 = 2000;
const SHEET: &str = "Item;Files;Title;Notes;Format;Code;Language;Data;Data B;Options;Shelf\n\
    a;square.bin;\"A \"\"square\"\"\";=1;raw;pegasus;Pegasus Autocode;twelve.txt;;--serial 7;4\n\
    a;\"label.hex, twelve.txt\";;;;;;;twelve.txt;--drum;5\n";

pub(super) fn targets() -> Vec<Target> {
    let stored = |name: &str| fs::read_to_string(in_project(BAG).join(name)).unwrap();
    let in_bag = |target: &str, name: &'static str, seed: String| {
        let bag = copy_of(BAG);
        Target::new(target, vec![seed.into()], mutate::text, 40, move |bytes, _| {
            fs::write(bag.path().join(name), bytes).unwrap();
            let is_payload = name.starts_with("data/");
            if is_payload {
                reseal(bag.path());
            }
            verify(bag.path(), is_payload)
        })
    };
    let md5 = stored("manifest-md5.txt");
    let tagged = "MD5 (data/sheet.csv) = d41d8cd98f00b204e9800998ecf8427e\r\n";
    let escaped = "\\d41d8cd98f00b204e9800998ecf8427e *data\\\\a\\nb\n";
    let folder = copy_of(BAG);
    let lists = vec![format!("{tagged}{escaped}{md5}").into()];
    let list = Target::new("checksum-list", lists, mutate::text, 60, move |bytes, _| {
        fs::write(folder.path().join("MD5SUMS"), bytes).unwrap();
        verify(&folder.path().join("MD5SUMS"), false)
    });
    let scratch = tempfile::tempdir().unwrap();
    let sheets = vec![stored("data/sheet.csv").into(), SHEET.into()];
    let provenance = stored("data/provenance.json").replace("200000000", &STEPS.to_string());
    vec![
        in_bag("bag-declaration", "bagit.txt", stored("bagit.txt")),
        in_bag("bag-info", "bag-info.txt", stored("bag-info.txt") + "Note: one\n  two\n"),
        in_bag("bag-fetch", "fetch.txt", "file:a 12 data/a%25b\nfile:b - data/sheet.csv\n".into()),
        in_bag("bag-manifest", "manifest-md5.txt", md5),
        in_bag("bag-tag-manifest", "tagmanifest-md5.txt", stored("tagmanifest-md5.txt")),
        in_bag("bag-provenance", "data/provenance.json", provenance),
        list,
        Target::new("sheet", sheets, mutate::text, 20, move |bytes, _| {
            create(bytes, scratch.path())
        }),
    ]
}

fn copy_of(folder: &str) -> TempDir {
    let (from, copy) = (in_project(folder), tempfile::tempdir().unwrap());
    for entry in WalkDir::new(&from).min_depth(1).into_iter().flatten() {
        let to = copy.path().join(entry.path().strip_prefix(&from).unwrap());
        match entry.file_type().is_dir() {
            true => fs::create_dir(to).unwrap(),
            false => drop(fs::copy(entry.path(), to).unwrap()),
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

fn verify(path: &Path, rerun: bool) -> String {
    let verifier = Verifier { rerun, max_steps: STEPS, ..Verifier::default() };
    let verdicts = verifier.audit(&[Search::of(path)], &|_| Ok(())).unwrap().verdicts;
    for format in [ReportFormat::Text, ReportFormat::Csv, ReportFormat::Json, ReportFormat::Html] {
        write_report(&verdicts, 0, format, true, &mut std::io::sink()).unwrap();
    }
    let findings = verdicts.iter().flat_map(|verdict| &verdict.findings);
    let telling = findings.filter(|found| !found.file.contains("manifest") || !rerun).rev();
    telling.take(3).map(|found| found.detail.clone() + " ").collect()
}

/// A bag that is made has to verify, and to give the same again.
fn create(sheet: &[u8], scratch: &Path) -> String {
    fs::write(scratch.join("sheet.csv"), sheet).unwrap();
    let creator = Creator {
        sheet: Some(scratch.join("sheet.csv")),
        title: None,
        algorithms: Vec::new(),
        info: Vec::new(),
        options: RunOptions { date: "1960-01-01".into(), max_steps: STEPS },
        follows_links: false,
        replaces: true,
        bar: ProgressBar::hidden(),
    };
    match creator.create(&in_project(BAG).join("data/originals"), &scratch.join("bag")) {
        Ok(created) => {
            assert_eq!(verify(&scratch.join("bag"), true), "");
            created.items.iter().map(|item| item.found.clone()).collect()
        }
        Err(error) => error.to_string().replace(&*scratch.to_string_lossy(), ""),
    }
}
