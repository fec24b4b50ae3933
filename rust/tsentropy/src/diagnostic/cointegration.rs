//! Cointegration of two series, by the error-correction test of Banerjee, Dolado and Mestre (1998).

use super::head::head;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::pairing::gather;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::standardized;
use crate::regression::{FixedEffects, WeightedFit};
use crate::{Result, Series};

const MIN_LENGTH: usize = 50;
/// The 1% point of its t-ratio for two series with a trend (Ericsson and MacKinnon 2002).
const CRITICAL: f64 = 4.24;
/// The t-ratio that the other level needs. Without that, the target would be stationary by itself.
const MIN_RATIO_OF_OTHER: f64 = 3.0;

/// Two series at the times that both have, with the gaps closed up.
pub(crate) struct Pair {
    values: [Vec<f64>; 2],
}

/// If `target` moves to close its gap to b times `other`, that b. Both are standardised.
fn long_run_slope(target: &[f64], other: &[f64], ctx: Context<'_>) -> Result<Option<f64>> {
    let n = target.len();
    let lags = libm::pow(n as f64, 0.25) as usize;
    let rows = lags + 1..n;
    let level = |values: &[f64]| Vec::from_iter(rows.clone().map(|t| values[t - 1]));
    let change = |values: &[f64], lag: usize| {
        Vec::from_iter(rows.clone().map(|t| values[t - lag] - values[t - lag - 1]))
    };
    let mut short_run = vec![Vec::from_iter(rows.clone().map(|t| t as f64 / n as f64))];
    short_run.extend((0..=lags).map(|lag| change(other, lag)));
    short_run.extend((1..=lags).map(|lag| change(target, lag)));

    let response = change(target, 0);
    let mut fit = WeightedFit::new(&response, FixedEffects::one(rows.len()), vec![1.0; rows.len()]);
    fit.add(&short_run, ctx)?;
    let levels = [level(target), level(other)];
    for (last, needed) in [(0, CRITICAL), (1, MIN_RATIO_OF_OTHER)] {
        let mut without = fit.clone();
        without.add(&levels[1 - last..][..1], ctx)?;
        let improvement = without.trial(&levels[last..][..1], ctx)?;
        // The squared t-ratio, from the likelihood ratio.
        let dof = without.dof() as f64;
        if dof * libm::expm1(improvement.robust / dof) <= needed * needed {
            return Ok(None);
        }
    }
    fit.add(&levels, ctx)?;
    let slopes = fit.last_slopes(&response, 2, ctx);
    Ok((slopes[0] < 0.0).then(|| -slopes[1] / slopes[0]))
}

impl Pair {
    /// None if they are in segments, or share too few times.
    pub(crate) fn new(x: &Series, y: &Series) -> Result<Option<Self>> {
        let axis = SharedAxis::new(&[x.timeline(), y.timeline()], 0)?;
        let numbers = Vec::from_iter((0..x.values().len() as u32).map(Some));
        let in_x = axis.by_slot(0, &numbers)?;
        let shared = axis.slots[1]
            .iter()
            .zip(0..)
            .filter_map(|(&slot, at)| Some((in_x[slot as usize]?, at)));
        let positions: (Vec<u32>, Vec<u32>) = shared.unzip();
        let mut values = [Vec::new(), Vec::new()];
        gather(x.values(), &positions.0, &mut values[0]);
        gather(y.values(), &positions.1, &mut values[1]);
        let is_usable = values[0].len() >= MIN_LENGTH && !y.timeline().is_segmented();
        Ok(is_usable.then(|| Self { values: values.map(|one| head(&one).to_vec()) }))
    }

    /// If they are cointegrated, the b that makes y - b x stationary.
    pub(crate) fn slope(&self, ctx: Context<'_>) -> Result<Option<f64>> {
        let [x, y] = self.values.each_ref().map(|one| unless_undefined(standardized(one)));
        let (Some((x, of_x)), Some((y, of_y))) = (x?, y?) else { return Ok(None) };
        let slope = match long_run_slope(&y, &x, ctx)? {
            None => long_run_slope(&x, &y, ctx)?.map(f64::recip),
            found => found,
        };
        Ok(slope.map(|slope| slope * of_y.sd / of_x.sd))
    }

    /// Whether they are the differences of two series, of which y corrects its gap to x.
    pub(crate) fn are_overdifferenced(&self, ctx: Context<'_>) -> Result<bool> {
        let cumulated = |values: &Vec<f64>| {
            let mut sums = standardized(values)?.0;
            (1..sums.len()).for_each(|t| sums[t] += sums[t - 1]);
            Ok(standardized(&sums)?.0)
        };
        let [x, y] = self.values.each_ref().map(|one| unless_undefined(cumulated(one)));
        let (Some(x), Some(y)) = (x?, y?) else { return Ok(false) };
        Ok(long_run_slope(&y, &x, ctx)?.is_some())
    }
}
