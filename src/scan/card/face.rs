//! A grid laid on the picture, and the judging of its 960 places.

use glam::Vec2;

use super::grid::Grid;
use super::quad::Quad;
use super::sharpness;
use crate::medium::dimensions::card;
use crate::medium::{CARD_COLUMNS, CARD_ROWS};
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::Axes;
use crate::scan::judge::{Places, Row, Stencil};
use crate::scan::network::Surface;
use crate::scan::pyramid::{Level, Pyramid};
use crate::scan::statistics::around;

/// Holes are sampled from a copy with one to two times this many pixels to a column.
const PIXELS_A_COLUMN: f32 = 9.0;
/// The same for the network, which takes eight samples to a column.
const NETWORK_PIXELS_A_COLUMN: f32 = 7.0;
/// Its twelve samples to a row lie further apart, so each is the mean of two, this far each way.
const SAMPLE_ASIDE: f32 = 1.0 / 48.0;
/// Where the ground is sampled, as a share of the outline: clear of its shadow.
const OUTSIDE: Vec2 = Vec2::new(0.014, 0.032);
/// As a share of the plainest ground's contrast.
const WEAKEST_GROUND: f32 = 0.35;
/// A ground this near the paper, as a share of the paper's brightness, hardly shows in a hole.
pub(super) const FAINT: f32 = 0.25;
pub(super) const LAST_ROW: usize = CARD_ROWS as usize - 1;

pub(super) struct Face<'a> {
    pub pyramid: &'a Pyramid,
    pub quad: Quad,
    pub grid: Grid,
}

impl<'a> Face<'a> {
    /// A place in columns and rows from the top left one.
    pub fn point(&self, column: f32, row: f32) -> Vec2 {
        self.quad.point(self.grid.share(Vec2::new(column, row)))
    }

    pub fn axes(&self, column: f32, row: f32) -> Axes {
        let origin = self.point(column, row);
        Axes {
            origin,
            along: self.point(column + 1.0, row) - origin,
            across: self.point(column, row + 1.0) - origin,
        }
    }

    pub fn pitch(&self) -> f32 {
        self.axes(40.0, 5.0).along.length()
    }

    pub fn level(&self) -> &'a Level {
        self.pyramid.showing(self.pitch(), PIXELS_A_COLUMN)
    }

    pub fn is_too_blurred(&self) -> bool {
        let millimetre = self.pitch() / card::COLUMN_PITCH;
        let sides = (0..4).map(|side| (self.quad.corners[side], self.quad.corners[(side + 1) % 4]));
        let probes = sides.flat_map(|(from, to)| {
            (1..8).map(move |step| {
                (
                    from.lerp(to, step as f32 / 8.0),
                    (to - from).normalize_or_zero().perp() * millimetre,
                )
            })
        });
        sharpness::is_too_blurred(self.pyramid, probes)
    }

    /// Whether it is of one colour, and ends in something else on all four sides.
    pub fn stands_out(&self) -> bool {
        let level = self.pyramid.showing(self.pitch(), 2.0);
        let along = |side: usize, outwards: f32| {
            colour::median(beside(side, outwards).map(|share| level.at(self.quad.point(share))))
        };
        let paper = colour::median((0..4).map(|side| along(side, -1.0)));
        (0..4).all(|side| {
            let (inside, outside) = (along(side, -1.0), along(side, 0.6));
            inside.distance(outside) > 9.0
                && inside.distance(paper) < 0.2 * paper.x
                && paper.x > 70.0
        })
    }

    /// Whether much of what lies along one side is faint.
    pub fn has_faint_side(&self, paper: Colour) -> bool {
        let level = self.pyramid.showing(self.pitch(), 2.0);
        let is_faint = |point: &Vec2| {
            self.pyramid.contains(*point) && level.at(*point).distance(paper) < FAINT * paper.x
        };
        (0..4).any(|side| {
            beside(side, 1.0).map(|at| self.quad.point(at)).filter(is_faint).count() >= 5
        })
    }

    /// Along the worst side, the share of the outline that has something other than ground inside it.
    pub fn filling(&self, paper: Colour, grounds: &[Colour]) -> f32 {
        let level = self.pyramid.showing(self.pitch(), 3.0);
        let is_ground = |point: Vec2| {
            let seen = level.at(self.quad.point(point));
            grounds.iter().any(|ground| seen.distance(*ground) < 0.3 * ground.distance(paper))
        };
        let filled = |side| beside(side, -0.5).filter(|&point| !is_ground(point)).count();
        (0..4).map(filled).min().unwrap_or(0) as f32 / beside(0, 0.0).count() as f32
    }

    /// For each column, the colour between its rows and its neighbours'.
    pub fn papers(&self) -> Vec<Colour> {
        let level = self.level();
        let between = |column: usize| {
            (0..LAST_ROW)
                .map(move |row| level.at(self.point(column as f32 + 0.5, row as f32 + 0.5)))
        };
        let own: Vec<Colour> =
            (0..CARD_COLUMNS).map(|column| colour::median(between(column))).collect();
        (0..CARD_COLUMNS)
            .map(|column| colour::median(own[around(column, 25, CARD_COLUMNS)].iter().copied()))
            .collect()
    }

    /// For each column, bit 0 (the bottom row) first. `grounds` are what lies round the card.
    pub fn places(&self, papers: &[Colour], grounds: &[Colour], marked: &[u16]) -> Places<'a> {
        let rows = || (0..=LAST_ROW).rev().map(|row| row as f32);
        let column = |column: usize| Row {
            level: self.level(),
            places: rows().map(|row| self.axes(column as f32, row)).collect(),
            paper: papers[column],
            grounds: grounds.to_vec(),
            marked: marked[column],
            is_anchored: true,
        };
        Places::sample(
            (0..CARD_COLUMNS).map(column).collect(),
            rows().collect(),
            &stencil(),
            self.pyramid.size(),
        )
    }
}

