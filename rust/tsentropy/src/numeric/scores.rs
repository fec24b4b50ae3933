//! Robust transforms of a sample, which a few large values cannot dominate.

use super::logarithm::{asinh, ln_one_plus_square};
use super::moments::{centre, sd, sum_of};
use super::normal;
use super::ranks::order;
use crate::Result;
use crate::base::execution::Context;
use crate::settings::REGRESSION;

/// The normal scores of the mid-ranks of `values`.
pub(crate) fn normal_scores(values: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
    let mut scores = vec![0.0; values.len()];
    let mut below = 0;
    for equal in order(values, ctx)?.chunk_by(|a, b| a.0 == b.0) {
        ctx.check()?;
        let mid_rank = below as f64 + 0.5 * (equal.len() + 1) as f64;
        let score = normal::quantile(mid_rank / (values.len() + 1) as f64);
        equal.iter().for_each(|&(_, at)| scores[at as usize] = score);
        below += equal.len();
    }
    Ok(scores)
}

/// The values less their mean, over the larger of their sd and a floor.
pub(crate) fn standardized_with_floor(mut values: Vec<f64>) -> Vec<f64> {
    centre(&mut values);
    let scale = 1.0 / sd(&values).max(REGRESSION.min_sd);
    values.iter_mut().for_each(|value| *value *= scale);
    values
}

/// The `residuals` over twice their mean absolute value, so that only the tails are shrunk by what
/// follows. They are not all zero.
fn scaled(residuals: &[f64]) -> impl Iterator<Item = f64> {
    let mean_absolute = sum_of(residuals, f64::abs) / residuals.len() as f64;
    let per_unit = 1.0 / (REGRESSION.residual_scale * mean_absolute);
    residuals.iter().map(move |residual| residual * per_unit)
}

/// asinh(e) of the scaled `residuals`, standardised.
pub(crate) fn shocks(residuals: &[f64]) -> Vec<f64> {
    standardized_with_floor(scaled(residuals).map(asinh).collect())
}

/// log(1 + e²) of the scaled `residuals`, standardised.
pub(crate) fn sizes(residuals: &[f64]) -> Vec<f64> {
    standardized_with_floor(scaled(residuals).map(ln_one_plus_square).collect())
}

/// The size of each residual, less the multiple of its shock that leaves their mean unmoved by a small
/// shift of the residuals. Otherwise an error in a fitted mean would look like a change of variance
/// wherever the residuals are skewed. This is Neyman orthogonality.
pub(crate) fn orthogonal_size(residuals: &[f64]) -> Vec<f64> {
    orthogonal_size_of_scaled(&Vec::from_iter(scaled(residuals)))
}

/// The same for residuals that the caller has `scaled`.
pub(crate) fn orthogonal_size_of_scaled(scaled: &[f64]) -> Vec<f64> {
    let slope_of_size = sum_of(scaled, |e| 2.0 * e / (1.0 + e * e));
    let slope_of_shock = sum_of(scaled, |e| 1.0 / (1.0 + e * e).sqrt());
    let size = |&e: &f64| ln_one_plus_square(e) - slope_of_size / slope_of_shock * asinh(e);
    standardized_with_floor(scaled.iter().map(size).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::moments::mean;
    use crate::testing::normal_noise;

    fn skewed(n: usize) -> Vec<f64> {
        let mut values: Vec<f64> = normal_noise(n, 1).into_iter().map(f64::exp).collect();
        centre(&mut values);
        values
    }

    #[test]
    fn a_small_shift_of_skewed_residuals_moves_their_size_but_not_their_orthogonal_size() {
        // The two halves are the same residuals, shifted in opposite directions.
        let (residuals, shift) = (skewed(1000), 1e-3);
        let shifted = |by: f64| residuals.iter().map(move |e| e + by);
        let both: Vec<f64> = shifted(shift).chain(shifted(-shift)).collect();
        let slope = |sizes: &[f64]| (mean(&sizes[..1000]) - mean(&sizes[1000..])) / (2.0 * shift);
        assert!(slope(&sizes(&both)).abs() > 0.1);
        assert!(slope(&orthogonal_size(&both)).abs() < 1e-5);
    }

    #[test]
    fn the_orthogonal_size_of_symmetric_residuals_is_their_size() {
        let both: Vec<f64> = skewed(200).into_iter().flat_map(|e| [e, -e]).collect();
        for (found, size) in orthogonal_size(&both).into_iter().zip(sizes(&both)) {
            assert!((found - size).abs() < 1e-12);
        }
    }
}
