//! The criterion of selection: the fall in AIC, corrected for heteroskedasticity and autocorrelation.
//!
//! For a weak regressor it is close to its squared robust t-ratio, less 2.

use crate::base::isa::Isa;
use crate::numeric::moments::sum_pairs;
use crate::settings::REGRESSION;
use crate::simd::projection::dot;

/// A standardised response whose residuals have a lower mean square is fitted exactly.
pub(super) const EXACT_FIT: f64 = 1e-14;

#[derive(Clone, Copy)]
pub(super) struct Moments {
    pub(super) sum_of_squares: f64,
    /// At lag 1.
    pub(super) autocorrelation: f64,
}

impl Moments {
    pub(super) fn of(values: &[f64], isa: Isa) -> Self {
        let sum_of_squares = dot(isa, values, values).max(EXACT_FIT * values.len() as f64);
        Self { sum_of_squares, autocorrelation: dot(isa, values, &values[1..]) / sum_of_squares }
    }
}

/// A vector with zero mean.
#[derive(Clone, Copy)]
pub(super) struct Centred<'a> {
    pub(super) values: &'a [f64],
    pub(super) moments: Moments,
}

/// The long-run variance of x y, taken to be an AR(1), over its variance.
pub(super) fn long_run_ratio(x: Centred<'_>, y: Centred<'_>) -> f64 {
    let rho = x.moments.autocorrelation * y.moments.autocorrelation;
    let rho = rho.clamp(0.0, REGRESSION.max_autocorrelation);
    (1.0 + rho) / (1.0 - rho)
}

/// The HC3 sandwich estimate of the variance of the slope of y on its fitted values x, from leave-one-out
/// residuals, over the classical one.
pub(super) fn sandwich_ratio(x: Centred<'_>, y: Centred<'_>) -> f64 {
    let per_unit = 1.0 / x.moments.sum_of_squares;
    let robust = sum_pairs(x.values, y.values, |x, y| {
        let leverage = x * x * per_unit;
        let left_out = (y - x) / (1.0 - leverage).max(f64::EPSILON.sqrt());
        leverage * left_out * left_out
    });
    robust / (y.moments.sum_of_squares / y.values.len() as f64)
}

/// -`dof` log(1 - R²) - 2k for k `regressors`, which leave so many degrees of freedom.
pub(super) fn aic(r_squared: f64, regressors: usize, dof: usize) -> f64 {
    -(dof as f64) * libm::log((1.0 - r_squared).max(f64::EPSILON)) - 2.0 * regressors as f64
}

/// The [`aic`] of some orthogonal `regressors` for the residuals `y`. If it is positive, R² is first
/// divided by the variance inflation of their fitted values. So it depends only on the space that they span.
pub(super) fn robust_aic(regressors: &[Centred<'_>], y: Centred<'_>, dof: usize, isa: Isa) -> f64 {
    let gain = |r_squared: f64| aic(r_squared, regressors.len(), dof);
    let slope = |x: &Centred<'_>| dot(isa, x.values, y.values) / x.moments.sum_of_squares;
    let slopes: Vec<f64> = regressors.iter().map(slope).collect();
    let explained = |(x, slope): (&Centred<'_>, &f64)| slope * slope * x.moments.sum_of_squares;
    let r_squared =
        regressors.iter().zip(&slopes).map(explained).sum::<f64>() / y.moments.sum_of_squares;
    // The correction only lowers a gain, and is slow.
    if gain(r_squared) <= 0.0 {
        return gain(r_squared);
    }
    let mut fitted = vec![0.0; y.values.len()];
    for (x, slope) in regressors.iter().zip(slopes) {
        fitted.iter_mut().zip(x.values).for_each(|(sum, value)| *sum += slope * value);
    }
    let fitted = Centred { values: &fitted, moments: Moments::of(&fitted, isa) };
    gain(r_squared / (long_run_ratio(fitted, y) * sandwich_ratio(fitted, y).max(1.0)))
}
