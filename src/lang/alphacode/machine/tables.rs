//! The functions of a run of variables (sections 4.1.6 to 4.1.9). Each run begins at Xc.

use super::failure::Failure;
use crate::lang::alphacode::number::Number;

fn divided<N: Number>(number: N, by: i32) -> N {
    number.over(N::whole(by)).unwrap_or(N::ZERO)
}

/// The argument, then the coefficients from the constant term up.
pub(super) fn series<N: Number>(run: &[N]) -> Result<N, Failure> {
    let terms = run[1..].iter().rev().copied();
    terms.reduce(|sum, term| sum.times(run[0]).plus(term)).ok_or(Failure::EmptySeries)
}

/// The argument, the arguments of the points, then their values. Interpolation is linear.
pub(super) fn graph<N: Number>(run: &[N]) -> Result<N, Failure> {
    let (at, (xs, ys)) = (run[0], run[1..].split_at(run.len() / 2));
    if xs.len() < 2 {
        return Err(Failure::GraphTooShort);
    } else if at.rank() < xs[0].rank() {
        return Err(Failure::BelowGraph);
    }
    let right = (1..xs.len()).find(|&point| at.rank() <= xs[point].rank());
    let right = right.ok_or(Failure::AboveGraph)?;
    if !xs.is_sorted_by_key(|x| x.rank()) {
        return Err(Failure::UnorderedGraph);
    }
    let left = right - 1;
    let rise = ys[right].minus(ys[left]).times(at.minus(xs[left]));
    let rise = rise.over(xs[right].minus(xs[left])).ok_or(Failure::RepeatedArgument)?;
    Ok(if at.rank() == xs[right].rank() { ys[right] } else { ys[left].plus(rise) })
}

/// The interval, then the values. Simpson's rule needs an even number of steps, so an odd number
/// ends with his three-eighths rule, and a single step is a trapezium.
pub(super) fn integral<N: Number>(run: &[N]) -> Result<N, Failure> {
    let (interval, values) = (run[0], &run[1..]);
    let rule = |values: &[N], weights: &[i32], divisor: i32| {
        let steps = weights.len() - 1;
        let terms = values.windows(steps + 1).step_by(steps).flat_map(|it| it.iter().zip(weights));
        let sum =
            terms.fold(N::ZERO, |sum, (value, &weight)| sum.plus(value.times(N::whole(weight))));
        divided(sum.times(interval), divisor)
    };
    match values.len() - 1 {
        0 => Err(Failure::EmptyIntegral),
        1 => Ok(rule(values, &[1, 1], 2)),
        steps if steps % 2 == 0 => Ok(rule(values, &[1, 4, 1], 3)),
        steps => {
            let last_three = rule(&values[steps - 3..], &[3, 9, 9, 3], 8);
            Ok(rule(&values[..=steps - 3], &[1, 4, 1], 3).plus(last_three))
        }
    }
}

/// One step of the classical Runge-Kutta method, between its four calls of the subroutine. Its run
/// is the interval, x, then b each of y, f and working space, which keeps the starting y.
pub(super) struct Solution<N> {
    pub cells: std::ops::Range<usize>,
    stage: usize,
    interval: N,
    start: N,
    slopes: Vec<N>,
}

impl<N: Number> Solution<N> {
    pub fn begin(cells: std::ops::Range<usize>, run: &mut [N]) -> Self {
        let count = (run.len() - 2) / 3;
        run.copy_within(2..2 + count, 2 + 2 * count);
        Self { cells, stage: 0, interval: run[0], start: run[1], slopes: vec![N::ZERO; count] }
    }

    /// Uses the f that the subroutine has left, and gives whether the step is complete.
    pub fn advance(&mut self, run: &mut [N]) -> bool {
        let count = self.slopes.len();
        let weight = N::whole([1, 2, 2, 1][self.stage]);
        let reach = if self.stage < 2 { divided(self.interval, 2) } else { self.interval };
        self.stage += 1;
        let is_complete = self.stage == 4;
        run[1] = self.start.plus(reach);
        for (at, sum) in (2..).zip(&mut self.slopes) {
            let slope = run[at + count];
            *sum = sum.plus(slope.times(weight));
            let rise = if is_complete { divided(sum.times(reach), 6) } else { slope.times(reach) };
            run[at] = run[at + 2 * count].plus(rise);
        }
        is_complete
    }
}
