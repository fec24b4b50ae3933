//! Are the yearly sunspot numbers dependent, and is the dependence nonlinear?

use tsentropy::{
    Execution, NonlinearityStatistic, Resampling, Series, SrhoOptions, TestResult, datasets,
    independence_test, nonlinearity_test,
};

fn report(result: &TestResult) {
    println!("Null hypothesis: {}", result.null_hypothesis);
    println!("lag   S_rho  p-value");
    for (entry, lag) in result.lags().unwrap_or_default().iter().enumerate() {
        println!("{lag:3}  {:.4}    {:.3}", result.statistic[entry], result.pvalue[entry]);
    }
    println!("Overall p-value {:.3}\n", result.overall_pvalue);
}

fn main() -> tsentropy::Result<()> {
    let x = Series::new(datasets::SUNSPOTS.map(f64::sqrt))?;
    let options = SrhoOptions::default().max_lag(5);
    let (resampling, execution) = (Resampling::new(1), Execution::default());
    report(&independence_test(&x, None, &options, &resampling, &execution)?);
    report(&nonlinearity_test(&x, NonlinearityStatistic::Srho, &options, &resampling, &execution)?);
    Ok(())
}
