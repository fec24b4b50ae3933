//! What the three conditional tests share: a fit at each lag, and then the replicates.

use super::finding::Finding;
use super::reading;
use super::record::Cast;
use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::conditioning::{Doubt, MOST_TERMS, Problem};
use crate::driver::{Design, Request, run_pooled_test};
use crate::inference::{Across, Pooling};
use crate::null::{Question, SignFlips};
use crate::statistic::conditional::{ConditionalSrho, Evidence, Part, signs_for};
use crate::{Error, Execution, Labels, Null, Resampling, Result, TestResult, limits};

/// The working memory beyond which the lags are fitted one at a time.
const MEMORY_BUDGET: usize = 160 << 20;

pub(super) struct Inquiry<'a> {
    pub(super) cast: &'a Cast<'a>,
    pub(super) title: &'static str,
    pub(super) hypothesis: &'static str,
    /// The lags run from 1 to this. None for rows as they are.
    pub(super) max_lag: Option<usize>,
    /// The most columns that a fit may choose from.
    pub(super) columns: usize,
}

impl Inquiry<'_> {
    fn count(&self) -> usize {
        self.max_lag.unwrap_or(1)
    }

    fn null(&self) -> SignFlips {
        SignFlips { hypothesis: self.hypothesis, blocks: signs_for(self.cast.n()) }
    }

    fn design(&self) -> Design {
        Design::new(self.title, Question::Open, Null::custom(self.null()))
    }

    fn statistic(&self, by_lag: Vec<Evidence>) -> ConditionalSrho {
        ConditionalSrho { n_signs: self.null().blocks, by_lag }
    }

    /// Each column brings a dozen terms, and each of those is set against all that are fitted.
    fn seconds_per_fit(&self) -> f64 {
        let columns = self.columns as f64;
        self.cast.n() as f64 * (2e-6 + 5e-9 * columns * (columns + 20.0))
    }

    fn bytes_per_fit(&self) -> usize {
        let vectors = 2 * self.columns + MOST_TERMS.min(20 * self.columns) + 60;
        self.cast.n().saturating_mul(vectors * size_of::<f64>())
    }

    /// Refuses a request that passes a limit, without doing any work.
    pub(super) fn check(&self, resampling: &Resampling) -> Result<()> {
        if let Some(null) = &resampling.null {
            return Err(Error::incompatible(format!(
                "a conditional test has a null model of its own, and the {} null does not suit it; \
                 leave out null",
                null.name()
            )));
        }
        require_between("max_lag", self.count(), 1, limits::AR_ORDER)?;
        let remedy = "lower max_lag, condition on less, or use a shorter series";
        limits::check_time(self.seconds_per_fit() * self.count() as f64, remedy)?;

        let empty = self.statistic((0..self.count()).map(|_| Evidence::default()).collect());
        let weights = self.null().of_data();
        Request::new(&empty, Sample::single(&weights), &self.design(), resampling).map(drop)
    }

    /// Runs the work that all lags share, which takes about as much as one fit.
    pub(super) fn prepare<T: Send>(
        &self,
        work: impl FnOnce(Context<'_>) -> Result<T> + Send,
        execution: &Execution<'_>,
    ) -> Result<T> {
        execution.run(self.seconds_per_fit(), |ctx| {
            memory::ensure(self.bytes_per_fit())?;
            work(ctx)
        })
    }

    /// For a default `max_lag`: stops before the first lag with too few rows, unless that is lag 1.
    pub(super) fn stop_where_rows_end<'p>(&mut self, problem: impl Fn(usize) -> Problem<'p>) {
        let has_rows = |&lag: &usize| problem(lag).require_enough_rows().is_ok();
        self.max_lag = (1..=self.count()).take_while(has_rows).last().or(Some(1));
    }

    fn examine(&self, problem: &Problem<'_>, ctx: Context<'_>) -> Result<(Evidence, Finding)> {
        let mut fit = problem.fit(ctx)?;
        let evidence = Evidence::new(&mut fit, self.cast.n(), problem.no_foresight, ctx)?;
        // At lag 1 of the partial test, a long memory is no reason to doubt that there is memory.
        if problem.z.is_empty() {
            fit.doubts.retain(|&doubt| doubt != Doubt::Memory);
        }
        let finding = Finding {
            rows: fit.positions.len(),
            is_used: fit.is_used,
            is_exact: fit.views.is_none(),
            doubts: fit.doubts,
        };
        Ok((evidence, finding))
    }

    /// Tests the `problem` at each lag. For rows as they are, it is asked for lag 0.
    pub(super) fn run<'p>(
        &self,
        problem: impl Fn(usize) -> Problem<'p> + Sync,
        resampling: &Resampling,
        execution: &Execution<'_>,
    ) -> Result<(TestResult, Vec<Finding>)> {
        let lags: Vec<usize> = self.max_lag.map_or(vec![0], |max_lag| (1..=max_lag).collect());
        let examined = execution.run(self.seconds_per_fit() * lags.len() as f64, |ctx| {
            // The farthest lag has the fewest rows, and should not fail only after all the others.
            problem(lags[lags.len() - 1]).require_enough_rows()?;
            let across = if self.bytes_per_fit() > MEMORY_BUDGET { ctx.serial() } else { ctx };
            memory::ensure(self.bytes_per_fit() * across.threads.min(lags.len()))?;
            let outcomes =
                across.map(lags.len(), |index| Ok(self.examine(&problem(lags[index]), ctx)))?;
            outcomes.into_iter().collect::<Result<Vec<_>>>()
        })?;
        let (by_lag, findings): (Vec<_>, Vec<_>) = examined.into_iter().unzip();

        let pooling = Pooling {
            labels: match self.max_lag {
                Some(max_lag) => Labels::Lags((1..=max_lag as i64).collect()),
                None => Labels::Single,
            },
            across: Across::Alike,
            names: Part::ALL.map(Part::name).to_vec(),
            weights: Part::ALL.map(Part::weight).to_vec(),
        };
        let weights = self.null().of_data();
        let had_ties = self.cast.series.iter().any(|one| one.had_ties());
        let data = Sample { had_ties, ..Sample::single(&weights) };
        let statistic = self.statistic(by_lag);
        let mut result =
            run_pooled_test(&statistic, &pooling, data, &self.design(), resampling, execution)?;
        self.describe_data(&mut result);
        result.warnings.extend(reading::warnings(&result, &findings, self.cast));
        Ok((result, findings))
    }

    /// The driver saw only the weights of the blocks.
    fn describe_data(&self, result: &mut TestResult) {
        let series = || self.cast.series.iter();
        result.n = series().map(|one| one.values().len()).min().unwrap_or(0);
        result.missing = series().map(|one| one.timeline().missing()).fold(0, u64::saturating_add);
        result.segments = self.cast.y().timeline().segments().len();
        result.warnings.splice(0..0, series().flat_map(|one| one.warnings().iter().cloned()));
    }
}
