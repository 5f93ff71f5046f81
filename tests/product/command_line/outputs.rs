//! Every command writes by the same rules, with the same flags.

use std::fs::File;

use super::{WRITE_HOLES, desk, words, writers};
use crate::support::Ran;

#[test]
fn only_force_replaces_a_file() {
    let scratch = desk();
    for line in writers() {
        let name = line.rsplit(' ').next().unwrap();
        scratch.write(name, "earlier");
        scratch.line(&line).says(&format!("{name}: the file exists; --force")).exits(2);
        assert_eq!(scratch.text(name), "earlier");
        scratch.line(&format!("{line} --force")).exits(0);
        assert!(scratch.read(name).len() > 100, "{line}");
    }
}

#[test]
fn a_mistake_about_the_output_is_found_before_any_input_is_read() {
    let scratch = desk();
    for command in WRITE_HOLES.map(|command| command.replace("IN", "missing.bin")) {
        for (rest, cause) in [
            ("tape.bin", "the file exists"),
            ("nowhere/a.bin", "there is no folder nowhere"),
            ("a.jpg", "only as .png or .svg"),
            ("a.bin --to other", "no output format `other`"),
            ("a.bin --to-code other", "no code `other`"),
        ] {
            let ran = scratch.line(&format!("{command} {rest}"));
            assert_eq!(ran.says(cause).stderr.lines().count(), 1, "{ran:#?}");
            ran.exits(2);
        }
    }
}

#[test]
fn no_kind_of_input_is_ever_replaced() {
    let scratch = desk();
    scratch.write("mine.csv", scratch.line("codes pegasus --csv").exits(0));
    let before = scratch.tree("");
    let mut lines = vec![
        "run tape.txt --data tape.bin --punch tape.bin".to_owned(),
        "run tape.txt --compiler tape.bin --punch tape.bin".to_owned(),
        "review tape.bin -o tape.bin".to_owned(),
        "scan box --overlay box/tape.png".to_owned(),
        "convert box -o box --to png".to_owned(),
    ];
    for command in WRITE_HOLES {
        let named = command.replace("IN", "tape.bin");
        lines.push(format!("{named} ./box/../tape.bin"));
        lines.push(format!("{named} mine.csv --code mine.csv"));
        lines.push(format!("{named} mine.csv --to-code mine.csv"));
        lines.push(format!("{} tape.bin", command.replace("IN", "-")));
    }
    for line in lines {
        let mut command = scratch.command(&words(&format!("{line} --force")));
        let stdin = File::open(scratch.path("tape.bin")).unwrap();
        Ran::from(command.stdin(stdin).output().unwrap()).says("this is an input").exits(2);
    }
    assert_eq!(scratch.tree(""), before);
}

#[test]
fn every_writer_of_holes_transcodes_and_loses_only_when_allowed() {
    let scratch = desk();
    for command in WRITE_HOLES.map(|command| command.replace("IN", "tape.bin")) {
        scratch.line(&format!("{command} out/a.h80 --force")).says("--lossy allows").exits(2);
        scratch.line(&format!("{command} out/b.h80 --force --lossy")).says("h80 loses").exits(0);
        scratch.line(&format!("{command} out/c.bin --force --lossy --to-code ascii")).exits(0);
        let plain: Vec<u8> = scratch.read("out/c.bin").iter().map(|byte| byte & 0x7f).collect();
        let number = if command.starts_with("run") { "+144" } else { "+12" };
        assert!(String::from_utf8(plain).unwrap().contains(number), "{command}");
    }
    assert_eq!(scratch.names("out"), ["b.h80", "c.bin"]);
    scratch.line("run tape.bin --lossy").says("--punch").exits(2);
}

#[test]
fn merge_does_not_drop_channels_unasked() {
    let scratch = desk();
    scratch.write("wide.bin", (1..=200).collect::<Vec<u8>>());
    let ran = scratch.line("merge wide.bin --from raw --channels 5 -o out/narrow.bin");
    ran.says("would lose the holes beyond channel 5").exits(2);
}

#[test]
fn a_format_that_cannot_mark_doubts_says_so() {
    let scratch = desk();
    let mut reading: serde_json::Value =
        serde_json::from_str(scratch.line("convert tape.bin --to json").exits(0)).unwrap();
    reading["pieces"][0]["doubts"] = serde_json::json!([{"index": 2}, {"index": 3}]);
    scratch.write("doubted.json", reading.to_string());
    for (format, is_said) in [("hex", true), ("transcript", true), ("json", false), ("csv", false)]
    {
        let ran = scratch.line(&format!("convert doubted.json --to {format}"));
        let warning = format!("warning: {format} does not mark the 2 frames in doubt");
        assert_eq!((ran.status, ran.stderr.contains(&warning)), (0, is_said), "{format}");
    }
}

#[test]
fn a_result_punched_to_standard_output_has_it_to_itself() {
    let scratch = desk();
    scratch.line("run tape.bin --punch out/a.hex").exits(0);
    let ran = scratch.line("run tape.bin --punch - --to hex");
    assert_eq!(ran.says("+144").exits(0), scratch.text("out/a.hex"));
}

#[test]
fn an_extension_that_names_no_format_is_remarked_on() {
    let scratch = desk();
    scratch.line("convert tape.bin -o out/a.tape").says("so it is text (--to)").exits(0);
    scratch.line("scan box --overlay out/a.jpg").says("ends in .png").exits(2);
    scratch.line("scan box -o out/a.png --overlay out/a.png").says("of its own").exits(2);
    scratch.line("archive create box -o -").says("standard output").exits(2);
    scratch.line("convert tape.bin -o tape.txt/").says("a folder is needed").exits(2);
    assert_eq!(scratch.names("out"), ["a.tape"]);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_its_permissions() {
    let scratch = desk();
    let ran = scratch.shell(
        "echo earlier > out/a.txt; chmod 600 out/a.txt; ln -s out/a.txt link.txt
         chadless convert tape.bin -o link.txt --force && test -L link.txt && ls -l out/a.txt",
    );
    assert!(ran.exits(0).starts_with("-rw-------"), "{ran:#?}");
    assert!(scratch.text("out/a.txt").contains("PRINT"));
}

#[cfg(unix)]
#[test]
fn standard_output_by_another_name_is_added_to() {
    let scratch = desk();
    scratch.write("log", "earlier\n");
    scratch.shell("chadless convert tape.bin -o /dev/fd/1 >> log").exits(0);
    assert!(scratch.text("log").starts_with("earlier\n") && scratch.text("log").contains("PRINT"));
}
