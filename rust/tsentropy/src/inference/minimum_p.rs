//! The minimum-p procedure: the data and each replicate get a p-value at every scale, from the same
//! draws, and the data's smallest is referred to the replicates' smallest.
//!
//! Source: Diks and Panchenko (2008).

use std::cmp::Ordering;

use super::Replicates;
use super::replicates::Column;
use crate::execution::Context;
use crate::random::{Purpose, Stream};
use crate::{Result, memory};

named_enum! {
    /// What the minimum-p procedure does when a replicate's smallest p-value equals the data's.
    pub enum Ties as "tie rule" {
        /// The next smallest p-values decide, and what still ties counts against rejection.
        Conservative = "conservative",
        /// Diks and Panchenko's rule: all ties are broken at random, from the seed.
        Random = "random",
    }
}

/// Each row's p-value in this column; infinite where it is undefined.
fn pvalues(column: &Column, stream: Option<&mut Stream>, ctx: Context<'_>) -> Result<Vec<f64>> {
    let mut order: Vec<(f64, usize)> =
        column.values.iter().copied().zip(0..).filter(|(value, _)| !value.is_nan()).collect();
    ctx.sort_by(&mut order, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)))?;
    let (total, mut pvalues) = (order.len() as f64, vec![f64::INFINITY; column.values.len()]);
    if let Some(stream) = stream {
        for tie in order.chunk_by_mut(|a, b| a.0 - b.0 <= column.tolerance) {
            tie.sort_unstable_by_key(|entry| entry.1);
            stream.shuffle(tie);
        }
        order.iter().zip(1..).for_each(|(&(_, row), rank)| pvalues[row] = f64::from(rank) / total);
        return Ok(pvalues);
    }
    let mut reaching = 0;
    for &(value, row) in &order {
        reaching += order[reaching..]
            .iter()
            .take_while(|other| other.0 >= value - column.tolerance)
            .count();
        pvalues[row] = reaching as f64 / total;
    }
    Ok(pvalues)
}

pub(super) fn overall(
    replicates: &Replicates<'_>,
    ties: Ties,
    seed: u64,
    ctx: Context<'_>,
) -> Result<f64> {
    let width = replicates.width();
    let mut stream = (ties == Ties::Random).then(|| Stream::shared(seed, Purpose::PvalueTies));
    let mut matrix = memory::filled(0.0, replicates.height() * width)?;
    for entry in 0..width {
        let column = pvalues(&replicates.column(entry), stream.as_mut(), ctx)?;
        matrix.chunks_exact_mut(width).zip(column).for_each(|(row, pvalue)| row[entry] = pvalue);
    }
    let compared = if stream.is_some() { 1 } else { width };
    let mut observed = Vec::new();
    let (mut smaller, mut equal, mut usable) = (0, 0, 0);
    for row in matrix.chunks_exact_mut(width) {
        ctx.check()?;
        row.sort_unstable_by(f64::total_cmp);
        if observed.is_empty() {
            observed = row[..compared].to_vec();
        }
        usable += usize::from(row[0].is_finite());
        match row[..compared].partial_cmp(&observed) {
            Some(Ordering::Less) => smaller += 1,
            Some(Ordering::Equal) => equal += 1,
            _ => {}
        }
    }
    let counted = stream.map_or(equal, |mut stream| 1 + stream.below(equal));
    Ok((smaller + counted) as f64 / usable as f64)
}
