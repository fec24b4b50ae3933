//! Series on a shared axis of slots, and the columns that their lags make.

use super::curves::Landmarks;
use crate::Result;
use crate::base::execution::Context;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::standardized;
use crate::numeric::scores::normal_scores;

/// One view of a series.
pub(super) struct Scale {
    /// An entry per slot; NaN where there is no value.
    by_slot: Vec<f64>,
    pub(super) landmarks: Landmarks,
}

impl Scale {
    fn new(values: &[f64], axis: &SharedAxis, side: usize, ctx: Context<'_>) -> Result<Self> {
        Ok(Self { by_slot: axis.spread(side, values)?, landmarks: Landmarks::of(values, ctx)? })
    }

    /// The entries `lag` before the `slots`. A missing one is zero, which is the average.
    pub(super) fn at(&self, slots: &[u32], lag: usize) -> Vec<f64> {
        let values = slots.iter().map(|&slot| self.by_slot[slot as usize - lag]);
        values.map(|value| if value.is_nan() { 0.0 } else { value }).collect()
    }
}

pub(crate) struct Variable {
    /// With zero mean and unit sd.
    pub(super) values: Scale,
    pub(super) scores: Scale,
}

impl Variable {
    /// From the values of timeline number `side`. Those that do not vary become zero.
    pub(crate) fn new(
        values: &[f64],
        axis: &SharedAxis,
        side: usize,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let standard = match standardized(values) {
            Err(error) if error.is_undefined() => vec![0.0; values.len()],
            other => other?.0,
        };
        Ok(Self {
            values: Scale::new(&standard, axis, side, ctx)?,
            scores: Scale::new(&normal_scores(values, ctx)?, axis, side, ctx)?,
        })
    }

    pub(crate) fn at_lag(&self, lag: usize, role: Role) -> Column<'_> {
        Column { variable: self, lag, role }
    }

    pub(crate) fn required_at(&self, lag: usize) -> Column<'_> {
        self.at_lag(lag, Role::Required)
    }
}

/// What a fit does with a column. Any column may bend, and act on the spread.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is fitted, and a row that lacks it is left out.
    Required,
    /// It is fitted. A row may lack it, unless it helps to predict y.
    Fitted,
    /// The same, but it is fitted only if it helps.
    Offered,
    /// The same, for one of many far lags. It must help more, and curves only once it has helped.
    Distant,
}

/// A variable at a lag.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    pub(super) variable: &'a Variable,
    pub(crate) lag: usize,
    pub(crate) role: Role,
}

impl Column<'_> {
    /// Whether its straight line is in every fit.
    pub(super) fn is_fitted(&self) -> bool {
        matches!(self.role, Role::Required | Role::Fitted)
    }

    pub(super) fn is_at(&self, slot: u32) -> bool {
        !self.variable.values.by_slot[slot as usize - self.lag].is_nan()
    }

    pub(super) fn values(&self, slots: &[u32]) -> Vec<f64> {
        self.variable.values.at(slots, self.lag)
    }

    pub(super) fn scores(&self, slots: &[u32]) -> Vec<f64> {
        self.variable.scores.at(slots, self.lag)
    }
}
