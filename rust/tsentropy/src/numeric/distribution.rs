//! Known error distributions.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, PI, SQRT_2};

use crate::base::random::Stream;
use crate::numeric::normal;

named_enum! {
    /// A fully specified distribution of the observations.
    pub enum Distribution as "distribution" {
        /// The standard normal.
        Normal = "normal",
        /// Uniform on [0, 1].
        Uniform = "uniform",
        /// The logarithm of a squared standard normal, as for GARCH residuals.
        LogChiSquare = "log_chi2",
    }
}

impl Distribution {
    pub(crate) fn draw(self, stream: &mut Stream) -> f64 {
        match self {
            Self::Normal => stream.normal(),
            Self::Uniform => stream.uniform(),
            Self::LogChiSquare => 2.0 * libm::log(stream.normal().abs()),
        }
    }

    /// F.
    fn cdf(self, x: f64) -> f64 {
        match self {
            Self::Normal => normal::cdf(x),
            Self::Uniform => x.clamp(0.0, 1.0),
            Self::LogChiSquare => libm::erf(libm::exp(0.5 * x) * FRAC_1_SQRT_2),
        }
    }

    /// H: the chance that a draw is within `s` of `x`.
    #[inline]
    pub(crate) fn mass_near(self, x: f64, s: f64) -> f64 {
        self.cdf(x + s) - self.cdf(x - s)
    }

    /// G: the chance that two draws are within `s` of each other.
    #[inline]
    pub(crate) fn distance_cdf(self, s: f64) -> f64 {
        match self {
            Self::Normal => libm::erf(0.5 * s),
            Self::Uniform => s.min(1.0) * (2.0 - s.min(1.0)),
            Self::LogChiSquare => libm::atan(libm::tanh(0.25 * s)) / FRAC_PI_4,
        }
    }

    /// The derivative of G.
    pub(crate) fn distance_density(self, s: f64) -> f64 {
        match self {
            Self::Normal => libm::exp(-0.25 * s * s) / PI.sqrt(),
            Self::Uniform => 2.0 * (1.0 - s).max(0.0),
            Self::LogChiSquare => 1.0 / (PI * libm::cosh(0.5 * s)),
        }
    }

    /// The inverse of G on [0, 1).
    pub(crate) fn distance_quantile(self, p: f64) -> f64 {
        match self {
            Self::Normal => SQRT_2 * normal::quantile(0.5 * (1.0 + p)),
            Self::Uniform => 1.0 - (1.0 - p).sqrt(),
            Self::LogChiSquare => 4.0 * libm::atanh(libm::tan(FRAC_PI_4 * p)),
        }
    }
}
