//! A marginal kernel sum at the nodes of an axis.

use super::window::{CENTRE, Placed, RUN, SPAN, WINDOW, Window, weights};
use crate::base::isa::Isa;
use crate::kernel::lanes::{F32, Simd};

/// One window of a marginal kernel.
#[derive(Clone, Copy)]
pub(crate) struct MarginalBell {
    /// The step over the kernel's sd.
    pub(crate) pitch: f32,
    /// The window starts this many nodes after the value's own.
    pub(crate) shift: isize,
    /// 1 to add the kernel, or -1 to take it away.
    pub(crate) sign: f64,
}

/// Adds each value's Gaussian to `density`, which has an entry per node.
pub(crate) fn add_marginal(
    isa: Isa,
    values: Placed<'_>,
    bell: MarginalBell,
    density: &mut [f64],
    by_cell: &mut Vec<Window>,
) {
    dispatch!(isa, |simd| add_marginal_with(simd, values, bell, density, by_cell));
}

#[inline(always)]
fn add_marginal_with<S: Simd>(
    simd: S,
    values: Placed<'_>,
    MarginalBell { pitch, shift, sign }: MarginalBell,
    density: &mut [f64],
    by_cell: &mut Vec<Window>,
) {
    let n_cells = density.len() + 1 - WINDOW;
    let centre = CENTRE - shift as f32;
    let one = F32::splat(simd, 1.0);
    if values.cells.len() < n_cells {
        for (&cell, &offset) in values.cells.iter().zip(values.offsets) {
            let mut window = [0.0; SPAN];
            for first in (0..WINDOW).step_by(F32::<S>::LANES) {
                weights(simd, first, centre + offset, pitch).store(&mut window[first..]);
            }
            add_window(&window, sign, &mut density[(cell as usize).wrapping_add_signed(shift)..]);
        }
        return;
    }
    for (cells, offsets) in values.cells.chunks(RUN).zip(values.offsets.chunks(RUN)) {
        by_cell.clear();
        by_cell.resize(n_cells, [0.0; SPAN]);
        for (&cell, &offset) in cells.iter().zip(offsets) {
            let window = &mut by_cell[(cell as usize).wrapping_add_signed(shift)];
            for first in (0..WINDOW).step_by(F32::<S>::LANES) {
                weights(simd, first, centre + offset, pitch).accumulate(one, &mut window[first..]);
            }
        }
        for (cell, window) in by_cell.iter().enumerate() {
            add_window(window, sign, &mut density[cell..]);
        }
    }
}

#[inline(always)]
fn add_window(window: &Window, sign: f64, density: &mut [f64]) {
    for (node, &weight) in density[..WINDOW].iter_mut().zip(window) {
        *node += sign * f64::from(weight);
    }
}
