//! The innovation test of linearity, for one series or two.

mod diagnostics;
mod model;
mod notes;
mod options;

use diagnostics::Diagnostics;
use model::Model;
pub use options::InnovationOptions;

use super::conditional::FittedMomentTests;
use super::record::{Subject, TestedSeries};
use super::wording::rejects;
use crate::autoregression::specification::Specification;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::sample::Sample;
use crate::settings::{CONDITIONAL, INNOVATION};
use crate::{Execution, Moment, Null, Resampling, Result, Series, TestResult, limits};

/// The most values times lags for which a test of any nonlinearity also fits a flexible model, as that
/// holds a few numbers for each.
const MAX_FLEXIBLE_CELLS: usize = 30 * limits::LENGTH_CONDITIONAL;

/// The test of any nonlinearity. If it rejects, its note says in which moment.
fn omnibus_test(
    (x, y): (&Series, Option<&Series>),
    model: &Model,
    resampling: &Resampling,
    ctx: Context<'_>,
) -> Result<TestResult> {
    let data = Sample::of(x, y)?;
    let longest = data.x.len().max(data.last().len());
    let is_affordable = longest <= limits::LENGTH_CONDITIONAL
        && longest * model.max_lag.max(model.max_order) <= MAX_FLEXIBLE_CELLS;
    // The caller's own null model need not have a linear mean, or a constant variance.
    let mut by_moment = None;
    if is_affordable && resampling.null.is_none() {
        by_moment = unless_undefined(model.moment_tests(x, y)?.fit(ctx))?;
    }
    let flexible = by_moment.as_ref().map(FittedMomentTests::residuals).unwrap_or_default();
    let mut result = model.test(data, &flexible, resampling, ctx)?;
    if let Some(tests) = by_moment.as_ref().filter(|_| rejects(&result)) {
        result.notes.extend(unless_undefined(tests.reading(resampling, ctx))?);
    }
    Ok(result)
}

fn test(
    x: &Series,
    y: Option<&Series>,
    options: &InnovationOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let alone = [x].into_iter().chain(y).map(|one| Sample::numbers(one, "innovation_test"));
    let alone = alone.collect::<Result<Vec<_>>>()?;
    let data = Sample::of(x, y)?;
    let max_lag = options.checked_max_lag(data)?;
    let max_order = options.checked_max_order(data.n(), max_lag)?;
    if options.moment.is_some() {
        resampling.refuse_null("a test of one moment", "leave out null or moment")?;
    } else if !matches!(resampling.null, Some(Null::Supplied(_) | Null::Custom(_))) {
        resampling.refuse_null("innovation_test", "leave out null, or pass your own surrogates")?;
    }
    let checked_seconds = |model: &Model| match options.moment {
        None => model.checked_seconds(data, resampling),
        Some(moment) => model.moment_tests(x, y)?.checked_seconds(moment, resampling),
    };

    // What passes a limit even at the lowest order is refused before the search for the best.
    let lowest = Model { max_lag, max_order, specification: Specification::UpTo(1) };
    checked_seconds(&lowest)?;
    let mut model = execution.run(0.0, |ctx| lowest.selected_for(data, ctx))?;
    let may_stop = options.max_lag.is_none();
    if may_stop {
        model = model.without_sparse_lags(data)?;
    }

    let names = y.map(|y| match [x.name(), y.name()] {
        [Some(x), Some(y)] if x == y => ["x", "y"],
        [x, y] => [x.unwrap_or("x"), y.unwrap_or("y")],
    });
    execution.run(checked_seconds(&model)?, |ctx| {
        let mut result = match options.moment {
            None => omnibus_test((x, y), &model, resampling, ctx)?,
            Some(moment) => {
                model.moment_tests(x, y)?.fit(ctx)?.test(moment, may_stop, resampling, ctx)?
            }
        };
        let notes = notes::notes(&result, (&model, options.moment), names);
        result.notes.splice(..0, notes);
        let diagnostics =
            Diagnostics { data, alone: &alone, model: &model, seed: resampling.seed, ctx };
        for warning in diagnostics.warnings(rejects(&result))? {
            if !result.warnings.contains(&warning) {
                result.warnings.push(warning);
            }
        }
        Ok(result)
    })
}

