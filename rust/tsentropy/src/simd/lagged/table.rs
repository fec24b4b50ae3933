//! The tables of bin counts at consecutive lags.

use std::ops::Range;

use super::axis::Axis;
use super::block::{BLOCK, Block, MAX_WIDTH};
use crate::Result;
use crate::base::execution::Context;
use crate::base::memory;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{F32, PADDING, Simd, Vector};
use crate::simd::spline::refinement_mask;

/// The most lags at a time.
pub(crate) const MAX_LAGS: usize = PADDING;

#[derive(Default)]
pub(super) struct Tables {
    /// Of x and of y.
    pub(super) n_cells: [usize; 2],
    pub(super) lanes: usize,
    pub(super) n_lags: usize,
    pub(super) support: usize,
    /// `[vector of lags][y cell][x cell][lane]`, with room after each table for a last pass.
    counts: Aligned<f32>,
    /// For one vector of lags, the sum of each x cell over y, and of each y cell over x.
    totals: [Aligned<f32>; 2],
    block: Block,
    /// Room for the next `counts`.
    spare: Aligned<f32>,
}

impl Tables {
    /// The entries of `counts` for each lag.
    #[inline(always)]
    fn size(&self) -> usize {
        self.n_cells[0] * (self.n_cells[1] + MAX_WIDTH)
    }

    #[inline(always)]
    pub(super) fn fill<S: Simd, const SUPPORT: usize>(
        &mut self,
        simd: S,
        [x, y]: [Axis<'_>; 2],
        lags: Range<i64>,
        ctx: Context<'_>,
    ) -> Result<()> {
        let (lanes, width) = (F32::<S>::LANES, Block::width::<S>(SUPPORT));
        (self.lanes, self.n_lags, self.support) =
            (lanes, (lags.end - lags.start) as usize, SUPPORT);
        self.n_cells = [x.n_cells(SUPPORT), y.n_cells(SUPPORT)];
        let (size, [x_cells, y_cells]) = (self.size(), self.n_cells);
        let entries = self.n_lags.next_multiple_of(lanes) * size;
        if entries > self.counts.capacity() {
            memory::ensure((entries + y_cells * BLOCK) * size_of::<f32>())?;
        }
        let counts = self.counts.get(entries);
        counts.fill(0.0);

        let times = x.times();
        for start in times.clone().step_by(BLOCK) {
            ctx.check()?;
            let end = times.end.min(start + BLOCK as i64);
            self.block.sort_x::<S, SUPPORT>(simd, x, start..end);
            self.block.spread_y::<S, SUPPORT>(
                simd,
                y,
                start + lags.start..end + lags.start + MAX_LAGS as i64,
            );
            for cell in (0..y_cells).step_by(width) {
                if !self.block.reaches(cell..cell + width, SUPPORT) {
                    continue;
                }
                for (vector, table) in counts.chunks_exact_mut(size * lanes).enumerate() {
                    let columns = &mut table[cell * x_cells * lanes..];
                    self.block.count::<S, SUPPORT>(simd, (cell, vector * lanes), columns);
                }
            }
        }
        Ok(())
    }

    /// Turns the counts on the `fine` axis of x into those on one with a step `factor` times as long.
    #[inline(always)]
    pub(super) fn coarsen<S: Simd>(&mut self, simd: S, fine: Axis<'_>, factor: usize) {
        let lanes = F32::<S>::LANES;
        let coarse = fine.coarser(factor);
        let mask = refinement_mask(self.support, factor);
        let (fine_cells, coarse_cells) = (self.n_cells[0], coarse.n_cells(self.support));
        // The fine cell under the first entry of the mask of coarse cell 0.
        let [fine_zero, coarse_zero] = [fine, coarse].map(|axis| axis.zero_cell(self.support));
        let offset = fine_zero - factor as isize * coarse_zero - (mask.len() / 2) as isize;

        let columns = self.n_lags.div_ceil(lanes) * (self.n_cells[1] + MAX_WIDTH);
        let coarsened = self.spare.get(columns * coarse_cells * lanes);
        let old = self.counts.all().chunks_exact(fine_cells * lanes);
        for (new, old) in coarsened.chunks_exact_mut(coarse_cells * lanes).zip(old) {
            for (count, first) in new.chunks_exact_mut(lanes).zip((offset..).step_by(factor)) {
                let mask = &mask[(-first).clamp(0, mask.len() as isize) as usize..];
                let cells =
                    old[first.clamp(0, fine_cells as isize) as usize * lanes..].chunks_exact(lanes);
                let mut sum = F32::splat(simd, 0.0);
                for (&weight, cell) in mask.iter().zip(cells) {
                    sum = F32::load(simd, cell).mul_add(F32::constant(simd, weight), sum);
                }
                sum.store(count);
            }
        }
        std::mem::swap(&mut self.counts, &mut self.spare);
        self.n_cells[0] = coarse_cells;
    }

    /// For each y cell, the counts of its x cells at a vector of lags from the `first`.
    #[inline(always)]
    pub(super) fn columns(&self, first: usize) -> impl Iterator<Item = &[f32]> {
        let table = &self.counts.all()[first * self.size()..];
        table.chunks_exact(self.n_cells[0] * self.lanes).take(self.n_cells[1])
    }

    /// Sums the tables of those lags along each axis, and gives their numbers of pairs.
    #[inline(always)]
    pub(super) fn set_totals<S: Simd>(&mut self, simd: S, first: usize) -> F32<S> {
        let lanes = F32::<S>::LANES;
        let [mut of_x, mut of_y] = std::mem::take(&mut self.totals);
        let by_x = of_x.get(self.n_cells[0] * lanes);
        let by_y = of_y.get(self.n_cells[1] * lanes).chunks_exact_mut(lanes);
        by_x.fill(0.0);

        let mut pairs = F32::splat(simd, 0.0);
        for (column, total) in self.columns(first).zip(by_y) {
            let mut sum = F32::splat(simd, 0.0);
            for (count, total) in column.chunks_exact(lanes).zip(by_x.chunks_exact_mut(lanes)) {
                let count = F32::load(simd, count);
                (count + F32::load(simd, total)).store(total);
                sum = sum + count;
            }
            sum.store(total);
            pairs = pairs + sum;
        }
        self.totals = [of_x, of_y];
        pairs
    }

    /// Those of the cells of x (`side` 0) or of y.
    #[inline(always)]
    pub(super) fn totals(&self, side: usize) -> &[f32] {
        &self.totals[side].all()[..self.n_cells[side] * self.lanes]
    }
}
