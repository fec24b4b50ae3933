//! The test of Granger causality.

use super::conditioning_set::ConditioningSet;
use super::inputs::{Inputs, X, Y};
use super::own_past::{DERIVED_COLUMNS, LagRange};
use super::steps::{ConditionalTest, Lags};
use super::{notes, reading, unit_roots};
use crate::autoregression::specification::default_max_order;
use crate::base::error::{require, require_between, require_length};
use crate::base::sample::Sample;
use crate::numeric::moments::{standardized, within_segments};
use crate::procedure::record::TestedSeries;
use crate::procedure::wording::{LEVEL, ranges, rejects, short_segments};
use crate::statistic::conditional::{Moment, Part};
use crate::statistic::srho::options::default_max_lag_of;
use crate::{Error, Execution, Resampling, Result, Series, TestResult, limits};

/// The shortest series that the test takes.
const MIN_LENGTH: usize = 20;

options! {
    /// The lags of a Granger test, and the moment that it is about.
    pub struct GrangerOptions {
        /// The lags of x run from 1 to this; by default min(10, n / 4), or less if few rows are
        /// complete.
        max_lag: Option<usize> [into] = None,
        /// The lags of x, in place of `max_lag`. Lag 0 tests for dependence within one step, given the
        /// past of both series, and has no direction.
        lags: Option<Vec<usize>> [into] = None,
        /// The lags of y to condition on. By default AIC chooses, and others enter where they help.
        order: Option<usize> [into] = None,
        /// Tests only the mean of y, or only its variance. By default any dependence counts.
        moment: Option<Moment> [into] = None,
    }
}

impl GrangerOptions {
    fn checked_lags(&self, pair: Sample<'_>) -> Result<Lags> {
        let Some(listed) = &self.lags else {
            return Lags::up_to(self.max_lag, || default_max_lag_of(pair));
        };
        if self.max_lag.is_some() {
            return Err(Error::incompatible(
                "lags takes the place of max_lag; pass only one of them",
            ));
        }
        require(!listed.is_empty(), "lags", "a list of at least one lag", "an empty one")?;
        let mut lags = Vec::new();
        for &lag in listed {
            require_between("each entry of lags", lag, 0, limits::AR_ORDER)?;
            lags.push(lag as i64);
        }
        lags.sort_unstable();
        lags.dedup();
        Ok(Lags::Listed(lags))
    }

    fn lag_range(&self, n: usize, max_lag: usize) -> Result<LagRange> {
        if let Some(order) = self.order {
            require_between("order", order, 1, limits::AR_ORDER)?;
            require_length(n, 3 * order, format_args!("order = {order}"))?;
        }
        let max_order = self.order.unwrap_or(default_max_order(n, 0));
        Ok(LagRange { order: self.order, max_order, max_lag })
    }
}

fn null_hypothesis(moment: Option<Moment>, lags: &[usize]) -> &'static str {
    match (moment, lags) {
        (None, [0]) => "x and y are independent within one step, given their past",
        (None, [0, ..]) => "neither the past nor the present of x helps to predict y",
        (None, _) => "the past of x does not help to predict y",
        (Some(Moment::Mean), [0]) => "the present of x does not help to predict the mean of y",
        (Some(Moment::Mean), [0, ..]) => {
            "neither the past nor the present of x helps to predict the mean of y"
        }
        (Some(Moment::Mean), _) => "the past of x does not help to predict the mean of y",
        (Some(Moment::Variance), [0]) => {
            "the present of x does not help to predict the variance of y"
        }
        (Some(Moment::Variance), [0, ..]) => {
            "neither the past nor the present of x helps to predict the variance of y"
        }
        (Some(Moment::Variance), _) => "the past of x does not help to predict the variance of y",
    }
}

fn same_time_note(x: &str, y: &str) -> String {
    format!(
        "Lag 0 tests dependence at the same time, given the past of both series. It has no direction: \
         either may drive the other. Its parts look at the mean and the variance of {y}, so a test of \
         those of {x} can have another p-value."
    )
}

/// What a rejection does not show.
fn caveat(x: &str, y: &str) -> String {
    format!(
        "The claim is about prediction: whether the past of {x} helps to predict {y}. It may do so \
         without being a cause, as when a series that is not conditioned on drives both."
    )
}

