//! Are the yearly sunspot numbers dependent, and is the dependence nonlinear?

use tsentropy::{
    Execution, InnovationOptions, Resampling, Series, SrhoOptions, datasets, independence_test,
    innovation_test,
};

fn main() -> tsentropy::Result<()> {
    let x = Series::new(datasets::SUNSPOTS.map(f64::sqrt))?;
    let resampling = Resampling::new(1);
    let execution = Execution::default();

    let options = SrhoOptions::default().max_lag(5);
    let dependence = independence_test(&x, None, &options, &resampling, &execution)?;
    let options = InnovationOptions::default().max_lag(5);
    let nonlinearity = innovation_test(&x, &options, &resampling, &execution)?;
    println!("{dependence}\n\n{nonlinearity}");
    Ok(())
}
