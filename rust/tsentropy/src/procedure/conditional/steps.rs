//! The steps that the conditional tests share: a fit at each lag, and then the wild bootstrap.

use super::inputs::Inputs;
use super::notes;
use super::reading::ByMoment;
use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::base::memory;
use crate::driver::{DataSummary, SignFlips};
use crate::inference::{Pooling, Scales};
use crate::procedure::wording::rejects;
use crate::regression::Regression;
use crate::settings::CONDITIONAL;
use crate::statistic::conditional::{
    BlockTables, ConditionalSrho, Fit, FitSummary, FitWarning, Hypothesis, Moment, Part, sign_count,
};
use crate::{Labels, Resampling, Result, TestResult, Warning, limits};

/// The lags at which the source is tested, in increasing order.
#[derive(Clone)]
pub(super) enum Lags {
    /// The one entry of a test without lags.
    Simultaneous,
    Listed(Vec<i64>),
    /// The same, but ending before the first lag after 1 that has too few complete rows.
    AtMost(Vec<i64>),
}

impl Lags {
    /// From 1 to the caller's `max_lag`, or else to at most the `default`.
    pub(super) fn up_to(
        max_lag: Option<usize>,
        default: impl FnOnce() -> Result<usize>,
    ) -> Result<Self> {
        let farthest = max_lag.map_or_else(default, Ok)?;
        require_between("max_lag", farthest, 1, limits::AR_ORDER)?;
        let lags = (1..=farthest as i64).collect();
        Ok(if max_lag.is_some() { Self::Listed(lags) } else { Self::AtMost(lags) })
    }

    pub(super) fn all(&self) -> &[i64] {
        match self {
            Self::Simultaneous => &[0],
            Self::Listed(lags) | Self::AtMost(lags) => lags,
        }
    }

    pub(super) fn farthest(&self) -> usize {
        self.all().last().map_or(0, |&lag| lag as usize)
    }

    /// Those to test, given whether a lag `has_rows`.
    fn usable(&self, has_rows: impl Fn(i64) -> Result<()>) -> Result<Vec<i64>> {
        let mut lags = self.all().to_vec();
        if let Self::AtMost(all) = self {
            let sparse = all.iter().filter(|&&lag| lag.abs() > 1 && has_rows(lag).is_err());
            let first_sparse = sparse.map(|lag| lag.abs()).min().unwrap_or(i64::MAX);
            lags.retain(|lag| lag.abs() < first_sparse);
        }
        // The farthest lag has the fewest rows, and should not fail only after all the others.
        has_rows(lags[lags.len() - 1])?;
        Ok(lags)
    }
}

pub(super) struct ConditionalTest<'a> {
    pub(super) inputs: &'a Inputs<'a>,
    pub(super) title: &'static str,
    /// With "x" and "y" for the names of those series.
    pub(super) null_hypothesis: &'static str,
    pub(super) lags: Lags,
    /// None for any dependence.
    pub(super) moment: Option<Moment>,
    /// Those of both moments, with their weights.
    pub(super) parts: Vec<(Part, f64)>,
    /// As in [`Pooling`].
    pub(super) lag_exponent: Option<f64>,
    /// About the most candidate columns that a fit has.
    pub(super) columns: usize,
    pub(super) resampling: &'a Resampling,
}

pub(super) struct Outcome {
    /// Without notes.
    pub(super) result: TestResult,
    /// Of each lag.
    pub(super) fits: Vec<FitSummary>,
    /// Only if a test of any dependence rejects, and y has more than two values.
    pub(super) by_moment: Option<ByMoment>,
    /// Phrases for the functions of time that the fits have.
    pub(super) time_terms: Vec<String>,
}

