//! A test of serial independence against a normal limit, with no replicates.

use super::observe::Observed;
use crate::Result;
use crate::base::sample::Sample;
use crate::inference::{Adjustment, TestResult, adjust_pvalues};
use crate::null::INDEPENDENT;
use crate::numeric::normal;
use crate::statistic::{Statistic, Tail};

/// The law of a statistic for independent data: each entry is normal with zero mean.
pub(crate) struct NormalLimit {
    pub(crate) standard_error: Vec<f64>,
    pub(crate) tail: Tail,
}

impl NormalLimit {
    fn pvalue(&self, z: f64) -> f64 {
        match self.tail {
            Tail::Upper => normal::cdf(-z),
            Tail::Lower => normal::cdf(z),
            Tail::Absolute | Tail::TwoSided => 2.0 * normal::cdf(-z.abs()),
        }
    }
}

/// Tests what was `observed` on the `data`. The overall p-value is Bonferroni's.
pub(crate) fn asymptotic_test(
    title: &str,
    statistic: &impl Statistic,
    observed: Observed,
    limit: NormalLimit,
    data: Sample<'_>,
) -> Result<TestResult> {
    let with_errors = observed.values.iter().zip(&limit.standard_error);
    let pvalue: Vec<f64> = with_errors.map(|(value, sd)| limit.pvalue(value / sd)).collect();
    let adjusted = adjust_pvalues(&pvalue, Adjustment::Holm)?;
    // The limit is symmetric about zero.
    let tail = if limit.tail == Tail::TwoSided { Tail::Absolute } else { limit.tail };
    Ok(TestResult {
        title: title.to_owned(),
        symbol: statistic.symbol().to_owned(),
        labels: statistic.labels(),
        statistic: observed.values,
        tails: vec![tail; pvalue.len()],
        pvalue,
        overall_pvalue: adjusted.into_iter().fold(1.0, f64::min),
        portmanteau_pvalue: None,
        parts: None,
        null_distribution: None,
        standard_error: Some(limit.standard_error),
        null_hypothesis: INDEPENDENT,
        n: data.n(),
        missing: data.missing(),
        segments: data.segments(),
        conditioned_on: Vec::new(),
        notes: Vec::new(),
        warnings: data.warnings.concat().into_iter().chain(observed.warning).collect(),
    })
}
