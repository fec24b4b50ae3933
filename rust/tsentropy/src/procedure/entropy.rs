//! S_rho and its tests.

use super::{estimate, stationarity};
use crate::driver::{self, Design};
use crate::error::require;
use crate::null::Question;
use crate::series::Sample;
use crate::statistic::srho::categorical::CategoricalSrho;
use crate::statistic::srho::continuous::ContinuousSrho;
use crate::{
    Annealing, ArOptions, BandwidthChoice, Error, Execution, Labels, Method, NonlinearityStatistic,
    Null, Resampling, Result, Selector, Series, SrhoOptions, TestResult, Warning,
};

/// S_rho by lag.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Srho {
    /// Lag k pairs x at time t with y (or x) at time t + k.
    pub lags: Vec<i64>,
    /// From 0 for independence toward 1 for a deterministic relation.
    pub statistic: Vec<f64>,
}

/// The lags, once the options are known to suit the data.
fn checked_lags(x: &Series, cross: bool, options: &SrhoOptions) -> Result<Vec<i64>> {
    require(options.tol > 0.0 && options.tol < 1.0, "tol", "between 0 and 1", options.tol)?;
    let default_bandwidth =
        options.bandwidth.is_none_or(|choice| choice == Selector::Reference.into());
    if x.is_categorical()
        && !(default_bandwidth && options.diagonal && options.method == Method::Integral)
    {
        return Err(Error::incompatible(
            "bandwidth, diagonal and method apply to numbers, and this data is categorical; leave \
             them out",
        ));
    }
    if !x.is_categorical() && (options.normalize || !options.stationary) {
        return Err(Error::incompatible(
            "stationary and normalize apply to categorical data only; leave them out, or make the \
             data categorical",
        ));
    }
    options.lags(x.values().len(), cross)
}

/// S_rho between a series and its own past, or between two series, at each lag.
///
/// ```
/// use tsentropy::{Execution, Series, SrhoOptions, datasets, srho};
///
/// let lynx = Series::new(datasets::LYNX.map(f64::log10))?;
/// let s = srho(&lynx, None, &SrhoOptions::default().max_lag(3), &Execution::default())?;
/// assert_eq!(s.lags, [1, 2, 3]);
/// assert!(s.statistic[0] > s.statistic[2]);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If an option is out of range or does not suit the data, the series do not match, or the values
/// paired at some lag are constant or, for a data-driven bandwidth, collinear.
pub fn srho(
    x: &Series,
    y: Option<&Series>,
    options: &SrhoOptions,
    execution: &Execution<'_>,
) -> Result<Srho> {
    let (data, lags, n) =
        (Sample::of(x, y)?, checked_lags(x, y.is_some(), options)?, x.values().len());
    let (statistic, _) = match x.is_categorical() {
        true => estimate(&CategoricalSrho::new(n, &lags, options), data, execution)?,
        false => estimate(
            &ContinuousSrho::new(n, &lags, options, NonlinearityStatistic::Srho)?,
            data,
            execution,
        )?,
    };
    Ok(Srho { lags, statistic })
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
/// As for [`srho`], or if the null model is one of linearity.
pub fn independence_test(
    x: &Series,
    y: Option<&Series>,
    options: &SrhoOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let (data, lags, n) =
        (Sample::of(x, y)?, checked_lags(x, y.is_some(), options)?, x.values().len());
    let mut design = Design::serial(Labels::Lags(lags.clone()));
    if y.is_some() {
        design = design.asking(Question::CrossIndependence, Null::CircularShift);
    }
    design.setting.categorical = x.is_categorical();
    if x.is_categorical() {
        return driver::test(
            &CategoricalSrho::new(n, &lags, options),
            data,
            design,
            resampling,
            execution,
        );
    }
    let statistic = ContinuousSrho::new(n, &lags, options, NonlinearityStatistic::Srho)?;
    driver::test(&statistic, data, design, resampling, execution)
}

/// Tests, at each lag, that a linear process explains the dependence.
///
/// `Srho` and `Excess` default to the smoothed sieve and the reference bandwidth, and `Trho` to
/// annealing and likelihood cross-validation.
///
/// ```
/// use tsentropy::{Execution, NonlinearityStatistic, Resampling, Series, SrhoOptions};
///
/// let mut x = 0.3;
/// let logistic: Vec<f64> = (0..200).map(|_| { x = 3.99 * x * (1.0 - x); x }).collect();
/// let result = tsentropy::nonlinearity_test(
///     &Series::new(logistic)?,
///     NonlinearityStatistic::Srho,
///     &SrhoOptions::default().max_lag(3),
///     &Resampling::new(1).n_resamples(199),
///     &Execution::default(),
/// )?;
/// assert!(result.significant_lags(0.01)?.contains(&1));
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// As for [`srho`], or if the series is categorical, the null model is one of independence, the
/// fitted autoregression is not stationary, or annealing cannot reach its target.
pub fn nonlinearity_test(
    x: &Series,
    statistic: NonlinearityStatistic,
    options: &SrhoOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let values = x.numbers("nonlinearity_test")?;
    let lags = checked_lags(x, false, options)?;
    if statistic == NonlinearityStatistic::Excess && options.method == Method::Summation {
        return Err(Error::incompatible(
            "excess subtracts the integral that a Gaussian pair would give, which the summation \
             estimator does not approach; use method \"integral\"",
        ));
    }
    let (selector, default_null) = match statistic {
        NonlinearityStatistic::Trho => (Selector::Mlcv, Null::Annealing(Annealing::default())),
        _ => (Selector::Reference, Null::SmoothedSieve(ArOptions::default())),
    };
    let bandwidth = options.bandwidth.unwrap_or(selector.into());
    let caution = (statistic == NonlinearityStatistic::Trho).then(|| {
        trho_caution(resampling.null.as_ref().unwrap_or(&default_null), bandwidth, values.len())
    });
    let statistic =
        ContinuousSrho::new(values.len(), &lags, &options.clone().bandwidth(bandwidth), statistic)?;
    let design = Design::serial(Labels::Lags(lags)).asking(Question::Linearity, default_null);
    let mut result =
        driver::test(&statistic, Sample::single(values), design, resampling, execution)?;
    result.warnings.extend(caution.flatten().map(|reason| Warning::Pairing { reason }));
    result.warnings.extend(stationarity::caution(values)?);
    Ok(result)
}

/// What the supplement to Giannerini, Maasoumi and Dagum (2015) reports of this use of `trho`.
fn trho_caution(null: &Null, bandwidth: BandwidthChoice, n: usize) -> Option<&'static str> {
    match (null, bandwidth) {
        (Null::Annealing(_), BandwidthChoice::Selected(Selector::Reference)) => Some(
            "trho with annealing surrogates rejects far too often under the reference bandwidth; \
             use the mlcv bandwidth",
        ),
        (Null::Annealing(_), _) if n <= 50 => Some(
            "trho with annealing surrogates rejects far too often on series as short as 50 \
             values; use the srho statistic with the sieve",
        ),
        (Null::Sieve(_) | Null::SmoothedSieve(_), BandwidthChoice::Selected(Selector::Mlcv)) => {
            Some(
                "trho with the sieve loses power under the mlcv bandwidth; use the reference \
                 bandwidth",
            )
        }
        _ => None,
    }
}
