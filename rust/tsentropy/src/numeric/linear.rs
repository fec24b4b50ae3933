//! Linear algebra on very small matrices.

use std::ops::{Add, Mul};

use super::moments::dot;
use crate::Result;
use crate::base::execution::Context;

/// A symmetric 2-by-2 matrix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sym2 {
    pub(crate) xx: f64,
    pub(crate) xy: f64,
    pub(crate) yy: f64,
}

impl Sym2 {
    pub(crate) const IDENTITY: Self = Self::diagonal(1.0, 1.0);

    pub(crate) const fn diagonal(xx: f64, yy: f64) -> Self {
        Self { xx, xy: 0.0, yy }
    }

    pub(crate) fn determinant(self) -> f64 {
        self.xx * self.yy - self.xy * self.xy
    }

    pub(crate) fn trace(self) -> f64 {
        self.xx + self.yy
    }

    pub(crate) fn inverse(self) -> Self {
        Self { xx: self.yy, xy: -self.xy, yy: self.xx } * (1.0 / self.determinant())
    }

    /// The symmetric square root of a positive definite matrix.
    pub(crate) fn sqrt(self) -> Self {
        let root = self.determinant().sqrt();
        (self + Self::IDENTITY * root) * (1.0 / (self.trace() + 2.0 * root).sqrt())
    }

    pub(crate) fn largest_eigenvalue(self) -> f64 {
        0.5 * self.trace() + libm::hypot(0.5 * (self.xx - self.yy), self.xy)
    }

    pub(crate) fn apply(self, x: f64, y: f64) -> (f64, f64) {
        (self.xx * x + self.xy * y, self.xy * x + self.yy * y)
    }

    /// `self · inner · self`.
    pub(crate) fn sandwich(self, inner: Self) -> Self {
        let (first, second) = (inner.apply(self.xx, self.xy), inner.apply(self.xy, self.yy));
        let (xx, xy) = self.apply(first.0, first.1);
        Self { xx, xy, yy: self.apply(second.0, second.1).1 }
    }

    /// The trace of `self · other`.
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.xx * other.xx + 2.0 * self.xy * other.xy + self.yy * other.yy
    }
}

impl Add for Sym2 {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { xx: self.xx + other.xx, xy: self.xy + other.xy, yy: self.yy + other.yy }
    }
}

impl Mul<f64> for Sym2 {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { xx: self.xx * factor, xy: self.xy * factor, yy: self.yy * factor }
    }
}

/// The system `matrix · x = rhs`, for a symmetric matrix, half solved by Cholesky's method.
///
/// The factor's first rows are those of the system in the first unknowns alone, so one factor serves
/// a whole sequence of nested regressions.
pub(crate) struct Cholesky {
    /// L in the lower triangle, by rows.
    factor: Vec<f64>,
    size: usize,
    /// L⁻¹ rhs, as far as the factor goes.
    projections: Vec<f64>,
}

impl Cholesky {
    /// Stops at the first pivot that is not above `tolerance` times its diagonal entry. Only the
    /// lower triangle of `matrix`, which is stored by rows, is read.
    pub(crate) fn new(mut matrix: Vec<f64>, mut rhs: Vec<f64>, tolerance: f64) -> Self {
        let size = rhs.len();
        for i in 0..size {
            let row = i * size;
            for j in 0..i {
                let known = dot(&matrix[row..][..j], &matrix[j * size..][..j]);
                matrix[row + j] = (matrix[row + j] - known) / matrix[j * size + j];
            }
            let diagonal = matrix[row + i];
            let pivot = diagonal - dot(&matrix[row..][..i], &matrix[row..][..i]);
            let is_positive = pivot > tolerance * diagonal.abs();
            if !is_positive {
                rhs.truncate(i);
                break;
            }
            matrix[row + i] = pivot.sqrt();
            rhs[i] = (rhs[i] - dot(&matrix[row..][..i], &rhs)) / matrix[row + i];
        }
        Self { factor: matrix, size, projections: rhs }
    }

    /// The solution, with zero for each unknown whose regressor is collinear with earlier ones.
    pub(crate) fn solve_skipping(
        mut matrix: Vec<f64>,
        mut rhs: Vec<f64>,
        tolerance: f64,
    ) -> Vec<f64> {
        let size = rhs.len();
        loop {
            let cholesky = Self::new(matrix.clone(), rhs.clone(), tolerance);
            let collinear = cholesky.projections.len();
            if collinear == size {
                return cholesky.solve();
            }
            // Its equation becomes x = 0.
            for other in 0..size {
                matrix[collinear * size + other] = 0.0;
                matrix[other * size + collinear] = 0.0;
            }
            (matrix[collinear * size + collinear], rhs[collinear]) = (1.0, 0.0);
        }
    }

    /// In a regression, the square of each is what its regressor takes off the RSS.
    pub(crate) fn projections(&self) -> &[f64] {
        &self.projections
    }

    /// In a regression, the least sum of squares that a regressor is left by the earlier ones.
    pub(crate) fn least_pivot(&self) -> f64 {
        let diagonal = self.factor.iter().step_by(self.size + 1).take(self.projections.len());
        diagonal.map(|entry| entry * entry).fold(f64::INFINITY, f64::min)
    }

    /// The solution, with zero for each unknown beyond the factor's end.
    pub(crate) fn solve(&self) -> Vec<f64> {
        let (factor, size, mut x) = (&self.factor, self.size, self.projections.clone());
        let rank = x.len();
        for i in (0..rank).rev() {
            let known: f64 = (i + 1..rank).map(|j| factor[j * size + i] * x[j]).sum();
            x[i] = (x[i] - known) / factor[i * size + i];
        }
        x.resize(size, 0.0);
        x
    }
}

/// Solves `matrix · x = rhs`, or gives `None` if the [`Cholesky`] factor stops short.
pub(crate) fn solve_positive(matrix: Vec<f64>, rhs: Vec<f64>, tolerance: f64) -> Option<Vec<f64>> {
    let size = rhs.len();
    let cholesky = Cholesky::new(matrix, rhs, tolerance);
    (cholesky.projections.len() == size).then(|| cholesky.solve())
}

/// Subtracts Σ slope × regressor from the `values`.
pub(crate) fn subtract_fit(values: &mut [f64], regressors: &[impl AsRef<[f64]>], slopes: &[f64]) {
    for (slope, regressor) in slopes.iter().zip(regressors) {
        values.iter_mut().zip(regressor.as_ref()).for_each(|(value, x)| *value -= slope * x);
    }
}

/// Weighted least squares: replaces the `values` by their residuals, and gives the slopes. `ridge` is
/// added to the diagonal, and `tolerance` is that of [`Cholesky`].
pub(crate) fn regress(
    values: &mut [f64],
    regressors: &[impl AsRef<[f64]>],
    weights: &[f64],
    (ridge, tolerance): (f64, f64),
    ctx: Context<'_>,
) -> Result<Vec<f64>> {
    let size = regressors.len();
    let (mut matrix, mut rhs) = (vec![0.0; size * size], Vec::new());
    for (i, regressor) in regressors.iter().enumerate() {
        let weighted: Vec<f64> =
            regressor.as_ref().iter().zip(weights).map(|(x, w)| x * w).collect();
        for j in 0..=i {
            ctx.check()?;
            matrix[i * size + j] = dot(&weighted, regressors[j].as_ref());
        }
        matrix[i * size + i] += ridge;
        rhs.push(dot(&weighted, values));
    }
    let slopes = Cholesky::solve_skipping(matrix, rhs, tolerance);
    subtract_fit(values, regressors, &slopes);
    Ok(slopes)
}
