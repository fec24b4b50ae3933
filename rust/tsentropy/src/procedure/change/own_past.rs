//! The three parts of one series. Each allows for the breaks that BIC finds clear in the other two.

use super::finding::{Finding, Timing, by_regime, set_estimates};
use super::result::ChangePart;
use super::slopes::Slopes;
use super::terms::Residuals;
use crate::base::execution::Context;
use crate::base::format::listed;
use crate::diagnostic::leverage::winsorized;
use crate::numeric::moments::{centre_each, dot, mean, standardized};
use crate::procedure::conditional::{ConditioningSet, Inputs, LagRange, Y};
use crate::regression::{Column, Inclusion, Regression};
use crate::statistic::change::{Entry, MeanShift};
use crate::trend::{
    Memory, Noise, Search, Signal, innovation_sizes, innovations, regimes, variance_breaks,
};
use crate::{Error, Result, Series};

pub(super) struct OwnPast<'a> {
    pub(super) inputs: &'a Inputs<'a>,
    pub(super) range: LagRange,
    pub(super) at: Option<usize>,
    pub(super) ctx: Context<'a>,
}

/// Some parts, and the positions of their clear breaks.
#[derive(Default)]
pub(super) struct Parts {
    pub(super) findings: Vec<Finding>,
    clear: Vec<usize>,
    pub(super) farthest_lag: usize,
    /// How many were winsorised for the variance and the dependence.
    pub(super) outliers: usize,
    /// Whether the volatility clusters, once any clear breaks of the variance are allowed for.
    pub(super) may_be_garch: bool,
}

/// For a target that a model of its past fits exactly.
pub(super) fn without_noise(name: &str) -> Error {
    Error::degenerate(format!(
        "the past predicts {name} exactly, so there is no noise to measure a change against; pass \
         data with noise in it"
    ))
}

