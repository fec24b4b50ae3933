//! Candidate autoregressions for order selection by AIC, and the Levinson step-up recursion.

use crate::Result;
use crate::base::execution::Context;

/// A model of one order for standardised data.
#[derive(Default)]
pub(crate) struct Candidate {
    pub(crate) coefficients: Vec<f64>,
    pub(crate) variance: f64,
    pub(super) mean: f64,
    pub(super) intercept: f64,
    /// Minus twice the log-likelihood, up to a constant.
    pub(super) deviance: f64,
    /// Whether it comes from a search that ended short of a maximum.
    pub(super) is_unconverged: bool,
}

/// The innovation variance, as a fraction of the data's, at which a fit counts as exact. Higher
/// orders would only fit rounding error.
pub(super) const EXACT_FIT: f64 = 1e-14;

/// Extends the coefficients by one order, given its reflection coefficient.
pub(super) fn step_up(coefficients: &mut Vec<f64>, reflection: f64) {
    let old = coefficients.clone();
    coefficients.iter_mut().zip(old.iter().rev()).for_each(|(a, mirror)| *a -= reflection * mirror);
    coefficients.push(reflection);
}

/// The models of order 0, 1, ... that a sequence of reflection coefficients gives.
pub(super) fn nested_models(mut variance: f64, reflections: &[f64], n: usize) -> Vec<Candidate> {
    let model = |coefficients: &Vec<f64>, variance: f64| Candidate {
        coefficients: coefficients.clone(),
        variance,
        deviance: n as f64 * libm::log(variance),
        ..Candidate::default()
    };
    let mut coefficients = Vec::new();
    let mut models = vec![model(&coefficients, variance)];
    for &k in reflections {
        step_up(&mut coefficients, k);
        variance *= 1.0 - k * k;
        models.push(model(&coefficients, variance));
    }
    models
}

/// y_t - `intercept` - Σ a_j y_{t-j} for t > p.
pub(super) fn residuals(
    y: &[f64],
    coefficients: &[f64],
    intercept: f64,
    ctx: Context<'_>,
) -> Result<Vec<f64>> {
    let p = coefficients.len();
    let mut residuals: Vec<f64> = y[p..].iter().map(|y| y - intercept).collect();
    for (lag, a) in (1..).zip(coefficients) {
        ctx.check()?;
        residuals.iter_mut().zip(&y[p - lag..]).for_each(|(e, past)| *e -= a * past);
    }
    Ok(residuals)
}
