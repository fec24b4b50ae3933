//! The BDS statistic √N (C_m - C^m) / s_m, by dimension and epsilon.
//!
//! Sources: Brock, Dechert, Scheinkman and LeBaron for the statistic; Diks and Panchenko (2008)
//! for its rank versions.

use super::correlation_integral::{Closeness, Neighbours};
use super::marginal::{Marginal, Scores};
use super::{Cost, Statistic, all_defined};
use crate::Result;
use crate::execution::Context;
use crate::series::Sample;

named_enum! {
    /// Whose asymptotic BDS statistic to reproduce.
    pub enum Convention as "convention" {
        /// R's `tseries::bds.test`: every dimension uses the first n - `max_dim` + 1 histories.
        Tseries = "tseries",
        /// `statsmodels.tsa.stattools.bds`: all histories, and a distance of epsilon is too far.
        Statsmodels = "statsmodels",
    }
}

/// The asymptotic sd of √N (C_m - C^m) for independent data.
///
/// The usual polynomial in K and C cancels badly, so its factor (K - C²)² is taken out.
pub(super) fn asymptotic_sd(c: f64, k: f64, m: usize) -> f64 {
    let m = m as i32;
    let rest: f64 =
        (1..m).map(|j| f64::from(j * j) * k.powi(m - 1 - j) * c.powi(2 * (j - 1))).sum();
    2.0 * (k - c * c).abs() * rest.sqrt()
}

pub(crate) struct Bds {
    pub(crate) n: usize,
    pub(crate) max_dim: usize,
    pub(crate) closeness: Closeness,
    pub(crate) marginal: Option<Marginal>,
    /// With none, all histories count and C and K come from the whole series. They are then the
    /// same for every permutation, which the statistic orders as C_m does.
    pub(crate) convention: Option<Convention>,
}

impl Statistic for Bds {
    type Scratch = Scores;

    fn width(&self) -> usize {
        (self.max_dim - 1) * self.closeness.epsilons.len()
    }

    fn cost(&self) -> Cost {
        self.closeness.cost(self.n, self.max_dim) + Cost { seconds: 0.0, bytes: 64 * self.n }
    }

    fn allows_gaps(&self) -> bool {
        true
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scores: &mut Scores,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let scores =
            self.marginal.map(|marginal| scores.standard(sample.x, marginal, ctx)).transpose()?;
        let x = scores.as_deref().unwrap_or(sample.x);
        let strict = self.convention == Some(Convention::Statsmodels);
        let closeness = Closeness { strict, ..self.closeness.clone() }.absolute(x)?;
        let neighbours = |values: &[f64]| Neighbours::new(values, &closeness, ctx);
        let scales = closeness.epsilons.len();
        let common =
            (self.convention == Some(Convention::Tseries)).then_some(self.n - self.max_dim + 1);
        let (integrals, base) = match common {
            // The histories that start early enough end late enough once time is reversed.
            Some(histories) => {
                let reversed: Vec<f64> = x.iter().rev().copied().collect();
                let integrals =
                    neighbours(&reversed)?.integrals(self.max_dim, self.max_dim - 1, ctx)?;
                (integrals, neighbours(&x[..histories])?)
            }
            None => {
                neighbours(x).and_then(|all| Ok((all.integrals(self.max_dim, 0, ctx)?, all)))?
            }
        };
        let moments: Vec<_> = (0..scales).map(|e| base.moments(e)).collect();
        for (m, row) in (2..).zip(out.chunks_exact_mut(scales)) {
            let late = strict.then(|| neighbours(&x[m - 1..])).transpose()?;
            for (e, (slot, &(c, k))) in row.iter_mut().zip(&moments).enumerate() {
                let centre = late.as_ref().map_or(c, |late| late.moments(e).0).powi(m as i32);
                let (histories, sd) =
                    (common.unwrap_or(self.n - m + 1) as f64, asymptotic_sd(c, k, m));
                if (k - c * c).abs() > 1e-14 * k && sd > 0.0 {
                    *slot = histories.sqrt() * (integrals[e][m] - centre) / sd;
                }
            }
        }
        all_defined(out, |entry| {
            let epsilon = self.closeness.epsilons[entry % scales];
            format!(
                "the BDS statistic has no variance at epsilon = {epsilon}, where all pairs of \
                 values are close or none is; choose another epsilon"
            )
        })
    }
}
