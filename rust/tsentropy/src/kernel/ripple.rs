//! The content of a sampled function near the Nyquist frequency.
//!
//! The trapezoid rule's error is the integrand's spectrum at twice that frequency, so a small
//! ripple shows a smaller error. Comparing even with odd nodes measures the same thing, but there
//! two features can cancel. Here they cannot, as the filter is local and its output is summed in
//! absolute value.

use super::lanes::PADDING;
use super::lanes::{F64, Simd};
use crate::base::isa::Isa;

/// Half the order of the difference filter. A lower order lets the smooth bulk through.
const REACH: usize = 24;

/// The central difference of order 2 `REACH`, from its centre outward, with gain 1 at Nyquist.
const TAPS: [f64; REACH + 1] = {
    let mut taps = [0.0; REACH + 1];
    taps[REACH] = 1.0 / (1u64 << (2 * REACH)) as f64;
    let mut k = REACH;
    while k > 0 {
        taps[k - 1] = -taps[k] * (REACH + k) as f64 / (REACH - k + 1) as f64;
        k -= 1;
    }
    taps
};

/// The L1 norm of the high-order difference of `samples`, which are taken as zero beyond their
/// ends. `padded` is working memory.
pub(crate) fn ripple(isa: Isa, samples: impl Iterator<Item = f64>, padded: &mut Vec<f64>) -> f64 {
    padded.clear();
    padded.extend([0.0; REACH]);
    padded.extend(samples);
    let len = padded.len() - REACH;
    padded.extend([0.0; REACH + PADDING]);
    dispatch!(isa, |simd| filtered_norm(simd, padded, len))
}

#[inline(always)]
fn filtered_norm<S: Simd>(simd: S, padded: &[f64], len: usize) -> f64 {
    let mut norm = F64::splat(simd, 0.0);
    for start in (0..len).step_by(F64::<S>::LANES) {
        let window = &padded[start..start + 2 * REACH + F64::<S>::LANES];
        let mut output = F64::load(simd, &window[REACH..]) * F64::splat(simd, TAPS[0]);
        for k in 1..=REACH {
            let both =
                F64::load(simd, &window[REACH - k..]) + F64::load(simd, &window[REACH + k..]);
            output = both.mul_add(F64::splat(simd, TAPS[k]), output);
        }
        norm = norm + output.abs();
    }
    norm.sum()
}
