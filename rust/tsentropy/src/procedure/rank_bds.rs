//! The rank-based BDS tests.

use super::histories::check_histories;
use super::record::{Subject, TestedSeries};
use crate::base::error::{require, require_between};
use crate::base::random::{Purpose, Stream};
use crate::base::sample::Sample;
use crate::driver::{Design, run_test};
use crate::null::{Iid, Question};
use crate::numeric::distribution::KnownDistribution;
use crate::numeric::ranks::{distinct_ranks, tally};
use crate::statistic::rank::RankBds;
use crate::{
    Distribution, Error, Execution, Null, RankStatistic, Resampling, Result, Series,
    TabulatedDistribution, TestResult, Warning, limits,
};

const TITLE: &str = "Rank BDS test of independence";
/// The working memory that T may take.
const MAX_MEGABYTES_FOR_T: f64 = 4096.0;

options! {
    /// The settings of a rank BDS test.
    pub struct RankBdsOptions {
        /// The length of a window.
        dim: usize = 2,
        /// One statistic, or several to be combined by the minimum-p procedure.
        statistics: Vec<RankStatistic> [into] = vec![RankStatistic::I],
        /// The distance of S, S* and S_n, as a fraction of the range of the ranks.
        delta: f64 = 0.3,
        /// If given, the data is not ranked, and is compared as it is with draws from this
        /// distribution.
        distribution: Option<Distribution> [into] = None,
        /// The same, for a distribution that has no name here.
        tabulated: Option<TabulatedDistribution> [into] = None,
    }
}

impl RankBdsOptions {
    fn statistic(&self, len: usize, seed: u64) -> Result<RankBds> {
        let Self { dim, statistics, delta, distribution, tabulated } = self.clone();
        if distribution.is_some() && tabulated.is_some() {
            return Err(Error::incompatible(
                "distribution and tabulated are alternatives; set only one",
            ));
        }
        let distribution = distribution
            .map(KnownDistribution::Named)
            .or(tabulated.map(KnownDistribution::Tabulated));
        check_histories(len, dim)?;
        require(delta > 0.0 && delta < 1.0, "delta", "between 0 and 1", delta)?;
        let repeats = (0..statistics.len()).any(|i| statistics[..i].contains(&statistics[i]));
        let valid = !repeats && !statistics.is_empty();
        require(valid, "statistic", "one or more different statistics", &statistics)?;
        if distribution.is_some()
            && statistics.iter().any(|s| {
                matches!(s, RankStatistic::S | RankStatistic::SStar | RankStatistic::Studentised)
            })
        {
            return Err(Error::incompatible(
                "S, S* and S_n are defined for ranks only; with a distribution use I, M, T or their \
                 starred versions",
            ));
        }
        let mut priority: Vec<u32> = (0..len as u32).collect();
        Stream::shared(seed, Purpose::RankTies).shuffle(&mut priority);
        Ok(RankBds { len, dim, statistics, delta, distribution, priority })
    }
}

/// T is so much slower than the rest that it has limits of its own.
fn check_cost_of_t(statistic: &RankBds, data: Sample<'_>, resampling: &Resampling) -> Result<()> {
    require_between("n_resamples", resampling.n_resamples, 1, limits::REPLICATES)?;
    let count = match &resampling.null {
        Some(null) => null.model().replicates(resampling.n_resamples, data),
        None => resampling.n_resamples,
    };
    let cost = statistic.cost_of_t();
    let hours = cost.seconds * (count as f64 + 1.0) / 3600.0;
    let megabytes = (cost.bytes >> 20) as f64;
    let remedy = "use T*, I or M, or lower dim or n_resamples";
    let time = "the estimated processor time of T in hours";
    limits::check(time, hours, limits::CPU_HOURS_RANK_T, remedy)?;
    limits::check("the working memory of T in MB", megabytes, MAX_MEGABYTES_FOR_T, remedy)
}

fn test(
    x: &Series,
    options: &RankBdsOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "rank_bds_test")?
        .unbroken("rank_bds_test")?
        .unadjusted("rank_bds_test")?;
    let statistic = options.statistic(data.n(), resampling.seed)?;
    if options.statistics.contains(&RankStatistic::T) {
        check_cost_of_t(&statistic, data, resampling)?;
    }
    if let Some(distribution) = statistic.distribution.clone() {
        let design =
            Design::new(TITLE, Question::SerialIndependence, Null::custom(Iid { distribution }));
        return run_test(&statistic, data, &design, resampling, execution);
    }

    // Ties are broken once, so that the replicates are permutations of the very ranks observed.
    let serial = Execution::default();
    let ranks = serial.run(0.0, |ctx| distinct_ranks(data.x, &statistic.priority, ctx))?;
    let ranks: Vec<f64> = ranks.into_iter().map(f64::from).collect();
    let design = Design::serial_independence(TITLE);
    let mut result =
        run_test(&statistic, Sample { x: &ranks, ..data }, &design, resampling, execution)?;

    let distinct = serial.run(0.0, |ctx| tally(data.x, ctx))?.len();
    if distinct < data.n() {
        result.warnings.push(Warning::RandomRanks { repeats: data.n() - distinct });
    }
    Ok(result)
}

/// Genest, Ghoudi and Rémillard's tests that the observations are independent and identically
/// distributed. Equal values are ranked in a random order, which keeps the level exact.
///
/// ```
/// use tsentropy::{Execution, RankBdsOptions, RankStatistic, Resampling, Series, datasets};
///
/// let options = RankBdsOptions::default().statistics([RankStatistic::I, RankStatistic::IStar]);
/// let lynx = Series::new(datasets::LYNX)?;
/// let (resampling, execution) = (Resampling::new(1), Execution::default());
/// let result = tsentropy::rank_bds_test(&lynx, &options, &resampling, &execution)?;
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
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (resampling, execution),
        |record, resampling, execution| test(record.x, options, resampling, execution),
    )
}
