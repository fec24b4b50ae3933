//! The autoregression of the innovation test, for a series that may have gaps or segments.

use std::borrow::Cow;
use std::sync::Arc;

use super::complete_rows::CompleteRows;
use super::lag_search::best_lags;
use super::regression::{self, Regression, best_order};
use crate::base::execution::Context;
use crate::base::pairing::gather;
use crate::base::sample::Sample;
use crate::numeric::moments::{centre_each, standardized};
use crate::{Result, limits};

/// Every search goes this far, as a monthly model has terms up to lag 13.
const SEASONAL_ORDER: usize = 13;

/// What a series is regressed on, and so which of its values have a residual.
#[derive(Debug, Clone)]
pub(crate) enum Terms {
    /// The lags from 1 to this, of an unbroken series.
    UpTo(usize),
    Chosen(Arc<CompleteRows>),
}

/// The first series of `data`, less the level of each segment if there are several.
pub(crate) fn without_levels(data: Sample<'_>) -> Cow<'_, [f64]> {
    let mut values = Cow::Borrowed(data.x);
    if let Some(timeline) = data.x_timeline().filter(|timeline| timeline.is_segmented()) {
        centre_each(values.to_mut(), &timeline.segments());
    }
    values
}

/// The largest order to try for `n` values: the most of 5 log₁₀ n, 13 and `at_least`, within n / 5.
pub(crate) fn usual_max_order(n: usize, at_least: usize) -> usize {
    let by_length = (5.0 * libm::log10(n as f64)) as usize;
    by_length.max(SEASONAL_ORDER).max(at_least).min(n / 5).min(limits::AR_ORDER)
}

impl Terms {
    /// At least lag 1, and none beyond `max_order`. Checks of the fit may look as far as `max_lag`.
    pub(crate) fn best(
        data: Sample<'_>,
        max_order: usize,
        max_lag: usize,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let y = standardized(&without_levels(data))?.0;
        Ok(match data.x_timeline() {
            None => Self::UpTo(best_order(&y, max_order, ctx)?),
            Some(timeline) => {
                Self::Chosen(Arc::new(best_lags(&y, timeline, true, (max_order, max_lag), ctx)?))
            }
        })
    }

    /// The farthest lag.
    pub(crate) fn order(&self) -> usize {
        match self {
            Self::UpTo(order) => *order,
            Self::Chosen(rows) => rows.order(),
        }
    }

    /// The least-squares fit to the standardised values `y`. An exact fit is an error.
    pub(crate) fn fit(&self, y: &[f64], ctx: Context<'_>) -> Result<Regression> {
        match self {
            Self::UpTo(order) => regression::least_squares(y, *order, ctx),
            Self::Chosen(rows) => rows.least_squares(y, ctx)?.unless_exact(),
        }
    }

    /// Those of the `values` that have a residual.
    pub(crate) fn fitted<'a>(&self, values: &'a [f64], buffer: &'a mut Vec<f64>) -> &'a [f64] {
        match self {
            Self::UpTo(order) => &values[*order..],
            Self::Chosen(rows) => {
                gather(values, rows.positions(), buffer);
                buffer
            }
        }
    }

    /// The values on an axis of even steps, with zero in the gaps.
    pub(crate) fn spread_values(&self, values: &[f64]) -> Vec<f64> {
        let Self::Chosen(rows) = self else { return values.to_vec() };
        let mut by_slot = Vec::new();
        rows.pairing().spread(0, values, 0.0, &mut by_slot);
        by_slot
    }

    /// The residuals on that axis, from step p on.
    pub(crate) fn spread_residuals(&self, residuals: &[f64]) -> Vec<f64> {
        let Self::Chosen(rows) = self else { return residuals.to_vec() };
        rows.spread(residuals).split_off(rows.order())
    }

    /// The step of that axis at which the value at `position` lies.
    pub(crate) fn step_of(&self, position: usize) -> usize {
        let Self::Chosen(rows) = self else { return position };
        rows.pairing().slots(0)[position] as usize
    }
}
