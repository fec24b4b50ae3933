//! The integrals of consecutive lags at once, on the coarsest mesh. If the lags fill the lanes of a
//! vector, that is quicker than the dense grid of one lag after another.

use std::ops::Range;

use super::dense::{SHARED_STEPS, Widths};
use super::mesh::SMOOTH_MESH;
use super::pairs::Estimate;
use crate::Result;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::simd::grid::Precision;
use crate::simd::lagged::{Axis, Coordinate, LaggedGrid, MAX_LAGS};

const SUPPORT: usize = <f32 as Precision>::SUPPORT;

/// A series as one coordinate of the pairs at several lags.
pub(super) struct Side<'a> {
    pub(super) values: &'a [f64],
    /// The time of each value, if there are gaps or segments.
    pub(super) slots: Option<&'a [u32]>,
    /// The sd of the joint kernel at each lag.
    pub(super) joint: &'a [f64],
    pub(super) marginal: f64,
}

impl<'a> Side<'a> {
    /// With the longest step that serves every lag.
    fn coordinate(&self) -> Coordinate<'a> {
        let narrowest = extremes(self.joint).0;
        let step = SHARED_STEPS.end()
            * Widths { joint: narrowest, marginal: self.marginal }.step(SMOOTH_MESH);
        Coordinate {
            axis: Axis::new(self.values, self.slots, step),
            joint: std::array::from_fn(|lane| self.joint.get(lane).unwrap_or(&narrowest) / step),
            marginal: self.marginal / step,
            cutoff: SMOOTH_MESH.cutoff,
        }
    }
}

/// Whether so many `lags` of `n` values take less time at once than in turn. The costs are in cycles of
/// AVX2, whatever the instruction set, so that every machine chooses alike. One lag at a time
/// skips the empty parts of a large grid.
fn is_quicker([x, y]: &[Coordinate<'_>; 2], n: usize, lags: usize) -> bool {
    let (n, y_cells) = (n as f64, y.axis.n_cells(SUPPORT) as f64);
    let nodes = x.nodes(SUPPORT).len() as f64 * y.nodes(SUPPORT).len() as f64;
    let at_once = lags.div_ceil(8) as f64 * (3.0 * n * y_cells + 13.0 * nodes);
    let in_turn = lags as f64 * (15.0 * n + 2.5 * nodes.min(4000.0));
    at_once < in_turn
}

/// At each of up to [`MAX_LAGS`] `lags` of smooth series, or `None` if one lag at a time is quicker.
pub(super) fn integrate(
    grid: &mut LaggedGrid,
    sides: [Side<'_>; 2],
    lags: Range<i64>,
    ctx: Context<'_>,
) -> Result<Option<[Estimate; MAX_LAGS]>> {
    let coordinates = sides.each_ref().map(Side::coordinate);
    if !is_quicker(&coordinates, sides[0].values.len(), sides[0].joint.len()) {
        return Ok(None);
    }
    grid.count::<SUPPORT>(coordinates.map(|coordinate| coordinate.axis), lags, ctx)?;
    let integrals = grid.integrals(coordinates.each_ref(), true, ctx)?;
    Ok(Some(integrals.map(|integral| SMOOTH_MESH.estimate(integral.srho, integral.aliasing))))
}
