//! Python's values to the crate's, and back.

use std::fmt::Display;
use std::str::FromStr;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use tsentropy::{Error, TabulatedDistribution};

use crate::exceptions::exception;

/// An array from Python.
pub(crate) type Array<'py> = PyReadonlyArray1<'py, f64>;
/// An array for Python.
pub(crate) type Vector = Py<PyArray1<f64>>;

pub(crate) fn vector(py: Python<'_>, values: Vec<f64>) -> Vector {
    values.into_pyarray(py).unbind()
}

/// Arrays are copied while the GIL is held, so no other thread can change them under a computation.
pub(crate) fn copy(values: &[f64]) -> PyResult<Vec<f64>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(values.len())
        .map_err(|_| exception(Error::OutOfMemory { bytes: size_of_val(values) }))?;
    copy.extend_from_slice(values);
    Ok(copy)
}

pub(crate) fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}

/// A value as Python passes it, for an option of type `T` in the crate.
pub(crate) trait Convert<T> {
    fn convert(self) -> PyResult<T>;
    fn revert(option: T) -> Self;
}

macro_rules! convert_as_it_is {
    ($($type:ty),+) => {$(
        impl Convert<$type> for $type {
            fn convert(self) -> PyResult<$type> {
                Ok(self)
            }

            fn revert(option: $type) -> Self {
                option
            }
        }
    )+};
}

convert_as_it_is!(bool, usize, f64);

impl<T: FromStr<Err = Error> + Display> Convert<T> for String {
    fn convert(self) -> PyResult<T> {
        parse(&self)
    }

    fn revert(option: T) -> Self {
        option.to_string()
    }
}

/// Those of a distribution, at the crate's probabilities.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) struct Quantiles(Vec<f64>);

impl Convert<TabulatedDistribution> for Quantiles {
    fn convert(self) -> PyResult<TabulatedDistribution> {
        TabulatedDistribution::new(self.0).map_err(exception)
    }

    fn revert(option: TabulatedDistribution) -> Self {
        Self(option.quantiles().to_vec())
    }
}

impl<T, P: Convert<T>> Convert<Option<T>> for Option<P> {
    fn convert(self) -> PyResult<Option<T>> {
        self.map(P::convert).transpose()
    }

    fn revert(option: Option<T>) -> Self {
        option.map(P::revert)
    }
}

impl<T, P: Convert<T>> Convert<Vec<T>> for Vec<P> {
    fn convert(self) -> PyResult<Vec<T>> {
        self.into_iter().map(P::convert).collect()
    }

    fn revert(option: Vec<T>) -> Self {
        option.into_iter().map(P::revert).collect()
    }
}
