//! Statistics of structural change, in the exponential form of Andrews and Ploberger (1994).
//!
//! With z(k) the z-score of a break at date k, each is log mean exp(z(k)² / 2). Replicates come
//! from a wild bootstrap, so a changing variance does not pass for any other change.

mod dates;
mod interval;
mod mean_shift;
mod slope_change;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use dates::Dates;
pub(crate) use interval::interval;
pub(crate) use mean_shift::MeanShift;
pub(crate) use slope_change::SlopeChange;
pub(crate) use split::SplitRegression;

use super::contract::WildStatistic;
use crate::Result;
use crate::base::execution::Context;

pub(crate) enum Entry {
    Mean(MeanShift),
    Slope(SlopeChange),
}

/// An entry for each part of a model that may change.
pub(crate) struct Instability(pub(crate) Vec<Entry>);

impl WildStatistic for Instability {
    type Scratch = ();

    fn observed(&self, ctx: Context<'_>) -> Result<Vec<f64>> {
        let observed = |entry: &Entry| match entry {
            Entry::Mean(shift) => shift.observed(ctx),
            Entry::Slope(change) => Ok(change.observed()),
        };
        self.0.iter().map(observed).collect()
    }

    fn replicate(
        &self,
        signs: &[f32],
        (): &mut (),
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        for (entry, value) in self.0.iter().zip(out) {
            // The parts lack different rows at the start, and so share their signs from the end.
            let signs = &signs[signs.len() - entry.batch_count()..];
            *value = match entry {
                Entry::Mean(shift) => shift.replicate(signs, ctx)?,
                Entry::Slope(change) => change.replicate(signs),
            };
        }
        Ok(())
    }
}

impl Entry {
    fn batch_count(&self) -> usize {
        match self {
            Self::Mean(shift) => shift.batch_count(),
            Self::Slope(change) => change.batch_count(),
        }
    }
}

impl Instability {
    pub(crate) fn sign_count(&self) -> usize {
        self.0.iter().map(Entry::batch_count).max().unwrap_or(0)
    }
}
