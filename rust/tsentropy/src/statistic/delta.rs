//! δ_m = 1 - C_m² / (C_{m-1} C_{m+1}): what lag m adds, given the lags in between.
//!
//! Source: Diks and Manzan (2001), *Tests for serial independence and linearity based on
//! correlation integrals*.

use super::correlation_integral::{Closeness, Neighbours};
use super::{Cost, Statistic, all_defined};
use crate::Result;
use crate::autoregression::yule_walker::partial_autocorrelations;
use crate::execution::Context;
use crate::numeric::moments::{autocovariances, standardized};
use crate::series::Sample;

pub(crate) struct Delta {
    pub(crate) n: usize,
    pub(crate) max_lag: usize,
    /// With one epsilon.
    pub(crate) closeness: Closeness,
    /// If given, subtracts 1 - (1 - π_m²)^exponent, where π_m is the partial autocorrelation. With
    /// 1/2 that is δ_m of a linear Gaussian process at a small epsilon.
    pub(crate) linear_exponent: Option<f64>,
}

impl Delta {
    /// The sd of δ_m for independent data: √(4 r^(m-1) (r - 1)² / n) with r = K / C₁².
    /// It is NaN where that vanishes.
    pub(crate) fn standard_errors(&self, x: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
        let (c, k) = Neighbours::new(x, &self.closeness, ctx)?.moments(0);
        let r = k / (c * c);
        let excess = if (r - 1.0).abs() > 1e-14 && r > 0.0 { (r - 1.0).abs() } else { f64::NAN };
        Ok((0..self.max_lag)
            .map(|between| 2.0 * excess * (r.powi(between as i32) / self.n as f64).sqrt())
            .collect())
    }
}

impl Statistic for Delta {
    type Scratch = ();

    fn width(&self) -> usize {
        self.max_lag
    }

    fn cost(&self) -> Cost {
        self.closeness.cost(self.n, self.max_lag + 1)
    }

    fn allows_gaps(&self) -> bool {
        true
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        (): &mut (),
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let integrals =
            Neighbours::new(sample.x, &self.closeness, ctx)?.integrals(self.max_lag + 1, 0, ctx)?;
        let linear = match self.linear_exponent {
            None => vec![0.0; self.max_lag],
            Some(exponent) => {
                let gamma = autocovariances(&standardized(sample.x)?.0, self.max_lag, ctx)?;
                partial_autocorrelations(&gamma)
                    .iter()
                    .map(|pi| 1.0 - libm::pow(1.0 - pi * pi, exponent))
                    .collect()
            }
        };
        for ((slot, c), linear) in out.iter_mut().zip(integrals[0].windows(3)).zip(linear) {
            if c[2] > 0.0 {
                *slot = 1.0 - c[1] * c[1] / (c[0] * c[2]) - linear;
            }
        }
        all_defined(out, |entry| {
            format!(
                "delta is undefined from lag {} on, as the count of close histories of {} values \
                 is empty; raise epsilon or lower max_lag",
                entry + 1,
                entry + 2
            )
        })
    }
}
