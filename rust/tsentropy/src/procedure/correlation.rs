//! The correlation integral, and the tests built on it.

use super::{estimate, stationarity};
use crate::driver::{self, Design};
use crate::error::{require_between, require_positive};
use crate::null::Question;
use crate::series::Sample;
use crate::statistic::bds::Bds;
use crate::statistic::correlation_integral::{Closeness, Neighbours};
use crate::statistic::delta::Delta;
use crate::{
    ArOptions, Convention, Error, Execution, Labels, Marginal, Null, Resampling, Result, Series,
    Tail, TestResult, limits, memory,
};

options! {
    /// The dimensions and distances of a BDS test.
    pub struct BdsOptions {
        /// The dimensions run from 2 to this.
        max_dim: usize = 3,
        /// The distances within which two values are close.
        epsilons: Vec<f64> [into] = vec![0.5, 1.0, 1.5, 2.0],
        /// Whether the epsilons are in units of the sample sd.
        relative: bool = true,
        /// If given, the values are replaced by rank scores with this distribution and unit sd.
        marginal: Option<Marginal> [into] = None,
    }
}

options! {
    /// The lags and distance of a delta test.
    pub struct DeltaOptions {
        /// The lags run from 1 to this.
        max_lag: usize = 5,
        /// The distance within which two values are close.
        epsilon: f64 = 1.0,
        /// Whether epsilon is in units of the sd of the series or replicate at hand.
        relative: bool = true,
    }
}

/// The share of pairs of histories of `dim` values whose coordinates all lie within `epsilon`,
/// which is in units of the sample sd if `relative`.
///
/// ```
/// use tsentropy::{Execution, Series, correlation_integral};
///
/// let x = Series::new([0.0, 1.0, 0.0, 1.0, 0.0])?;
/// assert_eq!(correlation_integral(&x, 2, 0.5, false, &Execution::default())?, 2.0 / 6.0);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical or too short for `dim`, or an argument is out of range.
pub fn correlation_integral(
    x: &Series,
    dim: usize,
    epsilon: f64,
    relative: bool,
    execution: &Execution<'_>,
) -> Result<f64> {
    let values = x.numbers("correlation_integral")?;
    require_between("dim", dim, 1, limits::DIMENSION)?;
    let closeness = Closeness::new(values.len(), dim, &[epsilon], relative)?;
    let cost = closeness.cost(values.len(), dim);
    memory::ensure(cost.bytes)?;
    execution.run(cost.seconds, |ctx| {
        let neighbours = Neighbours::new(values, &closeness, ctx)?;
        Ok(if dim == 1 {
            neighbours.moments(0).0
        } else {
            neighbours.integrals(dim, 0, ctx)?[0][dim]
        })
    })
}

impl BdsOptions {
    fn statistic(&self, x: &Series, convention: Option<Convention>) -> Result<(Bds, Labels)> {
        let (n, max_dim) = (x.numbers("bds_test")?.len(), self.max_dim);
        require_between("max_dim", max_dim, 2, limits::DIMENSION)?;
        let closeness = Closeness::new(n, max_dim, &self.epsilons, self.relative)?;
        let labels =
            Labels::Grid { dimensions: (2..=max_dim).collect(), epsilons: self.epsilons.clone() };
        Ok((Bds { n, max_dim, closeness, marginal: self.marginal, convention }, labels))
    }
}

/// The permutation BDS test that the observations are independent and identically distributed.
/// It rejects for large values, and joins dimensions and epsilons by the minimum-p procedure.
///
/// ```
/// use tsentropy::{BdsOptions, Execution, Resampling, Series, bds_test, datasets};
///
/// let lynx = Series::new(datasets::LYNX)?;
/// let (resampling, execution) = (Resampling::new(1), Execution::default());
/// let result = bds_test(&lynx, &BdsOptions::default(), &resampling, &execution)?;
/// assert_eq!((result.statistic.len(), result.overall_pvalue), (8, 0.001));
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical or too short, an option is out of range, or no epsilon separates
/// close from distant values.
pub fn bds_test(
    x: &Series,
    options: &BdsOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let (statistic, labels) = options.statistic(x, None)?;
    driver::test(
        &statistic,
        Sample::single(x.values()),
        Design::serial(labels),
        resampling,
        execution,
    )
}

/// The two-sided BDS test against its normal limit.
///
/// # Errors
/// As for [`bds_test`].
pub fn asymptotic_bds_test(
    x: &Series,
    options: &BdsOptions,
    convention: Convention,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let (statistic, labels) = options.statistic(x, Some(convention))?;
    let observed = estimate(&statistic, Sample::single(x.values()), execution)?;
    let unit = vec![1.0; observed.0.len()];
    TestResult::asymptotic(labels, observed, unit, Tail::Absolute, statistic.n)
}

impl DeltaOptions {
    fn statistic(&self, values: &[f64], linear_exponent: Option<f64>) -> Result<(Delta, Labels)> {
        let (n, max_lag) = (values.len(), self.max_lag);
        require_between("max_lag", max_lag, 1, limits::DIMENSION - 1)?;
        let closeness = Closeness::new(n, max_lag + 1, &[self.epsilon], self.relative)?;
        Ok((
            Delta { n, max_lag, closeness, linear_exponent },
            Labels::Lags((1..=max_lag as i64).collect()),
        ))
    }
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
    let (statistic, labels) = options.statistic(x.numbers("delta_test")?, None)?;
    driver::test(
        &statistic,
        Sample::single(x.values()),
        Design::serial(labels),
        resampling,
        execution,
    )
}

/// The upper-tailed delta test against its normal limit. It rejects too often in short series.
///
/// # Errors
/// As for [`delta_test`], or if all pairs of values are close.
pub fn asymptotic_delta_test(
    x: &Series,
    options: &DeltaOptions,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let (statistic, labels) = options.statistic(x.numbers("delta_test")?, None)?;
    let observed = estimate(&statistic, Sample::single(x.values()), execution)?;
    let standard_error = execution.run(0.0, |ctx| statistic.standard_errors(x.values(), ctx))?;
    if standard_error[0].is_nan() {
        return Err(Error::degenerate(
            "delta has no asymptotic variance at this epsilon; choose another, or use the \
             permutation null",
        ));
    }
    TestResult::asymptotic(labels, observed, standard_error, Tail::Upper, statistic.n)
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
    require_positive("exponent", exponent)?;
    let (statistic, labels) =
        options.statistic(x.numbers("delta_linearity_test")?, Some(exponent))?;
    let mut design =
        Design::serial(labels).asking(Question::Linearity, Null::GaussianAr(ArOptions::default()));
    design.setting.min_ar_order = 1;
    let mut result =
        driver::test(&statistic, Sample::single(x.values()), design, resampling, execution)?;
    result.warnings.extend(stationarity::caution(x.values())?);
    Ok(result)
}
