//! The test of conditional independence, on columns without lags.

use super::conditioning_set::collinear_series;
use super::inputs::{Inputs, X, Y};
use super::steps::{ConditionalTest, Lags, Outcome};
use super::{notes, reading};
use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::procedure::record::TestedSeries;
use crate::procedure::wording::rejects;
use crate::regression::{Candidate, Column, Inclusion, Panel, Regression, Screened};
use crate::statistic::conditional::{Independence, Moment, Part};
use crate::trend::Nonstationarity;
use crate::{Execution, Resampling, Result, Series, TestResult, limits};

fn null_hypothesis(moment: Option<Moment>) -> &'static str {
    match moment {
        None => "x and y are independent once the given columns are known",
        Some(Moment::Mean) => "the mean of y does not depend on x once the given columns are known",
        Some(Moment::Variance) => {
            "the variance of y does not depend on x once the given columns are known"
        }
    }
}

/// The given columns, in an order that depends only on the data: those that bear on x or y first.
fn by_relevance(inputs: &Inputs<'_>, panel: &Panel, ctx: Context<'_>) -> Result<Vec<Column>> {
    let optional =
        |series| Candidate { column: Column::new(series, 0), inclusion: Inclusion::Optional };
    let pool: Vec<_> = inputs.given().map(optional).collect();
    let both = Regression { source: Some(Column::new(X, 0)), ..Regression::of(Y) };
    let Screened { selected, others } = both.screen(panel, &pool, ctx)?;
    Ok([selected, others].concat())
}

/// Gives the columns of which x is a linear function, too.
fn run(test: &ConditionalTest<'_>, ctx: Context<'_>) -> Result<(Outcome, Vec<Column>)> {
    let panel = &Panel::build(&test.inputs.series, 0, ctx)?;
    let (source, given) = (Column::new(X, 0), by_relevance(test.inputs, panel, ctx)?);
    let regression = Regression { source: Some(source), ..Regression::of(Y).on(given.clone()) };
    regression.initial_rows(panel)?;
    let with_x = Regression::of(Y).with(given.clone(), Inclusion::Forced).on([source]);
    let unrestricted = &with_x.location_scale(panel, ctx)?;
    let hypothesis = |_| Independence {
        panel,
        regression: regression.clone(),
        moderators: given.clone(),
        unrestricted,
    };
    Ok((test.run(hypothesis, ctx)?, collinear_series(panel, test.inputs.given(), ctx)?))
}

fn test(
    (x, y, given): (&Series, &Series, &[Series]),
    moment: Option<Moment>,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    require_between("the number of columns in given", given.len(), 1, limits::GIVEN)?;
    let inputs = Inputs::new(x, y, given, "conditional_test")?;
    let test = ConditionalTest {
        inputs: &inputs,
        title: "Test of conditional independence",
        null_hypothesis: null_hypothesis(moment),
        lags: Lags::Simultaneous,
        moment: moment.filter(|_| !inputs.has_binary_target()),
        parts: Part::of_independence(),
        lag_exponent: None,
        columns: given.len(),
        resampling,
    };
    let (Outcome { mut result, fits, by_moment, .. }, collinear) =
        execution.run(test.checked_seconds()?, |ctx| run(&test, ctx))?;

    result.n = fits[0].rows;
    result.conditioned_on = inputs.names[2..].to_vec();
    result.notes = inputs.left_out.clone();
    result.notes.push(notes::conditioned_on(&result));
    result.notes.extend(notes::findings(&result, &fits));
    result.notes.extend(reading::of_link(by_moment.as_ref(), &inputs, &inputs.names[X]));
    result.warnings.extend(notes::collinearity(&collinear, &fits, &inputs));
    Ok(result)
}

/// The same, with a warning if the trends or breaks of x and y explain a rejection. The rows need not be in
/// order of time, so the test itself has no terms for those.
fn checked_test(
    (x, y, given): (&Series, &Series, &[Series]),
    moment: Option<Moment>,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let mut result = test((x, y, given), moment, resampling, execution)?;
    if !rejects(&result) {
        return Ok(result);
    }
    let found = execution.unreported().run(0.0, |ctx| Nonstationarity::of_each(&[x, y], ctx))?;
    if found.iter().all(|one| !one.is_empty()) {
        let again = |rest: TestedSeries<'_>, resampling: &_, execution: &Execution<'_>| {
            test((rest.x, rest.y.unwrap_or(y), given), moment, resampling, execution)
        };
        result.warnings.extend(TestedSeries { x, y: Some(y) }.retest(
            &found,
            (resampling, execution),
            again,
        )?);
    }
    Ok(result)
}

/// Tests that `x` and `y` are independent once the columns in `given` are known.
///
/// Values are paired by time, and a row that lacks one is left out. Each segment has its own
/// intercepts. The rows may be in order of time and depend on their neighbours, but no lag is
/// conditioned on.
///
/// The score combines six values of conditional S_rho, the result's [`parts`](TestResult::parts).
///
/// ```
/// use tsentropy::{Execution, Resampling, Series, conditional_test, datasets};
///
/// // Does the year before last say anything of the lynx that last year does not?
/// let lynx = datasets::LYNX.map(f64::log10);
/// let [x, z, y] = [0, 1, 2].map(|first| Series::new(&lynx[first..first + 112]));
/// let result = conditional_test(&x?, &y?, &[z?], &Resampling::new(1), &Execution::default())?;
/// assert!(result.overall_pvalue < 0.01);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If a series is categorical, the lengths differ, `given` is empty or has too many columns for the
/// rows, or `resampling` names a null model.
pub fn conditional_test(
    x: &Series,
    y: &Series,
    given: &[Series],
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    checked_test((x, y, given), None, resampling, execution)
}

/// Tests that one `moment` of `y` does not depend on `x`, once the columns in `given` are known.
///
/// # Errors
/// As for [`conditional_test`].
pub fn conditional_moment_test(
    x: &Series,
    y: &Series,
    given: &[Series],
    moment: Moment,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    checked_test((x, y, given), Some(moment), resampling, execution)
}
