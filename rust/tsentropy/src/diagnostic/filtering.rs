//! Signals that have passed a steep filter, by the spectrum of a long autoregression.

use std::f64::consts::PI;

use crate::Result;
use crate::autoregression::burg;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::numeric::moments::{quantile, standardized};

/// So many values show a filter, and fewer than the least do not.
const MAX_VALUES: usize = 1000;
const MIN_VALUES: usize = 60;
const ORDER: usize = 12;
const FREQUENCIES: usize = 32;
/// A stop band lies so far below the pass band: 45 dB, from the first decile of the spectrum to the
/// last. A series that is integrated twice spans 32 dB.
const STOP_BAND: f64 = 3e4;
/// A narrow band leaves innovations with less than this of the variance of the differences, even
/// above a floor of rounding error.
const NARROW_BAND: f64 = 1e-3;
/// A smoother series is a trend.
const MAX_AUTOCORRELATION: f64 = 0.999;

/// |1 - Σ a_k exp(-ikω)|², to which the spectrum is inversely proportional.
fn inverse_spectrum(coefficients: &[f64], frequency: f64) -> f64 {
    let (sine, cosine) = libm::sincos(frequency);
    // Horner's rule.
    let (mut real, mut imaginary) = (0.0, 0.0);
    for coefficient in coefficients.iter().rev() {
        real += coefficient;
        (real, imaginary) = (real * cosine - imaginary * sine, real * sine + imaginary * cosine);
    }
    (1.0 - real).powi(2) + imaginary * imaginary
}

/// Whether some consecutive `values` have next to no power over much of their spectrum.
pub(crate) fn is_filtered(values: &[f64], ctx: Context<'_>) -> Result<bool> {
    let values = &values[..values.len().min(MAX_VALUES)];
    if values.len() < MIN_VALUES {
        return Ok(false);
    }
    let Some((values, _)) = unless_undefined(standardized(values))? else { return Ok(false) };
    let models = burg::models(&values, ORDER, ctx)?;
    // A fit that is exact by the second order is of a line or a wave.
    let [_, first, _, .., last] = &models[..] else { return Ok(false) };

    let frequency = |number: usize| PI * (number as f64 + 0.5) / FREQUENCIES as f64;
    let spectrum =
        (0..FREQUENCIES).map(|number| inverse_spectrum(&last.coefficients, frequency(number)));
    let spectrum = ctx.sorted(&Vec::from_iter(spectrum))?;
    let has_stop_band = quantile(&spectrum, 0.9) > STOP_BAND * quantile(&spectrum, 0.1);

    let autocorrelation = first.coefficients[0];
    let is_narrow = last.variance < NARROW_BAND * 2.0 * (1.0 - autocorrelation);
    Ok(has_stop_band || (is_narrow && autocorrelation < MAX_AUTOCORRELATION))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{autoregression, normal_noise};

    #[test]
    fn the_inverse_spectrum_is_that_of_an_autoregression() {
        let (a, b, frequency) = (0.5, -0.3, 1.1_f64);
        let expected = 1.0 + a * a + b * b
            - 2.0 * a * (1.0 - b) * frequency.cos()
            - 2.0 * b * (2.0 * frequency).cos();
        assert!((inverse_spectrum(&[a, b], frequency) - expected).abs() < 1e-12);
    }

    #[test]
    fn a_steep_filter_is_told_from_persistence() {
        let is_steep = |values: &[f64]| is_filtered(values, Context::for_test()).unwrap();
        let mut smooth = normal_noise(500, 1);
        for _ in 0..6 {
            smooth = smooth.windows(2).map(|two| two[0] + two[1]).collect();
        }
        assert!(is_steep(&smooth));

        let mut values = autoregression(1.0, 500, 1);
        assert!(!is_steep(&values));
        (1..500).for_each(|t| values[t] += values[t - 1]);
        assert!(!is_steep(&values));
    }
}
