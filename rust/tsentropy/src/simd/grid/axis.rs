//! Binning of values in the evenly spaced cells of an axis, by B-spline weights.

use std::ops::Range;

use super::precision::Precision;
use crate::Result;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::memory;
use crate::base::pairing::Kept;
use crate::numeric::ROUNDER;
use crate::simd::lanes::{Simd, Vector};
use crate::simd::spline::Pieces;

/// The most cells on an axis before its gaps are shortened.
const MAX_RAW_CELLS: f64 = (1 << 18) as f64;
/// The values that are binned between two checks for cancellation.
const RUN: usize = 1024;

/// The cells that one value has weight in.
#[derive(Clone, Copy)]
pub(super) struct Stencil<'a, T> {
    /// The first of its cells.
    pub(super) cell: usize,
    /// Its weight in each cell from the first of that cell's group on.
    pub(super) window: &'a [T],
}

impl<'a, T: Precision> Stencil<'a, T> {
    #[inline(always)]
    pub(super) fn weights(self) -> &'a [T] {
        &self.window[self.cell % T::GROUP..][..T::SUPPORT]
    }
}

#[derive(Default)]
pub(crate) struct Axis<T> {
    pub(crate) step: f64,
    /// The value that cell 0 stands for.
    pub(super) origin: f64,
    pub(super) n_cells: usize,
    /// Whether a gap was shortened, so that the cells beyond it stand for other values.
    pub(crate) is_shortened: bool,
    /// The first cell of each value.
    cells: Vec<u32>,
    /// The window of one value after another.
    windows: Vec<T>,
    renumbering: Vec<u32>,
}

impl<T: Precision> Axis<T> {
    /// The cells of a value's support, below the two that it lies between.
    const BELOW: usize = T::SUPPORT / 2 - 1;

    /// Bins the values, and tells whether they fit. No gap between them stays wider than
    /// `widest_gap` steps.
    pub(crate) fn place(
        &mut self,
        values: &[f64],
        step: f64,
        widest_gap: usize,
        ctx: Context<'_>,
    ) -> Result<bool> {
        let (low, high) = extremes(values);
        let per_unit = 1.0 / step;
        let position = |value: f64| (value - low) * per_unit;
        if position(high) > MAX_RAW_CELLS {
            return Ok(false);
        }
        self.step = step;
        self.origin = low - Self::BELOW as f64 * step;
        self.cells.clear();
        self.cells.extend(values.iter().map(|&value| whole_part(position(value)).to_bits() as u32));

        let raw_last = whole_part(position(high)).to_bits() as u32 as usize;
        let last =
            if raw_last > widest_gap { self.shorten_gaps(raw_last, widest_gap) } else { raw_last };
        self.is_shortened = last < raw_last;
        self.n_cells = last + T::SUPPORT;
        if self.n_cells > max_cells(values.len()) {
            return Ok(false);
        }
        self.fill_windows(values, position, ctx)?;
        Ok(true)
    }

    /// Gives the new number of the `last` cell.
    fn shorten_gaps(&mut self, last: usize, widest_gap: usize) -> usize {
        self.renumbering.clear();
        self.renumbering.resize(last + 1, 0);
        for &cell in &self.cells {
            self.renumbering[cell as usize] = 1;
        }
        let mut previous = 0;
        let mut number = 0;
        for (cell, slot) in self.renumbering.iter_mut().enumerate() {
            if *slot == 1 {
                number += (cell - previous).min(widest_gap);
                *slot = number as u32;
                previous = cell;
            }
        }
        if number < last {
            for cell in &mut self.cells {
                *cell = self.renumbering[*cell as usize];
            }
        }
        number
    }

    fn fill_windows(
        &mut self,
        values: &[f64],
        position: impl Fn(f64) -> f64,
        ctx: Context<'_>,
    ) -> Result<()> {
        if T::WINDOW * values.len() > self.windows.capacity() {
            self.windows = memory::with_capacity(T::WINDOW * values.len())?;
        }
        let mut pieces: Pieces<T> = Default::default();
        for (row, exact) in pieces[..T::SUPPORT].iter_mut().zip(&T::PIECES) {
            *row = exact.map(T::narrowed);
        }
        for (run, (values, cells)) in values.chunks(RUN).zip(self.cells.chunks(RUN)).enumerate() {
            ctx.check()?;
            // New memory is touched a run at a time, as for a long series that takes seconds.
            let start = run * RUN * T::WINDOW;
            let end = start + values.len() * T::WINDOW;
            self.windows.resize(end.max(self.windows.len()), T::default());
            let windows = &mut self.windows[start..end];
            let each = values.iter().zip(cells).zip(windows.chunks_exact_mut(T::WINDOW));
            dispatch!(
                ctx.isa.at_most_eight_lanes(),
                |simd| for ((&value, &cell), window) in each {
                    let offset = position(value) - (whole_part(position(value)) - ROUNDER);
                    fill_window(simd, &pieces, cell as usize, T::narrowed(offset), window);
                }
            );
        }
        Ok(())
    }

    /// Gives each value a frequency weight.
    pub(crate) fn weigh(&mut self, counts: &[f64]) {
        for (weights, count) in self.windows.chunks_exact_mut(T::WINDOW).zip(counts) {
            for weight in weights {
                *weight = T::narrowed((*weight).into() * count);
            }
        }
    }

    /// The values at these positions.
    #[inline(always)]
    pub(super) fn stencils(&self, positions: Range<usize>) -> impl Iterator<Item = Stencil<'_, T>> {
        let windows = self.windows[T::WINDOW * positions.start..].chunks_exact(T::WINDOW);
        self.cells[positions]
            .iter()
            .zip(windows)
            .map(|(&cell, window)| Stencil { cell: cell as usize, window })
    }

    #[inline(always)]
    pub(super) fn stencil(&self, position: usize) -> Stencil<'_, T> {
        let window = &self.windows[T::WINDOW * position..][..T::WINDOW];
        Stencil { cell: self.cells[position] as usize, window }
    }

    /// Writes the sum of the weights of the `kept` values in each cell.
    #[inline(always)]
    pub(super) fn totals(&self, kept: &Kept<'_>, totals: &mut Vec<f64>) {
        totals.clear();
        totals.resize(self.n_cells, 0.0);
        for index in 0..kept.len() {
            let stencil = self.stencil(kept.position(index));
            for (total, &weight) in
                totals[stencil.cell..][..T::SUPPORT].iter_mut().zip(stencil.weights())
            {
                *total += weight.into();
            }
        }
    }
}

/// With more, most of a dense grid is empty and a sparse one is quicker.
fn max_cells(values: usize) -> usize {
    (1280 + values / 64).min(2560)
}

/// `ROUNDER` plus the whole number just below a position, which is left in the low bits.
#[inline(always)]
fn whole_part(position: f64) -> f64 {
    (position - 0.5).max(0.0) + ROUNDER
}

#[inline(always)]
fn fill_window<S: Simd, T: Precision>(
    simd: S,
    pieces: &Pieces<T>,
    cell: usize,
    offset: T,
    window: &mut [T],
) {
    let offset = T::Vector::splat(simd, offset);
    let first = T::GROUP - 1 - cell % T::GROUP;
    for lane in (0..T::WINDOW).step_by(T::Vector::<S>::LANES) {
        let mut weights = T::Vector::load(simd, &pieces[T::SUPPORT - 1][first + lane..]);
        for power in (0..T::SUPPORT - 1).rev() {
            weights =
                weights.mul_add(offset, T::Vector::load(simd, &pieces[power][first + lane..]));
        }
        weights.store(&mut window[lane..]);
    }
}
