//! Small pieces of plane geometry that tape and cards share.

use glam::{Mat3, Vec2, Vec3};

/// A position with the steps to the next place along the medium and across it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Axes {
    pub origin: Vec2,
    pub along: Vec2,
    pub across: Vec2,
}

impl Axes {
    /// Axes at right angles, with steps of one length.
    pub fn square(origin: Vec2, along: Vec2) -> Self {
        Self { origin, along, across: along.perp() }
    }

    #[inline]
    pub fn point(&self, along: f32, across: f32) -> Vec2 {
        self.origin + self.along * along + self.across * across
    }

    pub fn moved(&self, along: f32, across: f32) -> Self {
        Self { origin: self.point(along, across), ..*self }
    }

    /// How many steps along and across `point` lies.
    pub fn steps_to(&self, point: Vec2) -> Vec2 {
        let offset = point - self.origin;
        Vec2::new(offset.perp_dot(self.across), self.along.perp_dot(offset))
            / self.along.perp_dot(self.across)
    }
}

/// Weighted least squares for a shift that is linear in three terms.
#[derive(Clone, Copy)]
pub(super) struct ShiftFit {
    normal: Mat3,
    x: Vec3,
    y: Vec3,
}

impl ShiftFit {
    /// `stiffness` is the weight with which each term is held at zero.
    pub fn new(stiffness: Vec3) -> Self {
        Self { normal: Mat3::from_diagonal(stiffness), x: Vec3::ZERO, y: Vec3::ZERO }
    }

    pub fn add(&mut self, terms: Vec3, shift: Vec2, weight: f32) {
        let weighted = terms * weight;
        self.normal += Mat3::from_cols(weighted * terms.x, weighted * terms.y, weighted * terms.z);
        self.x += weighted * shift.x;
        self.y += weighted * shift.y;
    }

    /// The shift for one unit of each term.
    pub fn solve(&self) -> [Vec2; 3] {
        let inverse = self.normal.inverse();
        let (x, y) = (inverse * self.x, inverse * self.y);
        [0, 1, 2]
            .map(|term| Vec2::new(x[term], y[term]))
            .map(|shift| if shift.is_finite() { shift } else { Vec2::ZERO })
    }
}

/// `N` unit vectors evenly round a circle.
pub(super) fn compass<const N: usize>() -> [Vec2; N] {
    std::array::from_fn(|index| {
        Vec2::from_angle(std::f32::consts::TAU * (index as f32 + 0.5) / N as f32)
    })
}

/// Whether `point` is inside a convex polygon, of either winding.
pub(super) fn encloses(corners: &[Vec2], point: Vec2) -> bool {
    let sides = || {
        corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .map(|(&a, &b)| (b - a).perp_dot(point - a))
    };
    sides().all(|side| side >= 0.0) || sides().all(|side| side <= 0.0)
}
