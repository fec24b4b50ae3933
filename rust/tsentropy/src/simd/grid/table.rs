//! The two-dimensional table of bin counts.

use std::collections::BTreeMap;
use std::hint::select_unpredictable;
use std::mem::take;
use std::ops::Range;

use super::axis::Stencil;
use super::coordinate::Coordinate;
use super::overlaps::{Layout, Overlaps, SPARE_WINDOWS};
use super::precision::{BAND, Precision};
use crate::Result;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::pairing::Kept;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Simd, Vector};

/// The pairs in one patch before its sums are carried over to double precision. This keeps the
/// rounding error of a long series at that of a short one.
const MAX_PER_PATCH: u32 = 256;
/// The pairs between two checks for cancellation.
const RUN: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Table<T> {
    /// The cells along y.
    length: usize,
    /// `[group of x cells][y cell][x cell in the group's window]`, and all zero between uses. A pair adds
    /// to one aligned run of this, its patch, since the processor stalls on a load that overlaps only a
    /// part of an earlier store.
    patches: Aligned<T>,
    /// `[group][y cell]`: the pairs whose patch starts here.
    counts: Vec<u32>,
    /// The carried sums of some patches, by their start.
    carried: BTreeMap<usize, Vec<f64>>,
    /// The y cells of each group outside which it is empty.
    in_groups: Vec<Range<usize>>,
    /// The same for each band of x cells. Outside them `sums` is stale.
    pub(super) occupied: Vec<Range<usize>>,
    /// `[band][y cell][x cell in the band]`.
    sums: Aligned<T>,
    /// The sum of each x cell over y, and of each y cell over x.
    pub(super) totals: [Vec<T>; 2],
    /// For each y cell, the sum of `sums` over the bands.
    across_bands: Vec<[T; BAND]>,
}

impl<T: Precision> Table<T> {
    pub(super) fn fill(
        &mut self,
        x: &Coordinate<'_, T>,
        y: &Coordinate<'_, T>,
        ctx: Context<'_>,
    ) -> Result<()> {
        self.length = y.axis.n_cells;
        let starts = ((x.axis.n_cells - T::SUPPORT) / T::GROUP + 1) * self.stride();
        if starts > self.counts.capacity() {
            memory::ensure(starts * 2 * T::WINDOW * size_of::<T>())?;
        }
        self.counts.clear();
        self.counts.resize(starts, 0);

        let isa = ctx.isa.at_most_eight_lanes();
        for first in (0..x.kept.len()).step_by(RUN) {
            ctx.check()?;
            let pairs = first..x.kept.len().min(first + RUN);
            if let (Kept::Contiguous(in_x), Kept::Contiguous(in_y)) = (&x.kept, &y.kept) {
                let from = |start: usize| start + pairs.start..start + pairs.end;
                let (in_x, in_y) = (from(in_x.start), from(in_y.start));
                dispatch!(isa, |simd| self
                    .add_pairs(simd, x.axis.stencils(in_x).zip(y.axis.stencils(in_y))));
            } else {
                dispatch!(isa, |simd| self
                    .add_pairs(simd, pairs.map(|pair| (x.stencil(pair), y.stencil(pair)))));
            }
        }
        if !self.carried.is_empty() {
            self.return_carried();
        }
        dispatch!(isa, |simd| {
            self.find_occupied();
            self.merge_groups(simd);
            self.total_along_y(simd);
            self.clear_patches();
        });
        Ok(())
    }

