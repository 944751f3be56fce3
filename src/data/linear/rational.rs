//! Exact fractions of any size. Those that fit in machine words need no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The largest power of ten in a text that is read. Java's `double` ends at 308.
const LARGEST_EXPONENT: u32 = 1000;
/// Reading a number takes time that is quadratic in its length.
const LONGEST_TEXT: usize = 2000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rational(Form);

/// Each number has one form: in lowest terms, with a positive denominator, and small if it fits.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Rational {
    pub(crate) const ZERO: Self = Self(Form::Small(0, 1));
    pub(crate) const ONE: Self = Self(Form::Small(1, 1));

    /// Reads `-12`, `2.5`, `1.0E-3` or `1/3`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST_TEXT {
            return None;
        }
        let Some((above, below)) = text.split_once('/') else {
            return Self::parse_decimal(text);
        };
        let (above, below) = (Self::parse_decimal(above)?, Self::parse_decimal(below)?);
        (!below.is_zero()).then(|| above / below)
    }

    fn parse_decimal(text: &str) -> Option<Self> {
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
            None => (text, 0),
        };
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = format!("{whole}{fraction}");
        if !digits.bytes().all(|byte| byte.is_ascii_digit())
            || exponent.unsigned_abs() > LARGEST_EXPONENT
        {
            return None;
        }
        let digits = BigRational::from(digits.parse::<BigInt>().ok()?);
        let scale = BigRational::from(BigInt::from(10)).pow(exponent - fraction.len() as i32);
        let size = Self::from(digits * scale);
        Some(if mantissa.starts_with('-') {
            -size
        } else {
            size
        })
    }

    fn reduced(above: i128, below: i128) -> Self {
        let (mut above, mut below) = (above, below);
        if below != 1 {
            let divisor = above.gcd(&below) * below.signum();
            (above, below) = (above / divisor, below / divisor);
        }
        match (i64::try_from(above), i64::try_from(below)) {
            (Ok(above), Ok(below)) => Self(Form::Small(above, below)),
            _ => Self::from(BigRational::new_raw(above.into(), below.into())),
        }
    }

    fn small(&self) -> Option<(i128, i128)> {
        match self.0 {
            Form::Small(above, below) => Some((above.into(), below.into())),
            Form::Big(_) => None,
        }
    }

    pub(crate) fn big(&self) -> BigRational {
        match &self.0 {
            &Form::Small(above, below) => BigRational::new_raw(above.into(), below.into()),
            Form::Big(big) => BigRational::clone(big),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Form::Small(0, _))
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(above, _) => *above < 0,
            Form::Big(big) => big.is_negative(),
        }
    }

    pub(crate) fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub(crate) fn is_whole(&self) -> bool {
        match &self.0 {
            Form::Small(_, below) => *below == 1,
            Form::Big(big) => big.is_integer(),
        }
    }

    /// Whether it is 1 or -1.
    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.0, Form::Small(1 | -1, 1))
    }

    /// `None` unless it is a whole number that fits.
    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Form::Small(whole, 1) => Some(whole),
            _ => None,
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    pub(crate) fn floor(&self) -> Self {
        match &self.0 {
            Form::Small(above, below) => Self::from(above.div_euclid(*below)),
            Form::Big(big) => Self::from(big.floor()),
        }
    }

    pub(crate) fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The remainder in `0..modulus`, for a positive modulus.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        self - &(&(self / modulus).floor() * modulus)
    }

    /// The greatest number of which both are whole multiples. That of 0 and 0 is 0.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.small(), other.small()) {
            let below = if b == d { b } else { b.lcm(&d) };
            return Self::reduced(a.unsigned_abs().gcd(&c.unsigned_abs()) as i128, below);
        }
        let (one, other) = (self.big(), other.big());
        let above = one.numer().gcd(other.numer());
        Self::from(BigRational::new(above, one.denom().lcm(other.denom())))
    }

    /// The number that gives 1 modulo `modulus` when multiplied with this one. Both must be
    /// whole, and have no common divisor.
    pub(super) fn inverse_modulo(&self, modulus: &Self) -> Self {
        let found = self.big().numer().extended_gcd(modulus.big().numer());
        Self::from(BigRational::from(found.x * found.gcd)).modulo(modulus)
    }

    /// The machine words that it takes beyond those of a small number.
    pub(crate) fn extra_words(&self) -> usize {
        match &self.0 {
            Form::Small(..) => 0,
            Form::Big(big) => ((big.numer().bits() + big.denom().bits()) / 64) as usize + 1,
        }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    fn from(whole: i64) -> Self {
        Self(Form::Small(whole, 1))
    }
}

