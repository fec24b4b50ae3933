//! What every resampled test begins and ends with: its checks, and its result.

use super::design::Design;
use super::observe::{Observed, require_no_infinity};
use super::plan::{Plan, Task};
use super::resampling::Resampling;
use crate::base::error::require;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::base::season::Season;
use crate::inference::{NullDistribution, Pvalues, Replicates, TestResult};
use crate::null::{Generator, Null};
use crate::statistic::srho::options::default_max_lag;
use crate::statistic::{Labels, Statistic, Tail};
use crate::{Result, Warning};

/// A test that has passed every check and limit. Making one does no work.
pub(crate) struct Request<'a, S> {
    statistic: &'a S,
    design: &'a Design,
    resampling: &'a Resampling,
    pub(super) plan: Plan<'a>,
    null_hypothesis: &'static str,
    data: Sample<'a>,
}

/// The entries that a result reports, on the data and on the replicates.
pub(super) struct Entries<'a> {
    pub(super) symbol: &'a str,
    pub(super) labels: Labels,
    pub(super) tails: Vec<Tail>,
    pub(super) observed: Observed,
    /// One row per replicate.
    pub(super) values: Vec<f64>,
}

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

        let max_lag = farthest_lag(&labels, data.n());
        let task = Task { width, cost: statistic.cost(), blocks: statistic.blocks(), max_lag };
        let plan = Plan::new(data, task, design, resampling)?;
        Ok(Self { statistic, design, resampling, plan, null_hypothesis, data })
    }

    /// Fills each row of `values` with the statistic of a replicate.
    pub(super) fn replicate(
        &self,
        generator: &dyn Generator,
        values: &mut [f64],
        ctx: Context<'_>,
    ) -> Result<()> {
        let statistic = self.statistic;
        self.plan.fill(generator, values, ctx, |samples, scratch, ctx, rows| {
            statistic.evaluate_block(samples, scratch, ctx, rows)?;
            require_no_infinity(rows, statistic.symbol(), "a replicate")
        })
    }

    pub(super) fn conclude(
        &self,
        entries: Entries<'_>,
        generator: &dyn Generator,
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let Entries { symbol, labels, tails, observed, values } = entries;
        let Resampling { seed, ties, .. } = *self.resampling;
        let replicates = Replicates { observed: &observed.values, values: &values, tails: &tails };
        let pvalues = Pvalues::new(&replicates, &labels, ties, seed, ctx)?;
        let dropped = dropped_replicates(&observed.values, &pvalues.n_usable, self.plan.count());
        let mut warnings = self.data.warnings.concat();
        warnings.extend(observed.warning.into_iter().chain(dropped));
        warnings.extend(generator.warnings());
        let null = self.resampling.null.as_ref().unwrap_or(&self.design.default_null);
        warnings.extend(ties_under_season(self.data, null));

        let null_distribution = NullDistribution {
            model: self.plan.null_name(),
            choices: generator.choices(),
            seed,
            n_resamples: self.plan.count(),
            n_usable: pvalues.n_usable,
            values,
            maxt_pvalue: pvalues.maxt,
        };
        Ok(TestResult {
            title: self.design.title.clone(),
            symbol: symbol.to_owned(),
            labels,
            statistic: observed.values,
            tails,
            pvalue: pvalues.own,
            overall_pvalue: pvalues.overall,
            portmanteau_pvalue: pvalues.portmanteau,
            parts: None,
            null_distribution: Some(null_distribution),
            standard_error: None,
            null_hypothesis: self.null_hypothesis,
            n: self.data.n(),
            missing: self.data.missing(),
            segments: self.data.segments(),
            conditioned_on: Vec::new(),
            notes: Vec::new(),
            warnings,
        })
    }
}
