//! Frequency-weighted pairs, for series with few distinct values, such as counts.
//!
//! Replicates of such data often have the data's own table of pairs, and so tie with it. Single
//! precision would break those ties by the order of its sums. So equal pairs are merged and put in one
//! order, which gives equal tables the same bits, and leaves less to add up.

use super::pairs::Densities;
use crate::Result;
use crate::base::execution::Context;
use crate::base::pairing::Kept;
use crate::numeric::ranks::tally_pairs;

/// A series is taken as tied if its first `HEAD` values have at most `MAX_DISTINCT` distinct ones.
const HEAD: usize = 256;
const MAX_DISTINCT: usize = 20;
/// With more distinct values than this in all, sorting the pairs is quicker than a table of them.
const MAX_IN_TABLE: usize = 64;

/// Writes the distinct values in increasing order, unless they are more than `max_count`.
fn find_distinct(values: &[f64], max_count: usize, distinct: &mut Vec<f64>) -> bool {
    distinct.clear();
    for &value in values {
        let place = distinct.partition_point(|&other| other < value);
        if distinct.get(place) != Some(&value) {
            if distinct.len() == max_count {
                return false;
            }
            distinct.insert(place, value);
        }
    }
    true
}

/// Whether a series has so few values that its pairs are merged.
pub(super) fn is_tied(series: &[f64]) -> bool {
    let mut distinct = Vec::with_capacity(MAX_DISTINCT + 1);
    for &value in series.iter().take(HEAD) {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
        if distinct.len() > MAX_DISTINCT {
            return false;
        }
    }
    true
}

#[derive(Default)]
pub(super) struct Support {
    distinct: Vec<f64>,
    /// The place of each value in `distinct`. Empty unless the series suits a table.
    codes: Vec<u8>,
}

impl Support {
    pub(super) fn find(&mut self, values: &[f64]) {
        let Self { distinct, codes } = self;
        codes.clear();
        if find_distinct(values, MAX_IN_TABLE, distinct) {
            let code = |&value: &f64| distinct.partition_point(|&other| other < value) as u8;
            codes.extend(values.iter().map(code));
        }
    }

    /// The widest gap between two neighbouring values, leaving aside the outer quarter on each side.
    /// Without a table it is not known, and taken as infinite.
    pub(super) fn central_gap(&self) -> f64 {
        if self.codes.is_empty() {
            return f64::INFINITY;
        }
        let outer = self.distinct.len() / 4;
        let central = &self.distinct[outer..self.distinct.len() - outer];
        central.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    }
}

/// The distinct pairs at one lag, in increasing order, and how often each occurs.
#[derive(Default)]
pub(super) struct Merged {
    a: Vec<f64>,
    b: Vec<f64>,
    counts: Vec<f64>,
    table: Vec<u32>,
}

impl Merged {
    /// The same densities from the distinct pairs, perhaps with the coordinates exchanged, and the
    /// count of each pair.
    pub(super) fn of<'a>(
        &'a mut self,
        densities: Densities<'_>,
        [(x, in_x), (y, in_y)]: [(&Support, &Kept<'_>); 2],
        ctx: Context<'_>,
    ) -> Result<(Densities<'a>, &'a [f64])> {
        self.a.clear();
        self.b.clear();
        self.counts.clear();
        let mut bandwidths = densities;
        if x.codes.is_empty() || y.codes.is_empty() {
            for [a, b, count] in tally_pairs(densities.a, densities.b, ctx)? {
                self.a.push(a);
                self.b.push(b);
                self.counts.push(count);
            }
        } else {
            self.tabulate((x, in_x), (y, in_y));
            // A series run backward has the transposed table and the same S_rho, so one stands for both.
            let is_square = x.distinct.len() == y.distinct.len();
            if is_square && self.transpose_if_less(x.distinct.len()) {
                bandwidths = densities.exchanged();
                self.list(&y.distinct, &x.distinct);
            } else {
                self.list(&x.distinct, &y.distinct);
            }
        }
        let Densities { h_a, h_b, joint, .. } = bandwidths;
        Ok((Densities { a: &self.a, b: &self.b, h_a, h_b, joint }, &self.counts))
    }

    fn tabulate(&mut self, (x, in_x): (&Support, &Kept<'_>), (y, in_y): (&Support, &Kept<'_>)) {
        let width = y.distinct.len();
        self.table.clear();
        self.table.resize(x.distinct.len() * width, 0);
        for pair in 0..in_x.len() {
            let row = usize::from(x.codes[in_x.position(pair)]);
            let column = usize::from(y.codes[in_y.position(pair)]);
            self.table[row * width + column] += 1;
        }
    }

    /// Transposes a square table if that puts it later in lexical order, and tells whether it did.
    fn transpose_if_less(&mut self, side: usize) -> bool {
        let mirrored =
            || (0..side).flat_map(|i| (i + 1..side).map(move |j| (i * side + j, j * side + i)));
        let difference = mirrored().find(|&(above, below)| self.table[above] != self.table[below]);
        let is_less =
            difference.is_some_and(|(above, below)| self.table[above] < self.table[below]);
        if is_less {
            for (above, below) in mirrored() {
                self.table.swap(above, below);
            }
        }
        is_less
    }

    fn list(&mut self, rows: &[f64], columns: &[f64]) {
        // Every cell is written, and kept by moving on, as a branch on its count is unpredictable.
        for column in [&mut self.a, &mut self.b, &mut self.counts] {
            column.resize(self.table.len(), 0.0);
        }
        let mut kept = 0;
        for (&a, counts) in rows.iter().zip(self.table.chunks_exact(columns.len())) {
            for (&b, &count) in columns.iter().zip(counts) {
                self.a[kept] = a;
                self.b[kept] = b;
                self.counts[kept] = f64::from(count);
                kept += usize::from(count > 0);
            }
        }
        for column in [&mut self.a, &mut self.b, &mut self.counts] {
            column.truncate(kept);
        }
    }
}
