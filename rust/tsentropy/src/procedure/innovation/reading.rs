//! What the result of an innovation test says, in plain words.

use super::model::Model;
use crate::autoregression::terms::Terms;
use crate::autoregression::vector::VectorRows;
use crate::procedure::wording::{LEVEL, ranges, strongest};
use crate::statistic::innovation::Part;
use crate::{Adjustment, Parts, Result, TestResult};

/// Whether each of the two ways to read the test rejects.
#[derive(Clone, Copy)]
pub(super) struct Verdicts {
    overall: bool,
    some_lag: bool,
}

impl Verdicts {
    pub(super) fn of(result: &TestResult) -> Result<Self> {
        let adjusted = result.adjusted_pvalue(Adjustment::MaxT)?;
        let some_lag = adjusted.iter().any(|&pvalue| pvalue <= LEVEL);
        Ok(Self { overall: result.overall_pvalue <= LEVEL, some_lag })
    }

    pub(super) fn either(self) -> bool {
        self.overall || self.some_lag
    }
}

fn meaning(part: Part) -> &'static str {
    match part {
        Part::Fine | Part::Coarse | Part::Product => {
            "the level of the past, which moves the mean or the spread in a way that no linear \
             model does"
        }
        Part::Variance => "clustered volatility, or a shift in variance within the record",
    }
}

/// Names the lag with the highest score, and the kind of part that gave it. The other kind is named
/// too if it rejects by itself.
fn evidence(result: &TestResult, parts: &Parts, place: impl Fn(i64) -> String) -> String {
    let position = strongest(result.statistic.iter().copied());
    let scores = &parts.score[position * Part::ALL.len()..][..Part::ALL.len()];
    let main = meaning(Part::ALL[strongest(scores.iter().copied())]);
    let place = place(result.lags().map_or(0, |lags| lags[position]));
    let mut text = format!("The evidence is strongest at {place}. It points to {main}.");

    let rejecting = Part::ALL.into_iter().zip(&parts.pvalue).filter(|&(_, &p)| p <= LEVEL);
    if let Some(other) = rejecting.map(|(part, _)| meaning(part)).find(|&words| words != main) {
        text += &format!(" There are also signs of {other}.");
    }
    text
}

fn linear_model(Model { terms, max_order, .. }: &Model) -> String {
    match terms {
        Terms::UpTo(order) => format!(
            "The linear model is an autoregression of order {order}, which AIC chose from 1 to \
             {max_order}."
        ),
        Terms::Chosen(rows) => {
            let mut lags = rows.lags().to_vec();
            lags.sort_unstable();
            let lags: Vec<String> = lags.iter().map(usize::to_string).collect();
            format!(
                "The linear model is an autoregression on lag(s) {}, fitted to the {} rows that are \
                 complete.",
                lags.join(", "),
                rows.positions().len()
            )
        }
    }
}

pub(super) fn notes(result: &TestResult, model: &Model, verdicts: Verdicts) -> Vec<String> {
    let mut notes = vec![linear_model(model)];
    notes.extend(findings(result, verdicts, |lag| format!("lag {lag}")));
    notes
}

pub(super) fn notes_of_pair(
    result: &TestResult,
    rows: &VectorRows,
    [x, y]: [&str; 2],
    verdicts: Verdicts,
) -> Vec<String> {
    let mut lags = rows.lags().to_vec();
    lags.sort_unstable();
    let mut notes = vec![format!(
        "The linear model is a vector autoregression on {}, fitted to {} rows. Only the links \
         between the two are tested: for its own past, test each series alone.",
        ranges(&lags),
        rows.slots().len()
    )];
    notes.extend(findings(result, verdicts, |lag| {
        let (leader, follower) = if lag > 0 { (x, y) } else { (y, x) };
        format!("lag {lag}, where {leader} leads {follower}")
    }));
    notes
}

/// Where the evidence lies, given the words for a lag, and why the two verdicts may differ.
fn findings(result: &TestResult, verdicts: Verdicts, place: impl Fn(i64) -> String) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(parts) = &result.parts
        && verdicts.either()
    {
        notes.push(evidence(result, parts, place));
    }

    if verdicts.overall && !verdicts.some_lag {
        notes.push(
            "No one lag holds up after adjustment, yet the overall test rejects: it adds up the \
             evidence and favours the nearest lags, while the adjustment treats all lags alike."
                .to_owned(),
        );
    } else if verdicts.some_lag && !verdicts.overall {
        notes.push(
            "A lag holds up after adjustment, yet the overall test does not reject: it favours \
             the nearest lags and so can miss a far one, while the adjustment treats all lags alike. \
             Each holds its level, but taking the better of the two does not."
                .to_owned(),
        );
    }
    notes
}
