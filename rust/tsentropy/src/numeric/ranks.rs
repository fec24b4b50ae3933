//! Order statistics, ranks and frequency counts.

use crate::Result;
use crate::base::execution::Context;
use crate::base::sorting::radix_order;

/// The values in increasing order, each with its position.
pub(crate) fn order(values: &[f64], ctx: Context<'_>) -> Result<Vec<(f64, u32)>> {
    ctx.check()?;
    // Adding zero turns -0 into +0, which `total_cmp` would otherwise set apart.
    if let Some(order) = radix_order(values) {
        return Ok(order.map(|at| (values[at as usize] + 0.0, at)).collect());
    }
    let mut order: Vec<_> = values.iter().map(|v| v + 0.0).zip(0..).collect();
    ctx.sort_by(&mut order, |a, b| a.0.total_cmp(&b.0))?;
    Ok(order)
}

/// Ranks from 1. Equal values share their largest rank.
pub(crate) fn largest_ranks(values: &[f64], ctx: Context<'_>) -> Result<Vec<u32>> {
    let mut ranks = vec![0; values.len()];
    let mut rank = 0;
    for group in order(values, ctx)?.chunk_by(|a, b| a.0 == b.0) {
        rank += group.len() as u32;
        group.iter().for_each(|&(_, at)| ranks[at as usize] = rank);
    }
    Ok(ranks)
}

/// Ranks from 1. Equal values are ordered by the `priority` of their positions.
pub(crate) fn distinct_ranks(
    values: &[f64],
    priority: &[u32],
    ctx: Context<'_>,
) -> Result<Vec<u32>> {
    let mut order = order(values, ctx)?;
    for group in order.chunk_by_mut(|a, b| a.0 == b.0) {
        group.sort_unstable_by_key(|&(_, at)| priority[at as usize]);
    }
    let mut ranks = vec![0; values.len()];
    order.iter().zip(1..).for_each(|(&(_, at), rank)| ranks[at as usize] = rank);
    Ok(ranks)
}

/// The distinct values in increasing order, each with its count.
pub(crate) fn tally(values: &[f64], ctx: Context<'_>) -> Result<Vec<(f64, f64)>> {
    let sorted = ctx.sorted(values)?;
    Ok(sorted.chunk_by(|a, b| a == b).map(|group| (group[0], group.len() as f64)).collect())
}

/// The distinct pairs in increasing order, each with its count.
pub(crate) fn tally_pairs(a: &[f64], b: &[f64], ctx: Context<'_>) -> Result<Vec<[f64; 3]>> {
    let mut pairs: Vec<_> = a.iter().zip(b).map(|(a, b)| [a + 0.0, b + 0.0, 1.0]).collect();
    ctx.sort_by(&mut pairs, |p, q| p[0].total_cmp(&q[0]).then(p[1].total_cmp(&q[1])))?;
    pairs.dedup_by(|next, kept| {
        let same = next[..2] == kept[..2];
        kept[2] += f64::from(same);
        same
    });
    Ok(pairs)
}
