//! A tape, or a deck, filmed. All but the first test need ffmpeg.

use image::{Rgb, RgbImage, imageops};

use super::outcome::{Outcome, Read};
use super::pictures::punched;
use super::simulator::{Camera, Film, Paper, Pull, Run, Shot, Tape, encode, programme};
use crate::support::{Ran, Scratch, fixture};

const H264: &str = "-c:v libx264 -preset ultrafast -crf 20 -pix_fmt yuv420p";

fn film(frames: Vec<u8>, pull: Pull) -> Film {
    Film {
        tape: Tape::new(frames, 5, Paper::PLAIN, 1),
        camera: Camera::plain([560, 160], 10.0),
        pull,
        seed: 1,
    }
}

fn scan(pictures: impl IntoIterator<Item = RgbImage>) -> Ran {
    let scratch = Scratch::new();
    encode(pictures, &scratch.path("film.mp4"), H264);
    scratch.chadless(&["scan", "film.mp4", "--to", "json"])
}

fn is_the_fixtures_tape(ran: &Ran) -> bool {
    Read::only(ran).against(&programme("pegasus/archimedes.txt")) == Outcome::Exact
}

#[test]
fn without_ffmpeg_a_video_says_how_to_install_it_and_pictures_are_still_read() {
    let scan = |input: &str| {
        Ran::from(
            Scratch::new().command(&["scan", &fixture(input)]).env("PATH", "").output().unwrap(),
        )
    };
    scan("reel.mp4")
        .says("apt install ffmpeg")
        .says("brew install")
        .says("winget install")
        .exits(2);
    scan("reel").exits(0);
}

