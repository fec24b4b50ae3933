//! Python values to the crate's types. Arrays are copied while the GIL is held, so no other thread
//! can change them under a computation.

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use tsentropy::{Annealing, ArOptions, Error, Null, Resampling, Series, Surrogates};

use crate::run::{exception, parse};

pub(crate) type Array<'py> = PyReadonlyArray1<'py, f64>;

fn copy(values: &[f64]) -> PyResult<Vec<f64>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(values.len())
        .map_err(|_| exception(Error::OutOfMemory { bytes: size_of_val(values) }))?;
    copy.extend_from_slice(values);
    Ok(copy)
}

pub(crate) fn numbers(values: &Array<'_>) -> PyResult<Series> {
    Series::new(copy(values.as_slice()?)?).map_err(exception)
}

pub(crate) fn series(values: &Array<'_>, categorical: bool) -> PyResult<Series> {
    if !categorical {
        return numbers(values);
    }
    Series::categorical(values.as_slice()?.iter().map(|code| code.to_bits())).map_err(exception)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Fit {
    method: String,
    max_order: Option<usize>,
}

impl Fit {
    pub(crate) fn options(&self) -> PyResult<ArOptions> {
        Ok(ArOptions::default().method(parse(&self.method)?).max_order(self.max_order))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Schedule {
    nlag: Option<usize>,
    temperature: f64,
    factor: f64,
    eps: f64,
    nsuccmax: usize,
    nmax: usize,
    che: usize,
}

#[derive(FromPyObject)]
enum NullArgument<'py> {
    Supplied(PyReadonlyArray2<'py, f64>),
    Model(String, Bound<'py, PyDict>),
}

impl NullArgument<'_> {
    fn null(&self) -> PyResult<Null> {
        let (name, parameters) = match self {
            Self::Model(name, parameters) => (name, parameters.as_any()),
            Self::Supplied(rows) => {
                return Surrogates::new(copy(rows.as_slice()?)?, rows.shape()[1])
                    .map(Null::Supplied)
                    .map_err(exception);
            }
        };
        let fit = || parameters.extract::<Fit>()?.options();
        Ok(match parse(name)? {
            Null::BlockBootstrap(_) => {
                Null::BlockBootstrap(parameters.get_item("block_length")?.extract()?)
            }
            Null::Iaaft(_) => Null::Iaaft(parameters.get_item("max_iterations")?.extract()?),
            Null::Sieve(_) => Null::Sieve(fit()?),
            Null::SmoothedSieve(_) => Null::SmoothedSieve(fit()?),
            Null::GaussianAr(_) => Null::GaussianAr(fit()?),
            Null::Annealing(_) => {
                let Schedule { nlag, temperature, factor, eps, nsuccmax, nmax, che } =
                    parameters.extract()?;
                let cooling = Annealing::default().temperature(temperature).factor(factor);
                Null::Annealing(cooling.nlag(nlag).eps(eps).nsuccmax(nsuccmax).nmax(nmax).che(che))
            }
            plain => plain,
        })
    }
}

/// How a test resamples.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Draws<'py> {
    seed: u64,
    n_resamples: usize,
    null: Option<NullArgument<'py>>,
    ties: String,
}

impl Draws<'_> {
    pub(crate) fn resampling(&self) -> PyResult<Resampling> {
        let null = self.null.as_ref().map(NullArgument::null).transpose()?;
        Ok(Resampling::new(self.seed)
            .n_resamples(self.n_resamples)
            .null(null)
            .ties(parse(&self.ties)?))
    }
}
