//! The fine and the coarse part: S_rho of a Gaussian kernel estimate against the product of its own
//! marginals.

use std::ops::Range;

use crate::Result;
use crate::bandwidth::reference;
use crate::base::execution::Context;
use crate::settings::INNOVATION;
use crate::simd::lagged::{Axis, Coordinate, LaggedGrid, MAX_LAGS};

/// The longest step between nodes, in bandwidths.
const STEP: f64 = 0.6;
/// Where the kernels are cut off, in bandwidths.
const CUTOFF: f64 = 5.2;
/// That of the cubic B-spline.
const SUPPORT: usize = 4;

/// For a kernel whose bandwidth is so many `steps`.
fn coordinate(axis: Axis<'_>, steps: f64) -> Coordinate<'_> {
    Coordinate { axis, joint: [steps; MAX_LAGS], marginal: steps, cutoff: CUTOFF }
}

/// Both parts at each of up to [`MAX_LAGS`] `lags`, by which the `shocks` follow the `scores`. The two
/// series have the same `slots`.
pub(super) fn fine_and_coarse(
    grid: &mut LaggedGrid,
    [scores, shocks]: [&[f64]; 2],
    slots: Option<&[u32]>,
    lags: Range<usize>,
    ctx: Context<'_>,
) -> Result<[[f64; MAX_LAGS]; 2]> {
    let unit = reference::bivariate(shocks.len());
    let axis = |values, bandwidth: f64| Axis::new(values, slots, STEP * unit * bandwidth);
    let later = coordinate(axis(shocks, INNOVATION.shock_bandwidth), 1.0 / STEP);
    let fine = coordinate(axis(scores, INNOVATION.fine_bandwidth), 1.0 / STEP);
    grid.count::<SUPPORT>([fine.axis, later.axis], lags.start as i64..lags.end as i64, ctx)?;
    let of_fine = grid.integrals([&fine, &later], false, ctx)?;

    // The coarse table follows from the fine one, if its step is a whole multiple.
    let ratio = INNOVATION.coarse_bandwidth / INNOVATION.fine_bandwidth;
    let factor = (ratio as usize).max(1);
    grid.coarsen(fine.axis, factor, ctx.isa);
    let coarse = coordinate(fine.axis.coarser(factor), ratio / factor as f64 / STEP);
    let of_coarse = grid.integrals([&coarse, &later], false, ctx)?;
    Ok([of_fine, of_coarse].map(|integrals| integrals.map(|integral| integral.srho)))
}
