//! The forms and algorithms of checksum lists.

use super::{assert_has, sha256};
use crate::support::Scratch;

/// Of `abc`, from Python's hashlib and zlib.
const DIGESTS: [(&str, &str); 16] = [
    ("SHA3-224", "e642824c3f8cf24ad09234ee7d3c766fc9a3a5168d0c94ad73b46fdf"),
    ("SHA3-256", "3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532"),
    (
        "SHA3-384",
        "ec01498288516fc926459f58e2c6ad8df9b473cb0fc08c2596da7cf0e49be4b298d88cea927ac7f539f1edf228376d25",
    ),
    (
        "SHA3-512",
        "b751850b1a57168a5693cd924b6b096e08f621827444f70d884f5d0240d2712e10e116e9192af3c91a7ec57647e3934057340b4cf408d5a56592f8274eec53f0",
    ),
    (
        "BLAKE2b",
        "ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d17d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923",
    ),
    ("BLAKE2S-256", "508c5e8c327c14e2e1a72ba34eeb452f37458b209ed63a294d999b4c86675982"),
    ("SHA2-512/256", "53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23"),
    ("SHA512/224", "4634270f707b6a54daae7530460842e20e37ed265ceee9a43e8924aa"),
    ("MD5", "900150983cd24fb0d6963f7d28e17f72"),
    ("SHA1", "a9993e364706816aba3e25717850c26c9cd0d89d"),
    ("SHA224", "23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7"),
    ("SHA2-256", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"),
    (
        "SHA384",
        "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7",
    ),
    (
        "SHA512",
        "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f",
    ),
    ("BLAKE2b-256", "bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319"),
    ("CRC32", "352441c2"),
];
const MD5: &str = "900150983cd24fb0d6963f7d28e17f72";

#[test]
fn every_algorithm_is_found_whether_it_is_named_or_not() {
    let scratch = Scratch::new();
    for (number, (tag, digest)) in DIGESTS.into_iter().enumerate() {
        scratch.write(&format!("{number}.checksums"), format!("{digest}  a\n{digest} *b\n"));
        scratch.write(
            &format!("{number}-tagged"),
            format!("{tag} (a) = {digest}\n{tag}(b)= {digest}\n"),
        );
    }
    let ran = scratch.write("a", "abc").write("b", "abc").archive("verify . --strict");
    assert_eq!(ran.says("0 files that no").exits(0).matches(": valid").count(), 2 * DIGESTS.len());
    let ran = scratch.write("b", "abd").archive("verify .");
    assert_eq!(ran.exits(1).matches("changed: b:").count(), 2 * DIGESTS.len());
    assert!(!ran.stdout.contains("changed: a:"));
}

#[test]
fn a_bag_may_have_the_newer_algorithms() {
    for (name, number) in [("sha3_256", 1), ("blake2b", 4), ("blake2b-256", 14)] {
        let scratch = Scratch::new();
        scratch.write("bagit.txt", "BagIt-Version: 0.97\nTag-File-Character-Encoding: UTF-8\n");
        scratch.write(&format!("manifest-{name}.txt"), format!("{}  data/a\n", DIGESTS[number].1));
        scratch.write("data/a", "abc").archive("verify . --strict").exits(0);
        scratch.write("data/a", "abd").archive("verify .").exits(1);
    }
}

#[test]
fn each_form_of_list_is_found_and_read() {
    let sha = sha256("abc");
    let hashdeep = "%%%% HASHDEEP-1.0\n%%%% size,md5,tiger,filename\n## Invoked from: /old/shelf\n";
    let signed = "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n";
    let lists = [
        ("audit", format!("{hashdeep}3,{MD5},00ff,/old/shelf/a, b.bin\n")),
        ("set.sfv", "; made today\r\na, b.bin 352441C2\r\n".to_owned()),
        ("SHA256SUMS", format!("{sha}  a, b.bin\0")),
        ("a, b.bin.md5", format!("{MD5}\r\n")),
        ("a, b.md5", MD5.to_uppercase()),
        ("a, b.bin.sha256", format!("{sha}  -\n")),
        ("b64", "MD5 (a, b.bin) = kAFQmDzST7DWlj99KOF/cg==\n".to_owned()),
        ("CHECKSUM", format!("{signed}{sha}  a, b.bin\n-----BEGIN PGP SIGNATURE-----\n\nAAAA\n")),
    ];
    for (name, list) in lists {
        let scratch = Scratch::new();
        let ran = scratch.write(name, list).write("a, b.bin", "abc").archive("verify . --strict");
        assert_has(ran.exits(0), &[&format!("{name}: valid"), "1 file,"]);
        assert_has(
            scratch.write("a, b.bin", "abd").archive("verify .").exits(1),
            &["changed: a, b.bin"],
        );
    }
}

#[cfg(unix)]
#[test]
fn a_list_ended_by_nuls_keeps_line_ends_and_backslashes() {
    let scratch = Scratch::new();
    scratch
        .write("a\nb", "abc")
        .write("c\\n", "abc")
        .write("MD5SUMS", format!("{MD5}  a\nb\0{MD5}  c\\n\0"));
    assert_has(scratch.archive("verify MD5SUMS --strict").exits(0), &["2 files"]);
}

#[test]
fn what_cannot_be_checked_is_not_called_damaged() {
    let lists = [
        ("B3SUMS", format!("{}  a\n", sha256("another algorithm"))),
        ("a.sha1", format!("RIPEMD160(a)= {MD5}00112233\n")),
        ("a.md5", "12345678 3 a\n".to_owned()),
        ("elsewhere.txt", format!("{MD5}  far/away\n")),
    ];
    for (name, list) in lists {
        let ran = Scratch::new().write(name, list).write("a", "abc").archive("verify .");
        assert_has(ran.exits(2), &[&format!("{name}: unverified")]);
    }
    let scratch = Scratch::new();
    scratch.write("dump.hex", format!("{MD5}  {MD5}\n")).write("log", format!("{MD5} first\n"));
    scratch
        .write("a.md5", MD5)
        .write("a", "abc")
        .archive("verify .")
        .says("2 files that no")
        .exits(0);
}

#[test]
fn a_list_may_have_its_names_in_a_code_page() {
    let scratch = Scratch::new();
    scratch.write("纸带", "abc").write("a.sfv", b"\xd6\xbd\xb4\xf8 352441C2\r\n");
    assert_has(scratch.archive("verify a.sfv").exits(0), &["1 file,", "code page"]);
}

#[test]
fn a_title_is_a_warning_and_hides_no_list() {
    for name in ["list.txt", "checksums.txt"] {
        let scratch = Scratch::new();
        scratch.write(name, format!("Checksums for box 4\n=====\n\n{MD5}  x\n")).write("x", "abc");
        assert_has(scratch.archive("verify .").exits(0), &["line 1 is taken for a title"]);
        assert_has(scratch.write("x", "abd").archive("verify .").exits(1), &["changed: x"]);
    }
}

#[test]
fn a_damaged_first_line_is_never_a_title() {
    let lines = [
        format!("Z{}  b", &MD5[1..]),
        format!("{MD5}b"),
        format!("Box 4 {MD5}  b"),
        format!("{}  b", " ".repeat(32)),
        "72  b".to_owned(),
        "b".to_owned(),
        "far/b".to_owned(),
        "MD5 (b) = 90".to_owned(),
        "\u{1}".repeat(35),
    ];
    for line in lines {
        let scratch = Scratch::new();
        let list = format!("{line}\n{MD5}  x\n");
        scratch.write("x", "abc").write("b", "abc").write("list.txt", &list);
        let ran = scratch.archive("verify .");
        assert!(ran.status > 0 && ran.stdout.contains("line 1 is not a checksum"), "{ran:#?}");
        scratch.write("checksums.txt", list).archive("verify checksums.txt").exits(1);
    }
}

#[test]
fn a_note_that_quotes_a_checksum_is_not_damaged() {
    let scratch = Scratch::new();
    scratch.write("notes.txt", format!("We read it twice.\n{MD5}  x\nBoth agreed.\n"));
    assert_has(scratch.write("x", "abc").archive("verify .").exits(2), &["unchecked: line 3"]);
}

#[test]
fn a_list_of_posix_cksum_is_unchecked() {
    for name in ["CKSUMS", "checksums.txt", "list"] {
        let scratch = Scratch::new();
        scratch.write(name, "1219131554 3 a\n4294967295 0 empty\n").write("a", "abc");
        scratch.write("log", "1700000000 200 sent\n1700000060 200 sent\n");
        let ran = scratch.archive("verify .");
        assert_has(ran.exits(2), &[&format!("{name}: unverified"), "POSIX cksum"]);
        assert!(!ran.stdout.contains("log:"), "{ran:#?}");
    }
}
