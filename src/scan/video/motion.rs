//! How far the tape moves between frames of video.
//!
//! The feed holes give the fraction of a pitch. The whole pitches come from the code holes, and on
//! blank tape from the speed before and after it, since a hand cannot change speed at once. The
//! cheapest course through all the steps is found, and a step is counted only if every course that
//! differs there costs far more. Costs are in bits.

use super::glimpse::Glimpse;
use crate::scan::statistics::best;

/// Pitches between two frames of video: at 30 a second, a metre and a half a second.
const FASTEST: isize = 20;
const SHIFTS: usize = 2 * FASTEST as usize + 1;
/// Speeds are in pitches for this many seconds.
const TICK: f32 = 1.0 / 30.0;
/// A usual change of speed in a tick: a third of a metre a second each second.
const USUAL_CHANGE: f32 = 0.15;
/// Tape that is this far from where its speed would have put it may as well be a pitch further.
const A_JERK: f32 = 0.3;
/// Feed holes that have moved less than this are more often at rest than a whole pitch on.
const AT_REST: f32 = 0.03;
/// What rest is favoured by.
const FOR_REST: f32 = 3.0;
/// Nor can rest be ruled out where they move less than this, so many steps running.
const STANDING: f32 = 0.06;
const STANDING_STEPS: usize = 4;
/// For a place that is a hole in one frame and paper in the next.
const A_MISMATCH: f32 = 3.0;
/// The share of the holes that may mismatch at the right shift.
const LEAST_MISMATCHING: f32 = 0.03;
const MOST_MISMATCHING: f32 = 0.15;
/// The most that the grain says in one step. Compression carries it along with the feed holes,
/// and may slip by a pitch in doing so.
const MOST_BY_GRAIN: f32 = 4.0;
/// For a shift that leaves under a third of the tape in both frames to compare.
const UNSEEN: u32 = 4;
/// The holes settle a step if its neighbours cost this much more.
const BY_HOLES: u8 = 9;
/// A step is counted if every other course costs this much more: odds of 16,000 to one.
const SURE: f32 = 14.0;
/// A shift that the holes put this far behind is given no further thought.
const HOPELESS: f32 = 4.0 * SURE;
/// The grain's likeness, in standard deviations, is divided by this, as neighbouring samples are alike.
const ALIKE_SAMPLES: f32 = 1.5;
/// Chance gives so many standard deviations now and then.
const BY_CHANCE: f32 = 3.0;
/// In ticks. Frames with nearly the same time must not give a boundless speed.
const SHORTEST_STEP: f32 = 0.05;
/// Pitches that cost one bit at the start, where nothing else tells the speed.
const A_FAST_START: f32 = 16.0;
/// A jerk has to be of very nearly a whole pitch to pass unnoticed, which costs this much more.
const WELL_AIMED: f32 = 4.0;

type Costs = [f32; SHIFTS];

struct Step {
    ticks: f32,
    /// What the tape moved beyond the whole pitches.
    fraction: f32,
    by_holes: [u8; SHIFTS],
    by_grain: [u8; SHIFTS],
}

/// The steps while the tape was followed without a break.
pub(super) struct Motion {
    steps: Vec<Step>,
    /// Of the cheapest course so far to each shift of the last step.
    so_far: Costs,
}

/// The whole pitches of one step.
#[derive(Clone, Copy)]
pub(super) struct Count {
    pub frames: isize,
    pub is_sure: bool,
}

fn shift(index: usize) -> isize {
    index as isize - FASTEST
}

fn cheapest(costs: &Costs) -> usize {
    best(0..SHIFTS, |&index| -costs[index]).unwrap_or(0)
}

