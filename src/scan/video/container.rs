//! The kinds of video file, known by their first bytes.

struct Container {
    name: &'static str,
    /// ffmpeg is told which reader to use, so that a file cannot turn out to be a playlist.
    demuxer: &'static str,
    begins: fn(&[u8]) -> bool,
}

const MATROSKA: &[u8] = b"\x1a\x45\xdf\xa3";
const FILM_BRANDS: [&[u8]; 10] =
    [b"iso", b"mp4", b"avc", b"M4V", b"3g", b"dash", b"XAVC", b"MSNV", b"mmp4", b"f4v"];
/// An MPEG transport stream's packets are this long, and each begins with `G`.
const TRANSPORT_PACKET: usize = 188;

const CONTAINERS: [Container; 10] = [
    Container {
        name: "mp4",
        demuxer: "mov",
        begins: |head| has(head, 4, b"ftyp") && FILM_BRANDS.iter().any(|brand| has(head, 8, brand)),
    },
    Container {
        name: "mov",
        demuxer: "mov",
        begins: |head| {
            has(head, 4, b"ftypqt  ")
                || has(head, 0, b"\0\0\0\x08wide")
                || has(head, 4, b"moov") && has(head, 12, b"mvhd")
        },
    },
    Container {
        name: "webm",
        demuxer: "matroska",
        begins: |head| has(head, 0, MATROSKA) && (0..64).any(|at| has(head, at, b"webm")),
    },
    Container { name: "mkv", demuxer: "matroska", begins: |head| has(head, 0, MATROSKA) },
    Container {
        name: "avi",
        demuxer: "avi",
        begins: |head| has(head, 0, b"RIFF") && has(head, 8, b"AVI "),
    },
    Container {
        name: "mts",
        demuxer: "mpegts",
        // A camcorder puts four bytes before each packet. The first packet begins a table.
        begins: |head| {
            [0, 4].into_iter().any(|before| {
                let is_packet =
                    |packet| has(head, before + packet * (before + TRANSPORT_PACKET), b"G");
                has(head, before, b"G@") && has(head, before + 4, b"\0") && (0..5).all(is_packet)
            })
        },
    },
    Container {
        name: "mpg",
        demuxer: "mpeg",
        begins: |head| {
            has(head, 0, b"\0\0\x01\xba") && [12, 14].iter().any(|&at| has(head, at, b"\0\0\x01"))
        },
    },
    Container {
        name: "wmv",
        demuxer: "asf",
        begins: |head| has(head, 0, b"\x30\x26\xb2\x75\x8e\x66\xcf\x11"),
    },
    Container {
        name: "flv",
        demuxer: "flv",
        begins: |head| has(head, 0, b"FLV\x01") && has(head, 5, b"\0\0\0\x09"),
    },
    Container { name: "y4m", demuxer: "yuv4mpegpipe", begins: |head| has(head, 0, b"YUV4MPEG2 ") },
];

fn has(head: &[u8], at: usize, mark: &[u8]) -> bool {
    head.get(at..).is_some_and(|rest| rest.starts_with(mark))
}

pub(crate) fn formats() -> impl Iterator<Item = &'static str> {
    CONTAINERS.iter().map(|container| container.name)
}

/// The name of the video format that `head`, a file's first kilobyte, begins like.
pub(crate) fn format(head: &[u8]) -> Option<&'static str> {
    CONTAINERS.iter().find(|container| (container.begins)(head)).map(|container| container.name)
}

pub(super) fn demuxer(format: &str) -> &'static str {
    CONTAINERS.iter().find(|container| container.name == format).unwrap_or(&CONTAINERS[0]).demuxer
}
