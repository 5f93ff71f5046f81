//! A word: a number below one in size, or an integer below 32768 (section 5).
//!
//! The report does not place the binary point. It is taken to follow the sign digit, with the unit
//! of an integer at P17, which is what makes 32768 the limit.

use super::syntax::LEAST_TOO_LARGE_INTEGER;
use crate::lang::deuce_family::Figures;

const PLACES: u32 = 31;
const INTEGER_PLACES: u32 = 16;
/// A card has nine decimals.
pub(super) const DECIMALS: i32 = 9;
/// One, in units of the last decimal.
const ONE_IN_DECIMALS: i64 = 10_i64.pow(DECIMALS as u32);

/// Parameter s of a mathematical order (section 6(iii)), in order from 0.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    None,
    Half,
    Double,
    Tenth,
    Tenfold,
}

impl Scale {
    pub fn numbered(parameter: u32) -> Self {
        let scales = [Self::None, Self::Half, Self::Double, Self::Tenth, Self::Tenfold];
        scales.get(parameter as usize).copied().unwrap_or(Self::None)
    }
}

/// The arithmetic gives a result at double length, so that scaling loses nothing. `fit` rounds it.
pub(super) trait Word: Copy + PartialOrd {
    type Long: Copy;
    const ZERO: Self;

    /// None for a size of one or more.
    fn written(figures: Figures) -> Option<Self>;
    fn integer(integer: i16) -> Self;
    /// None where it has digits below an integer's unit.
    fn as_integer(self) -> Option<i32>;
    fn value(self) -> f64;
    fn long(self) -> Self::Long;
    fn from_value(value: f64) -> Self::Long;
    fn plus(self, other: Self) -> Self::Long;
    fn minus(self, other: Self) -> Self::Long;
    fn times(self, other: Self) -> Self::Long;
    /// For a divisor that is the larger in size.
    fn over(self, divisor: Self) -> Self::Long;
    fn modulus(self) -> Self;
    /// For a result that fits.
    fn scaled(long: Self::Long, scale: Scale) -> Self::Long;
    /// None for a size of one or more.
    fn fit(long: Self::Long) -> Option<Self>;
    /// As `fit` of `plus`, but quicker.
    fn sum(self, other: Self) -> Option<Self>;
    fn negated(self) -> Self;

    /// Its nine decimals, rounded, but never up to one.
    fn decimals(self) -> i64;
}

/// 32 digits, with 31 after the point.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Fixed(i32);

/// How many more places a long result has. With them it still holds ten times a word.
const GUARD: u32 = 28;

impl Word for Fixed {
    type Long = i64;
    const ZERO: Self = Self(0);

    fn written(figures: Figures) -> Option<Self> {
        let value = f64::written(figures)?;
        let nearest = (value * f64::from(1_u32 << PLACES)).round() as i32;
        Some(Self(nearest.max(-i32::MAX)))
    }

    #[inline(always)]
    fn integer(integer: i16) -> Self {
        Self(i32::from(integer) << INTEGER_PLACES)
    }

    #[inline(always)]
    fn as_integer(self) -> Option<i32> {
        (self.0.trailing_zeros() >= INTEGER_PLACES).then_some(self.0 >> INTEGER_PLACES)
    }

    #[inline(always)]
    fn value(self) -> f64 {
        f64::from(self.0) / f64::from(1_u32 << PLACES)
    }

    #[inline(always)]
    fn long(self) -> i64 {
        i64::from(self.0) << GUARD
    }

    #[inline(always)]
    fn from_value(value: f64) -> i64 {
        let most = Self(i32::MAX).long();
        ((value * (1_u64 << (PLACES + GUARD)) as f64) as i64).clamp(-most, most)
    }

    #[inline(always)]
    fn plus(self, other: Self) -> i64 {
        self.long() + other.long()
    }

    #[inline(always)]
    fn minus(self, other: Self) -> i64 {
        self.long() - other.long()
    }

    #[inline(always)]
    fn times(self, other: Self) -> i64 {
        (i64::from(self.0) * i64::from(other.0)) >> (PLACES - GUARD)
    }

    #[inline(always)]
    fn over(self, divisor: Self) -> i64 {
        Self::from_value(f64::from(self.0) / f64::from(divisor.0))
    }

    #[inline(always)]
    fn modulus(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn scaled(long: i64, scale: Scale) -> i64 {
        match scale {
            Scale::None => long,
            Scale::Half => long >> 1,
            Scale::Double => long * 2,
            Scale::Tenth => long / 10,
            Scale::Tenfold => long * 10,
        }
    }

    #[inline(always)]
    fn fit(long: i64) -> Option<Self> {
        let rounded = (long + (1 << (GUARD - 1))) >> GUARD;
        (rounded.abs() <= i32::MAX.into()).then_some(Self(rounded as i32))
    }

    #[inline(always)]
    fn sum(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).filter(|&sum| sum != i32::MIN).map(Self)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self(-self.0)
    }

    fn decimals(self) -> i64 {
        let size = (i64::from(self.0).abs() * ONE_IN_DECIMALS + (1 << (PLACES - 1))) >> PLACES;
        size.min(ONE_IN_DECIMALS - 1) * i64::from(self.0.signum())
    }
}

impl Word for f64 {
    type Long = f64;
    const ZERO: Self = 0.0;

    fn written(figures: Figures) -> Option<Self> {
        Self::fit(figures.value())
    }

    fn integer(integer: i16) -> Self {
        f64::from(integer) / f64::from(LEAST_TOO_LARGE_INTEGER)
    }

    fn as_integer(self) -> Option<i32> {
        let units = self * f64::from(LEAST_TOO_LARGE_INTEGER);
        Some(units as i32).filter(|&integer| f64::from(integer) == units)
    }

    fn value(self) -> f64 {
        self
    }

    fn long(self) -> f64 {
        self
    }

    fn from_value(value: f64) -> f64 {
        value
    }

    fn plus(self, other: Self) -> f64 {
        self + other
    }

    fn minus(self, other: Self) -> f64 {
        self - other
    }

    fn times(self, other: Self) -> f64 {
        self * other
    }

    fn over(self, divisor: Self) -> f64 {
        self / divisor
    }

    fn modulus(self) -> Self {
        self.abs()
    }

    fn scaled(long: f64, scale: Scale) -> f64 {
        match scale {
            Scale::None => long,
            Scale::Half => long / 2.0,
            Scale::Double => long * 2.0,
            Scale::Tenth => long / 10.0,
            Scale::Tenfold => long * 10.0,
        }
    }

    fn fit(long: f64) -> Option<Self> {
        (long.abs() < 1.0).then_some(long)
    }

    fn sum(self, other: Self) -> Option<Self> {
        Self::fit(self + other)
    }

    fn negated(self) -> Self {
        -self
    }

    fn decimals(self) -> i64 {
        let most = ONE_IN_DECIMALS - 1;
        ((self * ONE_IN_DECIMALS as f64).round() as i64).clamp(-most, most)
    }
}
