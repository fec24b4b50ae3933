//! The test of independence by S_rho.

use super::record::{Subject, TestedSeries};
use crate::base::sample::Sample;
use crate::diagnostic::{persistence, wraparound};
use crate::driver::{Design, run_test};
use crate::null::Question;
use crate::statistic::srho::categorical::CategoricalSrho;
use crate::statistic::srho::continuous::ContinuousSrho;
use crate::{
    Execution, NonlinearityStatistic, Null, Resampling, Result, Series, SrhoOptions, TestResult,
};

const TITLE: &str = "Entropy test of independence";

fn test(
    x: &Series,
    y: Option<&Series>,
    options: &SrhoOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::of(x, y)?;
    let lags = options.checked_lags(data)?;
    let design = match y {
        None => Design::serial_independence(TITLE),
        Some(_) => Design::new(TITLE, Question::CrossIndependence, Null::CircularShift),
    };
    let mut result = if data.categorical {
        let statistic = CategoricalSrho::new(data, &lags, options)?;
        run_test(&statistic, data, &design, resampling, execution)?
    } else {
        let statistic = ContinuousSrho::new(data, &lags, options, NonlinearityStatistic::Srho)?;
        run_test(&statistic, data, &design, resampling, execution)?
    };
    result.warnings.extend(match &resampling.null {
        None | Some(Null::CircularShift) => wraparound::warning(data),
        Some(null) => persistence::cross_warning(data, null),
    });
    Ok(result)
}

/// Tests, at each lag, that a series is independent of its past or that two are independent of
/// each other. The null model defaults to permutation for one series and circular shifts for two.
///
/// ```
/// use tsentropy::{Execution, Resampling, Series, SrhoOptions, datasets, independence_test};
///
/// let lynx = Series::new(datasets::LYNX.map(f64::log10))?;
/// let (options, resampling) = (SrhoOptions::default(), Resampling::new(1));
/// let result = independence_test(&lynx, None, &options, &resampling, &Execution::default())?;
/// assert_eq!(result.overall_pvalue, 0.001);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// As for [`srho`](crate::srho), or if the null model is one of linearity.
pub fn independence_test(
    x: &Series,
    y: Option<&Series>,
    options: &SrhoOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries { x, y }.checked(
        Subject::Independence,
        (resampling, execution),
        |record, resampling, execution| test(record.x, record.y, options, resampling, execution),
    )
}
