//! The BDS statistic √N (C_m - C^m) / s_m, by dimension and epsilon.
//!
//! Sources: Brock, Dechert, Scheinkman and LeBaron for the statistic; Diks and Panchenko (2008)
//! for its rank versions.

use std::borrow::Cow;

use super::correlation_integral::{Closeness, Moments, Neighbours, Thresholds, too_few_histories};
use super::marginal::{Marginal, Scores};
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::{Accepts, Sample};
use crate::base::timeline::Timeline;
use crate::statistic::{Labels, Statistic, all_defined};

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
pub(crate) fn asymptotic_sd(c: f64, k: f64, m: usize) -> f64 {
    let m = m as i32;
    let rest: f64 =
        (1..m).map(|j| f64::from(j * j) * k.powi(m - 1 - j) * c.powi(2 * (j - 1))).sum();
    2.0 * (k - c * c).abs() * rest.sqrt()
}

pub(crate) struct Bds {
    pub(crate) n: usize,
    pub(crate) min_dim: usize,
    pub(crate) max_dim: usize,
    pub(crate) closeness: Closeness,
    pub(crate) marginal: Option<Marginal>,
    /// With none, all histories count and C and K come from the whole series. They are then the
    /// same for every permutation, which the statistic orders as C_m does.
    pub(crate) convention: Option<Convention>,
}

/// What the statistic needs at one dimension m and one epsilon.
struct Terms {
    /// N, the number of m-histories that are compared.
    histories: usize,
    /// C_m.
    integral: f64,
    /// The C whose m-th power is taken from C_m.
    centre: f64,
    /// The C and K of the variance.
    moments: Moments,
}

impl Terms {
    /// √N (C_m - C^m) / s_m; NaN if s_m vanishes.
    fn z_value(&self, m: usize) -> f64 {
        let Moments { c, k } = self.moments;
        let sd = asymptotic_sd(c, k, m);
        let has_variance = (k - c * c).abs() > 1e-14 * k && sd > 0.0;
        if !has_variance {
            return f64::NAN;
        }
        let excess = self.integral - self.centre.powi(m as i32);
        (self.histories as f64).sqrt() * excess / sd
    }
}

impl Bds {
    /// The values that are compared: those of `x`, or its rank scores.
    fn compared<'a>(
        &self,
        x: &'a [f64],
        scores: &mut Scores,
        ctx: Context<'_>,
    ) -> Result<Cow<'a, [f64]>> {
        Ok(match self.marginal {
            Some(marginal) => Cow::Owned(scores.standard(x, marginal, ctx)?),
            None => Cow::Borrowed(x),
        })
    }

    /// C and K at each epsilon.
    pub(crate) fn moments(&self, x: &[f64], ctx: Context<'_>) -> Result<Vec<Moments>> {
        self.closeness.moments(&self.compared(x, &mut Scores::default(), ctx)?, ctx)
    }
}

/// Each of these gives the terms by dimension, and within a dimension by epsilon.
impl Bds {
    /// Every complete history counts, and C and K come from the whole series.
    fn whole_series(
        &self,
        x: &[f64],
        timeline: Option<&Timeline>,
        close: &Thresholds,
        ctx: Context<'_>,
    ) -> Result<Vec<Terms>> {
        let neighbours = Neighbours::new(x, close, ctx)?;
        let integrals = neighbours.integrals_on(timeline, self.max_dim, ctx)?;
        let histories = |m| timeline.map_or(self.n - m + 1, |timeline| timeline.histories(m));
        Ok(self.tabulate(&integrals, &neighbours, histories))
    }

    /// Only the first n - `max_dim` + 1 histories count, and C and K come from their first values.
    fn as_tseries(&self, x: &[f64], close: &Thresholds, ctx: Context<'_>) -> Result<Vec<Terms>> {
        let histories = self.n - self.max_dim + 1;
        // The histories that start early enough are those that end late enough in reversed time.
        let reversed: Vec<f64> = x.iter().rev().copied().collect();
        let first_end = self.max_dim - 1;
        let integrals =
            Neighbours::new(&reversed, close, ctx)?.integrals(self.max_dim, first_end, ctx)?;
        let first_values = Neighbours::new(&x[..histories], close, ctx)?;
        Ok(self.tabulate(&integrals, &first_values, |_| histories))
    }

    /// As for the whole series, but C_m is centred by the C of the histories' last values.
    fn as_statsmodels(
        &self,
        x: &[f64],
        close: &Thresholds,
        ctx: Context<'_>,
    ) -> Result<Vec<Terms>> {
        let mut terms = self.whole_series(x, None, close, ctx)?;
        for (m, row) in (self.min_dim..).zip(terms.chunks_exact_mut(close.distances.len())) {
            let last_values = Neighbours::new(&x[m - 1..], close, ctx)?;
            for (scale, terms) in row.iter_mut().enumerate() {
                terms.centre = last_values.moments(scale).c;
            }
        }
        Ok(terms)
    }

    /// Pairs `integrals[scale][m]` with the C and K of `values`, and with N at dimension m.
    fn tabulate(
        &self,
        integrals: &[Vec<f64>],
        values: &Neighbours,
        histories: impl Fn(usize) -> usize,
    ) -> Vec<Terms> {
        let by_scale: Vec<Moments> = (0..integrals.len()).map(|e| values.moments(e)).collect();
        let mut terms = Vec::new();
        for m in self.min_dim..=self.max_dim {
            for (integrals, &moments) in integrals.iter().zip(&by_scale) {
                let integral = integrals[m];
                terms.push(Terms { histories: histories(m), integral, centre: moments.c, moments });
            }
        }
        terms
    }
}

impl Statistic for Bds {
    type Scratch = Scores;

    fn symbol(&self) -> &str {
        "z"
    }

    fn labels(&self) -> Labels {
        let dimensions = (self.min_dim..=self.max_dim).collect();
        Labels::Grid { dimensions, epsilons: self.closeness.epsilons.clone() }
    }

    fn cost(&self) -> Cost {
        self.closeness.cost(self.n, self.max_dim) + Cost::per_value(self.n, 0.0, 64)
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_gaps()
    }

    fn allows_undefined(&self) -> bool {
        true
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scores: &mut Scores,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let x = self.compared(sample.x, scores, ctx)?;
        let strict = self.convention == Some(Convention::Statsmodels);
        let close = Closeness { strict, ..self.closeness.clone() }.thresholds(&x)?;
        let terms = match self.convention {
            None => self.whole_series(&x, sample.x_timeline(), &close, ctx)?,
            Some(Convention::Tseries) => self.as_tseries(&x, &close, ctx)?,
            Some(Convention::Statsmodels) => self.as_statsmodels(&x, &close, ctx)?,
        };
        let scales = close.distances.len();
        for (entry, terms) in terms.iter().enumerate() {
            let m = self.min_dim + entry / scales;
            out[entry] = terms.z_value(m);
        }
        all_defined(out, |entry| {
            if terms[entry].histories < 2 {
                return too_few_histories(self.min_dim + entry / scales, "max_dim");
            }
            let epsilon = self.closeness.epsilons[entry % scales];
            format!(
                "the BDS statistic has no variance at epsilon = {epsilon}, where all pairs of \
                 values are close or none is; choose another epsilon"
            )
        })
    }
}
