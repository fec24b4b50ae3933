//! Guards for the tests that need a stationary series.

use crate::autoregression::terms::without_levels;
use crate::base::sample::Sample;
use crate::numeric::moments::{covariance, standardized};
use crate::{Result, Warning};

/// Dickey and Fuller's 5% point of n (1 - slope), for a series with a mean.
const CRITICAL: f64 = 14.1;
/// Below this a series hardly turns back at all, as under a drift or exponential growth.
const NO_REVERSION: f64 = 1.5;
/// A short series passes their test only if it is hardly dependent at all, so the slope must be
/// high too.
const HIGH_SLOPE: f64 = 0.9;

/// Gaps are closed up, which leaves a random walk one.
fn slope_if_below(data: Sample<'_>, critical: f64) -> Result<Option<f64>> {
    let z = standardized(&without_levels(data))?.0;
    let n = z.len();
    // Each segment's own mean makes it look as if it turned back.
    let per_segment = n as f64 / data.segments() as f64;
    let slope = covariance(&z[..n - 1], &z[1..]) / covariance(&z[..n - 1], &z[..n - 1]);
    let suspect = slope > HIGH_SLOPE && per_segment * (1.0 - slope) < critical;
    Ok(suspect.then_some(slope))
}

/// The slope of each value on the one before, if the series may have a unit root.
pub(crate) fn suspect_slope(data: Sample<'_>) -> Result<Option<f64>> {
    slope_if_below(data, CRITICAL)
}

/// A warning if the series may have a unit root.
pub(crate) fn caution(data: Sample<'_>) -> Result<Option<Warning>> {
    Ok(suspect_slope(data)?.map(|slope| Warning::NearUnitRoot { slope }))
}

/// For a test that holds its level on a plain random walk: a warning if the series runs away.
pub(crate) fn runaway_caution(data: Sample<'_>) -> Result<Option<Warning>> {
    Ok(slope_if_below(data, NO_REVERSION)?.map(|slope| Warning::NearUnitRoot { slope }))
}