impl Step {
    fn between(before: &Glimpse, after: &Glimpse) -> Self {
        let seen = |glimpse: &Glimpse, rung: usize| glimpse.holes[rung] | glimpse.paper[rung] != 0;
        let visible = (0..after.holes.len()).filter(|&rung| seen(after, rung)).count();
        let offset = |index: usize| shift(index) + after.first - before.first;
        // The rungs that both show, the holes there, and how many of those are paper in one.
        let compare = |index: usize| {
            let (mut shared, mut holes, mut mismatches) = (0, 0, 0);
            for now in 0..after.holes.len() {
                let then =
                    now.checked_add_signed(offset(index)).filter(|&then| then < before.holes.len());
                let Some(then) = then.filter(|&then| seen(before, then) && seen(after, now)) else {
                    continue;
                };
                shared += 1;
                holes += (before.holes[then] | after.holes[now]).count_ones();
                mismatches += (before.holes[then] & after.paper[now]
                    | before.paper[then] & after.holes[now])
                    .count_ones();
            }
            (shared, holes as f32, mismatches as f32)
        };
        let compared: [(usize, f32, f32); SHIFTS] = std::array::from_fn(compare);
        // Writing and blur make some mismatches at any shift, and fewest where least is compared.
        let most = compared.iter().map(|&(_, holes, _)| holes).fold(0.0, f32::max);
        let telling = compared.iter().filter(|&&(_, holes, _)| holes > most / 2.0);
        let usual = telling
            .map(|(_, holes, mismatches)| mismatches / holes)
            .fold(MOST_MISMATCHING, f32::min)
            .max(LEAST_MISMATCHING);
        let by_holes = compared.map(|(shared, holes, mismatches)| {
            (A_MISMATCH * (mismatches - usual * holes).max(0.0)) as u32
                + if 3 * shared < visible { UNSEEN } else { 0 }
        });
        let least = by_holes.into_iter().min().unwrap_or(0);
        let by_holes = by_holes.map(|cost| (cost - least).min(u8::MAX.into()) as u8);
        let is_open = by_holes.iter().filter(|&&cost| cost < BY_HOLES).count() > 1;
        let by_grain = |index: usize| {
            if !is_open || by_holes[index] >= BY_HOLES {
                return MOST_BY_GRAIN as u8;
            }
            let likeness = before.grain.likeness(&after.grain, offset(index));
            let beyond_chance = likeness.correlation * likeness.weight / ALIKE_SAMPLES - BY_CHANCE;
            (MOST_BY_GRAIN - beyond_chance.clamp(0.0, MOST_BY_GRAIN)).round() as u8
        };
        Self {
            ticks: ((after.seconds - before.seconds) / TICK).max(SHORTEST_STEP),
            fraction: before.slide - after.slide,
            by_holes,
            by_grain: std::array::from_fn(by_grain),
        }
    }

    fn moved(&self, index: usize) -> f32 {
        shift(index) as f32 + self.fraction
    }

    fn speed(&self, index: usize) -> f32 {
        self.moved(index) / self.ticks
    }

    fn cost(&self, index: usize, heeds_paper: bool) -> f32 {
        let for_rest = if self.moved(index).abs() < AT_REST { FOR_REST } else { 0.0 };
        let by_paper = f32::from(self.by_grain[index]) - for_rest;
        f32::from(self.by_holes[index]) + if heeds_paper { by_paper } else { 0.0 }
    }

    /// The shift, if the holes alone settle it.
    fn settled(&self) -> Option<usize> {
        let mut open = (0..SHIFTS).filter(|&index| self.by_holes[index] < BY_HOLES);
        open.next().filter(|_| open.next().is_none())
    }

    /// The shifts that are worth a thought.
    fn possible(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..SHIFTS).filter(|&index| f32::from(self.by_holes[index]) < HOPELESS)
    }
}

/// What changes of speed cost.
#[derive(Clone, Copy)]
struct Hand {
    /// The cost of any change, however great. It is low where the tape is seen to be jerked.
    a_jerk: f32,
    heeds_paper: bool,
}

impl Hand {
    /// The cheapest costs of each shift of `next`, from those of `last`. It serves either way in time.
    fn carry(self, costs: &Costs, last: &Step, next: &Step) -> Costs {
        let (floor, ticks) = (costs[cheapest(costs)], last.ticks.midpoint(next.ticks).max(1.0));
        let mut carried = [f32::from(u8::MAX); SHIFTS];
        for to in next.possible() {
            // Only the nearest speeds can beat a jerk from the cheapest of all.
            let same = (next.speed(to) * last.ticks - last.fraction).round() as isize + FASTEST;
            let near = (same - 1..=same + 1).filter_map(|from| usize::try_from(from).ok());
            let from = |from: usize| {
                let change = (next.speed(to) - last.speed(from)) / (USUAL_CHANGE * ticks);
                // Student's t, with seven degrees of freedom.
                costs[from] - floor + (4.0 * libm::log2f(1.0 + change * change)).min(self.a_jerk)
            };
            let froms = near.filter(|&from| from < SHIFTS).chain([cheapest(costs)]);
            carried[to] =
                froms.map(from).fold(f32::MAX, f32::min) + next.cost(to, self.heeds_paper);
        }
        carried
    }

