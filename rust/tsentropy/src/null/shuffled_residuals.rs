//! Null hypothesis: the series is a linear process with independent innovations of any law.
//!
//! This is the innovation test's own model: an autoregression, run on a shuffle of its residuals.
//!
//! Any error in the coefficients blurs the residuals, and least squares errs enough to wipe out an
//! atom or an edge in their law. On rain, replicates made from such residuals are unlike the data,
//! and the test rejects 10% of series. Least absolute deviations find an atom exactly, but stray
//! where the median is ill defined, as for a fair coin. So both are fitted, and the one with the
//! sharper residuals is run.

use std::sync::Arc;

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting};
use super::path::Path;
use super::recursion::{Recursion, made_stationary};
use super::within_trials::WithinTrials;
use crate::Result;
use crate::autoregression::least_deviations;
use crate::autoregression::regression::Regression;
use crate::autoregression::terms::{Terms, without_levels};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::{Accepts, Sample};
use crate::numeric::moments::{standardized, sum_of};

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

/// Whether the residuals of least squares are no sharper than those of least deviations.
pub(super) fn are_blurred(
    by_squares: &[f64],
    by_deviations: &[f64],
    ctx: Context<'_>,
) -> Result<bool> {
    let radius = NEIGHBOURHOOD * (sum_of(by_squares, f64::abs) / by_squares.len() as f64);
    Ok(sharpness(by_squares, radius, ctx)? <= sharpness(by_deviations, radius, ctx)?)
}

fn sharper_fit(y: &[f64], terms: &Terms, ctx: Context<'_>) -> Result<Regression> {
    let by_squares = terms.fit(y, ctx)?;
    let by_deviations = match terms {
        Terms::UpTo(_) => least_deviations::refit(y, by_squares.clone(), ctx)?,
        Terms::Chosen(rows) => least_deviations::refit_rows(y, rows, by_squares.clone(), ctx)?,
    };
    let are_blurred = are_blurred(&by_squares.residuals, &by_deviations.residuals, ctx)?;
    Ok(if are_blurred { by_deviations } else { by_squares })
}

#[derive(Debug)]
pub(crate) struct ShuffledResiduals {
    pub(crate) terms: Terms,
}

impl NullModel for ShuffledResiduals {
    fn name(&self) -> &'static str {
        "shuffled_residual"
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        (question == Question::Linearity)
            .then_some("the series is a linear process with independent innovations")
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_gaps()
    }

    fn cost(&self, data: Sample<'_>, setting: Setting) -> Result<Cost> {
        let order = self.terms.order() as f64;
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
        let y = standardized(&without_levels(data))?.0;
        if let Terms::Chosen(rows) = &self.terms
            && data.segments() > 1
        {
            return Ok(Box::new(WithinTrials::new(y, Arc::clone(rows), ctx)?));
        }
        let Regression { coefficients, residuals } = sharper_fit(&y, &self.terms, ctx)?;
        let recursion = Recursion::new(&made_stationary(&coefficients), data.n())?;
        let path = Path::new(data, &recursion)?;
        let steps = match &self.terms {
            Terms::UpTo(order) => (*order..data.n()).collect(),
            Terms::Chosen(rows) => rows.positions().iter().map(|&at| path.step_of(at)).collect(),
        };
        Ok(Box::new(Fitted { recursion, path, residuals, steps }))
    }
}

/// Its replicates are in units of the data's sd and the statistic does not mind that.
struct Fitted {
    recursion: Recursion,
    path: Path,
    residuals: Vec<f64>,
    /// The steps of the path whose values have a residual.
    steps: Vec<usize>,
}

impl Generator for Fitted {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let Self { recursion, path, residuals, steps } = self;
        let mut shuffled = residuals.clone();
        stream.shuffle(&mut shuffled);

        // The shuffle drives the values that have a residual. The other steps, and the burn-in, get
        // residuals drawn with replacement.
        let mut placed = steps.iter().zip(shuffled).peekable();
        let mut taken = 0;
        let innovation = || {
            let own = placed.next_if(|&(step, _)| recursion.burn_in() + step == taken);
            taken += 1;
            own.map_or_else(|| residuals[stream.below(residuals.len())], |(_, residual)| residual)
        };
        recursion.run(path.length, innovation, ctx, &mut out.x)?;
        path.observe(&mut out.x);
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("ar_order", self.recursion.order())]
    }
}
