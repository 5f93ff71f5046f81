//! A rectangle as a camera sees it.

use glam::{Mat3, Vec2, Vec3};

use crate::medium::dimensions::card;
use crate::scan::geometry::encloses;

pub(super) const ASPECT: f32 = card::WIDTH / card::HEIGHT;

/// Corners clockwise on the screen. The first side runs along the card.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quad {
    pub corners: [Vec2; 4],
    /// From the unit square.
    projection: Mat3,
}

impl Quad {
    /// None unless the corners are convex and could be a rectangle's.
    pub fn new(corners: [Vec2; 4]) -> Option<Self> {
        let side = |index: usize| corners[(index + 1) % 4] - corners[index % 4];
        let is_square_enough =
            |index: usize| side(index).normalize().perp_dot(side(index + 1).normalize()) > 0.72;
        let is_tapered = |index: usize| {
            !(0.55..1.8).contains(&(side(index).length() / side(index + 2).length()))
        };
        if !(0..4).all(is_square_enough) || is_tapered(0) || is_tapered(1) {
            return None;
        }
        let [origin, along, far, across] = corners.map(|corner| (corner - corners[0]).extend(1.0));
        let weights = Mat3::from_cols(along, across, -origin).inverse() * far;
        let projection = Mat3::from_cols(
            along * weights.x - origin * weights.z,
            across * weights.y - origin * weights.z,
            origin * weights.z,
        );
        Some(Self { corners, projection })
    }

    /// The same outline, starting from its next corner.
    pub fn turned(&self) -> Option<Self> {
        let [first, second, third, fourth] = self.corners;
        Self::new([second, third, fourth, first])
    }

    /// Where a point of the unit square lies in the picture.
    #[inline]
    pub fn point(&self, share: Vec2) -> Vec2 {
        let projected: Vec3 = self.projection * share.extend(1.0);
        self.corners[0] + projected.truncate() / projected.z
    }

    pub fn length(&self) -> f32 {
        self.point(Vec2::new(0.0, 0.5)).distance(self.point(Vec2::new(1.0, 0.5)))
    }

    pub fn breadth(&self) -> f32 {
        self.point(Vec2::new(0.5, 0.0)).distance(self.point(Vec2::new(0.5, 1.0)))
    }

    pub fn aspect(&self) -> f32 {
        self.length() / self.breadth()
    }

    pub fn is_card_shaped(&self, tolerance: f32) -> bool {
        (self.aspect() / ASPECT).ln().abs() < tolerance
    }

    /// How unequal its opposite sides are: 0 where it is seen from straight above.
    pub fn taper(&self) -> f32 {
        let side = |index: usize| self.corners[index].distance(self.corners[(index + 1) % 4]);
        (side(0) / side(2)).ln().abs() + (side(1) / side(3)).ln().abs()
    }

    pub fn middle(&self) -> Vec2 {
        self.point(Vec2::splat(0.5))
    }

    /// The share of this outline that lies within `other`.
    pub fn share_within(&self, other: &Self) -> f32 {
        let points = (0..25).map(|index| {
            self.point((Vec2::new((index % 5) as f32, (index / 5) as f32) + 0.5) / 5.0)
        });
        points.filter(|&point| encloses(&other.corners, point)).count() as f32 / 25.0
    }

    pub fn is_near(&self, other: &Self, reach: f32) -> bool {
        self.corners
            .iter()
            .all(|corner| other.corners.iter().any(|other| corner.distance(*other) < reach))
    }

    /// Cut into equal parts, so many along and so many across.
    pub fn tiles(&self, along: usize, across: usize) -> Vec<Self> {
        let counts = Vec2::new(along as f32, across as f32);
        let tile = |index: usize| {
            let first = Vec2::new((index % along) as f32, (index / along) as f32);
            Self::new(
                [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]
                    .map(|corner| self.point((first + corner) / counts)),
            )
        };
        (0..along * across).filter_map(tile).collect()
    }
}
