//! The public face, as a caller uses it. Its doctests have the plain cases.

use chadless::{
    Arithmetic, ConvertOptions, ErrorKind, Input, Material, Medium, OpenOptions, RunOptions,
    Severity,
};

use crate::support::{Scratch, fixture};

const THIRD: &str = "J1.0\nv1 = TAPE\nv1 = v1 / 3\nPRINT v1, 3032\nSTOP\n(→0)\n";

fn typed(text: &str) -> Material {
    chadless::open(Input::bytes("typed.txt", text)).unwrap()
}

/// A reading of `material` with a doubt on its second value.
fn doubted(material: &Material) -> Input {
    let json = material.convert("json").unwrap().into_bytes();
    let mut reading: serde_json::Value = serde_json::from_slice(&json).unwrap();
    reading["pieces"][0]["doubts"] = serde_json::json!([{"index": 1}]);
    Input::bytes("doubted.json", reading.to_string())
}

#[test]
fn it_gives_what_the_commands_give() {
    let scratch = Scratch::new();
    let names = ["archimedes.jpg", "mercury/pendulum.txt", "interprogram/sorting.txt"];
    for path in names.map(fixture) {
        let material = chadless::open(&path).unwrap();
        for format in ["text", "hex", "json"] {
            let ran = scratch.chadless(&["convert", &path, "--to", format]);
            assert_eq!(material.convert(format).unwrap().bytes(), ran.exits(0).as_bytes());
            assert_eq!(material.guesses().next(), ran.stderr.lines().next());
        }
        let run = RunOptions::new().date("1960-06-01").run(&material).unwrap();
        let ran = scratch.chadless(&["run", &path, "--date", "1960-06-01", "--punch", "a.hex"]);
        assert_eq!(run.printed(), ran.exits(0));
        assert_eq!(run.punched().unwrap().convert("hex").unwrap().bytes(), scratch.read("a.hex"));
        std::fs::remove_file(scratch.path("a.hex")).unwrap();
    }
}

#[test]
fn a_programme_has_no_new_line_where_a_strip_ends() {
    let tape = chadless::open(fixture("archimedes.jpg")).unwrap();
    assert_eq!(tape.pieces().unwrap().len(), 4);
    assert_eq!(
        tape.text().unwrap(),
        chadless::open(fixture("pegasus/archimedes.txt")).unwrap().text().unwrap()
    );
}