impl Surface for Face<'_> {
    fn line(&self, column: f32, rows: &[f32]) -> Vec<Colour> {
        let level = self.pyramid.showing(self.pitch(), NETWORK_PIXELS_A_COLUMN);
        // Between one row and the next a column is as good as straight.
        let mut last: Option<(f32, Vec2, Vec2)> = None;
        let sample = |&row: &f32| {
            let near = last.filter(|(from, ..)| (0.0..1.0).contains(&(row - from)));
            let (from, start, down) = *last.insert(near.unwrap_or_else(|| {
                let start = self.point(column, row);
                (row, start, self.point(column, row + 1.0) - start)
            }));
            let at = |aside: f32| level.at(start + down * (row - from + aside));
            at(-SAMPLE_ASIDE).midpoint(at(SAMPLE_ASIDE))
        };
        rows.iter().map(sample).collect()
    }
}

/// Shares of the outline along one side, so many times `OUTSIDE` beyond it.
fn beside(side: usize, outwards: f32) -> impl Iterator<Item = Vec2> {
    (1..10).map(move |step| {
        let (run, out) = (0.1 * step as f32, OUTSIDE * outwards);
        [(run, -out.y), (1.0 + out.x, run), (run, 1.0 + out.y), (-out.x, run)][side].into()
    })
}

/// Whether an outline holds one surface. Its light may change, but not often or abruptly.
pub(super) fn is_one_sheet(pyramid: &Pyramid, quad: &Quad) -> bool {
    const BLOCKS: [usize; 2] = [10, 5];
    let level = pyramid.showing(quad.length(), 400.0);
    let block = |x: usize, y: usize| {
        let within = |at: usize| {
            Vec2::new((at as f32 * 0.618).fract(), (at as f32 + 0.5) / 12.0) * 0.9 + 0.05
        };
        let share = |at: usize| {
            (Vec2::new(x as f32, y as f32) + within(at))
                / Vec2::new(BLOCKS[0] as f32, BLOCKS[1] as f32)
        };
        colour::commonest::<12>(&std::array::from_fn(|at| level.at(quad.point(share(at)))))
    };
    let blocks: Vec<Vec<Colour>> =
        (0..BLOCKS[0]).map(|x| (0..BLOCKS[1]).map(|y| block(x, y)).collect()).collect();
    let is_abrupt =
        |(one, other): &(&Colour, &Colour)| one.distance(**other) > 0.35 * one.x.max(other.x) + 4.0;
    let across = blocks.iter().flat_map(|column| column.iter().zip(&column[1..]));
    let along = blocks.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
    let abrupt = across.chain(along).filter(is_abrupt).count();
    // A card is black only against a light.
    let is_black = colour::median(blocks.into_iter().flatten()).x < 30.0;
    abrupt <= 36
        && (!is_black || grounds(pyramid, quad).first().is_some_and(|ground| ground.x > 200.0))
}

