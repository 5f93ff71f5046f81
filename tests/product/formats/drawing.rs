use super::sample;
use crate::support::Scratch;

#[test]
fn scan_reads_back_what_png_draws() {
    let scratch = Scratch::new();
    let lines = |name: &str, count: usize| {
        sample(name).split_inclusive('\n').take(count).collect::<String>()
    };
    for (text, code) in [
        (lines("letter", 2), "ita2"),
        (lines("fortran", 2), "ascii"),
        (lines("fortran", 2), "ibm-029"),
    ] {
        scratch.write("typed.txt", text);
        let convert = ["convert", "typed.txt", "--code", code];
        scratch
            .chadless(&[&convert[..], &["-o", "drawn.png", "--dpi", "120", "--force"]].concat())
            .exits(0);
        let punched = scratch.chadless(&[&convert[..], &["--to", "hex"]].concat());
        let scanned = scratch.chadless(&["scan", "drawn.png", "--join", "--strict", "--to", "hex"]);
        assert_eq!(scanned.exits(0), punched.exits(0), "{code}");
    }
}

#[test]
fn drawings_are_at_true_scale() {
    let scratch = Scratch::new();
    scratch.write("typed.txt", "A<B");
    let draw = |format: &str| {
        scratch
            .chadless(&["convert", "typed.txt", "--code", "ascii", "--to", format])
            .exits(0)
            .to_owned()
    };
    // Three frames of inch-wide tape, within margins of 12, 12, 12 and 6 mm.
    let svg = draw("svg");
    assert!(svg.contains(r#"width="31.62mm" height="43.4mm" viewBox="0 0 31.62 43.4""#), "{svg}");
    assert!(
        svg.contains(r#"<circle cx="13.27" cy="21.96" r="0.585"/>"#)
            && svg.contains(">&lt;</text>")
    );
    let cut = draw("svg-cutter");
    assert_eq!(cut.matches("<circle").count(), 3 + 2 + 4 + 2);
    assert!(!cut.contains("<text") && cut.contains(r#"fill="none""#));

    scratch.chadless(&["convert", "typed.txt", "-o", "drawn.png", "--dpi", "254"]).exits(0);
    let png =
        png::Decoder::new(std::io::Cursor::new(scratch.read("drawn.png"))).read_info().unwrap();
    // A picture has at least the ten frames that can be scanned again.
    assert_eq!((png.info().width, png.info().pixel_dims.unwrap().xppu), (494, 10_000));
    scratch
        .write("rows.cvt", " 1  2X\n")
        .chadless(&["convert", "rows.cvt", "--to", "svg"])
        .says("not known")
        .exits(2);
}
