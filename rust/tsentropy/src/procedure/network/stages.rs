//! The three stages of a network: choosing the largest lag, testing each target, and gathering the
//! tests. The first two can be split by target, and run anywhere.

use super::pairs::Cutoffs;
use super::prepared::Prepared;
use super::request::{NetworkStages, PossibleLink, TargetTests};
use super::result::{NetworkResult, discoveries};
use super::warnings::fit_warnings;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::memory;
use crate::regression::Column;
use crate::settings::{NETWORK, REGRESSION};
use crate::{Execution, Result};

#[allow(clippy::missing_errors_doc, reason = "they are those of granger_network")]
impl NetworkStages<'_> {
    /// Runs a `task` for each of the `targets`, and counts them for the monitor.
    fn each<T: Send>(
        &self,
        targets: &[usize],
        ctx: Context<'_>,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        ctx.map(targets.len(), |k| task(targets[k]).inspect(|_| ctx.finish_replicates(1)))
    }

    /// One more than the farthest lag of a parent that is significant across the whole panel.
    fn needed_lag(&self, targets: &[usize], ctx: Context<'_>) -> Result<usize> {
        let searched = self.searched_lags();
        let prepared =
            Prepared::new(self.members.with_trends(ctx)?, self.reach(searched), None, ctx)?;
        let farthest = self.each(targets, ctx, |number| {
            let target = prepared.target(self.member(number), ctx)?;
            let columns = self.members.series.len() * target.column_count();
            let level = NETWORK.lag_share * self.options.alpha / columns as f64;
            let selected = unless_undefined(target.select(level))?;
            let parents = selected.into_iter().flat_map(|(parents, _)| parents.columns);
            Ok(parents.filter(|c| c.series != target.series).map(|c| c.lag).max().unwrap_or(0))
        })?;
        let beyond = farthest.into_iter().max().unwrap_or(0) + 1;
        Ok(beyond.max(NETWORK.least_max_lag).min(searched))
    }

    fn test_target(
        &self,
        prepared: &Prepared<'_>,
        number: usize,
        ctx: Context<'_>,
    ) -> Result<TargetTests> {
        let target = prepared.target(self.member(number), ctx)?;
        let mut tests = TargetTests { target: number, ..TargetTests::default() };
        let Some((parents, screened)) = unless_undefined(target.select(target.entry_level()))?
        else {
            return Ok(tests);
        };
        tests.pvalues = vec![f64::NAN; self.panel.len()];
        let count = self.members.numbers.len() as f64;
        let bonferroni_level = self.options.alpha / (count * (count - 1.0));
        let cutoffs = Cutoffs::new(self.options.alpha, self.sources().count());
        let needed_rows = REGRESSION.min_row_proportion * parents.model.row_count() as f64;
        for (&source, columns) in self.members.numbers.iter().zip(screened) {
            if columns.iter().all(|one| (one.rows as f64) < needed_rows) {
                tests.unconditioned.push(source);
            }
            if source == number || !self.is_source[source] {
                continue;
            }
            let pair = target.test_pair(columns, &parents, cutoffs)?;
            tests.pvalues[source] = pair.pvalue;
            if pair.pvalue <= self.options.alpha {
                let doubts = fit_warnings(&pair.warnings, &self.members.names[number]);
                let (lags, is_in_variance) = (pair.lags, pair.is_in_variance);
                tests.candidates.push(PossibleLink { source, lags, is_in_variance, doubts });
            }
            if let Some((rival, pvalue)) = pair.rival
                && pvalue <= bonferroni_level
            {
                tests.rivals.push((source, self.members.numbers[rival]));
            }
            if !pair.determinants.is_empty() {
                let others = pair.determinants.iter().map(|&member| self.members.numbers[member]);
                tests.collinear.push((source, others.collect()));
            }
        }
        let in_panel = |column: &Column| (self.members.numbers[column.series], column.lag);
        tests.parents = parents.columns.iter().map(in_panel).collect();
        tests.rows = parents.model.row_count();
        tests.innovations = parents.innovations.standardized;
        Ok(tests)
    }

    fn gather(
        &self,
        prepared: &Prepared<'_>,
        max_lag: usize,
        tests: &[TargetTests],
        ctx: Context<'_>,
    ) -> Result<NetworkResult> {
        let count = self.panel.len();
        memory::ensure(4 * count * count * size_of::<f64>())?;
        let mut pvalue = vec![vec![f64::NAN; count]; count];
        let mut by_target = vec![None; count];
        for one in tests {
            pvalue.iter_mut().zip(&one.pvalues).for_each(|(row, &own)| row[one.target] = own);
            by_target[one.target] = Some(one);
        }
        let lags = |source: usize, target: usize| {
            let candidate = by_target[target].and_then(|one| one.candidate(source));
            candidate.map_or(Vec::new(), |one| one.lags.clone())
        };
        let mut result = NetworkResult {
            names: self.members.names.clone(),
            links: discoveries(&pvalue, self.options.alpha, lags)?,
            same_time: self.same_time(prepared, tests, ctx)?,
            pvalue,
            n: self.members.lengths().0,
            max_lag,
            alpha: self.options.alpha,
            moment: self.options.moment,
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        let with_outliers = self.describe(prepared, tests, &mut result.links, ctx)?;
        result.notes = self.notes(&result, tests, &with_outliers);
        result.notes.splice(..0, self.time_terms(&prepared.panel));
        result.warnings = self.warnings(&result, tests, ctx)?;
        Ok(result)
    }

    fn prepare(&self, max_lag: usize, ctx: Context<'_>) -> Result<Prepared<'_>> {
        Prepared::new(self.members.with_trends(ctx)?, self.reach(max_lag), self.options.moment, ctx)
    }

    /// All three stages.
    pub fn run(&self, execution: &Execution<'_>) -> Result<NetworkResult> {
        let targets = self.targets();
        execution.run(self.checked_seconds()?, |ctx| {
            ctx.expect_replicates(
                targets.len() * if self.options.max_lag.is_none() { 2 } else { 1 },
            );
            let max_lag =
                self.options.max_lag.map_or_else(|| self.needed_lag(&targets, ctx), Ok)?;
            let prepared = self.prepare(max_lag, ctx)?;
            let tests =
                self.each(&targets, ctx, |number| self.test_target(&prepared, number, ctx))?;
            self.gather(&prepared, max_lag, &tests, ctx)
        })
    }

    /// The first stage, for some of the [`targets`](Self::targets). The largest outcome counts.
    pub fn choose_lag(&self, targets: &[usize], execution: &Execution<'_>) -> Result<usize> {
        execution.run(self.checked_seconds()?, |ctx| self.needed_lag(targets, ctx))
    }

    /// The second, likewise.
    pub fn test(
        &self,
        max_lag: usize,
        targets: &[usize],
        execution: &Execution<'_>,
    ) -> Result<Vec<TargetTests>> {
        execution.run(self.checked_seconds()?, |ctx| {
            let prepared = self.prepare(max_lag, ctx)?;
            self.each(targets, ctx, |number| self.test_target(&prepared, number, ctx))
        })
    }

    /// The third, from the `tests` of all targets, in their order.
    pub fn conclude(
        &self,
        max_lag: usize,
        tests: &[TargetTests],
        execution: &Execution<'_>,
    ) -> Result<NetworkResult> {
        execution.run(self.checked_seconds()?, |ctx| {
            self.gather(&self.prepare(max_lag, ctx)?, max_lag, tests, ctx)
        })
    }
}
