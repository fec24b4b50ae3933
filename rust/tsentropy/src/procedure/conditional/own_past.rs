//! The past of y: the lags, innovations and volatilities that may predict it.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::inputs::{Inputs, X, Y};
use crate::autoregression::specification::Specification;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::robust_z;
use crate::regression::{
    Candidate, Column, Inclusion, LocationScale, Panel, Regression, Transform, add_innovations,
    add_iterated_innovations,
};
use crate::settings::CONDITIONAL;
use crate::trend::Nonstationarity;
use crate::{Result, Series};

/// The volatilities and innovations that a series brings, beside its lags.
pub(super) const DERIVED_COLUMNS: usize = 5;
/// Every long gap takes as many slots as the farthest lag. The search for seasonal lags stops where
/// that would take more slots per value, so that memory follows the number of values.
const MAX_SLOTS_PER_VALUE: u64 = 8;

/// How far back the columns go.
#[derive(Clone, Copy)]
pub(crate) struct LagRange {
    /// The caller's number of lags of y.
    pub(crate) order: Option<usize>,
    /// The largest order that AIC tries.
    pub(crate) max_order: usize,
    /// The farthest lag that is tested.
    pub(crate) max_lag: usize,
}

/// Whether the model of y may have predictors that move slowly.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SlowPredictors {
    Allowed,
    /// The volatilities are left out, and y is less its trends and breaks. Each can stand for a regime, and
    /// its product with x would then absorb a change of slope.
    Excluded,
}

pub(super) struct OwnPast {
    pub(super) panel: Panel,
    pub(super) range: LagRange,
    /// The lags of y that AIC chose.
    pub(super) own_lags: Vec<usize>,
    /// Those at which any series is a candidate, in increasing order.
    lags: Vec<usize>,
    slow: SlowPredictors,
}

/// The lags of a `series` that AIC chooses, and the first few in any case if it is unbroken.
pub(crate) fn autoregressive_lags(
    series: &Series,
    max_order: usize,
    ctx: Context<'_>,
) -> Result<Vec<usize>> {
    let y = Sample::of(series, None)?;
    Ok(match unless_undefined(Specification::select(y, max_order, 0, ctx))? {
        Some(Specification::UpTo(order)) => (1..=order.max(CONDITIONAL.min_own_lags)).collect(),
        Some(Specification::Chosen(rows)) => rows.lags().to_vec(),
        // If the rows are too few for the test as well, its own fit will say so.
        None => vec![1],
    })
}

/// The farthest lag at which a season is sought.
fn longest_season(inputs: &Inputs<'_>) -> usize {
    let timelines: Vec<_> = inputs.series.iter().map(|one| one.timeline()).collect();
    let values = timelines.iter().map(|timeline| timeline.n()).max().unwrap_or(0) as u64;
    let mut lag = (inputs.n() / CONDITIONAL.min_cycles).min(CONDITIONAL.max_seasonal_lag);
    while lag > 0 && SharedAxis::length_for(&timelines, lag) > MAX_SLOTS_PER_VALUE * values {
        lag /= 2;
    }
    lag
}

/// Those of the `lags` at which the normal scores of the innovations of y are most autocorrelated.
fn seasonal_lags(
    panel: &Panel,
    lags: RangeInclusive<usize>,
    ctx: Context<'_>,
) -> Result<Vec<usize>> {
    let innovations =
        panel.variable(Column { series: Y, lag: 0, transform: Transform::Innovation });
    let (scores, rows) = (&innovations.scores.by_slot, panel.rows(Y));
    let later = rows.lagged(scores, 0);
    let mut significant = Vec::new();
    for lag in lags {
        ctx.check()?;
        let z = robust_z(&later, &rows.lagged(scores, lag));
        significant.extend((z > CONDITIONAL.seasonal_z).then_some((z, lag)));
    }
    significant.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(significant.into_iter().take(CONDITIONAL.max_seasons).map(|(_, lag)| lag).collect())
}

/// The three volatilities of a series at a lag.
pub(super) fn volatilities(series: usize, lag: usize) -> [Column; 3] {
    Transform::VOLATILITIES.map(|transform| Column { series, lag, transform })
}

/// Optional if a column is near enough for x at the `tested_lag` to be its proxy, and else distant.
pub(super) fn by_distance(column: Column, tested_lag: usize) -> Candidate {
    let is_near = column.lag <= tested_lag + CONDITIONAL.extra_lags;
    Candidate { column, inclusion: if is_near { Inclusion::Optional } else { Inclusion::Distant } }
}

impl LagRange {
    /// Every lag up to this is a candidate.
    pub(super) fn near(self) -> usize {
        self.max_order.max(self.max_lag + CONDITIONAL.extra_lags)
    }
}