    #[inline(always)]
    fn add_pairs<'a, S: Simd>(
        &mut self,
        simd: S,
        pairs: impl Iterator<Item = (Stencil<'a, T>, Stencil<'a, T>)>,
    ) {
        let stride = self.stride();
        let counts = &mut self.counts[..];
        let rows = self.patches.get((counts.len() + SPARE_WINDOWS) * T::WINDOW);
        let mut placed =
            pairs.map(|(x, y)| (x.cell / T::GROUP * stride + y.cell, x.window, y.weights()));
        // Each pair is found before the last is stored, as some processors hold a load back until
        // they know where every earlier store goes.
        let mut next = placed.next();
        while let Some((start, x_window, y_weights)) = next {
            next = placed.next();
            let patch = &mut rows[start * T::WINDOW..(start + T::SUPPORT) * T::WINDOW];
            for lane in (0..T::WINDOW).step_by(T::Vector::<S>::LANES) {
                let along_x = T::Vector::load(simd, &x_window[lane..]);
                for (row, &weight) in y_weights.iter().enumerate() {
                    along_x.accumulate(
                        T::Vector::splat(simd, weight),
                        &mut patch[row * T::WINDOW + lane..],
                    );
                }
            }
            counts[start] += 1;
            if counts[start].is_multiple_of(MAX_PER_PATCH) {
                carry(patch, start, &mut self.carried);
            }
        }
    }

    fn return_carried(&mut self) {
        let rows = self.patches.get(self.counts.len() * T::WINDOW);
        for (start, carried) in take(&mut self.carried) {
            for (sum, carried) in rows[start * T::WINDOW..].iter_mut().zip(carried) {
                *sum = T::narrowed(carried + (*sum).into());
            }
        }
    }

    #[inline(always)]
    fn find_occupied(&mut self) {
        let groups = self.counts.len() / self.stride();
        self.in_groups.clear();
        self.occupied.clear();
        self.occupied.resize(((groups - 1) * T::GROUP + T::WINDOW).div_ceil(BAND), 0..0);
        for group in 0..groups {
            let (first, last) =
                nonzero_ends(&self.counts[group * self.stride()..][..self.stride()]);
            if first > last {
                self.in_groups.push(0..0);
                continue;
            }
            let end = last + T::SUPPORT;
            self.in_groups.push(first..end);
            let bands = group * T::GROUP / BAND..(group * T::GROUP + T::WINDOW).div_ceil(BAND);
            for cells in &mut self.occupied[bands] {
                let start = if cells.end == 0 { first } else { cells.start.min(first) };
                *cells = start..cells.end.max(end);
            }
        }
    }

    /// The y cells that each group has room for.
    #[inline(always)]
    fn stride(&self) -> usize {
        self.length.next_multiple_of(BAND)
    }

    /// Adds `patches` up into `sums`, and those into `across_bands` and the totals along x.
    #[inline(always)]
    fn merge_groups<S: Simd>(&mut self, simd: S) {
        let layout = Layout { groups: self.in_groups.len(), stride: self.stride() };
        let Self { length, patches, occupied, sums, across_bands, totals: [along_x, _], .. } = self;
        let sums = sums.get(occupied.len() * *length * BAND).as_chunks_mut::<BAND>().0;
        across_bands.clear();
        across_bands.resize(*length, [T::default(); BAND]);
        along_x.resize(occupied.len() * BAND, T::default());

        for (band, cells) in occupied.iter().enumerate() {
            for lane in (0..BAND).step_by(T::Vector::<S>::LANES) {
                let overlaps = Overlaps::new(simd, patches.all(), layout, band, lane, cells);
                let rows = &mut sums[band * *length..][cells.clone()];
                let across_bands = &mut across_bands[cells.clone()];
                let mut total = T::Vector::splat(simd, T::default());
                for (place, (row, across)) in rows.iter_mut().zip(across_bands).enumerate() {
                    let sum = overlaps.sum(simd, place);
                    sum.store(&mut row[lane..]);
                    (sum + T::Vector::load(simd, &across[lane..])).store(&mut across[lane..]);
                    total = total + sum;
                }
                total.store(&mut along_x[band * BAND + lane..]);
            }
        }
    }

    #[inline(always)]
    fn total_along_y<S: Simd>(&mut self, simd: S) {
        self.totals[1].resize(self.length, T::default());
        for (total, across) in self.totals[1].iter_mut().zip(&self.across_bands) {
            let mut sum = T::Vector::splat(simd, T::default());
            for lane in (0..BAND).step_by(T::Vector::<S>::LANES) {
                sum = sum + T::Vector::load(simd, &across[lane..]);
            }
            *total = sum.sum();
        }
    }

    #[inline(always)]
    fn clear_patches(&mut self) {
        let stride = self.stride();
        let patches = self.patches.get(self.counts.len() * T::WINDOW);
        for (group, cells) in self.in_groups.iter().enumerate() {
            let windows = &mut patches[group * stride * T::WINDOW..];
            windows[cells.start * T::WINDOW..cells.end * T::WINDOW].fill(T::default());
        }
    }

    /// The x cells of one band at each of these y `cells`, from the last to the first.
    #[inline(always)]
    pub(super) fn band_backward(
        &self,
        band: usize,
        cells: Range<usize>,
    ) -> impl Iterator<Item = &[T]> {
        let rows = &self.sums.all().as_chunks::<BAND>().0[band * self.length..];
        rows[cells].iter().rev().map(|row| &row[..])
    }
}

/// The first and the last place with a count. If there is none, the first is the greater.
///
/// Where they lie cannot be predicted, so a full scan is quicker than a search from each end.
#[inline(always)]
fn nonzero_ends(counts: &[u32]) -> (usize, usize) {
    let (mut first, mut last) = (usize::MAX, 0);
    for (run, counts) in counts.as_chunks::<BAND>().0.iter().enumerate() {
        let mut bits = 0u32;
        for (place, &count) in counts.iter().enumerate() {
            bits |= u32::from(count > 0) << place;
        }
        let lowest = run * BAND + bits.trailing_zeros() as usize;
        let highest = run * BAND + (bits | 1).ilog2() as usize;
        first = first.min(select_unpredictable(bits > 0, lowest, usize::MAX));
        last = select_unpredictable(bits > 0, highest, last);
    }
    (first, last)
}

#[cold]
fn carry<T: Precision>(patch: &mut [T], start: usize, carried: &mut BTreeMap<usize, Vec<f64>>) {
    let carried = carried.entry(start).or_insert_with(|| vec![0.0; patch.len()]);
    for (carried, sum) in carried.iter_mut().zip(patch) {
        *carried += take(sum).into();
    }
}
