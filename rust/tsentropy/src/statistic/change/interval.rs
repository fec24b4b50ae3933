//! The confidence interval of a date, by inverting the likelihood ratio (Eo and Morley 2015).

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::dot;
use crate::trend::{Memory, Noise, Signal, regimes};

/// The 95% point of the ratio's limit, -2 log(1 - √0.95).
const CRITICAL: f64 = 7.352;

/// The first and the last row that the break of this `number` may lie at. The others are taken as
/// known.
pub(crate) fn interval(
    signal: &Signal,
    (breaks, number): (&[usize], usize),
    memory: Memory,
    ctx: Context<'_>,
) -> Result<(usize, usize)> {
    let (residuals, regimes) = (signal.residuals(breaks), regimes(breaks, signal.len()));
    // The variance of the scores per unit of weight, on the side where it is larger. That of a
    // short stretch is at least the plain variance, and that of a long one is the long-run
    // variance.
    let mut variance = f64::MIN_POSITIVE;
    for rows in &regimes[number..=number + 1] {
        let scores = &residuals[rows.clone()];
        let long_run = Noise::select(scores, memory, ctx)?.long_run_variance() * rows.len() as f64;
        let weight: f64 = signal.weights[rows.clone()].iter().sum();
        variance = variance.max(long_run.max(dot(scores, scores)) / weight);
    }

    let rows = regimes[number].start..regimes[number + 1].end;
    let profile = signal.profile(rows.clone());
    let lowest = profile[breaks[number] - rows.start] - CRITICAL * variance;
    let mut kept =
        rows.zip(profile).skip(1).filter(|&(_, gain)| gain >= lowest).map(|(row, _)| row);
    let first = kept.next().unwrap_or(breaks[number]);
    Ok((first, kept.next_back().unwrap_or(first)))
}
