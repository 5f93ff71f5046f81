//! The 80 columns and 12 rows within an outline. The outline gives a first grid and says which
//! column is the first; the holes themselves then refine it.

use std::array::from_fn;
use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::anchor;
use super::bend::Bend;
use super::marks::Mark;
use super::size::{FIRST, LAST, LENGTHS, WHOLE};
use super::tally::Tally;
use crate::medium::CARD_COLUMNS;
use crate::scan::geometry::ShiftFit;
use crate::scan::statistics::best;

/// Pixels to a column: 50 dpi. Below it the web between two holes is lost.
pub(super) const LEAST_PITCH: f32 = 4.3;
/// How far a mark may lie from its place.
const ON_GRID: Vec2 = Vec2::new(0.22, 0.12);
/// A mark within so many times that still helps to say which place is the first.
const NEAR_GRID: f32 = 1.6;
/// In columns and rows. A warp of more may have slipped a place.
const MOST_WARP: Vec2 = Vec2::new(0.5, 0.3);

/// A card with so many marks of print has rows of digits.
const LEAST_PRINT: usize = 120;
/// For each hole a column beyond either end, it takes so many on the grid to outweigh it.
const FEW_HOLES: usize = 10;

/// The warp is linear between so many points along the outline and across it.
const KNOTS: [usize; 2] = [9, 3];
const CELLS: Vec2 = Vec2::new(KNOTS[0] as f32 - 1.0, KNOTS[1] as f32 - 1.0);
/// Each pass of refining: how many columns round a knot it heeds, and how many times `ON_GRID` a
/// mark may be from its place.
const PASSES: [(f32, f32); 5] = [(200.0, 2.1), (200.0, 1.6), (22.0, 1.8), (14.0, 1.4), (14.0, 1.2)];
/// How firmly a knot's shift and its two slopes are held at zero, in holes. A slope is the change
/// over `SLOPE_SPAN` columns.
const STIFFNESS: Vec3 = Vec3::new(0.3, 0.4, 0.4);
const SLOPE_SPAN: f32 = 25.0;

/// As a share of the outline. The outermost are at a whole card's outermost places.
fn knot(x: usize, y: usize) -> Vec2 {
    (FIRST + Vec2::new(x as f32, y as f32) / CELLS * LAST) / WHOLE
}

fn is_on_grid(miss: Vec2) -> bool {
    (miss / ON_GRID).length() < 1.0
}

/// Places are columns and rows from 0. They map to shares of the outline.
#[derive(Clone)]
pub(super) struct Grid {
    origin: Vec2,
    step: Vec2,
    /// In columns and rows, at each knot.
    warp: [[Vec2; KNOTS[1]]; KNOTS[0]],
    /// Whether the outline leaves it open which column, or which row, is the first.
    pub is_adrift: bool,
}

impl Grid {
    fn new(origin: Vec2, step: Vec2) -> Self {
        Self { origin, step, warp: [[Vec2::ZERO; KNOTS[1]]; KNOTS[0]], is_adrift: false }
    }

    /// For an outline that is the whole card.
    pub fn nominal() -> Self {
        Self::new(FIRST / WHOLE, WHOLE.recip())
    }

    /// From the spacing of the marks, for an outline of about `extent` whose edges may be trimmed
    /// or hidden. It has yet to be anchored.
    pub fn from_marks(marks: &[Mark], extent: Vec2) -> Option<Self> {
        let ((columns, left), (rows, top)) =
            (spacing(marks, 0, extent.x)?, spacing(marks, 1, extent.y)?);
        let counts = Vec2::new(columns, rows);
        Some(Self::new(Vec2::new(left, top) / counts, counts.recip()))
    }

