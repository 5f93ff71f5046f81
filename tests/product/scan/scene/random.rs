//! Ordinary scenes from a seed, and the troubles that can be added to one by degrees.

use fastrand::Rng;
use glam::{Vec2, Vec3, vec2, vec3};

use super::{Form, Paper, Scene};

const PAPERS: [Vec3; 6] = [
    vec3(236.0, 222.0, 184.0),
    vec3(232.0, 170.0, 185.0),
    vec3(165.0, 215.0, 175.0),
    vec3(150.0, 185.0, 215.0),
    vec3(235.0, 215.0, 120.0),
    vec3(228.0, 226.0, 216.0),
];
const BLACK: Vec3 = vec3(24.0, 24.0, 27.0);
const WOOD: Vec3 = vec3(112.0, 68.0, 38.0);
const LID: Vec3 = vec3(247.0, 247.0, 247.0);

fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + random.f32() * (high - low)
}

impl Scene {
    pub fn tape(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let channels = random.u8(5..=8);
        // Text leaves some channels nearly empty and others nearly full.
        let (mask, always) = [(0xff, 0), (0xff, 0), (0x7f, 0x40), (0x1f, 0)][random.usize(..4)];
        let mut values: Vec<u16> = (0..random.usize(40..70))
            .map(|_| (random.u16(..) & mask | always) % (1 << channels))
            .collect();
        let rubbed_out = random.usize(..values.len() - 9);
        values[rubbed_out..][..random.usize(..9)].fill((1 << channels) - 1);
        let leader = vec![0; [0, 7, 12][random.usize(..3)]];
        let vee = if leader.is_empty() { 0.0 } else { between(random, 0.0, 9.0) };
        let form = Form::Tape { channels, bend: 0.0, curl: 0.0, vee, torn: 0..0 };
        Self::of(seed, form, [&leader[..], &values, &leader].concat(), random)
    }

    pub fn card(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let character =
            |random: &mut Rng| [0, 0x800, 0x400, 0x200][random.usize(..4)] | 1 << random.u16(..9);
        let (kind, length) = (random.usize(..8), random.usize(8..=80));
        let column = |column: usize| match kind {
            0 => random.u16(..0x1000),
            1 if column >= 2 => 0,
            _ if column >= length || column > 1 && random.usize(..6) == 0 => 0,
            _ => character(random),
        };
        let values = (0..80).map(column).collect();
        let form = Form::Card {
            cut: [-1.0, -1.0, 1.0, 0.0][random.usize(..4)],
            radius: [0.0, 6.35][random.usize(..2)],
            print: between(random, 0.5, 1.0),
            weight: random.f32(),
            has_bars: random.usize(..4) == 0,
        };
        Self::of(seed, form, values, random)
    }

    fn of(seed: u64, form: Form, values: Vec<u16>, random: &mut Rng) -> Self {
        let (ground, grain, colour) = match random.usize(..5) {
            0 => (WOOD, 0.25, PAPERS[random.usize(..6)]),
            1 => (LID, 0.0, PAPERS[random.usize(1..5)]),
            2 => (Vec3::splat(252.0), 0.0, PAPERS[random.usize(..6)] * 0.5),
            _ => (BLACK, 0.1, PAPERS[random.usize(..6)]),
        };
        let ink = [vec3(35.0, 50.0, 140.0), vec3(170.0, 30.0, 40.0), vec3(45.0, 45.0, 50.0)]
            [random.usize(..3)];
        let is_face_down = random.usize(..4) == 0;
        let paper = Paper {
            form,
            values,
            colour,
            at: Vec2::ZERO,
            is_face_down,
            stains: Vec::new(),
            scrawl: Vec::new(),
            ink,
        };
        let way = |random: &mut Rng| Vec2::from_angle(between(random, 0.0, std::f32::consts::TAU));
        Self {
            seed,
            papers: vec![paper],
            ground,
            grain,
            second_ground: None,
            shadow: (
                way(random) * 0.3,
                if ground.x > 250.0 { 0.0 } else { between(random, 0.1, 0.35) },
            ),
            covers: Vec::new(),
            falloff: between(random, 0.0, 0.15),
            hand_shadow: 0.0,
            dpi: between(random, 120.0, 220.0),
            angle: random.u8(..4) as f32 * std::f32::consts::FRAC_PI_2
                + between(random, -0.06, 0.06),
            tilt: way(random) * between(random, 0.0, 0.12),
            lens: 0.0,
            margin: Vec2::splat(between(random, 6.0, 14.0)),
            blur: between(random, 0.5, 0.9),
            noise: between(random, 1.0, 3.5),
            jpeg_quality: random.u8(75..93),
            is_grey: false,
            is_bitonal: false,
        }
    }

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

#[derive(Clone, Copy, Debug, PartialEq)]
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
}

impl Trouble {
    pub const ALL: [Self; 18] = {
        use Trouble::*;
        [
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
        ]
    };
}
