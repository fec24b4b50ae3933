//! A model of both the conditional mean and the conditional sd of a target, so that a test of either
//! can allow for the other.

use super::panel::Panel;
use super::selection::Selection;
use super::specification::Regression;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::mean;
use crate::numeric::scores::shocks;
use crate::settings::REGRESSION;

/// Each list has an entry for every value of the target.
pub(crate) struct LocationScale {
    /// Each over √(1 - its leverage). NaN where the fit has no row, and everywhere if it is exact.
    pub(crate) residuals: Vec<f64>,
    /// Relative to its mean, and 1 where there is no residual.
    pub(crate) sd: Vec<f64>,
    /// Whether the residuals may be all approximation error.
    pub(crate) is_deterministic: bool,
}

impl LocationScale {
    pub(crate) fn is_exact(&self) -> bool {
        self.residuals.iter().all(|residual| residual.is_nan())
    }
}

impl Selection<'_> {
    /// Those of the first response, each over √(1 - its leverage).
    pub(crate) fn studentized_residuals(&self) -> Vec<f64> {
        let complements = self.fit.leverage_complements(self.frame.rows.len());
        self.responses[0]
            .residuals
            .iter()
            .zip(complements)
            .map(|(e, left)| e / left.sqrt())
            .collect()
    }

    /// The sd of each row over its mean, if the `response` of this number is the `absolute` shock.
    ///
    /// A skewed residual that set its own weight would bias a weighted mean. So each row gets its
    /// leave-one-out prediction, without the fixed effects.
    pub(crate) fn relative_sd(&self, response: usize, absolute: &[f64]) -> Vec<f64> {
        let complements = self.fit.leverage_complements(absolute.len());
        let (scale, typical) = (&self.responses[response], mean(absolute));
        let of_row = |row: usize| {
            let fitted = scale.initial[row] - scale.residuals[row] / complements[row];
            (1.0 + fitted / typical).max(REGRESSION.min_relative_sd)
        };
        (0..absolute.len()).map(of_row).collect()
    }
}

impl Regression {
    /// Selects terms for the mean, and then for the absolute shock of the residuals.
    pub(crate) fn location_scale(&self, panel: &Panel, ctx: Context<'_>) -> Result<LocationScale> {
        // What the mean omits would pass for variance, so it is undersmoothed.
        let rich = Self { min_gain: REGRESSION.rich_aic_gain, ..self.affordable(panel) };
        let (of_mean, linear_rss, _) = rich.select(panel, |s| rich.select_mean(s), ctx)?;
        let target = &of_mean.responses[0];
        let n = panel.axis.slots[self.target].len();
        let mut model = LocationScale {
            residuals: vec![f64::NAN; n],
            sd: vec![1.0; n],
            is_deterministic: target.rss() < REGRESSION.deterministic_rss_ratio * linear_rss,
        };
        if target.is_fitted_exactly() {
            return Ok(model);
        }
        let rows = of_mean.frame.rows.clone();
        let residuals = of_mean.studentized_residuals();
        drop(of_mean);

        let absolute: Vec<f64> = shocks(&residuals).into_iter().map(f64::abs).collect();
        let mut of_scale = self.start(panel, rows, ctx)?;
        of_scale.set_responses(&[&absolute], &[])?;
        self.select_variance(&mut of_scale)?;
        let sd = of_scale.relative_sd(0, &absolute);
        for (row, &position) in of_scale.frame.rows.positions.iter().enumerate() {
            model.residuals[position as usize] = residuals[row];
            model.sd[position as usize] = sd[row];
        }
        Ok(model)
    }
}
