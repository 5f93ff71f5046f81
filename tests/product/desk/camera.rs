//! The camera's advice and its reading, from simulated pictures that are sent as the page sends them.

use std::process::Command;

use base64::Engine;
use image::codecs::jpeg::JpegEncoder;
use image::{Rgb, RgbImage, imageops};
use serde_json::{Value, json};

use super::client::Desk;
use super::{stored, torn, values};
use crate::support::{Scratch, fixture};

struct Filming<'a> {
    desk: &'a Desk,
    turn: Value,
    seconds: f32,
    /// The last text that came.
    text: Value,
}

impl<'a> Filming<'a> {
    fn start(desk: &'a Desk) -> Self {
        Self {
            desk,
            turn: desk.ask("camera/start", json!({})).result()["turn"].clone(),
            seconds: 0.0,
            text: Value::Null,
        }
    }

    fn show(&mut self, jpeg: &[u8], after: f32) -> Value {
        self.seconds += after;
        let shot =
            json!({"seconds": self.seconds, "jpeg": base64::prelude::BASE64_STANDARD.encode(jpeg)});
        let live =
            self.desk.ask("camera/shots", json!({"turn": self.turn, "shots": [shot]})).result();
        if live["text"].is_object() {
            self.text = live["text"].clone();
        }
        live
    }

    fn finish(self) -> String {
        self.desk.ask("camera/finish", json!({"turn": self.turn})).result()["name"]
            .as_str()
            .unwrap()
            .into()
    }
}

fn jpeg(picture: &RgbImage) -> Vec<u8> {
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, 90).encode_image(picture).unwrap();
    bytes
}

#[test]
fn darkness_is_named_and_what_is_no_picture_is_refused() {
    let scratch = Scratch::new();
    let desk = Desk::on(&scratch);
    let (mut filming, dark) =
        (Filming::start(&desk), jpeg(&RgbImage::from_pixel(64, 48, Rgb([20; 3]))));
    assert_eq!(filming.show(&dark, 0.1)["situation"], "dark");
    let send = |turn: &Value, seconds: f32, bytes: &[u8]| {
        let shot =
            json!({"seconds": seconds, "jpeg": base64::prelude::BASE64_STANDARD.encode(bytes)});
        desk.ask("camera/shots", json!({"turn": turn, "shots": [shot]}))
    };
    send(&filming.turn, 0.05, &dark).fails("out of order");
    send(&filming.turn, 1.0, b"tape").fails("not a JPEG");
    send(&filming.turn, 1.0, &jpeg(&RgbImage::new(32, 32))).fails("changed its size");
    let next = Filming::start(&desk);
    send(&filming.turn, 1.0, &dark).fails("another tab has taken the camera");
    send(&next.turn, 1.0, &jpeg(&RgbImage::new(1922, 2))).fails("2 to 1920 pixels");
    assert!(scratch.tree("box").is_empty());
}

#[test]
fn each_card_that_is_laid_down_is_taken_once() {
    let (scratch, lines) = (Scratch::new(), ["      READ 5, A, B, C", "   10 PRINT 6, X1, Y2"]);
    let desk = Desk::on(&scratch);
    let mut filming = Filming::start(&desk);
    for (number, line) in (1..).zip(lines) {
        scratch
            .write("card.deck", line)
            .chadless(&["convert", "card.deck", "-o", "card.png", "--dpi", "100", "--force"])
            .exits(0);
        let card = image::open(scratch.path("card.png")).unwrap().into_rgb8();
        let mut table = RgbImage::from_pixel(880, 480, *card.get_pixel(0, 0));
        filming.show(&jpeg(&table), 0.4);
        imageops::replace(&mut table, &card, 10 * number, 20);
        let table = jpeg(&table);
        let seen: Vec<Value> = (0..4).map(|_| filming.show(&table, 0.4)).collect();
        assert_eq!([&seen[3]["cards"], &seen[3]["situation"]], [&json!(number), &json!("taken")]);
    }
    let reading = format!("box/{}", filming.finish());
    let text = scratch.chadless(&["convert", &reading, "--code", "ibm-029"]);
    assert_eq!(text.exits(0).lines().collect::<Vec<_>>(), lines);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_stretch_that_was_missed_is_named_and_is_mended_by_going_back() {
    let scratch = Scratch::new();
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg
        .args(["-v", "error", "-i", &fixture("reel.mp4"), "-q:v", "3"])
        .arg(scratch.path("%d.jpg"));
    assert!(ffmpeg.status().unwrap().success());
    let desk = Desk::on(&scratch);
    let (mut filming, hand) =
        (Filming::start(&desk), jpeg(&RgbImage::from_pixel(640, 200, Rgb([190, 140, 120]))));
    let play = |filming: &mut Filming, numbers: &mut dyn Iterator<Item = usize>| -> Vec<Value> {
        let show = |number| {
            filming.show(&scratch.read(&format!("{number}.jpg")), 1.0 / 30.0)["situation"].clone()
        };
        numbers.map(show).collect()
    };
    let wait_for_gaps = |filming: &mut Filming, resting: usize, gaps: usize| {
        for _ in 0..5000 {
            if filming.text["gaps"].as_array().is_some_and(|all| all.len() == gaps) {
                return;
            }
            filming.show(&scratch.read(&format!("{resting}.jpg")), 1.0 / 30.0);
        }
        panic!("{:#}", filming.text);
    };
    let even = play(&mut filming, &mut (1..70));
    assert!(even.contains(&json!("following")) && !even.contains(&json!("hurried")), "{even:?}");
    assert!(
        (0..20).map(|_| filming.show(&hand, 1.0 / 30.0)).any(|live| live["situation"] == "lost")
    );
    play(&mut filming, &mut (120..140));
    wait_for_gaps(&mut filming, 140, 1);
    play(&mut filming, &mut (60..140).rev());
    wait_for_gaps(&mut filming, 60, 0);
    assert!(play(&mut filming, &mut (60..140).step_by(7)).contains(&json!("hurried")));
    play(&mut filming, &mut (138..=190));

    let reading = stored(&scratch, &filming.finish());
    let punched = |frames: Vec<u16>| frames.into_iter().filter(|&it| it != 0).collect::<Vec<_>>();
    assert_eq!(punched(values(&reading)), punched(torn().0));
}
