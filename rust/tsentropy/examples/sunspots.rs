//! Are the yearly sunspot numbers dependent, and is the dependence nonlinear?

use tsentropy::{
    Execution, NonlinearityStatistic, Resampling, Series, SrhoOptions, datasets, independence_test,
    nonlinearity_test,
};

fn main() -> tsentropy::Result<()> {
    let x = Series::new(datasets::SUNSPOTS.map(f64::sqrt))?;
    let options = SrhoOptions::default().max_lag(5);
    let resampling = Resampling::new(1);
    let execution = Execution::default();

    let dependence = independence_test(&x, None, &options, &resampling, &execution)?;
    let statistic = NonlinearityStatistic::Srho;
    let nonlinearity = nonlinearity_test(&x, statistic, &options, &resampling, &execution)?;
    println!("{dependence}\n\n{nonlinearity}");
    Ok(())
}
