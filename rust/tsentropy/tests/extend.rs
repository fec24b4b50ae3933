//! The driver, as a statistic and a null model from outside the crate meet it.

use std::ops::ControlFlow;
use std::sync::Mutex;

use tsentropy::extend::*;
use tsentropy::*;

/// The first values of a series, changed by a function.
struct Probe {
    labels: Labels,
    change: fn(&mut [f64]) -> Result<()>,
    allows_undefined: bool,
    blocks: Blocks,
    cost: Cost,
    /// The first value of each replicate, block by block.
    seen: Mutex<Vec<Vec<f64>>>,
}

impl Probe {
    fn new(change: fn(&mut [f64]) -> Result<()>) -> Self {
        Self {
            labels: Labels::Lags(vec![1, 2]),
            change,
            allows_undefined: false,
            blocks: Blocks::of(1),
            // Enough for the driver to start its threads.
            cost: Cost::new(0.01, 0),
            seen: Mutex::default(),
        }
    }

    fn plain() -> Self {
        Self::new(|_| Ok(()))
    }
}

impl Statistic for Probe {
    type Scratch = ();

    fn symbol(&self) -> &str {
        "probe"
    }

    fn labels(&self) -> Labels {
        self.labels.clone()
    }

    fn cost(&self) -> Cost {
        self.cost
    }

    fn allows_undefined(&self) -> bool {
        self.allows_undefined
    }

    fn evaluate(&self, sample: Sample, (): &mut (), _: Context, out: &mut [f64]) -> Result<()> {
        out.copy_from_slice(&sample.x()[..out.len()]);
        (self.change)(out)
    }
}

/// A probe that takes its replicates in blocks.
struct InBlocks(Probe);

impl Statistic for InBlocks {
    type Scratch = ();

    fn symbol(&self) -> &str {
        self.0.symbol()
    }

    fn labels(&self) -> Labels {
        self.0.labels()
    }

    fn cost(&self) -> Cost {
        self.0.cost
    }

    fn evaluate(&self, sample: Sample, (): &mut (), ctx: Context, out: &mut [f64]) -> Result<()> {
        self.0.evaluate(sample, &mut (), ctx, out)
    }

    fn blocks(&self) -> Blocks {
        self.0.blocks
    }

    fn evaluate_block(
        &self,
        samples: &[Sample],
        (): &mut (),
        ctx: Context,
        out: &mut [f64],
    ) -> Result<()> {
        self.0.seen.lock().unwrap().push(samples.iter().map(|sample| sample.x()[0]).collect());
        self.0.evaluate_block(samples, &mut (), ctx, out)
    }
}

/// A null model whose replicate is a function of its index and of the data's length.
#[derive(Debug, Clone, Copy)]
struct Scripted(fn(usize, usize) -> Vec<f64>);

/// Replicate i holds i throughout.
const COUNTING: Scripted = Scripted(|index, n| vec![index as f64; n]);

struct Script<'a> {
    model: Scripted,
    data: Sample<'a>,
    setting: Setting,
}

impl NullModel for Scripted {
    fn name(&self) -> &'static str {
        "scripted"
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        (question != Question::Linearity).then_some("the script made the series")
    }

    fn cost(&self, _: Sample, _: Setting) -> Result<Cost> {
        Ok(Cost::new(0.0, 0))
    }

    fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        setting: Setting,
        _: Context,
    ) -> Result<Box<dyn Generator + 'a>> {
        Ok(Box::new(Script { model: *self, data, setting }))
    }
}

impl Generator for Script<'_> {
    fn draw(&self, index: usize, _: &mut Stream, _: Context, out: &mut Draw) -> Result<()> {
        *out.last_series(self.data) = (self.model.0)(index, self.data.n());
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("max_lag", self.setting.max_lag), ("n_resamples", self.setting.n_resamples)]
    }
}

/// 6.5, 7.5 and so on: 24 values.
fn series() -> Series {
    Series::new((0..24).map(|t| 6.5 + f64::from(t)).collect::<Vec<_>>()).unwrap()
}

fn run_with(
    statistic: &impl Statistic,
    resampling: &Resampling,
    execution: &Execution,
) -> Result<TestResult> {
    let design = Design::serial_independence("A trial");
    run_test(statistic, Sample::of(&series(), None)?, &design, resampling, execution)
}

/// Nine replicates.
fn run(statistic: &impl Statistic, model: Scripted) -> Result<TestResult> {
    let resampling = Resampling::new(5).n_resamples(9).null(Null::custom(model));
    run_with(statistic, &resampling, &Execution::default().workers(3))
}