#[test]
#[ignore = "needs ffmpeg"]
fn every_command_takes_a_video() {
    let (scratch, video) = (Scratch::new(), fixture("reel.mp4"));
    let typed = scratch.chadless(&["run", &fixture("pegasus/archimedes.txt")]);
    assert_eq!(scratch.chadless(&["run", &video, "--strict"]).exits(0), typed.exits(0));
    assert!(scratch.chadless(&["identify", &video]).exits(0).contains("mp4, pegasus code"));
    assert!(is_the_fixtures_tape(
        &scratch.shell(&format!("cat '{video}' | chadless convert - --to json"))
    ));
    let bytes = chadless::Input::bytes("reel", std::fs::read(&video).unwrap());
    assert!(chadless::open(bytes).unwrap().text().unwrap().contains("PI BY POLYGONS"));

    scratch.chadless(&["scan", &video, "-o", "tape.json"]).exits(0);
    scratch.chadless(&["review", "tape.json", "-o", "page.html"]).exits(0);
    let page = scratch.text("page.html");
    assert!(page.contains(r#""ribbons":[["data:image/jpeg;base64,"#) && !page.contains("\",null"));

    scratch.write("box/reel.mp4", std::fs::read(&video).unwrap());
    scratch.chadless(&["archive", "create", "box", "-o", "bag"]).exits(0);
    assert_eq!(scratch.read("bag/data/originals/reel.mp4"), scratch.read("box/reel.mp4"));
    assert_eq!(scratch.text("bag/data/derived/reel.mp4/output.txt"), typed.stdout);
    scratch.chadless(&["archive", "verify", "bag", "--rerun"]).exits(0);
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_files_that_phones_and_browsers_write_are_read() {
    let scratch = Scratch::new();
    let hdr = "-c:v libx265 -preset ultrafast -x265-params log-level=none -pix_fmt yuv420p10le -color_trc arib-std-b67";
    for (name, options) in [
        ("hdr.mov", hdr),
        ("copy.mkv", "-c copy"),
        ("copy.mts", "-c copy"),
        ("browser.webm", "-c:v libvpx -deadline realtime -cpu-used 8 -b:v 1M"),
        ("motion-jpeg.avi", "-c:v mjpeg -q:v 4"),
        ("turned.mp4", "-c copy -metadata:s:v rotate=90"),
        ("uneven.mp4", "-vf \"select='mod(n,7)*mod(n,11)'\" -vsync vfr -preset ultrafast"),
    ] {
        scratch
            .shell(&format!("ffmpeg -v error -i '{}' {options} {name}", fixture("reel.mp4")))
            .exits(0);
        assert!(is_the_fixtures_tape(&scratch.chadless(&["scan", name, "--to", "json"])), "{name}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_that_is_cut_short_gives_what_was_read_with_a_warning() {
    let (scratch, whole) = (Scratch::new(), std::fs::read(fixture("reel.mp4")).unwrap());
    scratch.write("half.mp4", &whole[..whole.len() * 2 / 3]);
    let ran = scratch.chadless(&["scan", "half.mp4", "--strict", "--to", "text"]);
    assert!(ran.says("cut short").exits(1).contains("PI BY POLYGONS"));
    scratch.write("head.mp4", &whole[..200]).chadless(&["scan", "head.mp4"]).exits(2);
    scratch
        .shell("ffmpeg -v error -f lavfi -i sine=d=0.2 sound.mp4 && chadless scan sound.mp4")
        .says("no video in it")
        .exits(2);
    // A list of other files is never followed, whatever it is called.
    scratch.write("list.mp4", format!("ffconcat version 1.0\nfile '{}'\n", fixture("reel.mp4")));
    scratch.chadless(&["scan", "list.mp4", "--from", "mp4"]).says("not a video").exits(2);
}

#[test]
#[ignore = "needs ffmpeg"]
fn blank_tape_is_counted_through_pauses_slips_and_shake_either_way() {
    let frames = punched(&[60, 170, 60], 1);
    let wayward = Pull { pauses: 0.02, slips: 0.01, stopping: 10.0, speed: 1.6, ..Pull::STEADY };
    let held = Pull { shake: 6.0, has_finger: true, is_backwards: true, ..Pull::STEADY };
    for (pull, worst) in [(wayward, Outcome::Exact), (held, Outcome::ExactInDoubt)] {
        let ran = scan(film(frames.clone(), pull).pictures());
        assert!(Read::only(&ran).against(&frames) <= worst, "{pull:?} {}", ran.stderr);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_rungs_keep_their_places_through_ten_metres_of_tape() {
    let mut film = film(punched(&[4000], 9), Pull { speed: 4.4, shutter: 0.0, ..Pull::STEADY });
    film.camera = Camera::plain([384, 96], 8.0);
    assert_eq!(Read::only(&scan(film.pictures())).against(&film.tape.frames), Outcome::Exact);
}

/// The tape moves at each speed for so many frames of video.
fn pulled(film: &Film, speeds: &[(f32, usize)]) -> Vec<RgbImage> {
    let speeds = speeds.iter().flat_map(|&(speed, frames)| std::iter::repeat_n(speed, frames));
    let shots = speeds.scan(-30.0, |frame, speed| {
        *frame += speed;
        Some(Shot { frame: *frame, smear: 0.15 * speed, ..Shot::default() })
    });
    (0..).zip(shots).map(|(number, shot)| film.camera.take(&[(&film.tape, shot)], number)).collect()
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_snatch_is_a_gap_with_its_time_and_a_second_take_fills_it() {
    let (film, scratch) = (film(punched(&[300], 2), Pull::STEADY), Scratch::new());
    encode(pulled(&film, &[(2.5, 45), (15.0, 9), (2.5, 60)]), &scratch.path("1.mp4"), H264);
    let ran = scratch.chadless(&["scan", "1.mp4", "--to", "json"]);
    let read = Read::only(ran.says("too fast or hidden between 0:01."));
    assert_eq!(
        (read.against(&film.tape.frames), read.joins),
        (Outcome::WrongInDoubt, vec!["gap".to_owned()])
    );

    encode(pulled(&film, &[(2.5, 110)]).split_off(35), &scratch.path("2.mp4"), H264);
    let both = scratch.chadless(&["scan", "1.mp4", "2.mp4", "--join", "--to", "json"]);
    assert_eq!(Read::only(&both).against(&film.tape.frames), Outcome::Exact);
}

/// Feed holes look the same at rest as at exactly two pitches a frame.
#[test]
#[ignore = "needs ffmpeg"]
fn a_snag_on_blank_tape_is_not_taken_for_steady_motion() {
    for paper in [Paper::PLAIN, Paper { grain: 0.0, ..Paper::PLAIN }] {
        let tape = Tape::new(punched(&[50, 150, 50], 3), 5, paper, 1);
        let film = Film { tape, ..film(Vec::new(), Pull::STEADY) };
        let ran = scan(pulled(&film, &[(2.1, 75), (0.0, 12), (2.1, 90)]));
        assert!(
            Read::only(&ran).against(&film.tape.frames) <= Outcome::WrongInDoubt,
            "{}",
            ran.stderr
        );
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn tapes_one_after_another_are_separate_pieces_even_if_alike() {
    let [one, other] = [4, 5].map(|seed| film(punched(&[70], seed), Pull::STEADY));
    let bare = (0..20).map(|number| one.camera.take(&[], number));
    let ran = scan(one.pictures().chain(bare).chain(one.pictures()).chain(other.pictures()));
    let read = Read::all(&ran);
    let outcomes: Vec<Outcome> = read
        .iter()
        .zip([&one, &one, &other])
        .map(|(read, film)| read.against(&film.tape.frames))
        .collect();
    assert_eq!((read.len(), outcomes), (3, vec![Outcome::Exact; 3]), "{}", ran.stderr);
}

#[test]
#[ignore = "needs ffmpeg"]
fn cards_laid_down_in_turn_are_each_taken_once() {
    let (scratch, deck) = (
        Scratch::new(),
        ["READ THE FIRST CARD 10", "READ THE FIRST CARD 20", "PRINT THE TOTAL 30"],
    );
    let table = RgbImage::from_pixel(1000, 560, Rgb([25, 25, 28]));
    let mut pictures = vec![table.clone(); 6];
    for (number, text) in (0..).zip(deck) {
        scratch.write("card.txt", text);
        scratch
            .chadless(&[
                "convert", "card.txt", "--code", "ibm-029", "--dpi", "110", "-o", "card.png",
                "--force",
            ])
            .exits(0);
        let card = image::open(scratch.path("card.png")).unwrap().into_rgb8();
        let (mut table, ground) = (table.clone(), *card.get_pixel(0, 0));
        table.pixels_mut().for_each(|pixel| *pixel = ground);
        // It slides in, lies, is covered by a hand for a moment, and lies again.
        let ways = (0..5)
            .rev()
            .map(|step| step * 120)
            .chain([0; 24])
            .map(Some)
            .chain([None; 8])
            .chain([Some(0); 14]);
        pictures.extend(ways.map(|way| {
            let mut picture = table.clone();
            imageops::overlay(&mut picture, &card, 20 + 9 * number + way.unwrap_or(0), 40);
            if way.is_none() {
                imageops::overlay(
                    &mut picture,
                    &RgbImage::from_pixel(800, 480, Rgb([190, 140, 120])),
                    100,
                    80,
                );
            }
            picture
        }));
    }
    encode(pictures, &scratch.path("deck.mp4"), H264);
    let ran = scratch.chadless(&["scan", "deck.mp4", "--code", "ibm-029"]);
    assert_eq!(ran.exits(0).lines().collect::<Vec<_>>(), deck, "{}", ran.stderr);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_card_that_lies_unread_is_mentioned_once_with_its_times() {
    let scratch = Scratch::new();
    scratch.write("card.txt", "READ THE FIRST CARD 10");
    let laid = |dpi: u32| {
        let line = format!("chadless convert card.txt --code ibm-029 --dpi {dpi} -o {dpi}.png");
        scratch.commands(&line).exits(0);
        let card = image::open(scratch.path(&format!("{dpi}.png"))).unwrap().into_rgb8();
        let mut table = RgbImage::from_pixel(800, 400, *card.get_pixel(0, 0));
        imageops::overlay(&mut table, &card, 10, 10);
        vec![table; 24]
    };
    let (small, large) = (laid(45), laid(90));
    let ran = scan([small.clone(), large, small].concat());
    assert_eq!(Read::all(ran.says("at 0:00.0, 0:01.8, a card")).len(), 1);
    assert_eq!(ran.stderr.matches("too small to read").count(), 1, "{}", ran.stderr);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_second_strip_that_comes_in_later_is_mentioned() {
    let camera = Camera::plain([560, 240], 10.0);
    let [first, second] = [(200, 7), (40, 8)]
        .map(|(length, seed)| Tape::new(punched(&[length], seed), 5, Paper::PLAIN, seed));
    let ran = scan((0..125).map(|number| {
        let shot = |start: f32, offset: f32| Shot {
            frame: start + 2.3 * number as f32,
            offset,
            ..Shot::default()
        };
        camera.take(&[(&first, shot(-30.0, -55.0)), (&second, shot(-150.0, 55.0))], number)
    }));
    let read = Read::only(ran.says("more than one strip is in view"));
    assert_eq!(read.against(&first.frames), Outcome::Exact);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_caution_about_a_tape_that_was_taken_up_by_its_leader_is_given_once() {
    let scratch = Scratch::new();
    let wide = punched(&[150], 6).into_iter().map(|frame| frame << 3 | frame & 7);
    let tape = Tape::new(std::iter::repeat_n(0, 50).chain(wide).collect(), 8, Paper::PLAIN, 1);
    let film = Film { tape, ..film(Vec::new(), Pull::STEADY) };
    encode(film.pictures(), &scratch.path("film.mp4"), H264);
    let ran = scratch.commands("chadless scan film.mp4 --to json --channels 7");
    assert_eq!(ran.stderr.matches("outside its 7 channels").count(), 1, "{}", ran.stderr);
}

/// With `CHADLESS_BLESS=1` it also replaces the fixtures with what it has drawn.
#[test]
#[ignore = "needs ffmpeg"]
fn the_fixtures_can_be_drawn_again() {
    let (scratch, paper) = (Scratch::new(), Paper::PLAIN);
    let tape = || {
        Tape::new(
            [vec![0; 12], programme("pegasus/archimedes.txt"), vec![0; 12]].concat(),
            5,
            paper,
            1,
        )
    };
    Run::even(tape(), Camera::plain([1080, 200], 12.0), 25.0).save(&scratch, "reel", 1);
    let pull = Pull { shake: 4.0, pauses: 0.01, ..Pull::STEADY };
    let film = Film { tape: tape(), camera: Camera::plain([640, 200], 12.0), pull, seed: 1 };
    encode(
        film.pictures(),
        &scratch.path("reel.mp4"),
        "-crf 28 -pix_fmt yuv420p -movflags faststart -bitexact",
    );
    if std::env::var_os("CHADLESS_BLESS").is_some() {
        scratch.shell(&format!("cp -r reel reel.mp4 '{}'", fixture(""))).exits(0);
    }
    for input in ["reel", "reel.mp4"] {
        assert!(is_the_fixtures_tape(
            &scratch.chadless(&["scan", input, "--join", "--to", "json"])
        ));
    }
}
