//! The learnt judge. A piece is straightened, and a network says every half a pitch whether a hole
//! is centred there. It is not told where the places are, so it also finds holes that the grid
//! misses. It was trained on simulated pictures alone, by `scripts/judge/train.py`.

mod input;
mod layers;

use std::ops::Range;
use std::sync::LazyLock;

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use super::colour::Colour;
use layers::{CELL, Network};

/// Cells from one frame or column to the next.
const CELLS_ALONG: usize = 2;
/// Cells before and after a stretch that the network is shown for context.
const MARGIN: usize = 3;
/// Frames or columns that one thread takes at a time.
const LONGEST_STRETCH: usize = 44;
/// Two cells that point this near each other, in cells, mean one hole.
const SAME_HOLE: f32 = 1.1;

/// Whether each axis is turned.
const MIRRORS: [[bool; 2]; 4] = [[false, false], [true, false], [false, true], [true, true]];

/// The network for one medium, and the band of it that is looked at.
pub(super) struct Model {
    network: LazyLock<Network>,
    /// Cells from one channel or row to the next.
    cells_across: usize,
    /// The first and last cell across, counted from the feed track or the top row.
    band: [i32; 2],
}

pub(super) static TAPE: Model = Model {
    network: LazyLock::new(|| Network::new(include_bytes!("tape.weights"))),
    cells_across: 2,
    band: [-12, 12],
};

pub(super) static CARD: Model = Model {
    network: LazyLock::new(|| Network::new(include_bytes!("card.weights"))),
    cells_across: 3,
    band: [-3, 36],
};

/// A piece in the picture. Places are frames and channels, or columns and rows.
pub(super) trait Surface: Sync {
    /// The colours at one distance along it, and at each of these distances across.
    fn line(&self, along: f32, across: &[f32]) -> Vec<Colour>;
}

/// The middle of something that the network takes for a hole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Detection {
    pub place: Vec2,
    pub odds: f32,
}

/// What the network says of the stretches of a piece that it has been shown.
pub(super) struct Chart {
    model: &'static Model,
    /// The frame or column that it begins at.
    first: i32,
    /// For each cell along, the cells across, or none. Each has log odds on a hole, log odds on a
    /// hole of the other kind, and the way to whichever it is, in cells.
    cells: Vec<Vec<Vec4>>,
}

impl Chart {
    /// With nothing charted yet.
    pub fn new(model: &'static Model, along: Range<i32>) -> Self {
        Self { model, first: along.start, cells: vec![Vec::new(); along.len() * CELLS_ALONG] }
    }

    /// Charts those frames or columns that are wanted and not yet charted.
    pub fn extend(&mut self, surface: &dyn Surface, is_wanted: impl Fn(i32) -> bool) {
        let wanted = self.lines(|cell, along| self.cells[cell].is_empty() && is_wanted(along));
        self.chart(surface, &wanted, &MIRRORS[..1]);
    }

    /// Charts them again, as the mean of the piece and its three mirror images. The network's
    /// mistakes are seldom the same in all four.
    pub fn reconsider(&mut self, surface: &dyn Surface, is_wanted: impl Fn(i32) -> bool) {
        self.chart(surface, &self.lines(|_, along| is_wanted(along)), &MIRRORS);
    }

    /// The first cell of each frame or column that is chosen, by that cell and its own number.
    fn lines(&self, is_chosen: impl Fn(usize, i32) -> bool) -> Vec<usize> {
        let firsts = (0..self.cells.len()).step_by(CELLS_ALONG);
        firsts.filter(|&cell| is_chosen(cell, self.first + (cell / CELLS_ALONG) as i32)).collect()
    }

    fn chart(&mut self, surface: &dyn Surface, wanted: &[usize], mirrors: &[[bool; 2]]) {
        let runs = wanted.chunk_by(|one, next| next - one <= 2 * MARGIN);
        let stretches: Vec<Range<usize>> = runs
            .flat_map(|run| run.chunks(run.len().div_ceil(run.len().div_ceil(LONGEST_STRETCH))))
            .map(|run| run[0]..run[run.len() - 1] + CELLS_ALONG)
            .collect();
        let charted: Vec<_> =
            stretches.par_iter().map(|stretch| self.stretch(surface, stretch, mirrors)).collect();
        for (stretch, cells) in stretches.into_iter().zip(charted) {
            self.cells.splice(stretch, cells);
        }
    }

