//! Natural cubic splines, with knots at quantiles of the data.

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::{mean, quantile};
use crate::numeric::normal;
use crate::settings::REGRESSION;

/// The possible knots are this many equal steps of a normal score apart.
const STEPS: usize = 192;
/// Knots are symmetric, but for rounding, if their mean is this close to their midrange.
const SYMMETRIC: f64 = 1e-9;

/// The possible knots of a variable: quantiles of its distinct values.
#[derive(Clone)]
pub(crate) struct Knots {
    quantiles: Vec<f64>,
    distinct: usize,
}

impl Knots {
    pub(crate) fn of(values: &[f64], ctx: Context<'_>) -> Result<Self> {
        let mut distinct = ctx.sorted(values)?;
        distinct.dedup();
        let knot = |step: usize| {
            let score = REGRESSION.fine_knot_score * (2.0 * step as f64 / STEPS as f64 - 1.0);
            quantile(&distinct, normal::cdf(score))
        };
        Ok(Self { quantiles: (0..=STEPS).map(knot).collect(), distinct: distinct.len() })
    }

    /// Those of a spline on so many `rows`. Each step of `resolution` doubles the intervals.
    pub(super) fn choose(&self, rows: usize, resolution: u32) -> Vec<f64> {
        let coarsest = 1 + libm::pow(rows as f64, REGRESSION.knot_exponent).round() as usize;
        let reach =
            if resolution == 0 { REGRESSION.coarse_knot_score } else { REGRESSION.fine_knot_score };
        self.spaced(coarsest << resolution, reach)
    }

    /// Those of so many `intervals`, evenly spaced in their normal scores up to this `reach`.
    pub(crate) fn spaced(&self, intervals: usize, reach: f64) -> Vec<f64> {
        // With more knots than distinct values, the functions would be collinear.
        let intervals = intervals.min(self.distinct - 1).max(1);
        let span = (reach / REGRESSION.fine_knot_score).min(1.0);
        // Steps are counted from the middle, so that the knots of a negated variable are mirrored.
        let knot = |number: usize| {
            let place = (2.0 * number as f64 - intervals as f64) / intervals as f64;
            let middle = (STEPS / 2) as f64;
            self.quantiles[(middle + (span * place * middle).round()) as usize]
        };
        let mut knots: Vec<f64> = (0..=intervals).map(knot).collect();
        knots.dedup();
        knots
    }
}

/// The radial basis, without its constant and its linear function: two fewer than `knots`. Unlike that
/// of truncated powers, it spans the same space for a negated variable.
pub(super) fn natural_spline(values: &[f64], knots: &[f64]) -> Vec<Vec<f64>> {
    let [ref inner @ .., next_to_last, last] = knots[..] else { return Vec::new() };
    // Which of nearly collinear functions a fit drops depends on their order. So the knots are taken
    // from the end where they crowd, whatever the variable's sign.
    if mean(knots) - 0.5 * (knots[0] + last) > SYMMETRIC {
        let mirrored: Vec<f64> = knots.iter().rev().map(|knot| -knot).collect();
        return natural_spline(&Vec::from_iter(values.iter().map(|value| -value)), &mirrored);
    }

    let cube = |value: f64, knot: f64| (value - knot).abs().powi(3);
    let of_last = Vec::from_iter(values.iter().map(|&value| cube(value, last)));
    let d = |knot: f64| {
        let per_unit = 1.0 / (last - knot);
        values.iter().zip(&of_last).map(move |(&value, last)| (cube(value, knot) - last) * per_unit)
    };
    let subtracted = Vec::from_iter(d(next_to_last));
    inner
        .iter()
        .map(|&knot| d(knot).zip(&subtracted).map(|(own, other)| own - other).collect())
        .collect()
}
