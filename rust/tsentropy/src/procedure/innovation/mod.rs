//! The innovation test of linearity.

mod cautions;
mod model;
mod reading;

use cautions::Cautions;
use model::Model;
use reading::Verdicts;

use crate::autoregression::terms::Terms;
use crate::base::error::{require_between, require_length};
use crate::base::sample::Sample;
use crate::statistic::srho::options::default_max_lag_of;
use crate::{Error, Execution, Null, Resampling, Result, Series, TestResult, limits};

/// The shortest series that the test takes.
const MIN_LENGTH: usize = 15;
/// Every search goes this far, as a monthly model has terms up to lag 13.
const SEASONAL_ORDER: usize = 13;

options! {
    /// The lags of an innovation test, and the orders of its autoregression.
    pub struct InnovationOptions {
        /// The lags run from 1 to this; by default min(10, n / 4), or less if segments are short.
        max_lag: Option<usize> [into] = None,
        /// The largest order tried, at most n / 3. By default the largest of 5 log₁₀ n, 13 and
        /// `max_lag` + 1, and at most n / 5.
        max_order: Option<usize> [into] = None,
    }
}

impl InnovationOptions {
    fn checked_max_lag(&self, data: Sample<'_>) -> Result<usize> {
        let n = data.n();
        require_length(n, MIN_LENGTH, "innovation_test")?;
        let max_lag = self.max_lag.map_or_else(|| default_max_lag_of(data), Ok)?;
        require_between("max_lag", max_lag, 1, limits::LAG)?;
        // The fit takes up to a third of the values, so this leaves at least three pairs.
        require_length(n, (3 * (max_lag + 3)).div_ceil(2), format_args!("max_lag = {max_lag}"))?;
        Ok(max_lag)
    }

    fn checked_max_order(&self, n: usize, max_lag: usize) -> Result<usize> {
        let Some(max_order) = self.max_order else {
            let by_length = (5.0 * libm::log10(n as f64)) as usize;
            let wanted = by_length.max(SEASONAL_ORDER).max(max_lag + 1);
            return Ok(wanted.min(n / 5).min(limits::AR_ORDER));
        };
        require_between("max_order", max_order, 1, limits::AR_ORDER)?;
        require_length(n, 3 * max_order, format_args!("max_order = {max_order}"))?;
        Ok(max_order)
    }
}

/// Under the crate's other models the test would not hold its level.
fn refuse_named_null(resampling: &Resampling) -> Result<()> {
    match &resampling.null {
        None | Some(Null::Supplied(_) | Null::Custom(_)) => Ok(()),
        Some(null) => Err(Error::incompatible(format!(
            "innovation_test has a null model of its own, and the {} null does not suit it; leave \
             out null, or pass your own surrogates",
            null.name()
        ))),
    }
}

/// Tests that a series is linear: that the innovations of an autoregression are independent of its
/// past. This is the recommended test of linearity.
///
/// The innovations may have any distribution. A moving average that is not invertible is outside
/// the null hypothesis, unless it is Gaussian.
///
/// The statistic at a lag is a score that joins four values of S_rho, the result's
/// [`parts`](TestResult::parts). The overall p-value weighs lag k by 1 / k^1.5; the adjusted p-values
/// treat all lags alike. Each S_rho is within 1e-3 S + 5e-5 √S of its integral.
///
/// ```
/// use tsentropy::{Execution, InnovationOptions, Resampling, Series, datasets, innovation_test};
///
/// let lynx = Series::new(datasets::LYNX.map(f64::log10))?;
/// let options = InnovationOptions::default().max_lag(5);
/// let result = innovation_test(&lynx, &options, &Resampling::new(1), &Execution::default())?;
/// assert!(result.overall_pvalue < 0.05);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical or too short, an option is out of range, an autoregression fits
/// exactly, or `resampling` names a null model other than the caller's own.
pub fn innovation_test(
    x: &Series,
    options: &InnovationOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "innovation_test")?;
    let max_lag = options.checked_max_lag(data)?;
    let max_order = options.checked_max_order(data.n(), max_lag)?;
    refuse_named_null(resampling)?;

    // What passes a limit even at the lowest order is refused before the search for the best.
    let lowest = Model { max_lag, max_order, terms: Terms::UpTo(1) };
    lowest.check(data, resampling)?;
    let mut model = lowest.with_best_terms(data, execution)?;
    if options.max_lag.is_none() {
        model = model.within_reach(data)?;
    }
    model.check(data, resampling)?;

    let cautions = Cautions::find(data, &model, resampling.seed, execution)?;
    let mut result = model.test(data, resampling, execution)?;
    let verdicts = Verdicts::of(&result)?;
    result.notes = reading::notes(&result, &model, verdicts);
    result.warnings.extend(cautions.into_warnings(verdicts.either()));
    Ok(result)
}
