use std::process::Command;

use serde_json::json;

use super::{pieces, programme, tape_json, values};
use crate::support::{Scratch, fixture};

/// Presses keys on a page, and has it save `saved.json`. Gives what the browser script printed.
fn in_browser(scratch: &Scratch, steps: &[&str]) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/browse.mjs");
    let mut node = Command::new("node");
    let output = node
        .arg(script)
        .args([scratch.path("page.html"), scratch.path("saved.json")])
        .args(steps)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_page_holds_its_picture_and_keeps_tape_text_as_text() {
    let scratch = Scratch::new();
    scratch.chadless(&["scan", &fixture("archimedes.jpg"), "-o", "reading.json"]).exits(0);
    scratch.chadless(&["review", "reading.json", "-o", "page.html"]).exits(0);
    assert!(
        String::from_utf8(scratch.read("page.html")).unwrap().contains("data:image/jpeg;base64,")
    );

    let caution = json!({"version": 1, "pieces": [{"kind": "tape", "channels": 5, "values": [1], "cautions": ["</script><b>"]}]});
    scratch
        .write("a&b.json", caution.to_string())
        .chadless(&["review", "a&b.json", "-o", "odd.html"])
        .exits(0);
    let page = String::from_utf8(scratch.read("odd.html")).unwrap();
    assert!(
        page.contains("a&amp;b.json")
            && !page.contains("<b>")
            && page.matches("</script>").count() == 2
    );
}

#[test]
#[ignore = "needs Chromium and `npm ci` in scripts/"]
fn a_hole_is_flipped_by_keyboard_and_the_saved_reading_runs() {
    let mut tape = programme("pegasus/archimedes.txt");
    let at = tape.windows(4).position(|frames| frames == [2, 16, 16, 16]).unwrap();
    tape[at] ^= 4;
    let scratch = Scratch::new();
    scratch.write("tape.json", tape_json(&tape, json!([{"index": at, "holes": 4}])));
    scratch.chadless(&["run", "tape.json"]).exits(1);
    scratch.chadless(&["review", "tape.json", "-o", "page.html"]).exits(0);
    let shown = in_browser(&scratch, &["n", "Space", "i", "Delete", "Delete", "u"]);
    assert!(shown.contains("→1,2000>n1"), "{shown}");
    assert!(scratch.chadless(&["run", "saved.json", "--strict"]).exits(0).contains("+3.14159"));
    let edits =
        &pieces(&scratch.chadless(&["convert", "saved.json", "--to", "json"]), 0)[0]["edits"];
    assert_eq!(
        [&edits[0]["from"], &edits[0]["to"], &edits[1]["from"], &edits[2]["to"]],
        [&json!(6), &json!(2), &json!(null), &json!(null)]
    );
}

#[test]
#[ignore = "needs Chromium and `npm ci` in scripts/"]
fn a_click_on_the_photograph_flips_that_hole() {
    let scratch = Scratch::new();
    scratch.chadless(&["review", &fixture("archimedes.jpg"), "-o", "page.html"]).exits(0);
    in_browser(&scratch, &["click 1 7 3"]);
    let [mut read, saved] = [&fixture("archimedes.jpg"), "saved.json"]
        .map(|file| values(&pieces(&scratch.chadless(&["convert", file, "--to", "json"]), 0)[1]));
    read[7] ^= 8;
    assert_eq!(saved, read);
}
