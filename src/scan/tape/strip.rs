//! From a feed track to a judged strip, or to the finding that the track is not a tape's.

use glam::Vec2;

use super::PIXELS_A_PITCH;
use super::band::Band;
use super::lattice::{self, Line};
use super::overlap;
use super::proof::{self, Proof};
use super::track::{Feed, Track};
use super::width::{self, Gauge, Width};
use crate::medium::Cause;
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::{Axes, compass};
use crate::scan::judge::{self, Ground, Row, Stencil, Verdict};
use crate::scan::pyramid::Pyramid;

use crate::scan::statistics::{around, best, median};

/// Frames looked at beyond the last feed hole. A V-shaped tear takes the feed track first.
const BEYOND_THE_TRACK: usize = 12;

/// With more frames than this between two feed holes, their number is not certain.
const LONGEST_SAFE_GAP: usize = 8;

pub(super) struct Frame {
    pub line: Line,
    pub feed: Feed,
    pub places: Vec<Verdict>,
}

impl Frame {
    pub fn pitch(&self) -> f32 {
        self.line.axes.along.length()
    }

    pub fn has_hole(&self) -> bool {
        self.places.iter().any(|place| place.is_hole() && place.unseen.is_none())
    }

    pub fn is_sure(&self) -> bool {
        self.places.iter().all(Verdict::is_sure)
    }

    pub fn mark_unseen(&mut self, cause: Cause) {
        self.places.iter_mut().for_each(|place| place.unseen = Some(cause));
    }
}

pub(super) struct Strip {
    pub track: Track,
    pub frames: Vec<Frame>,
    pub width: Width,
    pub has_light_holes: bool,
    pub proof: Proof,
}

impl Strip {
    /// `others` are the tracks that may be of strips beside it.
    pub fn read(
        pyramid: &Pyramid,
        track: &Track,
        others: &[Track],
        channels: Option<u8>,
    ) -> Option<Self> {
        if proof::is_in_weave(pyramid, track) {
            return None;
        }
        let lattice = lattice::fit(&Band::new(pyramid, track), track);
        let neighbours = overlap::alongside(track, others);
        let mut width = width::measure(pyramid, &lattice, &neighbours, track.contrast(), channels)?;
        let proof = Proof::gather(pyramid, track, &lattice, &width)?;
        // Six and seven channels share one width of paper, so only a closer look tells them apart.
        let may_be_six =
            width.gauge.channels == 6 && !width.gauge.is_symmetric && channels.is_none();
        width.gauge.channels += u8::from(may_be_six);
        let mut frames = extended(track, &lattice.lines);
        let mut rows: Vec<Row> =
            (0..frames.len()).map(|frame| row(pyramid, &frames, frame, width.gauge)).collect();
        for hole in &lattice.punched {
            let bit =
                (0..width.gauge.channels).find(|&bit| width.gauge.channel(bit) == hole.channel);
            rows[BEYOND_THE_TRACK + hole.frame].marked |=
                bit.filter(|_| hole.is_full).map_or(0, |bit| 1 << bit);
        }
        for (frame, places) in
            frames.iter_mut().zip(judge::judge(&rows, &stencil(), pyramid.size()))
        {
            frame.places = places;
        }
        mark_gaps(&mut frames, &rows);
        if may_be_six
            && !frames.iter().any(|frame| {
                frame.feed.disc.is_some() && frame.places[6].is_hole() && frame.places[6].is_sure()
            })
        {
            width.gauge.channels = 6;
            frames.iter_mut().for_each(|frame| frame.places.truncate(6));
        }
        let has_light_holes = median(track.discs().map(|disc| disc.inside.x - disc.paper.x)) > 0.0;
        proof.is_borne_out(&frames).then(|| Self {
            track: track.clone(),
            frames,
            width,
            proof,
            has_light_holes,
        })
    }

    /// Whether it could not be rows of print, such as a card's digits.
    pub fn is_unmistakable(&self) -> bool {
        self.proof.lies_on_ground && !self.proof.is_smeared(&self.frames) && !self.has_strays()
    }

    pub fn has_strays(&self) -> bool {
        self.width.strays.len() > 2 + self.frames.len() / 30
    }

    /// Whether `point` is on the paper, or within `margin` pitches of its sides.
    pub fn covers(&self, point: Vec2, margin: f32) -> bool {
        let nearest = |frames: std::iter::StepBy<std::ops::Range<usize>>| {
            best(frames, |&frame| -self.frames[frame].line.axes.origin.distance_squared(point))
        };
        let count = self.frames.len();
        let stride = count.isqrt().max(1);
        let frame = nearest((0..count).step_by(stride))
            .and_then(|near| nearest(around(near, stride, count).step_by(1)));
        frame.is_some_and(|frame| {
            let (steps, [low, high]) =
                (self.frames[frame].line.axes.steps_to(point), self.width.gauge.edges());
            steps.x.abs() < 3.0 && (-low - margin..high + margin).contains(&steps.y)
        })
    }
}

