use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::code::{Code, Fitting, Layout, Parity, builtin, builtins, punch, typed};
use crate::medium::Piece;

fn format(name: &str) -> &'static Format {
    FORMATS.iter().find(|format| format.name == name).unwrap()
}

fn written(format: &Format, reading: &Reading, code: Option<&Code>) -> Vec<u8> {
    let mut bytes = Vec::new();
    (format.write)(reading, &Context { code, ..Context::default() }, &mut bytes).unwrap();
    bytes
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Reading> {
    format(name).read.unwrap()(bytes.as_ref(), &Context::default())
}

fn values(pieces: &[Piece]) -> Vec<u16> {
    pieces.iter().flat_map(|piece| piece.values.clone()).collect()
}

fn card(columns: &[u16]) -> Reading {
    Reading::of(vec![Piece::card(columns.to_vec())])
}

/// Every format that claims to lose nothing must give the same holes back.
fn assert_survives_dumps(reading: &Reading) -> Vec<&'static str> {
    let holds = |format: &&&Format| {
        format.read.is_some() && losses(format, reading, &Context::default()).is_empty()
    };
    let survive = |format: &&Format| {
        let back = read(format.name, written(format, reading, None)).expect(format.name);
        assert_eq!(values(&back.pieces), values(&reading.pieces), "{}", format.name);
        assert_eq!(back.pieces[0].kind, reading.pieces[0].kind, "{}", format.name);
        format.name
    };
    FORMATS.iter().filter(holds).map(survive).collect()
}

fn assert_survives_transcript(pieces: Vec<Piece>, code: &Code) {
    let reading = Reading::of(pieces);
    let text = typed::clean(&written(format("transcript"), &reading, Some(code))).unwrap();
    let back = punch(&text, builtin(&code.name).unwrap()).expect(&text);
    let each =
        |pieces: &[Piece]| pieces.iter().map(|piece| piece.values.clone()).collect::<Vec<_>>();
    assert_eq!(each(&back), each(&reading.pieces), "{}: {text}", code.name);
}

/// Short runs, so that blank tape, repeated shifts and line ends all turn up.
fn frames() -> impl Strategy<Value = Vec<u16>> {
    let value = prop_oneof![1 => Just(0), 6 => 0..4096u16];
    prop::collection::vec((value, prop_oneof![4 => Just(1), 1 => 2..5usize]), 1..90)
        .prop_map(|runs| runs.into_iter().flat_map(|(value, count)| vec![value; count]).collect())
}

fn deck(frames: &[u16], column: impl Fn(u16) -> u16) -> Vec<Piece> {
    frames
        .chunks(80)
        .map(|chunk| Piece::card(chunk.iter().map(|&value| column(value)).collect()))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_frames_survive_each_dump(frames in frames(), cut in 0..100usize) {
        for (channels, formats) in [(5, 8), (6, 6), (8, 6), (12, 6)] {
            let strip = |part: &[u16]| Piece::tape(channels, part.iter().map(|value| value % (1 << channels)).collect());
            let reading = Reading::of(frames.chunks(cut + 1).map(strip).collect());
            prop_assert!(assert_survives_dumps(&reading).len() >= formats);
        }
    }

    #[test]
    fn any_columns_survive_each_dump(frames in frames()) {
        prop_assert!(assert_survives_dumps(&Reading::of(deck(&frames, |value| value))).len() >= 11);
        let table = &builtin("ibm-026").unwrap().table;
        let text = deck(&frames, |value| table.rows[usize::from(value) % table.rows.len()].0);
        let held = assert_survives_dumps(&Reading::of(text));
        prop_assert!(held.contains(&"bcd") && held.contains(&"ebcdic"));
        let figure = |value: u16| [0, 0x200 >> (value % 10), 0x400 | 0x200 >> (value % 10), 0x800][usize::from(value / 10 % 4)];
        prop_assert!(assert_survives_dumps(&Reading::of(deck(&frames, figure))).contains(&"deuce-decimal"));
    }

    #[test]
    fn any_holes_survive_a_transcript_in_every_code(frames in frames(), way in 0..64usize) {
        for code in builtins() {
            let listed = |value: u16| code.table.rows[usize::from(value) % code.table.rows.len()].0;
            if code.kind == Kind::Card {
                assert_survives_transcript(deck(&frames, |value| if value % 7 == 1 { value } else { listed(value) }), code);
                continue;
            }
            let strips = |width: u8| {
                let strip = |part: &[u16]| Piece::tape(width, part.iter().map(|value| value % (1 << width)).collect());
                frames.chunks(70).map(strip).collect()
            };
            assert_survives_transcript(strips(code.channels), code);
            assert_survives_transcript(vec![Piece::tape(code.channels, frames.iter().map(|&value| listed(value)).collect())], code);
            let first = (way as u8 / 8 % 4).min(8 - code.channels);
            let layout = Layout { first, is_mirrored: way >= 32, ..Layout::low(code.channels, 8) };
            let start = way / 4 % code.table.shifts.len();
            assert_survives_transcript(strips(8), &code.fitted(Fitting { layout, parity: Parity::ALL[way % 4], start }));
        }
    }
}

