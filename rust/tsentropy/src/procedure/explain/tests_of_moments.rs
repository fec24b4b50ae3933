//! The two tests behind an explanation, and the lags that they point to.

use super::options::ExplainOptions;
use crate::base::error::require;
use crate::settings::EXPLAIN;
use crate::{
    Execution, GrangerOptions, InnovationOptions, Moment, Resampling, Result, Series, TestResult,
    Warning, granger_test, innovation_test,
};

pub(super) struct MomentTest {
    pub(super) pvalue: f64,
    pub(super) rejects: bool,
    /// The lag with the highest score, and then the next. If it rejects, only those that do so by themselves.
    pub(super) likeliest: Vec<usize>,
    /// Whether a trend or a break explains its rejection.
    pub(super) is_explained_by_time: bool,
}

pub(super) struct MomentTests {
    pub(super) mean: MomentTest,
    pub(super) variance: MomentTest,
    pub(super) lags: Vec<usize>,
    /// For one series, the caller's limit on the order of its linear model.
    pub(super) max_order: Option<usize>,
    /// What the test of the mean conditioned on.
    pub(super) conditioned_on: Vec<String>,
    pub(super) warnings: Vec<Warning>,
}

fn lags_of(result: &TestResult) -> Vec<usize> {
    result.lags().into_iter().flatten().map(|&lag| lag as usize).collect()
}

impl MomentTest {
    /// Of the entries of a `result` that are at these `lags`. If it has others, Bonferroni's rule joins them.
    fn new(result: &TestResult, lags: &[usize], confidence: f64) -> Self {
        let (all, alpha) = (lags_of(result), 1.0 - confidence);
        let mut entries =
            Vec::from_iter((0..all.len()).filter(|&entry| lags.contains(&all[entry])));
        entries.sort_by(|&a, &b| result.statistic[b].total_cmp(&result.statistic[a]));
        let smallest = entries.iter().map(|&entry| result.pvalue[entry]).fold(1.0, f64::min);
        let pvalue = match entries.len() == all.len() {
            true => result.overall_pvalue,
            false => (entries.len() as f64 * smallest).min(1.0),
        };
        // 1 - 0.95 is a little above 0.05, but 1 - 0.9 is a little below 0.1.
        let is_low = |pvalue: f64| pvalue <= alpha + f64::EPSILON;
        let (best, rejects) = (entries[0], is_low(pvalue));
        entries.retain(|&entry| entry == best || !rejects || is_low(result.pvalue[entry]));
        let likeliest =
            entries.iter().take(EXPLAIN.max_tested_lags).map(|&entry| all[entry]).collect();
        let is_explained_by_time =
            result.warnings.iter().any(|one| matches!(one, Warning::Nonstationary { .. }));
        Self { pvalue, rejects, likeliest, is_explained_by_time }
    }
}

impl MomentTests {
    fn new(test: impl Fn(Moment) -> Result<TestResult>, options: &ExplainOptions) -> Result<Self> {
        let (mean, variance) = (test(Moment::Mean)?, test(Moment::Variance)?);
        let mut lags = lags_of(&mean);
        lags.retain(|lag| options.lags.as_ref().is_none_or(|listed| listed.contains(lag)));
        let mut warnings = mean.warnings.clone();
        warnings
            .extend(variance.warnings.iter().filter(|one| !mean.warnings.contains(one)).cloned());
        Ok(Self {
            variance: MomentTest::new(&variance, &lags, options.confidence_level),
            mean: MomentTest::new(&mean, &lags, options.confidence_level),
            conditioned_on: mean.conditioned_on,
            max_order: None,
            lags,
            warnings,
        })
    }

    pub(super) fn of_own_past(
        x: &Series,
        options: &ExplainOptions,
        resampling: &Resampling,
        execution: &Execution<'_>,
    ) -> Result<Self> {
        let listed = || options.lags.iter().flatten().copied();
        require(listed().all(|lag| lag > 0), "each lag of a series' own past", "at least 1", 0)?;
        let max_lag = options.max_lag.or(listed().max());
        let max_order = max_lag.map(|lag| lag.min(x.values().len() / 3).max(1));
        let own = InnovationOptions::default().max_lag(max_lag).max_order(max_order);
        let test = |moment| innovation_test(x, &own.clone().moment(moment), resampling, execution);
        Ok(Self { max_order, ..Self::new(test, options)? })
    }

    pub(super) fn of_link(
        (x, y, given): (&Series, &Series, &[Series]),
        options: &ExplainOptions,
        resampling: &Resampling,
        execution: &Execution<'_>,
    ) -> Result<Self> {
        let own = GrangerOptions::default().max_lag(options.max_lag).lags(options.lags.clone());
        Self::new(
            |moment| granger_test(x, y, given, &own.clone().moment(moment), resampling, execution),
            options,
        )
    }

    pub(super) fn farthest(&self) -> usize {
        self.lags[self.lags.len() - 1]
    }
}
