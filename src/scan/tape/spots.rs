//! Small round spots, lighter or darker than all that surrounds them: what feed holes look like
//! in the copy of the picture where they are 5 to 14 pixels apart.

use glam::Vec2;
use rayon::prelude::*;

use crate::scan::colour::Colour;
use crate::scan::pyramid::Level;

/// Each ring as its reach along the axes and along the diagonals.
const RINGS: [(usize, usize); 2] = [(3, 2), (4, 3)];
const MARGIN: usize = 5;
const LEAST_CONTRAST: u8 = 4;
const ROWS_A_BAND: usize = 96;

#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// In the level's pixels.
    pub at: Vec2,
    pub paper: Colour,
    /// The spot's colour less the paper's.
    pub contrast: Colour,
}

pub(super) fn find(level: &Level) -> Vec<Spot> {
    if level.width.min(level.height) <= 2 * MARGIN + 2 {
        return Vec::new();
    }
    let end = level.height - MARGIN - 1;
    let tops: Vec<usize> = (MARGIN + 1..end).step_by(ROWS_A_BAND).collect();
    tops.into_par_iter()
        .flat_map_iter(|top| in_band(level, top, end.min(top + ROWS_A_BAND)))
        .collect()
}

fn in_band(level: &Level, top: usize, bottom: usize) -> Vec<Spot> {
    let smooth: Vec<Vec<u8>> =
        (top - MARGIN..bottom + MARGIN).map(|y| smoothed(level, y)).collect();
    let strengths: Vec<Vec<u8>> = smooth.windows(2 * MARGIN - 1).map(strength).collect();
    let mut spots = Vec::new();
    for (y, rows) in (top..).zip(strengths.windows(3)) {
        let of =
            |row: usize, x: usize| rows[row][3 * x..3 * x + 3].iter().copied().max().unwrap_or(0);
        // Nearly all of a row is zero, and is passed over sixteen pixels at a time.
        let busy = rows[1]
            .chunks(48)
            .enumerate()
            .filter(|(_, run)| run.iter().fold(0, |any, byte| any | byte) != 0);
        for x in busy
            .flat_map(|(run, _)| (16 * run).max(MARGIN)..(16 * run + 16).min(level.width - MARGIN))
        {
            let here = of(1, x);
            if here > of(1, x - 1)
                && here >= of(1, x + 1)
                && (x - 1..=x + 1).all(|x| here > of(0, x) && here >= of(2, x))
            {
                spots.push(describe(level, x, y));
            }
        }
    }
    spots
}

fn smoothed(level: &Level, y: usize) -> Vec<u8> {
    let blend = |((&before, &middle), &after): ((&u8, &u8), &u8)| {
        ((u16::from(before) + 2 * u16::from(middle) + u16::from(after) + 2) / 4) as u8
    };
    let down: Vec<u8> =
        level.row(y - 1).iter().zip(level.row(y)).zip(level.row(y + 1)).map(blend).collect();
    let mut row = Vec::with_capacity(down.len());
    row.extend(&down[..3]);
    row.extend(down.iter().zip(&down[3..]).zip(&down[6..]).map(blend));
    row.extend(&down[down.len() - 3..]);
    row
}

/// For each byte of the middle row, how far it lies outside the range of an even ring round it.
fn strength(rows: &[Vec<u8>]) -> Vec<u8> {
    let (middle, edge) = (MARGIN - 1, 3 * MARGIN);
    let length = rows[middle].len() - 2 * edge;
    let mut strengths = vec![0; rows[middle].len()];
    let centre = &rows[middle][edge..][..length];
    let (mut darkest, mut lightest) = (vec![0; length], vec![0; length]);
    for (axis, diagonal) in RINGS {
        darkest.fill(u8::MAX);
        lightest.fill(0);
        let (axis, diagonal) = (axis as isize, diagonal as isize);
        for (x, y) in [(axis, 0), (0, axis), (diagonal, diagonal), (diagonal, -diagonal)] {
            let side = |sign: isize| {
                &rows[middle.wrapping_add_signed(sign * y)]
                    [edge.wrapping_add_signed(3 * sign * x)..]
            };
            for ((dark, light), (&one, &other)) in
                darkest.iter_mut().zip(&mut lightest).zip(side(1).iter().zip(side(-1)))
            {
                *dark = one.min(other).min(*dark);
                *light = one.max(other).max(*light);
            }
        }
        for ((strength, &centre), (&dark, &light)) in
            strengths[edge..].iter_mut().zip(centre).zip(darkest.iter().zip(&lightest))
        {
            let beyond = dark.saturating_sub(centre).max(centre.saturating_sub(light));
            let spread = light.wrapping_sub(dark);
            let is_spot = beyond >= LEAST_CONTRAST.max(spread.wrapping_sub(spread / 4));
            *strength = if is_spot { beyond.max(*strength) } else { *strength };
        }
    }
    strengths
}

fn describe(level: &Level, x: usize, y: usize) -> Spot {
    let paper = (level.pixel(x - 3, y - 3)
        + level.pixel(x + 3, y - 3)
        + level.pixel(x - 3, y + 3)
        + level.pixel(x + 3, y + 3))
        / 4.0;
    let contrast = level.pixel(x, y) - paper;
    let (mut moment, mut mass) = (Vec2::ZERO, f32::EPSILON);
    for (column, row) in
        (y - 2..=y + 2).flat_map(|row| (x - 2..=x + 2).map(move |column| (column, row)))
    {
        let weight = ((level.pixel(column, row) - paper).dot(contrast)
            - 0.3 * contrast.length_squared())
        .max(0.0);
        moment += weight * Vec2::new(column as f32 - x as f32, row as f32 - y as f32);
        mass += weight;
    }
    Spot { at: Vec2::new(x as f32, y as f32) + 0.5 + moment / mass, paper, contrast }
}
