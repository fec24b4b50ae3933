//! Autoregressions with the order chosen by AIC, as R's `ar` fits them.
//!
//! The model is x_t - μ = c + Σ a_j (x_{t-j} - μ) + e_t, where c = 0 except for least squares.

pub(crate) mod burg;
pub(crate) mod candidate;
pub(crate) mod common_sample;
pub(crate) mod complete_rows;
mod lag_search;
mod lagged;
pub(crate) mod least_deviations;
mod least_squares;
mod likelihood;
mod nickell;
pub(crate) mod roots;
pub(crate) mod specification;
pub(crate) mod yule_walker;

use candidate::{Candidate, residuals};
use common_sample::Equation;
use complete_rows::CompleteRows;

use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::numeric::moments::{Units, dot, mean, standardized};
use crate::{Error, Execution, Result, Series, Warning, limits};

named_enum! {
    /// An estimator of an autoregression.
    pub enum ArMethod as "fit method" {
        /// From the sample autocovariances. Always stationary.
        YuleWalker = "yule-walker",
        /// Burg's recursion on forward and backward errors.
        Burg = "burg",
        /// Least squares with an intercept. Need not be stationary.
        Ols = "ols",
        /// Exact Gaussian maximum likelihood.
        Mle = "mle",
    }
}

options! {
    /// How an autoregression is fitted.
    pub struct ArOptions {
        /// The estimator. With gaps or segments it is always least squares on the complete rows.
        method: ArMethod = ArMethod::YuleWalker,
        /// The largest order tried. By default ⌊10 log₁₀ n⌋, below n, and at most 12 for
        /// maximum likelihood.
        max_order: Option<usize> [into] = None,
    }
}

/// A fitted autoregression.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ArFit {
    /// a₁ to a_p. Their number is the order.
    pub coefficients: Vec<f64>,
    /// The variance of the innovations, with R's divisor for each method.
    pub variance: f64,
    /// μ: the sample mean, except for maximum likelihood.
    pub mean: f64,
    /// c: zero except for least squares.
    pub intercept: f64,
    /// The n - p residuals, from observation p + 1 on. With gaps or segments there is one for each
    /// value, and it is NaN where a value that the model needs is missing.
    pub residuals: Vec<f64>,
    /// False if the search for the maximum of the likelihood ended short of one. The other methods
    /// need no search.
    pub converged: bool,
}

impl ArFit {
    /// The order p.
    pub fn order(&self) -> usize {
        self.coefficients.len()
    }

    /// The warning that goes with a fit that has not [`converged`](Self::converged).
    pub fn warning(&self) -> Option<Warning> {
        (!self.converged).then_some(Warning::NotConverged { order: self.order() })
    }
}

impl ArOptions {
    /// The largest order tried on n observations.
    pub(crate) fn order_limit(&self, n: usize) -> Result<usize> {
        let usual = (10.0 * libm::log10(n as f64)) as usize;
        let most = limits::AR_ORDER.min(n - 1);
        let usual = if self.method == ArMethod::Mle { usual.min(12) } else { usual };
        let order = self.max_order.unwrap_or(usual.min(most));
        require_between("max_order", order, 0, most)?;
        let (n, p) = (n as f64, order as f64);
        let operations = match self.method {
            ArMethod::YuleWalker | ArMethod::Burg => 3.0 * n * p,
            ArMethod::Ols => n * p * p + p.powi(4) / 20.0,
            ArMethod::Mle => n * p + 100.0 * p.powi(4),
        };
        limits::check(
            "the estimated time of the fit in seconds",
            1e-9 * operations,
            600.0,
            "lower max_order",
        )?;
        // Yule-Walker's variance has the divisor n - p - 1.
        Ok(order.min(n as usize - 2))
    }

