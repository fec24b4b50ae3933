//! The conditional test on plain columns.

use super::inquiry::Inquiry;
use super::reading;
use super::record::{Cast, Record};
use crate::base::error::require_between;
use crate::{Execution, Resampling, Result, Series, TestResult, limits};

/// Tests that `x` and `y` are independent once the columns in `given` are known.
///
/// Values are paired by time, and a row that lacks one is left out. Each segment has levels of its
/// own. The rows may be in order of time and depend on their neighbours, but no lag is conditioned on.
///
/// The score joins six values of conditional S_rho, the result's [`parts`](TestResult::parts).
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
    require_between("the number of columns in given", given.len(), 1, limits::GIVEN)?;
    let cast = Cast::new(x, y, given, "conditional_test")?;
    let inquiry = Inquiry {
        cast: &cast,
        title: "Test of conditional independence",
        hypothesis: "x and y are independent once the given columns are known",
        max_lag: None,
        columns: given.len(),
    };
    inquiry.check(resampling)?;

    let record = inquiry.prepare(|ctx| Record::new(&cast, 0, ctx), execution)?;
    let problem = |_| {
        let z = record.variables[2..].iter().map(|column| column.required_at(0)).collect();
        record.problem(record.variables[1].required_at(0), z, (0..given.len()).collect())
    };
    let (mut result, findings) = inquiry.run(problem, resampling, execution)?;

    result.n = findings[0].rows;
    result.conditioned_on = cast.names[2..].to_vec();
    let mut notes = vec![reading::conditions(&result)];
    notes.extend(reading::fits(&result, &findings));
    notes.extend(reading::evidence(&result, &cast.names[1], &cast.names[0]));
    result.notes = notes;
    Ok(result)
}