/// The distinct colours just outside an outline, commonest first.
pub(super) fn grounds(pyramid: &Pyramid, quad: &Quad) -> Vec<Colour> {
    let level = pyramid.showing(quad.length(), 200.0);
    let paper =
        colour::median((0..64).map(|at| {
            level.at(quad.point((Vec2::new((at % 8) as f32, (at / 8) as f32) + 0.5) / 8.0))
        }));
    let round = |step: usize| {
        let share = (step as f32 + 0.5) / 12.0;
        [
            (share, -OUTSIDE.y),
            (share, 1.0 + OUTSIDE.y),
            (-OUTSIDE.x, share),
            (1.0 + OUTSIDE.x, share),
        ]
    };
    let points = (0..12)
        .flat_map(round)
        .map(|share| quad.point(share.into()))
        .filter(|&point| pyramid.contains(point));
    let mut seen: Vec<Colour> = points.map(|point| level.at(point)).collect();
    // Another card may lie alongside.
    let is_paper = |colour: &Colour| colour.distance(paper) < 0.1 * paper.x;
    if seen.iter().filter(|colour| !is_paper(colour)).count() >= 10 {
        seen.retain(|colour| !is_paper(colour));
    }
    let mut grounds: Vec<Colour> = Vec::new();
    while seen.len() >= 4 {
        let is_like =
            |one: Colour, other: Colour| one.distance(other) < 3.0 + 0.2 * one.distance(paper);
        let likes = |one: Colour| seen.iter().copied().filter(move |&other| is_like(one, other));
        let Some(commonest) = seen
            .iter()
            .copied()
            .max_by_key(|&one| likes(one).count())
            .filter(|&one| likes(one).count() >= 4)
        else {
            break;
        };
        grounds.push(colour::median(likes(commonest)));
        seen.retain(|&other| !is_like(commonest, other));
    }
    // The print of a card alongside blurs into a pale colour, which would make holes of digits.
    let strongest = grounds.iter().map(|ground| ground.distance(paper)).fold(0.0, f32::max);
    grounds.retain(|ground| ground.distance(paper) >= WEAKEST_GROUND * strongest);
    grounds
}

/// In columns and rows. A hole reaches 0.316 to each side and 0.25 up and down.
fn stencil() -> Stencil {
    const ROUND: [(f32, f32); 12] = [
        (1.0, -0.8),
        (1.0, -0.27),
        (1.0, 0.27),
        (1.0, 0.8),
        (0.5, 1.0),
        (-0.5, 1.0),
        (-1.0, 0.8),
        (-1.0, 0.27),
        (-1.0, -0.27),
        (-1.0, -0.8),
        (-0.5, -1.0),
        (0.5, -1.0),
    ];
    let ring = |across: f32, down: f32| {
        // Points beside a hole stay level with it, however far out the ring lies.
        let level = |(x, y): (f32, f32)| {
            if x.abs() == 1.0 {
                Vec2::new(x * across, y * 0.23)
            } else {
                Vec2::new(x * 0.2, y * down)
            }
        };
        ROUND.map(level)
    };
    Stencil {
        core: std::array::from_fn(|at| Vec2::new(0.0, (at as f32 - 3.0) * 0.045)),
        inner: ring(0.16, 0.195),
        rim: ring(0.27, 0.23),
        outer: ring(0.5, 0.35),
        paper: std::array::from_fn(|at| {
            let (x, y) =
                [(-0.5, 0.33), (-0.5, 0.44), (0.0, 0.36), (0.0, 0.5), (0.5, 0.33), (0.5, 0.44)]
                    [at / 2];
            Vec2::new(x, if at % 2 == 0 { y } else { -y })
        }),
    }
}
