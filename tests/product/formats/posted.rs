//! Dumps as people post them.

use super::{identified, punched, sample};
use crate::support::Scratch;

/// What a file is taken for, and its holes in hex.
fn read(name: &str, content: impl AsRef<[u8]>) -> (String, String) {
    let scratch = Scratch::new();
    let format = identified(scratch.write(name, content), name)["format"].to_string();
    let ran = scratch.chadless(&["convert", name, "--to", "hex"]);
    (format.trim_matches('"').to_owned(), ran.exits(0).to_owned())
}

fn hex(frames: &[u8]) -> String {
    frames.iter().map(|frame| format!("{frame:02x}")).collect::<Vec<_>>().join(" ") + "\n"
}

/// Frames in no code, with runs of blank tape, and of odd length.
fn binary() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(8);
    [vec![0; 70], (0..201).map(|_| random.u8(..)).collect(), vec![0; 50]].concat()
}

fn in_lines(frames: &[u8], width: usize, line: impl Fn(usize, &[u8]) -> String) -> String {
    frames.chunks(width).enumerate().map(|(at, part)| line(at * width, part) + "\n").collect()
}

fn each(frames: &[u8], spell: impl Fn(u8) -> String) -> String {
    frames.iter().copied().map(spell).collect()
}

#[test]
fn holes_are_read_in_any_two_signs() {
    let frames = punched(&sample("letter"), "ita2");
    let drawn = |frame: u8, hole: &str, paper: &str| {
        format!("{frame:05b}").replace('0', paper).replace('1', hole)
    };
    let fed =
        |frame: u8| format!("{}.{}", &drawn(frame, "X", " ")[..3], &drawn(frame, "X", " ")[3..]);
    let track =
        |bit: u8| each(&frames, |frame| if frame >> bit & 1 == 1 { "O" } else { " " }.into());
    for text in [
        format!("Box 4, tape 2\n{}", each(&frames, |frame| format!("{frame:05b} "))),
        each(&frames, |frame| format!("0b{frame:05b},\r\n")),
        each(&frames, |frame| drawn(frame, "*", "_") + "\n"),
        each(&frames, |frame| drawn(frame, "● ", "○ ") + "\n"),
        each(&frames, |frame| fed(frame).trim_end().to_owned() + "\n"),
        each(&frames, |frame| format!("|{}|\n", fed(frame).chars().rev().collect::<String>())),
        [track(0), track(1), ".".repeat(frames.len()), track(2), track(3), track(4)].join("\n"),
    ] {
        assert_eq!(read("posted.txt", &text), ("bits".into(), hex(&frames)), "{text}");
    }
    let text = each(&binary(), |frame| format!("{frame:08b}\n"));
    assert_eq!(read("posted.txt", &text).1, hex(&binary()));
    let scratch = Scratch::new();
    scratch
        .write("posted.txt", text + "0101\n")
        .chadless(&["convert", "posted.txt"])
        .says("line 322")
        .exits(2);
}

#[test]
fn listings_with_addresses_give_their_bytes() {
    let frames = binary();
    let pairs = |part: &[u8], spell: fn(u16) -> String| -> String {
        part.chunks(2)
            .map(|two| spell(u16::from_le_bytes([two[0], *two.get(1).unwrap_or(&0)])))
            .collect()
    };
    let starred = |text: String| {
        let mut lines: Vec<&str> = text.lines().collect();
        lines.splice(1..4, ["*"]);
        lines.join("\n") + "\n"
    };
    let length = frames.len();
    let od = |spell: &dyn Fn(&[u8]) -> String| {
        starred(in_lines(&frames, 16, |at, part| format!("{at:07o}{}", spell(part))))
            + &format!("{length:07o}\n")
    };
    let xxd = in_lines(&frames, 16, |at, part| {
        let words: Vec<String> =
            part.chunks(2).map(|two| each(two, |byte| format!("{byte:02x}"))).collect();
        format!("{at:08x}: {:39}  cafe 00 ........", words.join(" "))
    });
    for text in [
        od(&|part| each(part, |byte| format!(" {byte:03o}"))),
        od(&|part| each(part, |byte| format!(" {byte:02x}"))),
        od(&|part| each(part, |byte| format!(" {byte:3}"))),
        od(&|part| pairs(part, |word| format!(" {word:06o}"))),
        in_lines(&frames, 16, |at, part| {
            format!("{at:07x}{}", pairs(part, |word| format!(" {word:04x}")))
        }) + &format!("{length:07x}\n"),
        in_lines(&frames, 16, |at, part| {
            format!("{at:08x} {}  |12 ab|", each(part, |byte| format!(" {byte:02x}")))
        }),
        format!("$ xxd tape.bin\n{xxd}"),
    ] {
        assert_eq!(read("posted.txt", &text), ("od".into(), hex(&frames)), "{text}");
    }
    let lacking: Vec<&str> = xxd.lines().filter(|line| !line.starts_with("00000090")).collect();
    let scratch = Scratch::new();
    scratch
        .write("posted.txt", lacking.join("\n"))
        .chadless(&["convert", "posted.txt"])
        .says("line 10: the address")
        .exits(2);
}

