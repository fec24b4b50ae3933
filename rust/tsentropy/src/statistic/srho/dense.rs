//! The integral on one dense grid of fixed fineness: the fast path at the default tolerance.
//!
//! It takes the form S = ½ ∫∫ (√f_ab - √(f_a f_b))², which single precision can carry because
//! nothing cancels. Each series is placed on its axis once for all lags. The result comes with a
//! bound on its error, and a caller that needs better turns to [`super::sparse`].

use std::f64::consts::TAU;
use std::mem::take;
use std::ops::{Range, RangeInclusive};

use super::pairs::{Densities, Kept};
use crate::Result;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::pairing::gather;
use crate::kernel::grid::{Coordinate, Grid, MarginalBell, Placed, WINDOW, Window, add_marginal};
use crate::numeric::ROUNDER;

/// The step, in sds of the joint kernel.
const PITCH: f64 = 0.41;
/// Below this range the window cuts the kernel short; above it the grid is too coarse.
const JOINT_PITCHES: RangeInclusive<f64> = 0.39..=0.43;
/// A marginal kernel wider than this gets three windows side by side.
const ONE_WINDOW_PITCH: f64 = 0.38;
const MARGINAL_PITCHES: RangeInclusive<f64> = ONE_WINDOW_PITCH / 3.0..=0.75;
/// The most cells on an axis, before and after the empty stretches are closed up.
const MOST_RAW_CELLS: f64 = (1 << 18) as f64;
const MOST_CELLS: usize = 1536;

// The two lattices differ by the error of a grid twice as coarse, D. The error of their mean is at
// most COARSE_GAIN D + RELATIVE_ERROR S + WEIGHT_ERROR √S, where the last two terms cover a D that
// is small by chance, the finite window and the polynomial weights. The constants are empirical:
// the tests beside this file hold them against a far finer grid, on the hardest shapes known to us.
const COARSE_GAIN: f64 = 0.05;
const RELATIVE_ERROR: f64 = 4e-4;
const WEIGHT_ERROR: f64 = 4e-6;
/// No finer tolerance is worth trying here.
pub(super) const FINEST_TOL: f64 = 6e-4;

/// A value of the integral and a bound on its error.
#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: f64,
    pub(super) error: f64,
}

impl Estimate {
    pub(super) fn is_within(self, tol: f64) -> bool {
        self.error <= (tol * (self.value - self.error)).max(1e-12)
    }
}

/// Whether the series starts with few distinct values. Replicates of such data often tie with it,
/// and only the sparse path, which sorts and merges the pairs, gives them the same bits.
fn has_few_values(values: &[f64]) -> bool {
    let mut seen = [f64::NAN; 20];
    let mut count = 0;
    for &value in values.iter().take(256) {
        // Without an early exit, so that the comparisons are vectorised.
        if !seen.iter().fold(false, |found, &other| found | (other == value)) {
            let Some(slot) = seen.get_mut(count) else { return false };
            *slot = value;
            count += 1;
        }
    }
    true
}

/// Values placed on an evenly spaced axis, with their marginal kernel sum.
#[derive(Default)]
pub(super) struct Axis {
    /// Zero if the values are not placed.
    step: f64,
    marginal_pitch: f64,
    /// The nodes that the marginal kernel reaches beyond each end of the joint kernel's window.
    margin: usize,
    cells: Vec<u32>,
    offsets: Vec<f32>,
    marginal: Vec<f64>,
    renumbering: Vec<u32>,
    by_cell: Vec<Window>,
}

impl Axis {
    pub(super) fn clear(&mut self) {
        self.step = 0.0;
    }

