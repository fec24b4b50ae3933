//! Σ (z_t z_{t-1})² of the normal scores z: the locally best rank statistic against ARCH(1).
//!
//! Source: Diks and Panchenko (2008), equation 4.

use super::marginal::{Marginal, Scores};
use super::{Cost, Statistic};
use crate::Result;
use crate::execution::Context;
use crate::numeric::moments::sum_pairs;
use crate::series::Sample;

pub(crate) struct ArchCopula {
    pub(crate) n: usize,
}

impl Statistic for ArchCopula {
    type Scratch = Scores;

    fn width(&self) -> usize {
        1
    }

    fn cost(&self) -> Cost {
        Cost { seconds: 5e-8 * self.n as f64, bytes: 48 * self.n }
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scores: &mut Scores,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let z = scores.of(sample.x, Marginal::Normal, ctx)?;
        out[0] = sum_pairs(&z, &z[1..], |a, b| (a * b).powi(2));
        Ok(())
    }
}
