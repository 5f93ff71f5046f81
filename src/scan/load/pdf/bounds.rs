//! Upright rectangles on the page as shown, where y runs down.

use glam::{Affine2, Vec2};

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Bounds {
    pub fn round(points: impl IntoIterator<Item = Vec2>) -> Self {
        let none = Self { low: Vec2::MAX, high: Vec2::MIN };
        let grown =
            |so_far: Self, point| Self { low: so_far.low.min(point), high: so_far.high.max(point) };
        points.into_iter().fold(none, grown)
    }

    pub fn of(low: Vec2, high: Vec2, placing: Affine2) -> Self {
        Self::round(corners(low, high, placing))
    }

    /// An image fills the unit square.
    pub fn of_image(placing: Affine2) -> Self {
        Self::of(Vec2::ZERO, Vec2::ONE, placing)
    }

    pub fn within(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// A line has no area, but is not empty.
    pub fn is_empty(&self) -> bool {
        self.low.cmpgt(self.high).any()
    }

    /// To touch at the edge is not enough.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.low.cmplt(other.high).all() && other.low.cmplt(self.high).all()
    }

    pub fn area(&self) -> f32 {
        (self.high - self.low).max(Vec2::ZERO).element_product()
    }
}

/// In order round the rectangle.
pub(super) fn corners(low: Vec2, high: Vec2, placing: Affine2) -> [Vec2; 4] {
    [low, low.with_x(high.x), high, high.with_x(low.x)].map(|at| placing.transform_point2(at))
}

/// Whether a path of these points is one upright rectangle.
pub(super) fn is_rectangle(path: &[Vec2]) -> bool {
    /// In points: less than a pixel at 600 dpi.
    const ROUNDING: f32 = 0.1;
    let is_upright = |from: Vec2, to: Vec2| (to - from).abs().min_element() < ROUNDING;
    match *path {
        [a, b, c, d] | [a, b, c, d, _] if path.get(4).is_none_or(|e| e.distance(a) < ROUNDING) => {
            [(a, b), (b, c), (c, d), (d, a)].into_iter().all(|(from, to)| is_upright(from, to))
        }
        _ => false,
    }
}