    /// For each step, the shift on the cheapest course, and by how much it is the cheapest.
    fn course(self, steps: &[Step]) -> Vec<(usize, f32)> {
        let mut forwards: Vec<Costs> = Vec::with_capacity(steps.len());
        for (index, step) in steps.iter().enumerate() {
            forwards.push(match forwards.last() {
                Some(costs) => self.carry(costs, &steps[index - 1], step),
                None => self.first(step),
            });
        }
        let (mut course, mut backwards) = (Vec::with_capacity(steps.len()), None::<Costs>);
        for (index, step) in steps.iter().enumerate().rev() {
            let after = backwards.map_or_else(
                || self.first(step),
                |costs| self.carry(&costs, &steps[index + 1], step),
            );
            let mut whole: Costs = std::array::from_fn(|shift| {
                forwards[index][shift] + after[shift] - step.cost(shift, self.heeds_paper)
            });
            let shift = cheapest(&whole);
            let least = std::mem::replace(&mut whole[shift], f32::MAX);
            course.push((shift, whole[cheapest(&whole)] - least));
            backwards = Some(after);
        }
        course.reverse();
        course
    }

    /// Other things being equal, the slowest.
    fn first(self, step: &Step) -> Costs {
        std::array::from_fn(|index| {
            step.cost(index, self.heeds_paper) + step.moved(index).abs() / A_FAST_START
        })
    }
}

impl Motion {
    pub fn new() -> Self {
        Self { steps: Vec::new(), so_far: [0.0; SHIFTS] }
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// Gives the pitches moved as far as can yet be told, and whether the holes settle that.
    pub fn add(&mut self, before: &Glimpse, after: &Glimpse) -> (f32, bool) {
        let (step, hand) = (Step::between(before, after), Hand { a_jerk: SURE, heeds_paper: true });
        self.so_far = match self.steps.last() {
            Some(last) => hand.carry(&self.so_far, last, &step),
            None => hand.first(&step),
        };
        let moved = (step.moved(cheapest(&self.so_far)), step.settled().is_some());
        self.steps.push(step);
        moved
    }

    /// Each step's count, with hindsight.
    pub fn counts(&self) -> Vec<Count> {
        let steps = &self.steps;
        let surprise = |step: usize, from: usize, to: usize| {
            let (last, next) = (&steps[step - 1], &steps[step]);
            (next.speed(to) - last.speed(from)).abs() * next.ticks.max(last.ticks)
        };
        let seen = (1..steps.len()).filter_map(|step| {
            Some(surprise(step, steps[step - 1].settled()?, steps[step].settled()?))
        });
        // A jerk is a surprise of over half a pitch. Until one is seen, they are taken to be rare.
        let (jerks, all) = seen.fold((0.01, 1.0), |(jerks, all), surprise| {
            (jerks + f32::from(surprise > 0.5), all + 1.0)
        });
        let a_jerk =
            libm::log2f(all / jerks).max(if jerks < 1.0 { SURE } else { 0.0 }) + WELL_AIMED;
        let [course, by_speed] =
            [true, false].map(|heeds_paper| Hand { a_jerk, heeds_paper }.course(steps));
        let is_smooth = |step: usize| {
            !(1..steps.len()).contains(&step)
                || surprise(step, course[step - 1].0, course[step].0) < A_JERK
        };
        // Feed holes that stand still are as likely at rest as going by at a whole number of pitches.
        let stands = |step: usize| {
            let moved = steps[step].moved(course[step].0);
            moved.round() != 0.0 && (moved - moved.round()).abs() < STANDING
        };
        let may_rest = |step: usize| {
            step + STANDING_STEPS <= steps.len() && (step..step + STANDING_STEPS).all(stands)
        };
        let count = |step: usize| {
            let ((index, lead), (other, other_lead)) = (course[step], by_speed[step]);
            let is_disputed = other != index && other_lead >= SURE / 2.0;
            let is_sure = lead >= SURE
                && !is_disputed
                && !may_rest(step)
                && is_smooth(step)
                && is_smooth(step + 1);
            Count { frames: shift(index), is_sure: is_sure || steps[step].settled() == Some(index) }
        };
        (0..steps.len()).map(count).collect()
    }
}
