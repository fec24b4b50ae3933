//! Tame views of a sample, which a few large values cannot dominate.

use super::moments::{centre, sd, sum_of};
use super::normal;
use super::ranks::order;
use crate::Result;
use crate::base::execution::Context;

/// A transformed residual is divided by its sd, or by this if that is less. The sd is near 0.5 for
/// ordinary data. It vanishes for the size of a fair coin's residual, whose wobble is all fitting
/// error, and for a lone spike, which would lie thousands of bandwidths away.
pub(crate) const LEAST_SD: f64 = 0.2;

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

/// The values less their mean, over their sd or [`LEAST_SD`].
pub(crate) fn scaled(mut values: Vec<f64>) -> Vec<f64> {
    centre(&mut values);
    let scale = 1.0 / sd(&values).max(LEAST_SD);
    values.iter_mut().for_each(|value| *value *= scale);
    values
}

/// `view` of each residual over twice their mean size.
fn viewed(residuals: &[f64], view: impl Fn(f64) -> f64) -> Vec<f64> {
    let per_unit = 0.5 * residuals.len() as f64 / sum_of(residuals, f64::abs);
    scaled(residuals.iter().map(|residual| view(residual * per_unit)).collect())
}

/// Residuals with their tails drawn in. They are not all zero.
pub(crate) fn shocks(residuals: &[f64]) -> Vec<f64> {
    viewed(residuals, libm::asinh)
}

/// Their squares, drawn in likewise.
pub(crate) fn sizes(residuals: &[f64]) -> Vec<f64> {
    viewed(residuals, |e| libm::log1p(e * e))
}
