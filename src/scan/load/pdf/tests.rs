//! Pages of two pixels, each against what ISO 32000-1 says that a viewer shows.

use std::io::Write;

use flate2::write::ZlibEncoder;

use crate::scan::load::tests::{damaged_jpeg, outcomes};

const GREY: &str = "/ColorSpace/DeviceGray/BitsPerComponent 8";
const SCAN: &str = "q 200 0 0 100 0 0 cm /A Do Q";
const OVER: &str = "200 0 0 100 0 0 cm /B Do";
const PLAIN: &str = "[10, 200]";

fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<<{entries}/Length {}>>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"]
        .concat()
}

fn image(entries: &str, data: &[u8]) -> Vec<u8> {
    stream(&format!("/Subtype/Image/Width 2/Height 1{entries}"), data)
}

/// /A is a plain scan, for the lower half of the page. /B is `other`. Object 7 is a hidden layer.
fn file(entries: &str, content: &str, other: &[u8]) -> Vec<u8> {
    let page = format!(
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]/Contents 4 0 R{entries}/Resources<<
        /XObject<</A 5 0 R/B 6 0 R>>/Properties<</Off 7 0 R/On 8 0 R/Rule 9 0 R>>/Pattern<</P 6 0 R>>
        /ColorSpace<</Ink[/Separation/Black/DeviceGray null]/Spot[/Separation/Red/DeviceGray null]>>
        /ExtGState<</Blend<</BM/Difference>>/Faint<</ca 0.1>>/Plain<</BM/Normal/ca 1/SMask/None>>>>
        >>>>"
    );
    let objects: [&[u8]; 9] = [
        b"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[7 0 R 8 0 R]/D<</OFF[7 0 R]>>>>>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        page.as_bytes(),
        &stream("", content.as_bytes()),
        &image(GREY, &[10, 200]),
        other,
        b"<</Type/OCG/Name(Off)>>",
        b"<</Type/OCG/Name(On)>>",
        b"<</Type/OCMD/OCGs[7 0 R]/P/AllOff>>",
    ];
    let mut file = b"%PDF-1.5\n".to_vec();
    for (number, object) in (1..).zip(objects) {
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    [&file[..], b"trailer\n<</Root 1 0 R>>\n%%EOF\n"].concat()
}

fn drawn(content: &str, other: &[u8]) -> String {
    outcomes(&file("", content, other)).concat()
}

#[track_caller]
fn says(outcome: String, words: &str) {
    assert!(outcome.contains(words), "{outcome}");
}

#[test]
fn what_is_not_painted_is_named() {
    let inline = "BI/W 1/H 1/BPC 8/CS/G ID a EI";
    for (before, after, what) in [
        ("", "20 20 9 9 re f", "line art"),
        ("", "0 50 m 200 50 l S", "line art"),
        ("", "/Shade sh", "line art"),
        ("", "BT/F 9 Tf 9 150 Td 0 -99 Td[(a)-9(b)]TJ ET", "text on the scan"),
        ("", inline, "an inline image"),
        ("", "/Pattern cs/P scn 0 150 9 9 re f", "a tiling pattern"),
        ("0 0 m 200 0 l 0 100 l W n", "", "a clipping path"),
        ("0 0 200 100 re 9 9 9 9 re W* n", "", "a clipping path"),
        ("BT/F 9 Tf 7 Tr(a)Tj ET", "", "clipping by text"),
        ("/Blend gs", "", "a blend mode"),
        ("/Faint gs", "", "transparency"),
        ("/OC/Rule BDC", "EMC", "a layer that may be hidden"),
    ] {
        let outcome = drawn(&format!("{before} {SCAN} {after}"), &stream("", b""));
        says(outcome, &format!("{PLAIN}the PDF page is not read as it is shown ({what}"));
    }
    says(drawn(inline, b"null"), "an inline image");
    says(drawn(OVER, &image(&format!("{GREY}/Mask[0 9]"), &[0, 99])), "a colour key");
    let stencil = image("/ImageMask true", &[0x40]);
    says(drawn(&format!("0 0 200 100 re f 1 g {OVER}"), &stencil), "line art");
    says(drawn(&format!("/Spot cs 1 scn {OVER}"), &stencil), "a spot colour");
    let note = "/Annots[<</Subtype/Square/Rect[9 9 20 20]>>]";
    says(outcomes(&file(note, SCAN, b"null")).concat(), "an annotation");
}

