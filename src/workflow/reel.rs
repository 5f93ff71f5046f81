//! Pictures and videos of a tape made into one item, before anything is guessed about it.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Result, counted};
use crate::identify::{self, Content, Hints, Item, Scanned};
use crate::input::{self, Opened};
use crate::medium::{Kind, Origin, Piece, Reading};
use crate::restore::join::{self, Gaps, Tape, View};
use crate::scan::video::{self, Footage, Progress, Sight};
use crate::scan::{Bearing, Found};

/// More pictures than this are one item even if none overlaps, so that they are summed up briefly.
const MOST_APART: usize = 12;
/// A view this many seconds from the start or the end of a video is as far as it was filmed.
const AT_THE_LIMIT: f32 = 1.0;

/// One input, with the strips of a video not yet joined.
pub(super) struct Loaded {
    pub item: Item,
    /// The views of each tape of a video.
    filmed: Vec<Vec<View>>,
}

impl From<Item> for Loaded {
    fn from(item: Item) -> Self {
        Self { item, filmed: Vec::new() }
    }
}

impl Loaded {
    pub fn video(
        opened: Opened,
        format: &'static str,
        hints: &Hints,
        tell: &(dyn Fn(Progress) + Sync),
    ) -> Result<Self> {
        let (name, file) = (opened.name.clone(), opened.into_file()?);
        let mut footage = None;
        let read = || footage = Some(video::read(file.path(), format, hints.channels, tell));
        let sha256 = identify::apart(read, || input::sha256_of(file.path()))??;
        let footage = footage.transpose()?.unwrap_or_default();
        let mut loaded = Self::filmed(&name, format, &sha256, footage);
        if let Some(scanned) = &mut loaded.item.scanned {
            scanned.videos.push((sha256, Arc::new(file)));
        }
        Ok(loaded)
    }

    pub fn filmed(name: &str, format: &'static str, sha256: &str, footage: Footage) -> Self {
        let Footage { size, seconds, tapes, cards, warnings } = footage;
        let card = |sightings: Vec<Found>| {
            let bearing = sightings.first()?.bearing;
            let card = join::one_card(sightings.into_iter().map(|seen| seen.piece).collect());
            Some((Piece { origin: Some(0), ..card }, bearing))
        };
        let (pieces, bearings) = cards.into_iter().filter_map(card).unzip();
        let origin =
            Origin { path: name.into(), sha256: sha256.into(), page: None, size: Some(size) };
        let reading = Reading { origins: vec![origin], ..Reading::of(pieces) };
        let has_unread = !warnings.is_empty();
        let scanned = Some(Scanned { bearings, has_unread, ..Scanned::default() });
        let item = Item { scanned, warnings, ..Item::new(name, format, Content::Punched(reading)) };
        let view = |sight: Sight| View {
            is_symmetric: is_symmetric(sight.found.bearing),
            piece: Piece { origin: Some(0), ..sight.found.piece },
            paper: sight.found.paper,
            travel: sight.travel,
            sharpness: sight.sharpness,
            is_at_limit: sight.seconds.min(seconds - sight.seconds) <= AT_THE_LIMIT,
        };
        let filmed =
            tapes.into_iter().map(|sights| sights.into_iter().map(view).collect()).collect();
        Self { item, filmed }
    }

    fn is_of_tape(&self) -> bool {
        self.item.scanned.is_some()
            && self.item.pieces().iter().all(|piece| piece.kind == Kind::Tape)
    }
}

fn is_symmetric(bearing: Bearing) -> bool {
    matches!(bearing, Bearing::Tape { is_symmetric: true })
}

/// Joins each video's views. With `gaps` it also joins each run of inputs that show tape.
pub(super) fn join_all(loaded: Vec<Loaded>, gaps: Option<Gaps>, hints: &Hints) -> Vec<Item> {
    let mut runs: Vec<Vec<Loaded>> = Vec::new();
    for next in loaded {
        match runs
            .last_mut()
            .filter(|run| gaps.is_some() && run[0].is_of_tape() && next.is_of_tape())
        {
            Some(run) => run.push(next),
            None => runs.push(vec![next]),
        }
    }
    runs.into_iter().flat_map(|run| join_run(run, gaps, hints)).collect()
}