impl OwnPast {
    /// Its panel has all the `inputs`, and the innovations of y and of the given series.
    pub(super) fn new(
        inputs: &Inputs<'_>,
        range: LagRange,
        slow: SlowPredictors,
        ctx: Context<'_>,
    ) -> Result<Self> {
        // No lag crosses the end of a segment.
        let spans = inputs.series.iter().map(|one| one.timeline().longest_span() as usize);
        let longest_lag = spans.max().unwrap_or(0).saturating_sub(1).max(1);
        let max_order = range.order.unwrap_or(range.max_order.min(longest_lag));
        let range = LagRange { max_order, ..range };
        let farthest = longest_season(inputs).min(longest_lag).max(range.near());
        // The given series are searched as far before the time of x as before that of y.
        let before_x = if inputs.given().is_empty() { 0 } else { range.max_lag + range.near() };
        let reach = (farthest + CONDITIONAL.extra_lags).max(before_x);
        let found = Nonstationarity::of_each(inputs.tested(), ctx)?;
        let y = match slow {
            SlowPredictors::Allowed => Cow::Borrowed(inputs.series[Y]),
            SlowPredictors::Excluded => Cow::Owned(found[Y].demeaned(inputs.series[Y], ctx)?),
        };
        let mut panel = Panel::build(&[&[&*y], &inputs.series[1..]].concat(), reach, ctx)?;
        Nonstationarity::add_to(&found, &inputs.series, &mut panel);
        let stationary = found[Y].removed(inputs.series[Y], ctx)?;
        let own_lags = match range.order {
            Some(order) => (1..=order).collect(),
            None => autoregressive_lags(&stationary, range.max_order, ctx)?,
        };
        add_iterated_innovations(&mut panel, Y, (&own_lags, CONDITIONAL.innovation_lags), ctx)?;
        add_innovations(&mut panel, &Vec::from_iter(inputs.given()), &own_lags, ctx)?;

        let mut lags: Vec<usize> = (1..=range.near()).collect();
        if range.order.is_none() {
            for season in seasonal_lags(&panel, range.near() + 1..=farthest, ctx)? {
                lags.extend(season..=season + CONDITIONAL.extra_lags);
            }
            lags.sort_unstable();
            lags.dedup();
        }
        Ok(Self { panel, range, own_lags, lags, slow })
    }

    /// The values of another series at every lag that is a candidate.
    pub(super) fn values_of(&self, series: usize) -> impl Iterator<Item = Column> {
        self.lags.iter().map(move |&lag| Column::new(series, lag))
    }

    /// Of y on its own past, with the nearest columns first. Its `own_lags` have this `inclusion`.
    pub(super) fn regression(&self, tested_lag: usize, inclusion: Inclusion) -> Regression {
        let order = self.range.order;
        let mut columns = Vec::new();
        for column in self.values_of(Y).filter(|c| order.is_none_or(|order| c.lag <= order)) {
            columns.push(column);
            if order.is_none() && column.lag <= CONDITIONAL.innovation_lags {
                columns.push(Column { transform: Transform::Innovation, ..column });
            }
        }
        columns.extend(volatilities(Y, 1));

        let mut regression = Regression::of(Y);
        regression.candidates.extend(columns.into_iter().map(|c| by_distance(c, tested_lag)));
        let own_lags = self.own_lags.iter().map(|&lag| Column::new(Y, lag));
        regression
            .including(own_lags, inclusion)
            .including([Column::new(Y, 1)], Inclusion::Required)
    }

    /// The model of y on its own past, the `given` columns and, if `lags` of x are tested, the past of
    /// that. The columns that pass a screening get the fullest search.
    pub(super) fn unrestricted(
        &self,
        given: &[Column],
        lags: &[usize],
        ctx: Context<'_>,
    ) -> Result<LocationScale> {
        let max_lag = self.range.max_lag;
        let known = Regression::of(Y).on([Column::new(Y, 1)]);
        let known = known.with(given.iter().copied(), Inclusion::Forced);
        let mut pool = self.regression(max_lag, Inclusion::Optional).candidates;
        pool.retain(|candidate| candidate.inclusion != Inclusion::Required);
        let own = pool.clone();
        if !lags.is_empty() {
            pool.extend((lags[0] == 0).then(|| by_distance(Column::new(X, 0), 0)));
            pool.extend(self.values_of(X).map(|column| by_distance(column, max_lag)));
        }
        let selected = known.screen(&self.panel, &pool, ctx)?.selected;

        let mut regression = known.including(selected, Inclusion::Forced);
        let tested = lags.iter().map(|&lag| by_distance(Column::new(X, lag), max_lag));
        let mut others: Vec<Candidate> = tested.chain(own).collect();
        others.sort_by_key(|candidate| (candidate.inclusion, candidate.column.lag));
        for Candidate { column, inclusion } in others {
            regression = regression.including([column], inclusion);
        }
        if self.slow == SlowPredictors::Excluded {
            regression
                .candidates
                .retain(|one| !Transform::VOLATILITIES.contains(&one.column.transform));
        }
        regression.location_scale(&self.panel, ctx)
    }
}
