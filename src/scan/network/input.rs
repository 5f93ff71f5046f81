//! What the network is shown: the same whatever the paper's colour and however it is lit. The
//! figures are those of `scripts/judge/scenes.py`.

use glam::{Vec3A, Vec4};

use crate::scan::colour::Colour;

/// Samples to each side that a mean is taken over.
const REACH: usize = 10;
/// Of 255. Grain below this is not magnified.
const LEAST_CONTRAST: f32 = 3.0;

/// Brightness and hue, each less its local mean and over its local contrast; and that contrast.
pub(super) fn normalised(samples: &[Colour], width: usize) -> Vec<Vec4> {
    let means = blurred(samples, width);
    let details = || samples.iter().zip(&means).map(|(sample, mean)| *sample - *mean);
    let energy = |detail: Colour| {
        let square = detail * detail;
        Vec3A::new(square.x, square.y + square.z + 0.03 * square.x, 0.0)
    };
    let energies = blurred(&details().map(energy).collect::<Vec<_>>(), width);
    let each = details().zip(energies).zip(&means).map(|((detail, energy), mean)| {
        let [light, hue] = [energy.x, energy.y]
            .map(|energy| (energy.max(0.0) + LEAST_CONTRAST * LEAST_CONTRAST).sqrt());
        (detail / Vec3A::new(light, hue, hue)).extend(3.0 * (light / (mean.x + 20.0)).sqrt() - 1.0)
    });
    each.collect()
}

/// The mean over a square, where the border is repeated.
fn blurred(values: &[Vec3A], width: usize) -> Vec<Vec3A> {
    along_rows_transposed(&along_rows_transposed(values, width), values.len() / width)
}

fn along_rows_transposed(values: &[Vec3A], width: usize) -> Vec<Vec3A> {
    let (mut means, height) = (vec![Vec3A::ZERO; values.len()], values.len() / width);
    for (y, row) in values.chunks_exact(width).enumerate() {
        let at = |x: usize| row[x.saturating_sub(REACH).min(width - 1)];
        let mut sum: Vec3A = (0..2 * REACH).map(at).sum();
        for x in 0..width {
            sum += at(x + 2 * REACH);
            means[x * height + y] = sum * (1.0 / (2 * REACH + 1) as f32);
            sum -= at(x);
        }
    }
    means
}
