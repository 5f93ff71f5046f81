//! Input beyond the limits of docs/limits.md is refused in little memory and time.
#![cfg(target_os = "linux")]

use flate2::{Compress, Compression, Crc, FlushCompress};

use crate::containers::{one_bit_tags, pdf, tiff};
use crate::support::Scratch;

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
const GREY: &str = "/ColorSpace/DeviceGray/BitsPerComponent 8";

impl Scratch {
    /// Each process has 400 MB of memory and 10 seconds of processor time.
    #[track_caller]
    fn refuses(&self, line: &str, message: &str) {
        let ran =
            self.shell(&format!("ulimit -d 400000 -t 10; export RAYON_NUM_THREADS=2; {line}"));
        let said = [&*ran.stderr, ran.exits(2)].concat();
        assert!(said.contains(message), "no `{message}` in {ran:#?}");
    }

    /// The file takes no room on the disk.
    fn write_sparse(&self, name: &str, head: &[u8], megabytes: u64) {
        let file = std::fs::File::options().write(true).open(self.write(name, head).path(name));
        file.unwrap().set_len((megabytes << 20) + 1).unwrap();
    }
}

/// A zlib stream of 2 MB that inflates to 2 GB.
fn bomb() -> Vec<u8> {
    let (mut packer, mut block) =
        (Compress::new(Compression::best(), false), Vec::with_capacity(1 << 16));
    packer.compress_vec(&vec![0; 1 << 20], &mut block, FlushCompress::Full).unwrap();
    [&b"\x78\x9c"[..], &block.repeat(2048), b"\x03\x00\0\0\0\0"].concat()
}

fn png(side: u32, chunks: &[(&[u8], &[u8])]) -> Vec<u8> {
    let header = [&side.to_be_bytes()[..], &side.to_be_bytes(), &[8, 0, 0, 0, 0]].concat();
    let mut file = PNG.to_vec();
    for (name, data) in [&[(&b"IHDR"[..], &header[..])], chunks, &[(b"IEND", b"")]].concat() {
        let (chunk, mut sum) = ([name, data].concat(), Crc::new());
        sum.update(&chunk);
        file.extend(
            [&(data.len() as u32).to_be_bytes()[..], &chunk, &sum.sum().to_be_bytes()].concat(),
        );
    }
    file
}

#[test]
fn a_long_file_is_refused_by_its_length() {
    let scratch = Scratch::new();
    scratch.write("box/a.txt", "A");
    let list = format!("{} a\n", "0".repeat(32));
    for (head, megabytes, command) in [
        (&b""[..], 64, "convert long"),
        (br#"{"version": 1"#, 512, "convert long"),
        (PNG, 2400, "scan long"),
        (b"", 1, "convert box --code long"),
        (b"", 64, "archive create box -o bag --sheet long"),
        (list.as_bytes(), 2048, "archive verify long"),
    ] {
        scratch.write_sparse("long", head, megabytes);
        scratch.refuses(&format!("chadless {command}"), &format!("over {megabytes} MB"));
    }
    scratch.write_sparse("long", PNG, 2000);
    scratch.refuses("chadless scan long", "not enough memory");
}

#[test]
fn an_endless_stream_is_refused_at_the_limit() {
    let scratch = Scratch::new();
    scratch.write("head.png", PNG).write("head.json", r#"{"version": 1, "#);
    scratch.refuses("yes 1f | chadless convert -", "standard input: the file is over 64 MB");
    scratch.refuses("chadless run /dev/zero", "over 64 MB");
    scratch.refuses("chadless codes /dev/zero", "over 1 MB");
    scratch.refuses("cat head.png /dev/zero | chadless scan -", "over 128 MB");
    scratch.refuses("cat head.json /dev/zero | chadless convert -", "over 128 MB");
}

#[test]
fn a_little_text_cannot_stand_for_a_vast_tape_or_deck() {
    let scratch = Scratch::new();
    for text in
        ["A\n{blank*67108865}", "A\n{CR*99999999999999999999999}", "{LF*40000000}\n{LF*40000000}"]
    {
        for command in ["convert", "run --lang pegasus", "repair"] {
            scratch
                .write("a", text)
                .refuses(&format!("chadless {command} a"), "line 2: its braces stand for over");
        }
    }
    scratch.write("a.deck", "\n".repeat(840_001));
    scratch.refuses("chadless convert a.deck --to hex", "more than 840000 cards");
    scratch.write(
        "a.json",
        format!(r#"{{"version":1,"pieces":[{}]}}"#, [r#"{"values":[]}"#].repeat(840_001).join(",")),
    );
    scratch.refuses("chadless convert a.json", "more than 840000 cards");
    scratch.write("a.cbn", vec![0x80; 800_000]);
    scratch.refuses("chadless convert a.cbn --from cbn --salvage", "over 10000 cards are damaged");
    scratch.write("a.hex", "01 02\n".repeat(2001));
    scratch.refuses("chadless merge a.hex", "over 2000 strips");
    scratch.write("deep.json", format!(r#"{{"version":1,"pieces":{}"#, "[".repeat(1_000_000)));
    scratch.refuses("chadless convert deep.json", "line 1");
}

#[test]
fn a_small_file_cannot_stand_for_a_vast_picture() {
    let (scratch, bomb) = (Scratch::new(), bomb());
    let (flate, fax) = (
        format!("{GREY}/Filter/FlateDecode"),
        "/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 999999999>>",
    );
    let profile = [b"name\0\0", &bomb[..]].concat();
    let objects = format!(
        "%PDF-1.5\n1 0 obj\n<</Type/ObjStm/Filter/FlateDecode/Length {}>>\nstream\n",
        bomb.len()
    );
    for (file, message) in [
        (png(40_000, &[(b"IDAT", &bomb)]), "above the limit of 400 megapixels"),
        (png(19_000, &[(b"IDAT", &bomb)]), "more than there is memory for"),
        (png(9, &[(b"iCCP", &profile), (b"IDAT", b"")]), "damaged"),
        (tiff(&[0], &one_bit_tags((40_000, 40_000), 1, 8..9), 1), "400 megapixels"),
        (pdf((40_000, 40_000), 0, &[(&flate, bomb.clone())]), "400 megapixels"),
        (pdf((9, 9), 0, &[(&flate, bomb.clone())]), "unpacks to over"),
        (pdf((9, 9), 0, &[(fax, vec![0xff; 9])]), "400 megapixels"),
        ([objects.as_bytes(), &bomb].concat(), "unpacks to over"),
    ] {
        scratch.write("picture", file).refuses("chadless scan picture", message);
    }
}

#[test]
fn too_many_pages_are_refused_before_any_is_read() {
    let scratch = Scratch::new();
    for (side, pages, message) in
        [(8, 5001, "over 5000 pages"), (10_000, 201, "over 20000 megapixels")]
    {
        let images = vec![(GREY, vec![0; 64]); pages];
        for file in [
            tiff(&[0; 8], &one_bit_tags((side, side), 1, 8..16), pages),
            pdf((side, side), 0, &images),
        ] {
            scratch.write("pages", file).refuses("chadless scan pages", message);
        }
    }
}
