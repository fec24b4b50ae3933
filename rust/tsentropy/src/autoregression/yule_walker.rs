//! Yule and Walker's estimator, by the Levinson-Durbin recursion.

use super::candidate::{Candidate, EXACT_FIT, nested_models, step_up};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::autocovariances;

/// The partial autocorrelations from lag 1, given the autocovariances from lag 0.
pub(crate) fn partial_autocorrelations(gamma: &[f64]) -> Vec<f64> {
    let mut coefficients: Vec<f64> = Vec::new();
    let mut variance = gamma[0];
    let mut partial = Vec::new();
    for p in 1..gamma.len() {
        let earlier = gamma[..p].iter().rev();
        let predicted: f64 = coefficients.iter().zip(earlier).map(|(a, gamma)| a * gamma).sum();
        let exact = variance <= EXACT_FIT * gamma[0];
        let k = if exact { 0.0 } else { ((gamma[p] - predicted) / variance).clamp(-1.0, 1.0) };
        step_up(&mut coefficients, k);
        variance *= 1.0 - k * k;
        partial.push(k);
    }
    partial
}

pub(super) fn models(y: &[f64], max_order: usize, ctx: Context<'_>) -> Result<Vec<Candidate>> {
    let gamma = autocovariances(y, max_order, ctx)?;
    let n = y.len();
    let mut models = nested_models(gamma[0], &partial_autocorrelations(&gamma), n);
    // R corrects the variance that it reports, but not the one in the AIC.
    for (p, model) in models.iter_mut().enumerate() {
        model.variance *= n as f64 / (n - p - 1) as f64;
    }
    Ok(models)
}
