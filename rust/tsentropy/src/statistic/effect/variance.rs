//! An effect on the variance. Terms are chosen for the size of the residuals, which has no heavy tail.
//! They are then fitted to the logarithm of their scale.

use super::band::Band;
use super::curve::{CURVE_POINTS, Estimate, shown};
use super::model::{Data, Model};
use super::predictor::Role;
use super::result::{Curve, Effect, Kind};
use super::splines::line;
use super::strength::{is_of_rare_values, percentile_ratio};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::chi_square::survival;
use crate::numeric::moments::{dot, mean};
use crate::numeric::scores::orthogonal_size;
use crate::regression::{Basis, Term};
use crate::settings::EXPLAIN;

/// A floor on an absolute residual over their mean. Rows that are fitted exactly would have no finite
/// logarithm of their scale.
const MIN_RESIDUAL: f64 = 1e-3;

pub(crate) struct Request {
    pub(crate) pvalue: f64,
    pub(crate) rejects: bool,
    /// None to leave out the curves.
    pub(crate) confidence: Option<f64>,
}

pub(crate) struct VarianceEffect {
    pub(crate) effect: Effect,
    /// Whether it depends on a weighted mean of all earlier squared residuals, as under GARCH.
    pub(crate) is_persistent: bool,
    /// Whether its strength compares the rare values of a predictor with its usual one.
    pub(crate) is_of_rare_values: bool,
}

impl VarianceEffect {
    pub(crate) fn none(effect: Effect) -> Self {
        Self { effect, is_persistent: false, is_of_rare_values: false }
    }
}

/// The predictors that matter.
struct Selected {
    /// In order of entry.
    focals: Vec<usize>,
    volatility: Option<usize>,
}

/// A model of the logarithm of the scale.
struct LogScale<'a> {
    model: Model<'a>,
    /// The logarithm of the typical sd, and what each row adds to its error.
    level: f64,
    level_errors: Vec<f64>,
    /// The absolute residuals over their sd.
    standardized: Vec<f64>,
}

fn even_offers(focal: usize) -> Vec<Vec<Term>> {
    [Basis::Absolute, Basis::Even].map(|basis| vec![basis.of_values(&[focal])]).to_vec()
}

impl Model<'_> {
    fn offers_of(&self, focal: usize) -> Vec<Vec<Term>> {
        let mut offers = even_offers(focal);
        offers.push(vec![line(focal)]);
        offers.push(vec![line(focal), Basis::Absolute.of_values(&[focal])]);
        offers.extend(self.splines(focal));
        offers
    }

    /// By forward selection among single lags, unless a volatility that sums them up does better. That goes
    /// with the first focal lag. If nothing enters, the best focal lag stands in.
    fn select(&self) -> Result<Selected> {
        let focals = self.data.with_role(Role::Focal);
        let mut offers = Vec::from_iter(focals.iter().flat_map(|&focal| self.offers_of(focal)));
        let mut model = self.clone();
        if let Some((best, _)) = model.best_of(&offers)? {
            let terms = offers[best].clone();
            offers.retain(|other| other[0].inputs != terms[0].inputs);
            model.add(&terms)?;
        }
        model.add_best(offers, EXPLAIN.linear_margin)?;

        let mut volatility = None;
        if let Some(&number) = self.data.with_role(Role::Volatility).first() {
            let mut with_memory = self.with(&[Basis::Even.of_values(&focals[..1])])?;
            let beside_first = with_memory.trial(&[line(number)])?;
            with_memory.add(&[line(number)])?;
            let beyond = with_memory.trial(&model.terms)?;
            let is_enough =
                beyond.robust < self.data.penalty() * beyond.count.saturating_sub(1).max(1) as f64;
            let is_needed = model.trial(&[line(number)])?.robust > self.data.penalty();
            if is_enough && beside_first.robust > self.data.penalty() {
                return Ok(Selected { focals: focals[..1].to_vec(), volatility: Some(number) });
            }
            volatility = is_needed.then_some(number);
        }
        let mut chosen = Vec::from_iter(model.terms.iter().flat_map(Term::candidates));
        chosen.dedup();
        if chosen.is_empty() {
            chosen.push(focals[0]);
        }
        Ok(Selected { focals: chosen, volatility })
    }

    /// The terms of a volatility: a quadratic in its logarithm.
    fn memory_terms(selected: &Selected) -> Vec<Term> {
        let of = |k: usize| [line(k), Basis::Square.of_values(&[k])];
        selected.volatility.into_iter().flat_map(of).collect()
    }

    fn signed_volatility(&self, selected: &Selected) -> Vec<Term> {
        let signed = self.data.with_role(Role::SignedVolatility).into_iter();
        signed.filter(|_| selected.volatility.is_some()).map(line).collect()
    }

    /// The p-value of odd terms beside a flexible even model, and the sign of their effect.
    fn asymmetry(&self, selected: &Selected) -> Result<(f64, i8)> {
        let mut even = Vec::from_iter(selected.focals.iter().map(|&k| Basis::Even.of_values(&[k])));
        even.extend(Self::memory_terms(selected));
        let mut odd =
            Vec::from_iter(selected.focals.iter().map(|&k| Basis::Sigmoid.of_values(&[k])));
        odd.extend(self.signed_volatility(selected));
        let mut model = self.with(&even)?;
        let improvement = model.trial(&odd)?;
        let score: f64 =
            self.data.regressors(&odd).iter().map(|one| dot(one, &model.fit.residuals)).sum();
        Ok((survival(improvement.robust, improvement.count), if score > 0.0 { 1 } else { -1 }))
    }

    /// The terms of the estimate: the best function of each focal lag, of this `kind`.
    fn estimate_terms(&self, selected: &Selected, kind: Kind) -> Result<Vec<Term>> {
        let mut model = self.with(&Self::memory_terms(selected))?;
        if kind == Kind::Asymmetric {
            model.add_best(
                Vec::from_iter(self.signed_volatility(selected).chunks(1).map(<[_]>::to_vec)),
                0.0,
            )?;
        }
        for &focal in &selected.focals {
            model.add(&[Basis::Even.of_values(&[focal])])?;
            if kind == Kind::Asymmetric {
                let odd =
                    [Basis::Linear, Basis::Sigmoid].map(|basis| vec![basis.of_values(&[focal])]);
                let offers = [&odd[..], &self.splines(focal)].concat();
                let best = model.best_of(&offers)?;
                model.add(best.map_or(&[], |(best, _)| &offers[best]))?;
            }
        }
        Ok(model.terms)
    }
}

