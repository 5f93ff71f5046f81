//! What only Windows does, or leaves undone.

use std::os::windows::fs::OpenOptionsExt;

use super::desk;

#[test]
fn every_command_expands_wildcards() {
    let scratch = desk();
    for (command, pattern, file) in [
        ("scan", "T*.BIN", "tape.bin"),
        ("convert", "t*\\*", "texts/tape.txt"),
        ("merge", "*.bin", "tape.bin"),
        ("identify", "*/tape.t?t", "texts/tape.txt"),
        ("check", "*.bin", "tape.bin"),
        ("run", "*.bin", "tape.bin"),
        ("run tape.bin --data", "*.txt", "tape.txt"),
        ("review -o -", "*.bin", "tape.bin"),
        ("archive verify", "b?g", "bag"),
        ("archive mend bag -o new --force --from", "te*", "texts"),
    ] {
        let [wild, plain] = [pattern, file].map(|it| scratch.line(&format!("{command} {it}")));
        assert_eq!((wild.exits(0), &wild.stderr), (plain.exits(0), &plain.stderr));
    }
    scratch.line("convert *.hex").says("*.hex").exits(2);
    scratch.line("convert *.bin -o TAPE.BIN --force").says("this is an input").exits(2);
}

#[test]
fn a_stored_path_has_slashes() {
    let scratch = desk();
    assert!(scratch.line("scan .\\box --to json").exits(0).contains("\"./box/tape.png\""));
    assert!(scratch.line("archive verify . --to csv").exits(0).contains("./bag,valid"));
}

#[test]
fn a_result_is_not_written_under_a_name_that_windows_would_change() {
    let scratch = desk();
    for name in ["con.txt", "a.txt:b", "a.", "a?.txt"] {
        for command in ["convert tape.bin --to hex", "archive create texts"] {
            scratch.line(&format!("{command} -o out\\{name}")).says("Windows").exits(2);
        }
    }
    scratch.line("convert tape.bin --to hex -o nul").exits(0);
    assert_eq!(scratch.names("out"), [""; 0]);
}

#[test]
fn a_checksum_list_leads_to_no_device() {
    let scratch = desk();
    scratch.write("out/a.md5", "d41d8cd98f00b204e9800998ecf8427e  \\\\.\\NUL\n");
    assert!(scratch.line("archive verify out/a.md5").exits(1).contains("computer or device"));
}

#[test]
fn a_path_may_be_longer_than_260_characters() {
    let scratch = desk();
    let folder = vec!["a".repeat(100); 3].join("\\");
    scratch.line(&format!("convert texts --to hex -o {folder}\\")).exits(0);
    assert!(scratch.line(&format!("run {folder}\\tape.hex")).exits(0).contains("+144"));
}

#[test]
fn a_file_that_another_program_has_open_is_kept() {
    const FILE_SHARE_READ: u32 = 1;
    let scratch = desk();
    let path = scratch.write("out/a.txt", "earlier").path("out/a.txt");
    let _open = std::fs::File::options().read(true).share_mode(FILE_SHARE_READ).open(path).unwrap();
    scratch.line("convert tape.bin -o out/a.txt --force").says("has it open").exits(2);
    assert_eq!(scratch.names("out"), ["a.txt"]);
    assert_eq!(scratch.text("out/a.txt"), "earlier");
}
