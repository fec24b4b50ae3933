//! The product part: does the innovation follow the product of two past values, or of two past
//! innovations? In a persistent series the values are too alike to show what the innovations do.
//!
//! Only the correlation counts. A kernel estimate would also see the product's size, and so repeat at
//! every lag what one factor does alone.

use crate::Result;
use crate::base::execution::Context;
use crate::base::pairing::{Pairing, Pairs};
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
    /// The correlation of the products with the centred shocks, whose squares are given.
    fn correlation(&mut self, shock_squares: f64) -> f64 {
        centre(&mut self.products);
        let spread = (shock_squares * dot(&self.products, &self.products)).sqrt();
        if spread > 0.0 { dot(&self.shocks, &self.products).abs() / spread } else { 0.0 }
    }

    /// Centres the shocks, and gives their squares.
    fn centre_shocks(&mut self) -> f64 {
        centre(&mut self.shocks);
        dot(&self.shocks, &self.shocks)
    }

    /// The S_rho of a Gaussian pair with the largest of the correlations.
    pub(super) fn srho(
        &mut self,
        shock: &[f32],
        past: &[f32],
        lag: usize,
        ctx: Context<'_>,
    ) -> Result<f64> {
        self.shocks.clear();
        self.shocks.extend(shock[lag..].iter().copied().map(f64::from));
        let shock_squares = self.centre_shocks();

        let mut largest = 0.0;
        for series in [past, shock] {
            for partner in partners(lag) {
                let factors = series[..self.shocks.len()].iter().zip(&series[lag - partner..]);
                self.products.clear();
                self.products.extend(factors.map(|(far, near)| f64::from(far * near)));
                largest = self.correlation(shock_squares).max(largest);
                ctx.check()?;
            }
        }
        Ok(gaussian::of_correlation(largest))
    }

    /// The same from the complete `pairs` at `lag`. A product whose nearer factor is missing is zero,
    /// as that factor is on average.
    pub(super) fn srho_of_pairs(
        &mut self,
        [shock, past]: [&[f32]; 2],
        lag: usize,
        (pairing, pairs): (&Pairing, &Pairs),
        ctx: Context<'_>,
    ) -> Result<f64> {
        self.shocks.clear();
        self.shocks.extend(pairs.in_y.iter().map(|&at| f64::from(shock[at as usize])));
        let shock_squares = self.centre_shocks();

        let mut largest = 0.0;
        for series in [past, shock] {
            for partner in partners(lag) {
                let product = |&far: &u32| {
                    let near = pairing.partner(far, (lag - partner) as i64);
                    // Both arms read a value, so that no branch depends on the gaps.
                    let factor = f32::from(near.is_some()) * series[near.unwrap_or(far) as usize];
                    f64::from(series[far as usize] * factor)
                };
                self.products.clear();
                self.products.extend(pairs.in_x.iter().map(product));
                largest = self.correlation(shock_squares).max(largest);
                ctx.check()?;
            }
        }
        Ok(gaussian::of_correlation(largest))
    }
}
