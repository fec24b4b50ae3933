//! The innovation test of two series.

use super::cautions::Cautions;
use super::model::pooling;
use super::options::{InnovationOptions, refuse_named_null};
use super::reading::{self, Verdicts};
use crate::autoregression::vector::VectorRows;
use crate::autoregression::vector_search::best_lags;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::driver::{Design, Request, run_pooled_test};
use crate::null::{Question, ShuffledVectors};
use crate::numeric::moments::sd;
use crate::statistic::innovation::{PairInnovationSrho, Part, both_ways};
use crate::statistic::lag_pairing::too_few_pairs;
use crate::{Execution, Null, Resampling, Result, Series, TestResult, limits};

const METHOD: &str = "innovation_test";
/// The working memory of finding the rows, and of the search for the lags.
const BYTES_TO_LAY_OUT: usize = 64;
const BYTES_PER_VALUE: usize = 400;

struct Model {
    max_lag: usize,
    rows: VectorRows,
}

impl Model {
    fn design(&self) -> Design {
        let null = Null::custom(ShuffledVectors { rows: self.rows.clone() });
        Design::new("Innovation test of linearity", Question::Linearity, null)
    }

    /// Stops before the first lag at which gaps leave too few pairs, unless that is lag 1.
    fn within_reach(self, data: Sample<'_>) -> Result<Self> {
        let bare = PairInnovationSrho::new(data, &self.rows, self.max_lag)?.first_bare_lag();
        Ok(Self { max_lag: bare.map_or(self.max_lag, |(lag, _)| (lag - 1).max(1)), ..self })
    }

    /// Refuses a request that passes a limit, without doing any work.
    fn check(&self, data: Sample<'_>, resampling: &Resampling) -> Result<()> {
        let statistic = PairInnovationSrho::new(data, &self.rows, self.max_lag)?;
        Request::new(&statistic, data, &self.design(), resampling).map(drop)
    }

    fn test(
        &self,
        data: Sample<'_>,
        resampling: &Resampling,
        execution: &Execution<'_>,
    ) -> Result<TestResult> {
        let statistic = PairInnovationSrho::new(data, &self.rows, self.max_lag)?;
        if let Some((lag, count)) = statistic.first_bare_lag() {
            return Err(too_few_pairs(lag as i64, count));
        }
        let pooling = pooling(both_ways(self.max_lag), Part::weight_in_pair);
        run_pooled_test(&statistic, &pooling, data, &self.design(), resampling, execution)
    }
}

/// Refuses, before any memory is asked for, a request whose lags alone would take too long.
fn refuse_endless(n: usize, max_lag: usize, resampling: &Resampling) -> Result<()> {
    // The caller's own surrogates are counted later.
    let replicates = if resampling.null.is_none() { resampling.n_resamples } else { 1 };
    let seconds = PairInnovationSrho::seconds_per_lag(n) * max_lag as f64 * replicates as f64;
    limits::check_time(seconds, "lower n_resamples or max_lag, or use a shorter series")
}

/// Tests that two series are linked only linearly: that the innovations of each, in a vector
/// autoregression, are independent of the past of the other.
///
/// The innovations may have any distribution, and depend on each other within one instant. At a
/// positive lag those of `y` are set against the past of `x`, and at a negative one the reverse. There
/// is no lag 0. What a series does with its own past is for [`innovation_test`](crate::innovation_test),
/// whose score and parts this test shares.
///
/// ```
/// use tsentropy::{Execution, InnovationOptions, Resampling, Series, datasets, pair_innovation_test};
///
/// // y follows the square of x, two steps later.
/// let x: Vec<f64> = datasets::SUNSPOTS.iter().map(|spots| (spots * 7.3).sin()).collect();
/// let y: Vec<f64> = (2..x.len()).map(|t| x[t - 2].powi(2) + (t as f64).powi(2).sin()).collect();
/// let (x, y) = (Series::new(&x[2..])?, Series::new(y)?);
/// let (options, resampling) = (InnovationOptions::default().max_lag(3), Resampling::new(1));
/// let result = pair_innovation_test(&x, &y, &options, &resampling, &Execution::default())?;
/// assert!(result.significant_lags(0.01)?.contains(&2));
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// As for [`innovation_test`](crate::innovation_test), or if the lengths differ. The caller's own
/// surrogates replace `y`.
pub fn pair_innovation_test(
    x: &Series,
    y: &Series,
    options: &InnovationOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    let alone = [Sample::numbers(x, METHOD)?, Sample::numbers(y, METHOD)?];
    let data = Sample::of(x, Some(y))?;
    let max_lag = options.checked_max_lag(data)?;
    let max_order = options.checked_max_order(data.n(), max_lag)?;
    refuse_named_null(resampling)?;
    refuse_endless(data.n(), max_lag, resampling)?;

    // What passes a limit even at the lowest order is refused before the search for the best.
    memory::ensure(BYTES_TO_LAY_OUT * data.n())?;
    let no_lag = VectorRows::new([x.timeline(), y.timeline()], max_order)?;
    Model { max_lag, rows: no_lag.and_lag(1) }.check(data, resampling)?;
    let (rows, residual_sds) = execution.run(0.0, |ctx| {
        memory::ensure(BYTES_PER_VALUE * data.n())?;
        let by_slot = no_lag.spread(data)?;
        let rows = best_lags(&no_lag, &by_slot, max_order, ctx)?;
        let residual_sds = rows.fit(&by_slot, ctx)?.map(|equation| sd(&equation.residuals));
        Ok((rows, residual_sds))
    })?;
    let mut model = Model { max_lag, rows };
    if options.max_lag.is_none() {
        model = model.within_reach(data)?;
    }

    let mut result = model.test(data, resampling, execution)?;
    let verdicts = Verdicts::of(&result)?;
    let names = match [x.name(), y.name()] {
        [Some(x), Some(y)] if x == y => ["x", "y"],
        [x, y] => [x.unwrap_or("x"), y.unwrap_or("y")],
    };
    result.notes = reading::notes_of_pair(&result, &model.rows, names, verdicts);

    let mut cautions = Cautions::of_pair(alone, residual_sds, model.rows.order(), execution)?;
    if verdicts.either() {
        let retest = |[x, y]: [&[f64]; 2], resampling: &Resampling, execution: &Execution<'_>| {
            model.test(Sample { x, y: Some(y), ..data }, resampling, execution)
        };
        cautions.blame_pair(alone, max_order, retest, resampling.seed, execution)?;
    }
    result.warnings.extend(cautions.into_warnings(verdicts.either()));
    Ok(result)
}
