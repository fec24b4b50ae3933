//! An indicator of aliasing error: the content of a sampled function near the Nyquist frequency.
//!
//! The trapezoid rule's error is the integrand's spectrum at twice that frequency, so a small
//! indicator shows a smaller error. Comparing even with odd nodes measures the same thing, but
//! there two features can cancel. Here they cannot, as the filter is local and its output is summed
//! in absolute value.

use super::lanes::{PADDING, Real, Simd, Vector};
use crate::base::isa::Isa;

/// Half the order of the difference filter. A lower order lets the low frequencies through.
const RADIUS: usize = 24;

/// The central difference of order 2 `RADIUS`, from its centre outward, with gain 1 at Nyquist.
pub(super) const TAPS: [f64; RADIUS + 1] = {
    let mut taps = [0.0; RADIUS + 1];
    taps[RADIUS] = 1.0 / (1u64 << (2 * RADIUS)) as f64;
    let mut k = RADIUS;
    while k > 0 {
        taps[k - 1] = -taps[k] * (RADIUS + k) as f64 / (RADIUS - k + 1) as f64;
        k -= 1;
    }
    taps
};

/// An integrand on a grid, summed along each row, and down each column over the even and the odd rows.
#[derive(Default)]
pub(crate) struct Totals<T> {
    pub(super) rows: Vec<T>,
    pub(super) columns: [Vec<T>; 2],
    /// Working memory: the rows, and the sum and the difference of the columns, each between zeros.
    padded: [Vec<T>; 3],
}

impl<T: Real> Totals<T> {
    pub(crate) fn sum(&self) -> f64 {
        let (fours, rest) = self.rows.as_chunks::<4>();
        let mut partial = [0.0; 4];
        for rows in fours {
            for (sum, &row) in partial.iter_mut().zip(rows) {
                *sum += row.into();
            }
        }
        partial.into_iter().chain(rest.iter().map(|&row| row.into())).sum()
    }

    /// The L1 norm of the high-order differences along both axes.
    pub(crate) fn aliasing(&mut self, isa: Isa) -> f64 {
        let [even, odd] = &self.columns;
        let len = self.rows.len().max(even.len());
        for samples in &mut self.padded {
            samples.clear();
            samples.resize(len + 2 * RADIUS + PADDING, T::default());
        }
        let [rows, sums, differences] = &mut self.padded;
        rows[RADIUS..][..self.rows.len()].copy_from_slice(&self.rows);
        // The difference of even and odd rows shows a valley that runs diagonally.
        let slots = sums[RADIUS..].iter_mut().zip(&mut differences[RADIUS..]);
        for ((sum, difference), (&even, &odd)) in slots.zip(even.iter().zip(odd)) {
            (*sum, *difference) = (even + odd, even - odd);
        }
        dispatch!(isa, |simd| filtered_norm(simd, &self.padded, len))
    }
}

/// The three series are filtered together, so that no sum waits for its last term.
#[inline(always)]
fn filtered_norm<S: Simd, T: Real>(simd: S, padded: &[Vec<T>; 3], len: usize) -> f64 {
    let lanes = T::Vector::<S>::LANES;
    let taps = TAPS.map(T::narrowed);
    let mut norm = T::Vector::constant(simd, 0.0);
    for start in (0..len).step_by(lanes) {
        let span = start..start + 2 * RADIUS + lanes;
        let windows = [&padded[0][span.clone()], &padded[1][span.clone()], &padded[2][span]];
        let mut outputs = [T::Vector::splat(simd, taps[0]); 3];
        for (output, window) in outputs.iter_mut().zip(windows) {
            *output = *output * T::Vector::load(simd, &window[RADIUS..]);
        }
        for k in 1..RADIUS + 1 {
            for (output, window) in outputs.iter_mut().zip(windows) {
                let both = T::Vector::load(simd, &window[RADIUS - k..])
                    + T::Vector::load(simd, &window[RADIUS + k..]);
                *output = both.mul_add(T::Vector::splat(simd, taps[k]), *output);
            }
        }
        for output in outputs {
            norm = norm + output.abs();
        }
    }
    norm.sum().into()
}
