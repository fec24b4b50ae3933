//! Do the sunspot numbers rise faster than they fall? A linear Gaussian process looks the same in
//! both directions of time, so its changes have no skew.

use tsentropy::extend::{Context, Cost, Design, Question, Sample, Statistic, run_test};
use tsentropy::{Error, Execution, Labels, Null, Resampling, Result, Series, Tail, datasets};

/// The skewness of x[t + lag] - x[t], by lag.
struct Asymmetry {
    n: usize,
    max_lag: usize,
}

impl Statistic for Asymmetry {
    type Scratch = ();

    fn symbol(&self) -> &str {
        "skewness"
    }

    fn labels(&self) -> Labels {
        Labels::Lags((1..=self.max_lag as i64).collect())
    }

    fn cost(&self) -> Cost {
        Cost::per_value(self.n * self.max_lag, 2e-9, 0)
    }

    fn tail(&self, _entry: usize) -> Tail {
        Tail::Absolute
    }

    fn evaluate(&self, sample: Sample, _: &mut (), _: Context, out: &mut [f64]) -> Result<()> {
        let x = sample.x();
        for lag in 1..=self.max_lag {
            let changes = || (lag..x.len()).map(|t| x[t] - x[t - lag]);
            let moment = |k| changes().map(|d| d.powi(k)).sum::<f64>() / (x.len() - lag) as f64;
            if moment(2) == 0.0 {
                return Err(Error::degenerate("the series repeats itself; remove its cycle"));
            }
            out[lag - 1] = moment(3) / moment(2).powf(1.5);
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let x = Series::new(datasets::SUNSPOTS)?;
    let statistic = Asymmetry { n: x.values().len(), max_lag: 3 };
    let design = Design::new("Test of reversibility", Question::Linearity, Null::Iaaft(None));
    let data = Sample::of(&x, None)?;
    let result = run_test(&statistic, data, &design, &Resampling::new(1), &Execution::default())?;
    println!("{result}");
    assert!(result.overall_pvalue < 0.01);
    Ok(())
}
