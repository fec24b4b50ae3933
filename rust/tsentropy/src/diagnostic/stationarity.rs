//! Guards for the tests of linearity, whose null models are all stationary.

use crate::numeric::moments::{covariance, standardized};
use crate::{Result, Warning};

/// Dickey and Fuller's 5% point of n (1 - slope), for a series with a mean.
const CRITICAL: f64 = 14.1;
/// Below this a series hardly turns back at all, as under a drift or exponential growth.
const NO_REVERSION: f64 = 1.5;
/// A short series passes their test only if it is hardly dependent at all, so the slope must be
/// high too.
const HIGH_SLOPE: f64 = 0.9;

fn caution_below(x: &[f64], critical: f64) -> Result<Option<Warning>> {
    let z = standardized(x)?.0;
    let n = x.len();
    let slope = covariance(&z[..n - 1], &z[1..]) / covariance(&z[..n - 1], &z[..n - 1]);
    let suspect = slope > HIGH_SLOPE && n as f64 * (1.0 - slope) < critical;
    Ok(suspect.then_some(Warning::NearUnitRoot { slope }))
}

/// A warning if the series may have a unit root.
pub(crate) fn caution(x: &[f64]) -> Result<Option<Warning>> {
    caution_below(x, CRITICAL)
}

/// For a test that holds its level on a plain random walk: a warning if the series runs away.
pub(crate) fn runaway_caution(x: &[f64]) -> Result<Option<Warning>> {
    caution_below(x, NO_REVERSION)
}
