//! Where an oblong hole, and the paper round it, are sampled.

use glam::Vec2;

use crate::scan::judge::Stencil;

/// In columns and rows. A hole reaches 0.316 to each side and 0.25 up and down.
pub(super) fn stencil() -> Stencil {
    const ROUND: [(f32, f32); 12] = [
        (1.0, -0.8),
        (1.0, -0.27),
        (1.0, 0.27),
        (1.0, 0.8),
        (0.5, 1.0),
        (-0.5, 1.0),
        (-1.0, 0.8),
        (-1.0, 0.27),
        (-1.0, -0.27),
        (-1.0, -0.8),
        (-0.5, -1.0),
        (0.5, -1.0),
    ];
    let ring = |across: f32, down: f32| {
        // Points beside a hole stay level with it, however far out the ring lies.
        let level = |(x, y): (f32, f32)| {
            if x.abs() == 1.0 {
                Vec2::new(x * across, y * 0.23)
            } else {
                Vec2::new(x * 0.2, y * down)
            }
        };
        ROUND.map(level)
    };
    Stencil {
        core: std::array::from_fn(|at| Vec2::new(0.0, (at as f32 - 3.0) * 0.045)),
        inner: ring(0.16, 0.195),
        rim: ring(0.27, 0.23),
        outer: ring(0.5, 0.35),
        paper: std::array::from_fn(|at| {
            let (x, y) =
                [(-0.5, 0.33), (-0.5, 0.44), (0.0, 0.36), (0.0, 0.5), (0.5, 0.33), (0.5, 0.44)]
                    [at / 2];
            Vec2::new(x, if at % 2 == 0 { y } else { -y })
        }),
    }
}
