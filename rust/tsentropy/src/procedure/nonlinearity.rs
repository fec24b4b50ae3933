//! The tests of linearity by S_rho.

use super::record::{Subject, TestedSeries};
use crate::base::sample::Sample;
use crate::diagnostic::{gaussianity, persistence, stationarity};
use crate::driver::{Design, run_test};
use crate::null::{LINEAR_GAUSSIAN, Question};
use crate::statistic::srho::continuous::ContinuousSrho;
use crate::{
    Annealing, ArOptions, BandwidthChoice, Error, Execution, Method, NonlinearityStatistic, Null,
    Resampling, Result, Selector, Series, SrhoOptions, TestResult, Warning,
};

fn test(
    x: &Series,
    statistic: NonlinearityStatistic,
    options: &SrhoOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "nonlinearity_test")?;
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
    let estimator = ContinuousSrho::new(data, &lags, &options, statistic)?;
    let design =
        Design::new("Entropy test of linearity", Question::Linearity, default_null.clone());
    let mut result = run_test(&estimator, data, &design, resampling, execution)?;

    let null = resampling.null.as_ref().unwrap_or(&default_null);
    let is_sieve = matches!(null, Null::Sieve(_) | Null::SmoothedSieve(_));
    if is_sieve && statistic != NonlinearityStatistic::Srho {
        // These two measure the distance from what a Gaussian pair would show.
        result.null_hypothesis = LINEAR_GAUSSIAN;
    }

    let pairing = match statistic {
        NonlinearityStatistic::Srho => srho_warning(null),
        NonlinearityStatistic::Trho => trho_warning(null, bandwidth, data.n()),
        NonlinearityStatistic::Excess => None,
    };
    result.warnings.extend(pairing.map(|reason| Warning::Pairing { reason }));
    result.warnings.extend(stationarity::warning(data)?);
    result.warnings.extend(gaussianity::warning(data, null)?);
    if statistic != NonlinearityStatistic::Excess && result.overall_pvalue > 0.05 {
        result.notes.extend(persistence::low_power_note(data.x, lags.len()));
    }
    Ok(result)
}

/// Tests, at each lag, that a linear process explains the dependence.
///
/// These are the published tests. They hold their level only near Gaussian innovations, and warn
/// otherwise; [`innovation_test`](crate::innovation_test) has no such limit, and more power.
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
    TestedSeries::alone(x).checked(
        Subject::Other,
        (resampling, execution),
        |record, resampling, execution| test(record.x, statistic, options, resampling, execution),
    )
}

/// These surrogates are a little less autocorrelated than the data, and S_rho counts that.
fn srho_warning(null: &Null) -> Option<&'static str> {
    matches!(null, Null::Fourier | Null::Iaaft(_)).then_some(
        "srho with Fourier or IAAFT surrogates rejects too many linear series that are short or \
         strongly autocorrelated; use innovation_test, or the excess statistic",
    )
}

/// What the supplement to Giannerini, Maasoumi and Dagum (2015) reports of this use of `trho`.
fn trho_warning(null: &Null, bandwidth: BandwidthChoice, n: usize) -> Option<&'static str> {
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
