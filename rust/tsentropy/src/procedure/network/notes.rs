//! The notes of a network's result.

use std::collections::BTreeSet;

use super::request::{NetworkStages, TargetTests};
use super::result::{Link, NetworkResult};
use crate::base::format::listed;
use crate::procedure::wording::short_segments;
use crate::regression::Panel;

/// The most series or pairs that one sentence names.
pub(super) const MOST_NAMED: usize = 5;

const CAVEAT: &str = "A link says that the past of the source helps to predict the target, given the \
    rest of the panel. A cause outside the panel or beyond the largest lag, slow sampling or \
    measurement error can make one that is not causal.";

/// "a, b and 7 more".
pub(super) fn some_of(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_NAMED + 1 {
        let more = items.split_off(MOST_NAMED).len();
        items.push(format!("{more} more"));
    }
    listed(&items, "and")
}

impl NetworkResult {
    pub(super) fn linked_pairs(&self) -> BTreeSet<(usize, usize)> {
        self.links.iter().map(|link| (link.source, link.target)).collect()
    }

    pub(super) fn arrow(&self, link: &Link) -> String {
        format!("{} -> {}", self.names[link.source], self.names[link.target])
    }
}

impl NetworkStages<'_> {
    pub(super) fn name(&self, number: usize) -> String {
        self.members.names[number].clone()
    }

    /// Of the sources that hide each other, so that neither makes a link.
    fn rivals(&self, result: &NetworkResult, tests: &[TargetTests]) -> Option<String> {
        let linked = result.linked_pairs();
        let mut hidden = Vec::new();
        for TargetTests { target, rivals, .. } in tests {
            for pair in rivals.iter().map(|&(source, rival)| [source, rival]) {
                if pair.iter().all(|&one| !linked.contains(&(one, *target))) {
                    let [source, rival] = pair.map(|number| self.name(number));
                    hidden.push(format!("({source} or {rival}) -> {}", self.name(*target)));
                }
            }
        }
        (!hidden.is_empty()).then(|| {
            format!(
                "Collinear sources hide each other, so these are not among the links: {}. The data cannot \
                 say which of the two predicts. Leave one out, or pass their mean.",
                some_of(hidden)
            )
        })
    }

    /// Of the functions of time that the regressions on its `panel` have.
    pub(super) fn time_terms(&self, panel: &Panel) -> Option<String> {
        if panel.has_time_effects() {
            return Some("The tests allow for the mean of the segments at each time.".to_owned());
        }
        let members = self.members.numbers.iter().enumerate();
        let moving = members.filter(|&(member, _)| !panel.deterministic_terms(member).is_empty());
        let names = some_of(moving.map(|(_, &number)| self.name(number)));
        (!names.is_empty()).then(|| format!("The tests allow for a trend or a break in: {names}."))
    }

    pub(super) fn notes(
        &self,
        result: &NetworkResult,
        tests: &[TargetTests],
        with_outliers: &[&str],
    ) -> Vec<String> {
        let mut notes = Vec::from_iter(self.rivals(result, tests));
        let left_out = (0..self.panel.len()).filter(|one| !self.members.numbers.contains(one));
        let left_out = some_of(left_out.map(|number| self.name(number)));
        notes.extend((!left_out.is_empty()).then(|| format!("Left out: {left_out}.")));
        if self.options.max_lag.is_none() {
            let (chosen, searched) = (result.max_lag, self.searched_lags());
            notes.push(format!(
                "The largest lag, {chosen}, was chosen by a search up to lag {searched}."
            ));
        }
        let at_limit = result.links.iter().filter(|link| link.lags.contains(&result.max_lag));
        let at_limit = some_of(at_limit.map(|link| result.arrow(link)));
        if !at_limit.is_empty() {
            notes.push(format!(
                "At the largest lag tested: {at_limit}. Farther lags may matter too, so try a larger \
                 max_lag."
            ));
        }
        let has_lost_rows = |one: &&TargetTests| {
            one.rows > 0 && 10 * one.rows < 8 * self.panel[one.target].values().len()
        };
        let shortened = tests.iter().filter(has_lost_rows);
        let shortened =
            some_of(shortened.map(|one| format!("{} ({})", self.name(one.target), one.rows)));
        if !shortened.is_empty() {
            notes.push(format!(
                "These targets have fewer rows at which their predictors are known: {shortened}."
            ));
        }
        let with_outliers = some_of(with_outliers.iter().map(|&name| name.to_owned()));
        if !with_outliers.is_empty() {
            notes.push(format!(
                "The kinds, signs and strengths leave out outliers of: {with_outliers}."
            ));
        }
        notes.extend(self.members.series.iter().find_map(|one| short_segments(one)));
        notes.extend((!result.links.is_empty()).then(|| CAVEAT.to_owned()));
        notes
    }
}
