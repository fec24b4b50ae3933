//! What the grid is told of each coordinate of the pairs.

use super::window::Placed;
use crate::kernel::lanes::{F32, Simd};

/// One coordinate of the pairs.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate<'a> {
    pub(crate) values: Placed<'a>,
    /// The step over the joint kernel's sd.
    pub(crate) pitch: f32,
    /// The marginal kernel sum at each node.
    pub(crate) marginal: &'a [f64],
    /// The factor that puts `marginal` on the scale of the joint kernel sum.
    pub(crate) scale: f64,
}

impl Coordinate<'_> {
    /// Writes the square root of the scaled marginal, then zeros.
    #[inline(always)]
    pub(super) fn roots<S: Simd>(&self, simd: S, roots: &mut [f32]) {
        roots.fill(0.0);
        for (root, density) in roots.iter_mut().zip(self.marginal) {
            *root = (density * self.scale) as f32;
        }
        for chunk in roots.chunks_exact_mut(F32::<S>::LANES) {
            F32::load(simd, chunk).max(F32::splat(simd, 0.0)).sqrt().store(chunk);
        }
    }
}
