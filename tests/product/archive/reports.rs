use super::assert_has;
use super::packing::{files, tar};
use crate::support::Scratch;

const HOSTILE: &str = "data/<img src=x>\x1b[2J\nz";

fn shelf() -> Scratch {
    let scratch = Scratch::new();
    for bag in ["shelf/a", "shelf/deep/b", "=bad"] {
        scratch.foreign_bag(bag, &[("data/file", "data/file")]);
    }
    if cfg!(windows) {
        // There, only a pack can hold such a name.
        let files = [files(&scratch, "=bad", ""), vec![(HOSTILE.into(), Vec::new())]].concat();
        std::fs::remove_dir_all(scratch.path("=bad")).unwrap();
        scratch.write("=bad", tar(&files));
    } else {
        scratch.write(&format!("=bad/{HOSTILE}"), "");
    }
    scratch
}

#[test]
fn reports_keep_names_as_text() {
    let scratch = shelf();
    let ran = scratch.archive("verify shelf =bad --report r.csv --report r.json --report r.html");
    ran.says("2 valid, 1 damaged");
    assert_has(ran.exits(1), &["extra: data/<img src=x>\\u{1b}[2J\\nz"]);
    let csv = scratch.text("r.csv");
    assert_eq!(csv.lines().count(), 5);
    assert_has(&csv, &["\nshelf/deep/b,valid,,,", "\n'=bad,damaged,extra,data/<img"]);
    let json: serde_json::Value = serde_json::from_slice(&scratch.read("r.json")).unwrap();
    assert_eq!(json["bags"][2]["findings"][0]["file"], HOSTILE);
    assert_eq!(
        (&json["bags"][2]["status"], &json["totals"]["valid"]),
        (&"damaged".into(), &2.into())
    );
    let html = scratch.text("r.html");
    assert!(html.contains("&lt;img src=x&gt;") && !html.contains("<img"));
}

#[test]
fn a_report_never_alters_a_bag() {
    let scratch = shelf();
    scratch.archive("verify shelf --report shelf/a/data/r.csv").says("inside a bag").exits(2);
    scratch.archive("verify shelf --report r.doc").says(".csv").exits(2);
    scratch.archive("verify shelf --report shelf/r.csv --jobs 1").exits(0);
    scratch.archive("verify shelf --report shelf/r.csv").says("--force").exits(2);
}

#[test]
fn a_bad_path_does_not_stop_the_rest() {
    let ran = shelf().archive("verify nowhere shelf");
    assert_has(ran.exits(2), &["nowhere: unverified", "shelf/a: valid"]);
}

#[cfg(unix)]
#[test]
fn paths_come_from_standard_input_and_reports_join() {
    let scratch = shelf();
    let whole = scratch.archive("verify shelf --to csv");
    let verify = "\"$CHADLESS\" archive verify - --to csv";
    let parts = format!(
        "echo shelf/a | {verify}; printf 'shelf/deep/b/bagit.txt\\0' | {verify} --no-header"
    );
    assert_eq!(scratch.shell(&parts).exits(0), whole.exits(0));
    let closed = "(sleep 0.1; \"$CHADLESS\" archive verify =bad; echo $? >&2) | true";
    assert_eq!(scratch.shell(closed).stderr, "1\n");
}
