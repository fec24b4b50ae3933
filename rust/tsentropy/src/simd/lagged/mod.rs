//! S_rho of binned Gaussian kernel estimates at consecutive lags, with one lag in each lane of a vector.
//!
//! It takes the steps of [`grid`](super::grid): B-spline binning, a filter along each axis, and the sum
//! of the squared differences of the roots. But every step serves all lags at once, so nothing is
//! shuffled, no row is padded to whole vectors, and the work that does not depend on the lag is done
//! once. In return each x meets every cell of y, so it suits grids with few of those.

mod axis;
mod block;
mod filter;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use axis::Axis;
use filter::{BAND, Filter};
pub(crate) use table::MAX_LAGS;
use table::Tables;

use super::aliasing;
use super::aligned::Aligned;
use super::lanes::{F32, PADDING, Simd, Vector};
use super::spline::{Gaussian, root};
use crate::Result;
use crate::base::execution::Context;
use crate::base::isa::Isa;

/// One coordinate of the pairs. The widths of its kernels are in steps of the axis.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate<'a> {
    pub(crate) axis: Axis<'a>,
    /// The sd of the joint kernel at each lag. Beyond the last lag, it repeats one of those.
    pub(crate) joint: [f64; MAX_LAGS],
    pub(crate) marginal: f64,
    /// Where the kernels are cut off, in sds.
    pub(crate) cutoff: f64,
}

impl Coordinate<'_> {
    fn kernel(&self, sd: f64) -> Gaussian {
        Gaussian { sd, cutoff: self.cutoff }
    }

    fn widest_joint(&self) -> Gaussian {
        self.kernel(self.joint.iter().copied().fold(0.0, f64::max))
    }

    /// The nodes at which either kernel sum counts, in whole bands.
    pub(crate) fn nodes(&self, support: usize) -> Range<isize> {
        let widest = self.kernel(self.widest_joint().sd.max(self.marginal));
        widest.nodes(self.axis.n_cells(support), support, BAND)
    }
}

/// At one lag.
#[derive(Clone, Copy, Default)]
pub(crate) struct Integral {
    /// ½ ∫∫ (√f_xy - √(f_x f_y))².
    pub(crate) srho: f64,
    /// The [`aliasing`] indicator on the same scale, if it was asked for.
    pub(crate) aliasing: f64,
}

/// Working memory, reused from one evaluation to the next. Each buffer has a vector for each entry.
#[derive(Default)]
pub(crate) struct LaggedGrid {
    tables: Tables,
    /// For the joint kernel along x and along y.
    filters: [Filter; 2],
    /// For a marginal kernel, and then for the aliasing indicator.
    other_filter: Filter,
    /// The root of the marginal sum at each node of x, and of y.
    roots: [Aligned<f32>; 2],
    /// `[x node in a band][y cell]`: the table filtered along x.
    band: Aligned<f32>,
    /// The squared differences, summed along each row of x.
    rows: Aligned<f32>,
    /// The same down each column, over the even and over the odd rows.
    columns: [Aligned<f32>; 2],
}

/// The instruction set for so many `lags`. Each lane is the same in any that fuses multiply-adds.
fn narrowest(lags: usize, isa: Isa) -> Isa {
    if lags <= 8 { isa.at_most_eight_lanes() } else { isa }
}

