//! Whether the residuals of a fitted model leave anything in the mean or in the variance.
//!
//! The caller's null model refits that model, which only Python can do. So this is no part of the crate's
//! stable interface.

mod description;
mod portmanteau;
mod sentences;
mod statistic;

use super::record::{Subject, TestedSeries};
use crate::base::error::{require, require_between, require_length};
use crate::base::sample::Sample;
use crate::driver::{Design, run_test};
use crate::statistic::srho::options::default_max_lag;
use crate::{Execution, InnovationOptions, Resampling, Result, Series, TestResult, limits};
pub use description::ModelDescription;
use statistic::Misspecification;

/// The fewest residuals, and the fewest for each lag.
const MIN_LENGTH: usize = 30;
const VALUES_PER_LAG: usize = 5;
/// The autocorrelations span so many seasons, as Hyndman and Athanasopoulos (2021) advise.
const SEASONS: usize = 2;

/// Tests the standardised `residuals` of a `model` for autocorrelation, a nonlinear mean and a changing
/// variance. The null of the `resampling` draws the residuals of refits.
///
/// # Errors
/// If the residuals are too few, or `max_lag` is out of range.
#[doc(hidden)]
pub fn check_residuals(
    residuals: &Series,
    model: &ModelDescription,
    max_lag: Option<usize>,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(residuals, "check_model")?;
    let n = data.n();
    require_length(n, MIN_LENGTH, "check_model")?;
    limits::check_length(n, limits::LENGTH_CONDITIONAL, "fit a part of it")?;
    require(resampling.null.is_some(), "null", "a function that refits the model", "none")?;
    require_between("overlap", model.overlap, 0, model.start.len())?;
    if let Some(max_lag) = max_lag {
        require_between("max_lag", max_lag, 1, limits::LAG)?;
        require_length(n, VALUES_PER_LAG * max_lag, format_args!("max_lag = {max_lag}"))?;
    }
    let usual_lags = default_max_lag(n).max(SEASONS * model.period).min(n / VALUES_PER_LAG);
    // Lags beyond those of an autoregression would take up some of a nonlinear effect.
    let max_order = model.ma.is_empty().then(|| model.ar.len().clamp(1, n / 3));
    let options = InnovationOptions::default().max_lag(max_lag).max_order(max_order);
    let statistic =
        Misspecification { model, n, linear_lags: max_lag.unwrap_or(usual_lags), options };

    let design = Design::serial_independence("Check of a fitted model");
    let test = |_: TestedSeries<'_>, resampling: &_, execution: &Execution<'_>| {
        run_test(&statistic, data, &design, resampling, execution)
    };
    // The null model is the caller's, so the test is never repeated on other residuals.
    let mut result =
        TestedSeries::alone(residuals).checked(Subject::Other, (resampling, execution), test)?;
    let scores = portmanteau::autocorrelation_scores(data, statistic.linear_lags)?;
    result.notes = sentences::findings(&result, model, &scores);
    result.notes.extend(sentences::untested(data.x, model));
    Ok(result)
}