#[test]
fn lists_of_numbers_are_read_in_their_radix() {
    let (frames, letter) = (binary(), punched(&sample("letter"), "ita2"));
    assert_eq!(
        read("a.txt", each(&frames, |it| format!("{it:03o}\n"))),
        ("octal-list".into(), hex(&frames))
    );
    assert_eq!(
        read("a.txt", each(&letter, |it| format!("{it:o} "))),
        ("octal-list".into(), hex(&letter))
    );
    let marked =
        format!("\u{feff}{}", in_lines(&frames, 18, |_, part| each(part, |it| format!("{it:4}"))));
    assert_eq!(read("a.BIN", marked), ("decimal".into(), hex(&frames)));
}

#[test]
fn wrapped_hex_is_one_tape_and_our_own_strips_stay_apart() {
    let frames = binary();
    for text in [
        format!("#Start\n{}", in_lines(&frames, 16, |_, part| hex(part).trim().to_owned())),
        format!("# reader 2\n{}", in_lines(&frames, 20, |_, part| hex(part).trim().to_uppercase())),
        in_lines(&frames, 30, |_, part| hex(part).trim().replace(' ', "")),
    ] {
        assert_eq!(read("a.txt", &text), ("hex".into(), hex(&frames)), "{text}");
    }
    let strips: Vec<&[u8]> = frames[70..150].chunks(16).collect();
    let two = hex(strips[0]) + &hex(strips[1]);
    assert_eq!(read("a.hex", &two).1, two);
    let pieces: Vec<_> = strips
        .iter()
        .map(|strip| serde_json::json!({"kind": "tape", "channels": 8, "values": strip}))
        .collect();
    let (_, written) =
        read("a.json", serde_json::json!({"version": 1, "pieces": pieces}).to_string());
    assert_eq!(written, strips.iter().map(|strip| hex(strip)).collect::<String>());
    assert_eq!(identified(Scratch::new().write("a.hex", written), "a.hex")["pieces"], 5);
}

#[test]
fn card_words_are_read_in_any_order() {
    let scratch = Scratch::new();
    scratch.write("deck.txt", sample("fortran"));
    scratch.chadless(&["convert", "deck.txt", "--to", "card-bin", "-o", "deck.crd"]).exits(0);
    let (deck, wanted) = (scratch.read("deck.crd"), read("a.crd", scratch.read("deck.crd")).1);
    let words = || deck.chunks(2).map(|two| u16::from_le_bytes([two[0], two[1]]));
    for (format, bytes) in [
        ("card-bin-be", words().flat_map(u16::to_be_bytes).collect::<Vec<u8>>()),
        ("card-bin-low", words().flat_map(|word| (word >> 4).to_le_bytes()).collect()),
        ("card-bin-low-be", words().flat_map(|word| (word >> 4).to_be_bytes()).collect()),
    ] {
        for name in ["a.crd", "a"] {
            assert_eq!(read(name, &bytes), (format.into(), wanted.clone()));
        }
    }
}

#[test]
fn cards_are_read_as_simh_reads_them() {
    let openings = |name: &str, content: &[u8]| -> Vec<String> {
        read(name, content).1.lines().map(|card| card[..11].to_owned()).collect()
    };
    assert_eq!(
        openings("a.bcd", b"\xba\x6a\x0a\x8f\x8f\x00"),
        ["a00 600 200", "00d 000 000", "006 000 000"]
    );
    let octal = format!("B\n~\n~raw00040002\n~eoraw0400{}\n", "0000".repeat(79));
    assert_eq!(
        openings("a.oct", octal.as_bytes()),
        ["880 000 000", "00d 000 000", "004 002 000", "100 000 000"]
    );
    assert_eq!(openings("a.dck", b"A 1\n"), ["900 000 100"]);
    let scratch = Scratch::new();
    scratch
        .write("a.bcd", b"\xba\x6a\x8f\x8f\x00")
        .chadless(&["convert", "a.bcd", "-o", "b.bcd"])
        .exits(0);
    assert_eq!(scratch.read("b.bcd"), scratch.read("a.bcd"));
    scratch.write("marks.deck", "BROWN A{#282}00125{#282}\nLAST RECORD {#206}{#806}\n");
    scratch
        .chadless(&[
            "convert",
            "marks.deck",
            "--code",
            "ibm-029",
            "-o",
            "marks.crd",
            "--to",
            "card-bin",
        ])
        .exits(0);
    assert_eq!(
        scratch.chadless(&["convert", "marks.crd"]).exits(0),
        "BROWN A‡00125‡\nLAST RECORD ⧻≢\n"
    );
}

