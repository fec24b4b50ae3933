//! Choosing the lags of an autoregression for a series with gaps or segments.
//!
//! AIC chooses the nearest lags, each judged on the rows that it leaves. A far lag, such as a
//! season's, is then added by itself if it plainly helps.

use super::complete_rows::CompleteRows;
use crate::base::execution::Context;
use crate::base::timeline::Timeline;
use crate::numeric::moments::{centre_each, dot};
use crate::{Error, Result};

/// The search for near lags ends after this many that do not lower the AIC.
const PATIENCE: usize = 3;
/// What a far lag must gain. By chance one in 600 does.
const PLAIN_GAIN: f64 = 10.0;
/// The far lags that are fitted in each round.
const CANDIDATES: usize = 3;
/// The degrees of freedom that each coefficient needs.
const ROWS_PER_LAG: usize = 4;
/// A model keeps at least one in this many of the rows that lag 1 alone has.
const THINNEST: usize = 8;

/// At each lag of a test it keeps this many pairs of rows, or as many as lag 1 alone does.
const FEWEST_PAIRS: f64 = 12.0;

struct Search<'a> {
    y: &'a [f64],
    max_order: usize,
    fewest_rows: usize,
    /// At each lag of the test from 1.
    fewest_pairs: Vec<f64>,
    ctx: Context<'a>,
}

impl Search<'_> {
    /// The model with one more lag and what that gains, if it leaves enough rows and pairs.
    fn extended(&self, model: &CompleteRows, lag: usize) -> Result<Option<(CompleteRows, f64)>> {
        let wider = model.and_lag(lag);
        let needed = (ROWS_PER_LAG * wider.lags().len()).max(self.fewest_rows);
        if wider.degrees_of_freedom() < needed {
            return Ok(None);
        }
        let pairs = wider.pairs_by_lag(self.fewest_pairs.len(), self.ctx)?;
        if pairs.iter().zip(&self.fewest_pairs).any(|(pairs, fewest)| pairs < fewest) {
            return Ok(None);
        }
        let gain = wider.gain_of_last(self.y, self.ctx)?;
        Ok(Some((wider, gain)))
    }

    fn with_near_lags(&self, start: CompleteRows) -> Result<CompleteRows> {
        let mut best = start.clone();
        let mut model = start;
        let mut aic_over_best = 0.0;
        while model.order() < self.max_order.min(best.order() + PATIENCE) {
            let Some((wider, gain)) = self.extended(&model, model.order() + 1)? else { break };
            model = wider;
            aic_over_best += 2.0 - gain;
            if aic_over_best < 0.0 {
                best = model.clone();
                aic_over_best = 0.0;
            }
        }
        Ok(best)
    }

    /// The lags left out at which the residuals follow the series, or themselves, most closely.
    fn promising(&self, model: &CompleteRows, by_slot: &[f64]) -> Result<Vec<usize>> {
        let residuals = model.spread(&model.unbiased(self.y, self.ctx)?.residuals);
        let per_unit = [by_slot, &residuals].map(|past| dot(past, past).sqrt().recip());
        let mut scored = Vec::new();
        for lag in (1..=self.max_order).filter(|lag| !model.lags().contains(lag)) {
            self.ctx.check()?;
            let with_series = dot(&residuals[lag..], by_slot).abs() * per_unit[0];
            let with_residuals = dot(&residuals[lag..], &residuals).abs() * per_unit[1];
            scored.push((with_series.max(with_residuals), lag));
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(scored.into_iter().take(CANDIDATES).map(|(_, lag)| lag).collect())
    }

    fn with_far_lags(&self, mut model: CompleteRows, timeline: &Timeline) -> Result<CompleteRows> {
        let mut centred = self.y.to_vec();
        centre_each(&mut centred, &timeline.segments());
        let mut by_slot = Vec::new();
        model.pairing().spread(0, &centred, 0.0, &mut by_slot);
        loop {
            let mut best = None;
            let mut largest = PLAIN_GAIN;
            for lag in self.promising(&model, &by_slot)? {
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

/// The model for the standardised values `y`. It has lag 1 if `needs_a_lag`, and none beyond
/// `max_order`. It leaves pairs of residuals for a test of the lags up to `max_lag`.
pub(crate) fn best_lags(
    y: &[f64],
    timeline: &Timeline,
    needs_a_lag: bool,
    (max_order, max_lag): (usize, usize),
    ctx: Context<'_>,
) -> Result<CompleteRows> {
    let no_lag = CompleteRows::new(timeline, max_order.max(max_lag).max(1))?;
    let first_lag = no_lag.and_lag(1);
    if max_order > 0 && first_lag.degrees_of_freedom() < ROWS_PER_LAG {
        return Err(Error::degenerate(format!(
            "only {} value(s) directly follow another, which is too few to fit an autoregression; \
             use longer segments or, if every other row is empty, drop those rows",
            first_lag.positions().len()
        )));
    }
    // A lag that spans much of a segment cannot be told from the segment's level.
    let max_order = max_order.min((timeline.longest_span() / 3).max(1) as usize);
    let fewest_rows = first_lag.degrees_of_freedom() / THINNEST;
    let mut fewest_pairs = first_lag.pairs_by_lag(max_lag, ctx)?;
    fewest_pairs.iter_mut().for_each(|pairs| *pairs = pairs.min(FEWEST_PAIRS));
    let search = Search { y, max_order, fewest_rows, fewest_pairs, ctx };
    let start = if needs_a_lag && max_order > 0 { first_lag } else { no_lag };
    search.with_far_lags(search.with_near_lags(start)?, timeline)
}
