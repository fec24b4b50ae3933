//! Mixed moments of a few features of consecutive values: Σ_t f_i(t) f_j(t + 1) … f_k(t + m - 1).

use super::aligned::Aligned;
use super::lanes::{F64, PADDING, Simd, Vector};
use crate::base::isa::Isa;

/// The times of a block, so that its features stay in the first cache. A multiple of every vector's
/// lanes.
pub(crate) const BLOCK: usize = 128;
/// The moments whose sums the registers hold together: so many features of the last step but one,
/// by so many of the last.
pub(crate) const ROWS: usize = 3;
pub(crate) const COLUMNS: usize = 4;

/// The moments with one `stem`, [`ROWS`] features after that, and then any of the first few.
pub(crate) struct Strip {
    /// The feature at each step but the last two.
    pub(crate) stem: Vec<usize>,
    pub(crate) first_row: usize,
    /// A multiple of [`COLUMNS`].
    pub(crate) columns: usize,
}

/// Sums over time, a strip after another.
pub(crate) struct Moments {
    /// Without the last step.
    pub(crate) shorter: Vec<f64>,
    pub(crate) whole: Vec<f64>,
}

impl Moments {
    pub(crate) fn zero(strips: &[Strip]) -> Self {
        let columns: usize = strips.iter().map(|strip| strip.columns).sum();
        Self { shorter: vec![0.0; ROWS * strips.len()], whole: vec![0.0; ROWS * columns] }
    }
}

/// The features of one block, and the working memory of their products.
#[derive(Default)]
pub(crate) struct Block {
    features: Aligned<f64>,
    products: Aligned<f64>,
}

/// Writes the product of two rows, and gives its sum.
#[inline(always)]
fn multiply<S: Simd>(simd: S, first: &[f64], second: &[f64], out: &mut [f64]) -> f64 {
    let (first, second, out) = (&first[..BLOCK], &second[..BLOCK], &mut out[..BLOCK]);
    let mut sum = F64::splat(simd, 0.0);
    for vector in 0..BLOCK / F64::<S>::LANES {
        let t = vector * F64::<S>::LANES;
        let product = F64::load(simd, &first[t..]) * F64::load(simd, &second[t..]);
        product.store(&mut out[t..]);
        sum = sum + product;
    }
    sum.sum()
}

/// Adds to the `sums` the dot product of each of the `rows` with each of the `columns`, which are
/// `stride` apart.
#[inline(always)]
fn add_dots<S: Simd>(simd: S, rows: &[f64], (columns, stride): (&[f64], usize), sums: &mut [f64]) {
    let rows = &rows[..ROWS * BLOCK];
    let mut by_column = [&rows[..BLOCK]; COLUMNS];
    for j in 0..COLUMNS {
        by_column[j] = &columns[j * stride..][..BLOCK];
    }
    let zero = F64::splat(simd, 0.0);
    let mut dots = [[zero; COLUMNS]; ROWS];
    for vector in 0..BLOCK / F64::<S>::LANES {
        let (t, mut factors) = (vector * F64::<S>::LANES, [zero; ROWS]);
        for i in 0..ROWS {
            factors[i] = F64::load(simd, &rows[i * BLOCK + t..]);
        }
        for j in 0..COLUMNS {
            let column = F64::load(simd, &by_column[j][t..]);
            for i in 0..ROWS {
                dots[i][j] = factors[i].mul_add(column, dots[i][j]);
            }
        }
    }
    for i in 0..ROWS {
        for j in 0..COLUMNS {
            sums[i * COLUMNS + j] += dots[i][j].sum();
        }
    }
}

/// `features` has a row for each, and those are `stride` apart.
#[inline(always)]
fn add_strips<S: Simd>(
    simd: S,
    (features, stride): (&[f64], usize),
    products: &mut [f64],
    strips: &[Strip],
    moments: &mut Moments,
) {
    // Row s is the product of the first s features of the stem.
    let depth = strips[0].stem.len();
    let (of_stem, rows) = products.split_at_mut((depth + 1) * BLOCK);
    of_stem[..BLOCK].fill(1.0);
    let (mut previous, mut tiles) = (&[][..], moments.whole.chunks_exact_mut(ROWS * COLUMNS));
    for (strip, shorter) in strips.iter().zip(moments.shorter.chunks_exact_mut(ROWS)) {
        let shared = strip.stem.iter().zip(previous).take_while(|(a, b)| a == b).count();
        for step in shared..depth {
            let (known, next) = of_stem[step * BLOCK..].split_at_mut(BLOCK);
            multiply(simd, known, &features[strip.stem[step] * stride + step..], next);
        }
        previous = &strip.stem;

        for (i, sum) in shorter.iter_mut().enumerate() {
            let feature = &features[(strip.first_row + i) * stride + depth..];
            *sum += multiply(simd, &of_stem[depth * BLOCK..], feature, &mut rows[i * BLOCK..]);
        }
        for (first, tile) in (0..strip.columns).step_by(COLUMNS).zip(&mut tiles) {
            add_dots(simd, rows, (&features[first * stride + depth + 1..], stride), tile);
        }
    }
}

impl Block {
    /// Adds the histories that begin at the first [`BLOCK`] of some times. `by_time` has the
    /// `width` features of each time from there on, and a history that runs past its end counts
    /// zero.
    pub(crate) fn add<'a>(
        &mut self,
        isa: Isa,
        (by_time, width): (impl Iterator<Item = &'a [f64]>, usize),
        strips: &[Strip],
        moments: &mut Moments,
    ) {
        let last_step = strips[0].stem.len() + 1;
        // The features of the last step are read most, so those are aligned.
        let offset = last_step.next_multiple_of(PADDING) - last_step;
        let stride = offset + last_step + BLOCK;
        let features = &mut self.features.get(width * stride + offset)[offset..];
        let by_time = Vec::from_iter(by_time.take(BLOCK + last_step));
        for (feature, row) in features.chunks_exact_mut(stride).enumerate() {
            row.iter_mut().zip(&by_time).for_each(|(value, own)| *value = own[feature]);
            row[by_time.len()..].fill(0.0);
        }
        let products = self.products.get((last_step + ROWS) * BLOCK);
        dispatch!(isa, |simd| add_strips(simd, (features, stride), products, strips, moments));
    }
}
