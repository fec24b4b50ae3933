//! Statistics: maps from a series, or a pair of series, to a vector.

pub(crate) mod arch_copula;
pub(crate) mod bds;
pub(crate) mod correlation_integral;
pub(crate) mod delta;
pub(crate) mod marginal;
pub(crate) mod rank;
pub(crate) mod redundancy;
pub(crate) mod srho;

use std::ops::Add;

use crate::execution::Context;
use crate::inference::Tail;
use crate::series::Sample;
use crate::{Error, Result};

/// Rough needs of one evaluation or one draw. They size the thread pool and refuse the absurd.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    pub(crate) bytes: usize,
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { seconds: self.seconds + other.seconds, bytes: self.bytes + other.bytes }
    }
}

/// A statistic for series of one length. Building one must be cheap: its cost is checked first.
pub(crate) trait Statistic: Sync {
    /// Working memory that one thread keeps between evaluations.
    type Scratch: Default;

    /// The number of entries.
    fn width(&self) -> usize;

    fn cost(&self) -> Cost;

    /// Which values of an entry count against the null hypothesis.
    fn tail(&self, _entry: usize) -> Tail {
        Tail::Upper
    }

    /// Whether the test goes on, with a warning, when only some entries are undefined on the data.
    fn allows_gaps(&self) -> bool {
        false
    }

    /// Writes the entries into `out`, which arrives filled with NaN. If some are undefined it
    /// writes the others and then returns an error for which [`Error::is_undefined`] holds.
    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Self::Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()>;
}

/// Ends an evaluation that marks its undefined entries by leaving them NaN.
pub(crate) fn all_defined(out: &[f64], reason: impl FnOnce(usize) -> String) -> Result<()> {
    out.iter()
        .position(|value| value.is_nan())
        .map_or(Ok(()), |entry| Err(Error::degenerate(reason(entry))))
}
