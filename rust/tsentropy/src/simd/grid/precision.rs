//! The spline and the layout of its weights, in single and in double precision.

use crate::simd::lanes::Real;
use crate::simd::spline::{MAX_SUPPORT, Pieces, pieces};

/// The x cells or nodes that are filtered together.
pub(super) const BAND: usize = 8;

/// The spline that suits single or double precision.
pub(crate) trait Precision: Real {
    /// The cells that one value has weight in. The spline's degree is one less.
    const SUPPORT: usize;
    /// A value's weights are kept in a window of this many cells: a multiple of [`BAND`].
    const WINDOW: usize;

    /// Values whose first cells are in one group of this many have their windows in the same place.
    const GROUP: usize = Self::WINDOW - Self::SUPPORT + 1;
    const PIECES: Pieces<f64> = pieces(Self::SUPPORT, Self::GROUP - 1);
}

/// At two steps to the sd, a kernel is right to 1e-5 of its peak.
impl Precision for f32 {
    const SUPPORT: usize = 6;
    const WINDOW: usize = BAND;
}

/// At three steps to the sd, a kernel is right to 1e-10 of its peak.
impl Precision for f64 {
    const SUPPORT: usize = MAX_SUPPORT;
    const WINDOW: usize = 2 * BAND;
}
