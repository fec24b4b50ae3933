//! The blocks of consecutive rows that a replicate turns as one.

use std::ops::Range;

use crate::Result;
use crate::base::execution::Context;
use crate::conditioning::{Basis, Views};
use crate::numeric::moments::dot;

/// More blocks would gain no power, and cost time in every replicate.
const MOST_BLOCKS: usize = 256;
/// Fewer have too few patterns of signs for a p-value.
const FEWEST_BLOCKS: usize = 12;
/// The share of the variance that blocks may miss at their ends.
const MISSED: f64 = 0.08;
/// An autocorrelation counts from this many standard errors on.
const PLAIN: f64 = 3.0;
/// Their sum ends after this many lags in a row that do not count, and at the farthest.
const PATIENCE: usize = 4;
const FARTHEST: usize = 200;
/// Blocks that are this many times shorter than they should be are worth a warning.
const FAR_TOO_SHORT: f64 = 2.5;

/// The number of signs in a replicate, for `n` values of y. Every lag takes its own from these.
pub(crate) fn signs_for(n: usize) -> usize {
    n.min(MOST_BLOCKS)
}

/// The rows that a block needs for the products of `y` and `x` in it to be independent of the next's.
/// Those are autocorrelated as far as both factors are.
fn wanted_length(y: &[f64], x: &[f64], ctx: Context<'_>) -> Result<f64> {
    // The memory that y takes from x itself is evidence, and no reason for caution.
    let slope = dot(y, x) / dot(x, x);
    let y: Vec<f64> = y.iter().zip(x).map(|(y, x)| y - slope * x).collect();
    let squares = [dot(&y, &y), dot(x, x)];
    let chance = PLAIN / (y.len() as f64).sqrt();

    let (mut variance, mut moment, mut last_plain) = (1.0, 0.0, 0);
    for lag in 1..=FARTHEST.min(y.len() / 4) {
        ctx.check()?;
        let (in_y, in_x) = (dot(&y, &y[lag..]) / squares[0], dot(x, &x[lag..]) / squares[1]);
        if in_y.abs() > chance && in_x.abs() > chance {
            variance += 2.0 * (in_y * in_x).abs();
            moment += 2.0 * lag as f64 * in_y * in_x;
            last_plain = lag;
        } else if lag >= last_plain + PATIENCE {
            break;
        }
    }
    Ok(moment.abs() / (MISSED * variance))
}

pub(super) struct Blocks {
    /// The rows of each block, and the number of its sign.
    pub(super) rows: Vec<Range<usize>>,
    pub(super) signs: Vec<usize>,
    pub(super) are_too_short: bool,
}

impl Blocks {
    /// For the rows at these `positions` among the `n` values of y.
    pub(super) fn new(
        positions: &[u32],
        n: usize,
        views: &Views,
        basis: &Basis,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let mut wanted: f64 = 1.0;
        for (y, x) in [(&views.y_shock, &views.x_shock), (&views.y_size, &views.x_size)] {
            let (y, x) = (basis.residuals(y, ctx)?, basis.residuals(x, ctx)?);
            wanted = wanted.max(wanted_length(&y, &x, ctx)?);
        }
        let n_signs = signs_for(n);
        let wanted_signs = wanted * n_signs as f64 / positions.len() as f64;
        let most_signs = (n_signs / FEWEST_BLOCKS).max(1);
        let joined = (wanted_signs.round() as usize).clamp(1, most_signs);

        let sign_of = |position: u32| position as usize * n_signs / n / joined * joined;
        let (mut rows, mut signs) = (Vec::new(), Vec::new());
        let mut start = 0;
        for block in positions.chunk_by(|&a, &b| sign_of(a) == sign_of(b)) {
            rows.push(start..start + block.len());
            signs.push(sign_of(block[0]));
            start += block.len();
        }
        Ok(Self { rows, signs, are_too_short: wanted_signs > FAR_TOO_SHORT * joined as f64 })
    }
}
