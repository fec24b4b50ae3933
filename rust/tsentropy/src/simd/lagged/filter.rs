//! A symmetric convolution of a sequence of vectors, with its own weights in each lane.

use crate::simd::aligned::Aligned;
use crate::simd::lanes::{F32, PADDING, Simd, Vector};
use crate::simd::spline::{Gaussian, filter_weight};

/// The nodes that are filtered together.
pub(super) const BAND: usize = 8;

/// Node k lies on cell k, and the nodes go on beyond both ends of the cells.
#[derive(Default)]
pub(super) struct Filter {
    /// A vector for each distance from `-radius` to `radius`, between `BAND - 1` of zeros.
    weights: Aligned<f32>,
    radius: usize,
}

impl Filter {
    #[inline(always)]
    fn clear(&mut self, radius: usize, lanes: usize) {
        self.radius = radius;
        self.weights.get((2 * (radius + BAND) - 1) * lanes).fill(0.0);
    }

    #[inline(always)]
    fn set_weight<S: Simd>(&mut self, distance: usize, weight: F32<S>) {
        let (lanes, centre) = (F32::<S>::LANES, self.radius + BAND - 1);
        let weights = self.weights.get((2 * centre + 1) * lanes);
        weight.store(&mut weights[(centre - distance) * lanes..]);
        weight.store(&mut weights[(centre + distance) * lanes..]);
    }

    /// For kernels with these `sds`, one for each lane, after binning by a spline of this `support`. All
    /// reach as far as the `widest`.
    #[inline(always)]
    pub(super) fn set_gaussian<S: Simd>(
        &mut self,
        simd: S,
        sds: &[f64],
        widest: Gaussian,
        support: usize,
    ) {
        let mut precisions = [0.0; PADDING];
        for (precision, &sd) in precisions.iter_mut().zip(sds) {
            *precision = (1.0 / Gaussian { sd, ..widest }.filter_variance(support)) as f32;
        }
        let precisions = F32::load(simd, &precisions);
        self.clear(widest.filter_radius(support), F32::<S>::LANES);
        for distance in 0..=self.radius {
            let steps = F32::splat(simd, distance as f32);
            self.set_weight(distance, filter_weight::<S, f32>(steps, precisions, support));
        }
    }

    /// The same `weights` in every lane, from the centre outward.
    #[inline(always)]
    pub(super) fn set_symmetric<S: Simd>(&mut self, simd: S, weights: &[f64]) {
        self.clear(weights.len() - 1, F32::<S>::LANES);
        for (distance, &weight) in weights.iter().enumerate() {
            self.set_weight(distance, F32::constant(simd, weight));
        }
    }

    /// The filtered `cells` at the band of nodes from `first`.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, simd: S, cells: &[f32], first: isize) -> [F32<S>; BAND] {
        let lanes = F32::<S>::LANES;
        let mut sums = [F32::splat(simd, 0.0); BAND];

        let farthest_back = first - self.radius as isize;
        let start = farthest_back.max(0);
        let end = (first + (BAND + self.radius) as isize).min((cells.len() / lanes) as isize);
        if start >= end {
            return sums;
        }
        // The weights of a cell are consecutive, from that at the band's last node to that at its first.
        let mut weights = &self.weights.all()[(start - farthest_back) as usize * lanes..];
        for cell in cells[start as usize * lanes..end as usize * lanes].chunks_exact(lanes) {
            let (cell, window) = (F32::load(simd, cell), &weights[..BAND * lanes]);
            for node in 0..BAND {
                let weight = F32::load(simd, &window[(BAND - 1 - node) * lanes..]);
                sums[node] = cell.mul_add(weight, sums[node]);
            }
            weights = &weights[lanes..];
        }
        sums
    }
}
