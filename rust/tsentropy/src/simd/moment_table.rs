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

/// The moments so far, and the working memory of a block.
pub(crate) struct MomentTable<'a> {
    strips: &'a [Strip],
    isa: Isa,
    /// A vector of partial sums for each moment, as adding up its lanes takes longer than a block does.
    shorter: Aligned<f64>,
    whole: Aligned<f64>,
    features: Aligned<f64>,
    products: Aligned<f64>,
}

/// Writes the product of two rows, and gives its partial sums.
#[inline(always)]
fn multiply<S: Simd>(simd: S, first: &[f64], second: &[f64], out: &mut [f64]) -> F64<S> {
    let (first, second, out) = (&first[..BLOCK], &second[..BLOCK], &mut out[..BLOCK]);
    let mut sum = F64::splat(simd, 0.0);
    for vector in 0..BLOCK / F64::<S>::LANES {
        let t = vector * F64::<S>::LANES;
        let product = F64::load(simd, &first[t..]) * F64::load(simd, &second[t..]);
        product.store(&mut out[t..]);
        sum = sum + product;
    }
    sum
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
    let sums = &mut sums[..ROWS * COLUMNS * F64::<S>::LANES];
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
            let sum = &mut sums[(i * COLUMNS + j) * F64::<S>::LANES..];
            (dots[i][j] + F64::load(simd, sum)).store(sum);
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
    [shorter, whole]: [&mut [f64]; 2],
) {
    let lanes = F64::<S>::LANES;
    // Row s is the product of the first s features of the stem.
    let depth = strips[0].stem.len();
    let (of_stem, rows) = products.split_at_mut((depth + 1) * BLOCK);
    of_stem[..BLOCK].fill(1.0);
    let (mut previous, mut tiles) = (&[][..], whole.chunks_exact_mut(ROWS * COLUMNS * lanes));
    for (strip, shorter) in strips.iter().zip(shorter.chunks_exact_mut(ROWS * lanes)) {
        let shared = strip.stem.iter().zip(previous).take_while(|(a, b)| a == b).count();
        for step in shared..depth {
            let (known, next) = of_stem[step * BLOCK..].split_at_mut(BLOCK);
            multiply(simd, known, &features[strip.stem[step] * stride + step..], next);
        }
        previous = &strip.stem;

        for (i, sum) in shorter.chunks_exact_mut(lanes).enumerate() {
            let feature = &features[(strip.first_row + i) * stride + depth..];
            let terms = multiply(simd, &of_stem[depth * BLOCK..], feature, &mut rows[i * BLOCK..]);
            (terms + F64::load(simd, sum)).store(sum);
        }
        for (first, tile) in (0..strip.columns).step_by(COLUMNS).zip(&mut tiles) {
            add_dots(simd, rows, (&features[first * stride + depth + 1..], stride), tile);
        }
    }
}

/// The numbers in a vector.
fn lanes(isa: Isa) -> usize {
    fn of<S: Simd>(_: S) -> usize {
        F64::<S>::LANES
    }
    dispatch!(isa, |simd| of(simd))
}

impl<'a> MomentTable<'a> {
    pub(crate) fn new(strips: &'a [Strip], isa: Isa) -> Self {
        let [shorter, whole, features, products] = Default::default();
        Self { strips, isa, shorter, whole, features, products }
    }

    /// The entries of `shorter` and of `whole`.
    fn lengths(&self) -> [usize; 2] {
        let columns: usize = self.strips.iter().map(|strip| strip.columns).sum();
        [self.strips.len(), columns].map(|count| count * ROWS * lanes(self.isa))
    }

    /// Adds the histories that begin at the first [`BLOCK`] of some times. `by_time` has the
    /// `width` features of each time from there on, and a history that runs past its end counts
    /// zero.
    pub(crate) fn add<'b>(&mut self, by_time: impl Iterator<Item = &'b [f64]>, width: usize) {
        let [in_shorter, in_whole] = self.lengths();
        let last_step = self.strips[0].stem.len() + 1;
        // The features of the last step are read most, so those are aligned.
        let offset = last_step.next_multiple_of(PADDING) - last_step;
        let stride = offset + last_step + BLOCK;
        let features = &mut self.features.get(width * stride + offset)[offset..];
        let mut times = 0;
        for own in by_time.take(BLOCK + last_step) {
            let rows = features.chunks_exact_mut(stride);
            rows.zip(own).for_each(|(row, &value)| row[times] = value);
            times += 1;
        }
        if times < BLOCK + last_step {
            features.chunks_exact_mut(stride).for_each(|row| row[times..].fill(0.0));
        }
        let products = self.products.get((last_step + ROWS) * BLOCK);
        let sums = [self.shorter.get(in_shorter), self.whole.get(in_whole)];
        dispatch!(self.isa, |simd| add_strips(
            simd,
            (features, stride),
            products,
            self.strips,
            sums
        ));
    }

    pub(crate) fn into_moments(mut self) -> Moments {
        let ([in_shorter, in_whole], lanes) = (self.lengths(), lanes(self.isa));
        let totals = |sums: &[f64]| sums.chunks_exact(lanes).map(|one| one.iter().sum()).collect();
        Moments {
            shorter: totals(self.shorter.get(in_shorter)),
            whole: totals(self.whole.get(in_whole)),
        }
    }
}
