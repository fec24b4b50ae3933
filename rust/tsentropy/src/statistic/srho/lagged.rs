//! The integrals of consecutive lags at once, on the [`SMOOTH_MESH`]. For a short series that is quicker
//! than the dense grid of one lag after another.

use std::ops::Range;

use super::dense::Widths;
use super::mesh::{SMOOTH_MESH, has_deep_valley};
use super::pairs::Estimate;
use crate::Result;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::simd::grid::Precision;
use crate::simd::lagged::{Axis, Coordinate, LaggedGrid, MAX_LAGS};

const SUPPORT: usize = <f32 as Precision>::SUPPORT;
/// The narrowest kernel sets the step, and the widest the reach of every filter.
const MAX_WIDTH_RATIO: f64 = 3.0;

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
    fn has_like_widths(&self) -> bool {
        let (narrowest, widest) = extremes(self.joint);
        widest.max(self.marginal) <= MAX_WIDTH_RATIO * narrowest.min(self.marginal)
    }

    /// With the longest step that serves every lag.
    fn coordinate(&self) -> Coordinate<'a> {
        let narrowest = extremes(self.joint).0;
        let step = Widths { joint: narrowest, marginal: self.marginal }.step(SMOOTH_MESH);
        Coordinate {
            axis: Axis::new(self.values, self.slots, step),
            joint: std::array::from_fn(|lane| self.joint.get(lane).unwrap_or(&narrowest) / step),
            marginal: self.marginal / step,
            cutoff: SMOOTH_MESH.cutoff,
        }
    }
}

/// Whether so many `lags` of `n` values take less time at once than in turn. The costs are in cycles of
/// AVX2, whatever the instruction set, so that every machine chooses alike.
fn is_quicker([x, y]: &[Coordinate<'_>; 2], n: usize, lags: usize) -> bool {
    let (n, y_cells) = (n as f64, y.axis.n_cells(SUPPORT) as f64);
    let nodes = x.nodes(SUPPORT).len() as f64 * y.nodes(SUPPORT).len() as f64;
    let at_once = lags.div_ceil(8) as f64 * (3.0 * n * y_cells + 13.0 * nodes);
    let in_turn = lags as f64 * (16.0 * n + 5.0 * nodes.min(6400.0));
    std::env::var("LAGGED").map_or(at_once < in_turn, |v| v == "1")
}

/// At each of up to [`MAX_LAGS`] `lags`, or `None` if the values do not suit the mesh or one lag at a
/// time is quicker.
pub(super) fn integrate(
    grid: &mut LaggedGrid,
    sides: [Side<'_>; 2],
    lags: Range<i64>,
    ctx: Context<'_>,
) -> Result<Option<[Estimate; MAX_LAGS]>> {
    if !sides.iter().all(Side::has_like_widths) {
        return Ok(None);
    }
    let coordinates = sides.each_ref().map(Side::coordinate);
    if !is_quicker(&coordinates, sides[0].values.len(), sides[0].joint.len()) {
        return Ok(None);
    }
    if coordinates.iter().any(|coordinate| has_deep_valley(&coordinate.axis.histogram())) {
        return Ok(None);
    }
    grid.count::<SUPPORT>(coordinates.map(|coordinate| coordinate.axis), lags, ctx)?;
    let integrals = grid.integrals(coordinates.each_ref(), true, ctx)?;
    Ok(Some(integrals.map(|integral| SMOOTH_MESH.estimate(integral.srho, integral.aliasing))))
}
