//! Kernel sums in linear time, by an incomplete Cholesky factor of the kernel matrix of the scores.
//!
//! If K(a, b) = Σ_j f_j(a) f_j(b), the sum of K over all pairs of histories is the squared norm of
//! the table of the mixed moments of the features f. A Gaussian kernel needs few features, and most
//! moments are negligible.

use crate::Result;
use crate::base::execution::Context;
use crate::base::memory;
use crate::numeric::linear::subtract_fit;
use crate::numeric::moments::{dot, sum_pairs};
use crate::simd::moment_table::{BLOCK, COLUMNS, MomentTable, ROWS, Strip};

/// No entry of the kernel matrix has a larger error.
const TOLERANCE: f64 = 1e-11;
/// A moment is left out if the product of its features' mean squares is below this.
const NEGLIGIBLE: f64 = 1e-13;
/// A narrower kernel is summed over pairs. So is one whose table would not fit in the cache.
const MAX_FEATURES: usize = 64;
const MAX_ENTRIES: usize = 400_000;
/// So many entries of a table cost each value as much as one pair does.
const ENTRIES_PER_PAIR: usize = 16;
/// A sum over pairs is what is left once each history's pair with itself is taken off. Below this
/// proportion of those it has lost too many digits.
const LEAST_REMAINDER: f64 = 0.01;
/// The values that a thread takes at a time.
const PART: usize = 128 * BLOCK;

pub(super) struct LowRank {
    /// The features of each distinct score in turn, padded with zeros.
    by_score: Vec<f64>,
    width: usize,
    strips: Vec<Strip>,
    /// The kernel's sum over the pairs of single values, which is the same in any order.
    single: f64,
}

/// The most entries that are worth a table, for `n` values.
fn max_entries(n: usize) -> usize {
    (ENTRIES_PER_PAIR * n / 2).min(MAX_ENTRIES)
}

/// About the work for each value, in pairs, if the scores span so many bandwidths.
pub(super) fn pairs_per_value(n: usize, dim: usize, span: f64) -> f64 {
    let features = 6.0 + 2.0 * span;
    let entries = features * (0.7 * features).powi(dim as i32 - 1);
    let is_table = features <= MAX_FEATURES as f64 && entries <= max_entries(n) as f64;
    if is_table { entries / ENTRIES_PER_PAIR as f64 } else { 0.5 * n as f64 }
}

/// The columns of the pivoted Cholesky factor of the kernel matrix. None if it needs too many.
fn features(scores: &[f64], bandwidth: f64, ctx: Context<'_>) -> Result<Option<Vec<Vec<f64>>>> {
    let (mut columns, mut errors) = (Vec::<Vec<f64>>::new(), vec![1.0; scores.len()]);
    let largest =
        |errors: &[f64]| (0..errors.len()).max_by(|&a, &b| errors[a].total_cmp(&errors[b]));
    while let Some(pivot) = largest(&errors).filter(|&pivot| errors[pivot] > TOLERANCE) {
        ctx.check()?;
        if columns.len() == MAX_FEATURES {
            return Ok(None);
        }
        let kernel = |score: &f64| libm::exp(-0.5 * ((score - scores[pivot]) / bandwidth).powi(2));
        let mut column = Vec::from_iter(scores.iter().map(kernel));
        subtract_fit(
            &mut column,
            &columns,
            &Vec::from_iter(columns.iter().map(|earlier| earlier[pivot])),
        );
        let scale = errors[pivot].sqrt().recip();
        for (value, error) in column.iter_mut().zip(&mut errors) {
            *value *= scale;
            *error -= *value * *value;
        }
        columns.push(column);
    }
    Ok(Some(columns))
}

