//! Tests of serial independence that see only the ranks.

use crate::driver::{self, Design};
use crate::error::{require, require_between, require_length, require_positive};
use crate::numeric::ranks::{distinct_ranks, tally};
use crate::random::{Purpose, Stream};
use crate::series::Sample;
use crate::statistic::arch_copula::ArchCopula;
use crate::statistic::rank::RankBds;
use crate::statistic::redundancy::Redundancy;
use crate::{
    Distribution, Error, Execution, Labels, Marginal, Null, RankStatistic, Resampling, Result,
    Series, TestResult, Warning, limits,
};

/// The working memory that T may take.
const MOST_MEGABYTES_FOR_T: f64 = 4096.0;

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
    }
}

options! {
    /// The settings of a rank BDS test.
    pub struct RankBdsOptions {
        /// The length of a window.
        dim: usize = 2,
        /// One statistic, or several to be joined by the minimum-p procedure.
        statistics: Vec<RankStatistic> [into] = vec![RankStatistic::I],
        /// The distance of S and S*, as a share of the range of the ranks.
        delta: f64 = 0.3,
        /// If given, the data is not ranked, and is compared as it is with draws from this law.
        distribution: Option<Distribution> [into] = None,
    }
}

/// Checks a series whose histories of `dim` values will all be compared.
fn check_histories(n: usize, dim: usize) -> Result<()> {
    require_between("dim", dim, 2, limits::DIMENSION)?;
    require_length(n, dim + 2, format_args!("dim = {dim}"))?;
    limits::check_length(
        n,
        limits::LENGTH_ALL_PAIRS,
        "test a part of it, or use bds_test with a marginal",
    )
}

/// Diks and Panchenko's test that the observations are independent and identically distributed, by
/// the marginal redundancy of their ranks. Bandwidths are joined by the minimum-p procedure.
///
/// # Errors
/// If the series is categorical or too short, or an option is out of range.
pub fn redundancy_test(
    x: &Series,
    options: &RedundancyOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let values = x.numbers("redundancy_test")?;
    let RedundancyOptions { dim, bandwidths, marginal } = options.clone();
    check_histories(values.len(), dim)?;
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
    let design = Design::serial(Labels::Bandwidths(bandwidths.clone()));
    driver::test(
        &Redundancy { n: values.len(), dim, bandwidths, marginal },
        Sample::single(values),
        design,
        resampling,
        execution,
    )
}

/// Diks and Panchenko's rank test of independence against ARCH(1).
///
/// # Errors
/// If the series is categorical, or the null model is not one of serial independence.
pub fn arch_copula_test(
    x: &Series,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let values = x.numbers("arch_copula_test")?;
    driver::test(
        &ArchCopula { n: values.len() },
        Sample::single(values),
        Design::serial(Labels::Single),
        resampling,
        execution,
    )
}

impl RankBdsOptions {
    fn statistic(&self, len: usize, resampling: &Resampling) -> Result<RankBds> {
        let Self { dim, statistics, delta, distribution } = self.clone();
        check_histories(len, dim)?;
        require(delta > 0.0 && delta < 1.0, "delta", "between 0 and 1", delta)?;
        let distinct = statistics
            .iter()
            .enumerate()
            .all(|(i, statistic)| !statistics[..i].contains(statistic));
        require(
            distinct && !statistics.is_empty(),
            "statistic",
            "one or more different statistics",
            &statistics,
        )?;
        if distribution.is_some()
            && statistics.iter().any(|s| matches!(s, RankStatistic::S | RankStatistic::SStar))
        {
            return Err(Error::incompatible(
                "S and S* are defined for ranks only; with a distribution use I, M, T or their \
                 starred twins",
            ));
        }
        let mut priority: Vec<u32> = (0..len as u32).collect();
        Stream::shared(resampling.seed, Purpose::RankTies).shuffle(&mut priority);
        let statistic = RankBds { len, dim, statistics, delta, distribution, priority };
        if self.statistics.contains(&RankStatistic::T) {
            require_between("n_resamples", resampling.n_resamples, 1, limits::REPLICATES)?;
            let count = resampling.null.as_ref().map_or(resampling.n_resamples, |null| {
                null.replicates(resampling.n_resamples, len)
            });
            let (cost, remedy) =
                (statistic.cost_of_t(), "use T*, I or M, or lower dim or n_resamples");
            limits::check(
                "the estimated processor time of T in hours",
                cost.seconds * (count + 1) as f64 / 3600.0,
                limits::CPU_HOURS_RANK_T,
                remedy,
            )?;
            limits::check(
                "the working memory of T in MB",
                (cost.bytes >> 20) as f64,
                MOST_MEGABYTES_FOR_T,
                remedy,
            )?;
        }
        Ok(statistic)
    }
}

/// Genest, Ghoudi and Rémillard's tests that the observations are independent and identically
/// distributed. Equal values are ranked in a random order, which keeps the level exact.
///
/// ```
/// use tsentropy::{Execution, RankBdsOptions, RankStatistic, Resampling, Series, datasets};
///
/// let twins = RankBdsOptions::default().statistics([RankStatistic::I, RankStatistic::IStar]);
/// let lynx = Series::new(datasets::LYNX)?;
/// let (resampling, execution) = (Resampling::new(1), Execution::default());
/// let result = tsentropy::rank_bds_test(&lynx, &twins, &resampling, &execution)?;
/// assert!(result.overall_pvalue < 0.01);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical or too short, an option is out of range, or T would take hours.
pub fn rank_bds_test(
    x: &Series,
    options: &RankBdsOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let values = x.numbers("rank_bds_test")?;
    let statistic = options.statistic(values.len(), resampling)?;
    let mut design = Design::serial(Labels::Statistics(options.statistics.clone()));
    if let Some(law) = options.distribution {
        design.default_null = Null::Iid(law);
        return driver::test(&statistic, Sample::single(values), design, resampling, execution);
    }
    // Ties are broken once, so that the replicates are permutations of the very ranks observed.
    let (ranks, distinct) = Execution::default().run(0.0, |ctx| {
        Ok((distinct_ranks(values, &statistic.priority, ctx)?, tally(values, ctx)?.len()))
    })?;
    let ranks: Vec<f64> = ranks.into_iter().map(f64::from).collect();
    let mut result =
        driver::test(&statistic, Sample::single(&ranks), design, resampling, execution)?;
    if distinct < values.len() {
        result.warnings.push(Warning::RandomRanks { repeats: values.len() - distinct });
    }
    Ok(result)
}
