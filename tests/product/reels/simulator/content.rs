//! What is punched on a simulated reel. It repeats itself as real tapes do, and more.

use std::sync::LazyLock;

use fastrand::Rng;

use crate::support::{Scratch, fixture};

const PROGRAMMES: [&str; 6] = [
    "pegasus/equations.txt",
    "pegasus/kepler.txt",
    "pegasus/primes.txt",
    "mercury/pendulum.txt",
    "interprogram/sorting.txt",
    "interprogram/triangles.txt",
];

/// A fixture as frames.
pub fn programme(name: &str) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.chadless(&["convert", &fixture(name), "-o", "tape.bin"]).exits(0);
    scratch.read("tape.bin")
}

/// About `length` frames between a leader and a trailer: stretches of programmes, lines and
/// routines punched again, tables that differ in a digit, blank feed and runs of erases.
pub fn repetitive(random: &mut Rng, channels: u8, length: usize) -> Vec<u8> {
    static TEXTS: LazyLock<[Vec<u8>; 6]> = LazyLock::new(|| PROGRAMMES.map(programme));
    let text = &TEXTS[random.usize(..TEXTS.len())];
    let stretch = |random: &mut Rng, length: usize| {
        let start = random.usize(..text.len() - length);
        text[start..start + length].to_vec()
    };
    let mut frames = stretch(random, 60);
    while frames.len() < length {
        let (short, long) = (random.usize(6..30), random.usize(40..160));
        match random.u8(..12) {
            0 => frames.extend(vec![0; random.usize(50..300)]),
            1 => frames.extend(vec![31; short]),
            2 => frames.extend(stretch(random, short).repeat(random.usize(2..8))),
            3 => frames.extend_from_within(frames.len() - long.min(frames.len())..),
            4 => {
                let mut line = stretch(random, short);
                for _ in 0..random.usize(4..12) {
                    line[short / 2] = random.u8(1..32);
                    frames.extend(&line);
                }
            }
            _ => frames.extend(stretch(random, long)),
        }
    }
    frames.extend(stretch(random, 40));
    // Wider tape has the same characters in another code.
    let code: Vec<u8> = (0..32).map(|_| random.u8(1..=u8::MAX >> (8 - channels))).collect();
    let widened =
        |frame: u8| if channels == 5 || frame == 0 { frame } else { code[usize::from(frame)] };
    let [leader, trailer] = [(); 2].map(|()| vec![0; random.usize(12..40)]);
    [leader, frames.into_iter().map(widened).collect(), trailer].concat()
}
