//! Logarithms without a branch or a table, which compilers vectorise. Their error is that of rounding a
//! number near the larger of the result and 1.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use super::ROUNDER;

/// Of the series of atanh. The next is below 1e-17.
const TERMS: usize = 11;

/// For `x` of at least 1.
#[inline(always)]
fn ln(x: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    // x = 2^exponent × mantissa, with the mantissa between 1 / √2 and √2.
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) >> FRACTION_BITS;
    let mantissa = f64::from_bits(x.to_bits().wrapping_sub(exponent << FRACTION_BITS));
    let exponent = f64::from_bits(exponent | ROUNDER.to_bits()) - ROUNDER;

    // ln(mantissa) = 2 atanh(s).
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let (square, fourth) = (s * s, (s * s) * (s * s));
    // Horner's rule in the fourth power halves the chain of dependent operations.
    let coefficient = |term: usize| 2.0 / (2 * term + 1) as f64;
    let mut series = coefficient(TERMS - 1);
    for pair in (0..TERMS / 2).rev() {
        series = series * fourth + (coefficient(2 * pair + 1) * square + coefficient(2 * pair));
    }
    // The last term is zero, but NaN if x is not finite.
    exponent * LN_2 + s * series + 0.0 * x
}

#[inline(always)]
pub(crate) fn asinh(x: f64) -> f64 {
    ln(x.abs() + (1.0 + x * x).sqrt()).copysign(x)
}

/// ln(1 + x²).
#[inline(always)]
pub(crate) fn ln_one_plus_square(x: f64) -> f64 {
    ln(1.0 + x * x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_match_the_library() {
        for x in (-4000..4000).map(|k| 1.01f64.powi(k)).flat_map(|x| [x, -x]).chain([0.0]) {
            let pairs = [(asinh(x), libm::asinh(x)), (ln_one_plus_square(x), libm::log1p(x * x))];
            for (found, expected) in pairs {
                assert!((found - expected).abs() <= 5e-16 * expected.abs().max(1.0), "at {x}");
            }
        }
        assert!(asinh(f64::NAN).is_nan() && ln_one_plus_square(f64::INFINITY).is_nan());
    }
}
