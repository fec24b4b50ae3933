//! The crate's copy of a series.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::convert::{Array, copy};
use crate::exceptions::exception;

#[pyclass(frozen, module = "tsentropy._core")]
pub(crate) struct Series(Arc<tsentropy::Series>);

#[pymethods]
impl Series {
    #[new]
    #[pyo3(signature = (values, *, categorical))]
    fn new(values: Array<'_>, categorical: bool) -> PyResult<Self> {
        let values = values.as_slice()?;
        let series = if categorical {
            tsentropy::Series::categorical(values.iter().map(|code| code.to_bits()))
        } else {
            tsentropy::Series::new(copy(values)?)
        };
        Ok(Self(Arc::new(series.map_err(exception)?)))
    }
}

impl Series {
    pub(crate) fn shared(&self) -> Arc<tsentropy::Series> {
        Arc::clone(&self.0)
    }
}
