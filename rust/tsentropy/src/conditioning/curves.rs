//! The curved terms of one column, and the joint terms of two.

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::normal;
use crate::numeric::ranks::order;

/// The landmarks are this many steps of a normal score, between its two ends.
const STEPS: usize = 192;
const FARTHEST_SCORE: f64 = 3.0;
/// The knots of the coarsest spline end at this score. Those of the others go to the ends.
const COARSE_SCORE: f64 = 1.9;
/// The number of splines. Each has twice the pieces of the one before.
pub(super) const FINENESSES: u32 = 4;

/// The terms that are offered together.
pub(super) type Terms = Vec<Vec<f64>>;

/// Quantiles of the distinct values of a column, to place knots at.
pub(super) struct Landmarks(Vec<f64>);

impl Landmarks {
    pub(super) fn of(values: &[f64], ctx: Context<'_>) -> Result<Self> {
        let mut distinct = ctx.sorted(values)?;
        distinct.dedup();
        let landmark = |step: usize| {
            let share = normal::cdf(FARTHEST_SCORE * (2.0 * step as f64 / STEPS as f64 - 1.0));
            distinct[(share * (distinct.len() - 1) as f64).round() as usize]
        };
        Ok(Self((0..=STEPS).map(landmark).collect()))
    }

    /// At `fineness` 0 there are about 2 + rows^(1/5).
    fn knots(&self, rows: usize, fineness: u32) -> Vec<f64> {
        let pieces = (1 + libm::pow(rows as f64, 0.2).round() as usize) << fineness;
        let span = if fineness == 0 { COARSE_SCORE / FARTHEST_SCORE } else { 1.0 };
        let knot = |piece: usize| {
            let share = 0.5 + span * (piece as f64 / pieces as f64 - 0.5);
            self.0[(share * STEPS as f64).round() as usize]
        };
        let mut knots: Vec<f64> = (0..=pieces).map(knot).collect();
        knots.dedup();
        knots
    }
}

/// The curved terms of a natural cubic spline.
pub(super) fn spline(values: &[f64], landmarks: &Landmarks, fineness: u32) -> Terms {
    let knots = landmarks.knots(values.len(), fineness);
    let [ref inner @ .., next_to_last, last] = knots[..] else { return Vec::new() };

    let cube = |value: f64, knot: f64| (value - knot).max(0.0).powi(3);
    let rise = |value: f64, knot: f64| (cube(value, knot) - cube(value, last)) / (last - knot);
    let term = |knot: f64| values.iter().map(|&v| rise(v, knot) - rise(v, next_to_last)).collect();
    inner.iter().copied().map(term).collect()
}

/// The value at which `residuals` most plainly jump: where their running sum turns.
pub(super) fn likeliest_break(values: &[f64], residuals: &[f64], ctx: Context<'_>) -> Result<f64> {
    let (mut sum, mut largest, mut place) = (0.0, 0.0, 0.0);
    for equal in order(values, ctx)?.chunk_by(|a, b| a.0 == b.0) {
        sum += equal.iter().map(|&(_, row)| residuals[row as usize]).sum::<f64>();
        if sum.abs() > largest {
            (largest, place) = (sum.abs(), equal[0].0);
        }
    }
    Ok(place)
}

/// A jump, and a change of slope, just above `place`.
pub(super) fn broken_line(values: &[f64], place: f64) -> Terms {
    let jump = values.iter().map(|&value| f64::from(value > place)).collect();
    vec![jump, values.iter().map(|value| (value - place).max(0.0)).collect()]
}

pub(super) fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a * b).collect()
}

/// A smooth step from -1 to 1.
fn step(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value / (1.0 + value * value).sqrt()).collect()
}

/// A smooth absolute value.
pub(super) fn magnitude(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| (0.5 + value * value).sqrt()).collect()
}

/// The slope and the bend of each column, changing with the sign or the size of the other.
pub(super) fn regimes(a: &[f64], b: &[f64]) -> Terms {
    let (step_a, step_b) = (step(a), step(b));
    let (dip_a, dip_b) = (product(&step_a, &step_a), product(&step_b, &step_b));
    vec![
        product(a, &step_b),
        product(b, &step_a),
        product(a, &dip_b),
        product(b, &dip_a),
        product(&magnitude(a), &magnitude(b)),
    ]
}

/// Every product of a few shapes of one column with the same of the other.
pub(super) fn surface(a: &[f64], b: &[f64]) -> Terms {
    let shapes = |values: &[f64]| {
        let sharp = step(&values.iter().map(|value| 3.0 * value).collect::<Vec<_>>());
        [values.to_vec(), magnitude(values), product(&sharp, &sharp), sharp]
    };
    let of_b = shapes(b);
    shapes(a).iter().flat_map(|a| of_b.iter().map(|b| product(a, b))).collect()
}
