//! S_rho: half the squared Hellinger distance between the joint law of (x_t, y_{t+k}) and the
//! product of its marginals.
//!
//! Source: Granger, Maasoumi and Racine (2004), *Journal of Time Series Analysis* 25, 649-669.

pub(crate) mod categorical;
pub(crate) mod continuous;
mod dense;
pub(crate) mod gaussian;
mod sparse;
mod summation;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::bandwidth::{BandwidthChoice, JointBandwidth, Selector};
use crate::error::{require_between, require_length};
use crate::{Result, limits};

named_enum! {
    /// An estimator of S_rho for continuous data.
    pub enum Method as "method" {
        /// 1 - ∫∫ √(f_ab f_a f_b), by cubature.
        Integral = "integral",
        /// The mean of (1 - √(f_a f_b / f_ab))² / 2 over the pairs. Its time is quadratic in n.
        Summation = "summation",
    }
}

options! {
    /// How S_rho is estimated.
    pub struct SrhoOptions {
        /// The largest lag; by default min(10, n / 4). Two series get the lags from its negative.
        max_lag: Option<usize> [into] = None,
        /// The bandwidths of continuous data; by default the statistic's own selector.
        bandwidth: Option<BandwidthChoice> [into] = None,
        /// Whether a selector keeps the joint kernel's covariance diagonal.
        diagonal: bool = true,
        /// The estimator for continuous data.
        method: Method = Method::Integral,
        /// The integral's error is at most max(`tol` S, 1e-12).
        tol: f64 = 1e-3,
        /// For categories: take the marginals from the whole series, not from the pairs.
        stationary: bool = true,
        /// For categories: divide by the value that a one-to-one relation gives.
        normalize: bool = false,
    }
}

impl From<Selector> for Option<BandwidthChoice> {
    fn from(selector: Selector) -> Self {
        Some(selector.into())
    }
}

impl From<crate::Bandwidth> for Option<BandwidthChoice> {
    fn from(bandwidth: crate::Bandwidth) -> Self {
        Some(bandwidth.into())
    }
}

pub(crate) fn default_max_lag(n: usize) -> usize {
    (n / 4).min(10)
}

impl SrhoOptions {
    /// The lags for series of length n. Each keeps at least three pairs.
    pub(crate) fn lags(&self, n: usize, cross: bool) -> Result<Vec<i64>> {
        let max_lag = self.max_lag.unwrap_or(default_max_lag(n));
        require_between("max_lag", max_lag, usize::from(!cross), limits::LAG)?;
        require_length(n, max_lag + 3, format_args!("max_lag = {max_lag}"))?;
        Ok((if cross { -(max_lag as i64) } else { 1 }..=max_lag as i64).collect())
    }
}

/// The positions in x and in y of the pairs (x_t, y_{t+lag}).
fn paired(n: usize, lag: i64) -> (Range<usize>, Range<usize>) {
    let shift = lag.unsigned_abs() as usize;
    if lag >= 0 { (0..n - shift, shift..n) } else { (shift..n, 0..n - shift) }
}

/// The pairs at one lag and the bandwidths of their three density estimates.
#[derive(Clone, Copy)]
struct Densities<'a> {
    a: &'a [f64],
    b: &'a [f64],
    h_a: f64,
    h_b: f64,
    joint: JointBandwidth,
}

impl Densities<'_> {
    /// The joint kernel's regression of b on a, and its sd about that line.
    fn conditional(&self) -> (f64, f64) {
        let JointBandwidth { sd_x, sd_y, correlation } = self.joint;
        (correlation * sd_y / sd_x, sd_y * (1.0 - correlation * correlation).sqrt())
    }
}
