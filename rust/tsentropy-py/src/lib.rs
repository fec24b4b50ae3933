//! `tsentropy._core`: conversion, the GIL, signals and errors. The statistics are in the crate,
//! and the argument checks and documentation in the Python package.

mod arguments;
mod correlation;
mod entropy;
mod models;
mod output;
mod run;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::correlation::{
        arch_copula_test, bds_test, correlation_integral, delta_test, rank_bds_test,
        redundancy_test,
    };
    #[pymodule_export]
    use crate::entropy::{gaussian_srho, independence_test, nonlinearity_test, srho};
    #[pymodule_export]
    use crate::models::{dataset, fit_ar, select_bandwidth, surrogates};
    #[pymodule_export]
    use crate::output::{adjust_pvalues, critical_values};
    #[pymodule_export]
    use crate::run::{kernels, threads};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_LENGTH: usize = tsentropy::limits::LENGTH;
    #[pymodule_export]
    const MAX_WORKERS: usize = tsentropy::limits::WORKERS;
}
