//! Binned kernel density estimates on a dense grid, for the Hellinger distance between them.
//!
//! Each pair is binned in a small patch of cells by B-spline weights. A filter along each axis then
//! turns that table into the joint kernel sum, at a cost that does not grow with the number of
//! pairs. The table's totals give the marginal sums likewise. The error at a node is a small
//! fraction of the density there, so the tails, which the square root magnifies, keep their
//! precision.
//!
//! The grid is filtered and summed a strip at a time, and the joint density is never stored.

mod axis;
mod coordinate;
mod filter;
mod overlaps;
mod precision;
mod shear;
mod table;

use std::ops::Range;

pub(crate) use axis::Axis;
pub(crate) use coordinate::Coordinate;
use filter::{Filter, STRIP_MARGIN, outer_products};
use precision::BAND;
pub(crate) use precision::Precision;
pub(crate) use shear::Shear;
use shear::{ShearedMarginal, Shift};
use table::Table;

use super::aliasing::Totals;
use super::aligned::Aligned;
use super::lanes::{PADDING, Simd, Vector};
pub(crate) use super::spline::Gaussian;
use super::spline::{root, to_multiple_of};
use crate::Result;
use crate::base::execution::Context;

/// Working memory, reused from one evaluation to the next.
#[derive(Default)]
pub(crate) struct Grid<T> {
    table: Table<T>,
    /// For the joint kernel along x and along y.
    filters: [Filter<T>; 2],
    /// The same for the marginal kernels.
    marginal_filters: [Filter<T>; 2],
    /// The root of the marginal density at each x node.
    roots_x: Vec<T>,
    sheared: ShearedMarginal<T>,
    /// For each x cell, the table filtered along y at one vector of y nodes.
    strip: Aligned<T>,
    /// For each x node, a vector of sums over the strips.
    row_sums: Aligned<T>,
    totals: Totals<T>,
}

