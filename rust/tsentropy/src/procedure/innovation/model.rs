//! The innovation test once its lags and its order are settled.

use crate::autoregression::regression::best_order;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::driver::{Design, Request, run_pooled_test};
use crate::inference::Pooling;
use crate::null::{Question, ShuffledResiduals};
use crate::numeric::moments::standardized;
use crate::statistic::innovation::{InnovationSrho, Part};
use crate::{Execution, Null, Resampling, Result, TestResult};

/// The working memory of the search for the order, and of the checks that follow it.
const BYTES_PER_VALUE: usize = 96;

#[derive(Clone, Copy)]
pub(super) struct Model {
    pub(super) max_lag: usize,
    pub(super) max_order: usize,
    pub(super) order: usize,
}

impl Model {
    pub(super) fn with_best_order(self, x: &[f64], execution: &Execution<'_>) -> Result<Self> {
        memory::ensure(BYTES_PER_VALUE * x.len())?;
        let search = |ctx: Context<'_>| best_order(&standardized(x)?.0, self.max_order, ctx);
        Ok(Self { order: execution.run(0.0, search)?, ..self })
    }

    fn design(self) -> Design {
        let null = Null::custom(ShuffledResiduals { order: self.order });
        Design::new("Innovation test of linearity", Question::Linearity, null)
    }

    /// Refuses a request that passes a limit, without doing any work.
    pub(super) fn check(self, x: &[f64], resampling: &Resampling) -> Result<()> {
        let statistic = InnovationSrho::new(x, self.order, self.max_lag);
        Request::new(&statistic, Sample::single(x), &self.design(), resampling).map(drop)
    }

    pub(super) fn test(
        self,
        x: &[f64],
        resampling: &Resampling,
        execution: &Execution<'_>,
    ) -> Result<TestResult> {
        let statistic = InnovationSrho::new(x, self.order, self.max_lag);
        let pooling = Pooling {
            lags: (1..=self.max_lag as i64).collect(),
            names: Part::ALL.map(Part::name).to_vec(),
            weights: Part::ALL.map(Part::weight).to_vec(),
        };
        let data = Sample::single(x);
        run_pooled_test(&statistic, &pooling, data, &self.design(), resampling, execution)
    }
}
