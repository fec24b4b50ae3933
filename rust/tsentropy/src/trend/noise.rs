//! Stationary noise, which a trend or a break must explain the data better than.

use crate::Result;
use crate::autoregression::burg;
use crate::autoregression::candidate::Candidate;
use crate::autoregression::specification::default_max_order;
use crate::base::execution::Context;
use crate::numeric::linear::subtract_fit;
use crate::numeric::moments::dot;
use crate::settings::CHANGE;

/// The weights on the past in the means that may predict the size of a shock: from ARCH to the
/// persistence of daily returns.
const DECAYS: [f64; 5] = [0.0, 0.5, 0.8, 0.9, 0.95];
/// Keeps the logarithm of an exact fit finite. The values have about unit variance.
const MIN_VARIANCE: f64 = 1e-14;

/// How the noise may depend on its past.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Memory {
    None,
    /// By an autoregression.
    Lags,
    /// On an exponentially weighted mean, as the size of a shock does under GARCH.
    Volatility,
}

/// v[t] = Σ a_k s[t-k] + e[t], with s[t] = decay s[t-1] + (1 - decay) v[t].
#[derive(Debug, Clone, Default)]
pub(crate) struct Noise {
    pub(crate) coefficients: Vec<f64>,
    decay: f64,
    /// That of e.
    pub(crate) variance: f64,
}

impl Noise {
    fn white(values: &[f64]) -> Self {
        Self { variance: dot(values, values) / values.len() as f64, ..Self::default() }
    }

    /// The model of the centred `values` that has the lowest AIC.
    pub(crate) fn select(values: &[f64], memory: Memory, ctx: Context<'_>) -> Result<Self> {
        let (white, other) =
            (Self::white(values), Self::dependent(values, (memory, usize::MAX), ctx)?);
        Ok(if other.aic(values.len()) < white.aic(values.len()) { other } else { white })
    }

    /// The same among those that depend on the past, if the `memory` has any, up to `max_order`.
    pub(crate) fn dependent(
        values: &[f64],
        (memory, max_order): (Memory, usize),
        ctx: Context<'_>,
    ) -> Result<Self> {
        let n = values.len();
        let models = match memory {
            Memory::None => Vec::new(),
            Memory::Lags => {
                Self::autoregressions(values, default_max_order(n, 0).min(max_order), ctx)?
                    .split_off(1)
            }
            Memory::Volatility => DECAYS.map(|decay| Self::volatility(values, decay)).to_vec(),
        };
        let best = models.into_iter().min_by(|a, b| a.aic(n).total_cmp(&b.aic(n)));
        Ok(best.unwrap_or_else(|| Self::white(values)))
    }

    /// Whether they clearly depend on their past.
    pub(crate) fn is_clear(values: &[f64], memory: Memory, ctx: Context<'_>) -> Result<bool> {
        let gain = Self::white(values).aic(values.len())
            - Self::select(values, memory, ctx)?.aic(values.len());
        Ok(gain > CHANGE.bic_margin)
    }

    /// By Burg's method, which does not take the ends of a persistent series for shocks.
    fn autoregressions(values: &[f64], max_order: usize, ctx: Context<'_>) -> Result<Vec<Self>> {
        let models = burg::models(values, max_order, ctx)?.into_iter();
        let noise = |model: Candidate| Self {
            coefficients: model.coefficients,
            decay: 0.0,
            variance: model.variance,
        };
        Ok(models.map(noise).collect())
    }

    fn volatility(values: &[f64], decay: f64) -> Self {
        let past =
            Self { coefficients: vec![0.0], decay, variance: 0.0 }.regressors(values).remove(0);
        let (covariance, spread) = (dot(&past, &values[1..]), dot(&past, &past));
        let slope = (covariance / spread.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let rss = dot(values, values) - slope * (2.0 * covariance - slope * spread);
        Self { coefficients: vec![slope], decay, variance: rss / values.len() as f64 }
    }

    /// The model with the same regressors, for other centred `values`.
    pub(crate) fn fitted_to(&self, values: &[f64], ctx: Context<'_>) -> Result<Self> {
        if self.decay > 0.0 {
            return Ok(Self::volatility(values, self.decay));
        }
        let order = self.order().min(values.len() / 3);
        let mut fitted = Self::autoregressions(values, order, ctx)?.pop().unwrap_or_default();
        fitted.coefficients.resize(self.order(), 0.0);
        Ok(fitted)
    }

    pub(crate) fn order(&self) -> usize {
        self.coefficients.len()
    }

    /// For so many `rows`, up to a constant.
    pub(super) fn aic(&self, rows: usize) -> f64 {
        rows as f64 * libm::log(self.variance.max(MIN_VARIANCE)) + 2.0 * self.order() as f64
    }

    /// n times the variance of the mean of n values.
    pub(crate) fn long_run_variance(&self) -> f64 {
        self.variance / (1.0 - self.coefficients.iter().sum::<f64>()).powi(2)
    }

    fn next_state(&self, states: &[f64], value: f64) -> f64 {
        self.decay * states.last().unwrap_or(&0.0) + (1.0 - self.decay) * value
    }

    /// s at each lag, for the centred `values` from the [`order`](Self::order) on.
    pub(crate) fn regressors(&self, values: &[f64]) -> Vec<Vec<f64>> {
        let mut states = Vec::with_capacity(values.len());
        for &value in values {
            states.push(self.next_state(&states, value));
        }
        let order = self.order();
        (1..=order).map(|lag| states[order - lag..values.len() - lag].to_vec()).collect()
    }

    /// e for the same values.
    pub(crate) fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let (order, mut residuals) = (self.order(), values[self.order()..].to_vec());
        if self.decay > 0.0 {
            subtract_fit(&mut residuals, &self.regressors(values), &self.coefficients);
        } else {
            let lags = Vec::from_iter((1..=order).map(|lag| &values[order - lag..]));
            subtract_fit(&mut residuals, &lags, &self.coefficients);
        }
        residuals
    }

    /// The next value, from its `shock`. It extends the `states` of the earlier ones. Until there
    /// are enough of those, a value is its shock.
    pub(crate) fn step(&self, states: &mut Vec<f64>, shock: f64) -> f64 {
        let mut value = shock;
        if states.len() >= self.order() {
            value +=
                self.coefficients.iter().zip(states.iter().rev()).map(|(a, s)| a * s).sum::<f64>();
        }
        states.push(self.next_state(states, value));
        value
    }
}
