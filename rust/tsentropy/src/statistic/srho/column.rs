//! A series as a coordinate of the pairs, and the part of it that is paired at one lag.

use std::ops::Range;

use super::pairs::{Densities, paired};
use super::smooth::Smooth;
use super::{integral, summation};
use crate::bandwidth::JointBandwidth;
use crate::base::error::require;
use crate::base::pairing::{Kept, Pairing, Pairs, gather};
use crate::numeric::moments::{sd, sum_of, sum_pairs};
use crate::statistic::lag_pairing::{MIN_PAIRS, too_few_pairs};
use crate::{Error, Result};

/// How far from the data's sd a fixed bandwidth may be.
const BANDWIDTH_RANGE: f64 = 1e9;

/// A series in units of its sd, with what all lags share.
#[derive(Default)]
pub(super) struct Column {
    /// "x" or "y", if there are two series.
    pub(super) role: Option<&'static str>,
    pub(super) values: Vec<f64>,
    /// The sd in the units of the data.
    pub(super) unit: f64,
    pub(super) mean: f64,
    pub(super) h: f64,
    /// The joint bandwidth that every lag will be near, if that is known.
    pub(super) typical_joint: Option<f64>,
    pub(super) smooth: Option<Smooth>,
    pub(super) for_integral: integral::Prepared,
    pub(super) marginal_sums: Vec<f64>,
}

/// Copies of the complete pairs at one lag.
#[derive(Default)]
pub(super) struct Gathered {
    pairs: Pairs,
    values: [Vec<f64>; 2],
}

/// One coordinate of the pairs at one lag.
pub(super) struct Paired<'a> {
    pub(super) column: &'a Column,
    pub(super) kept: Kept<'a>,
    pub(super) values: &'a [f64],
}

impl<'a> Paired<'a> {
    pub(super) fn into_part(self) -> summation::Part<'a> {
        let Self { column, kept, .. } = self;
        summation::Part { series: &column.values, sums: &column.marginal_sums, kept }
    }

    /// Whether the coarsest mesh suits it, with this `joint` bandwidth.
    pub(super) fn is_smooth(&self, joint: f64) -> bool {
        self.column.smooth.is_some_and(|smooth| smooth.covers(self.values.len(), joint))
    }

    pub(super) fn sd(&self) -> f64 {
        match &self.kept {
            Kept::Contiguous(kept) => self.column.sd_of(kept),
            Kept::Scattered(_) => sd(self.values),
        }
    }
}

pub(super) fn densities<'a>([a, b]: &[Paired<'a>; 2], joint: JointBandwidth) -> Densities<'a> {
    Densities { a: a.values, b: b.values, h_a: a.column.h, h_b: b.column.h, joint }
}

/// The error for a `coordinate` that is constant over the pairs at `lag`.
pub(super) fn constant_pairs(lag: i64, coordinate: &Paired<'_>) -> Error {
    let of = coordinate.column.role.map_or(String::new(), |role| format!(" of {role}"));
    let (place, remedy) = match coordinate.kept {
        Kept::Contiguous(_) => ("near its ends", "lower max_lag"),
        Kept::Scattered(_) => (
            "where it has no partner at that lag",
            "lower max_lag, or use a stretch with fewer gaps",
        ),
    };
    Error::degenerate(format!(
        "the values{of} paired at lag {lag} are constant, as the series varies only {place}; {remedy}"
    ))
}

/// The two coordinates of the pairs at `lag`. Only gaps or segments need copies.
pub(super) fn pairs_at<'a>(
    lag: i64,
    columns: [&'a Column; 2],
    pairing: Option<&Pairing>,
    gathered: &'a mut Gathered,
) -> Result<[Paired<'a>; 2]> {
    let [x, y] = columns;
    let Some(pairing) = pairing else {
        let (in_x, in_y) = paired(x.values.len(), lag);
        let contiguous = |column: &'a Column, kept: Range<usize>| Paired {
            column,
            values: &column.values[kept.clone()],
            kept: Kept::Contiguous(kept),
        };
        return Ok([contiguous(x, in_x), contiguous(y, in_y)]);
    };
    let Gathered { pairs, values: [a, b] } = gathered;
    pairing.pair(lag, pairs);
    if pairs.len() < MIN_PAIRS {
        return Err(too_few_pairs(lag, pairs.len()));
    }
    gather(&x.values, &pairs.in_x, a);
    gather(&y.values, &pairs.in_y, b);
    Ok([
        Paired { column: x, kept: Kept::Scattered(&pairs.in_x), values: a },
        Paired { column: y, kept: Kept::Scattered(&pairs.in_y), values: b },
    ])
}

impl Column {
    /// The sd of a range, from the few values that it leaves out.
    fn sd_of(&self, kept: &Range<usize>) -> f64 {
        let n = self.values.len() as f64;
        let len = kept.len() as f64;
        let (mut sum, mut squares) = (0.0, 0.0);
        for left_out in [&self.values[..kept.start], &self.values[kept.end..]] {
            sum += sum_of(left_out, |v| v - self.mean);
            squares += sum_of(left_out, |v| (v - self.mean).powi(2));
        }
        let remaining = n - 1.0 - squares - sum * sum / len;
        // If they held nearly all the variance, the subtraction has cancelled.
        if remaining > 0.01 * n {
            (remaining / (len - 1.0)).sqrt()
        } else {
            sd(&self.values[kept.clone()])
        }
    }

    /// From the pairs of this series at `lag`. The divisor is that of the whole series, less what
    /// gaps take.
    pub(super) fn autocorrelation(&self, lag: usize, earlier: &[f64], later: &[f64]) -> f64 {
        let product = |a, b| (a - self.mean) * (b - self.mean);
        sum_pairs(earlier, later, product) / (earlier.len() + lag - 1) as f64
    }

    /// A fixed bandwidth in this column's units.
    pub(super) fn in_units(&self, bandwidth: f64) -> Result<f64> {
        let ratio = bandwidth / self.unit;
        let requirement = "in the units of the data, within a factor of 1e9 of its sd";
        require(
            (1.0 / BANDWIDTH_RANGE..=BANDWIDTH_RANGE).contains(&ratio),
            "a fixed bandwidth",
            requirement,
            bandwidth,
        )?;
        Ok(ratio)
    }
}
