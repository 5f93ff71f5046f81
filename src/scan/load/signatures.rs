//! Files known by how they begin: the pictures that are read, and others that are refused by name.
//! The marks are long enough that no dump or text has one by chance.

use std::collections::HashSet;

use crate::error::Error;

/// The names that `--from` takes.
pub(crate) const PICTURE_FORMATS: [&str; 10] =
    ["jpeg", "png", "tiff", "bmp", "webp", "pdf", "heic", "jpeg2000", "pnm", "gif"];

pub(crate) const PICTURE_EXTENSIONS: [&str; 21] = [
    "jpg", "jpeg", "png", "tif", "tiff", "bmp", "webp", "pdf", "heic", "heif", "hif", "jp2", "j2k",
    "j2c", "jpf", "jpx", "pbm", "pgm", "ppm", "pnm", "gif",
];

pub(super) const CAMERA_RAW: &str = "camera-raw";
const EXPORT: &str = "export it as JPEG, PNG or TIFF";
const UNPACK: &str = "unpack it first";

/// A kind of file that is not read: its name, what it is, what to do, and how it may begin.
type Refused = (&'static str, &'static str, &'static str, &'static [&'static [u8]]);

const REFUSED: [Refused; 16] = [
    ("avif", "an AVIF picture", EXPORT, &[]),
    ("jpeg-xl", "a JPEG XL picture", EXPORT, &[b"\0\0\0\x0cJXL \r\n\x87\n"]),
    (
        CAMERA_RAW,
        "a camera's raw file",
        EXPORT,
        &[
            b"IIRO\x08\0",
            b"IIRS\x08\0",
            b"MMOR\0\0",
            b"IIU\0\x18\0",
            b"FUJIFILMCCD-RAW",
            b"II\x1a\0\0\0HEAP",
        ],
    ),
    ("jpeg-xr", "a JPEG XR picture", EXPORT, &[b"II\xbc\x01"]),
    ("jbig2", "a JBIG2 picture", EXPORT, &[b"\x97JB2\r\n\x1a\n"]),
    ("openexr", "an OpenEXR picture", EXPORT, &[b"v/1\x01\x02"]),
    ("pam", "a PAM picture", EXPORT, &[b"P7\nWIDTH "]),
    ("pcx", "a PCX picture", EXPORT, &[]),
    ("tga", "a TGA picture", EXPORT, &[]),
    ("postscript", "a PostScript document", EXPORT, &[b"%!PS-Adobe", b"\xc5\xd0\xd3\xc6"]),
    ("photoshop", "a Photoshop document", EXPORT, &[b"8BPS\0\x01", b"8BPS\0\x02"]),
    ("gimp", "a GIMP document", EXPORT, &[b"gimp xcf "]),
    ("djvu", "a DjVu document", EXPORT, &[b"AT&TFORM"]),
    (
        "office",
        "an office document",
        "save its pictures as files, or its text as plain text",
        &[b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"{\\rtf1"],
    ),
    ("zip", "a ZIP archive", UNPACK, &[b"PK\x03\x04"]),
    (
        "compressed",
        "a compressed file (gzip, xz, 7z or RAR)",
        UNPACK,
        &[
            b"\x1f\x8b\x08\x00",
            b"\x1f\x8b\x08\x08",
            b"\xfd7zXZ\0",
            b"7z\xbc\xaf\x27\x1c",
            b"Rar!\x1a\x07",
        ],
    ),
];

/// The name of the picture format, or of the refused kind of file, that `bytes` begin like.
pub(crate) fn format(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(1024)];
    let has = |mark: &[u8]| memchr::memmem::find(head, mark).is_some();
    Some(match head {
        [0xff, 0xd8, 0xff, 0xc0..=0xfe, ..] => "jpeg",
        [0x89, b'P', b'N', b'G', b'\r', b'\n', ..] => "png",
        [b'I', b'I', 42, 0, _, _, _, _, b'C', b'R', 2, ..] => CAMERA_RAW,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => "tiff",
        [b'B', b'M', _, _, _, _, _, _, _, _, _, _, 0, 0, 12..=124, 0, 0, 0, ..] => "bmp",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "webp",
        // A web server may put a byte-order mark or blank lines first, and viewers allow it.
        [0xef, 0xbb, 0xbf, rest @ ..] | rest if rest.trim_ascii_start().starts_with(b"%PDF-") => {
            "pdf"
        }
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => "gif",
        [0, 0, 0, 12, b'j', b'P', b' ', b' ', ..] | [0xff, 0x4f, 0xff, 0x51, 0, ..] => "jpeg2000",
        [0, 0, _, length, b'f', b't', b'y', b'p', brands @ ..] => {
            by_brand(&brands[..brands.len().min(usize::from(*length).saturating_sub(8))])?
        }
        [b'P', b'1'..=b'6', rest @ ..] if has_pnm_size(rest) => "pnm",
        [0x0a, 2..=5, 1, 1 | 2 | 4 | 8, 0, 0, 0, 0, ..] if has_pcx_lines(head) => "pcx",
        _ if is_tga(bytes) => "tga",
        // A tape may well begin with an erase and a line feed, but is never as varied as this.
        [0xff, 0x0a, ..] if head.iter().collect::<HashSet<_>>().len() > 200 => "jpeg-xl",
        [b'P', b'K', 3, 4, ..]
            if has(b"[Content_Types].xml") || has(b"_rels/") || has(b"vnd.oasis.opendocument") =>
        {
            "office"
        }
        _ => REFUSED.iter().find(|kind| kind.3.iter().any(|mark| head.starts_with(mark)))?.0,
    })
}

/// The ISO base media format holds pictures and video alike.
fn by_brand(brands: &[u8]) -> Option<&'static str> {
    match brands.first_chunk()? {
        b"avif" | b"avis" => Some("avif"),
        b"mif1" | b"msf1" if brands.chunks(4).any(|brand| brand == b"avif") => Some("avif"),
        b"heic" | b"heix" | b"heim" | b"heis" | b"hevc" | b"hevx" | b"mif1" | b"msf1" => {
            Some("heic")
        }
        b"crx " => Some(CAMERA_RAW),
        _ => None,
    }
}

