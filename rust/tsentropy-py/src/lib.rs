//! `tsentropy._core`: conversion, the GIL, signals and errors. The statistics are in the crate,
//! and the argument checks and documentation in the Python package. `_core.pyi` has the types.

#[macro_use]
mod macros;

mod asymptotic;
mod caller;
mod change;
mod convert;
mod display;
mod entropy;
mod exceptions;
mod explain;
mod explanation;
mod exports;
mod inference;
mod job;
mod model_check;
mod models;
mod names;
mod network;
mod outcome;
mod own_statistic;
mod resampling;
mod run;
mod running;
mod series;
mod several;
mod work;

#[pyo3::pymodule]
mod _core {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::asymptotic::{asymptotic_bds_test, asymptotic_delta_test};
    #[pymodule_export]
    use crate::change::{change_sentence, change_test};
    #[pymodule_export]
    use crate::display::{
        format_number, format_numbers, format_pvalue, format_table, lag_direction, part_pvalues,
        sample_size, test_columns, verdict,
    };
    #[pymodule_export]
    use crate::entropy::{
        Bandwidth, Srho, SrhoOptions, gaussian_srho, independence_test, nonlinearity_test,
        select_bandwidth, srho,
    };
    #[pymodule_export]
    use crate::explain::{explain, explanation_table};
    #[pymodule_export]
    use crate::exports::delta_linearity_test;
    #[pymodule_export]
    use crate::inference::{adjust_pvalues, critical_bounds, normal_bounds};
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::model_check::check_residuals;
    #[pymodule_export]
    use crate::models::{ArFit, correlation_integral, dataset, fit_ar, surrogates};
    #[pymodule_export]
    use crate::names::{choices, defaults, quantile_probabilities, redundancy_bandwidths};
    #[pymodule_export]
    use crate::network::{Network, NetworkOutcome, network_table};
    #[pymodule_export]
    use crate::outcome::{Labels, Outcome, Parts, Replicates, Warnings};
    #[pymodule_export]
    use crate::own_statistic::surrogate_test;
    #[pymodule_export]
    use crate::resampling::{Null, Resampling};
    #[pymodule_export]
    use crate::run::{Run, cpus, kernels, threads};
    #[pymodule_export]
    use crate::running::{BlockRequest, DrawRequest, Running};
    #[pymodule_export]
    use crate::series::{Series, merge_float_noise};
    #[pymodule_export]
    use crate::several::{conditional_test, granger_test, pair_innovation_test};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_LENGTH: usize = tsentropy::limits::LENGTH;
    #[pymodule_export]
    const MAX_NETWORK_SERIES: usize = tsentropy::limits::NETWORK_SERIES;
    #[pymodule_export]
    const MAX_NETWORK_CELLS: usize = tsentropy::limits::NETWORK_CELLS;
    #[pymodule_export]
    const MIN_NETWORK_LENGTH: usize = tsentropy::NetworkStages::MIN_LENGTH;
    #[pymodule_export]
    const MAX_REPLICATES: usize = tsentropy::limits::REPLICATES;
    #[pymodule_export]
    const MAX_WORKERS: usize = tsentropy::limits::WORKERS;
    #[pymodule_export]
    const PRINTOUT_LEVEL: f64 = tsentropy::display::test_result::LEVEL;
    #[pymodule_export]
    const PRINTOUT_WIDTH: usize = tsentropy::display::table::WIDTH;

    #[pymodule_init]
    fn add_exports(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::exports::add_tests(module)?;
        crate::exports::add_nulls(module)
    }
}