impl<'a> LogScale<'a> {
    /// With these `terms` beside a `base` model.
    fn new(base: &Model<'a>, terms: &[Term]) -> Result<Self> {
        let mut absolute = Vec::from_iter(base.data.response.iter().map(|residual| residual.abs()));
        let floor = MIN_RESIDUAL * mean(&absolute);
        absolute.iter_mut().for_each(|value| *value = value.max(floor));
        let mut model = base.with(terms)?;
        let log_scale = model.fit_log_scale(&absolute)?;
        let mut standardized =
            Vec::from_iter(absolute.iter().zip(&log_scale).map(|(a, l)| a * libm::exp(-l)));
        let n = absolute.len() as f64;
        let root_mean_square = (dot(&standardized, &standardized) / n).sqrt();
        standardized.iter_mut().for_each(|value| *value /= root_mean_square);
        Ok(Self {
            level: mean(&log_scale) + libm::log(root_mean_square),
            level_errors: standardized.iter().map(|z| 0.5 * (z * z - 1.0) / n).collect(),
            standardized,
            model,
        })
    }

    fn sd(&self, focal: usize, points: &[f64]) -> Vec<f64> {
        let logarithms = self.model.partial_dependence(focal, points).into_iter();
        logarithms.map(|value| libm::exp(self.level + value)).collect()
    }

    /// The same model with a finer spline of one `focal` lag.
    fn finer(&self, base: &Model<'a>, focal: usize) -> Result<Self> {
        let others = self.model.terms.iter().filter(|term| term.candidates().ne([focal]));
        let mut terms = Vec::from_iter(others.cloned());
        terms.extend(base.with(&terms)?.undersmoothed(focal)?);
        Self::new(base, &terms)
    }

    /// The same model with a kink at the mean of one `focal` lag. An sd that is linear in an absolute value
    /// has one, which a spline would round off.
    fn with_kink(&self, base: &Model<'a>, focal: usize) -> Result<Self> {
        let kink = Basis::Kink(0.0).of_values(&[focal]);
        Self::new(base, &[&self.model.terms[..], &[kink]].concat())
    }

    /// Of one `focal` lag. Its band comes from the `finer` model.
    fn curve(&self, finer: &Self, focal: usize, confidence: f64) -> Curve {
        let data = self.model.data;
        let predictor = &data.predictors[focal];
        let grid = predictor.grid(CURVE_POINTS);
        let Band { lower, upper } =
            finer.model.band((focal, &grid), (finer.level, &finer.level_errors), confidence);
        let [lower, upper] = [lower, upper].map(|end| end.into_iter().map(libm::exp).collect());

        let in_rows = self.sd(focal, &shown(&predictor.values));
        let residuals = &data.response;
        let estimate = Estimate {
            value: self.sd(focal, &grid),
            band: Band { lower, upper },
            line: vec![(dot(residuals, residuals) / residuals.len() as f64).sqrt(); grid.len()],
            partial_residuals: in_rows
                .iter()
                .zip(shown(&self.standardized))
                .map(|(sd, z)| sd * z)
                .collect(),
            grid,
        };
        estimate.in_units(predictor, data.unit)
    }
}

