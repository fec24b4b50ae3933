//! Null hypothesis: the series is a linear process with independent innovations of any law.
//!
//! This is the innovation test's own model: an autoregression, run on a shuffle of its residuals.
//!
//! Any error in the coefficients blurs the residuals, and least squares errs enough to wipe out an
//! atom or an edge in their law. On rain, replicates made from such residuals are unlike the data,
//! and the test rejects 10% of series. Least absolute deviations find an atom exactly, but stray
//! where the median is ill defined, as for a fair coin. So both are fitted, and the one with the
//! sharper residuals is run.

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting};
use super::recursion::Recursion;
use crate::Result;
use crate::autoregression::regression::{Regression, least_squares};
use crate::autoregression::{least_deviations, roots};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::Sample;
use crate::numeric::moments::{standardized, sum_of};

/// A fit with a slower root than this, as of a random walk or a trend, is shrunk to it.
const SLOWEST_ROOT: f64 = 0.999;
/// Residuals are neighbours within this share of their mean size.
const NEIGHBOURHOOD: f64 = 0.25;

/// The sum of the logarithm of each residual's number of neighbours, which falls as their entropy
/// rises.
fn sharpness(residuals: &[f64], radius: f64, ctx: Context<'_>) -> Result<f64> {
    let sorted = ctx.sorted(residuals)?;
    let mut sum = 0.0;
    for value in &sorted {
        ctx.check()?;
        let start = sorted.partition_point(|other| *other < value - radius);
        let end = sorted.partition_point(|other| *other <= value + radius);
        sum += libm::log((end - start) as f64);
    }
    Ok(sum)
}

fn sharper_fit(y: &[f64], order: usize, ctx: Context<'_>) -> Result<Regression> {
    let by_squares = least_squares(y, order, ctx)?;
    let by_deviations = least_deviations::refit(y, by_squares.clone(), ctx)?;
    let mean_size = sum_of(&by_squares.residuals, f64::abs) / by_squares.residuals.len() as f64;
    let score = |fit: &Regression| sharpness(&fit.residuals, NEIGHBOURHOOD * mean_size, ctx);
    Ok(if score(&by_squares)? > score(&by_deviations)? { by_squares } else { by_deviations })
}

#[derive(Debug)]
pub(crate) struct ShuffledResiduals {
    pub(crate) order: usize,
}

impl NullModel for ShuffledResiduals {
    fn name(&self) -> &'static str {
        "shuffled_residual"
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        (question == Question::Linearity)
            .then_some("the series is a linear process with independent innovations")
    }

    fn cost(&self, data: Sample<'_>, setting: Setting) -> Result<Cost> {
        let order = self.order as f64;
        let fit = 3e-10 * least_deviations::ROUNDS as f64 * order * order;
        let draw = 5e-9 + 1e-9 * order;
        Ok(Cost::per_value(data.n(), draw + fit / setting.n_resamples as f64, 24))
    }

    fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        _: Setting,
        ctx: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        let y = standardized(data.x)?.0;
        let fit = sharper_fit(&y, self.order, ctx)?;
        let stationary = roots::shrunk_within(&fit.coefficients, SLOWEST_ROOT);
        let recursion = Recursion::new(&stationary, data.n())?;
        Ok(Box::new(Fitted { recursion, residuals: fit.residuals }))
    }
}

/// Its replicates are in units of the data's sd, which the statistic does not mind.
struct Fitted {
    recursion: Recursion,
    residuals: Vec<f64>,
}

impl Generator for Fitted {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let Self { recursion, residuals } = self;
        let mut shuffled = residuals.clone();
        stream.shuffle(&mut shuffled);

        // The shuffle drives the values that have a residual. Those before them, and the burn-in,
        // get residuals drawn with replacement.
        let lead_in = recursion.burn_in() + recursion.order();
        let drawn = (0..lead_in).map(|_| residuals[stream.below(residuals.len())]);
        let mut innovations = drawn.chain(shuffled);
        let n = recursion.order() + residuals.len();
        recursion.run(n, || innovations.next().unwrap_or_default(), ctx, &mut out.x)
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("ar_order", self.recursion.order())]
    }
}
