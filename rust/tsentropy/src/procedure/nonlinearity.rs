//! The tests of linearity by S_rho.

use super::stationarity;
use crate::base::sample::Sample;
use crate::driver::{Design, run_test};
use crate::null::Question;
use crate::statistic::srho::continuous::ContinuousSrho;
use crate::{
    Annealing, ArOptions, BandwidthChoice, Error, Execution, Method, NonlinearityStatistic, Null,
    Resampling, Result, Selector, Series, SrhoOptions, TestResult, Warning,
};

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
/// As for [`srho`](crate::srho), or if the series is categorical, the null model is one of independence, the
/// fitted autoregression is not stationary, or annealing cannot reach its target.
pub fn nonlinearity_test(
    x: &Series,
    statistic: NonlinearityStatistic,
    options: &SrhoOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::single(x.numbers("nonlinearity_test")?);
    let lags = options.checked_lags(data)?;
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
    let options = options.clone().bandwidth(bandwidth);
    let estimator = ContinuousSrho::new(data.n(), &lags, &options, statistic)?;
    let design =
        Design::new("Entropy test of linearity", Question::Linearity, default_null.clone());
    let mut result = run_test(&estimator, data, &design, resampling, execution)?;

    let null = resampling.null.as_ref().unwrap_or(&default_null);
    if statistic == NonlinearityStatistic::Trho
        && let Some(reason) = trho_caution(null, bandwidth, data.n())
    {
        result.warnings.push(Warning::Pairing { reason });
    }
    result.warnings.extend(stationarity::caution(data.x)?);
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
