//! The nonlinear partial correlogram.

use super::inputs::{Inputs, Y};
use super::own_past::{DERIVED_COLUMNS, LagRange, OwnPast, SlowPredictors};
use super::steps::{ConditionalTest, Lags};
use super::{notes, reading};
use crate::autoregression::specification::default_max_order;
use crate::base::error::require_length;
use crate::base::sample::Sample;
use crate::procedure::record::TestedSeries;
use crate::procedure::wording::{LEVEL, rejects};
use crate::regression::{Column, Inclusion, LocationScale, Panel, Regression};
use crate::statistic::conditional::{Independence, Moment, Part};
use crate::statistic::srho::options::default_max_lag_of;
use crate::trend::Nonstationarity;
use crate::{Adjustment, Execution, Resampling, Result, Series, TestResult};

/// The shortest series that the test takes.
const MIN_LENGTH: usize = 15;

options! {
    /// The lags of a partial test, and the moment that it is about.
    pub struct PartialOptions {
        /// The lags run from 1 to this; by default min(10, n / 4), or less if few rows are complete.
        max_lag: Option<usize> [into] = None,
        /// Tests only the mean, or only the variance. By default any dependence counts.
        moment: Option<Moment> [into] = None,
    }
}

/// For the value `lag` steps back, given those in between. Its moderators are the two latest values,
/// and its own successor.
fn hypothesis<'a>(
    lag: usize,
    panel: &'a Panel,
    unrestricted: &'a LocationScale,
) -> Independence<'a> {
    let between = (1..lag).map(|nearer| Column::new(Y, nearer));
    let mut regression = Regression::of(Y).with(between.clone(), Inclusion::Forced);
    regression.source = Some(Column::new(Y, lag));
    let moderators = between.filter(|nearer| nearer.lag <= 2 || nearer.lag == lag - 1).collect();
    Independence { panel, regression, moderators, unrestricted }
}

fn null_hypothesis(moment: Option<Moment>) -> &'static str {
    match moment {
        None => "each lagged value is independent of the current one, given the nearer lags",
        Some(Moment::Mean) => "no lagged value helps to predict the mean, given the nearer lags",
        Some(Moment::Variance) => {
            "no lagged value helps to predict the variance, given the nearer lags"
        }
    }
}

fn order_note(result: &TestResult) -> Result<String> {
    let adjusted = result.adjusted_pvalue(Adjustment::MaxT)?;
    Ok(match adjusted.iter().rposition(|&pvalue| pvalue <= LEVEL) {
        None => "After adjustment, no lag is significant.".to_owned(),
        Some(last) if last + 1 == adjusted.len() => format!(
            "The last lag tested, {}, is significant after adjustment, so a model may need more.",
            last + 1
        ),
        Some(last) => {
            format!("After adjustment, the farthest significant lag is {}.", last + 1)
        }
    })
}

/// Tests, at each lag, that it is independent of the current value given the nearer lags. It is the
/// partial correlogram for dependence of any shape, and shows how many lags a model needs.
///
/// The score at a lag is that of [`conditional_test`](crate::conditional_test).
///
/// ```
/// use tsentropy::{Execution, PartialOptions, Resampling, Series, datasets, partial_test};
///
/// let lynx = Series::new(datasets::LYNX.map(f64::log10))?;
/// let options = PartialOptions::default().max_lag(4);
/// let result = partial_test(&lynx, &options, &Resampling::new(1), &Execution::default())?;
/// assert_eq!(result.significant_lags(0.05)?, [1, 2]);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical or too short for `max_lag`, or `resampling` names a null model.
pub fn partial_test(
    x: &Series,
    options: &PartialOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let inputs = Inputs::alone(x, "partial_test")?;
    require_length(inputs.n(), MIN_LENGTH, "partial_test")?;
    let lags = Lags::up_to(options.max_lag, || default_max_lag_of(Sample::of(x, None)?))?;
    let max_order = default_max_order(inputs.n(), 0);
    let range = LagRange { order: None, max_order, max_lag: lags.farthest() };
    let test = ConditionalTest {
        inputs: &inputs,
        title: "Partial test",
        null_hypothesis: null_hypothesis(options.moment),
        lags,
        moment: options.moment.filter(|_| !inputs.has_binary_target()),
        parts: Part::of_independence(),
        lag_exponent: None,
        columns: range.near() + DERIVED_COLUMNS,
        resampling,
    };
    let outcome = execution.run(test.checked_seconds()?, |ctx| {
        let past = OwnPast::new(&inputs, range, SlowPredictors::Allowed, ctx)?;
        let unrestricted = past.unrestricted(&[], &[], ctx)?;
        let mut outcome =
            test.run(|lag| hypothesis(lag as usize, &past.panel, &unrestricted), ctx)?;
        let (record, rejects) = (TestedSeries::alone(x), rejects(&outcome.result));
        outcome.result.warnings.extend(record.processing(rejects, ctx)?);
        if rejects {
            let found = Nonstationarity::of_each(&[x], ctx)?;
            outcome.result.warnings.extend(record.unit_root(&found, ctx)?);
        }
        Ok(outcome)
    })?;

    let (name, mut result) = (&inputs.names[Y], outcome.result);
    result.conditioned_on = vec![format!("the nearer lags of {name}")];
    result.conditioned_on.extend(outcome.time_terms);
    result.notes = vec![notes::conditioned_on(&result), order_note(&result)?];
    result.notes.extend(notes::findings(&result, &outcome.fits));
    result.notes.extend(reading::of_link(outcome.by_moment.as_ref(), &inputs, "its past"));
    Ok(result)
}
