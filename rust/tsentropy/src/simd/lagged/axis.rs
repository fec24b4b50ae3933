//! A series on an axis of evenly spaced cells, and the B-spline weights of its values.

use std::ops::Range;

use crate::base::extremes::extremes;
use crate::simd::lanes::{F32, PADDING, Real, Simd, Vector};
use crate::simd::spline::{Pieces, pieces};

/// Adding this rounds a number of either sign to a whole one.
const ROUNDER: f64 = <f64 as Real>::ROUNDER;

/// Cells are counted from the value zero, so that no one value decides where they lie.
#[derive(Clone, Copy)]
pub(crate) struct Axis<'a> {
    values: &'a [f64],
    /// The time of each value, if that is not its position.
    slots: Option<&'a [u32]>,
    per_unit: f64,
    /// The rounded positions of the lowest and the highest value.
    first: f64,
    last: f64,
}

/// `ROUNDER` plus the whole number just below a position, which is left in the low bits.
#[inline(always)]
fn rounded(position: f64) -> f64 {
    (position - 0.5) + ROUNDER
}

/// The first cell and the weights of some consecutive values.
#[derive(Default)]
pub(super) struct Bins {
    pub(super) cells: Vec<u32>,
    /// Where each value lies between two cells, from 0 to 1.
    offsets: Vec<f32>,
    /// `[cell from the first][value]`.
    weights: Vec<f32>,
}

impl Bins {
    /// For each cell from the first, the weight that each value has in it.
    #[inline(always)]
    pub(super) fn weights<const SUPPORT: usize>(&self) -> [&[f32]; SUPPORT] {
        std::array::from_fn(|cell| &self.weights[cell * self.offsets.len()..][..self.cells.len()])
    }

    #[inline(always)]
    fn set_weights<S: Simd, const SUPPORT: usize>(&mut self, simd: S) {
        let pieces: &Pieces<f64> = const { &pieces(SUPPORT, 1) };
        let (lanes, length) = (F32::<S>::LANES, self.offsets.len());
        self.weights.resize(SUPPORT * length, 0.0);
        for first in (0..length).step_by(lanes) {
            let offsets = F32::load(simd, &self.offsets[first..]);
            for cell in 0..SUPPORT {
                let mut weights = F32::constant(simd, pieces[SUPPORT - 1][1 + cell]);
                for terms in pieces[..SUPPORT - 1].iter().rev() {
                    weights = weights.mul_add(offsets, F32::constant(simd, terms[1 + cell]));
                }
                weights.store(&mut self.weights[cell * length + first..]);
            }
        }
    }
}

impl<'a> Axis<'a> {
    /// The values are finite, and within 2⁵⁰ steps of zero.
    pub(crate) fn new(values: &'a [f64], slots: Option<&'a [u32]>, step: f64) -> Self {
        let (low, high) = extremes(values);
        let per_unit = 1.0 / step;
        Self {
            values,
            slots,
            per_unit,
            first: rounded(low * per_unit),
            last: rounded(high * per_unit),
        }
    }

    /// The same values with a step that is `factor` times as long.
    pub(crate) fn coarser(&self, factor: usize) -> Self {
        Self::new(self.values, self.slots, factor as f64 / self.per_unit)
    }

    /// The number of the cell that lies at zero, for a spline of this `support`.
    pub(super) fn zero_cell(&self, support: usize) -> isize {
        (ROUNDER - self.first) as isize + (support / 2 - 1) as isize
    }

    /// The number of values in each step from the lowest.
    pub(crate) fn histogram(&self) -> Vec<usize> {
        let mut counts = vec![0; self.n_cells(1)];
        self.values.iter().for_each(|value| counts[self.cell(value * self.per_unit)] += 1);
        counts
    }

    /// The first of the cells in which a value at this `place`, in steps, has weight.
    #[inline(always)]
    fn cell(&self, place: f64) -> usize {
        (rounded(place).to_bits() - self.first.to_bits()) as usize
    }

    /// Those in which some value has weight.
    pub(crate) fn n_cells(&self, support: usize) -> usize {
        (self.last - self.first) as usize + support
    }

    #[inline(always)]
    pub(super) fn time(&self, position: usize) -> i64 {
        self.slots.map_or(position as i64, |slots| slots[position].into())
    }

    /// From the first value to the last.
    pub(super) fn times(&self) -> Range<i64> {
        self.time(0)..self.time(self.values.len() - 1) + 1
    }

    /// Of the values at these `times`.
    pub(super) fn positions(&self, times: Range<i64>) -> Range<usize> {
        let before = |time: i64| match self.slots {
            Some(slots) => slots.partition_point(|&slot| i64::from(slot) < time),
            None => time.clamp(0, self.values.len() as i64) as usize,
        };
        before(times.start)..before(times.end)
    }

    /// Bins the values at these `positions`.
    #[inline(always)]
    pub(super) fn bin<S: Simd, const SUPPORT: usize>(
        &self,
        simd: S,
        positions: Range<usize>,
        bins: &mut Bins,
    ) {
        bins.cells.resize(positions.len(), 0);
        bins.offsets.resize(positions.len().next_multiple_of(PADDING), 0.0);
        let slots = bins.cells.iter_mut().zip(&mut bins.offsets);
        for ((cell, offset), value) in slots.zip(&self.values[positions]) {
            let place = value * self.per_unit;
            *cell = self.cell(place) as u32;
            *offset = (place - (rounded(place) - ROUNDER)) as f32;
        }
        bins.set_weights::<S, SUPPORT>(simd);
    }
}
