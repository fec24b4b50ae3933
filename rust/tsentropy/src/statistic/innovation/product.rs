//! The product part: does the innovation follow the product of two past values, or of two past
//! innovations? In a persistent series the values are too alike to show what the innovations do.
//!
//! Only the correlation counts. A kernel estimate would also see the product's size, and so repeat at
//! every lag what one factor does alone.

use crate::Result;
use crate::base::execution::Context;
use crate::base::pairing::{Pairing, Pairs, gather};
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
    /// With gaps: the past and the shocks, with zero in each empty slot.
    spread: [Vec<f32>; 2],
    /// With gaps: the slot of the earlier value of each pair.
    slots: Vec<u32>,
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

    /// Prepares for the pairs of these series.
    pub(super) fn spread(&mut self, shock: &[f32], past: &[f32], pairing: &Pairing) {
        for (series, by_slot) in [past, shock].into_iter().zip(&mut self.spread) {
            pairing.spread(0, series, 0.0, by_slot);
        }
    }

    /// The same from the complete `pairs` at `lag`. A product whose nearer factor is missing is zero,
    /// as that factor is on average.
    pub(super) fn srho_of_pairs(
        &mut self,
        shock: &[f32],
        lag: usize,
        (pairing, pairs): (&Pairing, &Pairs),
        ctx: Context<'_>,
    ) -> Result<f64> {
        self.shocks.clear();
        self.shocks.extend(pairs.in_y.iter().map(|&at| f64::from(shock[at as usize])));
        let shock_squares = self.centre_shocks();

        gather(pairing.slots(0), &pairs.in_x, &mut self.slots);
        let mut largest = 0.0;
        for side in 0..self.spread.len() {
            for partner in partners(lag) {
                let (far, near) = (&self.spread[side], &self.spread[side][lag - partner..]);
                let product = |&slot: &u32| f64::from(far[slot as usize] * near[slot as usize]);
                self.products.clear();
                self.products.extend(self.slots.iter().map(product));
                largest = self.correlation(shock_squares).max(largest);
                ctx.check()?;
            }
        }
        Ok(gaussian::of_correlation(largest))
    }
}
