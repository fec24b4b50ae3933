//! A standardised series regressed on its own past and an intercept, as the innovation test fits it.
//!
//! Unlike R's `ar`, it compares all orders on the same rows. A lag that the nearer ones explain
//! exactly gets no coefficient, nor does any beyond it, so there is a fit for every series.

use super::candidate::residuals;
use super::lagged::LaggedProducts;
use crate::base::execution::Context;
use crate::numeric::linear::Cholesky;
use crate::numeric::moments::dot;
use crate::{Error, Result};

/// A lag that the others explain up to this share of its squares is left out.
pub(super) const RANK_TOLERANCE: f64 = 1e-12;
/// The residual variance at which a fit counts as exact. The normal equations square the condition
/// of the problem, so smaller residuals would be largely rounding error.
pub(super) const EXACT_FIT: f64 = 1e-11;

#[derive(Clone)]
pub(crate) struct Regression {
    /// a₁ to a_p.
    pub(crate) coefficients: Vec<f64>,
    /// From observation p + 1 on or, with gaps, of the complete rows.
    pub(crate) residuals: Vec<f64>,
}

impl Regression {
    pub(super) fn unless_exact(self) -> Result<Self> {
        if dot(&self.residuals, &self.residuals) > EXACT_FIT * self.residuals.len() as f64 {
            return Ok(self);
        }
        let order = self.coefficients.len();
        Err(Error::degenerate(format!(
            "an AR({order}) model predicts the series exactly, or to within rounding, so it is \
             linear and has no innovations to test; if it holds noise too, remove its trend or \
             fixed cycle, and test what remains"
        )))
    }
}

/// The normal equations for the rows from `order` on, in deviations from the means of those rows.
struct NormalEquations {
    cholesky: Cholesky,
    /// Of the series at each lag from 0.
    means: Vec<f64>,
    /// Of the series itself, about its mean.
    squares: f64,
}

impl NormalEquations {
    fn new(y: &[f64], order: usize, ctx: Context<'_>) -> Result<Self> {
        let rows = (y.len() - order) as f64;
        let products = LaggedProducts::new(y, order, ctx)?;
        let means: Vec<f64> = (0..=order).map(|lag| products.sum(order, lag) / rows).collect();
        let centred = |i, j| products.product(order, i, j) - rows * means[i] * means[j];

        let mut matrix = vec![0.0; order * order];
        for (i, row) in (1..).zip(matrix.chunks_exact_mut(order)) {
            ctx.check()?;
            for j in 1..=i {
                row[j - 1] = centred(i, j);
            }
            // All that a constant column leaves is rounding error.
            if row[i - 1] <= RANK_TOLERANCE * rows {
                row[i - 1] = 0.0;
            }
        }
        let rhs = (1..=order).map(|lag| centred(0, lag)).collect();
        let squares = centred(0, 0);
        Ok(Self { cholesky: Cholesky::new(matrix, rhs, RANK_TOLERANCE), means, squares })
    }
}

/// The order from 1 to `max_order` with the least AIC.
pub(crate) fn best_order(y: &[f64], max_order: usize, ctx: Context<'_>) -> Result<usize> {
    let equations = NormalEquations::new(y, max_order, ctx)?;
    let rows = (y.len() - max_order) as f64;
    let mut squares = equations.squares;
    let mut best = 1;
    let mut least_aic = f64::INFINITY;
    for (order, projection) in (1..).zip(equations.cholesky.projections()) {
        squares -= projection * projection;
        let variance = (squares / rows).max(EXACT_FIT);
        let aic = rows * libm::log(variance) + 2.0 * order as f64;
        if aic < least_aic {
            best = order;
            least_aic = aic;
        }
    }
    Ok(best)
}

/// The least-squares fit of an order of at least 1. An exact fit is an error.
pub(crate) fn least_squares(y: &[f64], order: usize, ctx: Context<'_>) -> Result<Regression> {
    let NormalEquations { cholesky, means, .. } = NormalEquations::new(y, order, ctx)?;
    let coefficients = cholesky.solve();
    let intercept = means[0] - dot(&coefficients, &means[1..]);
    let residuals = residuals(y, &coefficients, intercept, ctx)?;
    Regression { coefficients, residuals }.unless_exact()
}
