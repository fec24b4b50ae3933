//! What the result of a conditional test says, in plain words.

use super::finding::Finding;
use super::record::Cast;
use crate::conditioning::Doubt;
use crate::procedure::wording::{LEVEL, listed, ranges, strongest};
use crate::statistic::conditional::Part;
use crate::{TestResult, Warning};

fn meaning(part: Part, x: &str, y: &str) -> String {
    match part {
        Part::Slope => format!("the mean of {y} rising or falling with {x}"),
        Part::Bend | Part::Fine => format!("the mean of {y} following {x} along a curve"),
        Part::Product => format!("an effect of {x} on {y} that turns on what was conditioned on"),
        Part::Variance => format!("the spread of {y} changing with the size of {x}"),
        Part::Leverage => format!("the spread of {y} rising or falling with {x}"),
    }
}

/// If the test rejects, names the lag with the highest score and the part that gave it.
pub(super) fn evidence(result: &TestResult, x: &str, y: &str) -> Option<String> {
    let parts = result.parts.as_ref().filter(|_| result.overall_pvalue <= LEVEL)?;
    let entry = strongest(result.statistic.iter().copied());
    let scores = &parts.score[entry * Part::ALL.len()..][..Part::ALL.len()];
    // The fine part sees a straight line too, so it is named only if it sees clearly more.
    let evidence =
        |(part, &score): (Part, &f64)| if part == Part::Fine { 0.75 * score } else { score };
    let main = Part::ALL[strongest(Part::ALL.into_iter().zip(scores).map(evidence))];
    let opening = match result.lags() {
        Some(lags) => format!("The evidence is strongest at lag {}. It", lags[entry]),
        None => "The evidence".to_owned(),
    };
    Some(format!("{opening} points to {}.", meaning(main, x, y)))
}

/// The lags, from 1, whose finding passes the `test`.
fn lags_where(findings: &[Finding], test: impl Fn(usize, &Finding) -> bool) -> Vec<usize> {
    (0..findings.len())
        .filter(|&entry| test(entry, &findings[entry]))
        .map(|entry| entry + 1)
        .collect()
}

/// How many rows the fits had, and where there was nothing to test.
pub(super) fn fits(result: &TestResult, findings: &[Finding]) -> Vec<String> {
    let rows = || findings.iter().map(|finding| finding.rows);
    let (fewest, most) = (rows().min().unwrap_or(0), rows().max().unwrap_or(0));
    let mut notes = Vec::new();
    if fewest < most && 10 * fewest < 8 * result.n {
        notes.push(format!("The fits have from {fewest} to {most} complete rows."));
    } else if 10 * fewest < 8 * result.n {
        notes.push(format!("The fit has {fewest} complete rows."));
    }

    let exact = lags_where(findings, |_, finding| finding.is_exact);
    if !exact.is_empty() {
        let opening = match result.lags() {
            Some(_) => format!("At {}, what", ranges(&exact)),
            None => "What".to_owned(),
        };
        notes.push(format!(
            "{opening} was conditioned on fixes one of the two values exactly. So the other can add \
             nothing, and the p-value is 1."
        ));
    }
    notes
}

/// "Conditioned on a, b and c.", with semicolons between phrases.
pub(super) fn conditions(result: &TestResult) -> String {
    let items = &result.conditioned_on;
    let are_phrases = items.iter().any(|item| item.contains(' '));
    format!("Conditioned on {}.", if are_phrases { items.join("; ") } else { listed(items) })
}

fn cause_and_remedy(doubt: Doubt, y: &str) -> String {
    match doubt {
        Doubt::Gaps => format!(
            "too few rows are complete in the columns that help to predict {y}; test a stretch with \
             fewer gaps, or longer segments"
        ),
        Doubt::Crowded => format!(
            "more terms help to predict {y} than a fit has room for; pass more rows or less to \
             condition on or, if it is very skewed, its logarithm"
        ),
        Doubt::Noiseless => format!(
            "what was conditioned on all but fixes {y}, along a curve, so what is left may be the \
             error of the fitted curve; the test needs data with noise in it"
        ),
        Doubt::Leftover => "both depend on what was conditioned on in a way that the fit does not \
            follow; if you know a function of it that acts on both, add that to what is given"
            .to_owned(),
        Doubt::Memory => "what is left of both series changes too slowly for a record of this \
            length; test their differences"
            .to_owned(),
    }
}

/// A doubt matters only where the test rejects.
pub(super) fn warnings(result: &TestResult, findings: &[Finding], cast: &Cast<'_>) -> Vec<Warning> {
    let warning = |doubt: Doubt| {
        let matters = |entry: usize, finding: &Finding| {
            finding.doubts.contains(&doubt) && result.pvalue[entry] <= LEVEL
        };
        let lags = lags_where(findings, matters);
        let place = result.lags().map_or(String::new(), |_| format!(" at {}", ranges(&lags)));
        let reason = cause_and_remedy(doubt, &cast.names[0]);
        let reason = format!("the rejection{place} may be false, as {reason}");
        (!lags.is_empty()).then_some(Warning::Conditioning { reason })
    };
    Doubt::ALL.into_iter().filter_map(warning).collect()
}
