//! Null hypothesis: the evidence from each block of rows is as likely to point one way as the other.
//!
//! This is the conditional tests' own model, a wild bootstrap by blocks. Their sample is no series,
//! but a weight for the data's own table and one for the table of each block.

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting, rearranging};
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::Sample;

#[derive(Debug, Clone, Copy)]
pub(crate) struct SignFlips {
    pub(crate) hypothesis: &'static str,
    pub(crate) blocks: usize,
}

impl SignFlips {
    /// The weights that stand for the data. A replicate has zero, and then a sign for each block.
    pub(crate) fn of_data(self) -> Vec<f64> {
        (0..=self.blocks).map(|place| f64::from(place == 0)).collect()
    }
}

impl NullModel for SignFlips {
    fn name(&self) -> &'static str {
        "sign_flip"
    }

    fn hypothesis(&self, _: Question) -> Option<&'static str> {
        Some(self.hypothesis)
    }

    fn cost(&self, data: Sample<'_>, _: Setting) -> Result<Cost> {
        Ok(rearranging(data))
    }

    fn prepare<'a>(
        &'a self,
        _: Sample<'a>,
        _: Setting,
        _: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        Ok(Box::new(*self))
    }
}

impl Generator for SignFlips {
    fn draw(&self, _: usize, stream: &mut Stream, _: Context<'_>, out: &mut Draw) -> Result<()> {
        out.x.clear();
        out.x.push(0.0);
        for first in (0..self.blocks).step_by(u64::BITS as usize) {
            let bits = stream.bits();
            let count = (self.blocks - first).min(u64::BITS as usize);
            out.x.extend((0..count).map(|bit| if bits >> bit & 1 == 1 { 1.0 } else { -1.0 }));
        }
        Ok(())
    }
}
