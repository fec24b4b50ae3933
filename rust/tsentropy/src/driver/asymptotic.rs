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
    /// Whether large negative values reject, as large positive ones do.
    pub(crate) two_sided: bool,
}

impl NormalLimit {
    fn pvalue(&self, z: f64) -> f64 {
        if self.two_sided { 2.0 * normal::cdf(-z.abs()) } else { normal::cdf(-z) }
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
    let tail = if limit.two_sided { Tail::Absolute } else { Tail::Upper };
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
        notes: Vec::new(),
        warnings: data.warnings.concat().into_iter().chain(observed.warning).collect(),
    })
}
