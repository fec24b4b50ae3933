//! The nonlinear partial correlogram.

use super::inquiry::Inquiry;
use super::reading;
use super::record::{Cast, Record};
use crate::base::error::require_length;
use crate::base::sample::Sample;
use crate::conditioning::{Problem, Role};
use crate::procedure::wording::LEVEL;
use crate::statistic::srho::options::default_max_lag_of;
use crate::{Adjustment, Execution, Resampling, Result, Series, TestResult};

/// The shortest series that the test takes.
const MIN_LENGTH: usize = 15;

options! {
    /// The lags of a partial test.
    pub struct PartialOptions {
        /// The lags run from 1 to this; by default min(10, n / 4), or less if few rows are complete.
        max_lag: Option<usize> [into] = None,
    }
}

/// The value `lag` steps back, given those in between.
fn problem(record: &Record, lag: usize) -> Problem<'_> {
    let series = &record.variables[0];
    let between = (1..lag).map(|nearer| series.at_lag(nearer, Role::Fitted));
    // The two latest values, and the successor of the one that is tested.
    let partners = (1..lag).filter(|&nearer| nearer <= 2 || nearer == lag - 1);
    record.problem(
        series.required_at(lag),
        between.collect(),
        partners.map(|nearer| nearer - 1).collect(),
    )
}

fn order(result: &TestResult) -> Result<String> {
    let adjusted = result.adjusted_pvalue(Adjustment::MaxT)?;
    Ok(match adjusted.iter().rposition(|&pvalue| pvalue <= LEVEL) {
        None => "After adjustment, no lag adds anything.".to_owned(),
        Some(last) if last + 1 == adjusted.len() => format!(
            "The last lag tested, {}, adds something after adjustment, so a model may need more.",
            last + 1
        ),
        Some(last) => {
            format!("After adjustment, the farthest lag that adds anything is {}.", last + 1)
        }
    })
}

/// Tests, at each lag, that it says nothing of the present once the nearer lags are known. It is the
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
/// assert_eq!(result.significant_lags(0.05)?, [1, 2, 3]);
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
    let cast = Cast::alone(x, "partial_test")?;
    require_length(cast.n(), MIN_LENGTH, "partial_test")?;
    let wanted = options.max_lag.map_or_else(|| default_max_lag_of(Sample::of(x, None)?), Ok)?;
    let mut inquiry = Inquiry {
        cast: &cast,
        title: "Partial test",
        hypothesis: "a lag says nothing of the present once the nearer ones are known",
        max_lag: Some(wanted),
        columns: wanted,
    };
    inquiry.check(resampling)?;

    let record = inquiry.prepare(|ctx| Record::new(&cast, wanted, ctx), execution)?;
    if options.max_lag.is_none() {
        inquiry.stop_where_rows_end(|lag| problem(&record, lag));
    }
    let (mut result, findings) = inquiry.run(|lag| problem(&record, lag), resampling, execution)?;

    result.conditioned_on = vec![format!("the values of {} in between", cast.names[0])];
    let mut notes = vec![reading::conditions(&result), order(&result)?];
    notes.extend(reading::fits(&result, &findings));
    notes.extend(reading::evidence(&result, "the past value", "the present"));
    result.notes = notes;
    Ok(result)
}
