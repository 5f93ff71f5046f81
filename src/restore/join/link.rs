//! How two views lie against each other. Every offset that the holes allow is weighed, in bits,
//! against the others and against there being no overlap at all.

use std::ops::Range;

use super::papers::{Correlations, Papers};
use super::rarity::Rarity;
use super::repeats;
use super::view::{Frame, Placement, View, shared};
use crate::medium::Turn;
use crate::scan::End;
use crate::scan::video::Travel;

/// An offset is sure if it leads every rival by this: odds of 4,000 to 1.
pub(super) const SURE: f32 = 12.0;
/// No one kind of evidence counts for more. A tape can repeat any length of itself, and printed
/// paper its marks, so two offsets that both fit well have to be told apart by something else.
const MOST: f32 = 2.0 * SURE;
/// The most by which holes prefer one overlap to another that also fits. If the shorter is the true
/// one, the tape only repeats a routine.
const A_LONGER_FIT: f32 = 6.0;
/// About one sure frame in 250 is misread.
const A_MISREAD: f32 = 8.0;
/// The overlap that people are asked for, less the frames that the pictures' edges cut.
const USUAL_OVERLAP: isize = 10;
const LEAST_OVERLAP: isize = 3;
/// Tape is seldom turned over between two pictures.
const TURNED_OVER: f32 = 14.0;
/// Where only the holes can show that a picture is upside down.
const UPSIDE_DOWN: f32 = 4.0;
/// Frames of a torn tip may be read in one view and not in the next.
pub(super) const TIP: isize = 4;
/// A shadow or a fold is sometimes taken for the end of the paper.
const PAST_AN_END: f32 = 10.0;
/// The end of a tape that is followed counts its leader, unless its motion has.
const THE_SAME_END: f32 = 20.0;
/// The most that an unusual step costs. It ranks offsets, and cannot make one sure.
const AN_ODD_STEP: f32 = 4.0;
/// A run that goes one way is likelier to have met a repeated routine than to have turned back.
const TURNING_BACK: f32 = 20.0;
/// It may well have slipped back a little, but holes alone cannot make that sure.
const A_SLIP: f32 = SURE;
/// An overlap may differ in one sure frame in so many.
pub(super) const FRAMES_A_MISREAD: usize = 8;
/// A few together at its start are forgiven, as the edge of a picture is its worst part.
const MISREADS_AT_EDGE: usize = 4;

/// What is known of the run as a whole.
pub(super) struct Habits {
    pub rarity: Rarity,
    /// The usual offset from one view to the next.
    pub step: Option<isize>,
    /// Whether the views are in order, and no more than one long step goes against the rest.
    pub is_one_way: bool,
    /// What the paper shows in most overlaps.
    pub paper: Correlations,
    /// Whether overlaps run past what look like the strips' own ends, as those of drawings do.
    pub ignores_ends: bool,
}

impl Habits {
    /// How far behind `last` a picture at this offset lies, in a run that goes one way.
    pub fn steps_back(&self, last: &View, offset: isize) -> isize {
        let way = self.step.filter(|_| self.is_one_way && !last.is_filmed());
        way.map_or(0, |step| -step.signum() * offset)
    }

    /// Whether that is further than a slip takes it.
    pub fn turns_back(&self, last: &View, offset: isize) -> bool {
        2 * self.steps_back(last, offset) > last.len()
    }
}

#[derive(Clone)]
pub(super) struct Link {
    /// Takes the frames of the second view to those of the first.
    pub placement: Placement,
    /// The first view's frames that both show.
    pub overlap: Range<isize>,
    /// Over no overlap.
    pub score: f32,
    /// Over that, and over the next best offset.
    pub lead: f32,
    /// What the holes alone say for it.
    pub by_holes: f32,
    pub correlations: Correlations,
    /// Whether the paper or the motion shows it, and not only the holes.
    pub is_proved: bool,
    /// Whether each strip runs on past the other's own end, with nothing but holes to show it.
    pub defies_ends: bool,
    /// Whether the paper is unlike, as it is where a gap falls in a routine that is punched twice.
    pub defies_paper: bool,
}

