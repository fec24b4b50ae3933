//! Counting the pairs of a block of times, at a vector of lags.
//!
//! The weights of one y cell form a series in time, and a vector of that series from t + lag holds what
//! the x at time t meets at a vector of lags. The x values are sorted by cell, so that the counts of the
//! few cells that they are adding to stay in registers.

use std::ops::Range;

use super::axis::{Axis, Bins};
use crate::simd::lanes::{F32, Simd, Vector};

/// The times whose pairs are counted together. Their weights then fit in the first-level cache, and the
/// rounding error of a long series stays near that of a short one.
pub(super) const BLOCK: usize = 1024;
/// The most cells that a value has weight in.
const MAX_SUPPORT: usize = 6;
/// The most y cells in one pass over the x values.
pub(super) const MAX_WIDTH: usize = 6;

/// A value of x.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// Within its block.
    time: u32,
    weights: [f32; MAX_SUPPORT],
}

/// The values of a block of times.
#[derive(Default)]
pub(super) struct Block {
    /// In order of their first cell.
    entries: Vec<Entry>,
    /// Where those of each x cell end.
    ends: Vec<usize>,
    /// `[y cell][time]`.
    y_weights: Vec<f32>,
    /// The times in a row of that.
    length: usize,
    /// Whether each y cell is the first of any value.
    is_occupied: Vec<bool>,
    bins: Bins,
}

impl Block {
    /// A counting sort.
    #[inline(always)]
    pub(super) fn sort_x<S: Simd, const SUPPORT: usize>(
        &mut self,
        simd: S,
        x: Axis<'_>,
        times: Range<i64>,
    ) {
        const { assert!(SUPPORT <= MAX_SUPPORT) };
        let positions = x.positions(times.clone());
        x.bin::<S, SUPPORT>(simd, positions.clone(), &mut self.bins);
        self.ends.clear();
        self.ends.resize(x.n_cells(SUPPORT), 0);
        self.entries.resize(positions.len(), Entry::default());
        let (ends, entries) = (&mut self.ends[..], &mut self.entries[..]);

        self.bins.cells.iter().for_each(|&cell| ends[cell as usize] += 1);
        let mut before = 0;
        for count in &mut *ends {
            (*count, before) = (before, before + *count);
        }
        let weights = self.bins.weights::<SUPPORT>();
        for (value, &cell) in self.bins.cells.iter().enumerate() {
            let entry = &mut entries[ends[cell as usize]];
            ends[cell as usize] += 1;
            entry.time = (x.time(positions.start + value) - times.start) as u32;
            for (weight, of_cell) in entry.weights.iter_mut().zip(weights) {
                *weight = of_cell[value];
            }
        }
    }

    #[inline(always)]
    pub(super) fn spread_y<S: Simd, const SUPPORT: usize>(
        &mut self,
        simd: S,
        y: Axis<'_>,
        times: Range<i64>,
    ) {
        let positions = y.positions(times.clone());
        y.bin::<S, SUPPORT>(simd, positions.clone(), &mut self.bins);
        let (rows, length) = (y.n_cells(SUPPORT) + MAX_WIDTH, (times.end - times.start) as usize);
        self.length = length;
        self.y_weights.clear();
        self.y_weights.resize(rows * length, 0.0);
        self.is_occupied.clear();
        self.is_occupied.resize(rows, false);
        let (y_weights, is_occupied) = (&mut self.y_weights[..], &mut self.is_occupied[..]);

        let weights = self.bins.weights::<SUPPORT>();
        for (value, &cell) in self.bins.cells.iter().enumerate() {
            let time = (y.time(positions.start + value) - times.start) as usize;
            is_occupied[cell as usize] = true;
            let column =
                &mut y_weights[cell as usize * length + time..][..(SUPPORT - 1) * length + 1];
            for (row, of_cell) in weights.iter().enumerate() {
                column[row * length] = of_cell[value];
            }
        }
    }

    /// Whether some value has weight in one of these y `cells`.
    #[inline(always)]
    pub(super) fn reaches(&self, cells: Range<usize>, support: usize) -> bool {
        self.is_occupied[cells.start.saturating_sub(support - 1)..cells.end].contains(&true)
    }

    /// The y cells of one pass: as many as leave their counts room in the registers.
    pub(super) const fn width<S: Simd>(support: usize) -> usize {
        if S::REGISTER_COUNT >= 32 { 24 / support } else { 12 / support }
    }

    /// Adds the pairs at a vector of lags from `first_lag` to the `columns` of the y cells of one pass.
    #[inline(always)]
    pub(super) fn count<S: Simd, const SUPPORT: usize>(
        &self,
        simd: S,
        (first_cell, first_lag): (usize, usize),
        columns: &mut [f32],
    ) {
        let (lanes, width) = (F32::<S>::LANES, const { Self::width::<S>(SUPPORT) });
        let column_length = self.ends.len() * lanes;
        let mut rows = [&self.y_weights[..0]; MAX_WIDTH];
        for (row, cell) in rows[..width].iter_mut().zip(first_cell..) {
            *row = &self.y_weights[cell * self.length + first_lag..][..self.length - first_lag];
        }

        let zeros = [F32::splat(simd, 0.0); MAX_WIDTH];
        let mut counts = [zeros; SUPPORT];
        let mut start = 0;
        for (x_cell, &end) in self.ends.iter().enumerate() {
            for entry in &self.entries[start..end] {
                let time = entry.time as usize;
                let mut along_y = zeros;
                for j in 0..width {
                    along_y[j] = F32::load(simd, &rows[j][time..time + lanes]);
                }
                for (counts, &weight) in counts.iter_mut().zip(&entry.weights) {
                    let along_x = F32::splat(simd, weight);
                    for j in 0..width {
                        counts[j] = along_y[j].mul_add(along_x, counts[j]);
                    }
                }
            }
            start = end;
            // No later value has weight in this x cell.
            for j in 0..width {
                let stored = &mut columns[j * column_length + x_cell * lanes..];
                (counts[0][j] + F32::load(simd, stored)).store(stored);
            }
            counts = std::array::from_fn(|i| counts.get(i + 1).copied().unwrap_or(zeros));
        }
    }
}
