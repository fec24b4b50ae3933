//! Null hypothesis: the pair is a vector autoregression with independent innovation vectors.
//!
//! This is the two-series innovation test's own model. The two residuals of a row move together, so
//! their dependence within one instant is kept. They stay within their segment, and a value that has
//! no residual stays as it is.

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting};
use super::shuffled_residuals::are_blurred;
use crate::Result;
use crate::autoregression::least_deviations;
use crate::autoregression::vector::{Both, Equation, VectorRows};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::{Accepts, Sample};

#[derive(Debug)]
pub(crate) struct ShuffledVectors {
    pub(crate) rows: VectorRows,
}

impl ShuffledVectors {
    /// As for one series, least absolute deviations serve where least squares blur an atom.
    fn sharper_slopes(&self, by_slot: &Both<Vec<f64>>, ctx: Context<'_>) -> Result<Both<Vec<f64>>> {
        let regressors = self.rows.regressors(by_slot, ctx)?;
        let regressors: Vec<&[f64]> = regressors.iter().map(Vec::as_slice).collect();
        let sharper = |Equation { slopes, residuals }| -> Result<Vec<f64>> {
            if self.rows.segments().len() > 1 {
                return Ok(slopes);
            }
            let mut refitted = slopes.clone();
            let errors =
                least_deviations::reweigh(&mut refitted, &regressors, residuals.clone(), ctx)?;
            Ok(if are_blurred(&residuals, &errors, ctx)? { refitted } else { slopes })
        };
        let [of_x, of_y] = self.rows.fit(by_slot, ctx)?;
        Ok([sharper(of_x)?, sharper(of_y)?])
    }
}

impl NullModel for ShuffledVectors {
    fn name(&self) -> &'static str {
        "shuffled_residual"
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        (question == Question::Linearity)
            .then_some("the pair is a linear process with independent innovations")
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_pairs().and_gaps()
    }

    fn cost(&self, data: Sample<'_>, setting: Setting) -> Result<Cost> {
        let terms = 2.0 * self.rows.lags().len() as f64;
        let fit = 6e-10 * least_deviations::ROUNDS as f64 * terms * terms;
        let draw = 1e-8 + 2e-9 * terms;
        Ok(Cost::per_value(data.n(), draw + fit / setting.n_resamples as f64, 64))
    }

    fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        _: Setting,
        ctx: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        let rows = &self.rows;
        let by_slot = rows.spread(data)?;
        let slopes = self.sharper_slopes(&by_slot, ctx)?;
        let innovation = |slot: u32, side: usize| {
            by_slot[side][slot as usize] - rows.prediction(&by_slot, slot, &slopes[side])
        };
        let of_row = |&slot: &u32| [innovation(slot, 0), innovation(slot, 1)];
        let innovations = rows.slots().iter().map(of_row).collect();
        Ok(Box::new(Fitted { rows, by_slot, slopes, innovations }))
    }
}

/// Its replicates are in units of the data's sds, and the statistic does not mind that.
struct Fitted<'a> {
    rows: &'a VectorRows,
    by_slot: Both<Vec<f64>>,
    slopes: Both<Vec<f64>>,
    /// Each row's residuals, with its segment's intercepts.
    innovations: Vec<Both<f64>>,
}

impl Generator for Fitted<'_> {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let mut shuffled = self.innovations.clone();
        for segment in self.rows.segments() {
            stream.shuffle(&mut shuffled[segment.clone()]);
        }
        let mut by_slot = self.by_slot.clone();
        for (&slot, innovations) in self.rows.slots().iter().zip(shuffled) {
            ctx.check()?;
            for (side, innovation) in innovations.into_iter().enumerate() {
                let predicted = self.rows.prediction(&by_slot, slot, &self.slopes[side]);
                by_slot[side][slot as usize] = predicted + innovation;
            }
        }
        for (side, series) in out.both_series().into_iter().enumerate() {
            series.extend(self.rows.observed(side, &by_slot[side]));
        }
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("var_order", self.rows.order())]
    }
}