    /// Places `values`, unless they or their bandwidths do not suit the dense grid.
    pub(super) fn lay(
        &mut self,
        values: &[f64],
        h: f64,
        joint_sd: f64,
        ctx: Context<'_>,
    ) -> Result<()> {
        self.clear();
        let step = PITCH * joint_sd;
        let (low, high) = extremes(values);
        let per_unit = 1.0 / step;
        let span = (high - low) * per_unit;
        if !MARGINAL_PITCHES.contains(&(step / h))
            || span > MOST_RAW_CELLS
            || has_few_values(values)
        {
            return Ok(());
        }
        self.margin = if step / h < ONE_WINDOW_PITCH { WINDOW } else { 0 };
        self.cells.resize(values.len(), 0);
        self.offsets.resize(values.len(), 0.0);
        for ((cell, offset), value) in self.cells.iter_mut().zip(&mut self.offsets).zip(values) {
            let position = (value - low) * per_unit;
            *cell = (position + ROUNDER).to_bits() as u32;
            *offset = (position - ((position + ROUNDER) - ROUNDER)) as f32;
        }
        let mut n_cells = (span + ROUNDER).to_bits() as u32 as usize + 1;
        if n_cells > 2 * WINDOW || self.margin > 0 {
            n_cells = self.close_gaps(n_cells);
        }
        if n_cells > MOST_CELLS {
            return Ok(());
        }
        ctx.check()?;
        self.step = step;
        self.marginal_pitch = step / h;
        let mut marginal = take(&mut self.marginal);
        let mut by_cell = take(&mut self.by_cell);
        marginal.clear();
        marginal.resize(n_cells + WINDOW - 1, 0.0);
        self.add_marginal(self.placed(0..values.len()), 1.0, &mut marginal, &mut by_cell, ctx);
        self.marginal = marginal;
        self.by_cell = by_cell;
        Ok(())
    }

    /// Adds `sign` times the marginal kernels of some of its values to `density`.
    fn add_marginal(
        &self,
        placed: Placed<'_>,
        sign: f64,
        density: &mut [f64],
        by_cell: &mut Vec<Window>,
        ctx: Context<'_>,
    ) {
        let pitch = self.marginal_pitch as f32;
        let margin = self.margin as isize;
        for shift in (-margin..=margin).step_by(WINDOW).filter(|_| !placed.cells.is_empty()) {
            let bell = MarginalBell { pitch, shift, sign };
            add_marginal(ctx.isa, placed, bell, density, by_cell);
        }
    }

    /// Shortens each empty stretch to the kernels' width, which changes no sum, and adds the
    /// margins. Gives the cells left.
    fn close_gaps(&mut self, n_cells: usize) -> usize {
        self.renumbering.clear();
        self.renumbering.resize(n_cells, 0);
        self.cells.iter().for_each(|&cell| self.renumbering[cell as usize] = 1);
        let mut previous = 0;
        let mut number = self.margin;
        for (cell, slot) in self.renumbering.iter_mut().enumerate().filter(|(_, slot)| **slot == 1)
        {
            number += (cell - previous).min(WINDOW + 2 + 2 * self.margin);
            *slot = number as u32;
            previous = cell;
        }
        self.cells.iter_mut().for_each(|cell| *cell = self.renumbering[*cell as usize]);
        number + 1 + self.margin
    }

    fn suits(&self, joint_sd: f64) -> bool {
        JOINT_PITCHES.contains(&(self.step / joint_sd))
    }

    fn placed(&self, range: Range<usize>) -> Placed<'_> {
        Placed { cells: &self.cells[range.clone()], offsets: &self.offsets[range] }
    }
}

/// Copies of the places of some values of an [`Axis`].
#[derive(Default)]
struct Picked {
    cells: Vec<u32>,
    offsets: Vec<f32>,
}

impl Picked {
    fn of(&mut self, axis: &Axis, positions: &[u32]) -> Placed<'_> {
        gather(&axis.cells, positions, &mut self.cells);
        gather(&axis.offsets, positions, &mut self.offsets);
        Placed { cells: &self.cells, offsets: &self.offsets }
    }
}

