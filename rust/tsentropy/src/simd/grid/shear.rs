//! The marginal density of y on a sheared grid.
//!
//! A correlated kernel is diagonal in the coordinates (x, y - slope x). Each x node then meets the
//! marginal of y at another shift, and so needs filter weights of its own.

use std::ops::Range;

use super::coordinate::Coordinate;
use super::filter::{into_weights, outer_products};
use super::precision::{BAND, Precision};
use crate::simd::lanes::{PADDING, Simd};
use crate::simd::spline::{Gaussian, root};

/// The shear that made the second coordinate of a grid from y.
pub(crate) struct Shear<'a, T> {
    /// The regression of y on x under the joint kernel.
    pub(crate) slope: f64,
    /// The values of y themselves, on an axis with the step of the sheared ones.
    pub(crate) unsheared: Coordinate<'a, T>,
}

/// At the x node X, the sheared node Y lies on the unsheared cell Y + `offset` + `slope` X.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    offset: f64,
    slope: f64,
}

impl Shift {
    pub(super) fn new<T>(
        x: &Coordinate<'_, T>,
        y: &Coordinate<'_, T>,
        shear: &Shear<'_, T>,
    ) -> Self {
        let offset = y.axis.origin + shear.slope * x.axis.origin - shear.unsheared.axis.origin;
        Self { offset: offset / y.axis.step, slope: shear.slope * x.axis.step / y.axis.step }
    }

    fn shift_at(self, x_node: isize) -> f64 {
        self.offset + self.slope * x_node as f64
    }

    /// The whole shifts that bound those of some x nodes.
    pub(super) fn shifts(self, nodes: Range<isize>) -> Range<isize> {
        let (first, last) = (self.shift_at(nodes.start), self.shift_at(nodes.end - 1));
        first.min(last).floor() as isize..first.max(last).ceil() as isize
    }
}

#[derive(Default)]
pub(super) struct ShearedMarginal<T> {
    wide_totals: Vec<f64>,
    /// The weight in each unsheared cell, between paddings of zeros.
    totals: Vec<T>,
    /// `[band of x nodes][tap][node in the band]`.
    weights: Vec<T>,
    taps: usize,
    /// For each band, how far the cell of its first tap is from the sheared node.
    first_taps: Vec<isize>,
}

impl<T: Precision> ShearedMarginal<T> {
    #[inline(always)]
    pub(super) fn set<S: Simd>(
        &mut self,
        simd: S,
        unsheared: &Coordinate<'_, T>,
        shift: Shift,
        nodes: Range<isize>,
    ) {
        unsheared.axis.totals(&unsheared.kept, &mut self.wide_totals);
        self.totals.clear();
        self.totals.resize(self.wide_totals.len() + 2 * PADDING, T::default());
        for (total, &wide) in self.totals[PADDING..].iter_mut().zip(&self.wide_totals) {
            *total = T::narrowed(wide);
        }
        self.set_weights(simd, unsheared.marginal, shift, nodes);
    }

    #[inline(always)]
    fn set_weights<S: Simd>(
        &mut self,
        simd: S,
        kernel: Gaussian,
        shift: Shift,
        nodes: Range<isize>,
    ) {
        let radius = kernel.filter_radius(T::SUPPORT);
        let drift = (shift.slope.abs() * (BAND - 1) as f64).ceil() as usize;
        self.taps = (2 * radius + drift + 2).next_multiple_of(PADDING / BAND);
        self.weights.resize(nodes.len() * self.taps, T::default());
        self.first_taps.clear();

        let bands = self.weights.chunks_exact_mut(self.taps * BAND);
        for (weights, first) in bands.zip(nodes.step_by(BAND)) {
            let first_tap = shift.shifts(first..first + BAND as isize).start - radius as isize;
            self.first_taps.push(first_tap);
            let mut distances = [0.0; BAND];
            for (distance, node) in distances.iter_mut().zip(first..) {
                *distance = first_tap as f64 - shift.shift_at(node);
            }
            for tap in weights.as_chunks_mut::<BAND>().0 {
                for (weight, distance) in tap.iter_mut().zip(&mut distances) {
                    *weight = T::narrowed(*distance);
                    *distance += 1.0;
                }
            }
        }
        into_weights(simd, &mut self.weights, kernel);
    }

    /// The root of the kernel sum at one band of x nodes, and a vector of sheared nodes from `first`.
    #[inline(always)]
    pub(super) fn roots<S: Simd>(
        &self,
        simd: S,
        band: usize,
        first: isize,
    ) -> [T::Vector<S>; BAND] {
        let start = PADDING as isize + first + self.first_taps[band];
        let skipped = (-start).clamp(0, self.taps as isize) as usize;
        let weights = &self.weights.as_chunks::<BAND>().0[band * self.taps..][skipped..self.taps];
        let totals = self.totals.get(start.max(0) as usize..).unwrap_or_default();
        let mut roots =
            outer_products::<S, T>(simd, weights.as_flattened().chunks_exact(BAND), totals);
        for sum in &mut roots {
            *sum = root::<S, T>(simd, *sum);
        }
        roots
    }
}
