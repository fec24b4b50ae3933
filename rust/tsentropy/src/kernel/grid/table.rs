//! The pairs' shares, summed in the cells of two axes.

use std::collections::BTreeMap;
use std::mem::take;
use std::ops::Range;

use super::axis::Spot;
use super::coordinate::Coordinate;
use super::spline::{BAND, Precision};
use crate::Result;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::pairing::Kept;
use crate::kernel::aligned::Aligned;
use crate::kernel::lanes::{Simd, Vector};

/// The pairs in one patch before its sums are carried over to double precision. This keeps the
/// rounding error of a long series at that of a short one.
const MOST_PER_PATCH: u32 = 256;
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
    loads: Vec<u32>,
    /// The carried sums of some patches, by their start.
    carried: BTreeMap<usize, Vec<f64>>,
    /// The y cells of each group outside which it is empty.
    in_groups: Vec<Range<usize>>,
    /// The same for each band of x cells. Outside them `sums` is stale.
    pub(super) occupied: Vec<Range<usize>>,
    /// `[y cell][x cell]`.
    sums: Aligned<T>,
    /// The sum of each x cell over y, and of each y cell over x.
    pub(super) totals: [Vec<T>; 2],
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
        let starts = ((x.axis.n_cells - T::SHARES) / T::GROUP + 1) * self.length;
        if starts > self.loads.capacity() {
            memory::ensure(starts * 2 * T::WINDOW * size_of::<T>())?;
        }
        self.loads.clear();
        self.loads.resize(starts, 0);

        let isa = ctx.isa.at_most_eight_lanes();
        for first in (0..x.kept.len()).step_by(RUN) {
            ctx.check()?;
            let pairs = first..x.kept.len().min(first + RUN);
            if let (Kept::Stretch(in_x), Kept::Stretch(in_y)) = (&x.kept, &y.kept) {
                let from = |start: usize| start + pairs.start..start + pairs.end;
                let (in_x, in_y) = (from(in_x.start), from(in_y.start));
                dispatch!(isa, |simd| self
                    .add_pairs(simd, x.axis.spots(in_x).zip(y.axis.spots(in_y))));
            } else {
                dispatch!(isa, |simd| self
                    .add_pairs(simd, pairs.map(|pair| (x.spot(pair), y.spot(pair)))));
            }
        }
        self.return_carried();
        self.find_occupied();
        dispatch!(isa, |simd| {
            self.join_groups(simd);
            self.add_up(simd);
        });
        Ok(())
    }

    #[inline(always)]
    fn add_pairs<'a, S: Simd>(
        &mut self,
        simd: S,
        pairs: impl Iterator<Item = (Spot<'a, T>, Spot<'a, T>)>,
    ) {
        let length = self.length;
        let loads = &mut self.loads[..];
        let rows = self.patches.get(loads.len() * T::WINDOW);
        for (x, y) in pairs {
            let start = x.cell / T::GROUP * length + y.cell;
            let patch = &mut rows[start * T::WINDOW..(start + T::SHARES) * T::WINDOW];
            for lane in (0..T::WINDOW).step_by(T::Vector::<S>::LANES) {
                let along_x = T::Vector::load(simd, &x.window[lane..]);
                for (row, &share) in y.shares().iter().enumerate() {
                    along_x.accumulate(
                        T::Vector::splat(simd, share),
                        &mut patch[row * T::WINDOW + lane..],
                    );
                }
            }
            loads[start] += 1;
            if loads[start].is_multiple_of(MOST_PER_PATCH) {
                carry(patch, start, &mut self.carried);
            }
        }
    }

    fn return_carried(&mut self) {
        let rows = self.patches.get(self.loads.len() * T::WINDOW);
        for (start, carried) in take(&mut self.carried) {
            for (sum, carried) in rows[start * T::WINDOW..].iter_mut().zip(carried) {
                *sum = T::narrowed(carried + (*sum).into());
            }
        }
    }

    fn find_occupied(&mut self) {
        self.in_groups.clear();
        self.occupied.clear();
        for (group, loads) in self.loads.chunks_exact(self.length).enumerate() {
            let bands = group * T::GROUP / BAND..(group * T::GROUP + T::WINDOW).div_ceil(BAND);
            self.occupied.resize(bands.end, 0..0);
            let Some(first) = loads.iter().position(|&load| load > 0) else {
                self.in_groups.push(0..0);
                continue;
            };
            let end = loads.iter().rposition(|&load| load > 0).unwrap_or(first) + T::SHARES;
            self.in_groups.push(first..end);
            for cells in &mut self.occupied[bands] {
                let start = if cells.end == 0 { first } else { cells.start.min(first) };
                *cells = start..cells.end.max(end);
            }
        }
    }

    /// The length of a row of `sums`.
    #[inline(always)]
    fn width(&self) -> usize {
        self.occupied.len() * BAND
    }

    /// Moves `patches` into `sums`.
    #[inline(always)]
    fn join_groups<S: Simd>(&mut self, simd: S) {
        let width = self.width();
        let sums = self.sums.get(self.length * width);
        for (band, cells) in self.occupied.iter().enumerate() {
            for row in sums[cells.start * width..cells.end * width].chunks_exact_mut(width) {
                row[band * BAND..][..BAND].fill(T::default());
            }
        }
        let groups = self
            .patches
            .get(self.loads.len() * T::WINDOW)
            .chunks_exact_mut(self.length * T::WINDOW);
        for (group, (windows, cells)) in groups.zip(&self.in_groups).enumerate() {
            let windows =
                windows[cells.start * T::WINDOW..cells.end * T::WINDOW].chunks_exact_mut(T::WINDOW);
            for (window, row) in windows.zip(sums[cells.start * width..].chunks_exact_mut(width)) {
                add(simd, window, &mut row[group * T::GROUP..][..T::WINDOW]);
                window.fill(T::default());
            }
        }
    }

    /// Fills `totals`.
    #[inline(always)]
    fn add_up<S: Simd>(&mut self, simd: S) {
        let width = self.width();
        let Self { length, sums, occupied, totals: [along_x, along_y], across_bands, .. } = self;
        along_x.clear();
        across_bands.clear();
        across_bands.resize(*length, [T::default(); BAND]);
        for (band, cells) in occupied.iter().enumerate() {
            let rows = sums.all()[cells.start * width..].chunks_exact(width);
            let mut total = [T::default(); BAND];
            for (row, across) in rows.zip(&mut across_bands[cells.clone()]) {
                add(simd, &row[band * BAND..][..BAND], &mut total);
                add(simd, &row[band * BAND..][..BAND], across);
            }
            along_x.extend(total);
        }

        along_y.resize(*length, T::default());
        for (total, across) in along_y.iter_mut().zip(&*across_bands) {
            let mut sum = T::Vector::splat(simd, T::default());
            for lane in (0..BAND).step_by(T::Vector::<S>::LANES) {
                sum = sum + T::Vector::load(simd, &across[lane..]);
            }
            *total = sum.sum();
        }
    }

    /// The x cells of one band at each of these y `cells`, from the last to the first.
    #[inline(always)]
    pub(super) fn band_backward(
        &self,
        band: usize,
        cells: Range<usize>,
    ) -> impl Iterator<Item = &[T]> {
        let width = self.width();
        let rows = self.sums.all()[cells.start * width..cells.end * width].rchunks_exact(width);
        rows.map(move |row| &row[band * BAND..][..BAND])
    }
}

/// For runs of whole vectors.
#[inline(always)]
fn add<S: Simd, T: Precision>(simd: S, from: &[T], to: &mut [T]) {
    for lane in (0..to.len()).step_by(T::Vector::<S>::LANES) {
        (T::Vector::load(simd, &from[lane..]) + T::Vector::load(simd, &to[lane..]))
            .store(&mut to[lane..]);
    }
}

#[cold]
fn carry<T: Precision>(patch: &mut [T], start: usize, carried: &mut BTreeMap<usize, Vec<f64>>) {
    let carried = carried.entry(start).or_insert_with(|| vec![0.0; patch.len()]);
    for (carried, sum) in carried.iter_mut().zip(patch) {
        *carried += take(sum).into();
    }
}
