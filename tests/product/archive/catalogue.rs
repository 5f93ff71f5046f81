//! What the catalogue and the index keep.

use super::{assert_has, collection};

#[test]
fn a_curators_text_is_kept_as_typed() {
    let scratch = collection();
    let (title, notes) =
        ("“Ann’s” 1958–60 نمی‌دانم 第２巻（Ｂ）e\u{301}", "Torn\u{a0}— see\n\tbox 11");
    let sheet = format!(
        "item,file,title,notes,Don\u{ad}né,code\r\nA,letter.bin,{title},\"{notes}\",11,ｉｔａ2\r\nA,,,,1,\r\n"
    );
    scratch.write("s.csv", sheet).archive("create box -o bag --sheet s.csv").exits(0);
    let row = &scratch.catalogue("bag")["letter.bin"];
    let cells = ["title", "notes", "Don\u{ad}né", "code"].map(|column| row[column].as_str());
    assert_eq!(cells, [title, notes, "11; 1", "ita2"]);
    assert_has(&scratch.text("bag/data/index.html"), &[title, notes]);
}

#[test]
fn no_cell_is_longer_than_a_spreadsheet_holds() {
    let (scratch, notes) = (collection(), "𝄞 long ".repeat(6000));
    scratch.write("s.csv", format!("file,notes\nletter.bin,{notes}\n"));
    scratch.archive("create box -o bag --sheet s.csv").exits(0);
    let cell = &scratch.catalogue("bag")["letter.bin"]["notes"];
    assert!((32_000..=32_767).contains(&cell.encode_utf16().count()) && cell.contains("(cut"));
    assert_has(&scratch.text("bag/data/index.html"), &[notes.trim()]);
}

#[test]
fn tapes_that_differ_only_in_blank_feed_are_related() {
    let scratch = collection();
    let frames = scratch.read("box/letter.bin");
    scratch.write("box/spaced.bin", [&frames[..50], &[0; 25], &frames[50..]].concat());
    scratch.write("box/shorter.bin", [&frames[..50], &frames[51..]].concat());
    scratch.archive("create box -o bag").exits(0);
    let catalogue = scratch.catalogue("bag");
    assert_has(&catalogue["letter.bin"]["remarks"], &["only in blank tape from spaced.bin"]);
    assert_has(&catalogue["spaced.bin"]["remarks"], &["only in blank tape from letter.bin"]);
    assert!(!catalogue["shorter.bin"]["remarks"].contains("blank tape"));
    assert_eq!(catalogue["letter.bin"]["same_frames_as"], "");
    assert_has(&scratch.text("bag/data/index.html"), &["Differs only in blank tape"]);
}

#[cfg(unix)]
#[test]
fn a_line_end_in_a_name_starts_no_line_of_a_message() {
    let scratch = collection();
    scratch
        .write("box/a\nforged.jpg", b"\xff\xd8\xff\xe0\0\0")
        .write("s\nforged.csv", "file\n\"x\ry\"\n");
    let lines = [
        "create box -o bag\nforged",
        "create box -o bag\nforged",
        "create no\nforged -o new",
        "create box -o new --sheet s\nforged.csv",
        "verify bag\nforged no\nforged",
        "mend bag\nforged -o new\nforged",
        "mend bag\nforged --from no\nforged -o new",
    ];
    for line in lines {
        let ran = scratch.archive(line);
        let said = ran.stdout + &ran.stderr;
        assert!(said.contains("\\nforged") && !said.contains("\nforged"), "{said}");
    }
}
