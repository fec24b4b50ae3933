//! What a fit leaves of x and y, in the forms that the statistic takes.

use super::curves::product;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::scores::{normal_scores, scaled, shocks, sizes};

/// Each has an entry per row.
pub(crate) struct Views {
    pub(crate) y_shock: Vec<f64>,
    pub(crate) y_size: Vec<f64>,
    pub(crate) x_shock: Vec<f64>,
    pub(crate) x_size: Vec<f64>,
    pub(crate) x_score: Vec<f64>,
    /// The shock of x times the score of each partner.
    pub(crate) products: Vec<Vec<f64>>,
}

impl Views {
    /// Without products, as yet.
    pub(super) fn new(x: &[f64], y: &[f64], ctx: Context<'_>) -> Result<Self> {
        Ok(Self {
            y_shock: shocks(y),
            y_size: sizes(y),
            x_shock: shocks(x),
            x_size: sizes(x),
            x_score: normal_scores(x, ctx)?,
            products: Vec::new(),
        })
    }

    pub(super) fn add_product(&mut self, partner_scores: &[f64]) {
        self.products.push(scaled(product(&self.x_shock, partner_scores)));
    }
}
