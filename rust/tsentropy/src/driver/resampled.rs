//! A resampled test from start to end.

use super::design::Design;
use super::observe::{observe, require_no_infinity};
use super::plan::{Plan, Task};
use super::resampling::Resampling;
use crate::base::error::require;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::inference::{NullDistribution, Pvalues, Replicates, TestResult};
use crate::statistic::srho::options::default_max_lag;
use crate::statistic::{Labels, Statistic, Tail};
use crate::{Execution, Result, Warning};

fn farthest_lag(labels: &Labels, n: usize) -> usize {
    let Labels::Lags(lags) = labels else { return default_max_lag(n) };
    let farthest = lags.iter().map(|lag| lag.unsigned_abs() as usize).max();
    farthest.unwrap_or(1).clamp(1, n)
}

/// A warning if an entry that is defined on the data is undefined on some of the `drawn` replicates.
fn dropped_replicates(observed: &[f64], n_usable: &[usize], drawn: usize) -> Option<Warning> {
    let defined = observed.iter().zip(n_usable).filter(|(value, _)| !value.is_nan());
    let dropped = defined.map(|(_, usable)| drawn - usable).max()?;
    (dropped > 0).then_some(Warning::DroppedReplicates { dropped, drawn })
}

/// Evaluates `statistic` on the data and on draws from a null model, and compares them.
///
/// Lags and names are joined into one p-value by the largest standardised entry, and other labels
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
    let symbol = statistic.symbol();
    let labels = statistic.labels();
    let width = labels.count();
    require(width > 0, "the number of entries of the statistic", "at least 1", width)?;
    statistic.accepts().check(data, symbol)?;
    let null = resampling.null.as_ref().unwrap_or(&design.default_null);
    let null_hypothesis = null.hypothesis(design.question)?;

    let max_lag = farthest_lag(&labels, data.n());
    let task = Task { width, cost: statistic.cost(), blocks: statistic.blocks(), max_lag };
    let plan = Plan::new(data, task, design, resampling)?;

    execution.run(plan.seconds(), |ctx| {
        let mut values = memory::filled(f64::NAN, plan.count() * width)?;
        let generator = plan.prepare(ctx)?;
        let observed = observe(statistic, data, ctx)?;
        plan.fill(&*generator, &mut values, ctx, |samples, scratch, ctx, rows| {
            statistic.evaluate_block(samples, scratch, ctx, rows)?;
            require_no_infinity(rows, symbol, "a replicate")
        })?;

        let tails: Vec<Tail> = (0..width).map(|entry| statistic.tail(entry)).collect();
        let replicates = Replicates { observed: &observed.values, values: &values, tails: &tails };
        let pvalues = Pvalues::new(&replicates, &labels, resampling.ties, resampling.seed, ctx)?;
        let dropped = dropped_replicates(&observed.values, &pvalues.n_usable, plan.count());

        let null_distribution = NullDistribution {
            model: plan.null_name(),
            choices: generator.choices(),
            seed: resampling.seed,
            n_resamples: plan.count(),
            n_usable: pvalues.n_usable,
            values,
            maxt_pvalue: pvalues.maxt,
        };
        Ok(TestResult {
            title: design.title.clone(),
            symbol: symbol.to_owned(),
            labels,
            statistic: observed.values,
            tails,
            pvalue: pvalues.own,
            overall_pvalue: pvalues.overall,
            portmanteau_pvalue: pvalues.portmanteau,
            null_distribution: Some(null_distribution),
            standard_error: None,
            null_hypothesis,
            n: data.n(),
            warnings: observed.warning.into_iter().chain(dropped).collect(),
        })
    })
}
