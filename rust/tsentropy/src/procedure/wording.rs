//! Pieces of the sentences that help to read a result.

use crate::base::format::listed;
use crate::regression::{DeterministicTerms, TimeTerms};
use crate::settings::CONDITIONAL;
use crate::{Series, TestResult};

/// The level at which the sentences judge.
pub(super) const LEVEL: f64 = 0.05;

/// Whether some entry is rejected after adjustment.
pub(super) fn rejects_some_entry(result: &TestResult) -> bool {
    let mut adjusted = result.null_distribution.iter().flat_map(|null| &null.maxt_pvalue);
    adjusted.any(|&pvalue| pvalue <= LEVEL)
}

/// Whether the overall test rejects, or some entry does.
pub(super) fn rejects(result: &TestResult) -> bool {
    result.overall_pvalue <= LEVEL || rejects_some_entry(result)
}

/// For a test of lagged predictors of a `target`, if forward demeaning leaves it little power.
pub(super) fn short_segments(target: &Series) -> Option<String> {
    let timeline = target.timeline();
    let is_short = timeline.n() < CONDITIONAL.low_power_segment * timeline.segments().len();
    (timeline.is_segmented() && is_short).then(|| {
        "Each segment has a mean of its own, and in segments this short that costs much of the power. \
         So a large p-value is weak evidence."
            .to_owned()
    })
}

/// Such as "a trend in the mean and 2 shifts in the variance".
pub(super) fn time_phrase(terms: &DeterministicTerms) -> String {
    let of_moment = |(terms, moment): (&TimeTerms, &str)| {
        let mut kinds = Vec::from_iter((!terms.knots.is_empty()).then(|| "a trend".to_owned()));
        match terms.breaks.len() {
            0 => {}
            1 => kinds.push("a shift".to_owned()),
            count => kinds.push(format!("{count} shifts")),
        }
        (!kinds.is_empty()).then(|| format!("{} in the {moment}", kinds.join(" and ")))
    };
    let moments = [(&terms.mean, "mean"), (&terms.scale, "variance")];
    Vec::from_iter(moments.into_iter().filter_map(of_moment)).join(" and ")
}

/// The position of the largest value.
pub(super) fn argmax(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(position, _)| position)
}

/// "lags 1 to 4, 12 and 13", of increasing lags.
pub(crate) fn ranges(lags: &[usize]) -> String {
    let mut items = Vec::new();
    for run in lags.chunk_by(|lag, next| lag + 1 == *next) {
        match run {
            [first, _, .., last] => items.push(format!("{first} to {last}")),
            _ => items.extend(run.iter().map(usize::to_string)),
        }
    }
    format!("{} {}", if lags.len() == 1 { "lag" } else { "lags" }, listed(&items, "and"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lags_read_as_words() {
        assert_eq!(ranges(&[3]), "lag 3");
        assert_eq!(ranges(&[1, 2, 3, 4, 12, 13]), "lags 1 to 4, 12 and 13");
    }
}
