//! Null hypothesis: the observations are independent and identically distributed.

use super::{Draw, Generator};
use crate::Result;
use crate::distribution::Distribution;
use crate::execution::Context;
use crate::random::Stream;
use crate::series::Sample;

/// With any distribution: every order of the data is equally likely.
pub(super) struct Permutation<'a>(pub(super) Sample<'a>);

impl Generator for Permutation<'_> {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        for (series, out) in [(self.0.x, &mut out.x), (self.0.y.unwrap_or_default(), &mut out.y)] {
            ctx.check()?;
            series.clone_into(out);
            stream.shuffle(out);
        }
        Ok(())
    }
}

/// With a known distribution.
pub(super) struct Known {
    pub(super) law: Distribution,
    pub(super) n: usize,
}

impl Generator for Known {
    fn draw(&self, _: usize, stream: &mut Stream, _: Context<'_>, out: &mut Draw) -> Result<()> {
        out.x.clear();
        out.x.extend((0..self.n).map(|_| self.law.draw(stream)));
        Ok(())
    }
}
