//! S_rho between the innovations of an autoregression and the past: of the same series, or of the
//! other.
//!
//! The innovations of a linear process are independent of its past, whatever their distribution and
//! however strong the autocorrelation. Each kernel estimate here is compared with its own marginals, so
//! that S_rho tends to zero under independence at any bandwidth.

mod kernel;
mod part;
mod product;
mod variables;

use std::sync::OnceLock;

pub(crate) use part::Part;
use variables::{Times, Variables, sorted_scores};

use super::lag_pairing::MIN_PAIRS;
use super::srho::gaussian::of_correlation;
use super::{Labels, Statistic};
use crate::Result;
use crate::autoregression::specification::{Specification, standardized_series};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::pairing::Pairing;
use crate::base::sample::{Accepts, Sample};
use crate::numeric::moments::within_segments;
use crate::simd::correlation::Correlations;
use crate::simd::lagged::{LaggedGrid, MAX_LAGS};

/// An entry per lag and per [`Part`], the parts varying fastest. Of two series, the innovations are
/// those of y at a positive lag, and of x at a negative one.
pub(crate) struct InnovationSrho<'a> {
    data: Sample<'a>,
    specification: &'a Specification,
    max_lag: usize,
    /// That of the rows, unless they are those of one unbroken series.
    pairing: Option<Pairing>,
    /// The data's normal scores, which every replicate shares. They are found at first use.
    scores: OnceLock<Vec<Vec<f64>>>,
}

/// The innovations of series `target`, and the past of series `source`.
#[derive(Clone, Copy)]
struct Link {
    target: usize,
    source: usize,
}

#[derive(Default)]
pub(crate) struct Scratch {
    /// Of each series.
    variables: [Variables; 2],
    /// By time: 1 where there is a residual.
    is_observed: Vec<f32>,
    correlations: Correlations,
    grid: LaggedGrid,
}

/// For a `lag` whose pairs have been found.
impl Scratch {
    /// The largest absolute correlation of the shock with a product.
    fn product_correlation(&mut self, link: Link, lag: usize, ctx: Context<'_>) -> f64 {
        let [target, source] = [link.target, link.source].map(|k| &self.variables[k].by_time);
        self.correlations.set_later(ctx.isa, &target.shock[lag..]);
        let absolute = |factors| self.correlations.with_product(ctx.isa, factors).abs();
        if link.source == link.target {
            product::within(source, lag).map(absolute).fold(0.0, f64::max)
        } else {
            product::across(source, target, lag).map(absolute).fold(0.0, f64::max)
        }
    }

    /// That of the size with the earlier magnitude, in absolute value. At lag 1 of one series it is that
    /// with the volatility if this is larger: it sums up all lags, and would blur those beyond the first.
    fn size_correlation(&mut self, link: Link, lag: usize, ctx: Context<'_>) -> f64 {
        let [target, source] = [link.target, link.source].map(|k| &self.variables[k].by_time);
        self.correlations.set_later(ctx.isa, &target.size[lag..]);
        let with = |earlier| self.correlations.with(ctx.isa, earlier);
        // The size of another series' innovation would miss the effect of a persistent source.
        if link.source != link.target {
            return with(&source.magnitude).abs();
        }
        let at_lag = with(&source.size).abs();
        if lag == 1 { at_lag.max(with(&source.magnitude)) } else { at_lag }
    }
}

impl<'a> InnovationSrho<'a> {
    /// The data, and every replicate, is fitted with this `specification`.
    pub(crate) fn new(
        data: Sample<'a>,
        specification: &'a Specification,
        max_lag: usize,
    ) -> Result<Self> {
        let pairing = match specification {
            Specification::UpTo(_) => None,
            Specification::Chosen(rows) => Some(Pairing::within(&rows.timeline(), max_lag)?),
        };
        Ok(Self { data, specification, max_lag, pairing, scores: OnceLock::new() })
    }

    pub(crate) fn lags(&self) -> Vec<i64> {
        let first = if self.data.y.is_some() { -(self.max_lag as i64) } else { 1 };
        (first..=self.max_lag as i64).filter(|&lag| lag != 0).collect()
    }

    /// The first lag at which gaps leave too few pairs of residuals, and how many they leave.
    pub(crate) fn first_sparse_lag(&self) -> Option<(usize, usize)> {
        let pairing = self.pairing.as_ref()?;
        let mut counts = (1..=self.max_lag).map(|lag| (lag, pairing.count(lag as i64)));
        counts.find(|&(_, count)| count < MIN_PAIRS)
    }

    /// The values of each series in the rows of the fit, to be ranked. Those of one series are not the
    /// `standardized` ones, in which rounding could tie them.
    fn values_by_row(
        &self,
        sample: Sample<'_>,
        standardized: &[Vec<f64>],
    ) -> Result<Vec<Vec<f64>>> {
        if sample.y.is_none() {
            return Ok(vec![self.specification.values_by_row(0, &within_segments(sample))?]);
        }
        (0..2).map(|k| self.specification.values_by_row(k, &standardized[k])).collect()
    }

    fn scores(&self, ctx: Context<'_>) -> Result<&[Vec<f64>]> {
        if let Some(scores) = self.scores.get() {
            return Ok(scores);
        }
        let series = self.values_by_row(self.data, &standardized_series(self.data)?)?;
        let scores =
            series.iter().map(|values| sorted_scores(values, ctx)).collect::<Result<_>>()?;
        Ok(self.scores.get_or_init(|| scores))
    }

