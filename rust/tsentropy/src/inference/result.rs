//! The result of any test.

use super::{Adjustment, Tail, adjust_pvalues};
use crate::error::require;
use crate::numeric::moments::quantile;
use crate::numeric::normal;
use crate::{RankStatistic, Result, Warning, memory};

/// What the entries of a statistic stand for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Labels {
    /// One entry per lag.
    Lags(Vec<i64>),
    /// One entry per dimension and epsilon, the epsilons varying fastest.
    Grid {
        /// The embedding dimensions.
        dimensions: Vec<usize>,
        /// The epsilons, as they were given.
        epsilons: Vec<f64>,
    },
    /// One entry per bandwidth.
    Bandwidths(Vec<f64>),
    /// One entry per rank statistic.
    Statistics(Vec<RankStatistic>),
    /// A single entry.
    Single,
}

/// The replicates of a resampled test.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct NullDistribution {
    /// The [name](crate::Null::name) of the null model.
    pub model: &'static str,
    /// What the model chose from the data, such as `ar_order`.
    pub choices: Vec<(&'static str, usize)>,
    /// The seed that repeats the draws.
    pub seed: u64,
    /// The number of replicates drawn.
    pub n_resamples: usize,
    /// For each entry, the replicates on which it was defined.
    pub n_usable: Vec<usize>,
    /// The statistic of each replicate in turn; NaN where undefined.
    pub values: Vec<f64>,
    pub(crate) maxt_pvalue: Vec<f64>,
}

/// The outcome of a test.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TestResult {
    /// What each entry stands for.
    pub labels: Labels,
    /// The statistic of the data. An entry is NaN only with a warning that says why.
    pub statistic: Vec<f64>,
    /// The direction of each entry's test.
    pub tails: Vec<Tail>,
    /// Each entry's p-value, not adjusted for the others.
    pub pvalue: Vec<f64>,
    /// One valid p-value for all entries together.
    pub overall_pvalue: f64,
    /// For a resampled test by lag, the p-value of the statistic's sum up to each lag.
    pub portmanteau_pvalue: Option<Vec<f64>>,
    /// The replicates, unless the test is asymptotic.
    pub null_distribution: Option<NullDistribution>,
    /// For an asymptotic test, each entry's sd under the null hypothesis.
    pub standard_error: Option<Vec<f64>>,
    /// The null hypothesis in words.
    pub null_hypothesis: &'static str,
    /// The length of the series.
    pub n: usize,
    /// Cautions about this result.
    pub warnings: Vec<Warning>,
}

/// The `q` quantile (R's type 7) of each column of `replicates`, which has a column per tail. For
/// [`Tail::Absolute`] it is that of the magnitudes. NaN is left out.
///
/// # Errors
/// Unless `q` is from 0 to 1 and the replicates fill whole rows.
pub fn critical_values(replicates: &[f64], tails: &[Tail], q: f64) -> Result<Vec<f64>> {
    require((0.0..=1.0).contains(&q), "q", "a probability, from 0 to 1", q)?;
    require(
        replicates.len().is_multiple_of(tails.len()),
        "the number of replicate values",
        "a multiple of the number of tails",
        replicates.len(),
    )?;
    let column = |(entry, tail): (usize, &Tail)| {
        let mut column = memory::with_capacity(replicates.len() / tails.len())?;
        column.extend(
            replicates
                .iter()
                .skip(entry)
                .step_by(tails.len())
                .filter(|v| !v.is_nan())
                .map(|&v| tail.evidence(v)),
        );
        column.sort_unstable_by(f64::total_cmp);
        Ok(if column.is_empty() { f64::NAN } else { quantile(&column, q) })
    };
    tails.iter().enumerate().map(column).collect()
}

impl TestResult {
    /// A test of serial independence on a statistic that is normal with zero mean. Its overall
    /// p-value is Bonferroni's.
    pub(crate) fn asymptotic(
        labels: Labels,
        (statistic, warnings): (Vec<f64>, Vec<Warning>),
        standard_error: Vec<f64>,
        tail: Tail,
        n: usize,
    ) -> Result<Self> {
        let sides = if tail == Tail::Absolute { 2.0 } else { 1.0 };
        let pvalue: Vec<f64> = statistic
            .iter()
            .zip(&standard_error)
            .map(|(&value, sd)| sides * normal::cdf(-tail.evidence(value) / sd))
            .collect();
        Ok(Self {
            labels,
            tails: vec![tail; statistic.len()],
            statistic,
            overall_pvalue: adjust_pvalues(&pvalue, Adjustment::Holm)?
                .into_iter()
                .fold(1.0, f64::min),
            pvalue,
            portmanteau_pvalue: None,
            null_distribution: None,
            standard_error: Some(standard_error),
            null_hypothesis: crate::Null::Permutation
                .hypothesis(crate::null::Question::SerialIndependence)?,
            n,
            warnings,
        })
    }

    /// The `q` quantile of each entry under the null hypothesis; of its magnitude if two-sided.
    ///
    /// # Errors
    /// Unless `q` is strictly between 0 and 1.
    pub fn critical_values(&self, q: f64) -> Result<Vec<f64>> {
        require(q > 0.0 && q < 1.0, "q", "a probability between 0 and 1", q)?;
        if let Some(null) = &self.null_distribution {
            return critical_values(&null.values, &self.tails, q);
        }
        let cut = |tail: &Tail| {
            if *tail == Tail::Absolute {
                -normal::quantile(0.5 * (1.0 - q))
            } else {
                normal::quantile(q)
            }
        };
        Ok(self
            .standard_error
            .iter()
            .flatten()
            .zip(&self.tails)
            .map(|(sd, tail)| sd * cut(tail))
            .collect())
    }

    /// The p-values adjusted for testing every entry.
    ///
    /// # Errors
    /// For [`Adjustment::MaxT`] on an asymptotic test.
    pub fn adjusted_pvalue(&self, method: Adjustment) -> Result<Vec<f64>> {
        match (&self.null_distribution, method) {
            (Some(null), Adjustment::MaxT) => Ok(null.maxt_pvalue.clone()),
            _ => adjust_pvalues(&self.pvalue, method),
        }
    }

    /// The lags, if the entries are lags.
    pub fn lags(&self) -> Option<&[i64]> {
        if let Labels::Lags(lags) = &self.labels { Some(lags) } else { None }
    }

    /// The lags whose own p-value is at most `alpha`.
    ///
    /// # Errors
    /// Unless `alpha` is between 0 and 1 and the entries are lags.
    pub fn significant_lags(&self, alpha: f64) -> Result<Vec<i64>> {
        require(alpha > 0.0 && alpha < 1.0, "alpha", "a level between 0 and 1", alpha)?;
        let lags = self.lags().ok_or_else(|| {
            crate::Error::incompatible("this test is not by lag; read pvalue beside labels")
        })?;
        Ok(lags
            .iter()
            .zip(&self.pvalue)
            .filter(|(_, p)| **p <= alpha)
            .map(|(&lag, _)| lag)
            .collect())
    }
}