#[track_caller]
fn assert_refused(outcome: Result<TestResult>, cause: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_result_records_the_design_the_statistic_and_the_model() {
    let result = run(&Probe::plain(), COUNTING).unwrap();
    assert_eq!((result.title(), result.symbol(), result.n), ("A trial", "probe", 24));
    assert_eq!(result.null_hypothesis, "the script made the series");
    assert_eq!(result.statistic, [6.5, 7.5]);
    assert_eq!(result.pvalue, [0.3, 0.2]);
    assert_eq!(result.warnings, []);
    assert_eq!(result.critical_values(0.75).unwrap(), [6.0, 6.0]);
    assert_eq!(result.adjusted_pvalue(Adjustment::MaxT).unwrap(), [0.3, 0.2]);
    assert_eq!(result.adjusted_pvalue(Adjustment::Holm).unwrap(), [0.4, 0.4]);
    assert_eq!(result.significant_lags(0.2).unwrap(), [2]);
    for outside in [0.0, 1.0, f64::NAN] {
        assert!(result.critical_bounds(outside).is_err());
        assert!(result.significant_lags(outside).is_err());
    }

    let null = result.null_distribution.unwrap();
    assert_eq!((null.model, null.seed, null.n_resamples), ("scripted", 5, 9));
    assert_eq!(null.choices, [("max_lag", 2), ("n_resamples", 9)]);
    assert_eq!(null.values[..6], [0.0, 0.0, 1.0, 1.0, 2.0, 2.0]);
}

#[test]
fn a_model_hears_of_the_farthest_lag() {
    for (labels, max_lag) in [
        (Labels::Lags(vec![-4, 3]), 4),
        (Labels::Lags(vec![0]), 1),
        (Labels::Lags(vec![i64::MIN]), 24),
        (Labels::Single, 6),
    ] {
        let result = run(&Probe { labels, ..Probe::plain() }, COUNTING).unwrap();
        assert_eq!(result.null_distribution.unwrap().choices[0], ("max_lag", max_lag));
    }
}

#[test]
fn blocks_and_threads_change_no_result() {
    let resampling = Resampling::new(1).n_resamples(50);
    let drawn = surrogates(&series(), &resampling, &Execution::default()).unwrap();
    let expected: Vec<f64> = drawn.rows().flat_map(|row| [row[0], row[1]]).collect();
    for blocks in [Blocks::of(0), Blocks::of(7), Blocks::of(7).in_order(), Blocks::of(999)] {
        for (workers, seconds) in [(1, 1e-6), (1, 0.01), (3, 0.01)] {
            let statistic =
                InBlocks(Probe { blocks, cost: Cost::new(seconds, 0), ..Probe::plain() });
            let execution = Execution::default().workers(workers);
            let result = run_with(&statistic, &resampling, &execution).unwrap();
            assert_eq!(result.null_distribution.unwrap().values, expected);
        }
    }
}

#[test]
fn blocks_in_order_come_in_order() {
    let statistic = InBlocks(Probe { blocks: Blocks::of(4).in_order(), ..Probe::plain() });
    run(&statistic, COUNTING).unwrap();
    let seen = statistic.0.seen.into_inner().unwrap();
    assert_eq!(seen, [vec![0.0, 1.0, 2.0, 3.0], vec![4.0, 5.0, 6.0, 7.0], vec![8.0]]);
}

#[test]
fn the_rule_for_ties_is_the_callers() {
    let statistic = Probe { labels: Labels::Single, ..Probe::plain() };
    let like_the_data = Scripted(|_, n| vec![6.5; n]);
    let resampling = Resampling::new(1).null(Null::custom(like_the_data));
    let overall = |ties| {
        let resampling = resampling.clone().ties(ties);
        run_with(&statistic, &resampling, &Execution::default()).unwrap().overall_pvalue
    };
    assert_eq!(overall(Ties::Conservative), 1.0);
    assert!(overall(Ties::Random) < 1.0);
}

#[test]
fn progress_ends_at_the_number_of_replicates() {
    let last = Mutex::new((0, 0));
    let monitor = |done, total| {
        *last.lock().unwrap() = (done, total);
        ControlFlow::Continue(())
    };
    let statistic = InBlocks(Probe { blocks: Blocks::of(7), ..Probe::plain() });
    let execution = Execution::default().monitor(&monitor);
    run_with(&statistic, &Resampling::new(1).n_resamples(50), &execution).unwrap();
    assert_eq!(*last.lock().unwrap(), (50, 50));
}

#[test]
fn an_undefined_replicate_is_dropped_with_a_warning() {
    let probe = Probe::new(|out| {
        if out[1] < 3.0 {
            out[1] = f64::NAN;
            return Err(Error::degenerate("too small"));
        }
        Ok(())
    });
    let result = run(&probe, COUNTING).unwrap();
    assert_eq!(result.warnings, [Warning::DroppedReplicates { dropped: 3, drawn: 9 }]);
    assert_eq!(result.pvalue, [0.3, 2.0 / 7.0]);
    assert_eq!(result.null_distribution.unwrap().n_usable, [9, 6]);
}

#[test]
fn an_undefined_entry_of_the_data_is_an_error_unless_the_statistic_allows_it() {
    let second_undefined = |out: &mut [f64]| {
        out[1] = f64::NAN;
        Ok(())
    };
    let all_undefined = |out: &mut [f64]| {
        out.fill(f64::NAN);
        Ok(())
    };
    let lenient = |change| Probe { allows_undefined: true, ..Probe::new(change) };
    assert_refused(run(&Probe::new(second_undefined), COUNTING), "NaN on the data at entry 1");
    assert_refused(run(&lenient(all_undefined), COUNTING), "NaN on the data at entry 0");

    let result = run(&lenient(second_undefined), COUNTING).unwrap();
    assert!(matches!(result.warnings[..], [Warning::UndefinedStatistic { .. }]));
    assert_eq!(result.pvalue[0], 0.3);
    assert!(result.pvalue[1].is_nan());
}

#[test]
fn infinity_is_refused() {
    let on_data = Probe::new(|out| {
        out[0] = 1.0 / (out[0] - 6.5);
        Ok(())
    });
    let on_a_replicate = Probe::new(|out| {
        out[0] = 1.0 / (out[0] - 4.0);
        Ok(())
    });
    assert_refused(run(&on_data, COUNTING), "probe is infinite on the data");
    assert_refused(run(&on_a_replicate, COUNTING), "probe is infinite on a replicate");
}

#[test]
fn the_first_replicate_to_fail_ends_the_test_with_its_error() {
    let probe = Probe::new(|out| match out[0] {
        4.0..=6.0 => Err(Error::custom(format!("at {}", out[0]))),
        _ => Ok(()),
    });
    assert_eq!(run(&probe, COUNTING), Err(Error::custom("at 4")));
}

#[test]
fn a_faulty_draw_never_reaches_the_statistic() {
    let short = Scripted(|index, n| vec![1.0; n - index / 2]);
    let infinite = Scripted(|index, n| vec![1.0 / index as f64; n]);
    assert_refused(run(&Probe::plain(), short), "replicate 2 of the scripted null has 23 values");
    assert_refused(run(&Probe::plain(), infinite), "replicate 0 of the scripted null holds inf");
}

#[test]
fn what_a_statistic_or_a_model_has_not_opted_into_is_refused() {
    let numbers = series();
    let letters = Series::categorical("abracadabra".chars()).unwrap();
    let design = Design::serial_independence("A trial");
    let scripted = Resampling::new(1).null(Null::custom(COUNTING));
    let execution = Execution::default();
    let probe = |x, y| run_test(&Probe::plain(), Sample::of(x, y)?, &design, &scripted, &execution);
    assert_refused(probe(&numbers, Some(&numbers)), "probe has no form for two series");
    assert_refused(probe(&letters, None), "probe has no categorical form");

    let options = SrhoOptions::default();
    let on_letters = independence_test(&letters, None, &options, &scripted, &execution);
    assert_refused(on_letters, "the scripted null has no categorical form");
    let linearity =
        nonlinearity_test(&numbers, NonlinearityStatistic::Srho, &options, &scripted, &execution);
    assert_refused(linearity, "does not suit a test of linearity; use sieve");
}

#[test]
fn an_absurd_request_is_refused_before_any_work() {
    let with_labels = |labels| Probe { labels, cost: Cost::new(0.0, 0), ..Probe::plain() };
    assert_refused(run(&with_labels(Labels::Names(vec![])), COUNTING), "at least 1");
    let slow = Probe { cost: Cost::new(1e4, 0), ..Probe::plain() };
    assert_refused(run(&slow, COUNTING), "processor time in hours is 28");

    let wide = with_labels(Labels::Lags(vec![1; 300]));
    let million = Resampling::new(1).n_resamples(1_000_000);
    assert_refused(run_with(&wide, &million, &Execution::default()), "to store is 300000000");
}

#[test]
fn an_asymptotic_test_reads_its_pvalues_from_the_normal_law() {
    // Shuffled, so that no p-value is too near 0 or 1 to be turned back into its statistic.
    let lynx = &datasets::LYNX;
    let shuffled = (0..113).map(|t| lynx[t * t * t % 113].ln());
    let x = Series::new(shuffled.collect::<Vec<_>>()).unwrap();
    let execution = Execution::default();
    let bds = asymptotic_bds_test(&x, &BdsOptions::default(), Convention::Tseries, &execution);
    let delta = asymptotic_delta_test(&x, &DeltaOptions::default(), &execution);
    for (result, tail) in [(bds.unwrap(), Tail::Absolute), (delta.unwrap(), Tail::Upper)] {
        // An entry is its own critical value at the level that equals its p-value.
        for (entry, (&value, pvalue)) in result.statistic.iter().zip(&result.pvalue).enumerate() {
            let evidence = if tail == Tail::Absolute { value.abs() } else { value };
            let critical = result.critical_values(1.0 - pvalue).unwrap()[entry];
            assert!((critical - evidence).abs() < 1e-6 * evidence.abs(), "{critical} {evidence}");
            assert_eq!(result.tails[entry], tail);
        }
        let smallest = result.pvalue.iter().copied().fold(1.0, f64::min);
        assert_eq!(result.overall_pvalue, (smallest * result.pvalue.len() as f64).min(1.0));
    }
}
