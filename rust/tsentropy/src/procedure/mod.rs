//! The public tests. Each checks its arguments and hands a statistic and a null to the driver.

pub(crate) mod correlation;
pub(crate) mod entropy;
pub(crate) mod ranks;
mod stationarity;
pub(crate) mod surrogates;

use crate::driver::{Design, observe};
use crate::inference::Labels;
use crate::null::{Null, Question, Setting};
use crate::series::Sample;
use crate::statistic::Statistic;
use crate::{Execution, Result, Warning, limits};

impl Design {
    /// A permutation test of one series of numbers. The other tests are variations of it.
    fn serial(labels: Labels) -> Self {
        let max_lag =
            if let Labels::Lags(lags) = &labels { lags[lags.len() - 1] as usize } else { 1 };
        let setting = Setting {
            question: Question::SerialIndependence,
            categorical: false,
            max_lag,
            min_ar_order: 0,
        };
        Self { setting, default_null: Null::Permutation, labels }
    }

    fn asking(mut self, question: Question, default_null: Null) -> Self {
        (self.setting.question, self.default_null) = (question, default_null);
        self
    }
}

/// The statistic of the data alone.
fn estimate<S: Statistic>(
    statistic: &S,
    data: Sample<'_>,
    execution: &Execution<'_>,
) -> Result<(Vec<f64>, Vec<Warning>)> {
    let seconds = statistic.cost().seconds;
    limits::check_time(seconds, "lower max_lag, or use a shorter series")?;
    execution.run(seconds, |ctx| observe(statistic, data, ctx))
}
