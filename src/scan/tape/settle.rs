//! Moves a tape's track and lattice until they explain the holes that the network finds.

use glam::Vec2;

use super::frame::{self, BEYOND_THE_TRACK, Frame};
use super::lattice::{self, Lattice, Line};
use super::mend;
use super::proof::{self, Proof};
use super::ribbon::Ribbon;
use super::track::{Track, alongside};
use super::width::{self, Width};
use crate::scan::judge::{self, Places, SAMPLE, SURE, Survey};
use crate::scan::network::{Chart, Detection, TAPE};
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{around, best};

/// Rounds in which the lattice may move, and in which the track may grow.
const MOST_ROUNDS: usize = 3;
const MOST_ROUNDS_GROWING: usize = 6;
/// In pitches. A hole further than this from its place shows that the lattice is out.
const ASTRAY: f32 = 0.2;

pub(super) struct Settled<'a> {
    pub track: Track,
    pub width: Width,
    pub proof: Proof,
    /// Six and seven channels share one width of paper, so a seventh is looked at in case.
    pub may_be_six: bool,
    pub frames: Vec<Frame>,
    pub places: Places<'a>,
    pub survey: Survey,
    pub chart: Chart,
}

/// None where the track is not a tape's. `others` are tracks that may be of strips beside it.
pub(super) fn settle<'a>(
    pyramid: &'a Pyramid,
    track: &Track,
    others: &[Track],
    channels: Option<u8>,
) -> Option<Settled<'a>> {
    let (mut track, neighbours) = (track.clone(), alongside(track, others));
    let mut lattice = lattice::first(pyramid, &track);
    let mut round = 1;
    loop {
        let frames = frame::extended(&track, &lattice.lines);
        let lines: Vec<Line> = frames.iter().map(|frame| frame.line).collect();
        let (ribbon, mut chart) =
            (Ribbon { pyramid, lines: &lines }, Chart::new(&TAPE, 0..lines.len() as i32));
        let sample = busiest(&track, &lattice);
        chart.extend(&ribbon, |frame| round > 1 || sample.contains(&(frame as usize)));
        let mut width = width::measure(pyramid, &lattice, &neighbours, track.contrast(), channels)?;
        let proof =
            Proof::gather(pyramid, &track, &lattice, &width, proof::fed_share(&frames, &chart));
        if !proof.is_tape && (round > 1 || !proof.is_fed) {
            return None;
        }
        let may_be_six =
            width.gauge.channels == 6 && !width.gauge.is_symmetric && channels.is_none();
        width.gauge.channels += u8::from(may_be_six);
        let places = frame::places(pyramid, &frames, &lattice, width.gauge);
        let survey = judge::consult(&places, &mut chart, &ribbon);
        // Beyond the picture the network sees only its border, smeared.
        let is_in_view = |feed: &Vec2| {
            [-0.5, 0.5]
                .into_iter()
                .all(|aside| pyramid.contains(ribbon.point(*feed + Vec2::X * aside)))
        };
        let feeds =
            sure(chart.others(), SURE / 2.0).filter(|feed| feed.y.abs() < 1.0).filter(is_in_view);
        let feeds: Vec<Vec2> = feeds.map(|feed| ribbon.point(feed)).collect();
        let grown = mend::mended(pyramid, &track, &feeds);
        let is_slight = |grown: &Track| round == 1 && adds_only_tips(grown, &track);
        let grown = grown.filter(|grown| round < MOST_ROUNDS_GROWING && !is_slight(grown));
        // Holes found by contrast alone may have misled the first choice of width, or of slant.
        let is_open = round == 1
            && (!proof.is_tape
                || lattice.lines.iter().any(Line::is_oblique)
                || width.rival.is_some()
                || !width.strays.is_empty()
                || has_holes_outside(&chart, &width));
        if grown.is_none()
            && !is_open
            && (round >= MOST_ROUNDS || is_explained(&chart, &track, &width))
        {
            return Some(Settled {
                track,
                width,
                proof,
                may_be_six,
                frames,
                places,
                survey,
                chart,
            });
        }
        chart.extend(&ribbon, |_| true);
        track = grown.unwrap_or(track);
        let holes = sure(chart.holes(), SURE / 3.0).map(|hole| ribbon.point(hole));
        lattice = lattice::through(&track, &track.beside(holes));
        round += 1;
    }
}

/// One more hole at a torn tip is not worth a round: its frame is read anyway.
fn adds_only_tips(grown: &Track, track: &Track) -> bool {
    let tips = [(grown.start(), track.start()), (grown.end(), track.end())];
    let added = tips.map(|((new, _), (old, step))| (new.distance(old) / step.length()).round());
    added.iter().all(|&frames| frames <= 1.0)
        && track.discs().count() + added.iter().sum::<f32>() as usize == grown.discs().count()
}

fn sure(found: Vec<Detection>, least_odds: f32) -> impl Iterator<Item = Vec2> {
    found.into_iter().filter(move |found| found.odds > least_odds).map(|found| found.place)
}

/// The frames, counted with those beyond the track, that have most to show the network.
fn busiest(track: &Track, lattice: &Lattice) -> std::ops::Range<usize> {
    let mut shown: Vec<f32> =
        track.0.iter().map(|feed| 4.0 * f32::from(feed.disc.is_some())).collect();
    lattice.punched.iter().for_each(|hole| shown[hole.frame] += 1.0);
    let near = |frame: usize| around(frame, SAMPLE / 2, shown.len());
    let frames = near(best(0..shown.len(), |&frame| shown[near(frame)].iter().sum()).unwrap_or(0));
    frames.start + BEYOND_THE_TRACK..frames.end + BEYOND_THE_TRACK
}

fn has_holes_outside(chart: &Chart, width: &Width) -> bool {
    let [low, high] = width.gauge.edges();
    let is_beside = |hole: &Vec2| (-low - 1.0..high + 1.0).contains(&hole.y);
    sure(chart.holes(), SURE)
        .filter(is_beside)
        .any(|hole| !width.gauge.holds(hole.y.round() as i32))
}

/// Whether the holes lie on their places, but for so few that doubts will serve.
fn is_explained(chart: &Chart, track: &Track, width: &Width) -> bool {
    astray(chart, track, width, ASTRAY).len() <= track.0.len() / 100
}

/// The frames of the holes on the paper that are further than `leeway` from any place, in order.
pub(super) fn astray(chart: &Chart, track: &Track, width: &Width, leeway: f32) -> Vec<usize> {
    let [low, high] = width.gauge.edges();
    let is_on_paper = |hole: &Vec2| {
        (-low..high).contains(&hole.y)
            && (-0.5..track.0.len() as f32).contains(&(hole.x - BEYOND_THE_TRACK as f32))
    };
    let is_astray = |hole: &Vec2| hole.distance(hole.round()) > leeway;
    let feeds = sure(chart.others(), SURE).filter(|feed| feed.y.abs() < 0.5);
    let holes = sure(chart.holes(), SURE).chain(feeds).filter(is_on_paper).filter(is_astray);
    let mut frames: Vec<usize> = holes.map(|hole| hole.x.round() as usize).collect();
    frames.sort_unstable();
    frames
}
