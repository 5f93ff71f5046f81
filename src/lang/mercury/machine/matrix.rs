//! Matrix operations on the auxiliary store: φ8 to φ28 (Part 3) and φ29 to φ31 (Appendix 4).

use std::ops::RangeInclusive;

use super::elimination::{combined, reduce, substitute};
use super::memory::SECRET_DUMP;
use super::stop::{Obeyed, OrOverflow, Stop, Trouble, short};
use super::{Machine, input_output};
use crate::lang::mercury::estimate;
use crate::lang::mercury::number::Number;
use crate::lang::mercury::syntax::Quantity;

/// The dimensions that the manual allows each kind of operation.
type Allowed = RangeInclusive<usize>;
const ANY: Allowed = 1..=usize::MAX;
const TO_PRINT: Allowed = 1..=511;
const COLUMNS_TO_TRANSPOSE: Allowed = 1..=479;
const TO_ADD_DIAGONAL: Allowed = 1..=239;
const TO_MULTIPLY: Allowed = 1..=129;
const OF_UNIT_OR_NULL: Allowed = 2..=129;
const TO_REDUCE: Allowed = 2..=97;
const COLUMNS_TO_DIVIDE: Allowed = 1..=97;

/// More elements than the auxiliary store has, and few enough to multiply safely.
const LARGEST_DIMENSION: f64 = 20_000.0;
/// The most elements that a transpose or product could have if it overlaps an operand.
const LARGEST_OVERLAP: usize = 160;
/// A pivot this much smaller than its column was is rounding error and nothing else.
const LOST_PIVOT: f64 = 1.0 / (1 << 25) as f64;

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn matrix(
        &mut self,
        function: u8,
        result: Option<Quantity>,
        operands: &[Quantity],
    ) -> Obeyed {
        let values: Result<Vec<N>, _> =
            operands.iter().map(|&it| self.store.quantity(it)).collect();
        let values = values?;
        let Some(result) = result else {
            return self.matrix_input_output(function, &values);
        };
        let to = self.store.quantity(result)?;
        let is_minus = matches!(function, 12 | 14 | 18 | 20 | 22 | 24);
        let matrix = match (function, &values[..]) {
            (11 | 12, &[b, c, u]) => self.combination(b, is_minus, None, c, u)?,
            (13 | 14, &[b, x, c, u]) => self.combination(b, is_minus, Some(x), c, u)?,
            (15, &[b, u]) => self.vector(b, u)?,
            (16, &[b, u, v]) => self.transpose(to, b, u, v)?,
            (17 | 18, &[b, u]) => self.with_diagonal(b, is_minus, None, None, u)?,
            (19 | 20, &[b, x, u]) => self.with_diagonal(b, is_minus, Some(x), None, u)?,
            (21 | 22, &[b, d, u]) => self.with_diagonal(b, is_minus, None, Some(d), u)?,
            (23 | 24, &[b, x, d, u]) => self.with_diagonal(b, is_minus, Some(x), Some(d), u)?,
            (26 | 27, &[b, c, u, v, w]) => self.product(to, [b, c], function == 27, [u, v, w])?,
            (28, &[b, m, n]) => self.quotient(to, b, m, n)?,
            // The diagonal.
            (31, &[a, u]) => {
                let order = self.dimension(u, ANY)?;
                self.begin(function, order, order)?;
                self.store.load(a, order * order)?.into_iter().step_by(order + 1).collect()
            }
            // φ29 is the unit matrix, and φ30 the null one.
            _ => {
                let order = self.dimension(values[0], OF_UNIT_OR_NULL)?;
                self.store.has_room(to, order * order)?;
                self.begin(function, order * order, order)?;
                let element = |at: usize| {
                    N::from_index((function == 29 && at.is_multiple_of(order + 1)).into())
                };
                (0..order * order).map(element).collect()
            }
        };
        self.store.save(to, &matrix)
    }

    /// The nearest whole number, with a warning if Mercury would not have taken it.
    fn dimension(&mut self, value: N, allowed: Allowed) -> Obeyed<usize> {
        let size = value.value().round();
        if !(1.0..=LARGEST_DIMENSION).contains(&size) {
            let size = short(size);
            return Err(Stop::fault(format!("a matrix cannot have a dimension of {size}")));
        }
        if !allowed.contains(&(size as usize)) {
            let (least, most) = allowed.into_inner();
            self.warn(format!(
                "Mercury allowed only {least} to {most} for this dimension of {size}"
            ));
        }
        Ok(size as usize)
    }

    /// Charges for an operation that takes as long as on square matrices of this order.
    fn begin(&mut self, function: u8, steps: usize, order: usize) -> Result<(), Trouble> {
        if self.store.has_written(SECRET_DUMP) {
            self.warn("on Mercury, matrix operations overwrote locations -3072 to -2561");
        }
        self.work(steps + 16, estimate::matrix(function, order as f64))
    }

    fn vector(&mut self, address: N, length: N) -> Obeyed<Vec<N>> {
        let length = self.dimension(length, ANY)?;
        self.begin(15, length, length.isqrt())?;
        self.store.load(address, length)
    }

    fn matrix_input_output(&mut self, function: u8, values: &[N]) -> Obeyed {
        let places = |value: N| input_output::places(value.value().round());
        let (address, [rows, columns], before, after) = match (function, values) {
            (8, &[a, u, v, m, n]) => (a, [u, v], places(m)?, places(n)?),
            (9, &[a, u, v, n]) => (a, [u, v], 0, places(n)?),
            _ => {
                let length = self.dimension(values[1], ANY)?;
                self.store.has_room(values[0], length)?;
                let read =
                    (0..length).map(|_| Ok(N::nearest(self.read_number()?.0).or_overflow()?));
                let read: Vec<N> = read.collect::<Obeyed<_>>()?;
                return self.store.save(values[0], &read);
            }
        };
        let (rows, columns) = (self.dimension(rows, TO_PRINT)?, self.dimension(columns, TO_PRINT)?);
        for row in self.store.load(address, rows * columns)?.chunks(columns) {
            self.running_time += estimate::NEWLINE * (columns as u64 + 1);
            for &element in row {
                self.newline()?;
                self.print(element, before, after)?;
            }
            self.newline()?;
        }
        Ok(())
    }

    fn combination(&mut self, b: N, is_minus: bool, x: Option<N>, c: N, u: N) -> Obeyed<Vec<N>> {
        let b = self.vector(b, u)?;
        let pairs = b.iter().zip(self.store.load(c, b.len())?);
        Ok(pairs.map(|(&b, c)| combined(b, is_minus, x, c)).collect::<Option<_>>().or_overflow()?)
    }

    /// B ± xD, where D is the unit matrix if it is not given.
    fn with_diagonal(
        &mut self,
        b: N,
        is_minus: bool,
        x: Option<N>,
        d: Option<N>,
        u: N,
    ) -> Obeyed<Vec<N>> {
        let order = self.dimension(u, TO_ADD_DIAGONAL)?;
        let mut matrix = self.store.load(b, order * order)?;
        self.begin(17, matrix.len(), order)?;
        let (x, diagonal) = match d {
            Some(d) => (x, self.store.load(d, order)?),
            None => (None, vec![x.unwrap_or(N::from_index(1)); order]),
        };
        for (element, d) in matrix.iter_mut().step_by(order + 1).zip(diagonal) {
            *element = combined(*element, is_minus, x, d).or_overflow()?;
        }
        Ok(matrix)
    }

    /// Loads an operand of φ16, φ26 or φ27, whose result has `size` elements at `to`.
    fn operand_beside(&mut self, address: N, length: usize, to: N, size: usize) -> Obeyed<Vec<N>> {
        let distance = (to.value() - address.value()).round();
        let overlaps = -(size as f64) < distance && distance < length as f64;
        if overlaps && length.max(size) > LARGEST_OVERLAP {
            let rule = "on Mercury, a result could overlap an operand only up to";
            self.warn(format!("{rule} {LARGEST_OVERLAP} elements"));
        }
        self.store.load(address, length)
    }

    fn transpose(&mut self, to: N, b: N, u: N, v: N) -> Obeyed<Vec<N>> {
        let (rows, columns) = (self.dimension(u, ANY)?, self.dimension(v, COLUMNS_TO_TRANSPOSE)?);
        let b = self.operand_beside(b, rows * columns, to, rows * columns)?;
        self.begin(16, b.len(), b.len().isqrt())?;
        Ok(transposed(&b, columns))
    }

    fn product(
        &mut self,
        to: N,
        [b, c]: [N; 2],
        is_transposed: bool,
        [u, v, w]: [N; 3],
    ) -> Obeyed<Vec<N>> {
        let (u, v) = (self.dimension(u, TO_MULTIPLY)?, self.dimension(v, TO_MULTIPLY)?);
        let w = self.dimension(w, TO_MULTIPLY)?;
        self.store.has_room(to, u * v)?;
        let (b, c) =
            (self.operand_beside(b, u * w, to, u * v)?, self.operand_beside(c, w * v, to, u * v)?);
        self.begin(26, u * v * w, ((u * v * w) as f64).cbrt().round() as usize)?;
        let columns = if is_transposed { c } else { transposed(&c, v) };
        let inner = |row: &[N], column: &[N]| {
            row.iter()
                .zip(column)
                .try_fold(N::ZERO, |sum, (&b, &c)| combined(sum, false, Some(b), c))
        };
        let elements =
            b.chunks(w).flat_map(|row| columns.chunks(w).map(move |column| inner(row, column)));
        Ok(elements.collect::<Option<_>>().or_overflow()?)
    }

    /// φ25, which leaves the matrix reduced.
    pub(super) fn determinant(&mut self, matrix: Quantity, order: Quantity) -> Obeyed<N> {
        let (address, order) = (self.store.quantity(matrix)?, self.store.quantity(order)?);
        let order = self.dimension(order, TO_REDUCE)?;
        let mut matrix = self.store.load(address, order * order)?;
        self.begin(25, order.pow(3) / 3, order)?;
        let determinant = reduce(&mut matrix, order, &mut [], 0)?;
        self.store.save(address, &matrix)?;
        Ok(determinant)
    }

    /// φ28, which leaves B reduced. Its determinant can overflow, as the manual warns.
    fn quotient(&mut self, a: N, b: N, m: N, n: N) -> Obeyed<Vec<N>> {
        let (order, width) = (self.dimension(m, TO_REDUCE)?, self.dimension(n, COLUMNS_TO_DIVIDE)?);
        let (mut left, mut right) =
            (self.store.load(b, order * order)?, self.store.load(a, order * width)?);
        let steps = order * order * (order / 3 + width);
        self.begin(28, steps, (steps as f64 * 0.75).cbrt().round() as usize)?;
        let size_of_column = |column: usize| {
            left[column..].iter().step_by(order).map(|it| it.value().abs()).fold(0.0, f64::max)
        };
        let sizes: Vec<f64> = (0..order).map(size_of_column).collect();
        reduce(&mut left, order, &mut right, width)?;
        for row in (0..order).rev() {
            let pivot = left[row * order + row].value().abs();
            if pivot == 0.0 {
                let message = "accumulator overflow: the matrix to divide by is singular";
                return Err(Stop::fault(message));
            }
            if pivot < LOST_PIVOT * sizes[row] {
                self.warn("the matrix to divide by is singular to Mercury's accuracy");
            }
            substitute(&left, order, &mut right, width, row)?;
        }
        self.store.save(b, &left)?;
        Ok(right)
    }
}

fn transposed<N: Number>(matrix: &[N], columns: usize) -> Vec<N> {
    (0..columns).flat_map(|column| matrix[column..].iter().step_by(columns).copied()).collect()
}
