//! A resampled test whose statistic has several parts at each lag.

use super::design::Design;
use super::observe::{Observed, observe};
use super::request::{Entries, Request};
use super::resampling::Resampling;
use crate::base::memory;
use crate::base::random::{Purpose, Stream};
use crate::base::sample::Sample;
use crate::inference::{Across, Pooling, Scales, TestResult};
use crate::statistic::{Statistic, Tail};
use crate::{Execution, Result};

/// The draws that put the parts on one scale. They are apart from the replicates, so that the data
/// and every replicate are scored alike, and no score depends on how many replicates there are.
const PILOT_DRAWS: usize = 100;

/// `statistic` has an entry for each lag and part of `pooling`, the parts varying fastest. The pilot
/// draws come from the design's null model, whichever gives the replicates.
pub(crate) fn run_pooled_test<S: Statistic>(
    statistic: &S,
    pooling: &Pooling,
    data: Sample<'_>,
    design: &Design,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let request = Request::new(statistic, data, design, resampling)?;
    let pilot_seed = Stream::shared(resampling.seed, Purpose::Pilot).bits();
    let pilot_draws = Resampling::new(pilot_seed).n_resamples(PILOT_DRAWS);
    let pilot = Request::new(statistic, data, design, &pilot_draws)?;
    let width = statistic.labels().count();

    execution.run(request.plan.seconds() + pilot.plan.seconds(), |ctx| {
        let mut values = memory::filled(f64::NAN, request.plan.count() * width)?;
        let mut pilot_values = memory::filled(f64::NAN, PILOT_DRAWS * width)?;
        let generator = request.plan.prepare(ctx)?;
        let observed = observe(statistic, data, ctx)?;

        let pilot_generator = match resampling.null {
            Some(_) => &*pilot.plan.prepare(ctx.unreported())?,
            None => &*generator,
        };
        pilot.replicate(pilot_generator, &mut pilot_values, ctx.unreported())?;
        request.replicate(&*generator, &mut values, ctx)?;

        let scales = Scales::of_pilot(&pilot_values, width);
        let pooled = pooling.apply(&scales, &observed.values, &values, ctx)?;
        let entries = Entries {
            symbol: "score",
            labels: pooling.labels.clone(),
            tails: vec![Tail::Upper; pooling.labels.count()],
            observed: Observed { values: pooled.observed, ..observed },
            values: pooled.values,
        };
        let mut result = request.conclude(entries, &*generator, ctx)?;
        if pooling.across == Across::NearestFirst {
            result.overall_pvalue = pooled.overall_pvalue;
        }
        result.parts = Some(pooled.parts);
        Ok(result)
    })
}
