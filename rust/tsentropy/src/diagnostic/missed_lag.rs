//! Linear dependence at a lag that an autoregression was not allowed to reach.

use std::ops::RangeInclusive;

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::{dot, sum_pairs};

/// The correlation, in standard errors, that is too large to pass for chance.
const CRITICAL: f64 = 3.0;

/// The one of `lags` at which the residuals are most plainly correlated with the centred series `y`.
/// The standard error is White's, so that clustered volatility is not taken for correlation.
pub(crate) fn strongest(
    y: &[f64],
    residuals: &[f64],
    lags: RangeInclusive<usize>,
    ctx: Context<'_>,
) -> Result<Option<usize>> {
    let earlier = &y[y.len() - residuals.len()..];
    let mut strongest = None;
    let mut largest = CRITICAL;
    for lag in lags {
        ctx.check()?;
        let later = &residuals[lag..];
        let standard_error = sum_pairs(later, earlier, |e, past| (e * past).powi(2)).sqrt();
        let z = dot(later, earlier).abs() / standard_error;
        if z > largest {
            strongest = Some(lag);
            largest = z;
        }
    }
    Ok(strongest)
}
