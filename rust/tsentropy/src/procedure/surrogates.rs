//! The draws of a null model, for a statistic of the caller's own.

use crate::driver::Plan;
use crate::null::{Question, Setting};
use crate::series::Sample;
use crate::statistic::Cost;
use crate::statistic::srho::default_max_lag;
use crate::{Execution, Null, Resampling, Result, Series, Surrogates, memory};

/// The replicates that a test of `x` would use with the same `resampling`; by default permutations.
///
/// ```
/// use tsentropy::{Execution, Null, Resampling, Series, datasets, surrogates};
///
/// let resampling = Resampling::new(1).n_resamples(5).null(Null::Fourier);
/// let drawn = surrogates(&Series::new(datasets::LYNX)?, &resampling, &Execution::default())?;
/// assert_eq!(drawn.rows().map(<[f64]>::len).collect::<Vec<_>>(), [114; 5]);
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical, the model cannot be fitted, or the array would be too large.
pub fn surrogates(
    x: &Series,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<Surrogates> {
    let values = x.numbers("surrogates")?;
    let n = values.len();
    let setting = Setting {
        question: Question::Linearity,
        categorical: false,
        max_lag: default_max_lag(n),
        min_ar_order: 0,
    };
    let plan = Plan::new(
        resampling,
        &Null::Permutation,
        setting,
        n,
        (n, Cost { seconds: 2e-9 * n as f64, bytes: 0 }),
    )?;
    execution.run(plan.seconds(), |ctx| {
        let mut matrix = memory::with_capacity(plan.count * n)?;
        for _ in 0..plan.count {
            ctx.check()?;
            matrix.resize(matrix.len() + n, 0.0);
        }
        plan.fill(
            &*plan.prepare(Sample::single(values), ctx)?,
            &mut matrix,
            ctx,
            |replicate, (): &mut (), _, row| {
                row.copy_from_slice(replicate.x);
                Ok(())
            },
        )?;
        Surrogates::new(matrix, n)
    })
}
