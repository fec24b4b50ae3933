//! The spread of pairs of values.

use crate::numeric::moments::{covariance, sd};
use crate::{Error, Result};

/// The second moments of pairs that span the plane.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub(super) sd_a: f64,
    pub(super) sd_b: f64,
    pub(super) correlation: f64,
}

impl Spread {
    pub(super) fn of(a: &[f64], b: &[f64]) -> Result<Self> {
        let (sd_a, sd_b) = (sd(a), sd(b));
        let correlation = covariance(a, b) / sd_a / sd_b;
        // A constant column gives NaN, which fails this test too.
        if 1.0 - correlation * correlation > 1e-10 {
            return Ok(Self { sd_a, sd_b, correlation });
        }
        Err(Error::degenerate(
            "the pairs are collinear (they lie on a straight line), so no bandwidth can be \
             selected for them; remove the trend or the duplicate series, or use the diagonal \
             reference bandwidth in srho",
        ))
    }
}
