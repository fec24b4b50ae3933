//! The one resampling loop: a statistic evaluated on draws from a null model.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::require_between;
use crate::execution::Context;
use crate::inference::{Family, Labels, NullDistribution, Replicates, TestResult, Ties};
use crate::null::{Draw, Generator, Null, Setting};
use crate::random::Stream;
use crate::series::Sample;
use crate::statistic::{Cost, Statistic};
use crate::{Error, Execution, Result, Warning, limits, memory};

/// The seconds of work that a thread takes at a time.
const BATCH_SECONDS: f64 = 2e-4;
/// The working memory beyond which threads share the lags of a few replicates instead of each
/// holding its own.
const MEMORY_BUDGET: usize = 160 << 20;

/// How a test draws its replicates.
///
/// Replicate i depends only on the seed and i, so the first 99 of 999 equal a run of 99.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Resampling {
    /// The seed that repeats the test.
    pub seed: u64,
    /// The number of replicates. Circular shifts stop at the 2n - 1 that exist, and supplied
    /// surrogates are all used.
    pub n_resamples: usize,
    /// The null model; by default the test's own.
    pub null: Option<Null>,
    /// How the minimum-p procedure treats ties.
    pub ties: Ties,
}

impl Resampling {
    /// 999 replicates of the test's default null model.
    pub fn new(seed: u64) -> Self {
        Self { seed, n_resamples: 999, null: None, ties: Ties::Conservative }
    }

    /// Sets the number of replicates.
    #[must_use]
    pub fn n_resamples(self, n_resamples: usize) -> Self {
        Self { n_resamples, ..self }
    }

    /// Sets the null model.
    #[must_use]
    pub fn null(self, null: impl Into<Option<Null>>) -> Self {
        Self { null: null.into(), ..self }
    }

    /// Sets the rule for ties in the minimum-p procedure.
    #[must_use]
    pub fn ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }
}

/// A request for replicates that has passed every limit.
pub(crate) struct Plan<'a> {
    null: &'a Null,
    setting: Setting,
    seed: u64,
    pub(crate) count: usize,
    /// Of one replicate.
    cost: Cost,
    n: usize,
}

impl<'a> Plan<'a> {
    /// Each replicate of a series of length n yields `width` numbers, at `cost` beyond drawing it.
    pub(crate) fn new(
        resampling: &'a Resampling,
        default: &'a Null,
        setting: Setting,
        n: usize,
        (width, cost): (usize, Cost),
    ) -> Result<Self> {
        let null = resampling.null.as_ref().unwrap_or(default);
        require_between("n_resamples", resampling.n_resamples, 1, limits::REPLICATES)?;
        let (count, cost) =
            (null.replicates(resampling.n_resamples, n), cost + null.cost(n, setting)?);
        let stored = count as f64 * width as f64;
        limits::check(
            "the number of values to store",
            stored,
            limits::STORED_VALUES as f64,
            "lower n_resamples or max_lag",
        )?;
        limits::check_time(
            cost.seconds * (count + 1) as f64,
            "lower n_resamples or max_lag, or use a shorter series",
        )?;
        Ok(Self { null, setting, seed: resampling.seed, count, cost, n })
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.cost.seconds * (self.count + 1) as f64
    }

    fn concurrent(&self, ctx: Context<'_>) -> usize {
        ctx.threads.min(self.count).min((MEMORY_BUDGET / self.cost.bytes).max(2))
    }

    pub(crate) fn prepare(
        &self,
        data: Sample<'a>,
        ctx: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        memory::ensure(self.cost.bytes * self.concurrent(ctx) + 48 * self.n)?;
        ctx.expect_replicates(self.count);
        self.null.prepare(data, self.setting, (self.seed, self.count), ctx)
    }

