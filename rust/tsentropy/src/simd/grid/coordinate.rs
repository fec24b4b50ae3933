//! One coordinate of the pairs: its binned values and its kernels.

use std::ops::Range;

use super::axis::{Axis, Stencil};
use super::precision::Precision;
use crate::base::pairing::Kept;
use crate::simd::spline::Gaussian;

/// One coordinate of the pairs.
pub(crate) struct Coordinate<'a, T> {
    pub(crate) axis: &'a Axis<T>,
    pub(crate) kept: Kept<'a>,
    pub(crate) joint: Gaussian,
    pub(crate) marginal: Gaussian,
}

impl<T: Precision> Coordinate<'_, T> {
    #[inline(always)]
    pub(super) fn stencil(&self, pair: usize) -> Stencil<'_, T> {
        self.axis.stencil(self.kept.position(pair))
    }

    /// The nodes at which either kernel sum counts.
    pub(super) fn nodes(&self) -> Range<isize> {
        let widest = Gaussian { sd: self.joint.sd.max(self.marginal.sd), ..self.joint };
        widest.nodes(self.axis.n_cells, T::SUPPORT, 1)
    }
}
