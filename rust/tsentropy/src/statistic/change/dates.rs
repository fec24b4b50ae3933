//! The candidate dates of a break, and the average over them.

use std::ops::Range;

use crate::settings::CHANGE;
use crate::trend::Batches;

#[derive(Clone)]
pub(crate) struct Dates {
    pub(crate) batches: Batches,
    /// The batches that may begin a new regime.
    pub(super) candidates: Range<usize>,
}

impl Dates {
    /// For so many `rows`. A new regime begins `at` one of them, or else anywhere but near the ends.
    pub(crate) fn new(rows: usize, at: Option<usize>) -> Self {
        let Some(at) = at else {
            let batches = Batches::of(rows);
            let trimmed = (CHANGE.trimming * batches.count as f64).ceil() as usize;
            return Self { batches, candidates: trimmed..batches.count - trimmed + 1 };
        };
        let batches = Batches::split(rows, at);
        Self { batches, candidates: batches.nearest(at)..batches.nearest(at) + 1 }
    }
}

/// log Σ exp(value), without overflow.
pub(super) fn log_sum_exp(values: &[f64]) -> f64 {
    let largest = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    largest + libm::log(values.iter().map(|value| libm::exp(value - largest)).sum())
}

pub(super) fn log_mean_exp(values: &[f64]) -> f64 {
    log_sum_exp(values) - libm::log(values.len() as f64)
}
