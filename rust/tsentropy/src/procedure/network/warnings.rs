//! The warnings of a network: what was not tested, and which links may be false.

use std::collections::BTreeSet;

use super::notes::{MOST_NAMED, some_of};
use super::request::{NetworkStages, TargetTests};
use super::result::NetworkResult;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::diagnostic::cointegration::Pair;
use crate::diagnostic::segment_scales;
use crate::diagnostic::stationarity::{drift, near_unit_root};
use crate::procedure::record::processing;
use crate::statistic::network::FitWarning;
use crate::{Result, Warning};

/// Why a link to this `target` may be false, and the remedy.
pub(super) fn fit_warnings(warnings: &[FitWarning], target: &str) -> Vec<String> {
    let text = |warning: &FitWarning| match warning {
        FitWarning::Imputed => format!(
            "too few rows are complete in the series that help to predict {target}; use a stretch of \
             time with fewer gaps"
        ),
        FitWarning::Saturated => format!(
            "more terms help to predict {target} than a fit can estimate; pass more rows or, if it is \
             very skewed, its logarithm"
        ),
        FitWarning::Deterministic => format!(
            "{target} is nearly a deterministic, nonlinear function of the past, so its residuals may \
             be approximation error; the test needs data with noise in it"
        ),
    };
    warnings.iter().map(text).collect()
}

