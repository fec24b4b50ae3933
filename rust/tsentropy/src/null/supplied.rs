//! Null hypothesis: whatever process made the caller's surrogates.

use std::sync::Arc;

use super::{Draw, Generator};
use crate::error::require;
use crate::execution::Context;
use crate::random::Stream;
use crate::series::{Sample, check_finite};
use crate::{Result, limits};

/// Series of one length, stored one after another. Cloning does not copy them.
#[derive(Debug, Clone, PartialEq)]
pub struct Surrogates {
    values: Arc<Vec<f64>>,
    length: usize,
}

impl Surrogates {
    /// From series of `length` values each, one after another. For a categorical test the values
    /// are codes: whole numbers from 0.
    ///
    /// # Errors
    /// Unless the values are finite and fill at least one whole series.
    pub fn new(values: Vec<f64>, length: usize) -> Result<Self> {
        let whole = length > 0 && !values.is_empty() && values.len().is_multiple_of(length);
        require(
            whole,
            "the number of surrogate values",
            format_args!("a positive multiple of their length, {length}"),
            values.len(),
        )?;
        check_finite(&values)?;
        Ok(Self { values: Arc::new(values), length })
    }

    /// The number of series.
    pub fn count(&self) -> usize {
        self.values.len() / self.length
    }

    /// Each series in turn.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks_exact(self.length)
    }

    /// All the values, one series after another.
    pub fn into_values(self) -> Vec<f64> {
        Arc::unwrap_or_clone(self.values)
    }
}

pub(super) struct Supplied<'a> {
    data: Sample<'a>,
    surrogates: &'a Surrogates,
}

impl<'a> Supplied<'a> {
    pub(super) fn new(
        data: Sample<'a>,
        surrogates: &'a Surrogates,
        categorical: bool,
    ) -> Result<Self> {
        let n = data.x.len();
        require(
            surrogates.length == n,
            "the length of each surrogate (one per row)",
            format_args!("that of the series, {n}"),
            surrogates.length,
        )?;
        let is_code =
            |value: f64| value.fract() == 0.0 && (0.0..limits::LENGTH as f64).contains(&value);
        if let Some(value) = surrogates.values.iter().find(|&&value| categorical && !is_code(value))
        {
            require(
                false,
                "a categorical surrogate's value",
                "a code: a whole number from 0",
                value,
            )?;
        }
        Ok(Self { data, surrogates })
    }
}

impl Generator for Supplied<'_> {
    fn draw(&self, index: usize, _: &mut Stream, _: Context<'_>, out: &mut Draw) -> Result<()> {
        let Surrogates { values, length } = self.surrogates;
        out.last_series(self.data).extend_from_slice(&values[index * length..][..*length]);
        Ok(())
    }
}
