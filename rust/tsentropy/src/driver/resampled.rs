//! A resampled test from start to end.

use super::design::Design;
use super::observe::observe;
use super::request::{Entries, Request};
use super::resampling::Resampling;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::inference::TestResult;
use crate::statistic::Statistic;
use crate::{Execution, Result};

/// Evaluates `statistic` on the data and on draws from a null model, and compares them.
///
/// Lags and names are joined into one p-value by the largest standardised entry, and other labels
/// by the minimum-p procedure. [The module](crate::extend) has examples.
///
/// # Errors
/// If the null model cannot answer the design's question, the statistic or the model does not accept
/// the data or fails, the statistic is undefined on the data, or the request passes a limit.
pub fn run_test<S: Statistic>(
    statistic: &S,
    data: Sample<'_>,
    design: &Design,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let request = Request::new(statistic, data, design, resampling)?;
    let labels = statistic.labels();
    let width = labels.count();

    execution.run(request.plan.seconds(), |ctx| {
        let mut values = memory::filled(f64::NAN, request.plan.count() * width)?;
        let generator = request.plan.prepare(ctx)?;
        let observed = observe(statistic, data, ctx)?;
        request.replicate(&*generator, &mut values, ctx)?;

        let tails = (0..width).map(|entry| statistic.tail(entry)).collect();
        let entries = Entries { symbol: statistic.symbol(), labels, tails, observed, values };
        request.conclude(entries, &*generator, ctx)
    })
}
