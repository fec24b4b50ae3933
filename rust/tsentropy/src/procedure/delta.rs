//! Diks and Manzan's tests of conditional dependence at each lag, given the lags before it.

use super::record::{Subject, TestedSeries};
use crate::base::error::{require_between, require_positive};
use crate::base::sample::Sample;
use crate::diagnostic::{gaussianity, normal_limit, stationarity};
use crate::driver::{Design, NormalLimit, asymptotic_test, estimate, run_test};
use crate::null::Question;
use crate::statistic::correlation_integral::Closeness;
use crate::statistic::delta::Delta;
use crate::{
    ArOptions, Error, Execution, Null, Resampling, Result, Series, Tail, TestResult, limits,
};

const TITLE: &str = "Delta test of independence";
const ASYMPTOTIC: &str = "the asymptotic delta test";

options! {
    /// The lags and distance of a delta test.
    pub struct DeltaOptions {
        /// The lags run from 1 to this.
        max_lag: usize = 5,
        /// The distance within which two values are close.
        epsilon: f64 = 1.0,
        /// Whether epsilon is in units of the sd of the series or replicate at hand.
        relative: bool = true,
        /// Which values of the statistic reject.
        alternative: Tail = Tail::Upper,
    }
}

impl DeltaOptions {
    fn statistic(&self, n: usize, linear_exponent: Option<f64>) -> Result<Delta> {
        require_between("max_lag", self.max_lag, 1, limits::DIMENSION - 1)?;
        let closeness = Closeness::new(n, self.max_lag + 1, &[self.epsilon], self.relative)?;
        Ok(Delta { n, max_lag: self.max_lag, closeness, linear_exponent, tail: self.alternative })
    }
}

fn resampled(
    x: &Series,
    options: &DeltaOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "delta_test")?;
    let statistic = options.statistic(data.n(), None)?;
    run_test(&statistic, data, &Design::serial_independence(TITLE), resampling, execution)
}

/// Diks and Manzan's permutation test that each lag adds nothing to the lags before it.
///
/// # Errors
/// If the series is categorical or too short, an option is out of range, or no two histories are
/// close even at lag 1.
pub fn delta_test(
    x: &Series,
    options: &DeltaOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (resampling, execution),
        |record, resampling, execution| resampled(record.x, options, resampling, execution),
    )
}

fn asymptotic(x: &Series, options: &DeltaOptions, execution: &Execution<'_>) -> Result<TestResult> {
    let data = Sample::numbers(x, "delta_test")?.unbroken(ASYMPTOTIC)?.unadjusted(ASYMPTOTIC)?;
    let statistic = options.statistic(data.n(), None)?;
    let observed = estimate(&statistic, data, execution)?;
    let moments = execution.run(0.0, |ctx| statistic.closeness.moments(data.x, ctx))?;
    let standard_error = statistic.standard_errors(moments[0]);
    if standard_error[0].is_nan() {
        return Err(Error::degenerate(
            "delta has no asymptotic variance at this epsilon; choose another, or use the \
             permutation null",
        ));
    }
    let limit = NormalLimit { standard_error, tail: options.alternative };
    let mut result = asymptotic_test(TITLE, &statistic, observed, limit, data)?;
    result.warnings.extend(normal_limit::warning(&normal_limit::DELTA, data.n(), &moments));
    Ok(result)
}

/// The delta test against its normal limit. It warns if the series is too short for that.
///
/// # Errors
/// As for [`delta_test`], or if all pairs of values are close, the series has gaps or segments, or
/// a season was removed from it.
pub fn asymptotic_delta_test(
    x: &Series,
    options: &DeltaOptions,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (&Resampling::new(0), execution),
        |record, _, execution| asymptotic(record.x, options, execution),
    )
}

fn of_linearity(
    x: &Series,
    options: &DeltaOptions,
    exponent: f64,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    require_positive("exponent", exponent)?;
    let data = Sample::numbers(x, "delta_linearity_test")?;
    let statistic = options.statistic(data.n(), Some(exponent))?;
    let default_null = Null::GaussianAr(ArOptions::default());
    let design = Design::new("Delta test of linearity", Question::Linearity, default_null.clone());
    let mut result = run_test(&statistic, data, &design.min_ar_order(1), resampling, execution)?;
    result.warnings.extend(stationarity::warning(data)?);
    let null = resampling.null.as_ref().unwrap_or(&default_null);
    result.warnings.extend(gaussianity::warning(data, null)?);
    Ok(result)
}

/// Diks and Manzan's test that a linear Gaussian process explains what each lag adds.
///
/// The statistic is δ_m - [1 - (1 - π_m²)^`exponent`]. The paper's formula has the exponent 1/2,
/// and its tables come from 1/4. The null defaults to a Gaussian autoregression of order 1 or more.
///
/// # Errors
/// As for [`delta_test`], or if the null model is one of independence or cannot be fitted.
pub fn delta_linearity_test(
    x: &Series,
    options: &DeltaOptions,
    exponent: f64,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries::alone(x).checked(
        Subject::Other,
        (resampling, execution),
        |record, resampling, execution| {
            of_linearity(record.x, options, exponent, resampling, execution)
        },
    )
}
