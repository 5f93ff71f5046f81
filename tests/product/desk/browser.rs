//! One person's afternoon, in Chromium. With `CHADLESS_SHOTS`, each state's picture goes in that folder.

use std::process::Command;

use super::client::Desk;
use super::{LOOP, ROOT, stored, torn, values};
use crate::support::{Scratch, fixture};

/// Chromium begins the film again at its end, so a long look at the bare table follows the tape.
/// It is slowed, so that a busy machine still sees enough of its frames.
const FILM: &str =
    "tpad=start=10:stop=400:start_mode=clone:stop_mode=add:color=0x303030,setpts=N/12/TB";

#[test]
#[ignore = "needs Chromium, ffmpeg and `npm ci` in scripts/"]
fn a_tape_goes_through_all_five_steps() {
    let (scratch, (sound, _, torn)) = (Scratch::new(), torn());
    scratch
        .write("in/torn.json", &torn)
        .write("in/loop.txt", LOOP)
        .write("in/square.txt", ROOT)
        .write("in/empty.bin", "");
    for name in ["1.jpg", "2.jpg"] {
        scratch
            .write(&format!("in/{name}"), std::fs::read(fixture(&format!("reel/{name}"))).unwrap());
    }
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-i", &fixture("reel.mp4"), "-vf", FILM, "-r", "12"]);
    assert!(ffmpeg.arg(scratch.path("in/film.y4m")).status().unwrap().success());
    let desk = Desk::on(&scratch);
    let mut node = Command::new("node");
    node.args([concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/afternoon.mjs"), &desk.address]);
    let output =
        node.arg(scratch.path("in")).args(std::env::var_os("CHADLESS_SHOTS")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    drop(desk);

    for name in ["1.jpg", "2.jpg", "torn.json", "square.txt"] {
        assert_eq!(scratch.read(&format!("box/{name}")), scratch.read(&format!("in/{name}")));
    }
    assert_eq!(values(&stored(&scratch, "torn.json.json")), sound);
    let names = scratch.tree("box").into_keys();
    let filmed = names
        .into_iter()
        .find(|name| name.starts_with("camera") && name.ends_with(".json"))
        .unwrap();
    let run = |file: &str| scratch.chadless(&["run", file]).exits(0).to_owned();
    let expected = run(&fixture("pegasus/archimedes.txt"));
    assert_eq!(run(&format!("box/{filmed}")), expected);
    assert_eq!(scratch.text("box/bags/box 4/data/derived/torn.json.json/output.txt"), expected);
    scratch.chadless(&["archive", "verify", "box/bags/box 4", "--strict"]).exits(0);
    scratch.chadless(&["convert", "in/square.txt", "-o", "square.bin"]).exits(0);
    assert_eq!(scratch.read("in/downloads/square.bin"), scratch.read("square.bin"));
    assert!(scratch.text("in/downloads/report.csv").contains("box 4,valid"));
}
