//! Simulated reels: a long tape, and a camera that photographs it in steps or films it being pulled.
//! It shares no code with the scanner.

mod camera;
mod content;
mod film;
mod steps;
mod tape;

pub use camera::{Camera, Shot};
pub use content::{programme, repetitive};
pub use film::{Film, Pull, encode};
pub use steps::{Run, Step};
pub use tape::{Paper, Tape};

/// Evenly between two bounds.
fn between(random: &mut fastrand::Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

/// From -1 to 1, the same for the same arguments.
fn hash(seed: u32, x: i32, y: i32) -> f32 {
    let mut sum =
        seed ^ (x as u32).wrapping_mul(0x9e37_79b1) ^ (y as u32).wrapping_mul(0x85eb_ca77);
    sum = (sum ^ sum >> 15).wrapping_mul(0x2c1b_3c6d);
    sum = (sum ^ sum >> 13).wrapping_mul(0x297a_2d39);
    (sum >> 8) as f32 / (1 << 23) as f32 - 1.0
}

/// Smooth noise with features one unit wide.
fn noise(seed: u32, x: f32, y: f32) -> f32 {
    let (left, top) = ((x + 4096.0) as i32, (y + 4096.0) as i32);
    let (right, down) = (x + 4096.0 - left as f32, y + 4096.0 - top as f32);
    let row = |y: i32| hash(seed, left, y) * (1.0 - right) + hash(seed, left + 1, y) * right;
    row(top) * (1.0 - down) + row(top + 1) * down
}
