//! Floating binary with a 20-bit fraction and a 20-bit index, and no true zero.
//!
//! The manual does not say how results are rounded. These rules are inferred from what T754
//! prints, and the corpus tests compare the two.

/// Binary places in a word.
pub(super) const PLACES: i64 = 19;
pub(super) const UNIT: i64 = 1 << PLACES;
pub(super) const HALF: i64 = UNIT / 2;

/// `fraction / 2^19 × 2^index`, with the fraction from a half to one in size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang::interprogram) struct Scaled {
    pub(super) fraction: i64,
    pub(super) index: i64,
}

/// The product of two fixed-point fractions, to the nearest unit.
#[inline(always)]
pub(super) fn rounded_product(a: i64, b: i64) -> i64 {
    (a * b + HALF) >> PLACES
}

impl Scaled {
    pub(super) const ONE: Self = Self::new(HALF, 1);

    pub(super) const fn new(fraction: i64, index: i64) -> Self {
        Self { fraction, index }
    }

    /// `units / 2^19 × 2^index`, rounded down. Zero becomes half a unit.
    #[inline]
    pub(super) fn standard(units: i64, index: i64) -> Self {
        if units == 0 {
            return Self::new(HALF, index - PLACES);
        }
        let spare = i64::from(units.unsigned_abs().leading_zeros()) - 1;
        let shift = 63 - PLACES;
        Self::new(units << spare >> shift, index + shift - spare)
    }

    /// The same, but quicker for `units` that are standard already. None for a number that is absent.
    #[inline(always)]
    pub(super) fn nearly_standard(units: i64, index: i64) -> Option<Self> {
        if (HALF..UNIT).contains(&units.abs()) {
            return Some(Self::new(units, index));
        }
        std::hint::cold_path();
        (index < UNIT).then(|| Self::standard(units, index))
    }

    #[inline(always)]
    pub(super) fn negated(self) -> Self {
        match -self.fraction {
            fraction if fraction == UNIT => Self::new(fraction / 2, self.index + 1),
            fraction => Self::new(fraction, self.index),
        }
    }

    pub(super) fn size(self) -> Self {
        if self.fraction < 0 { self.negated() } else { self }
    }

    /// The units and index of a sum. The smaller number is cut towards zero, and to an even unit if
    /// it is positive.
    #[inline(always)]
    pub(super) fn sum(self, other: Self) -> (i64, i64) {
        let with_smaller = |large: Self, fraction: i64, gap: i64| {
            let aligned = if fraction > 0 {
                ((fraction + 1) >> gap) & !1
            } else {
                std::hint::cold_path();
                -(-fraction >> gap)
            };
            (large.fraction + aligned, large.index)
        };
        let gap = self.index - other.index;
        if (1..=PLACES).contains(&gap) {
            with_smaller(self, other.fraction, gap)
        } else if (1..=PLACES).contains(&-gap) {
            with_smaller(other, self.fraction, -gap)
        } else if gap == 0 {
            (self.fraction + other.fraction, self.index)
        } else {
            let large = if gap > 0 { self } else { other };
            (large.fraction, large.index)
        }
    }

    pub(super) fn add(self, other: Self) -> Self {
        let (units, index) = self.sum(other);
        Self::standard(units, index)
    }

    pub(super) fn multiply(self, other: Self) -> Self {
        Self::standard(self.fraction * other.fraction, self.index + other.index - PLACES)
    }

    /// A product of standard fractions is one of two lengths, and which cannot be foreseen. So that
    /// is settled without a branch.
    #[inline(always)]
    pub(super) fn plain_product(self, other: Self) -> Option<Self> {
        let product = self.fraction * other.fraction;
        // The size is from a quarter to one. Exactly a half, like one, comes only from the fraction
        // -1 and another negative power of two.
        let quarters = product.abs() >> (2 * PLACES - 2);
        if !(1..4).contains(&quarters) || product == HALF * UNIT {
            std::hint::cold_path();
            return None;
        }
        let extra = quarters >> 1;
        Some(Self::new(product >> (PLACES - 1) >> extra, self.index + other.index - 1 + extra))
    }

    /// The units and index of a quotient. CSIRAC could not divide. With c = 1 - d, 1/d is
    /// (1 + c)(1 + c²)(1 + c⁴)...
    #[inline(always)]
    pub(super) fn quotient(self, divisor: Self) -> (i64, i64) {
        let dividend = if divisor.fraction < 0 { -self.fraction } else { self.fraction };
        let mut quotient = dividend >> 1;
        let mut shortfall = UNIT - divisor.fraction.abs();
        // The shortfall is at most a half, so its fifth square is nothing.
        for _ in 0..5 {
            quotient = rounded_product(quotient, UNIT + shortfall);
            shortfall = rounded_product(shortfall, shortfall);
        }
        (2 * quotient, self.index - divisor.index)
    }

    pub(super) fn divide(self, divisor: Self) -> Self {
        let (units, index) = self.quotient(divisor);
        Self::standard(units, index)
    }

    /// In units of `2^-places`, rounded down. Only the low 32 digits are sure.
    pub(super) fn fixed(self, places: i64) -> i64 {
        match self.index + places - PLACES {
            shift @ 0.. => self.fraction << shift.min(40),
            shift => self.fraction >> (-shift).min(40),
        }
    }
}
