//! Alphacode and EASICODE from the command line.

use crate::support::{Scratch, corpus, fixture};

const STATISTICS: &str = "  1   1 +5.00000000 +0\n  1   2 +2.00000000 +0\n";
const HALVES: &str = "+0.750000000\n+0.375000000\n+0.187500000\n";

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

#[test]
fn a_deck_runs_from_any_dump_and_from_its_listing() {
    let (scratch, data) = (Scratch::new(), fixture("alphacode/statistics.data"));
    for (programme, page) in
        [("alphacode/statistics.txt", STATISTICS), ("easicode/halving.csv", HALVES)]
    {
        scratch.chadless(&["convert", &fixture(programme), "-o", "p.h80", "--force"]).exits(0);
        for name in ["p.deck", "p.crd", "p.ebcdic", "p.lst"] {
            scratch.chadless(&["convert", "p.h80", "-o", name, "--force"]).exits(0);
            assert_eq!(scratch.chadless(&["run", name, "--data", &data]).exits(0), page, "{name}");
        }
    }
}

#[test]
fn result_cards_are_the_data_of_another_run() {
    let scratch = Scratch::new();
    scratch.write(
        "alphacode/statistics.txt",
        "Read 2 DATA into X1\nBatch 1. Punch 2 RESULTS from X1\nFINISH\n",
    );
    scratch.write("easicode/halving.csv", "f,x,z,M1,M3,s\n25,,A01,,003\n26,A01,,003\n31\n");
    for (name, page) in [("alphacode/statistics.txt", STATISTICS), ("easicode/halving.csv", HALVES)]
    {
        for cards in ["r.deck", "r.cbn"] {
            let data = fixture("alphacode/statistics.data");
            scratch
                .chadless(&["run", &fixture(name), "--data", &data, "--punch", cards, "--force"])
                .exits(0);
            assert_eq!(scratch.chadless(&["run", name, "--data", cards]).exits(0), page);
        }
    }
}

#[test]
fn code_words_run_from_a_dump_and_from_a_picture() {
    let (scratch, sheet) = (Scratch::new(), fixture("alphacode/oscillator.csv"));
    let page = scratch.chadless(&["run", &sheet]).stdout;
    // sin 1 and cos 1.
    assert!(page.contains(" +0.8414709") && page.contains(" +0.5403023"), "{page}");
    scratch.chadless(&["run", &sheet, "--assemble", "--punch", "words.crd"]).exits(0);
    scratch.chadless(&["convert", "words.crd", "-o", "words.png", "--dpi", "50"]).exits(0);
    for name in ["words.crd", "words.png"] {
        let ran = scratch.chadless(&["run", name]);
        assert!(ran.exits(0) == page && !ran.stderr.contains("warning"), "{ran:#?}");
    }
    let listing = scratch.chadless(&["convert", "words.crd", "--to", "listing"]).stdout;
    assert!(
        listing.contains("  5 Solve 2 DIFF.EQUATIONS at X1 intervals, using S1\n"),
        "{listing}"
    );
}

#[test]
fn the_oslo_letters_are_written_and_read() {
    let (scratch, text) = (Scratch::new(), fixture("alphacode/statistics.txt"));
    scratch.chadless(&["convert", &text, "--to-code", "deuce-oslo", "-o", "oslo.deck"]).exits(0);
    assert!(scratch.read("oslo.deck").starts_with(b"23   0000000001DAVA  P0001     &\n"));
    let data = fixture("alphacode/statistics.data");
    assert_eq!(scratch.chadless(&["run", "oslo.deck", "--data", &data]).exits(0), STATISTICS);
}

#[test]
fn a_mispunched_card_is_placed_and_listed_as_unread() {
    let scratch = Scratch::new();
    scratch.write("p.deck", "00   X00K100001MOVED 00000     &\n18   0000000000FINISH00000     &\n");
    scratch.chadless(&["convert", "p.deck", "-o", "p.hex"]).exits(0);
    assert!(scratch.chadless(&["check", "p.hex"]).exits(1).contains("p.hex, card 1, column 9"));
    let listed = scratch.chadless(&["convert", "p.hex", "--to", "listing"]);
    assert_eq!(words(listed.says("card 1, column 9").exits(1)), ["?", "FINISH"]);
}

#[test]
fn flags_bind_subroutines() {
    let scratch = Scratch::new();
    scratch
        .write("p.txt", "21 032\n25 - - A01\n32 A01 - A01\n26 A01\n31\n")
        .write("d.txt", "0.25\n");
    let run =
        |flags: &[&str]| scratch.chadless(&[&["run", "p.txt", "--data", "d.txt"], flags].concat());
    assert_eq!(run(&["--subroutine", "32=sqrt"]).exits(0), "+0.500000000\n");
    run(&[]).says("not emulated").exits(2);
    run(&["--subroutine", "32=sqrt:F"]).says("only blocks A to D").exits(2);
    run(&["--request-stop", "6"]).says("no code number 6").exits(2);
}

#[test]
fn a_picture_in_a_folder_is_not_read_twice() {
    let scratch = Scratch::new();
    scratch.write("deck/1.txt", "26 A01\n31\n");
    scratch.chadless(&["convert", "deck/1.txt", "-o", "deck/1.png", "--dpi", "70"]).exits(0);
    let ran = scratch.chadless(&["convert", "deck"]);
    assert_eq!(ran.says("1.txt: left out").exits(0), "26A01\n31\n");
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_corpus_programmes_give_their_results() {
    let scratch = Scratch::new();
    for (stem, forms, photographs) in [
        ("alphacode/products", &["txt", "csv", "deck"][..], Some("photos/simulated/products-deck")),
        ("easicode/product", &["txt", "csv"], None),
    ] {
        let file = |extension: &&str| corpus(&format!("programmes/{stem}.{extension}"));
        let expected = std::fs::read_to_string(file(&"computed")).unwrap();
        for programme in forms.iter().map(file).chain(photographs.map(corpus)) {
            let ran = scratch.chadless(&["run", &programme, "--data", &file(&"data")]);
            assert_eq!(words(ran.exits(0)), words(&expected), "{programme}");
        }
    }
    let deck = scratch.chadless(&["convert", &corpus("programmes/alphacode/products.txt")]);
    assert_eq!(
        deck.exits(0).as_bytes(),
        std::fs::read(corpus("programmes/alphacode/products.deck")).unwrap()
    );
}
