//! A panel: any number of series on one time axis, each prepared once for all regressions.

use std::collections::HashMap;
use std::sync::atomic::AtomicUsize;

use super::fixed_effects::FixedEffects;
use super::rows::Rows;
use super::time_terms::{DeterministicTerms, TimeTerms};
use super::variable::Variable;
use crate::base::error::{require, require_between};
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::{mean, within_segments};
use crate::{Execution, Result, Series, limits};

/// The memory for spline bases. Those that do not fit are computed at each use.
const SPLINE_CACHE_BYTES: usize = 16 << 20;
/// Laying out their axis takes time with the square of this.
const MAX_SERIES: usize = 10_000;

/// What is made of a series before it is lagged.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Transform {
    Identity,
    /// Its residual in a regression on its own past.
    Innovation,
    /// The logarithm of an exponentially weighted variance of that, by the number of its decay.
    Volatility(usize),
}

/// A series of a [`Panel`] at a lag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Column {
    /// The number of the series, from 0.
    pub series: usize,
    /// The steps before the target's time.
    pub lag: usize,
    pub(crate) transform: Transform,
}

impl Column {
    /// The value of series number `series`, `lag` steps before the target's.
    pub fn new(series: usize, lag: usize) -> Self {
        Self { series, lag, transform: Transform::Identity }
    }
}

/// What a panel holds of one series.
pub(super) struct PanelSeries {
    pub(super) name: String,
    /// By slot.
    is_observed: Vec<bool>,
    pub(super) fixed_effects: FixedEffects,
    pub(super) variables: HashMap<Transform, Variable>,
    deterministic: DeterministicTerms,
    /// The time of each value, if any series has deterministic terms.
    times: Vec<f64>,
}

/// Series on one time axis. Several threads can fit regressions on it at once.
///
/// Values are paired by segment and time, and no lag crosses the end of a segment. The times of
/// [`Series::with_gaps`] and [`Series::segments`] start at 0, so pad a series that starts later with
/// NaN.
pub struct Panel {
    pub(super) series: Vec<PanelSeries>,
    pub(super) axis: SharedAxis,
    pub(super) max_lag: usize,
    /// The bytes that are left for the variables' splines.
    pub(super) spline_budget: AtomicUsize,
}

impl Panel {
    /// For regressions on lags of up to `max_lag`.
    ///
    /// # Errors
    /// If there is no series, one is categorical or too long, their numbers of segments differ, or
    /// their lengths differ and they have no times to be paired by.
    pub fn new(series: &[Series], max_lag: usize, execution: &Execution<'_>) -> Result<Self> {
        require_between("the number of series", series.len(), 1, MAX_SERIES)?;
        require_between("max_lag", max_lag, 0, limits::LAG)?;
        let segments = series[0].timeline().segments().len();
        for one in series {
            Self::check(&[one, &series[0]], "a regression")?;
            let own = one.timeline().segments().len();
            require(own == segments, "the number of segments", "the same in every series", own)?;
        }
        let seconds = series.iter().map(|one| 2e-7 * one.values().len() as f64).sum();
        execution.run(seconds, |ctx| Self::build(&Vec::from_iter(series), max_lag, ctx))
    }

    /// Refuses series that cannot make a panel for a `method` whose target is the first.
    pub(crate) fn check(series: &[&Series], method: &'static str) -> Result<()> {
        for one in series {
            Sample::numbers(one, method)?;
            Sample::of(one, Some(series[0]))?;
        }
        let n = series[0].values().len();
        limits::check_length(n, limits::LENGTH_CONDITIONAL, "use a part of it")
    }

    /// Of series that have passed the [`check`](Self::check).
    pub(crate) fn build(series: &[&Series], max_lag: usize, ctx: Context<'_>) -> Result<Self> {
        let timelines: Vec<_> = series.iter().map(|one| one.timeline()).collect();
        let axis = SharedAxis::new(&timelines, max_lag)?;
        let prepared = ctx.map(series.len(), |number| {
            let one = series[number];
            memory::ensure(8 * size_of_val(one.values()))?;
            let demeaned = within_segments(Sample::of(one, None)?);
            let mut variable = Variable::new(&demeaned, &axis, number, ctx)?;
            variable.units.origin = mean(one.values());
            Ok(PanelSeries {
                name: one.name().map_or_else(|| format!("series {number}"), str::to_owned),
                is_observed: axis.by_slot(number, &vec![true; demeaned.len()])?,
                fixed_effects: FixedEffects::of(one),
                variables: HashMap::from([(Transform::Identity, variable)]),
                deterministic: DeterministicTerms::default(),
                times: Vec::new(),
            })
        })?;
        Ok(Self { series: prepared, axis, max_lag, spline_budget: SPLINE_CACHE_BYTES.into() })
    }

    /// Gives the segments of each of its `series` an intercept for each time, too.
    pub(crate) fn add_time_effects(&mut self, series: &[&Series]) {
        for (own, one) in self.series.iter_mut().zip(series) {
            own.fixed_effects.add_time_effects(one.timeline());
        }
    }

    /// Gives the first of its `series` these `terms`. A regression has those of its target and source.
    pub(crate) fn add_deterministic_terms(
        &mut self,
        series: &[&Series],
        mut terms: impl Iterator<Item = DeterministicTerms>,
    ) {
        for (own, one) in self.series.iter_mut().zip(series) {
            own.deterministic = terms.next().unwrap_or_default();
            own.times = one.timeline().real_times();
        }
    }

    pub(crate) fn deterministic_terms(&self, series: usize) -> &DeterministicTerms {
        &self.series[series].deterministic
    }

    pub(crate) fn has_time_effects(&self) -> bool {
        self.series[0].fixed_effects.has_time_effects()
    }

    /// The functions of the deterministic terms of the mean of a `series`, in some of its `rows`.
    pub(crate) fn mean_regressors(&self, series: usize, rows: &Rows) -> Vec<Vec<f64>> {
        self.time_regressors((&self.series[series].deterministic.mean, 0), (series, rows))
    }

    /// The same for its scale.
    pub(crate) fn scale_regressors(&self, series: usize, rows: &Rows) -> Vec<Vec<f64>> {
        self.time_regressors((&self.series[series].deterministic.scale, 0), (series, rows))
    }

    /// The functions of some `terms` at a `lag` of these `rows` of a `target`.
    pub(super) fn time_regressors(
        &self,
        (terms, lag): (&TimeTerms, usize),
        (target, rows): (usize, &Rows),
    ) -> Vec<Vec<f64>> {
        if terms.is_empty() {
            return Vec::new();
        }
        let times = &self.series[target].times;
        let lagged = rows.positions.iter().map(|&position| times[position as usize] - lag as f64);
        terms.regressors(&Vec::from_iter(lagged))
    }

    /// The length of its axis.
    pub(crate) fn slot_count(&self) -> usize {
        self.axis.length
    }

    /// A row for every value of a series.
    pub(crate) fn rows(&self, series: usize) -> Rows {
        Rows::all(&self.axis.slots[series])
    }

    /// Those of a series, for its values at these increasing `positions`.
    pub(crate) fn fixed_effects(&self, series: usize, positions: &[u32]) -> FixedEffects {
        self.series[series].fixed_effects.select(positions)
    }

    /// Those of the `rows` at which the column has a value.
    pub(crate) fn observed(&self, rows: &Rows, column: Column) -> Rows {
        rows.observed_at(&self.series[column.series].is_observed, column.lag)
    }

    pub(crate) fn variable(&self, column: Column) -> &Variable {
        &self.series[column.series].variables[&column.transform]
    }
}