impl Link {
    pub fn is_sure(&self) -> bool {
        self.lead >= SURE && !self.defies_ends && !self.defies_paper
    }
}

struct Candidate {
    link: Link,
    misreads: f32,
}

/// The likeliest way that the views overlap, or none if they likelier do not. `strangeness` is
/// what it costs that they overlap at all, and is 0 for a view and the next.
pub(super) fn between(
    first: &View,
    second: &View,
    travel: Option<Travel>,
    strangeness: f32,
    habits: &Habits,
) -> Option<Link> {
    let is_whole = |view: &View| view.paper.ends == [End::Own; 2] && !habits.ignores_ends;
    let pair = Pair { first, second, travel, strangeness, habits };
    let mut candidates: Vec<Candidate> =
        Turn::ALL.into_iter().flat_map(|turn| pair.candidates(turn)).collect();
    let rank = |candidate: &Candidate| candidate.link.score - A_MISREAD * candidate.misreads;
    // A poor chance match is no rival to a long one with a misread in it.
    candidates.retain(|candidate| candidate.link.score > -SURE);
    candidates.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let best = candidates.iter().position(|candidate| candidate.link.score > 0.0)?;
    let best = candidates.remove(best);
    let as_rival = |other: &Candidate| {
        let fits = other.misreads == 0.0 && other.link.overlap.len() as isize >= USUAL_OVERLAP;
        let behind = best.link.by_holes.min(MOST) - other.link.by_holes;
        rank(other) + if fits { (behind - A_LONGER_FIT).max(0.0) } else { 0.0 }
    };
    let rival = candidates.iter().map(as_rival).fold(f32::MIN, f32::max);
    let link = Link { lead: best.link.score.min(rank(&best) - rival), ..best.link };

    // Whole strips follow one another, unless one is plainly the other taken again, or their holes
    // overlap so well that it has to be said.
    let is_one_picture = first.piece.origin == second.piece.origin && !first.is_filmed();
    let are_apart = is_whole(first)
        && is_whole(second)
        && (is_one_picture || link.score < SURE && !link.defies_ends);
    Some(link).filter(|_| !are_apart)
}

struct Pair<'a> {
    first: &'a View,
    second: &'a View,
    travel: Option<Travel>,
    strangeness: f32,
    habits: &'a Habits,
}

