//! The innovation test of linearity.

mod cautions;
mod model;
mod options;
mod pair;
mod reading;

use cautions::Cautions;
use model::Model;
pub use options::InnovationOptions;
use options::refuse_named_null;
pub use pair::pair_innovation_test;
use reading::Verdicts;

use crate::autoregression::terms::Terms;
use crate::base::sample::Sample;
use crate::{Execution, Resampling, Result, Series, TestResult};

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
