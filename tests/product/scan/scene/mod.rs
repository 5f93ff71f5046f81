//! A seeded simulator of photographs: paper on a table, a light and a camera.

mod draw;
mod paper;
mod random;
mod trouble;

use glam::{Vec2, Vec3};

pub use paper::{Form, Paper};
pub use trouble::Trouble;

#[derive(Clone)]
pub struct Scene {
    pub seed: u64,
    /// Later ones lie on top.
    pub papers: Vec<Paper>,
    pub ground: Vec3,
    /// How strongly the ground is streaked, like wood.
    pub grain: f32,
    /// What is printed or woven on the ground, and in what colour.
    pub pattern: Option<(Pattern, Vec3)>,
    /// The ground's colour beyond a line across the table.
    pub second_ground: Option<Vec3>,
    /// Where the paper's shadow falls, in millimetres, and how dark it is.
    pub shadow: (Vec2, f32),
    /// Opaque ellipses on top: a middle, the radii and a colour.
    pub covers: Vec<(Vec2, Vec2, Vec3)>,
    /// Sticky tape on top: a middle, half its size, and the share of each colour that it lets by.
    pub films: Vec<(Vec2, Vec2, Vec3)>,
    /// A lamp's reflection: a middle, a radius, and how nearly it whitens.
    pub glare: Option<(Vec2, f32, f32)>,
    /// The share of the light that is lost across the picture, and under a hand's shadow.
    pub falloff: f32,
    pub hand_shadow: f32,
    pub dpi: f32,
    pub angle: f32,
    /// The camera's tilt from straight above, in radians, as a direction on the table.
    pub tilt: Vec2,
    /// Barrel distortion at the corners, as a share.
    pub lens: f32,
    /// Table shown round the paper, in millimetres. Less than none cuts the paper off.
    pub margin: Vec2,
    /// In pixels, and in levels.
    pub blur: f32,
    pub noise: f32,
    pub jpeg_quality: u8,
    pub is_grey: bool,
    pub is_bitonal: bool,
}

#[derive(Clone, Copy)]
pub enum Pattern {
    CuttingMat,
    PrintedPage,
    Cloth,
}
