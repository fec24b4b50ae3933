//! What a statistic is.

use super::labels::Labels;
use super::tail::Tail;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::{Accepts, Sample};
use crate::{Error, Result};

/// How the driver hands replicates to [`Statistic::evaluate_block`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Blocks {
    pub(crate) size: usize,
    pub(crate) in_order: bool,
}

impl Blocks {
    /// Blocks of `size` consecutive replicates, or of one if that is zero. The last may be shorter.
    /// They are the same on any number of threads.
    pub fn of(size: usize) -> Self {
        Self { size: size.max(1), in_order: false }
    }

    /// One block at a time, from the first to the last. The threads then share the drawing of a
    /// block, and are the statistic's to use through its [`Context`].
    #[must_use]
    pub fn in_order(self) -> Self {
        Self { in_order: true, ..self }
    }
}

/// A map from a [`Sample`] to one or more numbers, its entries.
///
/// It is built for data of one length, and building it must be cheap: the driver checks its cost
/// before any work.
pub trait Statistic: Sync {
    /// Working memory that one thread keeps between evaluations. No result may depend on what an
    /// earlier evaluation left in it.
    type Scratch: Default;

    /// Its short name, which heads a column of a table.
    fn symbol(&self) -> &str;

    /// What each entry stands for, and so how many there are.
    fn labels(&self) -> Labels;

    /// The rough cost of one evaluation.
    fn cost(&self) -> Cost;

    /// Which values of an entry count against the null hypothesis.
    fn tail(&self, _entry: usize) -> Tail {
        Tail::Upper
    }

    /// The kinds of data that it can take.
    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES
    }

    /// Whether the test goes on, with a warning, when only some entries are undefined on the data.
    fn allows_undefined(&self) -> bool {
        false
    }

    /// Writes the entries into `out`, which arrives filled with NaN. An entry that is undefined
    /// stays NaN, and none may be infinite. A long loop calls [`Context::check`].
    ///
    /// # Errors
    /// [`Error::degenerate`] says why some entries are undefined, once the others are written. Any
    /// other error but [`Error::Constant`] ends the test.
    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Self::Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()>;

    /// How many replicates [`evaluate_block`](Self::evaluate_block) takes at a time.
    fn blocks(&self) -> Blocks {
        Blocks::of(1)
    }

    /// Writes a row of entries for each sample, one row after another. The driver evaluates the data
    /// by [`evaluate`](Self::evaluate) and every replicate by this, so the two must agree.
    ///
    /// # Errors
    /// Any error ends the test. An entry that is undefined just stays NaN.
    fn evaluate_block(
        &self,
        samples: &[Sample<'_>],
        scratch: &mut Self::Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let width = out.len() / samples.len();
        for (&sample, row) in samples.iter().zip(out.chunks_exact_mut(width)) {
            ctx.check()?;
            if let Err(error) = self.evaluate(sample, scratch, ctx, row)
                && !error.is_undefined()
            {
                return Err(error);
            }
        }
        Ok(())
    }
}

/// A function of sums over blocks of rows, as the wild bootstrap needs.
pub(crate) trait WildStatistic: Sync {
    type Scratch: Default;

    /// Its entries on the data.
    fn observed(&self, ctx: Context<'_>) -> Result<Vec<f64>>;

    /// Writes its entries once the sum of each block is multiplied by that block's entry of `signs`.
    fn replicate(
        &self,
        signs: &[f32],
        scratch: &mut Self::Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()>;
}

/// Ends an evaluation that marks its undefined entries by leaving them NaN.
pub(crate) fn all_defined(out: &[f64], reason: impl FnOnce(usize) -> String) -> Result<()> {
    match out.iter().position(|value| value.is_nan()) {
        Some(entry) => Err(Error::degenerate(reason(entry))),
        None => Ok(()),
    }
}
