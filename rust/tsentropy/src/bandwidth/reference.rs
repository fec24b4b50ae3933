//! The normal reference rule, as multiples of the sd.

/// 1.06 n^(-1/5).
pub(crate) fn univariate(n: usize) -> f64 {
    1.06 * libm::pow(n as f64, -0.2)
}

/// 1.06 n^(-1/6), for each coordinate of n pairs.
pub(crate) fn bivariate(n: usize) -> f64 {
    1.06 / libm::cbrt((n as f64).sqrt())
}
