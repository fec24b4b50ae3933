//! Cointegration of two series, by the error-correction test of Banerjee, Dolado and Mestre (1998).

use std::ops::Range;

use super::head::head;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::pairing::gather;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::standardized;
use crate::regression::{FixedEffects, WeightedFit};
use crate::{Result, Series};

const MIN_LENGTH: usize = 50;
/// About the 1% point of its t-ratio for two independent random walks, with a trend in the regression.
const CRITICAL: f64 = 4.24;
/// The t-ratio that the other level needs. Without that, the target would be stationary by itself.
const MIN_RATIO_OF_OTHER: f64 = 3.0;
/// The 1% point of Dickey and Fuller's t-ratio, with a trend.
const DICKEY_FULLER: f64 = 3.96;

/// Two series at the times that both have, with the gaps closed up.
pub(crate) struct Pair {
    values: [Vec<f64>; 2],
}

/// A regression of the changes of one series, which has no levels as yet.
struct ShortRun {
    rows: Range<usize>,
    response: Vec<f64>,
    fit: WeightedFit,
}

impl ShortRun {
    /// On a trend, the lagged changes of the `target`, and those of any `other` series from lag 0 on.
    fn new(target: &[f64], other: Option<&[f64]>, ctx: Context<'_>) -> Result<Self> {
        let n = target.len();
        let lags = libm::pow(n as f64, 0.25) as usize;
        let rows = lags + 1..n;
        let change = |values: &[f64], lag: usize| {
            Vec::from_iter(rows.clone().map(|t| values[t - lag] - values[t - lag - 1]))
        };
        let mut regressors = vec![Vec::from_iter(rows.clone().map(|t| t as f64 / n as f64))];
        regressors.extend((1..=lags).map(|lag| change(target, lag)));
        if let Some(other) = other {
            regressors.extend((0..=lags).map(|lag| change(other, lag)));
        }
        let response = change(target, 0);
        let mut fit =
            WeightedFit::new(&response, FixedEffects::one(rows.len()), vec![1.0; rows.len()]);
        fit.add(&regressors, ctx)?;
        Ok(Self { rows, response, fit })
    }

    fn last_level(&self, values: &[f64]) -> Vec<f64> {
        values[self.rows.start - 1..self.rows.end - 1].to_vec()
    }

    /// The robust t-ratio of the last level of some `values`, without its sign, given those of
    /// `others`.
    fn t_ratio(&self, values: &[f64], others: &[&[f64]], ctx: Context<'_>) -> Result<f64> {
        let mut fit = self.fit.clone();
        fit.add(&Vec::from_iter(others.iter().map(|other| self.last_level(other))), ctx)?;
        let (likelihood_ratio, dof) =
            (fit.trial(&[self.last_level(values)], ctx)?.robust, fit.dof() as f64);
        Ok((dof * libm::expm1(likelihood_ratio / dof)).max(0.0).sqrt())
    }
}

/// If `target` moves to close its gap to b times `other`, that b. Both are standardised.
fn long_run_slope(target: &[f64], other: &[f64], ctx: Context<'_>) -> Result<Option<f64>> {
    let mut model = ShortRun::new(target, Some(other), ctx)?;
    if model.t_ratio(target, &[other], ctx)? <= CRITICAL
        || model.t_ratio(other, &[target], ctx)? <= MIN_RATIO_OF_OTHER
    {
        return Ok(None);
    }
    model.fit.add(&[model.last_level(target), model.last_level(other)], ctx)?;
    let slopes = model.fit.last_slopes(&model.response, 2, ctx);
    Ok((slopes[0] < 0.0).then(|| -slopes[1] / slopes[0]))
}

/// By the augmented Dickey-Fuller test. The cumulative sums of a cycle are, and two of those only seem
/// cointegrated.
fn is_mean_reverting(values: &[f64], ctx: Context<'_>) -> Result<bool> {
    Ok(ShortRun::new(values, None, ctx)?.t_ratio(values, &[], ctx)? > DICKEY_FULLER)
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
        Ok(long_run_slope(&y, &x, ctx)?.is_some() && !is_mean_reverting(&x, ctx)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{autoregression, normal_noise};

    fn pair(x: Vec<f64>, y: Vec<f64>) -> Pair {
        Pair::new(&Series::new(x).unwrap(), &Series::new(y).unwrap()).unwrap().unwrap()
    }

    /// x is a random walk, and y closes a fifth of its gap to 2 x at each step.
    fn cointegrated() -> [Vec<f64>; 2] {
        let (x, mut y) = (autoregression(1.0, 400, 1), normal_noise(400, 2));
        (1..400).for_each(|t| y[t] += y[t - 1] + 0.2 * (2.0 * x[t - 1] - y[t - 1]));
        [x, y]
    }

    #[test]
    fn it_finds_the_slope_whichever_series_corrects() {
        let ([x, y], ctx) = (cointegrated(), Context::for_test());
        let slope = pair(x.clone(), y.clone()).slope(ctx).unwrap().unwrap();
        assert!((slope - 2.0).abs() < 0.1, "{slope}");
        assert!((pair(y, x).slope(ctx).unwrap().unwrap() * slope - 1.0).abs() < 1e-9);
    }

    #[test]
    fn differences_are_told_only_in_the_direction_of_the_correction() {
        let changes =
            |levels: Vec<f64>| Vec::from_iter(levels.windows(2).map(|two| two[1] - two[0]));
        let ([x, y], ctx) = (cointegrated().map(changes), Context::for_test());
        assert!(pair(x.clone(), y.clone()).are_overdifferenced(ctx).unwrap());
        assert!(!pair(y, x).are_overdifferenced(ctx).unwrap());
    }

    #[test]
    fn independent_random_walks_seldom_pass() {
        let walk = |seed| autoregression(1.0, 200, seed);
        let passes = |&seed: &u64| {
            let found = long_run_slope(&walk(seed), &walk(seed + 1000), Context::for_test());
            found.unwrap().is_some()
        };
        let count = (0..1000).filter(passes).count();
        assert!(count <= 15, "{count} of 1000");
    }
}
