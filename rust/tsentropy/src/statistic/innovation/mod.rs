//! S_rho between the innovations of an autoregression and the past.
//!
//! The innovations of a linear process are independent of its past, whatever their law and however
//! strong the autocorrelation. Each kernel estimate here is compared with its own marginals, so
//! that S_rho tends to zero under independence at any bandwidth.

mod part;
mod product;
mod series;

use std::sync::OnceLock;

pub(crate) use part::Part;
use product::Products;
use series::{Series, sorted_scores};

use super::{Labels, Statistic};
use crate::Result;
use crate::autoregression::regression::least_squares;
use crate::bandwidth::reference;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::kernel::binned::{Axis, Binned};
use crate::numeric::moments::standardized;

// The bandwidths, as multiples of the reference rule for pairs.
const SHOCK: f64 = 2.0;
const FINE_PAST: f64 = 0.6;
const COARSE_PAST: f64 = 1.5;
const SIZE: f64 = 3.0;

/// An entry per lag from 1 and per [`Part`], the parts varying fastest.
pub(crate) struct InnovationSrho<'a> {
    data: &'a [f64],
    order: usize,
    max_lag: usize,
    /// The data's normal scores, which every replicate shares. They are found at first use.
    scores: OnceLock<Vec<f32>>,
}

#[derive(Default)]
pub(crate) struct Scratch {
    series: Series,
    shock: Axis,
    fine_past: Axis,
    coarse_past: Axis,
    size: Axis,
    products: Products,
    binned: Binned,
}

impl Scratch {
    fn place_series(&mut self, ctx: Context<'_>) -> Result<()> {
        let Series { shock, size, past, .. } = &self.series;
        let unit = reference::bivariate(past.len());
        self.shock.place(ctx.isa, shock, SHOCK * unit);
        self.size.place(ctx.isa, size, SIZE * unit);
        ctx.check()?;
        self.fine_past.place(ctx.isa, past, FINE_PAST * unit);
        self.coarse_past.place(ctx.isa, past, COARSE_PAST * unit);
        Ok(())
    }

    fn srho(&mut self, part: Part, lag: usize, ctx: Context<'_>) -> Result<f64> {
        let (later, earlier) = match part {
            Part::Fine => (&self.shock, &self.fine_past),
            Part::Coarse => (&self.shock, &self.coarse_past),
            Part::Variance => (&self.size, &self.size),
            Part::Product => {
                let Series { shock, past, .. } = &self.series;
                return self.products.srho(shock, past, lag, ctx);
            }
        };
        let m = self.series.past.len();
        self.binned.srho(later.stretch(lag..m), earlier.stretch(0..m - lag), ctx)
    }
}

impl<'a> InnovationSrho<'a> {
    /// The data, and every replicate, is fitted at this `order`.
    pub(crate) fn new(data: &'a [f64], order: usize, max_lag: usize) -> Self {
        Self { data, order, max_lag, scores: OnceLock::new() }
    }

    fn scores(&self, ctx: Context<'_>) -> Result<&[f32]> {
        if let Some(scores) = self.scores.get() {
            return Ok(scores);
        }
        let scores = sorted_scores(&self.data[self.order..], ctx)?;
        Ok(self.scores.get_or_init(|| scores))
    }
}

impl Statistic for InnovationSrho<'_> {
    type Scratch = Scratch;

    fn symbol(&self) -> &str {
        "S_rho"
    }

    fn labels(&self) -> Labels {
        let lags = 1..=self.max_lag as i64;
        Labels::Lags(lags.flat_map(|lag| Part::ALL.map(|_| lag)).collect())
    }

    fn cost(&self) -> Cost {
        let n = self.data.len();
        let order = self.order as f64;
        let fit = 1e-9 * order * (n as f64 + order * order);
        let per_lag = 6e-6 + 2e-8 * n as f64;
        Cost::per_value(n, 5e-8, 160) + Cost::new(fit + per_lag * self.max_lag as f64, 1 << 20)
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let fit = least_squares(&standardized(sample.x)?.0, self.order, ctx)?;
        scratch.series.set_residuals(&fit.residuals, ctx)?;
        scratch.series.set_past(&sample.x[self.order..], self.scores(ctx)?, ctx)?;
        scratch.place_series(ctx)?;
        for (lag, entries) in (1..).zip(out.chunks_exact_mut(Part::ALL.len())) {
            for (entry, part) in entries.iter_mut().zip(Part::ALL) {
                *entry = scratch.srho(part, lag, ctx)?;
            }
        }
        Ok(())
    }
}
