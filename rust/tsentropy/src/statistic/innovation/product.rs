//! The product part: does the innovation follow the product of two past values, or of two past
//! innovations? In a persistent series the values are too alike to show what the innovations do.
//!
//! Only the correlation counts. A kernel estimate would also see the product's size, and so repeat at
//! every lag what one factor does alone.

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::{dot, mean};
use crate::statistic::srho::gaussian;

/// The value at a lag is multiplied by each of this many latest values, and by its own successor.
const LATEST: usize = 4;

/// The lags of the other factor. Lag 1 has no nearer one, and is squared.
fn partners(lag: usize) -> impl Iterator<Item = usize> {
    let successor = (lag - 1).max(1);
    (1..successor.min(LATEST + 1)).chain([successor])
}

fn centre(values: &mut [f64]) {
    let centre = mean(values);
    values.iter_mut().for_each(|value| *value -= centre);
}

#[derive(Default)]
pub(super) struct Products {
    shocks: Vec<f64>,
    products: Vec<f64>,
}

impl Products {
    /// The S_rho of a Gaussian pair with the largest of the correlations.
    pub(super) fn srho(
        &mut self,
        shock: &[f32],
        past: &[f32],
        lag: usize,
        ctx: Context<'_>,
    ) -> Result<f64> {
        let Self { shocks, products } = self;
        shocks.clear();
        shocks.extend(shock[lag..].iter().copied().map(f64::from));
        centre(shocks);
        let shock_squares = dot(shocks, shocks);

        let mut largest = 0.0;
        for series in [past, shock] {
            for partner in partners(lag) {
                let factors = series[..shocks.len()].iter().zip(&series[lag - partner..]);
                products.clear();
                products.extend(factors.map(|(far, near)| f64::from(far * near)));
                centre(products);
                let spread = (shock_squares * dot(products, products)).sqrt();
                if spread > 0.0 {
                    largest = f64::max(largest, dot(shocks, products).abs() / spread);
                }
                ctx.check()?;
            }
        }
        Ok(gaussian::of_correlation(largest))
    }
}
