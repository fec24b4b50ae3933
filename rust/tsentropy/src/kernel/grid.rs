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

use super::lanes::{Aligned, F32, HALF_LOG2_E, Simd};
use super::{Isa, PADDING};

/// Nodes that one value reaches on each axis: those numbered from its cell onward.
pub(crate) const WINDOW: usize = 28;
/// The window in whole vectors.
const SPAN: usize = WINDOW.next_multiple_of(PADDING);
/// Where in its window the centre of a cell is.
const CENTRE: f32 = (WINDOW - 1) as f32 / 2.0;
/// The rows of each lattice that a band reaches.
const ROWS: usize = WINDOW / 2;
/// The offsets at which the polynomials are exact: Gauss's points on a band and on a cell, so that
/// the error is zero on average. It is at most 7e-5 of the peak; a cubic across a whole band would
/// break the default tolerance on data with an atom.
const KNOTS_X: [f32; TERMS] = [-0.906_179_85, 0.906_179_85, -0.538_469_3, 0.538_469_3, 0.0];
const KNOTS_Y: [f32; 4] = [-0.430_568_16, 0.430_568_16, -0.169_990_52, 0.169_990_52];
/// The centres of a band's two cells.
static HALVES: [f32; 2] = [-0.5, 0.5];
/// Rows kept for a band: one per power of the offset in x.
const TERMS: usize = 5;
/// Terms in a single-precision sum before it is carried to a second one. This keeps the rounding
/// error of a long series at that of a short one.
const RUN: usize = 2048;

/// A weight for each node of a window, then zeros.
pub(crate) type Window = [f32; SPAN];

/// The position of each node in a window. The padding is too far away to get any weight.
const NODES: Window = {
    let mut nodes = [1e6; SPAN];
    let mut j = 0;
    while j < WINDOW {
        nodes[j] = j as f32;
        j += 1;
    }
    nodes
};

/// Values placed on an axis, with offsets in [-1/2, 1/2].
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) cells: &'a [u32],
    pub(crate) offsets: &'a [f32],
}

/// The Gaussian at the nodes from `first` on, for a value at `position` in the window. `pitch` is
/// the step over the bandwidth.
#[inline(always)]
fn weights<S: Simd>(simd: S, first: usize, position: f32, pitch: f32) -> F32<S> {
    let distance = F32::load(simd, &NODES[first..]) - F32::splat(simd, position);
    (distance * distance * F32::splat(simd, pitch * pitch * HALF_LOG2_E as f32)).exp2::<6>()
}

/// One window of a marginal kernel.
#[derive(Clone, Copy)]
pub(crate) struct MarginalBell {
    /// The step over the kernel's sd.
    pub(crate) pitch: f32,
    /// The window starts this many nodes after the value's own.
    pub(crate) shift: isize,
    /// 1 to add the kernel, or -1 to take it away.
    pub(crate) sign: f64,
}

/// Adds each value's Gaussian to `density`, which has an entry per node.
pub(crate) fn add_marginal(
    isa: Isa,
    values: Placed<'_>,
    bell: MarginalBell,
    density: &mut [f64],
    by_cell: &mut Vec<Window>,
) {
    dispatch!(isa, |simd| add_marginal_with(simd, values, bell, density, by_cell));
}

#[inline(always)]
fn add_marginal_with<S: Simd>(
    simd: S,
    values: Placed<'_>,
    MarginalBell { pitch, shift, sign }: MarginalBell,
    density: &mut [f64],
    by_cell: &mut Vec<Window>,
) {
    let (n_cells, centre) = (density.len() + 1 - WINDOW, CENTRE - shift as f32);
    let one = F32::splat(simd, 1.0);
    if values.cells.len() < n_cells {
        for (&cell, &offset) in values.cells.iter().zip(values.offsets) {
            let mut window = [0.0; SPAN];
            for first in (0..WINDOW).step_by(F32::<S>::LANES) {
                weights(simd, first, centre + offset, pitch).store(&mut window[first..]);
            }
            add_window(&window, sign, &mut density[(cell as usize).wrapping_add_signed(shift)..]);
        }
        return;
    }
    for (cells, offsets) in values.cells.chunks(RUN).zip(values.offsets.chunks(RUN)) {
        by_cell.clear();
        by_cell.resize(n_cells, [0.0; SPAN]);
        for (&cell, &offset) in cells.iter().zip(offsets) {
            let window = &mut by_cell[(cell as usize).wrapping_add_signed(shift)];
            for first in (0..WINDOW).step_by(F32::<S>::LANES) {
                weights(simd, first, centre + offset, pitch).accumulate(one, &mut window[first..]);
            }
        }
        for (cell, window) in by_cell.iter().enumerate() {
            add_window(window, sign, &mut density[cell..]);
        }
    }
}

#[inline(always)]
fn add_window(window: &Window, sign: f64, density: &mut [f64]) {
    for (node, &weight) in density[..WINDOW].iter_mut().zip(window) {
        *node += sign * f64::from(weight);
    }
}

/// `[p][j]` is the coefficient of the offset's p-th power in the weight at node j.
type Polynomials<const T: usize> = [Window; T];

/// For offsets from `centre`.
#[inline(always)]
fn fit_polynomials<S: Simd, const T: usize>(
    simd: S,
    centre: f32,
    knots: [f32; T],
    pitch: f32,
) -> Polynomials<T> {
    let mut polynomials = [[0.0; SPAN]; T];
    for first in (0..WINDOW).step_by(F32::<S>::LANES) {
        let mut terms = [F32::splat(simd, 0.0); T];
        for p in 0..T {
            terms[p] = weights(simd, first, centre + knots[p], pitch);
        }
        // Newton's divided differences, then his form multiplied out.
        for order in 1..T {
            for p in (order..T).rev() {
                terms[p] = (terms[p] - terms[p - 1])
                    * F32::splat(simd, 1.0 / (knots[p] - knots[p - order]));
            }
        }
        for knot in (0..T - 1).rev() {
            for p in knot..T - 1 {
                terms[p] = terms[p + 1].mul_add(F32::splat(simd, -knots[knot]), terms[p]);
            }
        }
        for p in 0..T {
            terms[p].store(&mut polynomials[p][first..]);
        }
    }
    polynomials
}

