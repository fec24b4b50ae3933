//! Running an autoregression on a null model's innovations.

use crate::autoregression::roots;
use crate::base::execution::Context;
use crate::settings::INNOVATION;
use crate::{Error, Result};

/// The burn-in lasts until the largest root has shrunk the start to this, and its proportion of the
/// variance to the square of this.
const START_WEIGHT: f64 = 1e-4;
/// Steps between checks for cancellation.
const CHUNK: usize = 1 << 14;

pub(super) struct Recursion {
    /// a_p first, to run alongside the past values.
    reversed: Vec<f64>,
    burn_in: usize,
}

/// The coefficients of least squares, which need not be stationary, once they are.
pub(super) fn made_stationary(coefficients: &[f64]) -> Vec<f64> {
    roots::shrunk_within(coefficients, INNOVATION.max_root)
}

/// The first of 32, 48, 72, ... steps that is long enough. A root that would need over a hundred
/// times the length of the series cannot be told from a unit root.
fn burn_in(coefficients: &[f64], n: usize) -> Result<usize> {
    let order = coefficients.len();
    let mut steps = 32;
    while steps <= 100 * n + 10_000 {
        let largest_root = libm::pow(START_WEIGHT, 1.0 / steps as f64);
        if roots::all_within(coefficients, largest_root) {
            return Ok(steps + order);
        }
        steps = steps * 3 / 2;
    }
    Err(Error::NonStationary { order })
}

impl Recursion {
    /// For a model that was fitted to `n` values.
    pub(super) fn new(coefficients: &[f64], n: usize) -> Result<Self> {
        let reversed = coefficients.iter().rev().copied().collect();
        Ok(Self { reversed, burn_in: burn_in(coefficients, n)? })
    }

    pub(super) fn order(&self) -> usize {
        self.reversed.len()
    }

    /// The steps that are taken before the first value is kept.
    pub(super) fn burn_in(&self) -> usize {
        self.burn_in
    }

    /// Starts from zero, and leaves in `path` the `n` values that follow the burn-in.
    pub(super) fn run(
        &self,
        n: usize,
        mut innovation: impl FnMut() -> f64,
        ctx: Context<'_>,
        path: &mut Vec<f64>,
    ) -> Result<()> {
        let p = self.order();
        path.clear();
        path.reserve(p + n);
        path.resize(p, 0.0);
        for done in (0..self.burn_in).step_by(CHUNK) {
            ctx.check()?;
            self.extend(path, CHUNK.min(self.burn_in - done), &mut innovation);
            path.drain(..path.len() - p);
        }
        for done in (0..n).step_by(CHUNK) {
            ctx.check()?;
            self.extend(path, CHUNK.min(n - done), &mut innovation);
        }
        path.drain(..p);
        Ok(())
    }

    /// Appends `steps` values to a path that holds at least p.
    fn extend(&self, path: &mut Vec<f64>, steps: usize, innovation: &mut impl FnMut() -> f64) {
        let start = path.len();
        let p = self.order();
        path.extend((0..steps).map(|_| innovation()));
        let Some((latest_slope, farther)) = self.reversed.split_last() else { return };
        // Each step waits for the last, and would wait longer to read it back from the path.
        let mut latest = path[start - 1];
        for t in start..path.len() {
            let mut value = path[t];
            for (a, past) in farther.iter().zip(&path[t - p..t]) {
                value += a * past;
            }
            latest = value + latest_slope * latest;
            path[t] = latest;
        }
    }
}
