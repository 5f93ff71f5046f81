//! Ordinary scenes from a seed.

use fastrand::Rng;
use glam::{Vec2, Vec3, vec3};

use super::{Form, Paper, Scene};

pub const PAPERS: [Vec3; 6] = [
    vec3(236.0, 222.0, 184.0),
    vec3(232.0, 170.0, 185.0),
    vec3(165.0, 215.0, 175.0),
    vec3(150.0, 185.0, 215.0),
    vec3(235.0, 215.0, 120.0),
    vec3(228.0, 226.0, 216.0),
];
pub const BLACK: Vec3 = vec3(24.0, 24.0, 27.0);
const WOOD: Vec3 = vec3(112.0, 68.0, 38.0);
pub const LID: Vec3 = vec3(247.0, 247.0, 247.0);

pub fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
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
            overprint: 0.0,
            chads: (0.0, 0.0),
        };
        let way = |random: &mut Rng| Vec2::from_angle(between(random, 0.0, std::f32::consts::TAU));
        Self {
            seed,
            papers: vec![paper],
            ground,
            grain,
            pattern: None,
            second_ground: None,
            shadow: (
                way(random) * 0.3,
                if ground.x > 250.0 { 0.0 } else { between(random, 0.1, 0.35) },
            ),
            covers: Vec::new(),
            films: Vec::new(),
            glare: None,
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
}
