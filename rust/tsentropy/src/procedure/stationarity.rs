//! A guard for the tests of linearity, whose null models are all stationary.

use crate::numeric::moments::{covariance, standardized};
use crate::{Result, Warning};

/// Dickey and Fuller's 5% point of n (1 - slope), for a series with a mean.
const CRITICAL: f64 = 14.1;
/// A short series passes their test only if it is hardly dependent at all, so the slope must be
/// high too.
const HIGH_SLOPE: f64 = 0.9;

/// A warning if the series may have a unit root.
pub(super) fn caution(x: &[f64]) -> Result<Option<Warning>> {
    let z = standardized(x)?.0;
    let n = x.len();
    let slope = covariance(&z[..n - 1], &z[1..]) / covariance(&z[..n - 1], &z[..n - 1]);
    let suspect = slope > HIGH_SLOPE && n as f64 * (1.0 - slope) < CRITICAL;
    Ok(suspect.then_some(Warning::NearUnitRoot { slope }))
}
