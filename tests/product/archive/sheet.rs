//! The curator's sheet.

use super::{SQUARE, assert_has, collection};

#[test]
fn a_sheet_joins_files_and_gives_them_data() {
    let scratch = collection();
    let (start, end) = SQUARE.split_at(SQUARE.find("PRINT").unwrap());
    scratch
        .write("box/parts/2.txt", start)
        .write("box/parts/10.txt", end)
        .write("box/nine", "+9\n");
    let sheets = [
        "file,title,language,data,Donor\nparts,Squares,pegasus,nine,=Loft\n",
        "Box 4;;\r\n\r\nFiles;Title;Lang;Data;Donor\r\n\"box\\parts\\2.txt; 10.TXT\";Squares;Pegasus Autocode;nine;=Loft\r\n",
        "item,file,title,data,Donor\nS,parts/2.txt,Squares,nine,=Loft\nS,parts/10.txt,Squares,nine,\n",
    ];
    for sheet in sheets {
        scratch.write("s.csv", sheet).archive("create box -o bag --sheet s.csv --force").exits(0);
        assert_eq!(scratch.text("bag/data/derived/parts/2.txt/output.txt").trim(), "+81");
        let row = &scratch.catalogue("bag")["parts/2.txt"];
        let cells = ["title", "files", "Donor"].map(|column| row[column].as_str());
        assert_eq!(cells, ["Squares", "parts/2.txt; parts/10.txt", "'=Loft"]);
        assert_eq!(scratch.text("bag/data/sheet.csv"), sheet);
        scratch.archive("verify bag --rerun --strict").exits(0);
    }
}

#[test]
fn a_code_table_of_the_collection_serves_the_rerun_too() {
    let scratch = collection();
    let table = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/formats/ita2.csv")).unwrap();
    scratch.write("box/own.csv", table).write("s.csv", "file,code\nletter.bin,own.csv\n");
    scratch.archive("create box -o bag --sheet s.csv").exits(0);
    assert_eq!(scratch.catalogue("bag")["letter.bin"]["code"], "own.csv");
    std::fs::remove_dir_all(scratch.path("box")).unwrap();
    scratch.archive("verify bag --rerun --strict").exits(0);
}

#[test]
fn every_faulty_row_is_named_and_no_bag_is_made() {
    let scratch = collection();
    let sheet = "file,code,options\nlost.bin\nletter.bin,morse\n../letter.txt\nsquare.txt,,--fast\n\
                 square.txt\nsquare.txt\n,ita2\nletter.bin,,,more\n";
    let ran = scratch.write("s.csv", sheet).archive("create box -o bag --sheet s.csv");
    ran.exits(2);
    let faults = [
        "line 2: file",
        "line 3: code",
        "line 4",
        "line 5: options",
        "of line 6",
        "line 8",
        "line 9",
    ];
    assert_has(&ran.stderr, &faults);
    assert!(!scratch.path("bag").exists());
}

#[test]
fn a_mutated_sheet_never_crashes() {
    let (scratch, mut random) = (collection(), fastrand::Rng::with_seed(4));
    let sheet =
        "item,file,code,data,options\nA,square.txt,pegasus,notes,--serial 7\nA,letter.bin\n";
    for _ in 0..20 {
        let mut text = sheet.to_owned();
        let at = random.usize(..sheet.len());
        text.replace_range(
            at..=at,
            random.choice(["", "\"", ",", "\n", ";", "/", "é", " --"]).unwrap(),
        );
        let ran = scratch.write("s.csv", text).archive("create box -o bag --sheet s.csv --force");
        assert!(matches!(ran.status, 0 | 2), "{ran:#?}");
    }
}