/// One coordinate of the pairs.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate<'a> {
    pub(crate) values: Placed<'a>,
    /// The step over the joint kernel's sd.
    pub(crate) pitch: f32,
    /// The marginal kernel sum at each node.
    pub(crate) marginal: &'a [f64],
    /// The factor that puts `marginal` on the scale of the joint kernel sum.
    pub(crate) scale: f64,
}

impl Coordinate<'_> {
    /// Writes the square root of the scaled marginal, then zeros.
    #[inline(always)]
    fn roots<S: Simd>(&self, simd: S, roots: &mut [f32]) {
        roots.fill(0.0);
        for (root, density) in roots.iter_mut().zip(self.marginal) {
            *root = (density * self.scale) as f32;
        }
        for chunk in roots.chunks_exact_mut(F32::<S>::LANES) {
            F32::load(simd, chunk).max(F32::splat(simd, 0.0)).sqrt().store(chunk);
        }
    }
}

/// Working memory, reused from one evaluation to the next.
#[derive(Default)]
pub(crate) struct Grid {
    /// `[band][power of u][y node]`. All zero between evaluations.
    moments: Aligned<f32>,
    roots: Aligned<f32>,
}

impl Grid {
    /// Σ (√J - √M)² over each lattice, where J is the joint kernel sum and M the product of the
    /// scaled marginals.
    pub(crate) fn distances(&mut self, isa: Isa, x: Coordinate<'_>, y: Coordinate<'_>) -> [f64; 2] {
        let (bands, n_columns) = ((x.marginal.len() + 1 - WINDOW).div_ceil(2), y.marginal.len());
        let height = x.marginal.len().next_multiple_of(PADDING);
        let width = (n_columns + SPAN - WINDOW).next_multiple_of(PADDING);
        let moments = self.moments.get(bands * TERMS * width);
        let (roots_x, roots_y) = self.roots.get(height + width).split_at_mut(height);
        dispatch!(isa, |simd| deposit(simd, x.values, y, moments, width));
        dispatch!(isa, |simd| {
            x.roots(simd, roots_x);
            y.roots(simd, roots_y);
            let along_x = fit_polynomials(simd, CENTRE + 0.5, KNOTS_X, x.pitch);
            let roots_x = &roots_x.as_chunks().0[..bands + ROWS - 1];
            spread_and_sum(simd, moments, &along_x, (roots_x, roots_y), n_columns)
        })
    }
}

#[inline(always)]
fn deposit<S: Simd>(simd: S, x: Placed<'_>, y: Coordinate<'_>, moments: &mut [f32], width: usize) {
    let (stride, along_y) = (TERMS * width, fit_polynomials(simd, CENTRE, KNOTS_Y, y.pitch));
    let pairs = x.cells.iter().zip(x.offsets).zip(y.values.cells.iter().zip(y.values.offsets));
    let pairs = pairs.map(|((&cell, offset), at_y)| {
        ((cell as usize / 2, offset + HALVES[cell as usize % 2]), at_y)
    });
    if x.cells.len() <= RUN {
        for ((band, u), (&column, &v)) in pairs {
            deposit_pair(
                simd,
                u,
                v,
                &along_y,
                &mut moments[band * stride + column as usize..],
                width,
            );
        }
        return;
    }
    // A crowded band's rows are moved aside every `RUN` pairs and added back at the end.
    let mut counts = vec![0; moments.len() / stride];
    let mut carried = vec![Vec::new(); counts.len()];
    for ((band, u), (&column, &v)) in pairs {
        deposit_pair(simd, u, v, &along_y, &mut moments[band * stride + column as usize..], width);
        counts[band] += 1;
        if counts[band] == RUN {
            counts[band] = 0;
            carried[band].resize(stride, 0.0);
            for (total, run) in carried[band].iter_mut().zip(&mut moments[band * stride..]) {
                *total += f64::from(std::mem::take(run));
            }
        }
    }
    for (rows, totals) in moments.chunks_exact_mut(stride).zip(&carried) {
        rows.iter_mut().zip(totals).for_each(|(run, &total)| *run += total as f32);
    }
}

#[inline(always)]
fn deposit_pair<S: Simd>(
    simd: S,
    u: f32,
    v: f32,
    along_y: &Polynomials<4>,
    patch: &mut [f32],
    width: usize,
) {
    let (u, v) = (F32::splat(simd, u), F32::splat(simd, v));
    let powers = [F32::splat(simd, 1.0), u, u * u, u * u * u, (u * u) * (u * u)];
    let patch = &mut patch[..(TERMS - 1) * width + SPAN];
    for first in (0..WINDOW).step_by(F32::<S>::LANES) {
        let mut weight = F32::load(simd, &along_y[3][first..]);
        for p in (0..3).rev() {
            weight = weight.mul_add(v, F32::load(simd, &along_y[p][first..]));
        }
        for p in 0..TERMS {
            weight.accumulate(powers[p], &mut patch[p * width..][..SPAN][first..]);
        }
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
    let (lanes, width, zero) = (F32::<S>::LANES, roots_y.len(), F32::splat(simd, 0.0));
    let mut totals = [0.0; 2];
    for first in (0..n_columns).step_by(lanes) {
        let (root_y, mut squares) = (F32::load(simd, &roots_y[first..]), zero);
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
