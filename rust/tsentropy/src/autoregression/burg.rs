//! Burg's estimator of an autoregression.

use super::candidate::{Candidate, EXACT_FIT, nested_models};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::dot;

/// Each coefficient minimises the squared forward and backward errors. Stops at an exact fit.
pub(super) fn reflections(y: &[f64], max_order: usize, ctx: Context<'_>) -> Result<Vec<f64>> {
    // At order p, forward[t] is paired with backward[t - p].
    let (mut forward, mut backward) = (y.to_vec(), y.to_vec());
    let mut reflections = Vec::new();
    for p in 1..=max_order {
        ctx.check()?;
        let forward = &mut forward[p..];
        let backward = &mut backward[..y.len() - p];
        let energy = dot(forward, forward) + dot(backward, backward);
        if energy <= EXACT_FIT * y.len() as f64 {
            break;
        }
        let k = (2.0 * dot(forward, backward) / energy).clamp(-1.0, 1.0);
        forward.iter_mut().zip(backward).for_each(|(f, b)| (*f, *b) = (*f - k * *b, *b - k * *f));
        reflections.push(k);
    }
    Ok(reflections)
}

pub(crate) fn models(y: &[f64], max_order: usize, ctx: Context<'_>) -> Result<Vec<Candidate>> {
    Ok(nested_models(dot(y, y) / y.len() as f64, &reflections(y, max_order, ctx)?, y.len()))
}