/// The effect of the predictors of some `data`, which are functions of time.
pub(crate) fn shift(
    data: &Data,
    (pvalue, confidence): (f64, f64),
    ctx: Context<'_>,
) -> Result<VarianceEffect> {
    let sizes = orthogonal_size(&data.response);
    let base = Model::new(data, &sizes, vec![1.0; sizes.len()], ctx)?;
    let lines = Vec::from_iter((0..data.predictors.len()).map(line));
    let strength = percentile_ratio(&LogScale::new(&base, &lines)?.model, confidence)?;
    let effect =
        Effect { kind: Kind::Shift, ..Effect::none(pvalue, strength.value, strength.interval) };
    Ok(VarianceEffect::none(effect))
}

/// The effect of the focal lags of some `data`, the likeliest first. Its residuals are not all zero.
pub(crate) fn explain(data: &Data, request: &Request, ctx: Context<'_>) -> Result<VarianceEffect> {
    let sizes = orthogonal_size(&data.response);
    let base = Model::new(data, &sizes, vec![1.0; sizes.len()], ctx)?;
    let mut selected = base.select()?;
    let (asymmetry, sign) = base.asymmetry(&selected)?;
    let [kind, other] = match asymmetry <= EXPLAIN.asymmetry_level {
        true => [Kind::Asymmetric, Kind::Symmetric],
        false => [Kind::Symmetric, Kind::Asymmetric],
    };
    let estimate = LogScale::new(&base, &base.estimate_terms(&selected, kind)?)?;
    let confidence = request.confidence.unwrap_or(0.95);
    let mut strength = percentile_ratio(&estimate.model, confidence)?;
    if let Some(&forecast) = data.with_role(Role::Forecast).first() {
        let terms = [line(forecast), Basis::Square.of_values(&[forecast])];
        let of_garch = percentile_ratio(&LogScale::new(&base, &terms)?.model, confidence)?;
        let is_garch = selected.volatility.is_some() && selected.focals.len() == 1;
        strength = if is_garch { of_garch } else { strength.covering(of_garch) };
    }
    let mut curves = Vec::new();
    selected.focals.sort_by_key(|&focal| data.predictors[focal].lag);
    for &focal in selected.focals.iter().filter(|_| request.confidence.is_some()) {
        let finer = estimate.finer(&base, focal)?;
        if request.rejects {
            curves.push(estimate.curve(&finer.with_kink(&base, focal)?, focal, confidence));
        }
        // The chosen terms may be too stiff, and then they understate the strength.
        let upper = percentile_ratio(&finer.model, confidence)?.interval.1;
        strength.interval.1 = strength.interval.1.max(upper);
    }
    let strength = if request.rejects { strength } else { strength.without_effect(1.0) };
    let mut effect = Effect::none(request.pvalue, strength.value, strength.interval);
    if !request.rejects {
        return Ok(VarianceEffect::none(effect));
    }

    effect.kind = kind;
    let is_in_doubt =
        (EXPLAIN.asymmetry_in_doubt_above..=EXPLAIN.symmetry_in_doubt_below).contains(&asymmetry);
    effect.alternatives.extend(is_in_doubt.then_some(other));
    effect.sign = (kind == Kind::Asymmetric).then_some(sign);
    // With few values on one side of its mean, a predictor's even function is monotone in the data.
    let is_even = kind == Kind::Symmetric && selected.volatility.is_none();
    if let Some(sign) = estimate.model.direction(&selected.focals).filter(|_| is_even) {
        let is_indicator = data.predictors[selected.focals[0]].grid(CURVE_POINTS).len() == 2;
        (effect.kind, effect.sign) = (Kind::Asymmetric, Some(sign));
        effect.alternatives = Vec::from_iter((!is_indicator).then_some(Kind::Symmetric));
    }
    effect.lags = selected.focals.iter().map(|&focal| data.predictors[focal].lag).collect();
    effect.lags.dedup();
    effect.curves = curves;
    Ok(VarianceEffect {
        effect,
        is_persistent: selected.volatility.is_some(),
        is_of_rare_values: is_of_rare_values(&estimate.model)?,
    })
}
