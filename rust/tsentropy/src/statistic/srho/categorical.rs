//! S = ½ Σ_ij (√p_ij - √(p_i q_j))² for categories.
//!
//! The shares p_ij and the products p_i q_j each sum to one, so S = 1 - Σ √(p_ij p_i q_j) over the
//! occupied cells, and time and memory never depend on the categories squared.

use super::{SrhoOptions, paired};
use crate::Result;
use crate::execution::Context;
use crate::series::Sample;
use crate::statistic::{Cost, Statistic, all_defined};

/// The most cells for which a full table of counts is quicker than grouping the pairs.
const MOST_TABLE_CELLS: usize = 1 << 16;

pub(crate) struct CategoricalSrho {
    n: usize,
    lags: Vec<i64>,
    stationary: bool,
    normalize: bool,
}

#[derive(Default)]
struct Column {
    codes: Vec<u32>,
    counts: Vec<u32>,
    /// The square root of each category's share.
    roots: Vec<f64>,
}

impl Column {
    fn load(&mut self, series: &[f64]) {
        self.codes.clear();
        self.codes.extend(series.iter().map(|&code| code as u32));
        self.counts.resize(self.codes.iter().max().map_or(0, |&last| last as usize + 1), 0);
        self.take_shares(0..series.len());
    }

    fn take_shares(&mut self, range: std::ops::Range<usize>) {
        let total = range.len() as f64;
        self.counts.fill(0);
        self.codes[range].iter().for_each(|&code| self.counts[code as usize] += 1);
        self.roots.clear();
        self.roots.extend(self.counts.iter().map(|&count| (f64::from(count) / total).sqrt()));
    }

    /// S when the other series is a one-to-one function of this one.
    fn ceiling(&self) -> f64 {
        1.0 - self.roots.iter().map(|root| root.powi(3)).sum::<f64>()
    }
}

#[derive(Default)]
pub(crate) struct Scratch {
    x: Column,
    y: Column,
    /// All zero between lags.
    counts: Vec<u32>,
    /// The positions of x, grouped by category.
    grouped: Vec<u32>,
}

impl Scratch {
    /// Σ √count_ij √p_i √q_j from a full table.
    fn affinity_by_table(&mut self, lag: i64) -> f64 {
        let Self { x, y, counts, .. } = self;
        let ((in_x, in_y), width) = (paired(x.codes.len(), lag), y.roots.len());
        counts.resize(x.roots.len() * width, 0);
        for (&i, &j) in x.codes[in_x].iter().zip(&y.codes[in_y]) {
            counts[i as usize * width + j as usize] += 1;
        }
        let row_sum = |row: &mut [u32]| {
            row.iter_mut()
                .zip(&y.roots)
                .map(|(count, q)| f64::from(std::mem::take(count)).sqrt() * q)
                .sum::<f64>()
        };
        counts.chunks_exact_mut(width).map(row_sum).zip(&x.roots).map(|(sum, p)| sum * p).sum()
    }

    /// The same sum, one row of the table at a time.
    fn affinity_by_rows(&mut self, lag: i64) -> f64 {
        let Self { x, y, counts, grouped } = self;
        counts.resize(y.roots.len(), 0);
        let partner = |t: &u32| y.codes.get((i64::from(*t) + lag) as usize).map(|&j| j as usize);
        let mut affinity = 0.0;
        for group in grouped.chunk_by(|&s, &t| x.codes[s as usize] == x.codes[t as usize]) {
            group.iter().filter_map(partner).for_each(|j| counts[j] += 1);
            let row: f64 = group
                .iter()
                .filter_map(partner)
                .map(|j| f64::from(std::mem::take(&mut counts[j])).sqrt() * y.roots[j])
                .sum();
            affinity += row * x.roots[x.codes[group[0] as usize] as usize];
        }
        affinity
    }

    /// A counting sort, while the counts are those of the whole series.
    fn group(&mut self) {
        let starts = self
            .x
            .counts
            .iter()
            .scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
        let mut next: Vec<u32> = starts.collect();
        self.grouped.resize(self.x.codes.len(), 0);
        for (&code, t) in self.x.codes.iter().zip(0..) {
            self.grouped[next[code as usize] as usize] = t;
            next[code as usize] += 1;
        }
    }
}

impl CategoricalSrho {
    pub(crate) fn new(n: usize, lags: &[i64], options: &SrhoOptions) -> Self {
        Self {
            n,
            lags: lags.to_vec(),
            stationary: options.stationary,
            normalize: options.normalize,
        }
    }
}

impl Statistic for CategoricalSrho {
    type Scratch = Scratch;

    fn width(&self) -> usize {
        self.lags.len()
    }

    fn cost(&self) -> Cost {
        Cost { seconds: 1e-9 * (self.n * (self.lags.len() + 4)) as f64, bytes: 48 * self.n }
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        scratch.x.load(sample.x);
        scratch.y.load(sample.y.unwrap_or(sample.x));
        let small =
            scratch.x.roots.len() * scratch.y.roots.len() <= MOST_TABLE_CELLS.min(4 * self.n);
        if !small {
            scratch.group();
        }
        for (slot, &lag) in out.iter_mut().zip(&self.lags) {
            ctx.check()?;
            let (in_x, in_y) = paired(self.n, lag);
            let pairs = in_x.len() as f64;
            if !self.stationary {
                scratch.x.take_shares(in_x);
                scratch.y.take_shares(in_y);
            }
            let affinity =
                if small { scratch.affinity_by_table(lag) } else { scratch.affinity_by_rows(lag) };
            let ceiling =
                if self.normalize { scratch.x.ceiling().max(scratch.y.ceiling()) } else { 1.0 };
            if ceiling > 0.0 {
                // Exact independence leaves only rounding error, which must not order replicates.
                let distance = 1.0 - affinity / pairs.sqrt();
                *slot = if distance > 2e-15 { distance / ceiling } else { 0.0 };
            }
        }
        all_defined(out, |entry| {
            format!(
                "the values paired at lag {} are constant, so S_rho cannot be normalized; lower max_lag",
                self.lags[entry]
            )
        })
    }
}