/// Tests, at each lag, that the past of `x` does not help to predict `y` once the past of `y` and of
/// the series in `given` is known. It detects effects on the mean or the variance, of any shape.
///
/// The claim is about prediction. A series that drives both and is not in `given` makes it reject,
/// and so can measurement error in `y`. Each lag of x is tested by itself, so the neighbours of a
/// true lag reject too if x is persistent.
///
/// Of the given series, only the lags that predict x or y are conditioned on. One that is x or y itself
/// is left out.
///
/// The score at a lag is that of [`conditional_test`](crate::conditional_test).
///
/// ```
/// use tsentropy::{Execution, GrangerOptions, Resampling, Series, datasets, granger_test};
///
/// // y is the square of x two steps before, plus a series that is unrelated to it.
/// let x: Vec<f64> = datasets::SUNSPOTS.windows(2).map(|pair| (pair[1] * 7.3).sin()).collect();
/// let y: Vec<f64> = (2..x.len()).map(|t| x[t - 2].powi(2) + (t * t % 97) as f64 / 97.0).collect();
/// let (x, y) = (Series::new(&x[2..])?.named("cause"), Series::new(y)?.named("effect"));
/// let (options, resampling) = (GrangerOptions::default().max_lag(3), Resampling::new(1));
/// let result = granger_test(&x, &y, &[], &options, &resampling, &Execution::default())?;
/// assert_eq!(result.significant_lags(0.01)?, [2]);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If a series is categorical, the lengths differ or are too short, an option is out of range, or
/// `resampling` names a null model.
pub fn granger_test(
    x: &Series,
    y: &Series,
    given: &[Series],
    options: &GrangerOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    require_between("the number of series in given", given.len(), 0, limits::GIVEN)?;
    let inputs = Inputs::new(x, y, given, "granger_test")?;
    let pair = Sample::of(x, Some(y))?;
    require_length(pair.n(), MIN_LENGTH, "granger_test")?;
    // A y that is constant within each segment leaves nothing to predict.
    standardized(&within_segments(Sample::of(y, None)?))?;
    let lags = options.checked_lags(pair)?;
    let listed: Vec<usize> = lags.all().iter().map(|&lag| lag as usize).collect();
    let range = options.lag_range(inputs.n(), lags.farthest())?;
    let test = ConditionalTest {
        inputs: &inputs,
        title: "Granger test",
        null_hypothesis: null_hypothesis(options.moment, &listed),
        lags,
        moment: options.moment.filter(|_| !inputs.has_binary_target()),
        parts: Part::of_independence(),
        lag_exponent: None,
        columns: range.near() + DERIVED_COLUMNS * (1 + given.len()),
        resampling,
    };
    let (outcome, collinear) = execution.run(test.checked_seconds()?, |ctx| {
        let set = ConditioningSet::new(&inputs, range, &listed, ctx)?;
        let mut outcome = test.run(|lag| set.hypothesis(lag as usize), ctx)?;
        let result = &mut outcome.result;
        result.warnings.extend(TestedSeries { x, y: Some(y) }.processing(rejects(result), ctx)?);
        result.warnings.extend(unit_roots::warning(&inputs, (result, options.moment), ctx)?);
        Ok((outcome, set.collinear))
    })?;

    let (x, y) = (&inputs.names[X], &inputs.names[Y]);
    let (mut result, fits) = (outcome.result, outcome.fits);
    if options.lags.is_some() && listed != [0] {
        result.named_hypothesis = Some(format!("{}, at {}", result.hypothesis(), ranges(&listed)));
    }
    // Beside other lags, lag 0 has a note of its own.
    let lagged_fits = &fits[usize::from(listed[0] == 0 && listed.len() > 1)..];
    let columns = Vec::from_iter(lagged_fits.iter().flat_map(|fit| &fit.conditioned_on).copied());
    result.conditioned_on = notes::lagged_columns(&columns, &inputs.names);
    result.conditioned_on.extend(outcome.time_terms);
    result.notes = inputs.left_out.clone();
    result.notes.extend((listed[0] == 0).then(|| same_time_note(x, y)));
    result.notes.push(notes::conditioned_on(&result));
    result.notes.extend(notes::unselected(&fits, &inputs));
    result.notes.extend(notes::findings(&result, &fits));
    if result.overall_pvalue > LEVEL && listed != [0] {
        result.notes.extend(short_segments(inputs.series[Y]));
    }
    result.notes.extend(reading::of_link(outcome.by_moment.as_ref(), &inputs, x));
    result.notes.extend((listed != [0]).then(|| caveat(x, y)));
    result.warnings.extend(notes::collinearity(&collinear, &fits, &inputs));
    Ok(result)
}
