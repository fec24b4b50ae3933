//! The pairs of values at one lag, and an estimate from them.

use std::ops::Range;

use crate::bandwidth::JointBandwidth;

/// The positions in x and in y of the pairs (x_t, y_{t+lag}).
pub(super) fn paired(n: usize, lag: i64) -> (Range<usize>, Range<usize>) {
    let shift = lag.unsigned_abs() as usize;
    if lag >= 0 { (0..n - shift, shift..n) } else { (shift..n, 0..n - shift) }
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

/// A value of the integral and a bound on its error.
#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: f64,
    pub(super) error: f64,
}

impl Estimate {
    pub(super) fn is_within(self, tol: f64) -> bool {
        self.error <= (tol * (self.value - self.error)).max(1e-12)
    }
}

impl Densities<'_> {
    /// With the two coordinates exchanged, which leaves S_rho as it is.
    pub(super) fn exchanged(self) -> Self {
        let joint = JointBandwidth { sd_x: self.joint.sd_y, sd_y: self.joint.sd_x, ..self.joint };
        Self { a: self.b, b: self.a, h_a: self.h_b, h_b: self.h_a, joint }
    }

    /// The joint kernel's regression of b on a, and its sd about that line.
    pub(super) fn conditional(&self) -> (f64, f64) {
        let JointBandwidth { sd_x, sd_y, correlation } = self.joint;
        (correlation * sd_y / sd_x, sd_y * (1.0 - correlation * correlation).sqrt())
    }
}
