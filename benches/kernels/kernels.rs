//! Each vector loop on each instruction set, through the public call that it dominates.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use pulp::{Simd, WithSimd};
use tsentropy::*;

/// A Gaussian series with the values that a seed gives.
fn noise(n: usize) -> Result<Series> {
    let ramp = Series::new((0..n).map(|t| t as f64).collect::<Vec<_>>())?;
    let draw = Resampling::new(1).n_resamples(1).null(Null::Iid(Distribution::Normal));
    let drawn = surrogates(&ramp, &draw, &Execution::default())?;
    Series::new(drawn.rows().flatten().copied().collect::<Vec<_>>())
}

fn on_each_kernel<T>(c: &mut Criterion, name: &str, call: impl Fn(&Execution) -> Result<T>) {
    for kernel in Kernel::available() {
        let execution = Execution::default().workers(1).kernel(kernel);
        c.bench_function(&format!("{name}/{kernel}"), |b| b.iter(|| call(&execution).unwrap()));
    }
}

const ROUNDS: u64 = 10_000;
const CHAINS: usize = 12;

/// Independent chains of single-precision fused multiply-adds in the widest vectors.
struct Peak;

impl WithSimd for Peak {
    type Output = f32;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f32 {
        let factor = simd.splat_f32s(black_box(0.5));
        let mut chains = black_box([factor; CHAINS]);
        for _ in 0..ROUNDS {
            for chain in &mut chains {
                *chain = simd.mul_add_f32s(*chain, factor, factor);
            }
        }
        simd.reduce_sum_f32s(black_box(chains)[0])
    }
}

fn main() -> Result<()> {
    let c = &mut Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .sample_size(10)
        .configure_from_args();
    c.benchmark_group("peak")
        .throughput(Throughput::Elements(ROUNDS * CHAINS as u64))
        .bench_function("vector multiply-adds", |b| b.iter(|| pulp::Arch::new().dispatch(Peak)));

    let short = noise(100)?;
    let usual = noise(347)?;
    let long = noise(10_000)?;
    let lags = SrhoOptions::default().max_lag(13);
    let once = Resampling::new(1).n_resamples(1);
    on_each_kernel(c, "lagged 347", |run| srho(&usual, None, &lags, run));
    on_each_kernel(c, "grid 347", |run| srho(&usual, None, &lags.clone().tol(5e-4), run));
    on_each_kernel(c, "grid 10000", |run| srho(&long, None, &lags, run));
    let innovations = InnovationOptions::default().max_lag(13);
    on_each_kernel(c, "lagged", |run| innovation_test(&usual, &innovations, &once, run));
    on_each_kernel(c, "grid double", |run| srho(&usual, None, &lags.clone().tol(1e-6), run));
    on_each_kernel(c, "grid sheared", |run| srho(&usual, None, &lags.clone().diagonal(false), run));
    on_each_kernel(c, "sweep", |run| srho(&usual, None, &lags.clone().tol(1e-9), run));
    let summation = lags.clone().method(Method::Summation);
    on_each_kernel(c, "mutual sums", |run| srho(&usual, None, &summation, run));
    on_each_kernel(c, "octave sums", |run| {
        select_bandwidth(&usual, None, Selector::Mlcv, true, run)
    });
    on_each_kernel(c, "gaussian sums", |run| {
        select_bandwidth(&usual, None, Selector::Lscv, true, run)
    });
    let annealing = once.clone().null(Null::Annealing(Annealing::default().nlag(39)));
    on_each_kernel(c, "anneal", |run| surrogates(&usual, &annealing, run));
    let signs = Series::categorical(long.values().iter().map(|value| value.round() as i64))?;
    on_each_kernel(c, "indicators", |run| srho(&signs, None, &lags, run));
    let bds = BdsOptions::default().max_dim(5);
    on_each_kernel(c, "close pairs", |run| {
        asymptotic_bds_test(&long, &bds, Convention::Tseries, run)
    });
    let long_histories = RedundancyOptions::default().dim(8);
    on_each_kernel(c, "diagonals", |run| redundancy_test(&usual, &long_histories, &once, run));
    on_each_kernel(c, "moment table", |run| {
        redundancy_test(&long, &RedundancyOptions::default(), &once, run)
    });
    let t = RankBdsOptions::default().dim(5).statistics([RankStatistic::T]);
    on_each_kernel(c, "min products", |run| rank_bds_test(&short, &t, &once, run));
    c.final_summary();
    Ok(())
}
