//! Exponentially weighted variances of a series' residuals, which stand for GARCH and GJR.
//!
//! The variance of a GJR(1, 1) process is a linear function of one of them, if it has the right decay and
//! asymmetry. Those are chosen from a grid.

use crate::numeric::moments::{centre, dot};
use crate::numeric::scores::sizes;
use crate::regression::first_largest;

const DECAYS: [f64; 7] = [0.3, 0.5, 0.65, 0.75, 0.83, 0.9, 0.95];
/// A squared residual has the weight 1 + this times its sign.
const ASYMMETRIES: [f64; 5] = [0.0, -0.5, 0.5, -1.0, 1.0];
/// Added to each variance, relative to that of all residuals. It stands for GARCH's constant.
const FLOOR: f64 = 0.3;

/// Each has an entry up to and with each residual.
pub(crate) struct Volatilities {
    /// The logarithm of the variance that best predicts the next residual's size.
    pub(crate) best: Vec<f64>,
    /// The same among those without asymmetry.
    pub(crate) symmetric: Vec<f64>,
    /// The derivative of that by the asymmetry.
    pub(crate) signed: Vec<f64>,
}

/// Of the standardised squares of the `residuals`, each times a weight that depends on its sign.
fn weighted_means(residuals: &[f64], decay: f64, weight: impl Fn(f64) -> f64) -> Vec<f64> {
    let per_unit = residuals.len() as f64 / dot(residuals, residuals);
    let mut mean = weight(0.0);
    let update = |e: &f64| {
        mean = decay * mean + (1.0 - decay) * weight(e.signum()) * e * e * per_unit;
        mean
    };
    residuals.iter().map(update).collect()
}

fn log_variances(residuals: &[f64], (decay, asymmetry): (f64, f64)) -> Vec<f64> {
    let variances = weighted_means(residuals, decay, |sign| 1.0 + asymmetry * sign);
    variances.into_iter().map(|variance| libm::log(FLOOR + variance)).collect()
}

impl Volatilities {
    /// Of `residuals` that are not all zero, for a forecast so many `steps` ahead.
    pub(crate) fn new(residuals: &[f64], steps: usize) -> Self {
        let sizes = sizes(residuals);
        let correlation = |&parameters: &(f64, f64)| {
            let mut values = log_variances(residuals, parameters);
            centre(&mut values);
            dot(&values, &sizes[steps.min(sizes.len())..])
                / dot(&values, &values).max(f64::MIN_POSITIVE).sqrt()
        };
        let grid = Vec::from_iter(
            ASYMMETRIES.iter().flat_map(|&asymmetry| DECAYS.map(|decay| (decay, asymmetry))),
        );
        let correlations = Vec::from_iter(grid.iter().map(correlation));
        let best_of = |count: usize| grid[first_largest(&correlations[..count]).unwrap_or(0)];

        let (decay, _) = best_of(DECAYS.len());
        let symmetric = log_variances(residuals, (decay, 0.0));
        let signed = weighted_means(residuals, decay, |sign| sign).into_iter().zip(&symmetric);
        Self {
            best: log_variances(residuals, best_of(grid.len())),
            signed: signed.map(|(mean, &logarithm)| mean * libm::exp(-logarithm)).collect(),
            symmetric,
        }
    }
}
