//! The integers that algorithms run on.
//!
//! An algorithm is written once over [`Int`]. Its caller bounds the bits of every intermediate value, and `with_int!`
//! picks the narrowest type that holds them. Each operation checks for overflow itself and panics, whatever the build
//! profile, so a mistaken bound cannot produce a wrong number.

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

/// The most bits that any algorithm may ask for.
pub(crate) const MAX_BITS: usize = 4095;

/// An exact number, whole or rational.
pub(crate) trait Scalar:
    Clone + Ord + Debug + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    const ZERO: Self;

    /// Panics if `value` does not fit.
    fn from_big(value: &Big) -> Self;
}

/// A signed integer of fixed width. Division rounds towards zero.
pub(crate) trait Int:
    'static
    + Scalar
    + Copy
    + std::hash::Hash
    + Send
    + Sync
    + Div<Output = Self>
    + Rem<Output = Self>
    + AddAssign
    + SubAssign
{
    const ONE: Self;
    const MAX: Self;

    fn from_i64(value: i64) -> Self;
    fn to_big(self) -> Big;
    /// The product of two numbers that are not negative, or `MAX` if that is less.
    fn capped_mul(self, other: Self) -> Self;
    /// Roughly `self / whole`, at any width, for `self` from 0 to `whole`. May steer a search, never decide an answer.
    fn share_of(self, whole: Self) -> f32;

    /// The same value in another width. Panics if it does not fit.
    fn convert<J: Int>(self) -> J {
        J::from_big(&self.to_big())
    }
}

/// An integer whose operations panic on overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Checked<T>(pub T);

pub(crate) type Int64 = Checked<i64>;
pub(crate) type Int128 = Checked<i128>;
/// An integer of `WORDS` × 64 bits. Its operations are never inlined, which keeps each algorithm's wide copies small.
pub(crate) type Wide<const WORDS: usize> = Checked<BInt<WORDS>>;

const OVERFLOW: &str = "overflow, although the width was chosen to hold this value";

macro_rules! operators {
    ($inline:ident $integer:ty) => {
        operators!($inline $integer: Add add checked_add, Sub sub checked_sub, Mul mul checked_mul);
        operators!($inline $integer: Div div checked_div, Rem rem checked_rem);
        impl Neg for $integer {
            type Output = Self;
            #[inline($inline)]
            fn neg(self) -> Self {
                Self::ZERO - self
            }
        }
        impl AddAssign for $integer {
            #[inline($inline)]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }
        impl SubAssign for $integer {
            #[inline($inline)]
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }
    };
    ($inline:ident $integer:ty: $($name:ident $method:ident $checked:ident),*) => {$(
        impl $name for $integer {
            type Output = Self;
            #[inline($inline)]
            fn $method(self, other: Self) -> Self {
                Checked(self.0.$checked(other.0).expect(OVERFLOW))
            }
        }
    )*};
}
operators!(always Int64);
operators!(always Int128);
operators!(never Wide<5>);
operators!(never Wide<64>);

macro_rules! machine_int {
    ($($integer:ty),*) => {$(
        impl Scalar for Checked<$integer> {
            const ZERO: Self = Checked(0);

            fn from_big(value: &Big) -> Self {
                Checked(value.try_into().expect(OVERFLOW))
            }
        }
        impl Int for Checked<$integer> {
            const ONE: Self = Checked(1);
            const MAX: Self = Checked(<$integer>::MAX);

            fn from_i64(value: i64) -> Self {
                Checked(value.into())
            }
            fn to_big(self) -> Big {
                self.0.into()
            }
            fn capped_mul(self, other: Self) -> Self {
                self.0.checked_mul(other.0).map_or(Self::MAX, Checked)
            }
            fn share_of(self, whole: Self) -> f32 {
                self.0 as f32 / whole.0 as f32
            }
        }
    )*};
}
machine_int!(i64, i128);

macro_rules! wide_int {
    ($($integer:ty),*) => {$(
        impl Scalar for $integer {
            const ZERO: Self = Checked(BInt::ZERO);

            fn from_big(value: &Big) -> Self {
                let magnitude = bnum::BUint::from_le_slice(&value.unsigned_abs().to_le_bytes()).map(BInt::from_bits);
                let magnitude: Self = Checked(magnitude.filter(|m| !m.is_negative()).expect(OVERFLOW));
                if *value < Big::ZERO { -magnitude } else { magnitude }
            }
        }
        impl Int for $integer {
            const ONE: Self = Checked(BInt::ONE);
            const MAX: Self = Checked(BInt::MAX);

            fn from_i64(value: i64) -> Self {
                Checked(value.into())
            }
            fn to_big(self) -> Big {
                let bytes: Vec<u8> = self.0.unsigned_abs().digits().iter().flat_map(|word| word.to_le_bytes()).collect();
                let magnitude = Big::from(dashu_int::UBig::from_le_bytes(&bytes));
                if self.0.is_negative() { -magnitude } else { magnitude }
            }
            #[inline(never)]
            fn capped_mul(self, other: Self) -> Self {
                Checked(self.0.saturating_mul(other.0))
            }
            #[inline(never)]
            fn share_of(self, whole: Self) -> f32 {
                let excess_bits = whole.0.bits().saturating_sub(62);
                let leading = |value: Self| (value.0 >> excess_bits).to_bits().digits()[0] as f32;
                leading(self) / leading(whole)
            }
        }
    )*};
}
wide_int!(Wide<5>, Wide<64>);