    fn stretch(
        &self,
        surface: &dyn Surface,
        stretch: &Range<usize>,
        mirrors: &[[bool; 2]],
    ) -> Vec<Vec<Vec4>> {
        let in_cells = |sample: usize| (sample as f32 + 0.5) / CELL as f32 - 0.5;
        let (length, breadth) =
            (stretch.len() + 2 * MARGIN, self.model.band[1] - self.model.band[0] + 1);
        let across: Vec<f32> = (0..breadth as usize * CELL)
            .map(|sample| self.place(Vec2::Y * in_cells(sample)).y)
            .collect();
        let width = length * CELL;
        let mut samples = vec![Colour::ZERO; width * across.len()];
        for x in 0..width {
            let along =
                self.place(Vec2::X * (stretch.start as f32 - MARGIN as f32 + in_cells(x))).x;
            for (y, colour) in surface.line(along, &across).into_iter().enumerate() {
                samples[y * width + x] = colour;
            }
        }
        let input = input::normalised(&samples, width);
        let mut cells = vec![Vec4::ZERO; input.len() / CELL / CELL];
        for &mirror in mirrors {
            let said = self.model.network.run(&mirrored(&input, width, mirror), width);
            let [along, across] = mirror.map(|is_turned| if is_turned { -1.0 } else { 1.0 });
            let share = Vec4::new(1.0, 1.0, along, across) / mirrors.len() as f32;
            cells
                .iter_mut()
                .zip(mirrored(&said, length, mirror))
                .for_each(|(mean, cell)| *mean += cell * share);
        }
        (MARGIN..length - MARGIN)
            .map(|x| cells[x..].iter().step_by(length).copied().collect())
            .collect()
    }

    fn scale(&self) -> Vec2 {
        Vec2::new(CELLS_ALONG as f32, self.model.cells_across as f32)
    }

    fn place(&self, cell: Vec2) -> Vec2 {
        (cell + Vec2::Y * self.model.band[0] as f32) / self.scale() + Vec2::X * self.first as f32
    }

    fn at(&self, place: Vec2) -> Option<Vec4> {
        let cell = ((place - self.place(Vec2::ZERO)) * self.scale()).round();
        let line = self.cells.get(cell.x as usize).filter(|_| cell.min_element() >= 0.0)?;
        line.get(cell.y as usize).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.cells.iter().all(Vec::is_empty)
    }

    pub fn is_whole(&self) -> bool {
        self.cells.iter().all(|line| !line.is_empty())
    }

    /// The log odds on a hole at a place, if that is charted.
    pub fn odds(&self, place: Vec2) -> Option<f32> {
        self.at(place).map(|cell| cell.x)
    }

    /// The same for the other kind of hole: a tape's feed hole, or a round one in a card.
    pub fn other_odds(&self, place: Vec2) -> Option<f32> {
        self.at(place).map(|cell| cell.y)
    }

    /// Every hole that is likelier than not, on a place or off it, in order along the piece.
    pub fn holes(&self) -> Vec<Detection> {
        self.peaks(|cell| cell.x)
    }

    /// Likewise for the other kind.
    pub fn others(&self) -> Vec<Detection> {
        self.peaks(|cell| cell.y)
    }

    fn peaks(&self, odds_of: impl Fn(Vec4) -> f32) -> Vec<Detection> {
        let claim = |x: usize, y: usize| {
            let cell = *self.cells.get(x)?.get(y)?;
            let (odds, way) = (odds_of(cell), Vec2::new(cell.z, cell.w));
            (odds > 0.0).then_some((odds, Vec2::new(x as f32, y as f32) + way))
        };
        let cells = self
            .cells
            .iter()
            .enumerate()
            .flat_map(|(x, line)| (0..line.len()).map(move |y| (x, y)));
        let peaks = cells.filter_map(|(x, y)| {
            let (odds, at) = claim(x, y)?;
            let is_outdone = (0..9).any(|near| {
                claim((x + near % 3).wrapping_sub(1), (y + near / 3).wrapping_sub(1)).is_some_and(
                    |other| {
                        (other.0, near) > (odds, 4)
                            && (other.1 - at).abs().max_element() < SAME_HOLE
                    },
                )
            });
            (!is_outdone).then(|| Detection { place: self.place(at), odds })
        });
        peaks.collect()
    }
}

fn mirrored(values: &[Vec4], width: usize, [along, across]: [bool; 2]) -> Vec<Vec4> {
    let mut turned = values.to_vec();
    if across {
        turned.reverse();
    }
    if along != across {
        turned.chunks_mut(width).for_each(<[Vec4]>::reverse);
    }
    turned
}
