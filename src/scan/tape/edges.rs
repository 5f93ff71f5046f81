//! Where the paper ends, on one side of a feed track.

use super::lattice::Line;
use super::scale::PIXELS_A_PITCH;
use crate::scan::colour::Colour;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{median, quantile, quantile_of};

/// Frames that are looked at together, and how many such windows of a strip.
const WINDOW: usize = 5;
pub(super) const MOST_WINDOWS: usize = 24;
/// The search for an edge, in tenths of a pitch from the feed track.
const SEARCH: std::ops::Range<usize> = 15..72;
/// A plain edge, and a seam against more paper, as shares of the holes' contrast.
const EDGE_CONTRASTS: [f32; 2] = [0.3, 0.08];
/// Of 255. A smaller step is grain.
const LEAST_STEP: f32 = 3.0;
/// In pitches. Windows that put the edge this near each other agree.
const SAME_EDGE: f32 = 0.3;
/// Between frames an edge has at least this share of its contrast through them. A blurred row of holes has less.
const EVEN: f32 = 0.75;
/// An edge changes so many times more than the paper just within it does.
const ABRUPT: f32 = 2.5;
/// A step has to show in all but this share of a window's frames.
const NEARLY_ALL: f32 = 0.25;

/// Where enough of the tape agrees that the paper may end on one side: at a plain edge, and at a
/// faint seam. With more paper behind it, as in a coil, the seam is the true one.
pub(super) fn find(pyramid: &Pyramid, lines: &[Line], side: f32, contrast: f32) -> Vec<f32> {
    let stride = lines.len().div_ceil(WINDOW * MOST_WINDOWS).max(1);
    let windows = || lines.chunks_exact(WINDOW).step_by(stride);
    let profiles: Vec<Profile> =
        windows().map(|window| Profile::of(pyramid, window, side)).collect();
    let agreed = |share: f32| {
        let least_step = (share * contrast).max(LEAST_STEP);
        let found: Vec<f32> =
            profiles.iter().filter_map(|profile| profile.edge(least_step)).collect();
        let near = |centre: f32| {
            found.iter().copied().filter(move |edge| (edge - centre).abs() < SAME_EDGE)
        };
        let commonest = found.iter().copied().max_by_key(|&centre| near(centre).count())?;
        (3 * near(commonest).count() >= profiles.len()).then(|| median(near(commonest)))
    };
    EDGE_CONTRASTS.into_iter().filter_map(agreed).collect()
}

/// For each frame of a window, the colours outwards from the track, where they are in the picture.
type Colours = Vec<Vec<Option<Colour>>>;

struct Profile {
    between_frames: Colours,
    through_frames: Colours,
}

impl Profile {
    fn of(pyramid: &Pyramid, window: &[Line], side: f32) -> Self {
        let level = pyramid.showing(window[0].axes.along.length(), PIXELS_A_PITCH);
        let colours = |line: &Line, along: f32| {
            let points =
                SEARCH.map(|tenths| line.channel(side * tenths as f32 / 10.0).point(along, 0.0));
            points.map(|point| pyramid.contains(point).then(|| level.at(point))).collect()
        };
        let at = |along: f32| window.iter().map(|line| colours(line, along)).collect();
        Self { between_frames: at(0.5), through_frames: at(0.0) }
    }

    /// The first abrupt change from the paper, in pitches from the track.
    fn edge(&self, least_step: f32) -> Option<f32> {
        let (between, through) = (&self.between_frames, &self.through_frames);
        // Against the last point midway between four holes, which is paper whatever is punched.
        let change = |colours: &Colours, index: usize, paper: usize, share: f32| {
            let mut changes: [f32; WINDOW] = std::array::from_fn(|frame| {
                colours[frame][index]
                    .zip(between[frame][paper])
                    .map_or(0.0, |(seen, paper)| seen.distance(paper))
            });
            quantile(&mut changes, share)
        };
        let last = SEARCH.len() - 1;
        (8..last).find_map(|index| {
            let paper = (index - 4) / 10 * 10;
            let step = change(between, index, paper, NEARLY_ALL);
            let is_even = |index: usize| {
                change(between, index, paper, NEARLY_ALL)
                    > EVEN * change(through, index, paper, 0.5)
            };
            if step < least_step || !is_even(index) || !is_even(index + 1) {
                return None;
            }
            let rise = || {
                (index..=(index + 3).min(last))
                    .map(|index| (index, change(between, index, paper, NEARLY_ALL)))
            };
            let full = quantile_of(rise().map(|(_, step)| step), 1.0);
            let is_abrupt = full > ABRUPT * change(between, index - 4, paper, 0.5);
            let (halfway, _) =
                rise().find(|(_, step)| *step >= full / 2.0).filter(|_| is_abrupt)?;
            Some((SEARCH.start + halfway) as f32 / 10.0 - 0.05)
        })
    }
}