/// Writes the positions below `n` that are not among the increasing ones that are `kept`.
fn complement(kept: &[u32], n: usize, left_out: &mut Vec<u32>) {
    left_out.clear();
    left_out.resize(n + 1, 1);
    kept.iter().for_each(|&position| left_out[position as usize] = 0);
    // The flags are read ahead of where the positions are written, and no branch is taken.
    let mut count = 0;
    for position in 0..n {
        let flag = left_out[position];
        left_out[count] = position as u32;
        count += flag as usize;
    }
    left_out.truncate(count);
}

/// What one coordinate needs at one lag.
#[derive(Default)]
struct Side {
    /// For values whose bandwidth has drifted from that of the whole series.
    own: Axis,
    marginal: Vec<f64>,
    left_out: Vec<u32>,
    picked: Picked,
}

impl Side {
    fn coordinate<'a>(
        &'a mut self,
        (shared, kept): (&'a Axis, Kept<'_>),
        values: &[f64],
        (h, joint_sd): (f64, f64),
        ctx: Context<'_>,
    ) -> Result<Option<Coordinate<'a>>> {
        let Self { own, marginal, left_out, picked } = self;
        let n = shared.cells.len();
        let (axis, placed, marginal) = if shared.suits(joint_sd) && 2 * values.len() >= n {
            marginal.clone_from(&shared.marginal);
            let mut subtract = |placed: Placed<'_>| {
                shared.add_marginal(placed, -1.0, marginal, &mut own.by_cell, ctx);
            };
            let placed = match kept {
                Kept::Stretch(kept) => {
                    subtract(shared.placed(0..kept.start));
                    subtract(shared.placed(kept.end..n));
                    shared.placed(kept)
                }
                Kept::Scattered(kept) => {
                    complement(kept, n, left_out);
                    subtract(picked.of(shared, left_out));
                    picked.of(shared, kept)
                }
            };
            (shared, placed, &*marginal)
        } else {
            own.lay(values, h, joint_sd, ctx)?;
            (&*own, own.placed(0..own.cells.len()), &own.marginal)
        };
        // The joint sum has mass N per unit of g_a g_b; each marginal has mass N per unit of h.
        let scale = joint_sd / h / (values.len() as f64).sqrt();
        let pitch = (axis.step / joint_sd) as f32;
        Ok(axis.suits(joint_sd).then_some(Coordinate { values: placed, pitch, marginal, scale }))
    }
}

/// Working memory for one lag at a time.
#[derive(Default)]
pub(super) struct Workspace {
    sides: [Side; 2],
    grid: Grid,
}

impl Workspace {
    /// `shared` holds each whole series' axis and the part of it that is paired. Gives `None`
    /// if the dense grid does not apply.
    pub(super) fn integrate(
        &mut self,
        densities: Densities<'_>,
        shared: [(&Axis, Kept<'_>); 2],
        tol: f64,
        ctx: Context<'_>,
    ) -> Result<Option<Estimate>> {
        let Densities { a, b, h_a, h_b, joint } = densities;
        if joint.correlation != 0.0 || tol < FINEST_TOL {
            return Ok(None);
        }
        let [side_a, side_b] = &mut self.sides;
        let [shared_a, shared_b] = shared;
        let Some(x) = side_a.coordinate(shared_a, a, (h_a, joint.sd_x), ctx)? else {
            return Ok(None);
        };
        let Some(y) = side_b.coordinate(shared_b, b, (h_b, joint.sd_y), ctx)? else {
            return Ok(None);
        };
        let node_mass = 4.0 * f64::from(x.pitch) * f64::from(y.pitch) / (TAU * a.len() as f64);
        let [first, second] = self.grid.distances(ctx.isa, x, y).map(|sum| 0.5 * node_mass * sum);
        let value = 0.5 * (first + second);
        let coarse = 0.5 * (first - second).abs();
        Ok(Some(Estimate {
            value,
            error: COARSE_GAIN * coarse + RELATIVE_ERROR * value + WEIGHT_ERROR * value.sqrt(),
        }))
    }
}