    /// Moves the grid by whole places to where the outline's edges and the marks put it.
    /// `is_border` tells for each axis which of its two edges are the picture's.
    pub fn anchored(mut self, marks: &[Mark], is_border: [[bool; 2]; 2]) -> Self {
        let places: Vec<(Vec2, f32)> =
            marks.iter().map(|mark| (self.place(mark.at), mark.weight())).collect();
        let on_lattice: Vec<(Vec2, f32)> = places
            .into_iter()
            .filter(|(place, _)| ((place - place.round()) / ON_GRID).length() < NEAR_GRID)
            .collect();
        let edges = [0, 1].map(|axis| {
            [0.0, 1.0]
                .map(|share| self.place(Vec2::splat(0.5) + Vec2::AXES[axis] * (share - 0.5))[axis])
        });

        self.is_adrift = false;
        for axis in 0..2 {
            let places: Vec<(f32, f32)> =
                on_lattice.iter().map(|(place, weight)| (place[axis].round(), *weight)).collect();
            let by_digits = if axis == 0 { anchor::by_digits(&places) } else { None };
            let anchor = by_digits
                .unwrap_or_else(|| anchor::by_edges(&places, axis, edges[axis], is_border[axis]));
            self.origin[axis] += anchor.first * self.step[axis];
            self.is_adrift |= anchor.is_adrift;
        }
        self
    }

    /// Whether refining has dragged it so far that it may have slipped a column or a row.
    pub fn is_strained(&self) -> bool {
        self.warp.iter().flatten().any(|shift| shift.abs().cmpgt(MOST_WARP).any())
    }

    pub fn share(&self, place: Vec2) -> Vec2 {
        // The warp changes so slowly that two steps undo it.
        let straight = self.origin + place * self.step;
        straight + self.warp_at(straight + self.warp_at(straight) * self.step) * self.step
    }

    pub fn place(&self, share: Vec2) -> Vec2 {
        (share - self.origin) / self.step - self.warp_at(share)
    }

    fn warp_at(&self, share: Vec2) -> Vec2 {
        let within = (share - FIRST / WHOLE) / (LAST / WHOLE) * CELLS;
        let cell = within.floor().max(Vec2::ZERO).min(CELLS - 1.0);
        let (x, y, part) = (cell.x as usize, cell.y as usize, within - cell);
        let down = |x: usize| self.warp[x][y].lerp(self.warp[x][y + 1], part.y);
        down(x).lerp(down(x + 1), part.x)
    }

    /// A mark's nearest place, and how far from it the mark lies.
    fn miss(&self, mark: &Mark) -> (Vec2, Vec2) {
        let place = self.place(mark.at);
        let nearest = place.round().max(Vec2::ZERO).min(LAST);
        (nearest, place - nearest)
    }

    /// A mask for each column, with the last row as bit 0. Holes off the grid count too.
    pub fn nearest_to_holes(&self, marks: &[Mark]) -> [u16; CARD_COLUMNS] {
        let mut masks = [0; CARD_COLUMNS];
        for (place, miss) in marks.iter().filter(|mark| mark.is_hole).map(|mark| self.miss(mark)) {
            if miss.abs().max_element() <= 0.5 {
                masks[place.x as usize] |= 1 << (LAST.y - place.y) as u16;
            }
        }
        masks
    }

    pub fn tally(&self, marks: &[Mark]) -> Tally {
        const PART: usize = 10;
        let (mut whole, mut parts) = (Tally::default(), [Tally::default(); CARD_COLUMNS / PART]);
        let mut just_beyond = 0;
        for mark in marks {
            let (place, miss) = self.miss(mark);
            if miss.abs().max_element() <= 0.5 {
                whole.count(mark, is_on_grid(miss));
                parts[place.x as usize / PART].count(mark, is_on_grid(miss));
            } else if mark.is_hole && is_on_grid(miss.abs() - Vec2::X) {
                just_beyond += 1;
            }
        }
        let is_astray = |part: Tally| {
            let holes_stray = part.stray_holes >= 3 && part.stray_holes > part.holes;
            let print_holds_it = 5 * part.print > part.stray_print;
            holes_stray && !print_holds_it
        };
        // Among few holes, one in a column that the card has not got shows the grid to be out.
        let is_short = FEW_HOLES * just_beyond > whole.holes;
        Tally { is_astray: is_short || parts.into_iter().any(is_astray), ..whole }
    }

