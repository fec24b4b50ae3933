//! Σ (z_t z_{t-1})² of the normal scores z: the locally best rank statistic against ARCH(1).
//!
//! Source: Diks and Panchenko (2008), equation 4.

use super::record::{Subject, TestedSeries};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::driver::{Design, run_test};
use crate::numeric::moments::sum_pairs;
use crate::statistic::marginal::{Marginal, Scores};
use crate::statistic::{Labels, Statistic};
use crate::{Execution, Resampling, Result, Series, TestResult};

struct ArchCopula {
    n: usize,
}

impl Statistic for ArchCopula {
    type Scratch = Scores;

    fn symbol(&self) -> &str {
        "ARCH copula"
    }

    fn labels(&self) -> Labels {
        Labels::Single
    }

    fn cost(&self) -> Cost {
        Cost::per_value(self.n, 5e-8, 48)
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scores: &mut Scores,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let z = scores.of(sample.x, Marginal::Normal, ctx)?;
        out[0] = sum_pairs(&z, &z[1..], |a, b| (a * b).powi(2));
        Ok(())
    }
}

fn test(x: &Series, resampling: &Resampling, execution: &Execution<'_>) -> Result<TestResult> {
    let data = Sample::numbers(x, "arch_copula_test")?.unbroken("arch_copula_test")?;
    let design = Design::serial_independence("ARCH copula test of independence");
    run_test(&ArchCopula { n: data.n() }, data, &design, resampling, execution)
}

/// Diks and Panchenko's rank test of independence against ARCH(1).
///
/// # Errors
/// If the series is categorical, or the null model is not one of serial independence.
pub fn arch_copula_test(
    x: &Series,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<TestResult> {
    TestedSeries::alone(x).checked(
        Subject::Independence,
        (resampling, execution),
        |record, resampling, execution| test(record.x, resampling, execution),
    )
}