impl<T: Precision> Grid<T> {
    /// The totals of (√J - √M)² over the nodes. J is the joint kernel sum and M the product of the
    /// marginal ones, each with the mass `pairs`. With a `shear`, `y` holds the sheared values.
    pub(crate) fn squared_differences(
        &mut self,
        [x, y]: [&Coordinate<'_, T>; 2],
        shear: Option<&Shear<'_, T>>,
        pairs: f64,
        ctx: Context<'_>,
    ) -> Result<&mut Totals<T>> {
        self.table.fill(x, y, ctx)?;
        let x_nodes = to_multiple_of(BAND, x.nodes());
        let mut y_nodes = y.nodes();
        if let Some(shear) = shear {
            let shift = Shift::new(x, y, shear);
            let (unsheared, shifts) = (shear.unsheared.nodes(), shift.shifts(x_nodes.clone()));
            y_nodes.start = y_nodes.start.min(unsheared.start - shifts.end);
            y_nodes.end = y_nodes.end.max(unsheared.end - shifts.start);
            let nodes = x_nodes.clone();
            dispatch!(ctx.isa, |simd| self.sheared.set(simd, &shear.unsheared, shift, nodes));
        }
        dispatch!(ctx.isa, |simd| {
            for (side, coordinate) in [x, y].into_iter().enumerate() {
                self.filters[side].set(simd, coordinate.joint);
                self.marginal_filters[side].set(simd, coordinate.marginal);
            }
            self.set_roots_x(simd, x_nodes.clone(), pairs);
        });
        dispatch!(ctx.isa, |simd| self.sum_strips(simd, [x_nodes, y_nodes], shear.is_some(), ctx))?;
        Ok(&mut self.totals)
    }

    #[inline(always)]
    fn set_roots_x<S: Simd>(&mut self, simd: S, nodes: Range<isize>, pairs: f64) {
        let lanes = T::Vector::<S>::LANES;
        let per_pair = T::Vector::splat(simd, T::narrowed(1.0 / pairs));
        self.roots_x.resize(nodes.len().next_multiple_of(PADDING), T::default());
        for (roots, first) in self.roots_x.chunks_exact_mut(lanes).zip(nodes.step_by(lanes)) {
            let sum = self.marginal_filters[0].apply(simd, &self.table.totals[0], first);
            root::<S, T>(simd, sum * per_pair).store(roots);
        }
    }

    #[inline(always)]
    fn sum_strips<S: Simd>(
        &mut self,
        simd: S,
        [x_nodes, y_nodes]: [Range<isize>; 2],
        is_sheared: bool,
        ctx: Context<'_>,
    ) -> Result<()> {
        let lanes = T::Vector::<S>::LANES;
        let y_nodes = to_multiple_of(lanes, y_nodes);
        self.totals.rows.resize(x_nodes.len(), T::default());
        for columns in &mut self.totals.columns {
            columns.resize(y_nodes.len(), T::default());
        }
        self.row_sums.get(x_nodes.len() * lanes).fill(T::default());
        self.strip
            .get((self.table.occupied.len() * BAND + 2 * STRIP_MARGIN) * lanes)
            .fill(T::default());
        for strip in 0..y_nodes.len() / lanes {
            let first = y_nodes.start + (strip * lanes) as isize;
            ctx.check()?;
            let cells = self.filter_along_y(simd, first);
            let sums = self.sum_strip(simd, cells, x_nodes.clone(), first, is_sheared);
            for (columns, sums) in self.totals.columns.iter_mut().zip(sums) {
                sums.store(&mut columns[strip * lanes..]);
            }
        }
        for (row, sums) in self.totals.rows.iter_mut().zip(self.row_sums.all().chunks_exact(lanes))
        {
            *row = T::Vector::load(simd, sums).sum();
        }
        Ok(())
    }

    /// Fills `strip` for the y nodes from `first`, and gives the x cells outside which it is zero.
    #[inline(always)]
    fn filter_along_y<S: Simd>(&mut self, simd: S, first: isize) -> Range<usize> {
        let lanes = T::Vector::<S>::LANES;
        let Self { table, filters: [_, filter], strip, .. } = self;
        let strip = strip.get((STRIP_MARGIN + table.occupied.len() * BAND) * lanes);
        let strip = &mut strip[STRIP_MARGIN * lanes..];
        let mut filled = 0..0;
        for (band, slots) in strip.chunks_exact_mut(BAND * lanes).enumerate() {
            let sources = filter.sources(first, lanes, table.occupied[band].clone());
            if sources.is_empty() {
                slots.fill(T::default());
                continue;
            }
            let weights = filter.weights(first, &sources);
            let sums = outer_products::<S, T>(simd, table.band_backward(band, sources), weights);
            for cell in 0..BAND {
                sums[cell].store(&mut slots[cell * lanes..]);
            }
            let start = if filled.is_empty() { band * BAND } else { filled.start };
            filled = start..(band + 1) * BAND;
        }
        filled
    }

    /// Filters the `cells` of `strip` along x, and adds the squared differences at the y nodes from
    /// `first` to `row_sums`. Gives their sums over the even and over the odd x nodes.
    #[inline(always)]
    fn sum_strip<S: Simd>(
        &mut self,
        simd: S,
        cells: Range<usize>,
        x_nodes: Range<isize>,
        first: isize,
        is_sheared: bool,
    ) -> [T::Vector<S>; 2] {
        let lanes = T::Vector::<S>::LANES;
        let marginal_y = self.marginal_filters[1].apply(simd, &self.table.totals[1], first);
        let root_y = root::<S, T>(simd, marginal_y);
        let strip = self.strip.all();
        let row_sums = self.row_sums.get(x_nodes.len() * lanes).chunks_exact_mut(BAND * lanes);
        let bands = self.roots_x.as_chunks::<BAND>().0.iter().zip(row_sums);

        let mut by_parity = [T::Vector::splat(simd, T::default()); 2];
        for (band, (roots_x, row_sums)) in bands.enumerate() {
            let roots_y =
                if is_sheared { self.sheared.roots(simd, band, first) } else { [root_y; BAND] };
            let first_x = x_nodes.start + (band * BAND) as isize;
            let joint = self.filters[0].apply_down(simd, strip, cells.clone(), first_x);
            for node in 0..BAND {
                let product = roots_y[node] * T::Vector::splat(simd, roots_x[node]);
                let difference = root::<S, T>(simd, joint[node]) - product;
                difference.accumulate(difference, &mut row_sums[node * lanes..]);
                by_parity[node % 2] = difference.mul_add(difference, by_parity[node % 2]);
            }
        }
        by_parity
    }
}
