//! M for a known distribution: Kolmogorov's distance between the N values G(distance)^m and the
//! uniform law, exactly and without sorting or holding them.
//!
//! A pass sorts the values into buckets that keep their count and extremes. That gives the distance
//! at both ends of each bucket and a bound inside, and only buckets whose bound could win are split
//! in the next pass.

use super::Windows;
use crate::Result;
use crate::execution::Context;

/// Up to this many values are kept between passes rather than computed again.
const MOST_KEPT: f64 = 1e6;

#[derive(Clone, Copy)]
struct Bucket {
    low: f64,
    high: f64,
    /// How many values are below the bucket, and in it.
    below: f64,
    count: f64,
}

pub(super) fn of_pairs(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    let total = windows.n_pairs();
    let value = |beyond: &[f64]| {
        (1.0 - beyond.iter().copied().fold(1.0, f64::min)).powi(windows.dim as i32)
    };
    let mut kept = Vec::new();
    if total <= MOST_KEPT {
        windows.each_pair(ctx, |beyond| kept.push(value(beyond)))?;
    }
    let mut open = vec![Bucket { low: 0.0, high: 1.0, below: 0.0, count: total }];
    let mut best: f64 = 0.0;
    while !open.is_empty() {
        let pieces = (16 * windows.n / open.len()).max(2);
        let empty = Bucket { low: f64::INFINITY, high: f64::NEG_INFINITY, below: 0.0, count: 0.0 };
        let mut buckets = vec![empty; pieces * open.len()];
        let mut sort = |v: f64| {
            let index = open.partition_point(|bucket| bucket.high < v);
            if let Some(parent) = open.get(index).filter(|parent| parent.low <= v) {
                let piece =
                    ((v - parent.low) / (parent.high - parent.low) * pieces as f64) as usize;
                let bucket = &mut buckets[index * pieces + piece.min(pieces - 1)];
                (bucket.low, bucket.high, bucket.count) =
                    (bucket.low.min(v), bucket.high.max(v), bucket.count + 1.0);
            }
        };
        match kept.is_empty() {
            true => windows.each_pair(ctx, |beyond| sort(value(beyond)))?,
            false => kept.iter().copied().for_each(sort),
        }
        for (parent, children) in open.iter().zip(buckets.chunks_mut(pieces)) {
            let mut below = parent.below;
            for bucket in children.iter_mut().filter(|bucket| bucket.count > 0.0) {
                bucket.below = below;
                below += bucket.count;
                best = best.max(bucket.low - bucket.below / total).max(below / total - bucket.high);
            }
        }
        let bound =
            |b: &Bucket| (b.high - b.below / total).max((b.below + b.count) / total - b.low);
        buckets.retain(|bucket| bucket.low < bucket.high && bound(bucket) > best + 1e-15);
        open = buckets;
    }
    Ok(windows.root_n() * best)
}
