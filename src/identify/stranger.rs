//! Whether tape that no table fits is text in an unknown code, or binary.
//!
//! Each hypothesis is a way to foretell a frame from those before it. In text the best guide is the
//! frame just before. In binary it is the frame a word before, or none.

use std::collections::HashSet;

use super::codes::Excerpt;
use super::findings::Nature;
use crate::medium::Kind;

/// Fewer punched values than this are unknown, and not binary.
const ENOUGH: usize = 24;
/// Frames a word, on the machines whose words are short enough to show.
const WORD_LENGTHS: [usize; 2] = [2, 3];
/// How many frames a context has to have before it counts for as much as all the others.
const SMOOTHING: f32 = 16.0;
/// No keyboard has more keys that are used.
const MOST_KEYS: usize = 100;
/// In bits: text on wide tape has few blank frames in its midst.
const A_BLANK: f32 = 2.0;
/// In bits. Most tape that survives is binary.
const TO_BE_TEXT: f32 = 8.0;
const LONGEST_RUN: usize = 3;

pub(super) fn nature(excerpt: &Excerpt) -> Nature {
    if excerpt.values.iter().filter(|&&value| value != 0).count() < ENOUGH {
        Nature::Unknown
    } else if excerpt.kind == Kind::Tape
        && excerpt.channels <= 8
        && text_lead(excerpt) >= TO_BE_TEXT
    {
        Nature::UnknownCode
    } else {
        Nature::Binary
    }
}

/// How many bits likelier the frames are as text than as binary.
fn text_lead(excerpt: &Excerpt) -> f32 {
    let runs = || excerpt.values.chunk_by(|one, next| one == next);
    let kept = runs().flat_map(|run| run.iter().take(LONGEST_RUN));
    let frames: Vec<u8> = kept.map(|&value| value as u8).collect();
    let keys = frames.iter().collect::<HashSet<_>>().len();
    if keys > MOST_KEYS {
        return f32::MIN;
    }
    let is_wide = excerpt.values.iter().any(|value| value >> 5 != 0);
    let blanks = runs().filter(|run| is_wide && run[0] == 0 && run.len() < LONGEST_RUN).count();
    let as_binary = WORD_LENGTHS.map(|back| gain(&frames, back)).into_iter().fold(0.0, f32::max);
    gain(&frames, 1) - as_binary - A_BLANK * blanks as f32
}

/// The bits that are saved by knowing the frame so far `back`.
fn gain(frames: &[u8], back: usize) -> f32 {
    let (mut pairs, mut contexts, mut counts) = (vec![0u16; 1 << 16], [0.0; 256], [0.5; 256]);
    let mut saved = 0.0;
    for (seen, (&before, &frame)) in frames.iter().zip(frames.iter().skip(back)).enumerate() {
        let (before, frame) = (usize::from(before), usize::from(frame));
        let pair = &mut pairs[before << 8 | frame];
        let alone: f32 = counts[frame] / (seen as f32 + MOST_KEYS as f32 / 4.0);
        saved += ((f32::from(*pair) / alone + SMOOTHING) / (contexts[before] + SMOOTHING)).log2();
        *pair = pair.saturating_add(1);
        (contexts[before], counts[frame]) = (contexts[before] + 1.0, counts[frame] + 1.0);
    }
    saved
}