impl Pair<'_> {
    fn candidates(&self, turn: Turn) -> Vec<Candidate> {
        let Self { first, second, habits, .. } = *self;
        let for_turn = match (turn.is_reversed, turn.is_mirrored) {
            (false, false) => 0.0,
            (_, true) if !second.is_symmetric => return Vec::new(),
            (true, true) => UPSIDE_DOWN,
            _ => TURNED_OVER,
        };
        let (ours, theirs) = (first.frames(Turn::default()), second.frames(turn));
        let (mut candidates, mut papers) = (Vec::new(), None);
        for offset in LEAST_OVERLAP - second.len()..=first.len() - LEAST_OVERLAP {
            let overlap = shared(&(0..first.len()), &(offset..offset + second.len()));
            let our_part = &ours[overlap.start as usize..overlap.end as usize];
            let their_part = &theirs[(overlap.start - offset) as usize..];
            let Some(misreads) = misreads(our_part, their_part) else { continue };
            let papers =
                papers.get_or_insert_with(|| Papers::new(&first.paper, &second.paper, turn));
            let (by_paper, correlations) = papers.at(offset, habits.paper);
            let ends = self.ends(turn, offset);
            let passed =
                ends.iter().filter(|&&(end, by)| end == End::Own && by > TIP).count() as f32;
            let is_same_end =
                self.travel.is_some() && ends.chunks(2).any(|pair| pair == [(End::Own, 0); 2]);
            let against = A_MISREAD * misreads
                + for_turn
                + self.strangeness
                + if habits.ignores_ends { 0.0 } else { PAST_AN_END * passed };
            // A link that defies the ends is never sure, so all its holes may speak for it.
            let defies_ends = passed >= 2.0 && by_paper < SURE && !habits.ignores_ends;
            let as_repeat = match defies_ends {
                true => MOST + against,
                false => repeats::bits(&ours, &theirs, offset, MOST + against),
            };
            let by_holes = surprise(our_part, their_part, &habits.rarity, as_repeat).min(as_repeat);
            let is_short = (USUAL_OVERLAP - overlap.len() as isize).max(0) as f32;
            let by_motion = self.by_motion(turn, offset);
            let beside = by_paper.min(MOST) + by_motion
                - is_short
                - if by_paper < SURE { self.against_the_run(offset) } else { 0.0 }
                + if is_same_end { THE_SAME_END } else { 0.0 };
            let link = Link {
                placement: Placement::new(turn, offset, second.len()),
                overlap,
                score: (by_holes - against).min(MOST) + beside,
                lead: 0.0,
                by_holes,
                correlations,
                defies_paper: by_paper <= -SURE / 2.0,
                is_proved: by_paper.max(by_motion) >= SURE,
                defies_ends,
            };
            candidates.push(Candidate { link, misreads });
        }
        candidates
    }

    fn against_the_run(&self, offset: isize) -> f32 {
        match self.habits.steps_back(self.first, offset) {
            _ if self.strangeness > 0.0 => 0.0,
            ..=TIP => 0.0,
            _ if self.habits.turns_back(self.first, offset) => TURNING_BACK,
            _ => A_SLIP,
        }
    }

    fn by_motion(&self, turn: Turn, offset: isize) -> f32 {
        let off = |usual: isize, spread: f32| {
            let off = offset.abs_diff(usual) as f32 / spread;
            -AN_ODD_STEP * off / (off + 1.0)
        };
        match (self.travel, self.habits.step) {
            (Some(Travel { frames, is_counted }), _) if turn.is_none() && frames == offset => {
                if is_counted {
                    MOST + SURE
                } else {
                    AN_ODD_STEP
                }
            }
            (Some(travel), _) => off(travel.frames, 1.0),
            (None, Some(step)) if self.strangeness == 0.0 => {
                AN_ODD_STEP / 2.0 + off(step, self.first.len() as f32 / 4.0)
            }
            (None, _) => 0.0,
        }
    }

    /// Each end of the two strips, with how far the other strip runs on past it.
    fn ends(&self, turn: Turn, offset: isize) -> [(End, isize); 4] {
        let (ours, mut theirs) = (self.first.paper.ends, self.second.paper.ends);
        if turn.is_reversed {
            theirs.reverse();
        }
        let beyond = offset + self.second.len() - self.first.len();
        [(ours[0], -offset), (theirs[0], offset), (ours[1], beyond), (theirs[1], -beyond)]
    }
}

/// The sure frames that differ, if they are few enough to be misreads.
fn misreads(ours: &[Frame], theirs: &[Frame]) -> Option<f32> {
    let mut misreads = 0;
    for (seen, (one, other)) in ours.iter().zip(theirs).enumerate() {
        misreads += usize::from(one.contradicts(*other));
        if misreads > MISREADS_AT_EDGE + seen / FRAMES_A_MISREAD {
            return None;
        }
    }
    (misreads <= ours.len() / FRAMES_A_MISREAD).then_some(misreads as f32)
}

/// The bits in the frames that agree, counted no further than `enough`.
fn surprise(ours: &[Frame], theirs: &[Frame], rarity: &Rarity, enough: f32) -> f32 {
    let (mut run, mut bits) = (Vec::new(), 0.0);
    for (one, other) in ours.iter().zip(theirs) {
        run.push(if one.is_sure() { one.value } else { other.value });
        let sure = (one.sure & other.sure).count_zeros();
        if one.value == other.value && sure <= 1 {
            bits += (rarity.bits(&run) - sure as f32).max(0.0);
        }
        if bits >= enough {
            break;
        }
    }
    bits
}