    /// Lets `record` fill each of the equal rows of `matrix` from its replicate.
    pub(crate) fn fill<S: Default>(
        &self,
        generator: &dyn Generator,
        matrix: &mut [f64],
        ctx: Context<'_>,
        record: impl Fn(Sample<'_>, &mut S, Context<'_>, &mut [f64]) -> Result<()> + Sync,
    ) -> Result<()> {
        let (width, concurrent) = (matrix.len() / self.count, self.concurrent(ctx));
        let batch = ((BATCH_SECONDS / self.cost.seconds) as usize).clamp(1, 1024);
        let inner = if concurrent < ctx.threads { ctx } else { ctx.serial() };
        let (batches, failed) =
            (Mutex::new(matrix.chunks_mut(batch * width).enumerate()), AtomicBool::new(false));
        let next_batch = || batches.lock().ok().filter(|_| !failed.load(Relaxed))?.next();
        let failures = ctx.map(concurrent, |_| {
            let (mut draw, mut scratch) = (Draw::default(), S::default());
            while let Some((number, rows)) = next_batch() {
                for (row, index) in rows.chunks_exact_mut(width).zip(number * batch..) {
                    ctx.check()?;
                    let drawn = generator.draw(
                        index,
                        &mut Stream::replicate(self.seed, index as u64),
                        inner,
                        &mut draw,
                    );
                    if let Err(error) =
                        drawn.and_then(|()| record(draw.sample(), &mut scratch, inner, row))
                    {
                        failed.store(true, Relaxed);
                        return Ok(Some((index, error)));
                    }
                }
                ctx.finish_replicates(rows.len() / width);
            }
            Ok(None)
        })?;
        // Every earlier batch has run to its end, so the threads do not change the error.
        failures
            .into_iter()
            .flatten()
            .min_by_key(|failure| failure.0)
            .map_or(Ok(()), |failure| Err(failure.1))
    }
}

/// The statistic of the data, and a warning if it has gaps that it allows.
pub(crate) fn observe<S: Statistic>(
    statistic: &S,
    data: Sample<'_>,
    ctx: Context<'_>,
) -> Result<(Vec<f64>, Vec<Warning>)> {
    memory::ensure(statistic.cost().bytes)?;
    let mut observed = vec![f64::NAN; statistic.width()];
    match statistic.evaluate(data, &mut S::Scratch::default(), ctx, &mut observed) {
        Ok(()) => Ok((observed, Vec::new())),
        Err(Error::Degenerate { reason })
            if statistic.allows_gaps() && observed.iter().any(|value| !value.is_nan()) =>
        {
            Ok((observed, vec![Warning::UndefinedStatistic { reason }]))
        }
        Err(error) => Err(error),
    }
}

/// The parts of a test other than its statistic.
pub(crate) struct Design {
    pub(crate) setting: Setting,
    pub(crate) default_null: Null,
    pub(crate) labels: Labels,
}

/// Tests the data.
pub(crate) fn test<S: Statistic>(
    statistic: &S,
    data: Sample<'_>,
    design: Design,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let Design { setting, default_null, labels } = design;
    let (n, width) = (data.x.len(), statistic.width());
    let null_hypothesis =
        resampling.null.as_ref().unwrap_or(&default_null).hypothesis(setting.question)?;
    let plan = Plan::new(resampling, &default_null, setting, n, (width, statistic.cost()))?;
    execution.run(plan.seconds(), |ctx| {
        let mut values = memory::filled(f64::NAN, plan.count * width)?;
        let generator = plan.prepare(data, ctx)?;
        let (observed, mut warnings) = observe(statistic, data, ctx)?;
        plan.fill(&*generator, &mut values, ctx, |replicate, scratch, ctx, row| {
            statistic
                .evaluate(replicate, scratch, ctx, row)
                .or_else(|error| if error.is_undefined() { Ok(()) } else { Err(error) })
        })?;

        let tails: Vec<_> = (0..width).map(|entry| statistic.tail(entry)).collect();
        let family = match &labels {
            Labels::Lags(lags) => Family::Lags(lags),
            _ => Family::Scales { ties: resampling.ties, seed: plan.seed },
        };
        let inference = Replicates { observed: &observed, values: &values, tails: &tails }
            .infer(family, ctx)?;
        let usable = observed.iter().zip(&inference.n_usable).filter(|(value, _)| !value.is_nan());
        let fewest = usable.map(|(_, &usable)| usable).min().unwrap_or(0);
        if fewest < plan.count {
            warnings.push(Warning::DroppedReplicates {
                dropped: plan.count - fewest,
                drawn: plan.count,
            });
        }
        let null_distribution = NullDistribution {
            model: plan.null.name(),
            choices: generator.choices(),
            seed: plan.seed,
            n_resamples: plan.count,
            n_usable: inference.n_usable,
            values,
            maxt_pvalue: inference.maxt_pvalue,
        };
        Ok(TestResult {
            labels,
            statistic: observed,
            tails,
            pvalue: inference.pvalue,
            overall_pvalue: inference.overall_pvalue,
            portmanteau_pvalue: inference.portmanteau_pvalue,
            null_distribution: Some(null_distribution),
            standard_error: None,
            null_hypothesis,
            n,
            warnings,
        })
    })
}
