//! The test of independence by the marginal redundancy of ranks.

use super::histories::check_histories;
use super::record::{Subject, TestedSeries};
use crate::base::error::{require, require_between, require_positive};
use crate::base::sample::Sample;
use crate::driver::{Design, run_test};
use crate::statistic::redundancy::Redundancy;
use crate::{Execution, Marginal, Resampling, Result, Series, Tail, TestResult, limits};

options! {
    /// The settings of a redundancy test.
    pub struct RedundancyOptions {
        /// The length of a history.
        dim: usize = 3,
        /// In units of the scores' sd; by default five, geometric from 0.4 to 2.
        bandwidths: Vec<f64> [into] =
            (0..5).map(|k| 0.4 * libm::pow(5.0, f64::from(k) / 4.0)).collect(),
        /// The distribution of the scores.
        marginal: Marginal = Marginal::Uniform,
        /// Which values of the statistic reject.
        alternative: Tail = Tail::Upper,
    }
}

fn test(
    x: &Series,
    options: &RedundancyOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "redundancy_test")?.unbroken("redundancy_test")?;
    let RedundancyOptions { dim, bandwidths, marginal, alternative } = options.clone();
    check_histories(data.n(), dim)?;
    require_between("the number of bandwidths", bandwidths.len(), 1, limits::SCALES)?;
    for &h in &bandwidths {
        require_positive("a bandwidth", h)?;
        require(
            (1e-6..=1e3).contains(&h),
            "a bandwidth",
            "from 1e-6 to 1000 times the sd of the scores",
            h,
        )?;
    }
    let statistic = Redundancy::new(data.n(), dim, bandwidths, marginal, alternative);
    let design = Design::serial_independence("Redundancy test of independence");
    run_test(&statistic, data, &design, resampling, execution)
}

/// Diks and Panchenko's test that the observations are independent and identically distributed, by
/// the marginal redundancy of their ranks. Bandwidths are combined by the minimum-p procedure.
///
/// # Errors
/// If the series is categorical or too short, or an option is out of range.
pub fn redundancy_test(
    x: &Series,
    options: &RedundancyOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (resampling, execution),
        |record, resampling, execution| test(record.x, options, resampling, execution),
    )
}
