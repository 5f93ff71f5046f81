//! The smooth bend that perspective, a bow or a wrong outline gives a card's grid. It is grown out
//! from one mark, always to the marks whose places are the most certain so far (recursive least
//! squares). A bend this smooth cannot slip a column to fit a few marks.

use std::f32::consts::TAU;

use glam::{DVec2, Vec2};

use super::marks::Mark;
use super::size::LENGTHS;
use crate::scan::statistics::best;

const TERMS: usize = 11;
/// How large each of `terms` may well be, in columns.
const DEVIATIONS: [f64; TERMS] = [10.0, 2.0, 1.0, 0.8, 1.0, 0.25, 0.5, 0.25, 0.25, 0.1, 0.12];
/// How far a hole, and a printed mark, scatter about their places, in columns.
const HOLE_SCATTER: f64 = 0.08;
const PRINT_SCATTER: f64 = 0.2;
/// A mark this many deviations from its place is as likely to be of something else.
const STRAY: f64 = 2.0;
/// Stretches of the card that each give a mark to grow from.
const STARTS: usize = 5;
/// In columns. So near, even an unbent grid is in step.
const NEIGHBOURHOOD: f32 = 6.0;

/// Powers along the outline and across it, and last the offset of the printing from the punching.
fn terms(share: Vec2, is_print: bool) -> [f64; TERMS] {
    let [u, v] = (2.0 * share - 1.0).as_dvec2().to_array();
    let square = u * u;
    let print = f64::from(is_print);
    [1.0, u, v, u * v, square, v * v, square * u, square * v, square * square, u * v * v, print]
}

/// A mark, and its place on the straight grid.
pub(super) type Placed = (Mark, Vec2);

pub(super) struct Bend {
    /// Of each term.
    shifts: [DVec2; TERMS],
    covariance: [[f64; TERMS]; TERMS],
}

impl Bend {
    /// One from each of several starts.
    pub fn candidates(marks: &[Placed]) -> impl Iterator<Item = Self> {
        let start = |stretch: usize| {
            let within = marks.iter().filter(|(mark, _)| {
                ((mark.at.x * STARTS as f32) as usize).min(STARTS - 1) == stretch
            });
            best(within, |one| one.0.weight().sqrt() * agreement(one, marks))
        };
        (0..STARTS).filter_map(start).map(|first| Self::grown(first, marks))
    }

    /// In columns and rows, at a share of the outline.
    pub fn shift(&self, share: Vec2) -> Vec2 {
        self.expected(&terms(share, false)).as_vec2() / LENGTHS
    }

    fn grown(first: &Placed, marks: &[Placed]) -> Self {
        let mut bend = Self { shifts: [DVec2::ZERO; TERMS], covariance: [[0.0; TERMS]; TERMS] };
        (0..TERMS).for_each(|term| bend.covariance[term][term] = DEVIATIONS[term].powi(2));
        bend.take(first);
        let mut waiting: Vec<(f64, &Placed)> = marks.iter().map(|mark| (0.0, mark)).collect();
        while !waiting.is_empty() {
            for (variance, (mark, _)) in &mut waiting {
                *variance = bend.spread(&terms(mark.at, !mark.is_hole)).1;
            }
            waiting.sort_by(|one, other| other.0.total_cmp(&one.0));
            // The more that it rests on, the longer the strides.
            let stride = 1 + (marks.len() - waiting.len()) / 2;
            let next = waiting.split_off(waiting.len().saturating_sub(stride));
            next.iter().rev().for_each(|(_, mark)| bend.take(mark));
        }
        bend
    }

    fn expected(&self, terms: &[f64; TERMS]) -> DVec2 {
        self.shifts.iter().zip(terms).map(|(shift, term)| *shift * *term).sum()
    }

    /// How each term varies with the shift at a point, and the variance of that shift.
    fn spread(&self, terms: &[f64; TERMS]) -> ([f64; TERMS], f64) {
        let dot = |row: &[f64; TERMS]| row.iter().zip(terms).map(|(a, b)| a * b).sum::<f64>();
        let with_terms = self.covariance.each_ref().map(dot);
        (with_terms, dot(&with_terms))
    }

    /// Takes a mark to be of its nearest place, unless it is too far from that.
    fn take(&mut self, (mark, straight): &Placed) {
        let terms = terms(mark.at, !mark.is_hole);
        let place = *straight - self.expected(&terms).as_vec2() / LENGTHS;
        let miss = ((place - place.round()) * LENGTHS).as_dvec2();
        let (with_terms, variance) = self.spread(&terms);
        let variance = variance + if mark.is_hole { HOLE_SCATTER } else { PRINT_SCATTER }.powi(2);
        let odds_against = libm::exp((miss.length_squared() / variance - STRAY * STRAY) / 2.0);
        let gain = 1.0 / (1.0 + odds_against) / variance;
        for (term, with_term) in with_terms.into_iter().enumerate() {
            self.shifts[term] += miss * with_term * gain;
            for (entry, with_other) in self.covariance[term].iter_mut().zip(with_terms) {
                *entry -= with_term * with_other * gain;
            }
        }
    }
}

/// The weight of the marks near one that are whole columns and rows from it, less that of the rest.
fn agreement((_, place): &Placed, marks: &[Placed]) -> f32 {
    let apart = marks.iter().map(|(mark, other)| (mark.weight(), *other - *place));
    let near = apart.filter(|(_, apart)| (apart * LENGTHS).abs().max_element() < NEIGHBOURHOOD);
    let in_step = |apart: f32| libm::cosf(TAU * apart);
    near.map(|(weight, apart)| weight * in_step(apart.x).min(in_step(apart.y))).sum()
}
