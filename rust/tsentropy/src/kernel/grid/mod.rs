//! Kernel densities on a dense grid in single precision, and their Hellinger distance.
//!
//! The nodes are the black squares of a chessboard: two square lattices, each of twice the step,
//! one shifted by a step along both axes. A feature parallel to an axis, which ties and clusters
//! make and which is the hard case, is so sampled at the full fineness for half the nodes. In a
//! vector the even lanes belong to one lattice and the odd lanes to the other.
//!
//! A value lies in a cell, at some offset from its centre, and reaches the [`WINDOW`] nodes around
//! it with weights that are polynomials in the offset. So a pair need not add a whole square: it
//! adds its weights along y, times each power of its offset u in x, to the rows kept for its
//! band of two x cells. One pass then spreads each band's rows along x, takes square roots and
//! sums, so the joint density itself is never stored.

mod coordinate;
mod deposit;
mod marginal;
mod window;

pub(crate) use coordinate::Coordinate;
use deposit::{Cells, deposit};
pub(crate) use marginal::{MarginalBell, add_marginal};
use window::{CENTRE, KNOTS_X, Polynomials, SPAN, TERMS, fit_polynomials};
pub(crate) use window::{Placed, WINDOW, Window};

use super::lanes::PADDING;
use super::lanes::{Aligned, F32, Simd};
use crate::base::isa::Isa;

/// The rows of each lattice that a band reaches.
const ROWS: usize = WINDOW / 2;

/// Working memory, reused from one evaluation to the next.
#[derive(Default)]
pub(crate) struct Grid {
    /// `[band][power of u][y node]`. All zero between evaluations.
    moments: Aligned<f32>,
    roots: Aligned<f32>,
    cells: Cells,
}

impl Grid {
    /// Σ (√J - √M)² over each lattice, where J is the joint kernel sum and M the product of the
    /// scaled marginals.
    pub(crate) fn distances(&mut self, isa: Isa, x: Coordinate<'_>, y: Coordinate<'_>) -> [f64; 2] {
        let bands = (x.marginal.len() + 1 - WINDOW).div_ceil(2);
        let n_columns = y.marginal.len();
        let height = x.marginal.len().next_multiple_of(PADDING);
        let width = (n_columns + SPAN - WINDOW).next_multiple_of(PADDING);
        let moments = self.moments.get(bands * TERMS * width);
        let (roots_x, roots_y) = self.roots.get(height + width).split_at_mut(height);
        dispatch!(isa, |simd| deposit(simd, (x.values, y), (moments, width), &mut self.cells));
        dispatch!(isa, |simd| {
            x.roots(simd, roots_x);
            y.roots(simd, roots_y);
            let along_x = fit_polynomials(simd, CENTRE + 0.5, KNOTS_X, x.pitch);
            let roots_x = &roots_x.as_chunks().0[..bands + ROWS - 1];
            spread_and_sum(simd, moments, &along_x, (roots_x, roots_y), n_columns)
        })
    }
}

/// Slides a window of unfinished rows down each strip of columns, and leaves `moments` zeroed.
#[inline(always)]
fn spread_and_sum<S: Simd>(
    simd: S,
    moments: &mut [f32],
    along_x: &Polynomials<TERMS>,
    (roots_x, roots_y): (&[[f32; 2]], &[f32]),
    n_columns: usize,
) -> [f64; 2] {
    let lanes = F32::<S>::LANES;
    let width = roots_y.len();
    let zero = F32::splat(simd, 0.0);
    let mut totals = [0.0; 2];
    for first in (0..n_columns).step_by(lanes) {
        let root_y = F32::load(simd, &roots_y[first..]);
        let mut squares = zero;
        let mut window = [zero; ROWS];
        let mut bands = moments.chunks_exact_mut(TERMS * width);
        for &root_x in roots_x {
            // Away from the data's bulk, most bands have nothing in this strip.
            if let Some(band) = bands.next()
                && F32::load(simd, &band[first..]).largest() > 0.0
            {
                for p in 0..TERMS {
                    let stored = &mut band[p * width + first..];
                    let moment = F32::load(simd, stored);
                    zero.store(stored);
                    for (row, &pair) in window.iter_mut().zip(along_x[p].as_chunks().0) {
                        *row = moment.mul_add(F32::alternating(simd, pair), *row);
                    }
                }
            }
            let gap = window[0].max(zero).sqrt() - root_y * F32::alternating(simd, root_x);
            squares = gap.mul_add(gap, squares);
            for j in 1..ROWS {
                window[j - 1] = window[j];
            }
            window[ROWS - 1] = zero;
        }
        for (total, lattice) in totals.iter_mut().zip([[1.0, 0.0], [0.0, 1.0]]) {
            *total += f64::from((squares * F32::alternating(simd, lattice)).sum());
        }
    }
    totals
}