#[test]
fn what_leaves_the_scan_as_it_is_passes_without_a_word() {
    let hidden = image(&format!("{GREY}/OC 7 0 R"), &[99, 99]);
    for (before, after) in [
        ("0 0 200 200 re f BT/F 9 Tf 9 9 Td(beneath)Tj ET", ""),
        ("", "BT/F 9 Tf 3 Tr 9 9 Td(invisible)Tj ET"),
        ("", "BT/F 9 Tf 9 150 Td(a caption)Tj ET 0 140 m 200 140 l S"),
        ("0 0 m 200 0 l 200 100 l 0 100 l 0 0 l h W n /Plain gs", ""),
        ("q/Blend gs 0 0 m 9 0 l 0 9 l W n Q /OC/On BDC", "EMC"),
        ("/OC/Off BDC EMC", "/OC/Off BDC/Span BMC EMC 0 0 9 9 re f 100 0 0 100 0 0 cm/A Do EMC"),
        ("", OVER),
    ] {
        assert_eq!(drawn(&format!("{before} {SCAN} {after}"), &hidden), PLAIN, "{before} {after}");
    }
    let unseen = "/Annots[<</Subtype/Link/Rect[9 9 20 20]>><</Subtype/Ink/F 2/Rect[9 9 20 20]>>]";
    assert_eq!(outcomes(&file(unseen, SCAN, b"null")), [PLAIN]);
    assert_eq!(outcomes(&[b"\xef\xbb\xbf\r\n", &file("", SCAN, b"null")[..]].concat()), [PLAIN]);
}

#[test]
fn colours_are_those_that_are_shown() {
    for (entries, outcome) in [
        ("[/Indexed/DeviceGray 1<0ac8>]/Decode[1 0]", "[200, 10]"),
        ("[/Indexed/DeviceGray 1<0ac80000>]", PLAIN),
        ("[/Indexed/DeviceCMYK 1<00000000 000000ff>]", "[255, 0]"),
        ("[/Separation/Black/DeviceGray null]", "[255, 0]"),
        ("/DeviceGray", "[0, 255]"),
        ("/DeviceGray/Decode[1 0]", "[255, 0]"),
        ("/DeviceGray/Decode[1 1]", "decode array is not supported"),
        ("[/Lab<<>>]", "in Lab"),
    ] {
        let scan = image(&format!("/BitsPerComponent 1/ColorSpace{entries}"), &[0x40]);
        says(drawn(OVER, &scan), outcome);
    }
    let stencil = image("/ImageMask true", &[0x40]);
    for (fill, level) in [("0 0 0 0 k", 255), ("/Ink cs 1 scn", 0), ("1 g/DeviceRGB cs", 0)] {
        assert_eq!(drawn(&format!("{SCAN} {fill} {OVER}"), &stencil), format!("[{level}, 200]"));
    }
}

#[test]
fn a_scan_keeps_its_shape_and_its_resolution() {
    let scan = stream(&format!("/Subtype/Image/Width 5/Height 5{GREY}"), &[7; 25]);
    let pixels = |content: &str| drawn(content, &scan).split(',').count();
    assert_eq!(pixels(&format!("{SCAN} 50 0 0 50 0 0 cm/B Do")), 20 * 10);
    // Eight times as wide as tall, at 4.5 times the coarser density.
    assert_eq!(pixels("200 0 0 25 0 0 cm/B Do"), 23 * 3);
}

#[test]
fn damage_is_said() {
    says(drawn(&format!("{SCAN} /Lost Do"), b"null"), "a part of the PDF page is missing");
    says(drawn(OVER, &image("/ColorSpace/DeviceRGB/BitsPerComponent 8", &[9; 4])), "fewer pixels");

    let mut packed = ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    packed.write_all(&[10, 200]).unwrap();
    let (mut packed, flate) = (packed.finish().unwrap(), format!("{GREY}/Filter/FlateDecode"));
    assert_eq!(drawn(OVER, &image(&flate, &packed)), PLAIN);
    *packed.iter_mut().find(|byte| **byte == 200).unwrap() = 0;
    says(drawn(OVER, &image(&flate, &packed)), "fails its checksum");

    let mut short = file("", SCAN, b"null");
    let count = short.windows(7).position(|entry| entry == b"Count 1").unwrap();
    short[count + 6] = b'2';
    says(outcomes(&short).concat(), "only 1 of the PDF's 2 pages");
}

#[test]
fn a_jpeg_that_is_spelt_in_ascii85_is_checked_too() {
    let mut jpeg = damaged_jpeg();
    jpeg.resize(jpeg.len().next_multiple_of(4), 0);
    let digits = |word: &[u8; 4]| {
        [4, 3, 2, 1, 0]
            .map(|place| b'!' + (u32::from_be_bytes(*word) / 85u32.pow(place) % 85) as u8)
    };
    let spelt: Vec<u8> = jpeg.as_chunks().0.iter().flat_map(digits).chain(*b"~>").collect();
    let entries = format!("{GREY}/Filter[/ASCII85Decode/DCTDecode]");
    says(drawn(OVER, &image(&entries, &spelt)), "the JPEG is damaged");
    // As Python's `base64.a85encode` spells them.
    let short = image(&format!("{GREY}/Filter/ASCII85Decode"), b"$HN~>");
    assert_eq!(drawn(OVER, &short), PLAIN);
}
