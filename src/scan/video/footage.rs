//! What the tracker has seen, at the end of a video and on the way there.

use super::sight::Sight;
use crate::scan::Found;
use crate::scan::paper::End;

/// A tape that was seen within so many seconds is all that is looked for.
pub(super) const LATELY: f32 = 1.5;

/// All that a video showed.
#[derive(Default)]
pub(crate) struct Footage {
    pub size: [u32; 2],
    pub seconds: f32,
    /// The sights of each tape.
    pub tapes: Vec<Vec<Sight>>,
    /// The sightings of each card, the least doubtful first.
    pub cards: Vec<Vec<Found>>,
    /// What was seen and not read.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    pub seconds: f32,
    /// Frames of tape that have gone by, roughly.
    pub frames: usize,
    pub cards: usize,
}

/// How things stand, for one who is at the camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Situation {
    Searching,
    Dark,
    Following,
    Hurried,
    /// The tape was there a moment ago, and no end of it went by.
    Lost,
    CardTaken,
}

pub(super) fn by_tape(mut sights: Vec<Sight>) -> Vec<Vec<Sight>> {
    let mut tapes: Vec<Vec<Sight>> = Vec::new();
    sights.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    for sight in sights {
        match tapes.last_mut().filter(|tape| !is_another_tape(&tape[tape.len() - 1], &sight)) {
            Some(tape) => tape.push(sight),
            None => tapes.push(vec![sight]),
        }
    }
    tapes
}

/// Whether one tape's end went out of view, and then another's start came in.
fn is_another_tape(last: &Sight, next: &Sight) -> bool {
    let (gone, come) = (last.found.paper.ends, next.found.paper.ends);
    let is_whole = gone == [End::Own; 2] && next.seconds - last.seconds > LATELY;
    gone == [come[1], come[0]] && (gone[0] != gone[1] && next.travel.is_none() || is_whole)
}
