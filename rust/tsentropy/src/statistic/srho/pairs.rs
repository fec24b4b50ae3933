//! The pairs of values at one lag.

use std::ops::Range;

use crate::bandwidth::JointBandwidth;

/// The positions in x and in y of the pairs (x_t, y_{t+lag}).
pub(super) fn paired(n: usize, lag: i64) -> (Range<usize>, Range<usize>) {
    let shift = lag.unsigned_abs() as usize;
    if lag >= 0 { (0..n - shift, shift..n) } else { (shift..n, 0..n - shift) }
}

/// The values of a series that are paired at one lag.
#[derive(Clone)]
pub(super) enum Kept<'a> {
    Stretch(Range<usize>),
    /// Increasing positions.
    Scattered(&'a [u32]),
}

/// The pairs at one lag and the bandwidths of their three density estimates.
#[derive(Clone, Copy)]
pub(super) struct Densities<'a> {
    pub(super) a: &'a [f64],
    pub(super) b: &'a [f64],
    pub(super) h_a: f64,
    pub(super) h_b: f64,
    pub(super) joint: JointBandwidth,
}

impl Densities<'_> {
    /// The joint kernel's regression of b on a, and its sd about that line.
    pub(super) fn conditional(&self) -> (f64, f64) {
        let JointBandwidth { sd_x, sd_y, correlation } = self.joint;
        (correlation * sd_y / sd_x, sd_y * (1.0 - correlation * correlation).sqrt())
    }
}
