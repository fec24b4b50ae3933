//! Adding the pairs to the rows of their bands.

use super::coordinate::Coordinate;
use super::window::{
    CENTRE, KNOTS_Y, Placed, Polynomials, RUN, SPAN, TERMS, WINDOW, fit_polynomials,
};
use crate::kernel::lanes::{F32, Simd};

/// The centres of a band's two cells.
static HALVES: [f32; 2] = [-0.5, 0.5];

/// `[p][q]` is the sum of u^p v^q over the pairs in one cell of one band.
type Powers = [[f32; 4]; TERMS];

/// Working memory for long series, where many pairs share a cell.
#[derive(Default)]
pub(super) struct Cells {
    /// `[band][column]`: one more than the cell's place in `sums`, or zero. All zero between uses.
    places: Vec<u32>,
    sums: Vec<Powers>,
    /// The band and column of each entry of `sums`.
    occupied: Vec<(usize, usize)>,
}

/// Each pair as (band, offset u) and (column, offset v).
#[inline(always)]
fn pairs(x: Placed<'_>, y: Placed<'_>) -> impl Iterator<Item = ((usize, f32), (usize, f32))> {
    let in_band =
        |(&cell, offset): (&u32, &f32)| (cell as usize / 2, offset + HALVES[cell as usize % 2]);
    let in_column = |(&cell, &offset): (&u32, &f32)| (cell as usize, offset);
    x.cells.iter().zip(x.offsets).map(in_band).zip(y.cells.iter().zip(y.offsets).map(in_column))
}

impl Cells {
    /// Kept out of the wide kernels, where the compiler joins the short rows by slow shuffles.
    #[inline(never)]
    fn gather(&mut self, x: Placed<'_>, y: Placed<'_>, width: usize) {
        let Cells { places, sums, occupied } = self;
        for ((band, u), (column, v)) in pairs(x, y) {
            let place = &mut places[band * width + column];
            if *place == 0 {
                sums.push(Powers::default());
                occupied.push((band, column));
                *place = sums.len() as u32;
            }
            let sum = &mut sums[*place as usize - 1];
            let mut term = [1.0, v, v * v, v * v * v];
            // A full cell is left as it is, and the next pair starts another.
            if sum[0][0] >= RUN as f32 {
                *place = 0;
            }
            for row in sum {
                *row = std::array::from_fn(|q| row[q] + term[q]);
                term = term.map(|term| term * u);
            }
        }
    }
}

/// `moments` is `[band][power of u][y node]`, with `width` nodes in a row.
#[inline(always)]
pub(super) fn deposit<S: Simd>(
    simd: S,
    (x, y): (Placed<'_>, Coordinate<'_>),
    (moments, width): (&mut [f32], usize),
    cells: &mut Cells,
) {
    let stride = TERMS * width;
    let along_y = fit_polynomials(simd, CENTRE, KNOTS_Y, y.pitch);
    if x.cells.len() <= RUN {
        for ((band, u), (column, v)) in pairs(x, y.values) {
            let patch = &mut moments[band * stride + column..];
            deposit_pair(simd, u, v, &along_y, patch, width);
        }
        return;
    }
    cells.places.resize(moments.len() / TERMS, 0);
    cells.gather(x, y.values, width);
    let Cells { places, sums, occupied } = cells;
    for (sum, (band, column)) in sums.drain(..).zip(occupied.drain(..)) {
        places[band * width + column] = 0;
        deposit_cell(simd, &sum, &along_y, &mut moments[band * stride + column..], width);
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

#[inline(always)]
fn deposit_cell<S: Simd>(
    simd: S,
    sum: &Powers,
    along_y: &Polynomials<4>,
    patch: &mut [f32],
    width: usize,
) {
    for (p, sums) in sum.iter().enumerate() {
        let row = &mut patch[p * width..][..SPAN];
        for first in (0..WINDOW).step_by(F32::<S>::LANES) {
            let mut weight = F32::splat(simd, 0.0);
            for (terms, &sum) in along_y.iter().zip(sums) {
                weight = F32::load(simd, &terms[first..]).mul_add(F32::splat(simd, sum), weight);
            }
            weight.accumulate(F32::splat(simd, 1.0), &mut row[first..]);
        }
    }
}