    /// Bent smoothly to the marks, however far a bowed card, a lens or a wrong outline takes them
    /// from straight. It has to be anchored again.
    pub fn bent(&self, marks: &[Mark]) -> Option<Self> {
        let straight = Self::new(self.origin, self.step);
        let placed: Vec<_> = marks.iter().map(|mark| (*mark, straight.place(mark.at))).collect();
        let bent = |bend: Bend| Self {
            warp: from_fn(|x| from_fn(|y| bend.shift(knot(x, y)))),
            ..straight.clone()
        };
        let on_lattice = |grid: &Self| {
            let places = marks.iter().map(|mark| (grid.place(mark.at), mark.weight()));
            places.filter(|(place, _)| is_on_grid(place - place.round())).map(|on| on.1).sum()
        };
        best(Bend::candidates(&placed).map(bent), on_lattice)
    }

    /// Whether the two count a different number of columns or rows between some of the holes.
    pub fn slips_against(&self, other: &Self, marks: &[Mark]) -> bool {
        let holes = marks.iter().filter(|mark| mark.is_hole);
        let misses = holes.map(|mark| (self.miss(mark), other.miss(mark)));
        let on_both = misses.filter(|(one, other)| is_on_grid(one.1) && is_on_grid(other.1));
        let offsets: Vec<Vec2> = on_both.map(|(one, other)| one.0 - other.0).collect();
        offsets.windows(2).any(|pair| pair[0] != pair[1])
    }

    /// Bends the grid towards the marks: first as a whole, then more and more locally.
    pub fn refined(mut self, marks: &[Mark]) -> Self {
        // A few marks that are not holes are writing or dirt, and no guide.
        let is_printed = marks.iter().filter(|mark| !mark.is_hole).count() >= LEAST_PRINT;
        let marks: Vec<&Mark> = marks.iter().filter(|mark| mark.is_hole || is_printed).collect();
        for (reach, tolerance) in PASSES {
            let misses: Vec<(Vec2, Vec2, f32)> = (marks
                .iter()
                .map(|mark| (self.miss(mark), mark.weight())))
            .map(|((place, miss), weight)| {
                (place, miss, weight * (1.0 - (miss / ON_GRID / tolerance).length_squared()))
            })
            .filter(|(_, _, weight)| *weight > 0.0)
            .collect();
            for (x, y) in (0..KNOTS[0]).flat_map(|x| (0..KNOTS[1]).map(move |y| (x, y))) {
                let knot = self.place(knot(x, y));
                let mut fit = ShiftFit::new(STIFFNESS);
                for &(place, miss, weight) in &misses {
                    let apart = (place - knot) * LENGTHS;
                    let nearness = (1.0 + apart.length_squared() / (reach * reach)).powi(-3);
                    let terms = Vec3::new(1.0, apart.x / SLOPE_SPAN, apart.y / SLOPE_SPAN);
                    fit.add(terms, miss, weight * nearness);
                }
                self.warp[x][y] += fit.solve()[0];
            }
        }
        self
    }
}

/// How many places span the outline along one axis, and where they fall, from 0 to 1.
fn spacing(marks: &[Mark], axis: usize, expected: f32) -> Option<(f32, f32)> {
    /// Counts are tried within this share of `expected`, and `STEP` places apart.
    const RANGE: f32 = 0.16;
    const STEP: f32 = 0.08;
    let mut waves = vec![Vec2::ZERO; (2.0 * RANGE * expected / STEP) as usize];
    let least = expected * (1.0 - RANGE);
    for mark in marks {
        let turn = Vec2::from_angle(TAU * STEP * mark.at[axis]);
        let mut wave = Vec2::from_angle(TAU * least * mark.at[axis]) * mark.weight();
        for sum in &mut waves {
            *sum += wave;
            wave = turn.rotate(wave);
        }
    }
    let counted =
        waves.into_iter().enumerate().map(|(index, wave)| (least + STEP * index as f32, wave));
    let (count, wave) =
        best(counted, |(count, wave)| wave.length() * (1.0 - (count / expected - 1.0).abs()))?;
    Some((count, (wave.to_angle() / TAU).rem_euclid(1.0)))
}
