//! From a statistic's values on the data and on the replicates to p-values.

use super::resampling::Resampling;
use crate::base::execution::Context;
use crate::inference::{NullDistribution, Pooling, Pvalues, Replicates, Scales, Units};
use crate::{Result, Tail, TestResult, Warning};

pub(super) struct Evaluation {
    /// With the statistic of the data and its tails, but no p-values.
    pub(super) result: TestResult,
    /// One row per replicate.
    pub(super) values: Vec<f64>,
    /// The name of the null model, what it chose from the data, and its warnings.
    pub(super) model: &'static str,
    pub(super) choices: Vec<(&'static str, usize)>,
    pub(super) warnings: Vec<Warning>,
}

/// A warning if an entry that is defined on the data is undefined on some of the `drawn` replicates.
fn dropped_replicates(observed: &[f64], n_usable: &[usize], drawn: usize) -> Option<Warning> {
    let defined = observed.iter().zip(n_usable).filter(|(value, _)| !value.is_nan());
    let dropped = defined.map(|(_, usable)| drawn - usable).max()?;
    (dropped > 0).then_some(Warning::DroppedReplicates { dropped, drawn })
}

impl Evaluation {
    pub(super) fn conclude(
        self,
        units: Units,
        resampling: &Resampling,
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let Self { mut result, values, model, choices, warnings } = self;
        let Resampling { seed, ties, .. } = *resampling;
        let observed = &result.statistic;
        let n_resamples = values.len() / observed.len();
        let replicates = Replicates { observed, values: &values, tails: &result.tails };
        let pvalues = Pvalues::new(&replicates, &result.labels, units, ties, seed, ctx)?;

        result.warnings.extend(dropped_replicates(observed, &pvalues.n_usable, n_resamples));
        result.warnings.extend(warnings);
        result.pvalue = pvalues.own;
        result.overall_pvalue = pvalues.overall;
        result.portmanteau_pvalue = pvalues.portmanteau;
        let Pvalues { n_usable, maxt: maxt_pvalue, .. } = pvalues;
        result.null_distribution = Some(NullDistribution {
            model,
            choices,
            seed,
            n_resamples,
            n_usable,
            values,
            maxt_pvalue,
        });
        Ok(result)
    }

    /// The same for a statistic with the parts of `pooling` at each lag.
    pub(super) fn conclude_pooled(
        mut self,
        pooling: &Pooling,
        scales: &Scales,
        resampling: &Resampling,
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let pooled = pooling.apply(scales, &self.result.statistic, &self.values, ctx)?;
        self.values = pooled.values;
        self.result.symbol = "score".to_owned();
        self.result.labels = pooling.labels.clone();
        self.result.tails = vec![Tail::Upper; pooled.observed.len()];
        self.result.statistic = pooled.observed;
        self.result.parts = Some(pooled.parts);

        let mut result = self.conclude(Units::Common, resampling, ctx)?;
        if pooling.lag_exponent.is_some() {
            result.overall_pvalue = pooled.overall_pvalue;
        }
        Ok(result)
    }
}
