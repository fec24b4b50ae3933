//! Checks for a unit root, for the tests that need a stationary series.

use crate::base::sample::Sample;
use crate::numeric::moments::{covariance, standardized, within_segments};
use crate::settings::INNOVATION;
use crate::{Result, Warning};

/// Dickey and Fuller's 5% point of n (1 - slope), for a series with a mean.
const CRITICAL: f64 = 14.1;
/// A short series passes their test only if it is hardly dependent at all, so the slope must be
/// high too.
const HIGH_SLOPE: f64 = 0.9;
/// One outlier at the very end can make the slope high, but not the autocorrelation.
const MIN_AUTOCORRELATION: f64 = 0.3;

/// Gaps are closed up, which leaves a random walk one.
fn slope_if_below(data: Sample<'_>, critical: f64) -> Result<Option<f64>> {
    let z = standardized(&within_segments(data))?.0;
    let n = z.len();
    // Demeaning each segment makes it look mean-reverting.
    let per_segment = n as f64 / data.segments() as f64;
    let autocovariance = covariance(&z[..n - 1], &z[1..]);
    let slope = autocovariance / covariance(&z[..n - 1], &z[..n - 1]);
    let is_persistent = slope > HIGH_SLOPE && autocovariance > MIN_AUTOCORRELATION;
    let suspect = is_persistent && per_segment * (1.0 - slope) < critical;
    Ok(suspect.then_some(slope))
}

/// The slope of each value on the one before, if the series may have a unit root.
pub(crate) fn near_unit_root(data: Sample<'_>) -> Result<Option<f64>> {
    slope_if_below(data, CRITICAL)
}

/// A warning if the series may have a unit root.
pub(crate) fn warning(data: Sample<'_>) -> Result<Option<Warning>> {
    Ok(near_unit_root(data)?.map(|slope| Warning::NearUnitRoot { slope }))
}

/// The slope of each value on the one before, if the series drifts or explodes.
pub(crate) fn drift(data: Sample<'_>) -> Result<Option<f64>> {
    slope_if_below(data, INNOVATION.min_mean_reversion)
}

/// For a test that holds its level on a plain random walk: a warning if the series drifts or explodes.
pub(crate) fn drift_warning(data: Sample<'_>) -> Result<Option<Warning>> {
    Ok(drift(data)?.map(|slope| Warning::NearUnitRoot { slope }))
}