#[test]
fn card_formats_lay_out_their_bytes() {
    // 12-1 (A), a blank, then 0.
    let deck = card(&[0x900, 0, 0x200]);
    for (name, length, opening) in [
        ("h80", 126, &b"H80\x82\xa1\x80\x90\x00\x00\x20\x00\x00"[..]),
        ("h82", 129, b"H82\x82\xa1\x80\x00\x09\x00\x00\x02\x00"),
        ("card-bin", 160, b"\x00\x90\x00\x00\x00\x20"),
        ("cbn", 160, b"\xe4\x40\x40\x40\x08\x40"),
        ("cbn-pdp11", 160, b"\x00\x24\x00\x00\x00\x08"),
        ("bcd", 3, b"\xf1\x00\x0a"),
        ("ebcdic", 80, b"\xc1\x40\xf0\x40"),
        ("octal", 325, b"~raw4400000010000000"),
    ] {
        let bytes = written(format(name), &deck, None);
        assert_eq!((bytes.len(), &bytes[..opening.len()]), (length, opening), "{name}");
    }
    assert_eq!(read("cbn", written(format("cbn-pdp11"), &deck, None)).unwrap(), deck);
}

#[test]
fn separator_cards_and_jones_prefixes_are_kept() {
    let deck = read("octal", "~eor\nA\n~EOF\n~raw0017\n").unwrap();
    assert_eq!(
        deck.pieces.iter().map(|card| card.values[0]).collect::<Vec<_>>(),
        [0o7, 0x900, 0o15, 0o17]
    );
    assert_eq!(written(format("cbn"), &deck, None)[320..322], [0x8f, 0xc0]);

    let mut bytes = written(format("h82"), &card(&[1]), None);
    (bytes[3], bytes[6]) = (0x99, 0xff);
    let deck = read("h82", &bytes).unwrap();
    assert_eq!(written(format("h82"), &deck, None), bytes);
    assert_eq!(losses(format("h80"), &deck, &Context::default()), ["columns 0 and 81 of 1 card"]);
}

#[test]
fn damage_is_placed_by_card_and_offset() {
    let deck = Reading::of(vec![Piece::card(vec![0x900; 80]); 3]);
    let cut: fn(&mut Vec<u8>) = |bytes| bytes.truncate(bytes.len() - 7);
    let flip: fn(&mut Vec<u8>) = |bytes| bytes[170] ^= 1;
    for (name, damage, fault) in [
        ("h80", cut, "card 3, offset 249: the card is truncated: it has 116 of its 123 bytes"),
        ("h80", |bytes| bytes.insert(9, 0), "card 2, column 1, offset 126: prefix byte 00"),
        ("card-bin", cut, "card 3, offset 320: the card is truncated"),
        ("card-bin", flip, "card 2, column 6, offset 170: stray byte 01"),
        ("cbn", cut, "card 3, offset 320: the card is truncated"),
        ("cbn", flip, "card 2, column 6, offset 170: bad parity"),
        ("cbn", |bytes| bytes.push(0x0d), "card 4, column 1, offset 480: stray byte 0d"),
        ("bcd", flip, "card 3, column 11, offset 170: bad parity"),
        ("ebcdic", cut, "card 3, offset 160: the card is truncated"),
        ("octal", |bytes| bytes.truncate(325 + 8), "card 2, line 2: the card is truncated"),
        ("octal", cut, "card 3, line 3: the card is truncated"),
        ("octal", |bytes| bytes[330] = b'9', "card 2, column 1, line 2: `4900` is not octal"),
        (
            "deuce-crd",
            |bytes| bytes.truncate(81 * 14 + 1),
            "card 2, line 16: the card is truncated",
        ),
    ] {
        let mut bytes = written(format(name), &deck, None);
        damage(&mut bytes);
        let error = read(name, &bytes).unwrap_err().to_string();
        assert!(error.starts_with(fault), "{name}: {error}");
        let salvaged =
            format(name).read.unwrap()(&bytes, &Context { salvage: true, ..Context::default() })
                .unwrap();
        assert!(
            salvaged.pieces.iter().any(|card| !card.doubts.is_empty() && !card.cautions.is_empty()),
            "{name}"
        );
    }
}

