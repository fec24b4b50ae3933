//! The sentences of a conditional test's result: its notes, its warnings, and what it conditioned on.

use super::inputs::{Inputs, X, Y};
use crate::base::format::listed;
use crate::procedure::wording::{LEVEL, ranges, time_phrase};
use crate::regression::{Column, Panel, Regression, Transform};
use crate::settings::CONDITIONAL;
use crate::statistic::conditional::{FitSummary, FitWarning};
use crate::{TestResult, Warning};

/// For each series, phrases for its lags, innovations and volatility, as far as they are among the `columns`.
pub(super) fn lagged_columns(columns: &[Column], names: &[String]) -> Vec<String> {
    let mut phrases = Vec::new();
    for (series, name) in names.iter().enumerate() {
        let columns = columns.iter().filter(|column| column.series == series);
        let values = columns.clone().filter(|column| column.transform == Transform::Identity);
        let mut lags: Vec<usize> = values.map(|column| column.lag).collect();
        lags.sort_unstable();
        lags.dedup();
        if !lags.is_empty() {
            phrases.push(format!("{name} at {}", ranges(&lags)));
        }
        if columns.clone().any(|column| column.transform == Transform::Innovation) {
            phrases.push(format!("the latest innovations of {name}"));
        }
        if columns.clone().any(|column| Transform::VOLATILITIES.contains(&column.transform)) {
            phrases.push(format!("the volatility of {name}"));
        }
    }
    phrases
}

/// Phrases for the functions of time that the regressions on a `panel` have, of the series with these `names`.
pub(crate) fn time_terms(panel: &Panel, names: &[String]) -> Vec<String> {
    let mut phrases = Vec::new();
    phrases.extend(
        panel.has_time_effects().then(|| "the mean of the segments at each time".to_owned()),
    );
    for (series, name) in names.iter().enumerate() {
        let terms = panel.deterministic_terms(series);
        phrases.extend((!terms.is_empty()).then(|| format!("{} of {name}", time_phrase(terms))));
    }
    phrases
}

/// Both kinds of phrase, for what some `regressions` on a `panel` have in any case.
pub(crate) fn forced_columns(
    regressions: &[Regression],
    panel: &Panel,
    names: &[String],
) -> Vec<String> {
    let forced = regressions.iter().flat_map(|one| &one.candidates).filter(|one| one.is_forced());
    [lagged_columns(&Vec::from_iter(forced.map(|one| one.column)), names), time_terms(panel, names)]
        .concat()
}

/// "Conditioned on a, b and c.", with semicolons between phrases.
pub(super) fn conditioned_on(result: &TestResult) -> String {
    let items = &result.conditioned_on;
    if items.is_empty() {
        return "Conditioned on nothing.".to_owned();
    }
    let are_phrases = items.iter().any(|item| item.contains(' '));
    format!("Conditioned on {}.", if are_phrases { items.join("; ") } else { listed(items, "and") })
}

/// Names the given series of which no column was selected.
pub(super) fn unselected(fits: &[FitSummary], inputs: &Inputs<'_>) -> Option<String> {
    let columns = || fits.iter().flat_map(|fit| &fit.conditioned_on);
    let unused = inputs.given().filter(|&series| columns().all(|column| column.series != series));
    let names: Vec<String> = unused.map(|series| inputs.names[series].clone()).collect();
    (!names.is_empty()).then(|| format!("Not selected from given: {}.", listed(&names, "and")))
}

/// The distances of the lags whose entry and fit pass the `test`.
fn lags_where(
    result: &TestResult,
    fits: &[FitSummary],
    test: impl Fn(usize, &FitSummary) -> bool,
) -> Vec<usize> {
    let lag = |entry: usize| result.lags().map_or(0, |lags| lags[entry].unsigned_abs() as usize);
    let mut lags: Vec<usize> = (0..fits.len()).filter(|&k| test(k, &fits[k])).map(lag).collect();
    lags.sort_unstable();
    lags.dedup();
    lags
}