/// Those of histories of `dim` values, for features with these decreasing `sizes`. None if they
/// have more entries than `most`.
fn strips(sizes: &[f64], dim: usize, most: usize) -> Option<Vec<Strip>> {
    let count_after = |size: f64| sizes.partition_point(|next| size * next > NEGLIGIBLE);
    let mut stems = vec![(Vec::new(), 1.0)];
    for _ in 2..dim {
        let mut longer = Vec::new();
        for (stem, size) in stems {
            let extended = |next: usize| ([&stem[..], &[next]].concat(), size * sizes[next]);
            longer.extend((0..count_after(size)).map(extended));
            if longer.len() * ROWS * COLUMNS > most {
                return None;
            }
        }
        stems = longer;
    }
    let (mut strips, mut entries) = (Vec::new(), 0);
    for (stem, size) in stems {
        for first_row in (0..count_after(size)).step_by(ROWS) {
            let columns = count_after(size * sizes[first_row]).next_multiple_of(COLUMNS);
            strips.push(Strip { stem: stem.clone(), first_row, columns });
            entries += ROWS * (columns + COLUMNS);
        }
    }
    (entries <= most).then_some(strips)
}

/// The sum over pairs of different histories, from the `moments` of so many `histories`.
fn sum_over_pairs(moments: &[f64], histories: usize) -> f64 {
    0.5 * (dot(moments, moments) - histories as f64)
}

impl LowRank {
    /// For the distinct `scores` with these `counts`. None if the pairs are cheaper.
    pub(super) fn new(
        (scores, counts): (&[f64], &[f64]),
        (bandwidth, dim): (f64, usize),
        ctx: Context<'_>,
    ) -> Result<Option<Self>> {
        memory::ensure(2 * MAX_FEATURES * size_of_val(scores))?;
        let Some(columns) = features(scores, bandwidth, ctx)? else { return Ok(None) };
        let n: f64 = counts.iter().sum();
        let mean_square =
            |column: &Vec<f64>| sum_pairs(column, counts, |f, count| f * f * count) / n;
        let mut sizes = Vec::from_iter(columns.iter().map(mean_square));
        (1..sizes.len()).rev().for_each(|j| sizes[j - 1] = sizes[j - 1].max(sizes[j]));
        let Some(strips) = strips(&sizes, dim, max_entries(n as usize)) else {
            return Ok(None);
        };

        let width = columns.len().next_multiple_of(ROWS).next_multiple_of(COLUMNS);
        let mut by_score = vec![0.0; scores.len() * width];
        for (score, own) in by_score.chunks_exact_mut(width).enumerate() {
            own.iter_mut().zip(&columns).for_each(|(value, column)| *value = column[score]);
        }
        let totals = Vec::from_iter(columns.iter().map(|column| dot(column, counts)));
        Ok(Some(Self { by_score, width, strips, single: sum_over_pairs(&totals, n as usize) }))
    }

    /// The sums over the pairs of histories of 1, `dim` - 1 and `dim` values. Each time has the
    /// number of its score in `codes`. None if hardly any two histories are alike.
    pub(super) fn sums(&self, codes: &[u32], ctx: Context<'_>) -> Result<Option<[f64; 3]>> {
        let (n, shorter_length) = (codes.len(), self.strips[0].stem.len() + 1);
        let features_of = |&code: &u32| &self.by_score[code as usize * self.width..][..self.width];
        let mut parts = ctx.map(n.div_ceil(PART), |part| {
            let mut table = MomentTable::new(&self.strips, ctx.isa);
            for first in (part * PART..n.min((part + 1) * PART)).step_by(BLOCK) {
                ctx.check()?;
                table.add(codes[first..].iter().map(features_of), self.width);
            }
            Ok(table.into_moments())
        })?;
        let mut total = parts.swap_remove(0);
        for part in parts {
            total.shorter.iter_mut().zip(part.shorter).for_each(|(sum, term)| *sum += term);
            total.whole.iter_mut().zip(part.whole).for_each(|(sum, term)| *sum += term);
        }
        let shorter = sum_over_pairs(&total.shorter, n - shorter_length + 1);
        let whole = sum_over_pairs(&total.whole, n - shorter_length);
        Ok((whole >= LEAST_REMAINDER * n as f64).then_some([self.single, shorter, whole]))
    }
}
