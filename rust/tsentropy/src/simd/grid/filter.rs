//! The convolution that turns binned values into a Gaussian kernel sum.

use std::ops::Range;

use super::precision::{BAND, Precision};
use crate::simd::lanes::{PADDING, Real, Simd, Vector};
use crate::simd::spline::{Gaussian, filter_weight};

/// The weights that are applied to a band of nodes in one unrolled step.
const TAPS_AT_ONCE: usize = 3;
/// How far such a step can read beyond the cells that it needs.
pub(super) const STRIP_MARGIN: usize = BAND + TAPS_AT_ONCE;

/// Replaces each distance, in steps, by the filter's weight there. They fill whole vectors.
#[inline(always)]
pub(super) fn into_weights<S: Simd, T: Precision>(simd: S, distances: &mut [T], kernel: Gaussian) {
    let precision = T::Vector::<S>::constant(simd, 1.0 / kernel.filter_variance(T::SUPPORT));
    for chunk in distances.chunks_exact_mut(T::Vector::<S>::LANES) {
        filter_weight::<S, T>(T::Vector::load(simd, chunk), precision, T::SUPPORT).store(chunk);
    }
}

/// Σ_k `scalars[k]` × `vectors[k..]`, with a sum for each place in the scalars. They stay in registers.
#[inline(always)]
pub(super) fn outer_products<'a, S: Simd, T: Real>(
    simd: S,
    scalars: impl Iterator<Item = &'a [T]>,
    vectors: &[T],
) -> [T::Vector<S>; BAND] {
    let mut sums = [T::Vector::splat(simd, T::default()); BAND];
    for (scalars, vector) in scalars.zip(vectors.windows(T::Vector::<S>::LANES)) {
        let vector = T::Vector::load(simd, vector);
        for (sum, &scalar) in sums.iter_mut().zip(&scalars[..BAND]) {
            *sum = vector.mul_add(T::Vector::splat(simd, scalar), *sum);
        }
    }
    sums
}

/// Node k lies on cell k, and the nodes go on beyond both ends of the cells.
#[derive(Default)]
pub(super) struct Filter<T> {
    /// The weights from `-radius` to `radius`, between paddings of zeros.
    weights: Vec<T>,
    radius: isize,
    /// The kernel that they are for. A marginal one is often the same at every lag.
    kernel: Option<Gaussian>,
}

impl<T: Precision> Filter<T> {
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, simd: S, kernel: Gaussian) {
        if self.kernel.replace(kernel) == Some(kernel) {
            return;
        }
        let lanes = T::Vector::<S>::LANES;
        let radius = kernel.filter_radius(T::SUPPORT);
        let taps = 2 * radius + 1;
        self.radius = radius as isize;
        self.weights.resize(taps + 2 * PADDING, T::default());
        let weights = &mut self.weights[PADDING..];
        let whole_vectors = &mut weights[..taps.next_multiple_of(lanes)];
        let mut distances = T::Vector::<S>::counting_from(simd, -(self.radius as f64));
        for chunk in whole_vectors.chunks_exact_mut(lanes) {
            distances.store(chunk);
            distances = distances + T::Vector::<S>::constant(simd, lanes as f64);
        }
        into_weights(simd, whole_vectors, kernel);
        weights[taps..][..PADDING].fill(T::default());
    }

    /// Those of the `cells` that reach one of the `count` nodes from `first`.
    #[inline(always)]
    pub(super) fn sources(&self, first: isize, count: usize, cells: Range<usize>) -> Range<usize> {
        let start = (first - self.radius).clamp(cells.start as isize, cells.end as isize);
        let end = (first + count as isize + self.radius).clamp(start, cells.end as isize);
        start as usize..end as usize
    }

    /// The weights at the nodes from `first`: of the last of some `sources` and, one place further on
    /// for each, of those before it.
    #[inline(always)]
    pub(super) fn weights(&self, first: isize, sources: &Range<usize>) -> &[T] {
        let centre = PADDING as isize + self.radius;
        &self.weights[(centre + first + 1 - sources.end as isize) as usize..]
    }

    /// The filtered `totals` at a vector of nodes from `first`.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, simd: S, totals: &[T], first: isize) -> T::Vector<S> {
        let lanes = T::Vector::<S>::LANES;
        let sources = self.sources(first, lanes, 0..totals.len());
        let mut sum = T::Vector::splat(simd, T::default());
        if sources.is_empty() {
            return sum;
        }
        let weights = self.weights(first, &sources).windows(lanes);
        for (&total, weights) in totals[sources].iter().rev().zip(weights) {
            // An addition waits less for the last sum than a fused multiply-add would.
            sum = sum + T::Vector::load(simd, weights) * T::Vector::splat(simd, total);
        }
        sum
    }

    /// The filtered `strip` at the band of nodes from `first`. The strip has a vector for each cell, and
    /// [`STRIP_MARGIN`] more at each end. Those within that margin of `cells`, but not among them, are zero.
    #[inline(always)]
    pub(super) fn apply_down<S: Simd>(
        &self,
        simd: S,
        strip: &[T],
        cells: Range<usize>,
        first: isize,
    ) -> [T::Vector<S>; BAND] {
        let lanes = T::Vector::<S>::LANES;
        let mut sums = [T::Vector::splat(simd, T::default()); BAND];

        // Tap t takes node k to cell k + t - radius.
        let cell_of_first = first - self.radius;
        let start = (cells.start as isize - cell_of_first - (BAND - 1) as isize).max(0);
        let end = (cells.end as isize - cell_of_first).min(2 * self.radius + 1);
        if start >= end {
            return sums;
        }
        let taps = ((end - start) as usize).next_multiple_of(TAPS_AT_ONCE);
        let weights = &self.weights[PADDING + start as usize..][..taps];
        let mut rest = &strip[(STRIP_MARGIN as isize + cell_of_first + start) as usize * lanes..];
        for weights in weights.as_chunks::<TAPS_AT_ONCE>().0 {
            let inputs = &rest[..(BAND + TAPS_AT_ONCE - 1) * lanes];
            rest = &rest[TAPS_AT_ONCE * lanes..];
            for (k, &weight) in weights.iter().enumerate() {
                let weight = T::Vector::splat(simd, weight);
                for (node, sum) in sums.iter_mut().enumerate() {
                    *sum =
                        T::Vector::load(simd, &inputs[(node + k) * lanes..]).mul_add(weight, *sum);
                }
            }
        }
        sums
    }
}
