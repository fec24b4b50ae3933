//! An autoregression by least absolute deviations, through iteratively reweighted least squares.

use super::candidate::residuals;
use super::complete_rows::CompleteRows;
use super::regression::{RANK_TOLERANCE, Regression};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::linear::Cholesky;
use crate::numeric::moments::{dot, mean, sum_of};

/// The count is fixed, so that rounding cannot change it. Near an atom each round shrinks the error
/// severalfold; elsewhere what is left is far below the sampling error.
pub(crate) const ROUNDS: usize = 25;
/// A residual below this share of their mean size weighs as one of that size.
const SMALLEST_RESIDUAL: f64 = 1e-4;

/// Moves the `slopes` on the `regressors`, whose fit leaves the `errors`, to least deviations. Gives
/// the errors that are then left.
pub(crate) fn reweigh(
    slopes: &mut [f64],
    regressors: &[&[f64]],
    mut errors: Vec<f64>,
    ctx: Context<'_>,
) -> Result<Vec<f64>> {
    let order = slopes.len();
    let floor = SMALLEST_RESIDUAL * sum_of(&errors, f64::abs) / errors.len() as f64;
    // Regressor 0 is the constant.
    let ones = vec![1.0; errors.len()];
    let regressor = |j: usize| if j == 0 { &ones[..] } else { regressors[j - 1] };

    let mut weighted = Vec::new();
    for _ in 0..ROUNDS {
        let weights: Vec<f64> = errors.iter().map(|e| 1.0 / e.abs().max(floor)).collect();
        let mut matrix = vec![0.0; (order + 1) * (order + 1)];
        let mut rhs = Vec::new();
        for (i, row) in matrix.chunks_exact_mut(order + 1).enumerate() {
            weighted.clear();
            weighted.extend(regressor(i).iter().zip(&weights).map(|(value, w)| value * w));
            for (j, entry) in row[..=i].iter_mut().enumerate() {
                ctx.check()?;
                *entry = dot(&weighted, regressor(j));
            }
            rhs.push(dot(&weighted, &errors));
        }

        // Regressing the errors gives the change in each coefficient.
        let changes = Cholesky::new(matrix, rhs, RANK_TOLERANCE).solve();
        for (j, change) in changes.iter().enumerate() {
            errors.iter_mut().zip(regressor(j)).for_each(|(e, value)| *e -= change * value);
        }
        slopes.iter_mut().zip(&changes[1..]).for_each(|(a, change)| *a += change);
    }
    Ok(errors)
}

/// Refits `start`, a fit to the `rows` of one segment of the standardised values `y`.
pub(crate) fn refit_rows(
    y: &[f64],
    rows: &CompleteRows,
    start: Regression,
    ctx: Context<'_>,
) -> Result<Regression> {
    let columns = rows.columns(y, ctx)?;
    let regressors: Vec<&[f64]> = columns.regressors.iter().map(Vec::as_slice).collect();
    let mut slopes: Vec<f64> = rows.lags().iter().map(|lag| start.coefficients[lag - 1]).collect();
    reweigh(&mut slopes, &regressors, start.residuals, ctx)?;
    Ok(Regression {
        coefficients: rows.coefficients(&slopes),
        residuals: columns.residuals(&slopes),
    })
}

/// Refits `start`, a fit to the standardised series `y`. The residuals are centred.
pub(crate) fn refit(y: &[f64], start: Regression, ctx: Context<'_>) -> Result<Regression> {
    let mut coefficients = start.coefficients;
    let order = coefficients.len();
    let regressors: Vec<&[f64]> = (1..=order).map(|lag| &y[order - lag..y.len() - lag]).collect();
    reweigh(&mut coefficients, &regressors, start.residuals, ctx)?;

    let mut residuals = residuals(y, &coefficients, 0.0, ctx)?;
    let centre = mean(&residuals);
    residuals.iter_mut().for_each(|e| *e -= centre);
    Ok(Regression { coefficients, residuals })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::autoregression::regression::least_squares;
    use crate::numeric::moments::standardized;
    use crate::testing::normal_noise;

    #[test]
    fn innovations_that_are_mostly_zero_give_the_coefficients_exactly() {
        let mut x = vec![0.0, 0.0];
        for (t, z) in normal_noise(200, 1).into_iter().enumerate() {
            x.push(0.9 * x[t + 1] - 0.3 * x[t] + (z - 0.8).max(0.0));
        }
        let y = standardized(&x).unwrap().0;
        let ctx = Context::for_test();
        let error =
            |fit: &Regression| libm::hypot(fit.coefficients[0] - 0.9, fit.coefficients[1] + 0.3);
        let start = least_squares(&y, 2, ctx).unwrap();
        assert!(error(&start) > 1e-2);
        assert!(error(&refit(&y, start, ctx).unwrap()) < 1e-4);
    }
}
