//! The standard normal distribution.

use std::f64::consts::FRAC_1_SQRT_2;

pub(crate) const SQRT_2PI: f64 = 2.506_628_274_631_000_7;

pub(crate) fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

/// The inverse of [`cdf`] on (0, 1).
pub(crate) fn quantile(p: f64) -> f64 {
    let tail = p.min(1.0 - p);
    // Abramowitz and Stegun's 26.2.22 is within 0.003; each Halley step cubes the error.
    let t = (-2.0 * libm::log(tail)).sqrt();
    let mut x = (2.30753 + 0.27061 * t) / (1.0 + t * (0.99229 + 0.04481 * t)) - t;
    for _ in 0..3 {
        let newton = (cdf(x) - tail) * SQRT_2PI * libm::exp(0.5 * x * x);
        x -= newton / (1.0 + 0.5 * x * newton);
    }
    if p < 0.5 { x } else { -x }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantile_inverts_the_distribution_function() {
        assert!((quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-14);
        for p in [1e-100, 1e-17, 1e-7, 0.01, 0.3, 0.5, 0.9] {
            assert!((cdf(quantile(p)) / p - 1.0).abs() < 1e-12, "{p}");
        }
    }
}