#[test]
fn a_picture_in_memory_has_its_strips_and_a_fault_has_its_pixel() {
    let picture = typed("J1.0\nv1 = 2\n→7\nSTOP\n(→0)\n").convert("png").unwrap().into_bytes();
    let tape = chadless::open(Input::bytes("camera", picture)).unwrap();
    assert_eq!(tape.format(), Some("png"));
    let strip = &tape.pieces().unwrap()[0];
    assert_eq!((strip.medium(), strip.channels()), (Medium::Tape, 5));
    let report = tape.check().unwrap();
    let error = report.diagnostics().find(|found| found.severity() == Severity::Error).unwrap();
    let place = error.place().unwrap();
    assert!(place.file() == "camera" && place.frame().is_some() && place.pixel().is_some());
    assert!(error.to_string().contains("→7"), "{error}");
    assert_eq!(tape.run().unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn parts_and_folders_are_one_programme_and_every_part_is_needed() {
    let scratch = Scratch::new();
    let (first, rest) = THIRD.split_at(15);
    scratch.write("box/2.txt", first).write("box/10.txt", format!("{rest}+6\n"));
    let run = chadless::open(scratch.path("box")).unwrap().run().unwrap();
    assert!(run.printed().trim().starts_with("+2.0000"), "{run:?}");
    let parts = [scratch.path("box/2.txt"), scratch.path("box/3.txt")];
    let error = OpenOptions::new().open_all(parts).unwrap_err();
    assert!(error.kind() == ErrorKind::NotDone && error.to_string().contains("3.txt"), "{error}");
    assert!(OpenOptions::new().open_all([""; 0]).is_err());
    assert!(chadless::open("-").unwrap_err().to_string().starts_with('.'));
}

#[test]
fn a_doubt_in_the_programme_or_its_data_is_told_and_strict_refuses_it() {
    let (programme, strict) = (typed(THIRD), OpenOptions::new().strict(true));
    assert!(chadless::open(doubted(&programme)).unwrap().is_doubtful());
    assert_eq!(strict.open(doubted(&programme)).unwrap_err().kind(), ErrorKind::Doubtful);

    let data = OpenOptions::new().code("pegasus").open(Input::bytes("data.txt", "+6\n")).unwrap();
    let options = RunOptions::new().data(doubted(&data));
    let run = options.run(&programme).unwrap();
    assert!(run.is_doubtful());
    assert!(
        run.diagnostics().any(|found| found.message() == "doubted.json: the reading is in doubt")
    );
    let programme = strict.open(Input::bytes("typed.txt", THIRD)).unwrap();
    assert_eq!(options.run(&programme).unwrap_err().kind(), ErrorKind::Doubtful);
}

#[test]
fn nothing_is_lost_or_guessed_unsaid() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(500).collect();
    let binary = chadless::open(Input::bytes("noise.bin", noise)).unwrap();
    assert!(binary.text().unwrap_err().to_string().contains("no code fits"));
    assert!(binary.convert("text").unwrap().warnings().any(|line| line.contains("a guess")));
    assert!(binary.run().unwrap_err().to_string().contains("not like a programme"));
    assert!(binary.convert("csirac-dat").unwrap_err().to_string().contains("would lose"));
    let narrowed = ConvertOptions::new().lossy(true).convert(&binary, "csirac-dat").unwrap();
    assert!(narrowed.warnings().any(|line| line.contains("beyond channel 5")));
    assert!(typed("A note.").pieces().unwrap_err().to_string().contains("in no code"));
}

#[test]
fn options_reach_the_run_and_wrong_ones_are_refused() {
    let (programme, options) = (typed(THIRD), RunOptions::new().data(Input::bytes("one", "+1\n")));
    let printed =
        |options: RunOptions| options.run(&programme).unwrap().printed().trim().to_owned();
    assert_eq!(printed(options.clone().arithmetic(Arithmetic::Double)), "+0.333333333333");
    assert_ne!(printed(options.clone().flag("drum", "small")), "+0.333333333333");
    for (wrong, cause) in [
        (options.clone().flag("drum", "huge"), "small or large"),
        (options.clone().flag("time", "true"), "not for Pegasus"),
        (options.clone().flag_input("drum", Input::bytes("one", "1")), "takes no input"),
        (options.date("yesterday"), "--date"),
    ] {
        assert!(wrong.run(&programme).unwrap_err().to_string().contains(cause), "{cause}");
    }
    let options = OpenOptions::new;
    for wrong in [options().channels(40), options().turn(45), options().language("cobol")] {
        assert!(wrong.open(Input::bytes("typed.txt", THIRD)).is_err());
    }
}

/// Losing one of these traits would break a caller.
#[test]
fn its_types_can_go_between_threads() {
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    fn is_shared<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    is_error::<chadless::Error>();
    is_shared::<(Material, Input, OpenOptions, ConvertOptions, RunOptions)>();
    is_shared::<(chadless::Piece, chadless::Converted, chadless::Report, chadless::Run)>();
}

#[test]
fn reads_that_differ_or_do_not_overlap_merge_in_doubt() {
    let frames =
        |name: &str| chadless::open(fixture(name)).unwrap().convert("raw").unwrap().into_bytes();
    let (tape, other) = (frames("pegasus/archimedes.txt"), frames("mercury/pendulum.txt"));
    let mut misread = tape.clone();
    misread[100] ^= 4;
    let reads = |second: &[u8]| [&tape[..], second].map(|read| Input::bytes("read.bin", read));
    let pieces = chadless::merge(reads(&misread)).unwrap().pieces().unwrap();
    assert_eq!(pieces[0].doubts().map(|doubt| doubt.index()).collect::<Vec<_>>(), [100]);
    let apart = chadless::merge(reads(&other)).unwrap();
    assert!(apart.is_doubtful() && apart.warnings().any(|line| line.contains("no sure overlap")));
    let strict = OpenOptions::new().strict(true).merge(reads(&misread));
    assert_eq!(strict.unwrap_err().kind(), ErrorKind::Doubtful);
}

#[test]
fn a_few_doubtful_frames_are_not_announced_as_a_programme() {
    let json = typed(THIRD).convert("json").unwrap().into_bytes();
    let mut reading: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let piece = &mut reading["pieces"][0];
    let frames = 0..piece["values"].as_array().unwrap().len();
    piece["doubts"] = frames.map(|index| serde_json::json!({"index": index})).collect();
    let scrap = serde_json::json!({"version": 1, "pieces": [piece]}).to_string();
    assert_eq!(chadless::open(Input::bytes("scrap.json", scrap)).unwrap().language(), None);
}
