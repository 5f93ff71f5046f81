//! A small convolutional network, as `scripts/judge/train.py` lays it out. It works in whole numbers,
//! which is quicker and gives every machine the same result.

use bytemuck::cast;
use glam::Vec4;
use wide::{i16x8, i32x4};

/// Samples to a side of a cell of the output.
pub(super) const CELL: usize = 4;

/// Binary places. In 16 bits a weight can reach 8 and a value 128, far beyond what training gives.
const WEIGHT_PLACES: u32 = 12;
const VALUE_PLACES: u32 = 8;
/// Points of zero round each plane: as far as any kernel reaches.
const BORDER: usize = 2;

/// Two neighbouring values of a point, which one instruction multiplies and adds.
type Pair = [i16; 2];

pub(super) struct Network {
    first: Layer<4>,
    middle: [Layer<8>; 4],
    last: Layer<1>,
}

impl Network {
    /// From each layer's kernel and then its bias, as little-endian half-precision numbers.
    pub fn new(file: &[u8]) -> Self {
        let halves =
            file.as_chunks().0.iter().map(|bytes| half::f16::from_le_bytes(*bytes).to_f32());
        let numbers = &mut halves.chain(std::iter::repeat(0.0));
        let shapes = [[4, 2, 1, 16], [3, 1, 1, 32], [3, 1, 2, 32], [3, 1, 1, 32]];
        Self {
            first: Layer::new([4, 2, 1, 4], numbers),
            middle: shapes.map(|shape| Layer::new(shape, numbers)),
            last: Layer::new([1, 1, 1, 32], numbers),
        }
    }

    /// Rows of cells from rows of samples. Both sides are whole numbers of cells.
    pub fn run(&self, input: &[Vec4], width: usize) -> Vec<Vec4> {
        let mut planes = Planes::new(width, input.len() / width, 2);
        for ((x, y), sample) in planes.points().zip(input) {
            let values = (*sample * (1 << VALUE_PLACES) as f32).as_i16vec4().to_array();
            planes.point_mut(x, y).as_flattened_mut().copy_from_slice(&values);
        }
        let planes = self.first.rectified(&planes);
        let planes = self.middle.iter().fold(planes, |planes, layer| layer.rectified(&planes));
        let unit = (1 << (WEIGHT_PLACES + VALUE_PLACES)) as f32;
        let cell =
            |(x, y)| self.last.sums(&planes, x, y)[0].to_array().map(|sum| sum as f32 / unit);
        planes.points().map(cell).map(Vec4::from_array).collect()
    }
}

struct Planes {
    width: usize,
    height: usize,
    /// Pairs to a point.
    depth: usize,
    pairs: Vec<Pair>,
}

impl Planes {
    fn new(width: usize, height: usize, depth: usize) -> Self {
        let pairs = vec![[0; 2]; (width + 2 * BORDER) * (height + 2 * BORDER) * depth];
        Self { width, height, depth, pairs }
    }

    fn points(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let width = self.width;
        (0..self.height).flat_map(move |y| (0..width).map(move |x| (x, y)))
    }

    /// Of a point that is counted from the border's corner.
    fn start(&self, x: usize, y: usize) -> usize {
        (y * (self.width + 2 * BORDER) + x) * self.depth
    }

    fn point(&self, x: usize, y: usize) -> &[Pair] {
        &self.pairs[self.start(x + BORDER, y + BORDER)..][..self.depth]
    }

    fn point_mut(&mut self, x: usize, y: usize) -> &mut [Pair] {
        let start = self.start(x + BORDER, y + BORDER);
        &mut self.pairs[start..][..self.depth]
    }
}

/// It has four times `N` outputs.
struct Layer<const N: usize> {
    side: usize,
    stride: usize,
    dilation: usize,
    /// By row, column and pair of inputs. Each output has its two weights side by side.
    kernel: Vec<[i16x8; N]>,
    bias: [i32x4; N],
}

impl<const N: usize> Layer<N> {
    fn new(
        [side, stride, dilation, inputs]: [usize; 4],
        numbers: &mut impl Iterator<Item = f32>,
    ) -> Self {
        let mut outputs = |places: u32| {
            let mut next = |()| (numbers.next().unwrap_or(0.0) * (1 << places) as f32).round();
            [(); N].map(|()| [(); 4].map(&mut next))
        };
        let weights = |_| {
            let pair = [outputs(WEIGHT_PLACES), outputs(WEIGHT_PLACES)];
            let four = |four: usize| std::array::from_fn(|at| pair[at % 2][four][at / 2] as i16);
            std::array::from_fn(four).map(i16x8::from_array)
        };
        let kernel = (0..side * side * inputs / 2).map(weights).collect();
        let bias = outputs(WEIGHT_PLACES + VALUE_PLACES);
        let bias = bias.map(|four| i32x4::from_array(four.map(|bias| bias as i32)));
        Self { side, stride, dilation, kernel, bias }
    }

    /// A layer that keeps the depth adds to its input.
    fn rectified(&self, input: &Planes) -> Planes {
        let mut output = Planes::new(input.width / self.stride, input.height / self.stride, 2 * N);
        let half = i32x4::splat(1 << (WEIGHT_PLACES - 1));
        for (x, y) in output.points() {
            let sums = self.sums(input, x, y).map(|sums| (sums + half) >> WEIGHT_PLACES);
            let kept = if input.depth == output.depth { input.point(x, y) } else { &[[0; 2]; 16] };
            let (values, kept) = (output.point_mut(x, y).as_flattened_mut(), kept.as_flattened());
            let sums: &[i32] = bytemuck::cast_slice(&sums);
            for ((value, sum), kept) in values.iter_mut().zip(sums).zip(kept) {
                *value = sum.wrapping_add((*kept).into()).clamp(0, i16::MAX.into()) as i16;
            }
        }
        output
    }

    #[inline(always)]
    fn sums(&self, input: &Planes, x: usize, y: usize) -> [i32x4; N] {
        let corner = |at: usize| at * self.stride + BORDER - (self.side - 1) / 2 * self.dilation;
        // Taps that lie side by side are taken in one run.
        let together = if self.dilation == 1 { self.side } else { 1 };
        let (mut sums, mut kernel) = (self.bias, self.kernel.as_slice());
        for row in 0..self.side {
            for column in (0..self.side).step_by(together) {
                let start = input
                    .start(corner(x) + column * self.dilation, corner(y) + row * self.dilation);
                let run;
                (run, kernel) = kernel.split_at(together * input.depth);
                for (pair, weights) in input.pairs[start..].iter().zip(run) {
                    let pair: i16x8 = cast(i32x4::splat(cast(*pair)));
                    for four in 0..N {
                        sums[four] += weights[four].dot(pair);
                    }
                }
            }
        }
        sums
    }
}
