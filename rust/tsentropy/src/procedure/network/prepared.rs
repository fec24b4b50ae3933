//! A panel that is ready for its targets to be fitted, at one largest lag.

use super::members::Members;
use super::parents::Target;
use crate::autoregression::specification::default_max_order;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::shared_axis::SharedAxis;
use crate::procedure::conditional::autoregressive_lags;
use crate::regression::Panel;
use crate::statistic::network::{Features, Fitter};
use crate::trend::Nonstationarity;
use crate::{Moment, Result, Series, limits};

/// Beside its features: a series' values and scores, its slots and its innovations.
const OTHER_BYTES_PER_SLOT: usize = 56;
/// Each target has about so many fits and screenings.
const STEPS_PER_TARGET: f64 = 10.0;

/// How far back the columns go.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// Of the sources.
    max_lag: usize,
    /// Of the target's own columns that are screened. A series that it drives is a proxy for those.
    own: usize,
    /// No lag crosses the end of a segment.
    longest: usize,
}

impl Reach {
    pub(super) fn new(members: &Members<'_>, max_lag: usize) -> Self {
        let longest = members.longest_span().saturating_sub(1).max(1);
        Self { max_lag: max_lag.min(longest), own: (2 * max_lag + 1).min(longest), longest }
    }

    /// The largest order that AIC tries for a series.
    fn max_order(self, series: &Series) -> usize {
        default_max_order(series.values().len(), 0).min(self.longest)
    }

    fn farthest(self, series: &[&Series]) -> usize {
        series.iter().map(|one| self.max_order(one)).fold(self.own, usize::max)
    }

    /// The time of so many `targets` on one thread. Refuses a request that passes a limit.
    pub(super) fn checked_seconds(self, members: &Members<'_>, targets: usize) -> Result<f64> {
        let timelines: Vec<_> = members.series.iter().map(|one| one.timeline()).collect();
        let slots = SharedAxis::length_for(&timelines, self.farthest(&members.series)) as f64;
        let cells = slots * members.series.len() as f64;
        let (what, limit) =
            ("the number of series times their steps", limits::NETWORK_CELLS as f64);
        limits::check(what, cells, limit, "pass fewer series, or a shorter stretch of time")?;
        memory::ensure(cells as usize * (Features::bytes_per_slot() + OTHER_BYTES_PER_SLOT))?;

        let (fit, screening) = (2e-6 * slots, 2e-9 * cells * self.max_lag as f64);
        let seconds = targets as f64 * STEPS_PER_TARGET * (fit + screening);
        limits::check_time(seconds, "lower max_lag, or choose some targets")?;
        Ok(seconds)
    }
}

pub(super) struct Prepared<'a> {
    series: &'a [&'a Series],
    /// Of each series.
    nonstationarity: &'a [Nonstationarity],
    pub(super) panel: Panel,
    features: Vec<Features>,
    reach: Reach,
    moment: Option<Moment>,
}

impl<'a> Prepared<'a> {
    pub(super) fn new(
        (series, nonstationarity): (&'a [&'a Series], &'a [Nonstationarity]),
        reach: Reach,
        moment: Option<Moment>,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let mut panel = Panel::build(series, reach.farthest(series), ctx)?;
        Nonstationarity::add_to(nonstationarity, series, &mut panel);
        let features = ctx.map(series.len(), |member| Features::of(&panel, member, ctx))?;
        Ok(Self { series, nonstationarity, panel, features, reach, moment })
    }

    /// With other `series` in the places of its own.
    pub(super) fn with_series<'b>(
        &'b self,
        series: &'b [&'b Series],
        ctx: Context<'_>,
    ) -> Result<Prepared<'b>> {
        Prepared::new((series, self.nonstationarity), self.reach, self.moment, ctx)
    }

    /// The member of this number. It runs on one thread.
    pub(super) fn target<'b>(&'b self, member: usize, ctx: Context<'b>) -> Result<Target<'b>> {
        let (series, ctx) = (self.series[member], ctx.serial());
        let stationary = self.nonstationarity[member].removed(series, ctx)?;
        let mut own_lags = autoregressive_lags(&stationary, self.reach.max_order(series), ctx)?;
        own_lags.retain(|&lag| lag <= self.reach.longest);
        Ok(Target {
            fitter: Fitter {
                panel: &self.panel,
                features: &self.features,
                moment: self.moment,
                ctx,
            },
            series: member,
            own_lags,
            max_lag: self.reach.max_lag,
            own_reach: self.reach.own,
        })
    }
}
