//! The troubles that can be added to an ordinary scene by degrees.

use fastrand::Rng;
use glam::{Vec2, Vec3, vec2, vec3};

use super::Paper;
use super::random::{BLACK, LID, PAPERS, between};
use super::{Form, Pattern, Scene};

impl Scene {
    /// `degree` runs from 0 to 1. At 1 most troubles are more than any reader could manage.
    pub fn with(mut self, trouble: Trouble, degree: f32) -> Self {
        let random = &mut Rng::with_seed(self.seed ^ 0x5eed);
        let scale = |mild: f32, severe: f32| mild + degree * (severe - mild);
        let size = self.papers[0].size();
        let somewhere = |random: &mut Rng| size * vec2(between(random, 0.15, 0.85), random.f32());
        let paper = &mut self.papers[0];
        match trouble {
            Trouble::Angle => self.angle += scale(0.1, 0.8),
            Trouble::Perspective => {
                (self.tilt, self.lens) = (self.tilt.normalize() * scale(0.2, 1.0), scale(0.0, 0.03))
            }
            Trouble::Curl => match &mut paper.form {
                Form::Tape { bend, curl, .. } => {
                    (*bend, *curl) = (scale(0.001, 0.012), scale(0.05, 0.35))
                }
                Form::Card { .. } => self.lens = scale(0.01, 0.06),
            },
            Trouble::Light => {
                (self.falloff, self.hand_shadow) = (scale(0.3, 0.7), scale(0.2, 0.75))
            }
            Trouble::Blur => self.blur = self.dpi / 25.4 * scale(0.15, 0.8),
            Trouble::Noise => self.noise = scale(6.0, 60.0),
            Trouble::Jpeg => (self.jpeg_quality, self.dpi) = (scale(45.0, 3.0) as u8, 120.0),
            Trouble::Small => (self.dpi, self.blur) = (scale(100.0, 40.0), 0.6),
            Trouble::Stains => {
                paper.stains = (0..scale(3.0, 25.0) as usize)
                    .map(|_| (somewhere(random), between(random, 2.0, 9.0)))
                    .collect()
            }
            Trouble::Ink => {
                let start = somewhere(random);
                let stroke = |step: usize| {
                    start
                        + vec2(
                            step as f32 * 0.9 + between(random, -4.0, 4.0),
                            between(random, -7.0, 7.0),
                        )
                };
                paper.scrawl = (0..scale(8.0, 45.0) as usize).map(stroke).collect();
            }
            Trouble::Tears => match &mut paper.form {
                Form::Tape { torn, .. } => *torn = 20..20 + scale(2.0, 18.0) as usize,
                Form::Card { .. } => self.covers.push((
                    vec2(size.x * between(random, -0.5, 0.5), size.y / 2.0),
                    Vec2::splat(scale(3.0, 18.0)),
                    self.ground,
                )),
            },
            Trouble::Cover => {
                let colour = [vec3(205.0, 150.0, 130.0), Vec3::splat(130.0), Vec3::splat(250.0)]
                    [random.usize(..3)];
                let middle =
                    vec2(size.x * between(random, -0.2, 0.2), size.y * between(random, 0.2, 0.6));
                self.covers.push((middle, vec2(scale(4.0, 22.0), scale(12.0, 40.0)), colour));
            }
            Trouble::Lid => {
                paper.colour = vec3(238.0, 226.0, 192.0).lerp(LID, scale(0.0, 1.0));
                (self.ground, self.grain, self.falloff, self.tilt, self.noise) =
                    (LID, 0.0, 0.02, Vec2::ZERO, 1.5);
                (self.shadow.1, self.is_grey) =
                    (between(random, 0.15, 0.4), random.usize(..4) == 0);
            }
            Trouble::Faint => {
                (self.ground, self.shadow.1) =
                    (self.ground.lerp(paper.colour, scale(0.6, 0.98)), 0.05)
            }
            Trouble::TwoGrounds => {
                self.second_ground =
                    Some(vec3(70.0, 110.0, 215.0).lerp(paper.colour, scale(0.0, 0.8)))
            }
            Trouble::Bitonal => {
                (self.is_bitonal, self.ground, paper.colour) = (true, BLACK, PAPERS[0]);
                (self.dpi, self.noise) = (scale(200.0, 70.0), scale(5.0, 20.0));
            }
            Trouble::Cropped => {
                (self.angle, self.tilt) =
                    (self.angle - self.angle.sin() * self.angle.cos() * 0.95, Vec2::ZERO);
                self.margin = if size.y > 30.0 {
                    Vec2::splat(scale(0.5, -3.5))
                } else {
                    vec2(0.0, scale(1.5, -0.8))
                };
            }
            Trouble::Splice => {
                let middle = vec2(size.x * between(random, -0.25, 0.25), 0.0);
                let tint = Vec3::ONE.lerp(vec3(0.62, 0.42, 0.15), scale(0.15, 1.0));
                self.films.push((
                    middle,
                    vec2(between(random, 6.0, 13.0), size.y / 2.0 + 1.0),
                    tint,
                ));
            }
            Trouble::Overprint => (paper.overprint, paper.is_face_down) = (scale(0.3, 1.0), false),
            Trouble::Backdrop => {
                let (pattern, ground, ink) = [
                    (Pattern::CuttingMat, vec3(30.0, 95.0, 70.0), vec3(225.0, 230.0, 200.0)),
                    (Pattern::PrintedPage, LID, BLACK),
                    (Pattern::Cloth, vec3(35.0, 45.0, 90.0), vec3(140.0, 150.0, 190.0)),
                ][random.usize(..3)];
                (self.ground, self.grain) = (ground, 0.0);
                self.pattern = Some((pattern, ground.lerp(ink, scale(0.3, 1.0))));
            }
            Trouble::Glare => {
                self.glare = Some((somewhere(random) - size / 2.0, 18.0, scale(0.4, 1.0)))
            }
            Trouble::Chads => paper.chads = (0.1, scale(0.15, 0.8)),
            Trouble::Crowd => {
                let first = paper.clone();
                for place in 1..3 {
                    let mut values = first.values.clone();
                    values[first.values.len() / 4..first.values.len() * 3 / 4]
                        .rotate_left(7 * place);
                    let at =
                        vec2(between(random, -2.0, 2.0), place as f32 * (size.y + scale(5.0, 0.0)));
                    self.papers.push(Paper { values, at, ..first.clone() });
                }
            }
        }
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Trouble {
    Angle,
    Perspective,
    Curl,
    Light,
    Blur,
    Noise,
    Jpeg,
    Small,
    Stains,
    Ink,
    Tears,
    Cover,
    Lid,
    Faint,
    TwoGrounds,
    Bitonal,
    Cropped,
    Crowd,
    Splice,
    Overprint,
    Backdrop,
    Glare,
    Chads,
}
