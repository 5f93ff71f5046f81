//! A rectangle as a camera sees it.

use glam::Vec2;
use imageproc::geometric_transformations::Projection;

use crate::medium::dimensions::card;
use crate::scan::geometry::encloses;

pub(super) const ASPECT: f32 = card::WIDTH / card::HEIGHT;
/// Of a corner: 46 degrees. Seen more aslant, a card's holes cannot be read anyway.
const LEAST_SINE: f32 = 0.72;
/// One side's length over its opposite's.
const TAPERS: std::ops::Range<f32> = 0.55..1.8;
/// How far trimming and a lens can change the logarithm of a card's aspect.
const TRIMMING: f32 = 0.12;

/// Corners clockwise on the screen. The first side runs along the card.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quad {
    pub corners: [Vec2; 4],
    /// From the unit square.
    projection: Projection,
}

impl Quad {
    /// None unless the corners are convex and could be a rectangle's.
    pub fn new(corners: [Vec2; 4]) -> Option<Self> {
        let side = |index: usize| corners[(index + 1) % 4] - corners[index % 4];
        let sine = |index: usize| side(index).normalize().perp_dot(side(index + 1).normalize());
        let is_square_enough = |index: usize| sine(index) > LEAST_SINE;
        let is_tapered =
            |index: usize| !TAPERS.contains(&(side(index).length() / side(index + 2).length()));
        if !(0..4).all(is_square_enough) || is_tapered(0) || is_tapered(1) {
            return None;
        }
        let unit_square = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        let projection = Projection::from_control_points(unit_square, corners.map(Into::into))?;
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
        (self.projection * (share.x, share.y)).into()
    }

    pub fn length(&self) -> f32 {
        self.point(Vec2::new(0.0, 0.5)).distance(self.point(Vec2::new(1.0, 0.5)))
    }

    fn breadth(&self) -> f32 {
        self.point(Vec2::new(0.5, 0.0)).distance(self.point(Vec2::new(0.5, 1.0)))
    }

    pub fn aspect(&self) -> f32 {
        self.length() / self.breadth()
    }

    /// `tolerance` is of the logarithm of its aspect, so 0.05 is about 5%.
    pub fn is_card_shaped(&self, tolerance: f32) -> bool {
        (self.aspect() / ASPECT).ln().abs() < tolerance
    }

    /// Whether it could be a card, seen from as far to one side as its taper shows.
    pub fn may_be_whole_card(&self) -> bool {
        self.is_card_shaped(TRIMMING + self.taper())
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
        self.spread(5).filter(|&point| encloses(&other.corners, point)).count() as f32 / 25.0
    }

    /// Points spread evenly over it, so many each way.
    pub fn spread(&self, count: usize) -> impl Iterator<Item = Vec2> {
        let cell = move |at: usize| Vec2::new((at % count) as f32, (at / count) as f32);
        (0..count * count).map(move |at| self.point((cell(at) + 0.5) / count as f32))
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