impl ConditionalTest<'_> {
    fn parts_of(&self, moment: Option<Moment>) -> impl Iterator<Item = (Part, f64)> {
        let is_tested = move |&(part, _): &(Part, f64)| moment.is_none_or(|m| part.moment() == m);
        self.parts.iter().copied().filter(is_tested)
    }

    fn pooling(&self, moment: Option<Moment>, lags: &[i64]) -> Pooling {
        Pooling {
            labels: match self.lags {
                Lags::Simultaneous => Labels::Single,
                _ => Labels::Lags(lags.to_vec()),
            },
            parts: self.parts_of(moment).map(|(part, weight)| (part.name(), weight)).collect(),
            sharpness: CONDITIONAL.sharpness,
            lag_exponent: self.lag_exponent,
        }
    }

    fn flips(&self, moment: Option<Moment>, lags: &[i64]) -> SignFlips<'_> {
        let n_signs = sign_count(self.inputs.n());
        let cost = ConditionalSrho::cost(lags.len(), n_signs);
        let width = lags.len() * self.parts_of(moment).count();
        SignFlips { n_signs, width, cost, resampling: self.resampling }
    }

    /// The time on one thread. Refuses a request that passes a limit, without doing any work.
    pub(super) fn checked_seconds(&self) -> Result<f64> {
        self.resampling.refuse_null("a conditional test", "leave out null")?;
        let fit = Regression::cost(self.inputs.n(), self.columns);
        // The unrestricted model takes one more fit.
        let fits = fit.seconds * (self.lags.all().len() + 1) as f64;
        limits::check_time(fits, "lower max_lag, condition on less, or use a shorter series")?;
        let replicates = self.flips(self.moment, self.lags.all()).checked_seconds()?;
        memory::ensure(fit.bytes)?;
        Ok(fits + replicates)
    }

    fn tables(&self, fit: &Fit, moment: Option<Moment>, ctx: Context<'_>) -> Result<BlockTables> {
        let parts: Vec<Part> = self.parts_of(moment).map(|(part, _)| part).collect();
        BlockTables::new(fit, (moment, &parts), sign_count(self.inputs.n()), ctx)
    }

    /// For the test of the mean, and for that of the variance.
    fn moment_tables(&self, fit: &Fit, ctx: Context<'_>) -> Result<[BlockTables; 2]> {
        let of_mean = self.tables(fit, Some(Moment::Mean), ctx)?;
        Ok([of_mean, self.tables(fit, Some(Moment::Variance), ctx)?])
    }

    /// The fit of one lag, with its warnings, and its tables.
    fn fit(&self, hypothesis: &impl Hypothesis, ctx: Context<'_>) -> Result<(Fit, BlockTables)> {
        let mut fit = hypothesis.fit(ctx)?;
        let tables = self.tables(&fit, self.moment, ctx)?;
        // With nothing to condition on, as at lag 1 of the partial test, persistence is the finding.
        if tables.has_short_blocks && !hypothesis.regression().candidates.is_empty() {
            fit.summary.warnings.push(FitWarning::Persistent);
        }
        if self.moment == Some(Moment::Variance) && hypothesis.unrestricted().is_deterministic {
            fit.summary.warnings.push(FitWarning::Deterministic);
        }
        Ok((fit, tables))
    }

    /// The wild bootstrap of the tables of a `moment` at these `lags`.
    fn bootstrap(
        &self,
        moment: Option<Moment>,
        (lags, by_lag): (&[i64], Vec<BlockTables>),
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let data = DataSummary::of_series(&self.inputs.series);
        let statistic = ConditionalSrho { by_lag };
        let scales = Scales::of_moments(statistic.null_moments());
        let heading = (self.title, self.null_hypothesis, &self.pooling(moment, lags));
        self.flips(moment, lags).run_pooled((&statistic, &scales), data, heading, ctx)
    }

    /// The tests of the mean and of the variance.
    fn moment_tests(
        &self,
        lags: &[i64],
        by_lag: Vec<[BlockTables; 2]>,
        ctx: Context<'_>,
    ) -> Result<[TestResult; 2]> {
        let (of_mean, of_variance) = by_lag.into_iter().map(<(_, _)>::from).unzip();
        Ok([
            self.bootstrap(Some(Moment::Mean), (lags, of_mean), ctx)?,
            self.bootstrap(Some(Moment::Variance), (lags, of_variance), ctx)?,
        ])
    }

    /// Tests the `hypothesis` of each lag.
    pub(super) fn run<H: Hypothesis>(
        &self,
        hypothesis: impl Fn(i64) -> H + Sync,
        ctx: Context<'_>,
    ) -> Result<Outcome> {
        let lags = self.lags.usable(|lag| {
            let hypothesis = hypothesis(lag);
            hypothesis.regression().initial_rows(hypothesis.panel()).map(drop)
        })?;
        let has_moment_tests = self.moment.is_none() && !self.inputs.has_binary_target();

        let bytes_per_fit = Regression::cost(self.inputs.n(), self.columns).bytes;
        let across = if bytes_per_fit > limits::CONCURRENT_BYTES { ctx.serial() } else { ctx };
        // The tests of each moment follow only a rejection. So their tables wait for one, unless the
        // fits of all lags would take too much memory.
        let keeps_fits = bytes_per_fit * lags.len() <= limits::CONCURRENT_BYTES;
        memory::ensure(bytes_per_fit * across.threads.min(lags.len()))?;
        let of_lag = |lag: i64| -> Result<_> {
            let (fit, tables) = self.fit(&hypothesis(lag), ctx)?;
            let summary = fit.summary.clone();
            let (kept, of_moments) = match (has_moment_tests, keeps_fits) {
                (false, _) => (None, None),
                (true, false) => (None, Some(self.moment_tables(&fit, ctx)?)),
                (true, true) => (Some(fit), None),
            };
            Ok((tables, summary, kept, of_moments))
        };
        // The first error in order of lag is reported, whatever the threads.
        let by_lag = across.map(lags.len(), |k| Ok(of_lag(lags[k])))?;
        let (tables, fits, kept, of_moments): (Vec<_>, Vec<_>, Vec<_>, Vec<_>) =
            by_lag.into_iter().collect::<Result<_>>()?;

        let mut result = self.bootstrap(self.moment, (&lags, tables), ctx)?;
        let mut by_moment = None;
        if has_moment_tests && rejects(&result) {
            let ctx = ctx.unreported();
            let of_moments = if keeps_fits {
                let kept = Vec::from_iter(kept.into_iter().flatten());
                ctx.map(kept.len(), |k| self.moment_tables(&kept[k], ctx))?
            } else {
                of_moments.into_iter().flatten().collect()
            };
            let tests = self.moment_tests(&lags, of_moments, ctx)?;
            let is_noiseless =
                lags.iter().any(|&lag| hypothesis(lag).unrestricted().is_deterministic);
            by_moment = Some(ByMoment { tests, is_noiseless });
        }

        result.named_hypothesis = Some(self.inputs.with_names(self.null_hypothesis));
        let had_ties = self.inputs.series.iter().any(|one| one.had_ties());
        result.warnings.extend(had_ties.then_some(Warning::TiesUnderLevels));
        result.warnings.extend(notes::warnings(&result, &fits, self.inputs));
        let time_terms = notes::time_terms(hypothesis(lags[0]).panel(), &self.inputs.names);
        Ok(Outcome { result, fits, by_moment, time_terms })
    }
}