    /// The fit to the standardised series, of order at least `min_order` if any such is tried.
    pub(crate) fn fit(
        &self,
        values: &[f64],
        min_order: usize,
        ctx: Context<'_>,
    ) -> Result<(ArFit, Units)> {
        let (y, units) = standardized(values)?;
        let max_order = self.order_limit(y.len())?;
        let mut models = match self.method {
            ArMethod::YuleWalker => yule_walker::models(&y, max_order, ctx)?,
            ArMethod::Burg => burg::models(&y, max_order, ctx)?,
            ArMethod::Ols => least_squares::models(&y, max_order, ctx)?,
            ArMethod::Mle => likelihood::models(&y, max_order, ctx)?,
        };
        let aic = |order: usize| models[order].deviance + 2.0 * order as f64;
        let first = min_order.min(models.len() - 1);
        let mut order = first;
        for higher in first + 1..models.len() {
            if aic(higher) < aic(order) {
                order = higher;
            }
        }
        let Candidate { coefficients, variance, mean, intercept, is_unconverged, .. } =
            models.swap_remove(order);
        let constant = intercept + mean * (1.0 - coefficients.iter().sum::<f64>());
        let residuals = residuals(&y, &coefficients, constant, ctx)?;
        let converged = !is_unconverged;
        Ok((ArFit { coefficients, variance, mean, intercept, residuals, converged }, units))
    }
}

/// A fit to standardised values, with the residuals that exist.
pub(crate) struct SampleFit {
    pub(crate) fit: ArFit,
    pub(crate) units: Units,
    /// With gaps or segments, the rows that have a residual.
    pub(crate) rows: Option<CompleteRows>,
}

impl ArOptions {
    /// As [`fit`](Self::fit), for a sample that may have gaps or segments.
    pub(crate) fn fit_sample(
        &self,
        data: Sample<'_>,
        min_order: usize,
        ctx: Context<'_>,
    ) -> Result<SampleFit> {
        let Some(timeline) = data.x_timeline() else {
            let (fit, units) = self.fit(data.x, min_order, ctx)?;
            return Ok(SampleFit { fit, units, rows: None });
        };
        let (y, units) = standardized(data.x)?;
        let max_order = self.order_limit(y.len())?;
        let y = [y];
        let rows = lag_search::best_lags(&y, &[timeline], min_order > 0, (max_order, 0), ctx)?;
        let by_slot = rows.axis().each_by_slot(&y)?;
        let Equation { slopes, residuals } = rows.bias_corrected(&by_slot, ctx)?;
        let coefficients = rows.coefficients(&slopes);
        let variance = dot(&residuals, &residuals) / rows.degrees_of_freedom().max(1) as f64;
        let intercept = mean(&rows.innovations(&by_slot, 0, &slopes));
        let fit =
            ArFit { coefficients, variance, mean: 0.0, intercept, residuals, converged: true };
        Ok(SampleFit { fit, units, rows: Some(rows) })
    }
}

/// Fits an autoregression, choosing the order by AIC.
///
/// With gaps or segments the fit is by least squares on the complete rows, and each segment has its
/// own intercept. The lags between the near ones and a far one, such as a season's, are then left at
/// zero, so that more rows are complete.
///
/// ```
/// use tsentropy::{ArOptions, Execution, Series, datasets, fit_ar};
///
/// let lynx = Series::new(datasets::LYNX.map(f64::log10))?;
/// assert_eq!(fit_ar(&lynx, &ArOptions::default(), &Execution::default())?.order(), 11);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical, `max_order` is not below its length, or the variance overflows.
pub fn fit_ar(x: &Series, options: &ArOptions, execution: &Execution<'_>) -> Result<ArFit> {
    let data = Sample::numbers(x, "fit_ar")?;
    memory::ensure(48 * data.n())?;
    let fitted = execution.run(0.0, |ctx| options.fit_sample(data, 0, ctx))?;
    let SampleFit { mut fit, units: Units { origin, sd }, rows } = fitted;
    if let Some(rows) = rows {
        let mut residuals = vec![f64::NAN; data.n()];
        for (&position, &residual) in rows.rows.positions.iter().zip(&fit.residuals) {
            residuals[position as usize] = residual;
        }
        fit.residuals = residuals;
    }
    let exact = fit.variance == 0.0;
    fit.variance = fit.variance * sd * sd;
    fit.mean = origin + fit.mean * sd;
    fit.intercept *= sd;
    fit.residuals.iter_mut().for_each(|e| *e *= sd);
    if !fit.variance.is_finite() || (fit.variance == 0.0 && !exact) {
        return Err(Error::degenerate(
            "the variance is beyond the range of a float; rescale the series",
        ));
    }
    Ok(fit)
}
