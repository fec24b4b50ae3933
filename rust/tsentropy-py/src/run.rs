//! Running the crate without the GIL, and turning its errors into exceptions.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::str::FromStr;

use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;
use tsentropy::{Error, Execution, Kernel};

pyo3::import_exception!(tsentropy.exceptions, ArgumentError);

pub(crate) fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        Error::Threads { .. } => PyOSError::new_err(message),
        Error::InvalidArgument { .. }
        | Error::UnknownName { .. }
        | Error::Incompatible { .. }
        | Error::Limit { .. } => ArgumentError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub(crate) fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}

/// How a call runs.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Run {
    workers: Option<usize>,
    kernel: Option<String>,
    progress: Option<Py<PyAny>>,
}

impl Run {
    /// Runs `job` with the GIL released. This thread takes it back now and then to look for Ctrl-C
    /// and report progress; an exception from either stops the job and is raised.
    pub(crate) fn call<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Execution<'_>) -> tsentropy::Result<T> + Send,
    ) -> PyResult<T> {
        let kernel = self.kernel.as_deref().map(parse::<Kernel>).transpose()?;
        py.detach(|| {
            let raised = RefCell::new(None);
            let monitor = |done: usize, total: usize| {
                // There is no interpreter to attach to once it has begun to shut down.
                let report = Python::try_attach(|py| match &self.progress {
                    Some(progress) if total > 0 => py
                        .check_signals()
                        .and_then(|()| progress.call1(py, (done, total)).map(drop)),
                    _ => py.check_signals(),
                });
                if let Some(Err(error)) = report {
                    raised.replace(Some(error));
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            };
            let outcome =
                job(&Execution::default().workers(self.workers).kernel(kernel).monitor(&monitor));
            raised.take().map_or_else(|| outcome.map_err(exception), Err)
        })
    }
}

/// The kernels that this CPU can run, fastest first.
#[pyfunction]
pub(crate) fn kernels() -> Vec<&'static str> {
    Kernel::available().into_iter().map(Kernel::name).collect()
}

/// The CPUs that the process may use.
#[pyfunction]
pub(crate) fn threads() -> usize {
    Execution::default().threads()
}
