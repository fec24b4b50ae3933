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
    /// Of each batch. They add up to zero.
    scores: Vec<f64>,
    /// At each date, the proportion of the weight that lies before it, and 1 / (2 variance) of the bridge.
    by_date: Vec<(f64, f64)>,
    log_weight: f64,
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
    fn new(signal: &Signal, weight: f64, (all, dates): (&Dates, &[usize])) -> Self {
        let (mut scores, weights) =
            (all.batches.means(&signal.scores), all.batches.means(&signal.weights));
        let (before, total) = cumulative(weights.iter().copied(), dates);
        let total = total.max(f64::MIN_POSITIVE);
        let coefficient = scores.iter().sum::<f64>() / total;
        scores.iter_mut().zip(&weights).for_each(|(score, weight)| *score -= coefficient * weight);

        let variance = dot(&scores, &scores);
        let at_date = |before: f64| {
            let share = before / total;
            let spread = share * (1.0 - share);
            (
                share,
                if spread > MIN_SHARE && variance > 0.0 { 0.5 / (variance * spread) } else { 0.0 },
            )
        };
        Self {
            by_date: before.into_iter().map(at_date).collect(),
            scores,
            log_weight: libm::log(weight),
        }
    }

    fn evidence(&self, signs: &[f32], dates: &[usize]) -> f64 {
        let flipped = self.scores.iter().zip(signs).map(|(score, &sign)| score * f64::from(sign));
        let (mut sums, total) = cumulative(flipped, dates);
        for (sum, (share, scale)) in sums.iter_mut().zip(&self.by_date) {
            *sum = scale * (*sum - share * total).powi(2);
        }
        self.log_weight + log_mean_exp(&sums)
    }
}

impl SlopeChange {
    /// Of at least one term, each with its signal and its weight.
    pub(crate) fn new<'a>(terms: impl Iterator<Item = (&'a Signal, f64)>, all: &Dates) -> Self {
        let stride = all.candidates.len().div_ceil(CHANGE.max_dates);
        let dates = Vec::from_iter(all.candidates.clone().step_by(stride));
        let terms =
            terms.map(|(signal, weight)| Term::new(signal, weight, (all, &dates))).collect();
        Self { terms, dates }
    }

    pub(super) fn batch_count(&self) -> usize {
        self.terms[0].scores.len()
    }

    fn by_term(&self, signs: &[f32]) -> Vec<f64> {
        self.terms.iter().map(|term| term.evidence(signs, &self.dates)).collect()
    }

    /// The logarithm of what each term adds to the statistic of the data.
    pub(crate) fn evidence(&self) -> Vec<f64> {
        self.by_term(&vec![1.0; self.batch_count()])
    }

    pub(super) fn replicate(&self, signs: &[f32]) -> f64 {
        log_sum_exp(&self.by_term(signs))
    }
}