#[test]
fn tape_with_the_shape_of_cards_is_tape() {
    // Odd parity, and a first frame with hole 8, are the marks of column binary.
    let text = format!("\n{}", sample("algol"));
    let scratch = Scratch::new();
    let ran = scratch
        .write("a.flx", punched(&text, "gier-flexowriter"))
        .chadless(&["convert", "a.flx", "--strict"]);
    assert_eq!(ran.says("raw, gier-flexowriter").exits(0), text);
    let frames: Vec<u8> =
        (0..333u16).map(|at| if at % 2 == 0 { 0x80 } else { (at * 7) as u8 }).collect();
    assert_eq!(read("a.bin", &frames), ("raw".into(), hex(&frames)));
    scratch
        .write("a.bin", frames)
        .chadless(&["convert", "a.bin", "--strict"])
        .says("could be damaged card-bin")
        .exits(1);
}

/// As `xxd -e` or `xxd -g4` lists it.
fn in_fours(frames: &[u8], is_low_first: bool) -> String {
    in_lines(frames, 16, |at, part| {
        let word = |four: &[u8]| match is_low_first {
            true => format!(
                "{:>8} ",
                four.iter().rev().map(|it| format!("{it:02x}")).collect::<String>()
            ),
            false => each(four, |byte| format!("{byte:02x}")) + " ",
        };
        let glyph =
            |byte: u8| if (32..127).contains(&byte) { byte as char } else { '.' }.to_string();
        format!(
            "{at:08x}: {:36} {}",
            part.chunks(4).map(word).collect::<String>(),
            each(part, glyph)
        )
    })
}

#[test]
fn a_listing_is_checked_against_its_characters() {
    let five_hole: Vec<u8> = binary().iter().map(|frame| frame & 31).collect();
    for is_low_first in [false, true] {
        for frames in [&binary()[..], &binary()[..259], &binary()[..263], &five_hole[..263]] {
            assert_eq!(read("a.txt", in_fours(frames, is_low_first)).1, hex(frames));
        }
    }
    let scratch = Scratch::new();
    scratch.write("a.txt", in_fours(&five_hole[..256], true));
    scratch.chadless(&["convert", "a.txt"]).says("low byte first").exits(2);
    scratch.write("a.txt", in_fours(&binary(), true).replacen("00000000 ", "00000041 ", 1));
    scratch.chadless(&["convert", "a.txt"]).says("line 1: the characters").exits(2);
}

#[test]
fn other_listings_are_read_or_warned_of() {
    let frames = &binary()[60..280];
    let pairs = |part: &[u8], spell: fn(u16) -> String| -> String {
        part.chunks(2).map(|two| spell(u16::from_le_bytes([two[0], two[1]]))).collect()
    };
    let od = |spell: &dyn Fn(&[u8]) -> String| {
        in_lines(frames, 16, |at, part| format!("{at:07o}{}", spell(part))) + "0000334\n"
    };
    let array = in_lines(frames, 12, |_, part| each(part, |byte| format!(" 0x{byte:02x},")));
    let digits = each(frames, |byte| format!("{byte:02x}"));
    for text in [
        od(&|part| pairs(part, |word| format!(" {word:5}"))),
        od(&|part| pairs(part, |word| format!("   {word:05}"))),
        od(&|part| pairs(part, |word| format!(" {:6}", word as i16))),
        od(&|part| each(part, |byte| format!(" {:4}", byte as i8))),
        format!("unsigned char a[] = {{\n{array}}};\nunsigned int a_len = 220;\n"),
        in_lines(digits.as_bytes(), 75, |_, part| String::from_utf8_lossy(part).into()),
    ] {
        assert_eq!(read("a.txt", &text).1, hex(frames), "{text}");
    }
    let scratch = Scratch::new();
    for text in [
        in_lines(frames, 16, |_, part| pairs(part, |word| format!(" {word:06o}"))),
        each(&frames[..99], |frame| format!("{:05b}", frame & 31)),
    ] {
        scratch.write("a.txt", text);
        scratch.chadless(&["convert", "a.txt", "--strict"]).says("looks like a dump").exits(1);
        scratch.chadless(&["convert", "a.txt", "--strict", "--from", "text"]).exits(0);
    }
}
