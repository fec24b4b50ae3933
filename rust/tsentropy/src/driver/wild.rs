//! The wild bootstrap by blocks: a replicate multiplies the contribution of each block of rows by a
//! random sign (a Rademacher weight), and draws no series.

use super::evaluation::Evaluation;
use super::observe::Observed;
use super::resampling::Resampling;
use super::schedule::{Schedule, Task};
use super::summary::DataSummary;
use crate::base::cost::Cost;
use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::random::Stream;
use crate::inference::{Pooling, Scales, Units};
use crate::statistic::{Blocks, WildStatistic};
use crate::{Labels, Result, Tail, TestResult, limits};

/// The replicates of a statistic.
pub(crate) struct SignFlips<'a> {
    pub(crate) n_signs: usize,
    /// The number of its entries.
    pub(crate) width: usize,
    /// Of evaluating one replicate.
    pub(crate) cost: Cost,
    pub(crate) resampling: &'a Resampling,
}

/// The title of a test, its null hypothesis, and the labels of its result.
type Heading = (&'static str, &'static str, Labels);

fn draw_signs(mut stream: Stream, signs: &mut [f32]) {
    for chunk in signs.chunks_mut(u64::BITS as usize) {
        let bits = stream.bits();
        for (bit, sign) in chunk.iter_mut().enumerate() {
            *sign = if bits >> bit & 1 == 1 { 1.0 } else { -1.0 };
        }
    }
}

impl SignFlips<'_> {
    fn schedule(&self) -> Result<Schedule> {
        let task = Task { width: self.width, cost: self.cost, blocks: Blocks::of(1) };
        Schedule::new(self.resampling.n_resamples, task, Cost::per_value(self.n_signs, 4e-9, 4))
    }

    /// The time on one thread. Refuses a request that passes a limit.
    pub(crate) fn checked_seconds(&self) -> Result<f64> {
        require_between("n_resamples", self.resampling.n_resamples, 1, limits::REPLICATES)?;
        Ok(self.schedule()?.seconds())
    }

    /// A row for each replicate, with its statistic.
    fn replicate<S: WildStatistic>(&self, statistic: &S, ctx: Context<'_>) -> Result<Vec<f64>> {
        let schedule = self.schedule()?;
        let mut values = memory::filled(f64::NAN, schedule.count * schedule.task.width)?;
        ctx.expect_replicates(schedule.count);
        schedule.fill(
            &mut values,
            ctx,
            |block, (signs, scratch): &mut (Vec<f32>, _), ctx, row| {
                signs.resize(self.n_signs, 0.0);
                draw_signs(Stream::replicate(self.resampling.seed, block.start as u64), signs);
                statistic.replicate(signs, scratch, ctx, row)?;
                ctx.check()
            },
        )?;
        Ok(values)
    }

    fn evaluate(
        &self,
        statistic: &impl WildStatistic,
        data: DataSummary,
        (title, null_hypothesis, labels): Heading,
        ctx: Context<'_>,
    ) -> Result<Evaluation> {
        let observed = Observed { values: statistic.observed(ctx)?, warning: None };
        Ok(Evaluation {
            result: data.result(title, null_hypothesis, "score", labels, observed),
            values: self.replicate(statistic, ctx)?,
            model: "sign_flip",
            choices: Vec::new(),
            warnings: Vec::new(),
        })
    }

    /// For a statistic whose entries reject if they are large.
    pub(crate) fn run(
        &self,
        (statistic, units): (&impl WildStatistic, Units),
        data: DataSummary,
        heading: Heading,
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let mut evaluation = self.evaluate(statistic, data, heading, ctx)?;
        evaluation.result.tails = vec![Tail::Upper; self.width];
        evaluation.conclude(units, self.resampling, ctx)
    }

    /// For one with the parts of `pooling` at each lag, which have these `scales`.
    pub(crate) fn run_pooled(
        &self,
        (statistic, scales): (&impl WildStatistic, &Scales),
        data: DataSummary,
        (title, null_hypothesis, pooling): (&'static str, &'static str, &Pooling),
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let evaluation =
            self.evaluate(statistic, data, (title, null_hypothesis, pooling.labels.clone()), ctx)?;
        evaluation.conclude_pooled(pooling, scales, self.resampling, ctx)
    }
}