impl OwnPast<'_> {
    /// The `part` that is a shift in the mean of a `signal`. It reports an `estimate` from each
    /// regime's `values`.
    fn shift(
        &self,
        part: ChangePart,
        (signal, timing, noise_breaks): (&Signal, &Timing, &[usize]),
        (values, estimate): (&[f64], impl Fn(&[f64]) -> f64),
    ) -> Result<Parts> {
        let memory = if part == ChangePart::Mean { Memory::Lags } else { Memory::Volatility };
        let search =
            Search { signal, batches: timing.dates.batches, memory, noise_breaks, ctx: self.ctx };
        let candidates = search.candidates()?;
        let found = search.dates(&candidates.steps);
        let is_clear = candidates.gain_of_steps() > 0.0;
        let clear =
            Vec::from_iter(found.iter().filter(|_| is_clear).map(|&row| timing.position(row)));

        // A shift would pass for a long memory, which would then hide it. In the variance it nearly
        // always would, so there the best shift is allowed for in any case, and a warning says if
        // GARCH is as likely.
        let is_variance = memory == Memory::Volatility;
        let fallback = if is_variance { &candidates.steps } else { &candidates.constant };
        let model = candidates.clear_change().unwrap_or(fallback);
        let entry = Entry::Mean(MeanShift::new(&search, &model.residuals, &timing.dates)?);
        let best = candidates.clear_change().unwrap_or(&candidates.constant);
        let may_be_garch = is_variance && Noise::is_clear(&best.residuals, memory, self.ctx)?;

        let is_elsewhere = is_clear && timing.is_far_from(&found);
        let rows = timing.reported(found);
        let mut changes = timing.changes(part, (signal, memory), &rows, self.ctx)?;
        set_estimates(&mut changes, &by_regime(values, &rows, estimate));
        let finding =
            Finding { part, entry, changes, is_gradual: candidates.is_gradual(), is_elsewhere };
        Ok(Parts { findings: vec![finding], clear, may_be_garch, ..Parts::default() })
    }

    /// Some `values` for the last of the series' own, with their rows.
    fn timed(&self, values: Vec<f64>) -> Result<(Vec<f64>, Timing)> {
        let times = self.inputs.series[Y].timeline().real_times();
        let positions = (times.len() - values.len()) as u32..times.len() as u32;
        Ok((values, Timing::new(positions.collect(), &times, self.at)?))
    }

    /// The dependence or the variance changes at the `noise_breaks`.
    fn mean(&self, noise_breaks: &[usize]) -> Result<Parts> {
        let series = self.inputs.series[Y];
        let (values, timing) = self.timed(standardized(series.values())?.0)?;
        let signal = Signal::of_mean(values, timing.times.clone());
        self.shift(
            ChangePart::Mean,
            (&signal, &timing, noise_breaks),
            (series.recorded_values(), mean),
        )
    }

    /// Of the `centred` series. If its dependence has breaks, there are `residuals` that allow for
    /// those. Otherwise an autoregression gives them, as a flexible model of a loud regime would add
    /// noise to a quiet one.
    fn variance(&self, centred: &Series, residuals: Option<Residuals>) -> Result<Parts> {
        // The mean of an indicator sets its variance.
        if self.inputs.has_binary_target() {
            return Ok(Parts::default());
        }
        let (values, units) = standardized(centred.values())?;
        let (innovations, timing) = match residuals {
            Some(residuals) => (residuals.values, residuals.timing),
            None => self.timed(innovations(&values, self.ctx)?)?,
        };
        let Some(sizes) = innovation_sizes(&innovations, &timing.times) else {
            return Ok(Parts::default());
        };
        let sd = |values: &[f64]| units.sd * (dot(values, values) / values.len() as f64).sqrt();
        self.shift(ChangePart::Variance, (&sizes, &timing, &[]), (&innovations, sd))
    }

    /// Of the series less the mean of each regime, which begin at the `shifts`.
    fn dependence_and_variance(&self, shifts: &[usize]) -> Result<Parts> {
        let (series, name, ctx) = (self.inputs.series[Y], &self.inputs.names[Y], self.ctx);
        let mut values = series.values().to_vec();
        centre_each(&mut values, &regimes(shifts, series.values().len()));
        if values.iter().all(|&value| value == 0.0) {
            let positions = listed(&Vec::from_iter(shifts.iter().map(usize::to_string)), "and");
            return Err(Error::degenerate(format!(
                "{name} is constant but for its steps at position(s) {positions}, so there is no \
                 noise to test those against; pass data with noise in it"
            )));
        }
        let (centred, outliers) = winsorized(&series.with_values(values), ctx)?;
        let set = ConditioningSet::without_slow_predictors(
            &self.inputs.with_series(vec![&centred]),
            self.range,
            &[],
            ctx,
        )?;
        if set.unrestricted(1).is_exact() {
            return Err(without_noise(name));
        }

        let given_nearer_lags = |lag: usize| Regression {
            source: Some(Column::new(Y, lag)),
            ..Regression::of(Y)
                .with((1..lag).map(|nearer| Column::new(Y, nearer)), Inclusion::Forced)
        };
        let regressions = Vec::from_iter((1..=self.range.max_lag).map(given_nearer_lags));
        let flexible =
            Residuals::new(set.unrestricted(1), &series.timeline().real_times(), self.at)?;
        let (slopes, mut residuals) = Slopes::new((&regressions, set.panel()), flexible, ctx)?;
        let dependence = slopes.finding(ChangePart::Dependence, &mut residuals)?;

        let has_breaks = dependence.as_ref().is_some_and(|(_, clear)| !clear.is_empty());
        let mut parts = self.variance(&centred, has_breaks.then_some(residuals))?;
        if let Some((finding, clear)) = dependence {
            parts.findings.push(finding);
            parts.clear.extend(clear);
        }
        parts.clear.sort_unstable();
        Ok(Parts { farthest_lag: slopes.farthest_lag(), outliers, ..parts })
    }

    pub(super) fn parts(&self) -> Result<Parts> {
        let series = self.inputs.series[Y];
        let (values, times) = (standardized(series.values())?.0, series.timeline().real_times());
        // Where the series is more variable or more persistent, its mean only seems to shift.
        let mut of_mean = self.mean(&variance_breaks(&values, &times, self.ctx)?)?;
        let mut others = self.dependence_and_variance(&of_mean.clear)?;
        if !others.clear.is_empty() {
            let earlier = std::mem::replace(&mut of_mean, self.mean(&others.clear)?);
            if earlier.clear != of_mean.clear {
                others = self.dependence_and_variance(&of_mean.clear)?;
            }
        }
        others.findings.splice(..0, of_mean.findings);
        Ok(others)
    }
}
