//! The BDS test.

use super::record::{Subject, TestedSeries};
use crate::base::error::{require, require_between};
use crate::base::sample::Sample;
use crate::diagnostic::normal_limit;
use crate::driver::{Design, NormalLimit, asymptotic_test, estimate, run_test};
use crate::statistic::bds::Bds;
use crate::statistic::correlation_integral::Closeness;
use crate::{
    Convention, Execution, Marginal, Resampling, Result, Series, Tail, TestResult, limits,
};

const TITLE: &str = "BDS test of independence";
const ASYMPTOTIC: &str = "the asymptotic BDS test";

options! {
    /// The dimensions and distances of a BDS test.
    pub struct BdsOptions {
        /// The dimensions run from this,
        min_dim: usize = 2,
        /// to this.
        max_dim: usize = 3,
        /// The distances within which two values are close.
        epsilons: Vec<f64> [into] = vec![0.5, 1.0, 1.5, 2.0],
        /// Whether the epsilons are in units of the sample sd.
        relative: bool = true,
        /// If given, the values are replaced by rank scores with this distribution and unit sd.
        marginal: Option<Marginal> [into] = None,
    }
}

impl BdsOptions {
    fn statistic(&self, n: usize, convention: Option<Convention>) -> Result<Bds> {
        require_between("max_dim", self.max_dim, 2, limits::DIMENSION)?;
        let wanted = format_args!("from 2 to max_dim, which is {}", self.max_dim);
        require((2..=self.max_dim).contains(&self.min_dim), "min_dim", wanted, self.min_dim)?;
        let closeness = Closeness::new(n, self.max_dim, &self.epsilons, self.relative)?;
        let Self { min_dim, max_dim, marginal, .. } = *self;
        Ok(Bds { n, min_dim, max_dim, closeness, marginal, convention })
    }
}

fn resampled(
    x: &Series,
    options: &BdsOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "bds_test")?;
    let statistic = options.statistic(data.n(), None)?;
    run_test(&statistic, data, &Design::serial_independence(TITLE), resampling, execution)
}

/// The permutation BDS test that the observations are independent and identically distributed. It
/// rejects for large values, and combines dimensions and epsilons by the minimum-p procedure.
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
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (resampling, execution),
        |record, resampling, execution| resampled(record.x, options, resampling, execution),
    )
}

fn asymptotic(
    x: &Series,
    options: &BdsOptions,
    convention: Convention,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let data = Sample::numbers(x, "bds_test")?.unbroken(ASYMPTOTIC)?.unadjusted(ASYMPTOTIC)?;
    let statistic = options.statistic(data.n(), Some(convention))?;
    let observed = estimate(&statistic, data, execution)?;
    let limit =
        NormalLimit { standard_error: vec![1.0; observed.values.len()], tail: Tail::TwoSided };
    let moments = execution.run(0.0, |ctx| statistic.moments(data.x, ctx))?;
    let mut result = asymptotic_test(TITLE, &statistic, observed, limit, data)?;
    result.warnings.extend(normal_limit::warning(&normal_limit::BDS, data.n(), &moments));
    Ok(result)
}

/// The two-sided BDS test against its normal limit. It warns if the series is too short for that.
///
/// # Errors
/// As for [`bds_test`], or if the series has gaps or segments, or a season was removed from it.
pub fn asymptotic_bds_test(
    x: &Series,
    options: &BdsOptions,
    convention: Convention,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (&Resampling::new(0), execution),
        |record, _, execution| asymptotic(record.x, options, convention, execution),
    )
}