impl From<BigRational> for Rational {
    fn from(big: BigRational) -> Self {
        match (big.numer().to_i64(), big.denom().to_i64()) {
            (Some(above), Some(below)) => Self(Form::Small(above, below)),
            _ => Self(Form::Big(Arc::new(big))),
        }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => {
                let (one, other) = (self.big(), other.big());
                (one.numer() * other.denom()).cmp(&(other.numer() * one.denom()))
            }
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Implements an operator. `$small` gives its result for `a/b` and `c/d`, and cannot overflow.
macro_rules! operator {
    ($name:ident, $method:ident, $small:expr) => {
        impl $name for &Rational {
            type Output = Rational;

            fn $method(self, other: &Rational) -> Rational {
                let small: fn(i128, i128, i128, i128) -> (i128, i128) = $small;
                match (self.small(), other.small()) {
                    (Some((a, b)), Some((c, d))) => {
                        let (above, below) = small(a, b, c, d);
                        assert!(below != 0, "division by zero");
                        Rational::reduced(above, below)
                    }
                    _ => Rational::from(self.big().$method(other.big())),
                }
            }
        }

        impl $name for Rational {
            type Output = Rational;

            fn $method(self, other: Rational) -> Rational {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add, add, |a, b, c, d| (a * d + c * b, b * d));
operator!(Sub, sub, |a, b, c, d| (a * d - c * b, b * d));
operator!(Mul, mul, |a, b, c, d| (a * c, b * d));
operator!(Div, div, |a, b, c, d| (a * d, b * c));

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        match self.0 {
            Form::Small(above, below) if above != i64::MIN => Rational(Form::Small(-above, below)),
            _ => Rational::from(-self.big()),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        -&self
    }
}

/// A decimal if one is exact, and else a fraction: `2.5`, `1/3`.
impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let big = self.big();
        if big.is_integer() {
            return write!(out, "{}", big.numer());
        }
        let mut other_factors = big.denom().clone();
        let mut decimals = 0;
        for factor in [2, 5] {
            let mut count = 0;
            while (&other_factors % BigInt::from(factor)).is_zero() {
                other_factors /= factor;
                count += 1;
            }
            decimals = decimals.max(count);
        }
        if !other_factors.is_one() {
            return write!(out, "{}/{}", big.numer(), big.denom());
        }
        let digits = (big.numer().abs() * BigInt::from(10).pow(decimals) / big.denom()).to_string();
        let decimals = decimals as usize;
        let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        let sign = if big.is_negative() { "-" } else { "" };
        write!(out, "{sign}{whole}.{fraction}")
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_and_written_exactly() {
        for (text, shown) in [
            ("2.50", "2.5"),
            ("-.05", "-0.05"),
            ("1.0E3", "1000"),
            ("25e-3", "0.025"),
            ("-2/6", "-1/3"),
            ("9223372036854775808", "9223372036854775808"),
        ] {
            assert_eq!(Rational::parse(text).unwrap().to_string(), shown);
        }
        for text in ["", ".", "-", "1/0", "1e", "1_0", "--1", "1e99999", "NaN"] {
            assert_eq!(Rational::parse(text), None, "{text}");
        }
    }

    #[test]
    fn small_numbers_agree_with_big_ones_at_the_edge_of_a_word() {
        let edges = [i64::MIN, i64::MIN + 1, -6, -1, 1, 4, i64::MAX - 1, i64::MAX];
        let fractions: Vec<Rational> = edges
            .iter()
            .flat_map(|&above| edges.map(|below| Rational::from(above) / Rational::from(below)))
            .collect();
        for a in &fractions {
            assert_eq!(-a, Rational::from(-a.big()));
            assert_eq!(a.ceil(), Rational::from(a.big().ceil()));
            for b in &fractions {
                assert_eq!(a + b, Rational::from(a.big() + b.big()));
                assert_eq!(a - b, Rational::from(a.big() - b.big()));
                assert_eq!(a * b, Rational::from(a.big() * b.big()));
                assert_eq!(a / b, Rational::from(a.big() / b.big()));
                assert_eq!(a.cmp(b), a.big().cmp(&b.big()));
            }
        }
    }
}