/// The frames of the track, with more at each end for as far as the paper may go on.
fn extended(track: &Track, lines: &[Line]) -> Vec<Frame> {
    let beyond =
        |line: Line| Frame { line, feed: Feed::inferred(line.axes.origin), places: Vec::new() };
    let before =
        (1..=BEYOND_THE_TRACK).rev().map(|frames| beyond(lines[0].advanced(-(frames as f32))));
    let after =
        (1..=BEYOND_THE_TRACK).map(|frames| beyond(lines[lines.len() - 1].advanced(frames as f32)));
    let own =
        lines.iter().zip(&track.0).map(|(&line, &feed)| Frame { line, feed, places: Vec::new() });
    before.chain(own).chain(after).collect()
}

fn row<'a>(pyramid: &'a Pyramid, frames: &[Frame], frame: usize, gauge: Gauge) -> Row<'a> {
    let line = frames[frame].line;
    let level =
        pyramid.showing(line.axes.along.length().min(line.axes.across.length()), PIXELS_A_PITCH);
    let within = |reach: usize| {
        frames[around(frame, reach, frames.len())].iter().filter_map(|frame| frame.feed.disc)
    };
    let reach = std::iter::successors(Some(2), |reach| Some(reach * 2))
        .find(|&reach| reach > frames.len() || within(reach).count() >= 3);
    let near = || within(reach.unwrap_or(frames.len()));
    let paper = colour::median(near().map(|disc| disc.paper));
    let [low, high] = gauge.edges();
    let beside = [-low - 0.6, high + 0.6].map(|channel| line.channel(channel).origin);
    let beside =
        beside.into_iter().filter(|&point| pyramid.contains(point)).map(|point| level.at(point));
    let through_feed = colour::median(near().map(|disc| disc.inside));
    // What lies beside the tape may be more tape.
    let beside = beside.filter(|ground| {
        ground.distance(paper) > 0.15 * through_feed.distance(paper)
            || through_feed.distance(paper) < 0.3 * paper.x
    });
    let grounds = std::iter::once(through_feed)
        .chain(beside)
        .map(|colour| Ground { colour, beside: paper })
        .collect();
    let places: Vec<Axes> =
        (0..gauge.channels).map(|bit| line.channel(gauge.channel(bit) as f32)).collect();
    Row { level, places, paper, grounds, marked: 0, is_anchored: frames[frame].feed.disc.is_some() }
}

/// In pitches. A code hole's radius is 0.36, and the next hole begins at 0.64.
fn stencil() -> Stencil {
    let ring = |radius: f32| compass::<12>().map(|way| way * radius);
    let spokes = compass::<6>();
    let corner = |at: usize| {
        let diagonal = compass::<4>()[at / 3].signum();
        diagonal * [Vec2::new(0.5, 0.5), Vec2::new(0.48, 0.38), Vec2::new(0.38, 0.48)][at % 3]
    };
    Stencil {
        core: std::array::from_fn(|at| spokes.get(at).map_or(Vec2::ZERO, |way| way * 0.11)),
        inner: ring(0.22),
        rim: ring(0.32),
        outer: ring(0.49),
        paper: std::array::from_fn(corner),
    }
}

/// Where feed holes are missing but not torn open, something lies over the tape.
fn mark_gaps(frames: &mut [Frame], rows: &[Row]) {
    let seen: Vec<usize> =
        (0..frames.len()).filter(|&frame| frames[frame].feed.disc.is_some()).collect();
    for gap in seen.windows(2).map(|pair| pair[0] + 1..pair[1]).filter(|gap| !gap.is_empty()) {
        let feed_colour = |frame: usize| rows[frame].level.at(frames[frame].line.axes.origin);
        let is_like = |frame: usize, model: Colour| {
            feed_colour(frame).distance(model)
                < 0.35 * rows[frame].grounds[0].colour.distance(rows[frame].paper)
        };
        let is_shut = |frame: &usize| !is_like(*frame, rows[*frame].grounds[0].colour);
        let is_lost = gap.len() > LONGEST_SAFE_GAP || frames[gap.start].feed.out_of_step;
        let shut: Vec<usize> = gap.clone().filter(is_shut).collect();
        // A cover of the paper's own colour has no visible border, and may lie aslant.
        let is_camouflaged = shut.len() >= 2
            && 2 * shut.iter().filter(|&&frame| is_like(frame, rows[frame].paper)).count()
                > shut.len();
        let doubted: Vec<usize> = match (is_lost, is_camouflaged) {
            (_, true) => (gap.start.saturating_sub(2)..(gap.end + 2).min(frames.len())).collect(),
            (true, _) => gap.collect(),
            _ => shut.into_iter().filter(|&frame| !frames[frame].has_hole()).collect(),
        };
        doubted.into_iter().for_each(|frame| frames[frame].mark_unseen(Cause::Hidden));
    }
}
