//! P-values from a matrix of replicates. NaN marks an undefined entry, which is left out.

use super::{Tail, Ties, minimum_p};
use crate::execution::Context;
use crate::numeric::moments::{mean, sd, sum_of};
use crate::{Result, memory};

/// Values closer than this share of their typical size differ only by rounding, and tie.
const TIE_TOLERANCE: f64 = 1e-9;

pub(crate) struct Replicates<'a> {
    pub(crate) observed: &'a [f64],
    /// One row per replicate.
    pub(crate) values: &'a [f64],
    pub(crate) tails: &'a [Tail],
}

/// How the entries of a statistic combine into one p-value.
pub(crate) enum Family<'a> {
    /// By the largest standardised entry.
    Lags(&'a [i64]),
    /// By the smallest p-value.
    Scales { ties: Ties, seed: u64 },
}

pub(crate) struct Inference {
    pub(crate) pvalue: Vec<f64>,
    pub(crate) n_usable: Vec<usize>,
    pub(crate) maxt_pvalue: Vec<f64>,
    pub(crate) overall_pvalue: f64,
    pub(crate) portmanteau_pvalue: Option<Vec<f64>>,
}

/// One entry over the data, which comes first, and the replicates. Larger is more extreme.
pub(super) struct Column {
    pub(super) values: Vec<f64>,
    pub(super) tolerance: f64,
}

impl Column {
    fn new(values: Vec<f64>) -> Self {
        let defined = values.iter().filter(|value| !value.is_nan()).count().max(1);
        let size = sum_of(&values, |value| if value.is_nan() { 0.0 } else { value.abs() })
            / defined as f64;
        Self { values, tolerance: TIE_TOLERANCE * size }
    }

    pub(super) fn defined(&self) -> Vec<f64> {
        self.values.iter().copied().filter(|value| !value.is_nan()).collect()
    }

    /// The affine map to zero mean and unit sd. A column that ties throughout is sent to zero.
    fn standardizer(&self) -> (f64, f64) {
        let defined = self.defined();
        if defined.len() < 2 {
            return (0.0, 0.0);
        }
        let spread = sd(&defined);
        (mean(&defined), if spread > self.tolerance { 1.0 / spread } else { 0.0 })
    }

    fn pvalue(&self) -> f64 {
        share_reaching(&self.values, self.values[0] - self.tolerance)
    }
}

/// The share of the defined values that reach the threshold. As the data is among them, it is
/// (1 + #{replicates ≥ observed}) / (B + 1).
fn share_reaching(values: &[f64], threshold: f64) -> f64 {
    if threshold.is_nan() {
        return f64::NAN;
    }
    let reaching = values.iter().filter(|&&value| value >= threshold).count();
    reaching as f64 / values.iter().filter(|value| !value.is_nan()).count() as f64
}

impl Replicates<'_> {
    pub(super) fn width(&self) -> usize {
        self.observed.len()
    }

    /// The number of rows, that of the data included.
    pub(super) fn height(&self) -> usize {
        self.values.len() / self.width() + 1
    }

    pub(super) fn column(&self, entry: usize) -> Column {
        let rows = std::iter::once(self.observed).chain(self.values.chunks_exact(self.width()));
        Column::new(rows.map(|row| self.tails[entry].evidence(row[entry])).collect())
    }

    pub(crate) fn infer(&self, family: Family<'_>, ctx: Context<'_>) -> Result<Inference> {
        memory::ensure(48 * self.height())?;
        let summary = |entry| {
            let column = self.column(entry);
            Ok((column.pvalue(), column.values[1..].iter().filter(|value| !value.is_nan()).count()))
        };
        let (pvalue, n_usable): (Vec<f64>, _) =
            ctx.serial().map(self.width(), summary)?.into_iter().unzip();
        let mut maxt_pvalue = self.step_down(ctx)?;
        // An entry with few usable replicates could otherwise gain from the adjustment.
        maxt_pvalue
            .iter_mut()
            .zip(&pvalue)
            .for_each(|(adjusted, &own)| *adjusted = adjusted.max(own));
        let (overall_pvalue, portmanteau_pvalue) = match family {
            Family::Lags(lags) => (
                maxt_pvalue.iter().copied().fold(1.0, f64::min),
                Some(self.portmanteau(lags, ctx)?),
            ),
            Family::Scales { ties, seed } => (minimum_p::overall(self, ties, seed, ctx)?, None),
        };
        Ok(Inference { pvalue, n_usable, maxt_pvalue, overall_pvalue, portmanteau_pvalue })
    }

    /// Westfall and Young's step-down adjustment by the maximum of the standardised entries.
    ///
    /// An entry that is undefined on the data stays in every maximum, so that the data and the
    /// replicates are treated alike and the level holds.
    fn step_down(&self, ctx: Context<'_>) -> Result<Vec<f64>> {
        let mut order = ctx.serial().map(self.width(), |entry| {
            let column = self.column(entry);
            let (centre, scale) = column.standardizer();
            Ok((((column.values[0] - centre) * scale).max(f64::NEG_INFINITY), entry, centre, scale))
        })?;
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut maxima, mut adjusted) =
            (vec![f64::NAN; self.height()], vec![f64::NAN; self.width()]);
        for &(_, entry, centre, scale) in &order {
            ctx.check()?;
            let column = self.column(entry);
            maxima
                .iter_mut()
                .zip(&column.values)
                .for_each(|(maximum, value)| *maximum = maximum.max((value - centre) * scale));
            adjusted[entry] =
                share_reaching(&maxima, (column.values[0] - column.tolerance - centre) * scale);
        }
        let mut floor = 0.0;
        for &(_, entry, ..) in order.iter().rev() {
            if !adjusted[entry].is_nan() {
                floor = adjusted[entry].max(floor);
                adjusted[entry] = floor;
            }
        }
        Ok(adjusted)
    }

    /// At lag k, the p-value of the sum of the statistic over all lags no farther from zero.
    fn portmanteau(&self, lags: &[i64], ctx: Context<'_>) -> Result<Vec<f64>> {
        let mut order: Vec<usize> = (0..lags.len()).collect();
        order.sort_by_key(|&entry| lags[entry].abs());
        let (mut sums, mut pvalues) = (vec![0.0; self.height()], vec![f64::NAN; lags.len()]);
        for group in order.chunk_by(|&a, &b| lags[a] == -lags[b]) {
            ctx.check()?;
            for &entry in group {
                sums.iter_mut()
                    .zip(self.column(entry).values)
                    .for_each(|(sum, value)| *sum += value);
            }
            let pvalue = Column::new(sums.clone()).pvalue();
            group.iter().for_each(|&entry| pvalues[entry] = pvalue);
        }
        Ok(pvalues)
    }
}
