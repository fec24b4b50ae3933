//! Running the crate without the GIL.

use std::cell::RefCell;
use std::ops::ControlFlow;

use pyo3::prelude::*;
use tsentropy::{Execution, Kernel};

use crate::convert::Convert;
use crate::exceptions::exception;

/// How a call runs.
#[pyclass(frozen, module = "tsentropy._core")]
pub(crate) struct Run {
    pub(crate) workers: Option<usize>,
    pub(crate) kernel: Option<Kernel>,
    #[pyo3(get)]
    progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Run {
    #[new]
    #[pyo3(signature = (*, workers, kernel, progress))]
    fn new(
        workers: Option<usize>,
        kernel: Option<String>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        Ok(Self { workers, kernel: kernel.convert()?, progress })
    }
}

impl Run {
    /// Looks for Ctrl-C, and reports progress if there are replicates.
    fn attend(&self, py: Python<'_>, done: usize, total: usize) -> PyResult<()> {
        py.check_signals()?;
        if let Some(progress) = &self.progress
            && total > 0
        {
            progress.call1(py, (done, total))?;
        }
        Ok(())
    }

    /// Runs `job` with the GIL released. This thread takes it back now and then to look for Ctrl-C
    /// and report progress; an exception from either stops the job and is raised.
    pub(crate) fn call<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Execution<'_>) -> tsentropy::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            let raised = RefCell::new(None);
            let monitor = |done: usize, total: usize| {
                // There is no interpreter to attach to once it has begun to shut down.
                if let Some(Err(error)) = Python::try_attach(|py| self.attend(py, done, total)) {
                    raised.replace(Some(error));
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            };
            let execution = Execution::default().workers(self.workers).kernel(self.kernel);
            let outcome = job(&execution.monitor(&monitor));
            match raised.take() {
                Some(error) => Err(error),
                None => outcome.map_err(exception),
            }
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
