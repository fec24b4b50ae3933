//! Values so far out that they would decide the shape of a regression by themselves.

use std::borrow::Cow;

use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::numeric::moments::{interquartile_range, standardized};
use crate::settings::EXPLAIN;
use crate::{Result, Series};

/// Any more are a heavy tail.
const MAX_OUTLIERS: usize = 5;

/// The position of the farthest of some `values`, if it has too much leverage.
fn leverage_point(values: &[f64], ctx: Context<'_>) -> Result<Option<usize>> {
    let Some((scores, _)) = unless_undefined(standardized(values))? else { return Ok(None) };
    let squares = scores.iter().map(|z| z * z).enumerate();
    let limit = EXPLAIN.outlier_z.powi(2).max(EXPLAIN.max_leverage * values.len() as f64);
    let beyond = squares.filter(|&(_, square)| square > limit);
    let Some((farthest, _)) = beyond.max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return Ok(None);
    };
    // Where most values are the same, the rest are all that there is to learn from.
    Ok((interquartile_range(&ctx.sorted(values)?) > 0.0).then_some(farthest))
}

/// A series with gaps in the place of such values.
pub(crate) struct Trimmed<'a> {
    pub(crate) series: Cow<'a, Series>,
    pub(crate) removed: Vec<f64>,
}

impl<'a> Trimmed<'a> {
    fn new(series: &'a Series, ctx: Context<'_>) -> Result<Self> {
        let mut values = series.values().to_vec();
        let (mut positions, mut removed) = (Vec::from_iter(0..values.len() as u32), Vec::new());
        while removed.len() < MAX_OUTLIERS {
            let Some(place) = leverage_point(&values, ctx)? else { break };
            positions.remove(place);
            removed.push(values.remove(place));
        }
        let series = match removed.is_empty() {
            true => Cow::Borrowed(series),
            false => Cow::Owned(series.select(&positions)),
        };
        Ok(Self { series, removed })
    }

    pub(crate) fn each(series: &[&'a Series], ctx: Context<'_>) -> Result<Vec<Self>> {
        series.iter().map(|one| Self::new(one, ctx)).collect()
    }
}

/// The series with such values moved in to the range of the rest, and their number.
pub(crate) fn winsorized(series: &Series, ctx: Context<'_>) -> Result<(Series, usize)> {
    let trimmed = Trimmed::new(series, ctx)?;
    let (low, high) = extremes(trimmed.series.values());
    let values = series.values().iter().map(|value| value.clamp(low, high)).collect();
    Ok((series.with_values(values), trimmed.removed.len()))
}
