//! Linear algebra on very small matrices.

use std::ops::{Add, Mul};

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

/// Solves `matrix · x = rhs` by Cholesky's method, for a symmetric matrix stored by rows.
///
/// Gives `None` if a pivot is not above `tolerance` times its diagonal entry.
pub(crate) fn solve_positive(
    mut matrix: Vec<f64>,
    mut rhs: Vec<f64>,
    tolerance: f64,
) -> Option<Vec<f64>> {
    let n = rhs.len();
    for i in 0..n {
        for j in 0..=i {
            let entry = matrix[i * n + j];
            let rest = entry - super::moments::dot(&matrix[i * n..][..j], &matrix[j * n..][..j]);
            matrix[i * n + j] = match j < i {
                true => rest / matrix[j * n + j],
                false if rest > tolerance * entry.abs() => rest.sqrt(),
                false => return None,
            };
        }
        rhs[i] = (rhs[i] - super::moments::dot(&matrix[i * n..][..i], &rhs)) / matrix[i * n + i];
    }
    for i in (0..n).rev() {
        let known: f64 = (i + 1..n).map(|j| matrix[j * n + i] * rhs[j]).sum();
        rhs[i] = (rhs[i] - known) / matrix[i * n + i];
    }
    Some(rhs)
}
