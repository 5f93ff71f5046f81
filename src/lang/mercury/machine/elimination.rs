//! Gaussian elimination, for φ25 and φ28. Matrices are stored by rows.

use super::functions::quotient;
use super::stop::{Obeyed, OrOverflow};
use crate::lang::Diagnostic;
use crate::lang::mercury::number::{Number, Rounding::Rounded};

/// b ± xc.
pub(super) fn combined<N: Number>(b: N, is_minus: bool, x: Option<N>, c: N) -> Option<N> {
    let term = x.map_or(Some(c), |x| x.times(c, Rounded))?;
    if is_minus { b.minus(term, Rounded) } else { b.plus(term, Rounded) }
}

/// b - xc.
fn less<N: Number>(b: N, x: N, c: N) -> Obeyed<N> {
    Ok(combined(b, true, Some(x), c).or_overflow()?)
}

/// Makes `left` triangular by elimination with row interchanges, does the same to the rows of
/// `right`, and gives the determinant.
pub(super) fn reduce<N: Number>(
    left: &mut [N],
    order: usize,
    right: &mut [N],
    width: usize,
) -> Obeyed<N> {
    let mut determinant = N::from_index(1);
    for stage in 0..order {
        let size = |row: usize| left[row * order + stage].value().abs();
        let best =
            (stage..order).rev().max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(stage);
        if best != stage {
            (0..order).for_each(|column| left.swap(stage * order + column, best * order + column));
            (0..width).for_each(|column| right.swap(stage * width + column, best * width + column));
            determinant = determinant.negated().or_overflow()?;
        }
        let pivot = left[stage * order + stage];
        if pivot.value() == 0.0 {
            return Ok(N::ZERO);
        }
        determinant = determinant.times(pivot, Rounded).ok_or_else(|| {
            Diagnostic::error("accumulator overflow: the determinant has grown too large")
                .noting("it is the product of the pivots, which φ28 forms as φ25 does (Part 3)")
                .noting("scale the matrix down, and for φ28 both sides of the equations")
        })?;
        for row in stage + 1..order {
            let eliminated = std::mem::replace(&mut left[row * order + stage], N::ZERO);
            let factor = quotient(eliminated, pivot)?;
            for (matrix, width, first) in [(&mut *left, order, stage + 1), (&mut *right, width, 0)]
            {
                for column in first..width {
                    let (at, above) = (row * width + column, stage * width + column);
                    matrix[at] = less(matrix[at], factor, matrix[above])?;
                }
            }
        }
    }
    Ok(determinant)
}

/// Solves one `row` of `right` in place, once `left` is reduced and the rows below are solved.
pub(super) fn substitute<N: Number>(
    left: &[N],
    order: usize,
    right: &mut [N],
    width: usize,
    row: usize,
) -> Obeyed {
    for column in 0..width {
        let mut rest = right[row * width + column];
        for later in row + 1..order {
            rest = less(rest, left[row * order + later], right[later * width + column])?;
        }
        right[row * width + column] = quotient(rest, left[row * order + row])?;
    }
    Ok(())
}