impl NetworkStages<'_> {
    /// Of the targets without a model, and of the pairs without enough shared rows.
    fn untested(&self, tests: &[TargetTests]) -> Vec<Warning> {
        let unfitted = tests.iter().filter(|one| one.pvalues.is_empty());
        let unfitted = some_of(unfitted.map(|one| self.name(one.target)));
        let mut apart = Vec::new();
        for one in tests.iter().filter(|one| !one.pvalues.is_empty()) {
            let sources = self.sources().filter(|&s| s != one.target && one.pvalues[s].is_nan());
            apart.extend(sources.map(|s| format!("{} -> {}", self.name(s), self.name(one.target))));
        }

        let mut reasons = Vec::new();
        reasons.extend((!unfitted.is_empty()).then(|| format!(
            "too few values of {unfitted} follow an observed one, so no link to that was tested; \
             resample the panel to a step at which every series has values"
        )));
        reasons.extend((!apart.is_empty()).then(|| {
            let apart = some_of(apart);
            format!(
                "too few rows are complete to test {apart}; pass series that overlap for longer"
            )
        }));
        reasons.into_iter().map(|reason| Warning::UndefinedStatistic { reason }).collect()
    }

    /// One for each set of series that determine each other.
    fn collinear(&self, tests: &[TargetTests]) -> Vec<Warning> {
        let (mut seen, mut warnings) = (BTreeSet::new(), Vec::new());
        for (source, others) in tests.iter().flat_map(|one| &one.collinear) {
            let others = BTreeSet::from_iter(others.iter().copied());
            if seen.insert(BTreeSet::from_iter(others.iter().copied().chain([*source]))) {
                let others = others.into_iter().map(|number| self.name(number)).collect();
                warnings.push(Warning::Collinear { name: self.name(*source), others });
            }
        }
        warnings
    }

    /// One for each cause and target, of the links that may be false.
    fn doubtful_links(result: &NetworkResult, tests: &[TargetTests]) -> Vec<Warning> {
        let linked = result.linked_pairs();
        let mut reasons = BTreeSet::new();
        for one in tests {
            let found =
                one.candidates.iter().filter(|found| linked.contains(&(found.source, one.target)));
            reasons.extend(found.flat_map(|found| &found.doubts).map(|cause| (one.target, cause)));
        }
        let warning = |(target, cause): (usize, _)| Warning::Conditioning {
            reason: format!("the links to {} may be false, as {cause}", result.names[target]),
        };
        reasons.into_iter().map(warning).collect()
    }

    /// Of the links whose target shares too few rows with a third series to be conditioned on it.
    fn unconditioned(&self, result: &NetworkResult, tests: &[TargetTests]) -> Option<Warning> {
        let (mut links, mut short) = (Vec::new(), BTreeSet::new());
        for link in &result.links {
            let of_target = tests.iter().filter(|one| one.target == link.target);
            let others = of_target.flat_map(|one| &one.unconditioned);
            let others = Vec::from_iter(others.filter(|&&other| other != link.source));
            links.extend((!others.is_empty()).then(|| result.arrow(link)));
            short.extend(others);
        }
        let short = some_of(short.into_iter().map(|&number| self.name(number)));
        (!links.is_empty()).then(|| Warning::Conditioning {
            reason: format!(
                "{} may be indirect, as too few rows have {short} to condition on that; test the \
                 stretch of time that all the series cover",
                some_of(links)
            ),
        })
    }

    /// Of the links between two series whose segments differ in scale.
    fn unequal_scales(&self, result: &NetworkResult) -> Option<Warning> {
        let differ = Vec::from_iter(self.panel.iter().map(|one| segment_scales::differ(one)));
        let links = result.links.iter().filter(|link| differ[link.source] && differ[link.target]);
        let links = some_of(links.map(|link| result.arrow(link)));
        (!links.is_empty()).then(|| Warning::Conditioning {
            reason: format!(
                "{links} may be false, as the segments differ so much in scale that a few outweigh the \
                 rest; divide each segment of each series by its standard deviation"
            ),
        })
    }

    /// Of the sources of links that may have a unit root, and of any series that drifts.
    fn unit_roots(&self, result: &NetworkResult) -> Result<Option<Warning>> {
        let sources = BTreeSet::from_iter(result.links.iter().map(|link| link.source));
        let (mut names, mut slope) = (Vec::new(), f64::INFINITY);
        for &number in &self.members.numbers {
            let check = if sources.contains(&number) { near_unit_root } else { drift };
            if let Some(own) = check(Sample::of(self.panel[number], None)?)? {
                names.push(self.name(number));
                slope = slope.min(own);
            }
        }
        Ok(match names.len() {
            0 => None,
            1 => Some(Warning::Wandering { name: some_of(names), slope }),
            _ => Some(Warning::Wandering { name: format!("each of {}", some_of(names)), slope }),
        })
    }

    /// Of the first link whose source may have a unit root, and is cointegrated with its target.
    fn cointegration(&self, result: &NetworkResult, ctx: Context<'_>) -> Result<Option<Warning>> {
        for link in &result.links {
            let (source, target) = (self.panel[link.source], self.panel[link.target]);
            if near_unit_root(Sample::of(source, None)?)?.is_some()
                && let Some(pair) = Pair::new(source, target)?
                && let Some(slope) = pair.slope(ctx)?
            {
                let [x, y] = [link.source, link.target].map(|number| self.name(number));
                return Ok(Some(Warning::Cointegrated { x, y, slope }));
            }
        }
        Ok(None)
    }

    /// Of the first few series that were filled in, and of those that were filtered.
    fn processed(&self, result: &NetworkResult, ctx: Context<'_>) -> Result<Vec<Warning>> {
        let linked =
            BTreeSet::from_iter(result.links.iter().flat_map(|link| [link.source, link.target]));
        let found = ctx.map(self.members.numbers.len(), |member| {
            let number = self.members.numbers[member];
            processing((self.panel[number], &self.name(number)), linked.contains(&number), ctx)
        })?;
        let (mut filled, mut filtered) = (Vec::new(), Vec::new());
        for warning in found.into_iter().flatten() {
            match warning {
                Warning::Filtered { name } => filtered.push(name),
                other => filled.push(other),
            }
        }
        filled.truncate(MOST_NAMED);
        let each = if filtered.len() > 1 { "each of " } else { "" };
        let name = (!filtered.is_empty()).then(|| format!("{each}{}", some_of(filtered)));
        Ok(filled.into_iter().chain(name.map(|name| Warning::Filtered { name })).collect())
    }

    pub(super) fn warnings(
        &self,
        result: &NetworkResult,
        tests: &[TargetTests],
        ctx: Context<'_>,
    ) -> Result<Vec<Warning>> {
        let mut warnings = self.members.warnings.clone();
        warnings.extend(self.untested(tests));
        warnings.extend(self.collinear(tests));
        warnings.extend(Self::doubtful_links(result, tests));
        warnings.extend(self.unconditioned(result, tests));
        warnings.extend(self.unequal_scales(result));
        // Their remedies contradict each other.
        match self.cointegration(result, ctx)? {
            Some(warning) => warnings.push(warning),
            None => warnings.extend(self.unit_roots(result)?),
        }
        warnings.extend(self.processed(result, ctx)?);
        let had_ties = self.members.series.iter().any(|one| one.had_ties());
        warnings.extend(had_ties.then_some(Warning::TiesUnderLevels));
        Ok(warnings)
    }
}
