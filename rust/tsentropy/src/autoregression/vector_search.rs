//! Choosing the lags of a vector autoregression.
//!
//! AIC chooses the nearest lags, each judged on the rows that it leaves. A far lag, such as a
//! season's, is then added by itself if it plainly helps.

use super::regression::EXACT_FIT;
use super::vector::{Both, VectorRows};
use crate::base::execution::Context;
use crate::numeric::moments::dot;
use crate::{Error, Result};

/// What AIC asks of the four coefficients of a lag.
const PENALTY: f64 = 8.0;
/// The search for near lags ends after this many that do not lower the AIC.
const PATIENCE: usize = 3;
/// What a far lag must gain. By chance one in 300 does.
const PLAIN_GAIN: f64 = 16.0;
/// The degrees of freedom that each lag needs.
const ROWS_PER_LAG: usize = 8;
/// A model keeps at least one in this many of the rows that lag 1 alone has.
const THINNEST: usize = 4;

struct Search<'a> {
    by_slot: &'a Both<Vec<f64>>,
    max_order: usize,
    fewest_rows: usize,
    ctx: Context<'a>,
}

impl Search<'_> {
    /// The logarithm of the determinant of the residuals' covariance.
    fn deviance(&self, model: &VectorRows) -> Result<f64> {
        let [a, b] =
            model.least_squares(self.by_slot, self.ctx)?.map(|equation| equation.residuals);
        let floor = EXACT_FIT * a.len() as f64;
        let of_x = dot(&a, &a).max(floor);
        let rest_of_y = (dot(&b, &b) - dot(&a, &b).powi(2) / of_x).max(floor);
        Ok(libm::log(of_x * rest_of_y))
    }

    /// The model with one more lag and twice the log-likelihood that it gains, if rows remain.
    fn extended(&self, model: &VectorRows, lag: usize) -> Result<Option<(VectorRows, f64)>> {
        let wider = model.and_lag(lag);
        let free = wider.degrees_of_freedom();
        if free < (ROWS_PER_LAG * wider.lags().len()).max(self.fewest_rows) {
            return Ok(None);
        }
        let gain = free as f64 * (self.deviance(&model.having(lag))? - self.deviance(&wider)?);
        Ok(Some((wider, gain)))
    }

    fn with_near_lags(&self, mut model: VectorRows) -> Result<VectorRows> {
        let mut best = model.clone();
        let mut aic_over_best = 0.0;
        while model.order() < self.max_order.min(best.order() + PATIENCE) {
            let Some((wider, gain)) = self.extended(&model, model.order() + 1)? else { break };
            model = wider;
            aic_over_best += PENALTY - gain;
            if aic_over_best < 0.0 {
                best = model.clone();
                aic_over_best = 0.0;
            }
        }
        Ok(best)
    }

    fn with_far_lags(&self, mut model: VectorRows) -> Result<VectorRows> {
        loop {
            let mut best = None;
            let mut largest = PLAIN_GAIN;
            for lag in (1..=self.max_order).filter(|lag| !model.lags().contains(lag)) {
                if let Some((wider, gain)) = self.extended(&model, lag)?
                    && gain > largest
                {
                    best = Some(wider);
                    largest = gain;
                }
            }
            let Some(wider) = best else { return Ok(model) };
            model = wider;
        }
    }
}

/// Adds to `no_lag` the first lag, and those up to `max_order` that help.
pub(crate) fn best_lags(
    no_lag: &VectorRows,
    by_slot: &Both<Vec<f64>>,
    max_order: usize,
    ctx: Context<'_>,
) -> Result<VectorRows> {
    let first_lag = no_lag.and_lag(1);
    if first_lag.degrees_of_freedom() < ROWS_PER_LAG {
        return Err(Error::degenerate(format!(
            "only {} pair(s) of values directly follow another, which is too few to fit an \
             autoregression; use longer segments or, if every other row is empty, drop those rows",
            first_lag.slots().len()
        )));
    }
    // A lag that spans much of a segment cannot be told from the segment's level.
    let max_order = max_order.min((no_lag.timeline().longest_span() / 3).max(1) as usize);
    let search =
        Search { by_slot, max_order, fewest_rows: first_lag.degrees_of_freedom() / THINNEST, ctx };
    search.with_far_lags(search.with_near_lags(first_lag)?)
}