fn join_run(run: Vec<Loaded>, gaps: Option<Gaps>, hints: &Hints) -> Vec<Item> {
    let is_filmed = run.iter().any(|loaded| !loaded.filmed.is_empty());
    let has_strips = run[0].is_of_tape() && (run.len() > 1 || run[0].item.pieces().len() > 1);
    let Some(gaps) = is_filmed.then_some(Gaps::Spliced).or(gaps.filter(|_| has_strips)) else {
        return run.into_iter().map(|loaded| loaded.item).collect();
    };
    let is_few = run.len() <= MOST_APART && !is_filmed;
    let are_kept = is_few || hints.picture.keep_file;
    let mut parts: Vec<Item> =
        run.iter().filter(|_| are_kept).map(|loaded| loaded.item.clone()).collect();
    let inputs = run.len();
    let (mut whole, runs) = gather(run);
    let views: usize = runs.iter().map(Vec::len).sum();
    let tapes: Vec<Tape> = runs.into_iter().flat_map(|views| join::join(views, gaps)).collect();
    let has_joins = |tape: &Tape| tape.piece.doubts.iter().any(|doubt| doubt.cause.is_of_a_join());
    let is_end_to_end = tapes.len() == views && !tapes.iter().any(has_joins) && !is_filmed;
    let end_to_end = "the pictures do not overlap, and are taken end to end".to_owned();
    if is_end_to_end && is_few {
        if inputs > 1
            && let Some(last) = parts.last_mut()
        {
            last.guesses.push(end_to_end);
        }
        return parts;
    }
    whole.guesses.push(match (is_end_to_end, is_filmed) {
        (true, _) => end_to_end,
        (_, true) => format!("joined from {}", counted(views, "view")),
        _ => format!("joined from {}", counted(inputs, "picture")),
    });
    add_tapes(&mut whole, tapes, if hints.picture.keep_file { parts } else { Vec::new() });
    vec![whole]
}

/// An item with all that the inputs have but their strips, and the views of each separate tape.
fn gather(run: Vec<Loaded>) -> (Item, Vec<Vec<View>>) {
    let (first, last) = (&run[0].item, &run[run.len() - 1].item);
    let name = match Path::new(&last.name).file_name() {
        Some(last) if run.len() > 1 => format!("{} to {}", first.name, last.display()),
        _ => first.name.clone(),
    };
    let (format, is_alone) = (first.format, run.len() == 1);
    let (mut reading, mut all, mut warnings) = (Reading::default(), Scanned::default(), Vec::new());
    let mut runs: Vec<Vec<View>> = vec![Vec::new()];
    for Loaded { item, mut filmed } in run {
        let (Content::Punched(mut own), Some(scanned)) = (item.content, item.scanned) else {
            continue;
        };
        let earlier = reading.origins.len();
        reading.origins.append(&mut own.origins);
        let mut papers = scanned.papers.into_iter();
        let mut photographed = Vec::new();
        for (piece, bearing) in own.pieces.into_iter().zip(scanned.bearings) {
            let paper = papers.next().unwrap_or_default();
            if piece.kind == Kind::Card {
                reading.pieces.push(piece);
                all.bearings.push(bearing);
            } else {
                photographed.push(View::photographed(piece, paper, is_symmetric(bearing)));
            }
        }
        filmed.extend(Some(photographed).filter(|views| !views.is_empty()));
        for (tape, mut views) in filmed.into_iter().enumerate() {
            views
                .iter_mut()
                .flat_map(|view| &mut view.piece.origin)
                .for_each(|origin| *origin += earlier);
            match runs.last_mut().filter(|_| tape == 0) {
                Some(last) => last.append(&mut views),
                None => runs.push(views),
            }
        }
        let file = Path::new(&item.name).file_name().unwrap_or_default().display();
        let named = |warning: String| if is_alone { warning } else { format!("{file}: {warning}") };
        warnings.extend(item.warnings.into_iter().map(named));
        all.videos.extend(scanned.videos);
        all.unopened += scanned.unopened;
        all.has_unread |= scanned.has_unread;
    }
    let item = Item::new(&name, format, Content::Punched(reading));
    (Item { scanned: Some(all), warnings, ..item }, runs)
}

fn add_tapes(whole: &mut Item, tapes: Vec<Tape>, parts: Vec<Item>) {
    let (Content::Punched(reading), Some(scanned)) = (&mut whole.content, &mut whole.scanned)
    else {
        return;
    };
    for tape in tapes {
        scanned.bearings.push(Bearing::Tape { is_symmetric: tape.is_symmetric });
        reading.pieces.push(tape.piece);
    }
    scanned.parts = parts;
}