/// How many rows the fits had, whether they are too few, and where there was nothing to test.
pub(super) fn findings(result: &TestResult, fits: &[FitSummary]) -> Vec<String> {
    let rows = || fits.iter().map(|fit| fit.rows);
    let (fewest, most) = (rows().min().unwrap_or(0), rows().max().unwrap_or(0));
    let mut notes = Vec::new();
    if fewest < most && 10 * fewest < 8 * result.n {
        notes.push(format!("The fits have from {fewest} to {most} complete rows."));
    } else if 10 * fewest < 8 * result.n {
        notes.push(format!("The fit has {fewest} complete rows."));
    }

    let dof = fits.iter().map(|fit| fit.dof).max().unwrap_or(0);
    if dof < CONDITIONAL.low_power_dof && result.overall_pvalue > LEVEL {
        notes.push(format!(
            "With only {dof} residual degrees of freedom the test has little power, so a large \
             p-value is weak evidence."
        ));
    }

    let exact = lags_where(result, fits, |_, fit| fit.is_exact);
    if !exact.is_empty() {
        let opening =
            result.lags().map_or("The".to_owned(), |_| format!("At {}, the", ranges(&exact)));
        notes.push(format!(
            "{opening} conditioning variables determine one of the two values exactly. So the other \
             can add nothing, and the p-value is 1."
        ));
    }
    notes
}

/// A warning if x is a function of given series: a linear one of the `collinear` columns, or one that a
/// fit found.
pub(super) fn collinearity(
    collinear: &[Column],
    fits: &[FitSummary],
    inputs: &Inputs<'_>,
) -> Option<Warning> {
    let found = fits.iter().flat_map(|fit| &fit.determinants).filter(|_| collinear.is_empty());
    let mut series: Vec<usize> = collinear.iter().chain(found).map(|c| c.series).collect();
    series.sort_unstable();
    series.dedup();
    series.retain(|&number| number != X);
    let others = series.iter().map(|&number| inputs.names[number].clone()).collect();
    let has_given = series.iter().any(|&number| number != Y);
    has_given.then(|| Warning::Collinear { name: inputs.names[X].clone(), others })
}

fn cause_and_remedy(warning: FitWarning, y: &str) -> String {
    match warning {
        FitWarning::Imputed => format!(
            "too few rows are complete in the columns that help to predict {y}; test a subsample with \
             fewer gaps, or longer segments"
        ),
        FitWarning::Saturated => format!(
            "more terms help to predict {y} than a fit can estimate; pass more rows or less to \
             condition on or, if it is very skewed, its logarithm"
        ),
        FitWarning::Deterministic => format!(
            "{y} is nearly a deterministic, nonlinear function of the conditioning variables, so its \
             residuals may be approximation error; the test needs data with noise in it"
        ),
        FitWarning::LackOfFit => "both depend on the conditioning variables in a way that the fit \
            does not follow; if you know a function of them that acts on both, add that to given"
            .to_owned(),
        FitWarning::Persistent => {
            "the residuals of both series are too persistent for a sample of \
            this length; test their differences"
                .to_owned()
        }
    }
}

/// The warnings of the fits, at the lags that reject.
pub(super) fn warnings(
    result: &TestResult,
    fits: &[FitSummary],
    inputs: &Inputs<'_>,
) -> Vec<Warning> {
    let warning = |kind: FitWarning| {
        let matters = |entry: usize, fit: &FitSummary| {
            fit.warnings.contains(&kind) && result.pvalue[entry] <= LEVEL
        };
        let lags = lags_where(result, fits, matters);
        let place = result.lags().map_or(String::new(), |_| format!(" at {}", ranges(&lags)));
        let reason = cause_and_remedy(kind, &inputs.names[Y]);
        let reason = format!("the rejection{place} may be false, as {reason}");
        (!lags.is_empty()).then_some(Warning::Conditioning { reason })
    };
    FitWarning::ALL.into_iter().filter_map(warning).collect()
}
