//! The tests of one series and the null models that have parameters, a line each.

use pyo3::prelude::*;
use tsentropy::{Annealing, ArOptions, DeltaOptions, Null};

use crate::job::Job;

export_tests! {
    arch_copula_test;
    bds_test: BdsOptions {
        max_dim: usize, epsilons: Vec<f64>, relative: bool, marginal: Option<String>,
    };
    delta_test: DeltaOptions { max_lag: usize, epsilon: f64, relative: bool };
    innovation_test: InnovationOptions { max_lag: Option<usize>, max_order: Option<usize> };
    rank_bds_test: RankBdsOptions {
        dim: usize, statistics: Vec<String>, delta: f64, distribution: Option<String>,
    };
    redundancy_test: RedundancyOptions { dim: usize, bandwidths: Vec<f64>, marginal: String };
}

export_nulls! {
    annealing(
        nlag: Option<usize>, temperature: f64, factor: f64, eps: f64, nsuccmax: usize, nmax: usize,
        che: usize,
    ) => Null::Annealing(options!(Annealing { nlag, temperature, factor, eps, nsuccmax, nmax, che }));
    block_bootstrap(block_length: Option<usize>) => Null::BlockBootstrap(block_length);
    gaussian_ar(method: String, max_order: Option<usize>)
        => Null::GaussianAr(options!(ArOptions { method, max_order }));
    iaaft(max_iterations: usize) => Null::Iaaft(Some(max_iterations));
    sieve(method: String, max_order: Option<usize>)
        => Null::Sieve(options!(ArOptions { method, max_order }));
    smoothed_sieve(method: String, max_order: Option<usize>)
        => Null::SmoothedSieve(options!(ArOptions { method, max_order }));
}

/// Bound by hand, as the crate takes its exponent beside the options.
#[pyfunction]
#[pyo3(signature = (*, max_lag, epsilon, relative, exponent))]
pub(crate) fn delta_linearity_test(
    max_lag: usize,
    epsilon: f64,
    relative: bool,
    exponent: f64,
) -> PyResult<Job> {
    let options = options!(DeltaOptions { max_lag, epsilon, relative });
    Ok(Job::new(move |call| {
        tsentropy::delta_linearity_test(call.x, &options, exponent, call.resampling, call.execution)
    }))
}
