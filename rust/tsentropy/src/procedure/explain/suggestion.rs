//! The model that the findings of an explanation suggest.

use super::sentences::Findings;
use crate::Kind;
use crate::procedure::wording::ranges;

/// So many lags of an autoregression may stand for a few moving average terms.
const LONG_AUTOREGRESSION: usize = 4;

impl Findings<'_> {
    fn model_of_mean(&self) -> Option<String> {
        let (target, effect) = (self.target, &self.mean.effect);
        let (lags, nonlinear) = (ranges(&effect.lags), ranges(&self.mean.nonlinear_lags));
        let split =
            self.mean.threshold.as_ref().map_or(String::new(), |one| {
                format!("split at {} = {}", one.name(), one.numbers()[0])
            });
        let Some(source) = self.source else {
            return Some(match effect.kind {
                Kind::None => return None,
                Kind::Linear if effect.lags.len() >= LONG_AUTOREGRESSION => {
                    format!("a linear autoregression with {lags}, or a shorter ARMA model")
                }
                Kind::Linear => format!("a linear autoregression with {lags}"),
                Kind::Threshold => {
                    format!("a threshold autoregression (SETAR) with {lags}, {split}")
                }
                Kind::Curve => {
                    format!("an additive autoregression on {lags}, with a spline in {nonlinear}")
                }
                _ => format!(
                    "a smooth transition autoregression (STAR), or one with products, in {lags}"
                ),
            });
        };
        let terms = format!("{target} on {source} at {lags}");
        Some(match effect.kind {
            Kind::None => return None,
            Kind::Linear => format!("an autoregressive distributed lag model (ARDL) of {terms}"),
            Kind::Threshold => format!("a threshold regression of {terms}, {split}"),
            Kind::Curve => {
                format!("an additive model (GAM) of {terms}, with a spline in {nonlinear}")
            }
            _ => format!("a regression of {terms}, with that interaction"),
        })
    }

    fn model_of_variance(&self) -> Option<String> {
        let (effect, is_persistent) = (&self.variance.effect, self.variance.is_persistent);
        let lags = ranges(&effect.lags);
        Some(match (self.source, effect.kind, is_persistent) {
            (_, Kind::None, _) => return None,
            (_, Kind::Shift, _) => "a variance that shifts at the dates of change_test".to_owned(),
            (Some(source), Kind::Symmetric, _) if self.grows_in_tails() => {
                format!("the square of {source} at {lags} in its variance (GARCH-X)")
            }
            (Some(source), Kind::Symmetric, _) => format!(
                "the square of {source} at {lags} in the logarithm of its variance (EGARCH-X)"
            ),
            (Some(source), ..) => {
                format!("{source} at {lags} in the logarithm of its variance (EGARCH-X)")
            }
            (None, Kind::Symmetric, true) => "GARCH errors".to_owned(),
            (None, _, true) => "asymmetric GARCH errors (GJR or EGARCH)".to_owned(),
            (None, ..) if !self.follows_shocks() => {
                format!("a variance that depends on its value at {lags}")
            }
            (None, Kind::Symmetric, _) if self.grows_in_tails() => format!("ARCH errors at {lags}"),
            (None, Kind::Symmetric, _) => format!("EGARCH errors at {lags}"),
            (None, ..) => format!("asymmetric ARCH errors (GJR) at {lags}"),
        })
    }

    pub(super) fn suggestion(&self) -> String {
        let (target, unless) = (self.target, "unless an effect within the intervals would matter");
        match (self.model_of_mean(), self.model_of_variance(), self.source) {
            (Some(mean), Some(variance), _) => format!("Next, fit {mean}, and with {variance}."),
            (Some(mean), None, _) => format!("Next, fit {mean}."),
            (None, Some(variance), Some(_)) => {
                format!("Next, fit an autoregression of {target} with {variance}.")
            }
            (None, Some(variance), None) => format!("Next, fit a constant mean with {variance}."),
            (None, None, Some(source)) => {
                format!("Next, fit a model of {target} without {source}, {unless}.")
            }
            (None, None, None) => format!("Next, treat {target} as white noise, {unless}."),
        }
    }
}