#[test]
fn csirac_files_are_read_as_their_emulator_does() {
    let frames = |name: &str, text: &str| values(&read(name, text).unwrap().pieces);
    assert_eq!(
        frames("csirac-dat", " A\r\nbbx1sel"),
        [27, 28, 30, 11, 29, 0, 0, 27, 24, 1, 17, 31, 30]
    );
    let rows = "    * Heading\r\n17 18  \r\n\r\n 0  1XY remark\r\n 2  0X\r\n31 31 Y";
    assert_eq!(frames("csirac-cvt", rows), [0, 17 * 32 + 18, 0, 0xc01, 0x440, 0xbff]);
    assert!(
        read("csirac-cvt", " 0  0\n 1 32\n")
            .unwrap_err()
            .to_string()
            .starts_with("line 2: ` 1 32`")
    );
}

#[test]
fn tape_in_text_is_read_as_other_tools_write_it() {
    for (name, text) in [
        ("hex", "1b\r\n04\r\n\r\n1E\r\n"),
        ("hex", "1b041e\n"),
        ("hex", "0x1b, 0x04, 0x1e # three frames"),
        ("decimal", "[27,4;\n030]"),
        ("csv", "Box 4;;\n\nFrame;Value;\n1;27;\n;;\n2; 4 ;\n3;30,0;\n"),
        ("csv", "1,1,0,1,1\n0,0,1,0,0\n1,1,1,1,0\n"),
        ("csv", "27\n4\n30\n"),
    ] {
        assert_eq!(values(&read(name, text).unwrap().pieces), [27, 4, 30], "{text}");
    }
    let error = read("csv", "frame,value,holes\n1,27,oo_.o_\n").unwrap_err().to_string();
    assert!(error.starts_with("line 2: the value 27 is not the holes"), "{error}");
}

#[test]
fn a_deuce_triad_is_listed_and_assembled() {
    let source = include_str!("../../fixtures/formats/triad.words");
    let deck = read("deuce-words", source).unwrap();
    // Column 21 is P1, and row 2 holds the first word, 5.
    assert_eq!([20, 22].map(|column| deck.pieces[0].values[column] & 0x080), [0x080; 2]);
    let listing = String::from_utf8(written(format("deuce-words"), &deck, None)).unwrap();
    let words: Vec<String> =
        listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "card 1 # triad for delay line 2, card 1 of 3",
        "X 840582148 2,0-2,1,26,25 X # loader",
        "1 -2147483644 2,0-0,0,0 # enters the programme",
        "2 5 2,0-0,0,0 X P1 # DL2 m.c. 0",
        "9 -1 7,31-31,3,31,31 P1 P22 P23 P24 P25 P31 # DL2 m.c. 31",
        "column 80 3",
    ] {
        assert!(words.iter().any(|found| found == line), "no `{line}` in {listing}");
    }
    let error = read("deuce-words", "card\nY 7 1,0-0,0,0 X\n").unwrap_err().to_string();
    assert!(error.starts_with("card 1, line 2: 7 is not `1,0-0,0,0 X`, which is 2"), "{error}");
}

#[test]
fn signs_are_punched_over_decimal_fields() {
    let deck = read("deuce-decimal", "fields 2-4 6-7 9\n+37 05- -\n").unwrap();
    assert_eq!(deck, card(&[0, 0xa00, 0x040, 0x004, 0, 0x200, 0x410, 0, 0x400]));
    let deck = card(&[0, 0x840, 0x004, 0x500, 0x200]);
    assert_eq!(written(format("deuce-decimal"), &deck, None), b"fields 2-3 4-5\n+37 -10\n");
}