impl LaggedGrid {
    /// Bins the pairs (x_t, y_{t+lag}) at up to [`MAX_LAGS`] `lags`, each of which has some, by splines of
    /// this `SUPPORT`.
    pub(crate) fn count<const SUPPORT: usize>(
        &mut self,
        axes: [Axis<'_>; 2],
        lags: Range<i64>,
        ctx: Context<'_>,
    ) -> Result<()> {
        let isa = narrowest((lags.end - lags.start) as usize, ctx.isa);
        dispatch!(isa, |simd| self.tables.fill::<_, SUPPORT>(simd, axes, lags, ctx))
    }

    /// As if they had been counted with [`x.coarser(factor)`](Axis::coarser) in place of `x`.
    pub(crate) fn coarsen(&mut self, x: Axis<'_>, factor: usize, isa: Isa) {
        dispatch!(narrowest(self.tables.n_lags, isa), |simd| self.tables.coarsen(simd, x, factor));
    }

    /// At each lag of the pairs that were counted, on the axes of these `coordinates`.
    pub(crate) fn integrals(
        &mut self,
        coordinates: [&Coordinate<'_>; 2],
        with_aliasing: bool,
        ctx: Context<'_>,
    ) -> Result<[Integral; MAX_LAGS]> {
        let isa = narrowest(self.tables.n_lags, ctx.isa);
        let nodes = coordinates.map(|coordinate| coordinate.nodes(self.tables.support));
        let mut integrals = [Integral::default(); MAX_LAGS];
        for first in (0..self.tables.n_lags).step_by(self.tables.lanes) {
            let pairs = dispatch!(isa, |simd| self.set_kernels(simd, coordinates, first, &nodes));
            let squares =
                dispatch!(isa, |simd| self.squared_differences(simd, first, &nodes, ctx))?;
            let mut aliasing = [0.0; PADDING];
            if with_aliasing {
                dispatch!(isa, |simd| self.aliasing(simd, &nodes).store(&mut aliasing));
            }
            for (lane, integral) in
                integrals[first..].iter_mut().take(self.tables.lanes).enumerate()
            {
                let scale = 0.5 / f64::from(pairs[lane]);
                integral.srho = scale * squares[lane];
                integral.aliasing = scale * f64::from(aliasing[lane]);
            }
        }
        Ok(integrals)
    }

    /// Sets the filters and the marginal roots of a vector of lags from the `first`, and gives their
    /// numbers of pairs. The product of two roots then compares with the root of the filtered table.
    #[inline(always)]
    fn set_kernels<S: Simd>(
        &mut self,
        simd: S,
        coordinates: [&Coordinate<'_>; 2],
        first: usize,
        nodes: &[Range<isize>; 2],
    ) -> [f32; PADDING] {
        let (lanes, support) = (F32::<S>::LANES, self.tables.support);
        let mut pairs = [0.0; PADDING];
        self.tables.set_totals(simd, first).store(&mut pairs);
        let per_pair = F32::load(simd, &pairs.map(|count| 1.0 / count.max(0.5)));
        let scales = [per_pair, F32::splat(simd, 1.0)];

        for (side, coordinate) in coordinates.into_iter().enumerate() {
            let (joint, marginal) = (&coordinate.joint[first..], coordinate.marginal);
            self.filters[side].set_gaussian(simd, joint, coordinate.widest_joint(), support);
            let filter = &mut self.other_filter;
            filter.set_gaussian(simd, &[marginal; PADDING], coordinate.kernel(marginal), support);

            let roots = self.roots[side].get(nodes[side].len() * lanes);
            let bands = roots.chunks_exact_mut(BAND * lanes).zip(nodes[side].clone().step_by(BAND));
            for (roots, first_node) in bands {
                let sums = filter.apply(simd, self.tables.totals(side), first_node);
                for node in 0..BAND {
                    root::<S, f32>(simd, sums[node] * scales[side])
                        .store(&mut roots[node * lanes..]);
                }
            }
        }
        pairs
    }

    /// Filters the table a band of x nodes at a time, so the joint density is never stored. Fills `rows`
    /// and `columns`, and gives their total at each of a vector of lags from the `first`.
    #[inline(always)]
    fn squared_differences<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        [x_nodes, y_nodes]: &[Range<isize>; 2],
        ctx: Context<'_>,
    ) -> Result<[f64; PADDING]> {
        let lanes = F32::<S>::LANES;
        for columns in &mut self.columns {
            columns.get(y_nodes.len() * lanes).fill(0.0);
        }
        self.rows.get(x_nodes.len() * lanes);

        let mut totals = [0.0; PADDING];
        for band_start in (0..x_nodes.len()).step_by(BAND) {
            ctx.check()?;
            self.filter_along_x(simd, first, x_nodes.start + band_start as isize);
            for row in band_start..band_start + BAND {
                let sum = self.sum_row(simd, row, y_nodes.clone());
                let stored = &mut self.rows.get(x_nodes.len() * lanes)[row * lanes..][..lanes];
                sum.store(stored);
                for (total, &sum) in totals.iter_mut().zip(&*stored) {
                    *total += f64::from(sum);
                }
            }
        }
        Ok(totals)
    }

    #[inline(always)]
    fn filter_along_x<S: Simd>(&mut self, simd: S, first_lag: usize, first_node: isize) {
        let lanes = F32::<S>::LANES;
        let length = self.tables.n_cells[1] * lanes;
        let band = self.band.get(BAND * length);
        for (cell, column) in self.tables.columns(first_lag).enumerate() {
            let sums = self.filters[0].apply(simd, column, first_node);
            for node in 0..BAND {
                sums[node].store(&mut band[node * length + cell * lanes..]);
            }
        }
    }

    /// Filters a `row` of the band along y. Adds its squared differences to `columns`, and sums them.
    #[inline(always)]
    fn sum_row<S: Simd>(&mut self, simd: S, row: usize, y_nodes: Range<isize>) -> F32<S> {
        let lanes = F32::<S>::LANES;
        let length = self.tables.n_cells[1] * lanes;
        let cells = &self.band.all()[row % BAND * length..][..length];
        let root_x = F32::load(simd, &self.roots[0].all()[row * lanes..]);
        let roots_y = self.roots[1].all().chunks_exact(BAND * lanes);
        let columns = self.columns[row % 2].get(y_nodes.len() * lanes);
        let bands = columns.chunks_exact_mut(BAND * lanes).zip(roots_y);

        let mut sum = F32::splat(simd, 0.0);
        for ((columns, roots_y), first_node) in bands.zip(y_nodes.step_by(BAND)) {
            let joint = self.filters[1].apply(simd, cells, first_node);
            for node in 0..BAND {
                let product = root_x * F32::load(simd, &roots_y[node * lanes..]);
                let difference = root::<S, f32>(simd, joint[node]) - product;
                difference.accumulate(difference, &mut columns[node * lanes..]);
                sum = difference.mul_add(difference, sum);
            }
        }
        sum
    }

    /// Of the rows, and of the sum and the difference of the columns, which take their place.
    #[inline(always)]
    fn aliasing<S: Simd>(&mut self, simd: S, [x_nodes, y_nodes]: &[Range<isize>; 2]) -> F32<S> {
        let lanes = F32::<S>::LANES;
        let [even, odd] = self.columns.each_mut().map(|columns| columns.get(y_nodes.len() * lanes));
        for (even, odd) in even.iter_mut().zip(odd.iter_mut()) {
            (*even, *odd) = (*even + *odd, *even - *odd);
        }
        self.other_filter.set_symmetric(simd, &aliasing::TAPS);

        let mut norm = F32::splat(simd, 0.0);
        for samples in [self.rows.get(x_nodes.len() * lanes), even, odd] {
            for first in (0..samples.len() / lanes).step_by(BAND) {
                for output in self.other_filter.apply(simd, samples, first as isize) {
                    norm = norm + output.abs();
                }
            }
        }
        norm
    }
}
