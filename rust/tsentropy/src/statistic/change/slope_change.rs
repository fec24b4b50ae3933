//! A change in the coefficient of any of some terms, by the cumulative sums of their scores.
//!
//! While a coefficient is constant, those form a Brownian bridge. Replicates flip the signs of the
//! residuals and keep the regressors, as in Hansen (2000).

use super::dates::{Dates, log_mean_exp, log_sum_exp};
use crate::numeric::moments::dot;
use crate::settings::CHANGE;
use crate::trend::Signal;

/// With less of a term's weight on one side, a date says nothing of it.
const MIN_SHARE: f64 = 1e-6;

struct Term {
    /// Of each batch, scaled to the variance of their sum.
    scores: Vec<f64>,
    /// At each date, the proportion of the weight that lies before it, and 1 / (2 variance) of the
    /// bridge.
    by_date: Vec<(f64, f64)>,
    log_weight: f64,
    /// That of the data.
    evidence: f64,
}

pub(crate) struct SlopeChange {
    terms: Vec<Term>,
    dates: Vec<usize>,
}

/// The sum of the `values` before each of the increasing `dates`, and the sum of all.
fn cumulative(values: impl Iterator<Item = f64>, dates: &[usize]) -> (Vec<f64>, f64) {
    let (mut sums, mut sum) = (Vec::with_capacity(dates.len()), 0.0);
    for (batch, value) in values.enumerate() {
        if dates.get(sums.len()) == Some(&batch) {
            sums.push(sum);
        }
        sum += value;
    }
    (sums, sum)
}

impl Term {
    /// The errors of the `signal` have a variance of 1.
    fn new(signal: &Signal, weight: f64, (all, dates): (&Dates, &[usize])) -> Self {
        let [scores, weights] =
            [&signal.scores, &signal.weights].map(|by_row| all.batches.sums(by_row));
        let (before, total) = cumulative(weights.iter().copied(), dates);
        let total = total.max(f64::MIN_POSITIVE);
        let coefficient = scores.iter().sum::<f64>() / total;

        // These are the HC2 residuals. Their variance is too small if rare values happen not to
        // coincide, so it is raised to the classical one.
        let residual = |(score, weight): (&f64, &f64)| {
            (score - coefficient * weight) / (1.0 - weight / total).max(MIN_SHARE).sqrt()
        };
        let mut residuals = Vec::from_iter(scores.iter().zip(&weights).map(residual));
        let robust = dot(&residuals, &residuals).max(f64::MIN_POSITIVE);
        let variance = robust.max(total);
        residuals.iter_mut().for_each(|value| *value *= variance.sqrt() / robust.sqrt());

        let at_date = |before: f64| {
            let share = before / total;
            let spread = share * (1.0 - share);
            (share, if spread > MIN_SHARE { 0.5 / (variance * spread) } else { 0.0 })
        };
        let by_date = before.into_iter().map(at_date).collect();
        let term =
            Self { scores: residuals, by_date, log_weight: libm::log(weight), evidence: 0.0 };
        Self { evidence: term.evidence_of(scores.into_iter(), dates), ..term }
    }

    /// The logarithm of what it adds to the statistic, with these `scores`.
    fn evidence_of(&self, scores: impl Iterator<Item = f64>, dates: &[usize]) -> f64 {
        let (mut sums, total) = cumulative(scores, dates);
        for (sum, (share, scale)) in sums.iter_mut().zip(&self.by_date) {
            *sum = scale * (*sum - share * total).powi(2);
        }
        self.log_weight + log_mean_exp(&sums)
    }
}

impl SlopeChange {
    /// Of at least one term, each with its signal and its weight.
    pub(crate) fn new(terms: impl Iterator<Item = (Signal, f64)>, all: &Dates) -> Self {
        let stride = all.candidates.len().div_ceil(CHANGE.max_dates);
        let dates = Vec::from_iter(all.candidates.clone().step_by(stride));
        let terms =
            terms.map(|(signal, weight)| Term::new(&signal, weight, (all, &dates))).collect();
        Self { terms, dates }
    }

    pub(super) fn batch_count(&self) -> usize {
        self.terms[0].scores.len()
    }

    /// The logarithm of what each term adds to the statistic of the data.
    pub(crate) fn evidence(&self) -> Vec<f64> {
        self.terms.iter().map(|term| term.evidence).collect()
    }

    pub(super) fn observed(&self) -> f64 {
        log_sum_exp(&self.evidence())
    }

    pub(super) fn replicate(&self, signs: &[f32]) -> f64 {
        let of_term = |term: &Term| {
            let flipped =
                term.scores.iter().zip(signs).map(|(score, &sign)| score * f64::from(sign));
            term.evidence_of(flipped, &self.dates)
        };
        log_sum_exp(&Vec::from_iter(self.terms.iter().map(of_term)))
    }
}
