//! A test on draws from a null model, from its checks to its result.

use super::design::Design;
use super::evaluation::Evaluation;
use super::observe::{observe, require_no_infinity};
use super::plan::Plan;
use super::resampling::Resampling;
use super::schedule::Task;
use super::summary::DataSummary;
use crate::base::error::require;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::base::season::Season;
use crate::inference::{Pooling, Scales, Units};
use crate::null::{Generator, Null};
use crate::statistic::srho::options::default_max_lag;
use crate::statistic::{Labels, Statistic};
use crate::{Execution, Result, TestResult, Warning};

/// A test that has passed every check and limit. Making one does no work.
pub(crate) struct Request<'a, S> {
    statistic: &'a S,
    design: &'a Design,
    resampling: &'a Resampling,
    plan: Plan<'a>,
    null_hypothesis: &'static str,
}

fn farthest_lag(labels: &Labels, n: usize) -> usize {
    let Labels::Lags(lags) = labels else { return default_max_lag(n) };
    let farthest = lags.iter().map(|lag| lag.unsigned_abs() as usize).max();
    farthest.unwrap_or(1).clamp(1, n)
}

/// A warning if ties show a season through its removal. Permutations within each phase keep them.
fn ties_under_season(data: Sample<'_>, null: &Null) -> Option<Warning> {
    let by_phase = data.seasons.iter().flatten().all(|season| matches!(season, Season::ByPhase(_)));
    let is_exact = by_phase && *null == Null::Permutation;
    (data.had_ties && !is_exact).then_some(Warning::TiesUnderLevels)
}

impl<'a, S: Statistic> Request<'a, S> {
    pub(crate) fn new(
        statistic: &'a S,
        data: Sample<'a>,
        design: &'a Design,
        resampling: &'a Resampling,
    ) -> Result<Self> {
        let labels = statistic.labels();
        let width = labels.count();
        require(width > 0, "the number of entries of the statistic", "at least 1", width)?;
        statistic.accepts().check(data, statistic.symbol())?;
        let null = resampling.null.as_ref().unwrap_or(&design.default_null);
        let null_hypothesis = null.hypothesis(design.question)?;

        let task = Task { width, cost: statistic.cost(), blocks: statistic.blocks() };
        let plan = Plan::new(data, task, farthest_lag(&labels, data.n()), design, resampling)?;
        Ok(Self { statistic, design, resampling, plan, null_hypothesis })
    }

    /// The time on one thread.
    pub(crate) fn seconds(&self) -> f64 {
        self.plan.schedule.seconds()
    }

    /// A row for each replicate, with its statistic.
    fn replicate(&self, generator: &dyn Generator, ctx: Context<'_>) -> Result<Vec<f64>> {
        let (statistic, schedule) = (self.statistic, &self.plan.schedule);
        let mut values = memory::filled(f64::NAN, schedule.count * schedule.task.width)?;
        self.plan.fill(generator, &mut values, ctx, |samples, scratch, ctx, rows| {
            statistic.evaluate_block(samples, scratch, ctx, rows)?;
            require_no_infinity(rows, statistic.symbol(), "a replicate")
        })?;
        Ok(values)
    }

    fn evaluate(&self, generator: &dyn Generator, ctx: Context<'_>) -> Result<Evaluation> {
        let Self { statistic, design, null_hypothesis, .. } = *self;
        let data = self.plan.data;
        let observed = observe(statistic, data, ctx)?;
        let (symbol, labels) = (statistic.symbol(), statistic.labels());
        let mut result =
            DataSummary::of(data).result(&design.title, null_hypothesis, symbol, labels, observed);
        result.tails = (0..result.statistic.len()).map(|entry| statistic.tail(entry)).collect();

        let values = self.replicate(generator, ctx)?;
        let null = self.resampling.null.as_ref().unwrap_or(&design.default_null);
        let mut warnings = generator.warnings();
        warnings.extend(ties_under_season(data, null));
        let (model, choices) = (self.plan.model.name(), generator.choices());
        Ok(Evaluation { result, values, model, choices, warnings })
    }

    /// For a statistic with an entry for each lag and part of `pooling`, the parts varying fastest. The
    /// data's entries count for no more than their `ceilings`, which can only raise a p-value.
    pub(crate) fn run_pooled(
        &self,
        pooling: &Pooling,
        ceilings: &[f64],
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let mut evaluation = self.evaluate(&*self.plan.prepare(ctx)?, ctx)?;
        let observed = &mut evaluation.result.statistic;
        observed.iter_mut().zip(ceilings).for_each(|(entry, ceiling)| *entry = entry.min(*ceiling));
        let scales = Scales::of_rows(observed, &evaluation.values, pooling.parts.len(), ctx)?;
        evaluation.conclude_pooled(pooling, &scales, self.resampling, ctx)
    }
}

/// Evaluates `statistic` on the data and on draws from a null model, and compares them.
///
/// Lags and names are combined into one p-value by the largest standardised entry, and other labels
/// by the minimum-p procedure. [The module](crate::extend) has examples.
///
/// # Errors
/// If the null model cannot answer the design's question, the statistic or the model does not accept
/// the data or fails, the statistic is undefined on the data, or the request passes a limit.
pub fn run_test<S: Statistic>(
    statistic: &S,
    data: Sample<'_>,
    design: &Design,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let request = Request::new(statistic, data, design, resampling)?;
    execution.run(request.seconds(), |ctx| {
        request.evaluate(&*request.plan.prepare(ctx)?, ctx)?.conclude(Units::Own, resampling, ctx)
    })
}
