//! The innovation test once its lags and its order are settled.

use crate::autoregression::terms::Terms;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::driver::{Design, Request, run_pooled_test};
use crate::inference::{Across, Pooling};
use crate::null::{Question, ShuffledResiduals};
use crate::statistic::innovation::{InnovationSrho, Part};
use crate::statistic::lag_pairing::too_few_pairs;
use crate::{Execution, Labels, Null, Resampling, Result, TestResult};

/// The working memory of the search for the order, and of the checks that follow it.
const BYTES_PER_VALUE: usize = 96;

pub(super) fn pooling(lags: Vec<i64>, weight: fn(Part) -> f64) -> Pooling {
    Pooling {
        labels: Labels::Lags(lags),
        across: Across::NearestFirst,
        names: Part::ALL.map(Part::name).to_vec(),
        weights: Part::ALL.map(weight).to_vec(),
    }
}

#[derive(Clone)]
pub(super) struct Model {
    pub(super) max_lag: usize,
    pub(super) max_order: usize,
    pub(super) terms: Terms,
}

impl Model {
    pub(super) fn with_best_terms(
        &self,
        data: Sample<'_>,
        execution: &Execution<'_>,
    ) -> Result<Self> {
        let Self { max_lag, max_order, .. } = *self;
        memory::ensure(BYTES_PER_VALUE * data.n())?;
        let terms = execution.run(0.0, |ctx| Terms::best(data, max_order, max_lag, ctx))?;
        Ok(Self { max_lag, max_order, terms })
    }

    /// Stops before the first lag at which gaps leave too few pairs, unless that is lag 1.
    pub(super) fn within_reach(self, data: Sample<'_>) -> Result<Self> {
        let bare = InnovationSrho::new(data, &self.terms, self.max_lag)?.first_bare_lag();
        Ok(Self { max_lag: bare.map_or(self.max_lag, |(lag, _)| (lag - 1).max(1)), ..self })
    }

    fn design(&self) -> Design {
        let null = Null::custom(ShuffledResiduals { terms: self.terms.clone() });
        Design::new("Innovation test of linearity", Question::Linearity, null)
    }

    fn statistic<'a>(&'a self, data: Sample<'a>) -> Result<InnovationSrho<'a>> {
        let statistic = InnovationSrho::new(data, &self.terms, self.max_lag)?;
        match statistic.first_bare_lag() {
            Some((lag, count)) => Err(too_few_pairs(lag as i64, count)),
            None => Ok(statistic),
        }
    }

    /// Refuses a request that passes a limit, without doing any work.
    pub(super) fn check(&self, data: Sample<'_>, resampling: &Resampling) -> Result<()> {
        Request::new(&self.statistic(data)?, data, &self.design(), resampling).map(drop)
    }

    pub(super) fn test(
        &self,
        data: Sample<'_>,
        resampling: &Resampling,
        execution: &Execution<'_>,
    ) -> Result<TestResult> {
        let statistic = self.statistic(data)?;
        let pooling = pooling((1..=self.max_lag as i64).collect(), Part::weight);
        run_pooled_test(&statistic, &pooling, data, &self.design(), resampling, execution)
    }
}
