//! The two halves of linearity: a mean that is linear in the past, and a constant variance.
//!
//! The first is a score test of nonlinear functions of x, given linear terms and, if x is another series,
//! any function of the target's own past. The second compares the size of a flexible model's residual
//! with the series' own past, given only the intercepts.

use super::fit::{Fit, Hypothesis, Target, Variables, by_row};
use super::part::{Moment, Part};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::scores::{sizes, standardized_with_floor};
use crate::regression::{Column, LocationScale, Panel, Regression, Selection, Transform, product};
use crate::settings::CONDITIONAL;

/// That a `moment` of the target is as in a linear process, as far as the `source` goes.
pub(crate) struct Linearity<'a> {
    pub(crate) panel: &'a Panel,
    pub(crate) moment: Moment,
    /// With the source. Its controls are the linear terms, and its candidates any own past.
    pub(crate) regression: Regression,
    pub(crate) source: Column,
    /// The columns whose products are tested in the mean.
    pub(crate) products: Vec<[Column; 2]>,
    pub(crate) unrestricted: &'a LocationScale,
}

impl Linearity<'_> {
    /// Whether the residuals of a segment or phase have so much of its mean in common that their sizes
    /// are correlated. They are still uncorrelated with the earlier values.
    fn has_short_groups(&self, selection: &Selection<'_>) -> bool {
        let rows = selection.frame.rows.len() as f64;
        let length = rows / selection.fit.fixed_effects.count() as f64;
        self.regression.needs_forward_demeaning(self.panel)
            && rows.sqrt() > CONDITIONAL.max_demeaning_bias * length * length
    }

    fn of_mean(&self, selection: &Selection<'_>) -> Vec<(Part, Vec<f64>)> {
        let scores = |column| selection.frame.scores(column);
        let mut transforms =
            vec![(Part::Fine, scores(self.source)), (Part::Coarse, scores(self.source))];
        for &[first, second] in &self.products {
            let values = product(&scores(first), &scores(second));
            transforms.push((Part::Product, standardized_with_floor(values)));
        }
        transforms
    }

    fn of_variance(&self, selection: &Selection<'_>) -> Vec<(Part, Vec<f64>)> {
        // A score gives less weight than a shock to a long tail, where the mean is fitted worst.
        let score = selection.frame.scores(self.source);
        if self.has_short_groups(selection) {
            let size = sizes(&selection.responses[1].residuals);
            return vec![(Part::Variance, size), (Part::Leverage, score)];
        }
        let derived = |transform| selection.frame.column(Column { transform, ..self.source });
        let mut transforms = vec![(Part::Leverage, score)];
        let innovations = derived(Transform::Innovation);
        if innovations.iter().any(|&value| value != 0.0) {
            transforms.push((Part::Variance, sizes(&innovations)));
        }
        // It sums up all lags, and so would blur those beyond the first.
        if self.source.lag == 1 {
            let [medium, _, fast] = Transform::VOLATILITIES.map(derived);
            let mean = medium.iter().zip(fast).map(|(medium, fast)| 0.5 * (medium + fast));
            transforms.push((Part::Volatility, mean.collect()));
        }
        transforms
    }

    /// None if the fit is exact.
    fn search(&self, selection: &mut Selection<'_>) -> Result<Option<Variables>> {
        self.regression.select_mean(selection)?;
        if selection.responses.iter().any(|one| one.is_fitted_exactly()) {
            return Ok(None);
        }
        let flexible = by_row(selection, &self.unrestricted.residuals);
        let y = Target::new(selection, flexible, self.unrestricted);
        let x = match self.moment {
            Moment::Mean => self.of_mean(selection),
            Moment::Variance => self.of_variance(selection),
        };
        // Double selection: a term that predicts the size of x could pass for a function of x.
        let size = sizes(&selection.frame.column(self.source));
        selection.set_responses(&[], &[&size])?;
        self.regression.select_variance(selection)?;
        // Under the null hypothesis each row's contribution is a martingale difference.
        Ok(Some(Variables { y, x, block_length: 1.0 }))
    }
}

impl Hypothesis for Linearity<'_> {
    fn panel(&self) -> &Panel {
        self.panel
    }

    fn regression(&self) -> &Regression {
        &self.regression
    }

    fn unrestricted(&self) -> &LocationScale {
        self.unrestricted
    }

    fn fit(&self, ctx: Context<'_>) -> Result<Fit> {
        let (selection, variables, _) =
            self.regression.select(self.panel, |selection| self.search(selection), ctx)?;
        Ok(Fit::new(self, selection, variables, Vec::new()))
    }
}
