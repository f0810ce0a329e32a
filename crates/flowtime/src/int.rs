//! The integers that algorithms run on.
//!
//! An algorithm is written once over [`Int`]. Its caller bounds the bits of every intermediate value, and
//! [`with_int`] picks the narrowest type that holds them. Overflow panics in every type, so a mistaken bound cannot
//! produce a wrong number.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Sub, SubAssign};

use bnum::BInt;
use dashu_base::{BitTest, Gcd, UnsignedAbs};

/// An integer of any size, for scaled data at rest.
pub(crate) type Big = dashu_int::IBig;

/// The bits of the magnitude of `value`.
pub(crate) fn bits(value: &Big) -> usize {
    value.unsigned_abs().bit_len()
}

/// The greatest common divisor, never negative; 0 only for two zeros.
pub(crate) fn gcd(a: &Big, b: &Big) -> Big {
    if a.is_zero() && b.is_zero() { Big::ZERO } else { a.gcd(b).into() }
}

/// A signed integer of fixed width. Division rounds towards zero.
pub(crate) trait Int:
    'static
    + Copy
    + Ord
    + Debug
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    const MAX: Self;

    fn from_i64(value: i64) -> Self;
    /// Panics if `value` does not fit.
    fn from_big(value: &Big) -> Self;
    fn to_big(self) -> Big;
    /// The product of two numbers that are not negative, or `MAX` if that is less.
    fn capped_mul(self, other: Self) -> Self;
    /// May steer a search, never decide an answer. Infinite past the range of a float.
    fn to_f64(self) -> f64;
    /// Roughly `self / whole`, at any width, for `self` from 0 to `whole`.
    fn share_of(self, whole: Self) -> f32;

    /// The same value in another width. Panics if it does not fit.
    fn convert<J: Int>(self) -> J {
        J::from_big(&self.to_big())
    }
}

macro_rules! machine_int {
    ($($integer:ty),*) => {$(
        impl Int for $integer {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = <$integer>::MAX;

            fn from_i64(value: i64) -> Self {
                value.into()
            }
            fn from_big(value: &Big) -> Self {
                value.try_into().expect("the width was chosen to hold this value")
            }
            fn to_big(self) -> Big {
                self.into()
            }
            fn capped_mul(self, other: Self) -> Self {
                self.checked_mul(other).unwrap_or(Self::MAX)
            }
            fn share_of(self, whole: Self) -> f32 {
                self as f32 / whole as f32
            }
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}
machine_int!(i64, i128);

/// An integer of `WORDS` × 64 bits. Its operations are never inlined, which keeps each algorithm's wide copies small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wide<const WORDS: usize>(BInt<WORDS>);

macro_rules! wide_operator {
    ($($name:ident $method:ident $checked:ident),*) => {$(
        impl<const WORDS: usize> $name for Wide<WORDS> {
            type Output = Self;
            #[inline(never)]
            fn $method(self, other: Self) -> Self {
                Wide(self.0.$checked(other.0).expect("the width was chosen to hold this result"))
            }
        }
    )*};
}
wide_operator!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div, Rem rem checked_rem);

impl<const WORDS: usize> Neg for Wide<WORDS> {
    type Output = Self;
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<const WORDS: usize> AddAssign for Wide<WORDS> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const WORDS: usize> SubAssign for Wide<WORDS> {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<const WORDS: usize> Int for Wide<WORDS> {
    const ZERO: Self = Wide(BInt::ZERO);
    const ONE: Self = Wide(BInt::ONE);
    const MAX: Self = Wide(BInt::MAX);

    fn from_i64(value: i64) -> Self {
        Wide(value.into())
    }

    #[inline(never)]
    fn from_big(value: &Big) -> Self {
        let magnitude = bnum::BUint::from_le_slice(&value.unsigned_abs().to_le_bytes()).map(BInt::from_bits);
        let magnitude = Wide(magnitude.filter(|m| !m.is_negative()).expect("the width was chosen to hold this value"));
        if *value < Big::ZERO { -magnitude } else { magnitude }
    }

    #[inline(never)]
    fn to_big(self) -> Big {
        let bytes: Vec<u8> = self.0.unsigned_abs().digits().iter().flat_map(|word| word.to_le_bytes()).collect();
        let magnitude = Big::from(dashu_int::UBig::from_le_bytes(&bytes));
        if self.0.is_negative() { -magnitude } else { magnitude }
    }

    #[inline(never)]
    fn capped_mul(self, other: Self) -> Self {
        Wide(self.0.saturating_mul(other.0))
    }

    #[inline(never)]
    fn share_of(self, whole: Self) -> f32 {
        let excess_bits = whole.0.bits().saturating_sub(62);
        let leading = |value: Self| (value.0 >> excess_bits).to_bits().digits()[0] as f32;
        leading(self) / leading(whole)
    }

    #[inline(never)]
    fn to_f64(self) -> f64 {
        bnum::cast::As::as_(self.0)
    }
}

/// The most bits that any algorithm may ask for.
pub(crate) const MAX_BITS: usize = 4095;

/// Evaluates `$body`, a `Result<_, Error>`, with `$int` naming the narrowest [`Int`] whose magnitude holds `$bits`.
macro_rules! with_int {
    ($bits:expr, $int:ident => $body:expr) => {
        match $bits {
            0..=63_usize => {
                type $int = i64;
                $body
            }
            64..=127 => {
                type $int = i128;
                $body
            }
            128..=319 => {
                type $int = $crate::int::Wide<5>;
                $body
            }
            320..=$crate::int::MAX_BITS => {
                type $int = $crate::int::Wide<64>;
                $body
            }
            bits => Err($crate::Error::NumbersTooLong { bits }),
        }
    };
}
pub(crate) use with_int;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    fn square<I: Int>(value: &Big) -> Big {
        (I::from_big(value) * -I::from_big(value)).to_big()
    }

    #[test]
    fn the_chosen_width_holds_the_bits_asked_for() {
        for half in [1, 31, 32, 63, 64, 159, 160, 2047] {
            let value = Big::ONE - (Big::ONE << half);
            assert_eq!(with_int!(2 * bits(&value), I => Ok(square::<I>(&value))), Ok(-(&value * &value)));
        }
        assert_eq!(with_int!(4096, I => Ok(I::ONE.to_big())), Err(Error::NumbersTooLong { bits: 4096 }));
    }
}
