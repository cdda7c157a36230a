//! The operations of the language, and what they give.
//!
//! Every value is an `i64`: a truth is 0 or 1, a name its number, a decimal the bits of an `f64`.
//! An operation that divides by zero or overflows has no value.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Negate,
    Not,
    Abs,
    ToDecimal,
    NegateDecimal,
    AbsDecimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Min,
    Max,
    /// Only on decimals.
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

pub(crate) fn as_decimal(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

fn from_decimal(value: f64) -> Option<i64> {
    // Adding zero turns -0 into 0, which hosts would print with its sign.
    value.is_finite().then(|| (value + 0.0).to_bits() as i64)
}

impl Unary {
    pub fn apply(self, a: i64) -> Option<i64> {
        match self {
            Self::Negate => a.checked_neg(),
            Self::Not => Some(i64::from(a == 0)),
            Self::Abs => a.checked_abs(),
            Self::ToDecimal => from_decimal(a as f64),
            Self::NegateDecimal => from_decimal(-as_decimal(a)),
            Self::AbsDecimal => from_decimal(as_decimal(a).abs()),
        }
    }
}

impl Binary {
    #[inline]
    pub fn on_integers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div_euclid(b),
            Self::Modulo => (b != 0).then(|| a.wrapping_rem_euclid(b)),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            _ => Some(self.compare(a, b)),
        }
    }

    pub fn on_decimals(self, a: i64, b: i64) -> Option<i64> {
        let (a, b) = (as_decimal(a), as_decimal(b));
        self.real_arithmetic(a, b).map_or_else(|| Some(self.compare(a, b)), from_decimal)
    }

    /// The result, which may not be finite. A comparison gives 1 or 0.
    pub fn on_reals(self, a: f64, b: f64) -> f64 {
        self.real_arithmetic(a, b).unwrap_or_else(|| self.compare(a, b) as f64)
    }

    fn real_arithmetic(self, a: f64, b: f64) -> Option<f64> {
        Some(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Modulo if a % b < 0.0 => a % b + b.abs(),
            Self::Modulo => a % b,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Power => libm::pow(a, b),
            _ => return None,
        })
    }

    #[inline]
    fn compare<T: PartialOrd>(self, a: T, b: T) -> i64 {
        i64::from(match self {
            Self::Equal => a == b,
            Self::Unequal => a != b,
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            _ => a >= b,
        })
    }
}