    /// The place of an entry.
    fn entry(&self, link: Link, lag: usize, part: Part) -> usize {
        let label = match (link.source, link.target) {
            (0, 0) => lag - 1,
            (0, _) => self.max_lag + lag - 1,
            _ => self.max_lag - lag,
        };
        label * Part::ALL.len() + part as usize
    }

    /// Writes the fine and the coarse part at every lag.
    fn kernel_parts(
        &self,
        link: Link,
        times: &Times<'_>,
        Scratch { variables, grid, .. }: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let series = [&variables[link.source].score[..], &variables[link.target].shock];
        for first in (1..=self.max_lag).step_by(MAX_LAGS) {
            let lags = first..(first + MAX_LAGS).min(self.max_lag + 1);
            let [fine, coarse] =
                kernel::fine_and_coarse(grid, series, times.slots, lags.clone(), ctx)?;
            for (lane, lag) in lags.enumerate() {
                out[self.entry(link, lag, Part::Fine)] = fine[lane];
                out[self.entry(link, lag, Part::Coarse)] = coarse[lane];
            }
        }
        Ok(())
    }

    /// Writes every entry, from the `values` of each series and its `residuals`, by row.
    fn entries(
        &self,
        values: &[Vec<f64>],
        residuals: &[Vec<f64>],
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let (is_pair, scores, rows) = (values.len() == 2, self.scores(ctx)?, values[0].len());
        let times = Times::new(self.pairing.as_ref(), rows, self.max_lag);
        times.spread(std::iter::repeat_n(1.0, rows), &mut scratch.is_observed);
        for (k, residuals) in residuals.iter().enumerate() {
            scratch.variables[k].set_scores(&values[k], &scores[k], ctx)?;
            scratch.variables[k].set_residuals(residuals, &times, is_pair);
        }
        let both_ways = [Link { target: 0, source: 1 }, Link { target: 1, source: 0 }];
        let links = if is_pair { &both_ways[..] } else { &[Link { target: 0, source: 0 }] };
        for &link in links {
            self.kernel_parts(link, &times, scratch, ctx, out)?;
        }
        // A part without a kernel is the S_rho of a Gaussian pair with its correlation.
        for lag in 1..=self.max_lag {
            ctx.check()?;
            scratch.correlations.set_pairs(ctx.isa, &scratch.is_observed, times.count, lag);
            for &link in links {
                let of_product = scratch.product_correlation(link, lag, ctx);
                out[self.entry(link, lag, Part::Product)] = of_correlation(of_product);
                let of_size = scratch.size_correlation(link, lag, ctx);
                out[self.entry(link, lag, Part::Variance)] = of_correlation(of_size);
            }
        }
        Ok(())
    }

    /// For each entry of the data, the most that it counts for. A nonlinear mean also moves the sizes of
    /// the linear residuals. So the variance part counts only as far as it remains in the `flexible`
    /// residuals of each series, which are by position, and NaN where there is none.
    pub(crate) fn ceilings(&self, flexible: &[&[f64]], ctx: Context<'_>) -> Result<Vec<f64>> {
        let series = standardized_series(self.data)?;
        let mut residuals = Vec::new();
        for (k, linear) in self.specification.fit(&series, ctx)?.into_iter().enumerate() {
            let pairs =
                self.specification.values_by_row(k, flexible[k])?.into_iter().zip(linear.residuals);
            residuals
                .push(pairs.map(|(own, linear)| if own.is_nan() { linear } else { own }).collect());
        }
        let mut ceilings = vec![f64::NAN; self.labels().count()];
        let values = self.values_by_row(self.data, &series)?;
        self.entries(&values, &residuals, &mut Scratch::default(), ctx, &mut ceilings)?;
        for (ceiling, part) in ceilings.iter_mut().zip(Part::ALL.iter().cycle()) {
            if *part != Part::Variance {
                *ceiling = f64::INFINITY;
            }
        }
        Ok(ceilings)
    }
}

impl Statistic for InnovationSrho<'_> {
    type Scratch = Scratch;

    fn symbol(&self) -> &str {
        "S_rho"
    }

    fn labels(&self) -> Labels {
        Labels::Lags(self.lags().into_iter().flat_map(|lag| Part::ALL.map(|_| lag)).collect())
    }

    fn cost(&self) -> Cost {
        let (n, slopes) = (self.data.n(), self.specification.regressor_count());
        let (rows, p) = (n as f64, slopes as f64);
        // The normal equations of an unbroken series take one pass per lag.
        let (fit, stored_columns) = match self.specification {
            Specification::UpTo(_) => (1e-9 * p * (rows + p * p), 0),
            Specification::Chosen(_) => (3e-10 * p * p * rows, slopes),
        };
        let lags = self.lags().len() as f64 * (6e-6 + 2e-8 * rows);
        let values = n + self.data.y.map_or(0, <[f64]>::len);
        Cost::per_value(values, 5e-8, 160)
            + Cost::new(fit + lags, (1 << 20) + 8 * n * stored_columns)
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_pairs().and_gaps()
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let series = standardized_series(sample)?;
        let equations = self.specification.fit(&series, ctx)?;
        let residuals: Vec<_> = equations.into_iter().map(|equation| equation.residuals).collect();
        self.entries(&self.values_by_row(sample, &series)?, &residuals, scratch, ctx, out)
    }
}