/// Whether a width and a height follow, with or without comments.
fn has_pnm_size(header: &[u8]) -> bool {
    let lines = header.split(|&byte| byte == b'\n');
    let uncommented = lines.filter_map(|line| line.split(|&byte| byte == b'#').next());
    let words = uncommented.flat_map(|line| line.split(u8::is_ascii_whitespace));
    let size = words.filter(|word| !word.is_empty()).take(2);
    header.first().is_some_and(u8::is_ascii_whitespace)
        && size.filter(|word| word.iter().all(u8::is_ascii_digit)).count() == 2
}

fn word_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

/// Whether the bytes to a line, which are made even, are those that its width and depth need.
fn has_pcx_lines(header: &[u8]) -> bool {
    word_at(header, 8).zip(word_at(header, 66)).is_some_and(|(last_column, stated)| {
        let needed = ((last_column + 1) * usize::from(header[3])).div_ceil(8);
        (needed..=needed + 1).contains(&stated)
    })
}

/// It has no mark at its start. The later version has one at its end, and an unpacked file of the
/// earlier is just as long as its header says.
fn is_tga(bytes: &[u8]) -> bool {
    const HEADER: usize = 18;
    let is_as_long = |(width, height): (usize, usize)| {
        let length = width as u64 * height as u64 * u64::from(bytes[16] / 8);
        length > 0 && length == (bytes.len() - HEADER) as u64
    };
    bytes.ends_with(b"TRUEVISION-XFILE.\0")
        || matches!(bytes, [0, 0, 2 | 3, ..] if bytes.len() > HEADER)
            && word_at(bytes, 12).zip(word_at(bytes, 14)).is_some_and(is_as_long)
}

pub(super) fn refusal(name: &str) -> Error {
    let (what, remedy) = REFUSED
        .iter()
        .find(|kind| kind.0 == name)
        .map_or(("a kind of file", EXPORT), |kind| (kind.1, kind.2));
    Error::new(format!(
        "this is {what}, which is not read; {remedy} (or, if it is a tape's bytes, say --from raw)"
    ))
}
