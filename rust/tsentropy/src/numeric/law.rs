//! A known error distribution of either kind.

use super::distribution::Distribution;
use super::tabulated::TabulatedDistribution;
use crate::base::random::Stream;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Law {
    Named(Distribution),
    Tabulated(TabulatedDistribution),
}

/// Each of these is as for a [`Distribution`].
impl Law {
    pub(crate) const UNIFORM: Self = Self::Named(Distribution::Uniform);

    pub(crate) fn draw(&self, stream: &mut Stream) -> f64 {
        match self {
            Self::Named(law) => law.draw(stream),
            Self::Tabulated(law) => law.draw(stream),
        }
    }

    #[inline]
    pub(crate) fn mass_near(&self, x: f64, s: f64) -> f64 {
        match self {
            Self::Named(law) => law.mass_near(x, s),
            Self::Tabulated(law) => law.mass_near(x, s),
        }
    }

    #[inline]
    pub(crate) fn distance_cdf(&self, s: f64) -> f64 {
        match self {
            Self::Named(law) => law.distance_cdf(s),
            Self::Tabulated(law) => law.distance_cdf(s),
        }
    }

    pub(crate) fn distance_quantile(&self, p: f64) -> f64 {
        match self {
            Self::Named(law) => law.distance_quantile(p),
            Self::Tabulated(law) => law.distance_quantile(p),
        }
    }
}
