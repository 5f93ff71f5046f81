//! Nine-digit decimal floating point (sections 2 and 8). Each result is the exact one, rounded
//! with halves away from zero.

use std::fmt;

use super::Number;

pub(in crate::lang::alphacode) const DIGITS: usize = 9;
pub(super) const MOST_EXPONENT: i32 = 999;
/// The digits of 1, and the first that are too many.
pub(super) const UNIT: i64 = 100_000_000;
pub(super) const LIMIT: i64 = 10 * UNIT;
/// Places after the point.
pub(super) const PLACES: i32 = DIGITS as i32 - 1;

pub(super) const POWERS: [i64; 19] = {
    let (mut powers, mut at) = ([1; 19], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// Divides nine signed digits by a power of ten with one multiplication, rounding halves up.
#[derive(Clone, Copy)]
struct Shift {
    /// `LIMIT`, which makes the digits positive, and a half.
    bias: i64,
    /// 2^63 over the power, rounded up.
    reciprocal: u64,
    shifted_limit: i64,
}

const SHIFTS: [Shift; DIGITS + 1] = {
    let mut shifts = [Shift { bias: 0, reciprocal: 0, shifted_limit: 0 }; DIGITS + 1];
    let mut places = 0;
    while places < shifts.len() {
        let power = POWERS[places];
        let reciprocal = (1_u64 << 63).div_ceil(power as u64);
        shifts[places] =
            Shift { bias: LIMIT + power / 2, reciprocal, shifted_limit: LIMIT / power };
        places += 1;
    }
    shifts
};

impl Shift {
    #[inline(always)]
    fn of(self, digits: i64) -> i64 {
        let doubled = 2 * (digits + self.bias) as u64;
        ((u128::from(doubled) * u128::from(self.reciprocal)) >> 64) as i64 - self.shifted_limit
    }
}

/// `digits` × 10 ^ (`exponent` - 8), with nine digits exactly. Zero has the least exponent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang::alphacode) struct Decimal {
    pub(super) digits: i32,
    pub(super) exponent: i32,
}

impl Decimal {
    /// The signed mantissa's nine digits, and the exponent.
    pub fn parts(self) -> (i32, i32) {
        (self.digits, if self.digits == 0 { 0 } else { self.exponent })
    }

    /// `digits` × 10 ^ `tens`.
    #[inline]
    pub(super) fn rounded(digits: i64, tens: i32) -> Self {
        let Some(log) = digits.unsigned_abs().checked_ilog10() else { return Self::ZERO };
        let (size, spare) = (digits.abs(), log as i32 - PLACES);
        let power = POWERS[spare.unsigned_abs() as usize];
        let nine = if spare > 0 { (size + power / 2) / power } else { size * power };
        Self::carried(nine, digits < 0, tens + log as i32)
    }

    /// From nine digits that rounding may have made ten.
    #[inline(always)]
    pub(super) fn carried(size: i64, is_negative: bool, exponent: i32) -> Self {
        if size == LIMIT {
            std::hint::cold_path();
            let digits = if is_negative { -UNIT } else { UNIT } as i32;
            return Self { digits, exponent: exponent + 1 };
        }
        Self { digits: if is_negative { -size } else { size } as i32, exponent }
    }

    #[inline(always)]
    pub(super) fn plus_smaller(self, small: Self) -> Option<Self> {
        let shift = SHIFTS.get((self.exponent - small.exponent) as usize)?;
        let (large, little) = (i64::from(self.digits), i64::from(small.digits));
        let of_size = |size: i64, digits: i64| {
            (UNIT + 1..LIMIT).contains(&size).then_some(Self { digits: digits as i32, ..self })
        };
        if large < 0 {
            std::hint::cold_path();
            let size = shift.of(-little) - large;
            return of_size(size, -size);
        }
        let size = large + shift.of(little);
        of_size(size, size)
    }

    /// Any sum where `self` has the greater exponent, though it carries or cancels.
    pub(super) fn exact_sum(self, small: Self) -> Self {
        let (digits, gap) = (i64::from(self.digits), (self.exponent - small.exponent) as usize);
        // Ten places down, only the step below a power of ten is fine enough to be reached.
        if gap <= DIGITS || gap == DIGITS + 1 && digits.abs() == UNIT {
            Self::rounded(digits * POWERS[gap] + i64::from(small.digits), small.exponent - PLACES)
        } else if digits == 0 {
            small
        } else {
            self
        }
    }
}

/// As the tabulator lists it: `+4.57840000 +1`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, exponent) = self.parts();
        let (sign, size) = (if digits < 0 { '-' } else { '+' }, i64::from(digits).abs());
        write!(f, "{sign}{}.{:08} {exponent:+}", size / UNIT, size % UNIT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rounds through the digits as text, which shares nothing with the code above.
    fn by_text(exact: i128, tens: i32) -> Decimal {
        let text = format!("{:0<10}", exact.abs());
        let nine = text[..9].parse::<i32>().unwrap() + i32::from(text.as_bytes()[9] >= b'5');
        let exponent = tens + exact.abs().to_string().len() as i32 - 1;
        let sign = exact.signum() as i32;
        match nine {
            0 => Decimal::ZERO,
            1_000_000_000 => Decimal { digits: sign * 100_000_000, exponent: exponent + 1 },
            _ => Decimal { digits: sign * nine, exponent },
        }
    }

    #[test]
    fn arithmetic_is_the_exact_result_rounded() {
        let mut random = fastrand::Rng::with_seed(1959);
        let edges = [100_000_000, 100_000_001, 999_999_999, 500_000_000, 500_000_001, 150_000_000];
        let mut number = || {
            let size = match random.bool() {
                true => random.choice(edges).unwrap(),
                false => random.i32(100_000_000..1_000_000_000),
            };
            Decimal {
                digits: if random.bool() { size } else { -size },
                exponent: random.i32(0..13),
            }
        };
        for _ in 0..40_000 {
            let (a, b) = (number(), number());
            let [wide_a, wide_b] =
                [a, b].map(|it| it.digits as i128 * 10_i128.pow(it.exponent as u32));
            assert_eq!(a.plus(b), by_text(wide_a + wide_b, -8), "{a} + {b}");
            let product = a.digits as i128 * b.digits as i128;
            assert_eq!(a.times(b), by_text(product, a.exponent + b.exponent - 16), "{a} * {b}");
            assert!(a.plain_sum(b).is_none_or(|sum| sum == a.plus(b)), "{a} + {b}");
            assert!(a.plain_product(b).is_none_or(|it| it == a.times(b)), "{a} * {b}");
            let quotient = a.digits as i128 * 10_i128.pow(20) / b.digits as i128;
            assert_eq!(
                a.over(b),
                Some(by_text(quotient, a.exponent - b.exponent - 20)),
                "{a} / {b}"
            );
            assert_eq!(a.rank().cmp(&b.rank()), wide_a.cmp(&wide_b));
            assert_eq!((a.plus(Decimal::ZERO), Decimal::ZERO.minus(a)), (a, a.negated()));
        }
    }
}
