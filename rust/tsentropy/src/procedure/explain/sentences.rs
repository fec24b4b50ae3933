//! The findings of an explanation in words.

use super::result::Explanation;
use super::tests_of_moments::MomentTests;
use crate::base::format::{lagged_name, listed, significant_digits};
use crate::procedure::conditional::Inputs;
use crate::procedure::wording::ranges;
use crate::statistic::effect::mean::MeanEffect;
use crate::statistic::effect::variance::VarianceEffect;
use crate::{Effect, Kind, Threshold};

/// If a link that was not found may explain more than this share, its test had little power.
const LARGE_STRENGTH: f64 = 0.1;

pub(super) struct Findings<'a> {
    pub(super) source: Option<&'a str>,
    pub(super) target: &'a str,
    pub(super) mean: MeanEffect,
    pub(super) variance: VarianceEffect,
    pub(super) confidence: f64,
}

/// For a target that has no variance apart from its mean.
pub(super) fn without_noise(pvalue: f64) -> VarianceEffect {
    VarianceEffect::none(Effect::none(pvalue, 1.0, (1.0, 1.0)))
}

/// For a nonlinear mean that was held to fewer lags than AIC's `order`.
pub(super) fn omitted_lags(order: usize) -> String {
    format!(
        "A linear model would take lags up to {order}, and lags that are left out can pass for nonlinearity. \
         To allow for them, leave out max_lag and lags."
    )
}

/// For `lags` that reject, and are not described.
pub(super) fn other_lags(lags: &[usize]) -> String {
    format!(
        "There is an effect at {} too. Lag 0 and the others have different conditioning sets, so pass \
         them in separate calls.",
        ranges(lags)
    )
}

/// For the values that were `removed` from the series of this `name`, if any.
pub(super) fn outliers(name: &str, removed: &[f64]) -> Option<String> {
    let values = Vec::from_iter(removed.iter().map(|&value| significant_digits(value, 6)));
    let noun = if values.len() == 1 { "an outlier" } else { "outliers" };
    (!values.is_empty()).then(|| {
        let values = listed(&values, "and");
        format!("All but the p-values leave out {noun} of {name}: {values}.")
    })
}

fn phrase(kind: Kind) -> &'static str {
    match kind {
        Kind::None => "no effect",
        Kind::Linear => "a straight line",
        Kind::Threshold => "a threshold",
        Kind::Curve => "a smooth curve",
        Kind::Interaction => "an interaction",
        Kind::Symmetric => "a symmetric effect",
        Kind::Asymmetric => "an asymmetric effect",
        Kind::Shift => "a shift",
    }
}

fn alternatives(effect: &Effect) -> Option<String> {
    let phrases = Vec::from_iter(effect.alternatives.iter().copied().map(phrase));
    (!phrases.is_empty()).then(|| format!("The data does not rule out {}.", listed(&phrases, "or")))
}

fn percent(share: f64) -> String {
    match 100.0 * share {
        percent @ ..9.95 => format!("{percent:.1}%"),
        percent => format!("{percent:.0}%"),
    }
}

impl Threshold {
    pub(super) fn name(&self) -> String {
        lagged_name(&self.variable, self.lag)
    }

    /// Its value and the ends of its interval, with two digits of the interval's width.
    pub(super) fn numbers(&self) -> [String; 3] {
        let (low, high) = self.interval;
        let magnitude = |value: f64| libm::log10(value.max(f64::MIN_POSITIVE)).floor();
        let size = magnitude(low.abs().max(high.abs()));
        let whole_digits = if size < 7.0 { size + 1.0 } else { 0.0 };
        let digits = (2.0 + size - magnitude(high - low)).max(whole_digits).clamp(3.0, 10.0);
        [self.value, low, high].map(|value| significant_digits(value, digits as usize))
    }
}

