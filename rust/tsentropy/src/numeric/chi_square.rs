//! The upper tails of the chi-square and F distributions.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::normal;

/// The probability of a value above `statistic`, with `df` degrees of freedom. It is 1 if there are none.
pub(crate) fn survival(statistic: f64, df: usize) -> f64 {
    if df == 0 || statistic <= 0.0 {
        return 1.0;
    }
    let half = 0.5 * statistic;
    if df == 1 {
        return libm::erfc(half.sqrt());
    }
    // Two more degrees of freedom add half^a exp(-half) / Γ(a + 1), where a is half of those before.
    let (mut tail, mut term, mut a) = match df % 2 {
        0 => (0.0, libm::exp(-half), 0.0),
        _ => (survival(statistic, 1), FRAC_2_SQRT_PI * half.sqrt() * libm::exp(-half), 0.5),
    };
    for _ in 0..df / 2 {
        tail += term;
        a += 1.0;
        term *= half / a;
    }
    tail.min(1.0)
}

/// The same for the F distribution, by the normal approximation of Wilson and Hilferty to the cube root of
/// each of its two chi-square variables.
pub(crate) fn f_survival(statistic: f64, (numerator, denominator): (usize, usize)) -> f64 {
    if numerator == 0 || denominator == 0 || statistic.is_nan() {
        return 1.0;
    }
    let [a, b] = [numerator, denominator].map(|df| 2.0 / (9.0 * df as f64));
    let root = libm::cbrt(statistic.min(f64::MAX));
    normal::cdf(((1.0 - a) - (1.0 - b) * root) / (a + b * root * root).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_the_values_of_scipy() {
        for (statistic, df, expected) in [
            (3.0, 1, 0.08326451666355042),
            (0.5, 2, 0.7788007830714049),
            (40.0, 3, 1.065509033425585e-08),
            (12.0, 6, 0.06196880441665898),
            (300.0, 7, 6.0496418565564134e-61),
        ] {
            assert!((survival(statistic, df) / expected - 1.0).abs() < 1e-12, "{statistic}, {df}");
        }
        assert_eq!([survival(3.0, 0), survival(-1e-9, 2), survival(1e9, 5)], [1.0, 1.0, 0.0]);
    }

    #[test]
    fn the_tail_of_f_is_near_that_of_scipy() {
        for (statistic, df, expected) in [
            (1.0, (49, 1900), 0.474149),
            (1.7, (49, 1900), 0.001928),
            (3.0, (5, 20), 0.035201),
            (8.0, (3, 15), 0.002034),
            (2.2, (29, 58), 0.005357),
        ] {
            assert!(
                (f_survival(statistic, df) / expected - 1.0).abs() < 0.1,
                "{statistic}, {df:?}"
            );
        }
        assert_eq!([f_survival(3.0, (0, 5)), f_survival(f64::NAN, (2, 5))], [1.0, 1.0]);
    }
}
