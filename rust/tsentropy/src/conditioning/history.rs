//! What the whole past of a series knows that a few of its lags do not.

use std::ops::RangeInclusive;

use super::groups::Groups;
use super::selection::Selection;
use super::variable::{Role, Variable};
use crate::Result;
use crate::base::execution::Context;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::{dot, sum_pairs};

/// The weight that each step leaves on the older squares. Those of GARCH models lie among these.
const DECAYS: [f64; 3] = [0.8, 0.95, 0.5];
/// Keeps the logarithm finite through a run of equal values.
const LEAST_VOLATILITY: f64 = 1e-6;

/// A far lag stands out from this many standard errors on. By chance one in 16,000 does.
const PLAIN: f64 = 4.0;
const MOST_SEASONS: usize = 3;

pub(crate) struct History {
    /// What its own lags leave of each value. A moving average, linear or not, is made of these.
    pub(crate) innovations: Variable,
    /// The logarithms of running means of their squares, up to and with each value.
    pub(crate) volatilities: Vec<Variable>,
}

fn volatility(innovations: &[f64], decay: f64) -> Vec<f64> {
    let per_unit = innovations.len() as f64 / dot(innovations, innovations).max(f64::MIN_POSITIVE);
    let mut level = 1.0;
    let update = |innovation: &f64| {
        level = decay * level + (1.0 - decay) * innovation * innovation * per_unit;
        libm::log(level.max(LEAST_VOLATILITY))
    };
    innovations.iter().map(update).collect()
}

impl History {
    /// Of the `series` on timeline number `side`, from a fit on these `lags` of its own, of which 1 is one.
    pub(crate) fn of(
        series: &Variable,
        lags: &[usize],
        groups: Groups,
        (axis, side): (&SharedAxis, usize),
        ctx: Context<'_>,
    ) -> Result<Self> {
        let slots = &axis.slots[side];
        let lags: Vec<_> = lags.iter().map(|&lag| series.at_lag(lag, Role::Fitted)).collect();
        let mut selection = Selection::new(&lags, slots, groups, ctx);
        selection.aim_at(vec![series.required_at(0).values(slots)], Vec::new())?;
        selection.fit_means()?;

        // What follows a gap is no innovation. It counts as the average, zero.
        let mut innovations = selection.targets.left.remove(0);
        for (innovation, &slot) in innovations.iter_mut().zip(slots) {
            *innovation = if series.required_at(1).is_at(slot) { *innovation } else { 0.0 };
        }
        let volatilities =
            DECAYS.map(|decay| Variable::new(&volatility(&innovations, decay), axis, side, ctx));
        Ok(Self {
            innovations: Variable::new(&innovations, axis, side, ctx)?,
            volatilities: volatilities.into_iter().collect::<Result<_>>()?,
        })
    }

    /// Those of the `lags` at which the innovations at the `slots` most plainly follow themselves.
    pub(crate) fn seasons(
        &self,
        slots: &[u32],
        lags: RangeInclusive<usize>,
        ctx: Context<'_>,
    ) -> Result<Vec<usize>> {
        let later = self.innovations.required_at(0).scores(slots);
        let mut plain = Vec::new();
        for lag in lags {
            ctx.check()?;
            let earlier = self.innovations.required_at(lag).scores(slots);
            let standard_error = sum_pairs(&later, &earlier, |a, b| (a * b).powi(2)).sqrt();
            let z = dot(&later, &earlier).abs() / standard_error;
            if z > PLAIN {
                plain.push((z, lag));
            }
        }
        plain.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(plain.into_iter().take(MOST_SEASONS).map(|(_, lag)| lag).collect())
    }
}