impl Findings<'_> {
    fn origin(&self) -> &str {
        self.source.unwrap_or("its own past")
    }

    fn shape_of_mean(&self) -> String {
        let MeanEffect { effect, nonlinear_lags, .. } = &self.mean;
        let (target, origin, lags) = (self.target, self.origin(), ranges(&effect.lags));
        let shape = match (effect.kind, &effect.surface) {
            (Kind::None, _) => {
                return format!("No effect of {origin} on the mean of {target} was found.");
            }
            (Kind::Linear, _) => "linearly".to_owned(),
            (Kind::Interaction, Some(surface)) => {
                let [first, second] =
                    [0, 1].map(|k| lagged_name(&surface.variables[k], surface.lags[k]));
                format!("through an interaction of {first} and {second}")
            }
            (Kind::Curve, _) if *nonlinear_lags != effect.lags => {
                format!("through a smooth curve at {}", ranges(nonlinear_lags))
            }
            (kind, _) => format!("through {}", phrase(kind)),
        };
        let direction = match effect.sign {
            Some(1) => " Higher values raise it.",
            Some(_) => " Higher values lower it.",
            None => "",
        };
        format!("The mean of {target} depends on {origin} at {lags}, {shape}.{direction}")
    }

    fn threshold(&self) -> Option<String> {
        let (effect, threshold) = (&self.mean.effect, self.mean.threshold.as_ref()?);
        let subject = match effect.kind {
            Kind::Threshold => "The threshold is",
            _ if effect.alternatives.contains(&Kind::Threshold) => "A threshold would be",
            _ => return None,
        };
        let (name, [value, low, high]) = (threshold.name(), threshold.numbers());
        Some(format!("{subject} at {name} = {value}, with an interval from {low} to {high}."))
    }

    fn strength_of_mean(&self) -> String {
        let effect = &self.mean.effect;
        let (share, most) = (percent(effect.strength), percent(effect.interval.1));
        let Some(source) = self.source else {
            let nonlinear = match effect.kind {
                Kind::None | Kind::Linear => format!("may explain up to {most}"),
                _ => format!("explain {share}"),
            };
            return match self.mean.linear_r_squared.map(percent) {
                Some(linear) => format!(
                    "A linear model explains {linear} of the variance, and nonlinear terms {nonlinear} of \
                     the rest."
                ),
                None => format!("Nonlinear terms {nonlinear} of the variance."),
            };
        };
        match effect.kind {
            Kind::None => format!("It may explain up to {most} of the residual variance."),
            _ => format!(
                "Given the conditioning variables, {source} explains {share} of the residual variance."
            ),
        }
    }

    fn of_mean(&self, tested_lags: usize) -> String {
        let effect = &self.mean.effect;
        let mut sentences = vec![self.shape_of_mean()];
        sentences.extend(alternatives(effect));
        sentences.extend(self.threshold());
        sentences.push(self.strength_of_mean());
        let is_missed = self.source.is_some() && effect.kind == Kind::None;
        if is_missed && effect.interval.1 > LARGE_STRENGTH && tested_lags > 2 {
            let advice = "If you expect it at the first lags, a lower max_lag has more power.";
            sentences.push(advice.to_owned());
        }
        sentences.join(" ")
    }

    /// Whether the variance follows the target's residuals, and not the values of a series.
    pub(super) fn follows_shocks(&self) -> bool {
        let mut curves = self.variance.effect.curves.iter();
        self.source.is_none() && curves.any(|curve| curve.variable != self.target)
    }

    /// Whether the sd is higher at the ends of its first curve than on average along it.
    pub(super) fn grows_in_tails(&self) -> bool {
        let sd = &self.variance.effect.curves[0].value;
        let inner = sd.iter().sum::<f64>() / sd.len() as f64;
        sd[0] + sd[sd.len() - 1] >= 2.0 * inner
    }

    fn shape_of_variance(&self) -> String {
        let (noun, [high, low]) = match self.follows_shocks() {
            true => ("shocks", ["positive", "negative"]),
            false => ("values", ["high", "low"]),
        };
        match self.variance.effect.sign {
            Some(1) => format!("larger after {high} {noun} than after {low} ones"),
            Some(_) => format!("larger after {low} {noun} than after {high} ones"),
            None if self.grows_in_tails() => format!("larger after extreme {noun} on either side"),
            None => format!("smaller after extreme {noun} on either side"),
        }
    }

    fn of_variance(&self) -> String {
        let (target, origin, effect) = (self.target, self.origin(), &self.variance.effect);
        if effect.kind == Kind::None {
            return format!("No effect of {origin} on the variance of {target} was found.");
        }
        let ratio = significant_digits(effect.strength, 3);
        if effect.kind == Kind::Shift {
            return format!(
                "The variance of {target} moves with time, and given that, no effect of its own past was found. \
                 The 90th percentile of the sd is {ratio} times the 10th. A long swing of volatility would look the same."
            );
        }
        let beyond = if self.variance.is_persistent { " and beyond" } else { "" };
        let mut sentences = vec![format!(
            "The variance of {target} depends on {origin} at {}{beyond}, and is {}.",
            ranges(&effect.lags),
            self.shape_of_variance()
        )];
        sentences.extend(alternatives(effect));
        sentences.push(match self.variance.is_of_rare_values {
            true => format!(
                "The predicted sd differs by a factor of {ratio} between the usual value and the rare ones."
            ),
            false => format!("The 90th percentile of the predicted sd is {ratio} times the 10th."),
        });
        if self.variance.is_persistent {
            sentences.push(
                "Shifts in the variance can look the same; change_test looks for those.".to_owned(),
            );
        }
        sentences.join(" ")
    }

    pub(super) fn explanation(self, inputs: &Inputs<'_>, tests: &MomentTests) -> Explanation {
        let of_variance = match inputs.has_binary_target() {
            true => format!("As {} has two values, its mean sets its variance.", self.target),
            false => self.of_variance(),
        };
        let mut notes = vec![self.of_mean(tests.lags.len()), of_variance];
        if self.source.is_none() {
            let reading =
                "For the mean, the strength and the p-value are those of its nonlinear part.";
            notes.insert(0, reading.to_owned());
        } else {
            notes.push(format!("Conditioned on {}.", tests.conditioned_on.join("; ")));
            notes.push("The effects are predictive, and need not be causal.".to_owned());
        }
        Explanation {
            source: self.source.map(str::to_owned),
            target: self.target.to_owned(),
            suggestion: self.suggestion(),
            mean: self.mean.effect,
            variance: self.variance.effect,
            threshold: self.mean.threshold,
            n: inputs.n(),
            lags: tests.lags.clone(),
            confidence_level: self.confidence,
            notes,
            warnings: tests.warnings.clone(),
        }
    }
}
