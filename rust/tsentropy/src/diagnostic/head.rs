//! The part of a series that a quick check reads.

/// Enough to show any fault that matters, and few enough to need no thread or cancellation.
const MOST_VALUES: usize = 100_000;

pub(super) fn head(values: &[f64]) -> &[f64] {
    &values[..values.len().min(MOST_VALUES)]
}
