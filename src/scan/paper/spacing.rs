//! How unevenly a strip was punched. No punch feeds quite evenly, so the spacing of the feed holes
//! tells one stretch from another where the paper shows no grain.

use glam::Vec2;

use super::likeness::Likeness;
use crate::scan::colour::Colour;
use crate::scan::statistics::{around, median};

/// The samples of a feed hole: so many steps each way along it, and lines across. In pitches.
const STEPS: i32 = 5;
const STEP: f32 = 0.1;
const LINES: [f32; 3] = [-0.12, 0.0, 0.12];
/// Perspective changes the pitch evenly over this many frames each way.
const TREND: usize = 12;
/// Frames whose places are compared together, and the fewest that are worth it.
const BLOCK: usize = 10;
const FEWEST: usize = 6;
/// A pitch that is out by this many times the usual was mismeasured.
const WILD: f32 = 5.0;
/// Fisher's z is infinite at 1.
const MOST_CORRELATION: f32 = 0.99;

/// From each feed hole to the next, the share by which the pitch is too long. Unknown is 0.
#[derive(Clone, Default)]
pub(crate) struct Spacing(Vec<f32>);

impl Spacing {
    /// `feeds` are each feed hole's rough place, and the step to the next.
    pub(super) fn measure(feeds: &[(Vec2, Vec2)], colour: &dyn Fn(Vec2) -> Option<Colour>) -> Self {
        let places: Vec<Option<Vec2>> =
            feeds.iter().map(|&(at, along)| centre(at, along, colour)).collect();
        let pitch = |frame: usize| Some(places[frame]?.distance(places[frame + 1]?));
        let pitches: Vec<Option<f32>> = (0..places.len() - 1).map(pitch).collect();
        let excess = |frame: usize| Some(pitches[frame]? / trend(&pitches, frame)? - 1.0);
        let excesses: Vec<Option<f32>> = (0..pitches.len()).map(excess).collect();
        let wild = WILD * median(excesses.iter().flatten().map(|excess| excess.abs()));
        Self(excesses.iter().map(|it| it.filter(|it| it.abs() < wild).unwrap_or(0.0)).collect())
    }

    pub fn reverse(&mut self) {
        self.0.reverse();
    }

    pub fn frames(&self) -> usize {
        self.0.len()
    }

    /// Where frame 0 of `other` lies on frame `offset` of this. The correlation is given as Fisher's
    /// z, whose spread does not depend on how alike they are.
    pub fn likeness(&self, other: &Self, offset: isize) -> Likeness {
        let ours = self.0.get(offset.max(0) as usize..).unwrap_or_default();
        let theirs = other.0.get((-offset).max(0) as usize..).unwrap_or_default();
        let length = ours.len().min(theirs.len());
        let block = length.div_ceil(length.div_ceil(BLOCK).max(1)).max(1);
        let (mut product, mut sizes, mut count) = (0.0, Vec2::ZERO, 0);
        for (ours, theirs) in ours[..length].chunks(block).zip(theirs[..length].chunks(block)) {
            let both = ours.iter().zip(theirs).map(|(&one, &other)| Vec2::new(one, other));
            let known: Vec<Vec2> = both.filter(|pair| pair.element_product() != 0.0).collect();
            count += known.len().saturating_sub(1);
            for miss in misses(&known) {
                (product, sizes) = (product + miss.element_product(), sizes + miss * miss);
            }
        }
        if count < FEWEST || sizes.element_product() <= 0.0 {
            return Likeness::default();
        }
        let correlation =
            (product / sizes.element_product().sqrt()).clamp(-MOST_CORRELATION, MOST_CORRELATION);
        Likeness { correlation: libm::atanhf(correlation), weight: (count as f32).sqrt() }
    }
}

/// How far each hole lies from where the best even spacing would put it.
fn misses(excesses: &[Vec2]) -> Vec<Vec2> {
    let mut places = vec![Vec2::ZERO];
    excesses.iter().for_each(|&excess| places.push(places[places.len() - 1] + excess));
    let (count, middle) = (places.len() as f32, excesses.len() as f32 / 2.0);
    let numbered = || (0u16..).map(|frame| f32::from(frame) - middle).zip(&places);
    let mean = places.iter().sum::<Vec2>() / count;
    let spread = (count * (count * count - 1.0) / 12.0).max(1.0);
    let slope = numbered().map(|(frame, place)| frame * place).sum::<Vec2>() / spread;
    numbered().map(|(frame, place)| place - mean - frame * slope).collect()
}

/// The pitch at a frame, on the straight line that best fits those about it.
fn trend(pitches: &[Option<f32>], frame: usize) -> Option<f32> {
    let near = around(frame, TREND, pitches.len())
        .filter_map(|other| Some(Vec2::new(other as f32 - frame as f32, pitches[other]?)));
    let near: Vec<Vec2> = near.collect();
    let mean = near.iter().sum::<Vec2>() / near.len() as f32;
    let moments: Vec2 = near.iter().map(|point| (point - mean) * (point.x - mean.x)).sum();
    (near.len() >= FEWEST).then(|| mean.y - mean.x * moments.y / moments.x)
}

/// The middle of a feed hole, along the tape.
fn centre(at: Vec2, along: Vec2, colour: &dyn Fn(Vec2) -> Option<Colour>) -> Option<Vec2> {
    let line = |step: i32| -> Option<Colour> {
        let point = |across: f32| at + along * (STEP * step as f32) + along.perp() * across;
        LINES.iter().map(|&across| colour(point(across))).sum()
    };
    let lines: Vec<Colour> = (-STEPS..=STEPS).map(line).collect::<Option<_>>()?;
    let paper = lines[0].midpoint(lines[lines.len() - 1]);
    let way = lines[STEPS as usize] - paper;
    // What is within a fifth of the paper's colour is its grain.
    let depth = |seen: &Colour| ((*seen - paper).dot(way) / way.length_squared() - 0.2).max(0.0);
    let weighed =
        (-STEPS..).zip(&lines).map(|(step, seen)| depth(seen) * Vec2::new(step as f32, 1.0));
    let sums: Vec2 = weighed.sum();
    Some(at + along * (STEP * sums.x / sums.y)).filter(|centre| centre.is_finite())
}
