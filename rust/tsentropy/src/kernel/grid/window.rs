//! The nodes that a value reaches along one axis, and its weights at them.

use crate::kernel::lanes::PADDING;
use crate::kernel::lanes::{F32, HALF_LOG2_E, Simd};

/// Nodes that one value reaches on each axis: those numbered from its cell onward.
pub(crate) const WINDOW: usize = 28;
/// The window in whole vectors.
pub(super) const SPAN: usize = WINDOW.next_multiple_of(PADDING);
/// Where in its window the centre of a cell is.
pub(super) const CENTRE: f32 = (WINDOW - 1) as f32 / 2.0;
/// The offsets at which the polynomials are exact: Gauss's points on a band and on a cell, so that
/// the error is zero on average. It is at most 7e-5 of the peak; a cubic across a whole band would
/// break the default tolerance on data with an atom.
pub(super) const KNOTS_X: [f32; TERMS] =
    [-0.906_179_85, 0.906_179_85, -0.538_469_3, 0.538_469_3, 0.0];
pub(super) const KNOTS_Y: [f32; 4] = [-0.430_568_16, 0.430_568_16, -0.169_990_52, 0.169_990_52];
/// Rows kept for a band: one per power of the offset in x.
pub(super) const TERMS: usize = 5;
/// Terms in a single-precision sum before it is carried to a second one. This keeps the rounding
/// error of a long series at that of a short one.
pub(super) const RUN: usize = 2048;

/// A weight for each node of a window, then zeros.
pub(crate) type Window = [f32; SPAN];

/// The position of each node in a window. The padding is too far away to get any weight.
const NODES: Window = {
    let mut nodes = [1e6; SPAN];
    let mut j = 0;
    while j < WINDOW {
        nodes[j] = j as f32;
        j += 1;
    }
    nodes
};

/// Values placed on an axis, with offsets in [-1/2, 1/2].
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) cells: &'a [u32],
    pub(crate) offsets: &'a [f32],
}

/// The Gaussian at the nodes from `first` on, for a value at `position` in the window. `pitch` is
/// the step over the bandwidth.
#[inline(always)]
pub(super) fn weights<S: Simd>(simd: S, first: usize, position: f32, pitch: f32) -> F32<S> {
    let distance = F32::load(simd, &NODES[first..]) - F32::splat(simd, position);
    (distance * distance * F32::splat(simd, pitch * pitch * HALF_LOG2_E as f32)).exp2::<6>()
}

/// `[p][j]` is the coefficient of the offset's p-th power in the weight at node j.
pub(super) type Polynomials<const T: usize> = [Window; T];

/// For offsets from `centre`.
#[inline(always)]
pub(super) fn fit_polynomials<S: Simd, const T: usize>(
    simd: S,
    centre: f32,
    knots: [f32; T],
    pitch: f32,
) -> Polynomials<T> {
    let mut polynomials = [[0.0; SPAN]; T];
    for first in (0..WINDOW).step_by(F32::<S>::LANES) {
        let mut terms = [F32::splat(simd, 0.0); T];
        for p in 0..T {
            terms[p] = weights(simd, first, centre + knots[p], pitch);
        }
        // Newton's divided differences, then his form multiplied out.
        for order in 1..T {
            for p in (order..T).rev() {
                terms[p] = (terms[p] - terms[p - 1])
                    * F32::splat(simd, 1.0 / (knots[p] - knots[p - order]));
            }
        }
        for knot in (0..T - 1).rev() {
            for p in knot..T - 1 {
                terms[p] = terms[p + 1].mul_add(F32::splat(simd, -knots[knot]), terms[p]);
            }
        }
        for p in 0..T {
            terms[p].store(&mut polynomials[p][first..]);
        }
    }
    polynomials
}
