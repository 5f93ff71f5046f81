//! A small convolutional network, as `scripts/judge/train.py` lays it out. It only multiplies and
//! adds, in a fixed order, so every machine gets the same result.

use glam::Vec4;

/// Samples to a side of a cell of the output.
pub(super) const CELL: usize = 4;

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
        let mut planes = Planes::new(width, input.len() / width, 4);
        input.iter().for_each(|sample| planes.push(&[*sample], f32::MIN));
        let planes = self.first.rectified(&planes);
        let planes = self.middle.iter().fold(planes, |planes, layer| layer.rectified(&planes));
        let cells = (0..planes.height).flat_map(|y| (0..planes.width).map(move |x| (x, y)));
        cells.map(|(x, y)| self.last.sums(&planes, x, y)[0]).collect()
    }
}

/// About half of what a layer gives is zero, and only the rest is kept and multiplied.
struct Planes {
    width: usize,
    height: usize,
    depth: usize,
    /// Each with its index in its row, which is `depth` to a point.
    values: Vec<(u32, f32)>,
    /// Where each point's values begin, and then where the last one's end.
    starts: Vec<usize>,
}

impl Planes {
    fn new(width: usize, height: usize, depth: usize) -> Self {
        Self {
            width,
            height,
            depth,
            values: vec![(0, 0.0); width * height * depth],
            starts: vec![0],
        }
    }

    /// The next point, less its values up to `floor`.
    #[inline]
    fn push(&mut self, point: &[Vec4], floor: f32) {
        let done = self.starts.len() - 1;
        let (mut end, mut index) = (self.starts[done], (done % self.width * self.depth) as u32);
        for four in point {
            for value in four.to_array() {
                self.values[end] = (index, value);
                end += usize::from(value > floor);
                index += 1;
            }
        }
        self.starts.push(end);
    }

    /// Of the points of row `y` from `left` up to `right`.
    #[inline]
    fn run(&self, y: usize, left: usize, right: usize) -> &[(u32, f32)] {
        let start = |x: usize| self.starts[y * self.width + x.min(self.width)];
        &self.values[start(left)..start(right)]
    }
}

/// It has four times `N` outputs.
struct Layer<const N: usize> {
    side: usize,
    stride: usize,
    dilation: usize,
    /// By row, column and input.
    kernel: Vec<[Vec4; N]>,
    bias: [Vec4; N],
}

impl<const N: usize> Layer<N> {
    fn new(
        [side, stride, dilation, inputs]: [usize; 4],
        numbers: &mut impl Iterator<Item = f32>,
    ) -> Self {
        let mut outputs =
            || [(); N].map(|()| Vec4::from_array([(); 4].map(|()| numbers.next().unwrap_or(0.0))));
        let kernel = (0..side * side * inputs).map(|_| outputs()).collect();
        Self { side, stride, dilation, kernel, bias: outputs() }
    }

    /// A layer that keeps the depth adds to its input.
    fn rectified(&self, input: &Planes) -> Planes {
        let mut output = Planes::new(input.width / self.stride, input.height / self.stride, 4 * N);
        for y in 0..output.height {
            for x in 0..output.width {
                let mut sums = self.sums(input, x, y);
                if input.depth == output.depth {
                    for &(index, value) in input.run(y, x, x + 1) {
                        sums[index as usize / 4 % N][index as usize % 4] += value;
                    }
                }
                output.push(&sums, 0.0);
            }
        }
        output
    }

    /// Beyond its border the input is zero.
    #[inline]
    fn sums(&self, input: &Planes, x: usize, y: usize) -> [Vec4; N] {
        let margin = (self.side - 1) / 2 * self.dilation;
        // Taps that lie side by side are taken in one run.
        let together = if self.dilation == 1 { self.side } else { 1 };
        let mut sums = self.bias;
        for row in 0..self.side {
            let y = (y * self.stride + row * self.dilation).wrapping_sub(margin);
            let mut column = 0;
            while y < input.height && column < self.side {
                let left = x * self.stride + column * self.dilation;
                let first = (row * self.side + column + margin)
                    .wrapping_sub(left)
                    .wrapping_mul(input.depth);
                let run = input.run(
                    y,
                    left.saturating_sub(margin),
                    (left + together).saturating_sub(margin),
                );
                sums = self.added(sums, run, first);
                column += together;
            }
        }
        sums
    }

    #[inline(always)]
    fn added(&self, mut sums: [Vec4; N], run: &[(u32, f32)], first: usize) -> [Vec4; N] {
        for &(index, value) in run {
            let (weights, value) =
                (&self.kernel[first.wrapping_add(index as usize)], Vec4::splat(value));
            let mut lane = 0;
            while lane < N {
                sums[lane] += weights[lane] * value;
                lane += 1;
            }
        }
        sums
    }
}