fn checked_test(
    record: TestedSeries<'_>,
    options: &InnovationOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    record.checked(Subject::Other, (resampling, execution), |record, resampling, execution| {
        test(record.x, record.y, options, resampling, execution)
    })
}

/// The overall statistics of the tests of the mean and of the variance, as soft maxima of their scores.
pub(crate) fn moment_statistics(
    x: &Series,
    options: &InnovationOptions,
    ctx: Context<'_>,
) -> Result<[f64; 2]> {
    let data = Sample::of(x, None)?;
    let max_lag = options.checked_max_lag(data)?;
    let max_order = options.checked_max_order(data.n(), max_lag)?;
    let lowest = Model { max_lag, max_order, specification: Specification::UpTo(1) };
    let model = lowest.selected_for(data, ctx)?.without_sparse_lags(data)?;
    let tests = model.moment_tests(x, None)?.fit(ctx)?;

    // The scores are standardised in closed form, and so do not depend on the replicates.
    let resampling = &Resampling::new(0).n_resamples(1);
    let overall = |moment| -> Result<f64> {
        let scores = tests.test(moment, true, resampling, ctx)?.statistic;
        let (largest, sharpness) = (extremes(&scores).1, CONDITIONAL.sharpness);
        let term = |(score, lag): (&f64, u32)| {
            libm::exp(sharpness * (score - largest))
                / libm::pow(lag.into(), INNOVATION.lag_exponent)
        };
        Ok(largest + libm::log(scores.iter().zip(1..).map(term).sum()) / sharpness)
    };
    Ok([overall(Moment::Mean)?, overall(Moment::Variance)?])
}

/// Tests that a series is linear: that the innovations of an autoregression are independent of its
/// past. This is the recommended test of linearity.
///
/// The innovations may have any distribution. A moving average that is not invertible is outside
/// the null hypothesis, unless it is Gaussian.
///
/// The statistic at a lag is a score that combines four values of S_rho, the result's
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
    checked_test(TestedSeries::alone(x), options, resampling, execution)
}

/// Tests that two series are linked only linearly: that the innovations of each, in a vector
/// autoregression, are independent of the past of the other.
///
/// The innovations may have any distribution, and depend on each other contemporaneously. At a
/// positive lag those of `y` are compared with the past of `x`, and at a negative one the reverse.
/// There is no lag 0. The score and the parts are those of [`innovation_test`].
///
/// Where the two are correlated, a series' nonlinearity in its own past can make this test reject. The
/// tests of one moment condition on that past, and so are about the links alone.
///
/// ```
/// use tsentropy::{Execution, InnovationOptions, Resampling, Series, datasets, pair_innovation_test};
///
/// // y follows the square of x, two steps later.
/// let x: Vec<f64> = datasets::SUNSPOTS.iter().map(|spots| (spots * 7.3).sin()).collect();
/// let y: Vec<f64> = (2..x.len()).map(|t| x[t - 2].powi(2) + (t as f64).powi(2).sin()).collect();
/// let (x, y) = (Series::new(&x[2..])?, Series::new(y)?);
/// let (options, resampling) = (InnovationOptions::default().max_lag(3), Resampling::new(1));
/// let result = pair_innovation_test(&x, &y, &options, &resampling, &Execution::default())?;
/// assert!(result.significant_lags(0.01)?.contains(&2));
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// As for [`innovation_test`], or if the lengths differ. The caller's own
/// surrogates replace `y`.
pub fn pair_innovation_test(
    x: &Series,
    y: &Series,
    options: &InnovationOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    checked_test(TestedSeries { x, y: Some(y) }, options, resampling, execution)
}
