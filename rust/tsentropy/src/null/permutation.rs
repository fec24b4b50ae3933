//! Null hypothesis: the observations are independent and identically distributed, so every order of
//! them is equally likely.

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting, rearranging};
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::{Accepts, Sample};

/// The null hypothesis for one series, which the asymptotic tests share.
pub(crate) const INDEPENDENT: &str = "the observations are independent and identically distributed";

#[derive(Debug)]
pub(super) struct Permutation;

impl NullModel for Permutation {
    fn name(&self) -> &'static str {
        "permutation"
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        match question {
            Question::SerialIndependence | Question::Open => Some(INDEPENDENT),
            Question::CrossIndependence => {
                Some("the two series are independent of each other and of their own past")
            }
            Question::Linearity => None,
        }
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_pairs().and_categories()
    }

    fn cost(&self, data: Sample<'_>, _: Setting) -> Result<Cost> {
        Ok(rearranging(data))
    }

    fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        _: Setting,
        _: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        Ok(Box::new(Shuffles { data }))
    }
}

struct Shuffles<'a> {
    data: Sample<'a>,
}

impl Generator for Shuffles<'_> {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let originals = std::iter::once(self.data.x).chain(self.data.y);
        for (original, series) in originals.zip(out.both_series()) {
            ctx.check()?;
            series.extend_from_slice(original);
            stream.shuffle(series);
        }
        Ok(())
    }
}
