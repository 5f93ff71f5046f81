//! Hamblin's GEORGE compiler and modern Sirius tapes, against another emulator's results.

use crate::support::{Scratch, corpus};

fn deuce(name: &str) -> String {
    corpus(&format!("machines/deuce/{name}"))
}

fn text(path: String) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn george_compiles_and_runs_each_job() {
    let pack = deuce("george-basic-pack.crd");
    for (job, instructions) in [
        ("squares", 21738),
        ("factorials", 19580),
        ("matrix", 31152),
        ("simpson", 172137),
        ("tpk", 40331),
        ("functions", 33803),
    ] {
        let (scratch, file) = (Scratch::new(), |end: &str| deuce(&format!("george-{job}.{end}")));
        let ran = scratch.chadless(&[
            "run",
            &pack,
            &file("crd"),
            "--punch=out.h80",
            "--time",
            "--strict",
        ]);
        let expected = text(file("expected"));
        let listed = ran.says(&format!("for {instructions} instructions")).exits(0);
        assert_eq!(listed.replace(' ', ""), expected, "{job}");
        let cards = scratch.chadless(&["convert", "out.h80", "--to=text"]);
        let cards = cards.says("signed decimal cards").exits(0).replace('&', "+");
        assert_eq!(cards.replace(&" ".repeat(20), ""), expected, "{job}");
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_pack_loads_minor_cycle_for_minor_cycle() {
    let ran = Scratch::new().chadless(&["run", &deuce("george-basic-pack.crd"), "--trace"]);
    let steps = |trace: &str| -> Vec<(u64, String)> {
        let step = |line: &str| {
            let mut words = line.split_whitespace();
            Some((words.next()?.parse().ok()?, words.last()?.to_owned()))
        };
        trace.lines().filter_map(step).collect()
    };
    let ours = steps(&ran.stderr);
    assert_eq!(ours.len(), 6854);
    assert_eq!(ours[..400], steps(&text(deuce("george-basic-pack.trace"))));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn a_job_runs_from_a_picture_and_the_manuals_example_ends_on_the_alarm() {
    let scratch = Scratch::new();
    scratch.chadless(&["convert", &deuce("george-squares.crd"), "-o", "job.png"]).exits(0);
    let ran = scratch.chadless(&["run", &deuce("george-basic-pack.crd"), "job.png"]);
    assert_eq!(ran.exits(0).replace(' ', ""), text(deuce("george-squares.expected")));
    let ran = scratch.chadless(&["run", &deuce("manual-squares.crd"), "--time"]);
    let listed = ran.says("1 7-24").says("for 231 instructions").exits(1);
    assert_eq!(listed, text(deuce("manual-squares.expected")));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn check_misses_no_card_of_the_pack_that_it_can_see() {
    let (scratch, pack) = (Scratch::new(), text(deuce("george-basic-pack.crd")));
    let cards: Vec<&str> = pack.split("\n\n").collect();
    let check = |cards: Vec<&str>| {
        scratch.write("d.crd", cards.join("\n\n")).chadless(&["check", "d.crd", "--strict"])
    };
    check(cards.clone()).exits(0);
    for lost in [4, 49, 50, 51, 192] {
        let ran = check([&cards[..lost], &cards[lost + 1..]].concat());
        assert!(ran.exits(1).contains("missing or out of place"), "card {lost}");
    }
    let simplified = scratch.chadless(&["check", &corpus("decks/deuce-squares.crd")]);
    assert!(simplified.exits(1).contains("only name a delay line"));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn sirius_tapes_print_what_they_should() {
    let file = |name: &str| corpus(&format!("machines/sirius/{name}"));
    let run =
        |tape: String, keys: &str| Scratch::new().chadless(&["run", &tape, "--keyboard", keys]);
    assert_eq!(run(file("hello.ptw"), "").exits(0), text(file("hello.expected")));
    let (keys, lunar) = (text(file("lunar.keys")), text(file("lunar.expected")));
    assert_eq!(run(file("lunar.ptw"), &keys).exits(0), lunar);

    let ran = run(corpus("programmes/pegasus/sirius-lunar.ptr"), &keys);
    let page = ran.says("alters word 859").exits(0);
    assert!(["113.55", "4008.79"].iter().all(|it| page.contains(it) && lunar.contains(it)));
    // The seed is taken on three times: 48271^3 mod (2^31 - 1) is 1291394886, which gives 17 + 6.
    let ran = run(file("hamurabi-autocode.ptr"), "1");
    assert!(ran.exits(0).contains("LAND IS TRADING AT +23 BUSHELS"), "{ran:#?}");
}
