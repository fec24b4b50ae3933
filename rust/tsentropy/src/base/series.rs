//! Validated input.

use std::collections::HashMap;
use std::hash::Hash;

use crate::base::error::{require, require_length};
use crate::base::extremes::extremes;
use crate::base::memory;
use crate::{Error, Result, limits};

/// Magnitudes whose sums and reciprocals stay finite.
const LARGEST: f64 = 1e300;

/// A time series that is finite, not constant and at least [`Series::MIN_LENGTH`] long.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    /// Numbers, or category codes from 0, so that one null model serves both kinds.
    values: Vec<f64>,
    categorical: bool,
}

impl Series {
    /// The fewest observations that any method accepts.
    pub const MIN_LENGTH: usize = 4;

    /// A series of numbers.
    ///
    /// # Errors
    /// If a value is not finite or beyond 1e300, or the series is constant, too short or too long.
    pub fn new(values: impl Into<Vec<f64>>) -> Result<Self> {
        Self::validated(values.into(), false)
    }

    /// A series of categories, of any type that can be compared for equality.
    ///
    /// # Errors
    /// If the series has one category only, or is too short or too long.
    pub fn categorical<T: Hash + Eq>(labels: impl IntoIterator<Item = T>) -> Result<Self> {
        let labels = labels.into_iter().take(limits::LENGTH + 1);
        memory::ensure(64 * labels.size_hint().0)?;
        let mut codes = HashMap::new();
        let values = labels.map(|label| {
            let next = codes.len() as f64;
            *codes.entry(label).or_insert(next)
        });
        Self::validated(values.collect(), true)
    }

    fn validated(values: Vec<f64>, categorical: bool) -> Result<Self> {
        require_length(values.len(), Self::MIN_LENGTH, "every method")?;
        limits::check_length(values.len(), limits::LENGTH, "test a part of it")?;
        check_finite(&values)?;
        let (low, high) = extremes(&values);
        if low == high {
            return Err(Error::Constant);
        }
        let size = low.abs().max(high.abs());
        require(size <= LARGEST, "the data", "rescaled to lie within 1e300 of zero", size)?;
        let range = high - low;
        require(range >= 1.0 / LARGEST, "the data", "rescaled to span at least 1e-300", range)?;
        Ok(Self { values, categorical })
    }

    /// The numbers, or for categories their codes in order of first appearance.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether the series holds categories.
    pub fn is_categorical(&self) -> bool {
        self.categorical
    }

    /// The values, for a `method` that takes only numbers.
    pub(crate) fn numbers(&self, method: &'static str) -> Result<&[f64]> {
        if self.categorical { Err(Error::Categorical { method }) } else { Ok(&self.values) }
    }
}

/// Whether a value can stand for a category.
pub(crate) fn is_code(value: f64) -> bool {
    value.fract() == 0.0 && (0.0..limits::LENGTH as f64).contains(&value)
}

pub(crate) fn check_finite(values: &[f64]) -> Result<()> {
    match values.iter().position(|v| !v.is_finite()) {
        None => Ok(()),
        Some(first) => {
            Err(Error::NotFinite { count: values.iter().filter(|v| !v.is_finite()).count(), first })
        }
    }
}
