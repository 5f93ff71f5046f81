//! Colours in a space where distance means how different two surfaces look.

use glam::Vec3A;

/// Brightness from 0 to 255, then red against green, then blue against yellow.
pub(super) type Colour = Vec3A;

pub(super) const BLACK: Colour = Vec3A::ZERO;
pub(super) const WHITE: Colour = Vec3A::new(255.0, 0.0, 0.0);

/// Hue counts for more than in RGB, since shadows and print change it least.
const HUE_WEIGHT: f32 = 0.7;

#[inline]
pub(super) fn from_rgb(rgb: Vec3A) -> Colour {
    Vec3A::new(0.3, HUE_WEIGHT, -0.5 * HUE_WEIGHT) * rgb.x
        + Vec3A::new(0.5, -HUE_WEIGHT, -0.5 * HUE_WEIGHT) * rgb.y
        + Vec3A::new(0.2, 0.0, HUE_WEIGHT) * rgb.z
}

pub(super) fn mean(colours: &[Colour]) -> Colour {
    colours.iter().sum::<Colour>() / colours.len().max(1) as f32
}

/// The median of each component.
pub(super) fn median(colours: impl IntoIterator<Item = Colour>) -> Colour {
    let colours: Vec<Colour> = colours.into_iter().collect();
    Vec3A::from_array(
        [0, 1, 2].map(|axis| super::statistics::median(colours.iter().map(|colour| colour[axis]))),
    )
}

/// The mean of the closest-knit third of the colours: the paper, where the rest are print or holes.
pub(super) fn commonest<const N: usize>(colours: &[Colour; N]) -> Colour {
    let crowding = |centre: Colour| {
        colours.iter().map(|colour| (colour.distance_squared(centre) + 25.0).recip()).sum::<f32>()
    };
    let centre = super::statistics::best(*colours, |&centre| crowding(centre)).unwrap_or(BLACK);
    let reach = super::statistics::quantile(
        &mut colours.map(|colour| colour.distance_squared(centre)),
        0.36,
    );
    let near = || colours.iter().filter(|colour| colour.distance_squared(centre) <= 2.0 * reach);
    near().sum::<Colour>() / near().count().max(1) as f32
}
