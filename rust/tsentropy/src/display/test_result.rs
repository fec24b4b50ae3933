//! A test's result as a table with its verdict.

use std::fmt;
use std::ops::RangeInclusive;

use super::table::{Column, Table, column, number, numbers, pvalue};
use crate::base::format::significant_digits;
use crate::inference::one_bound_each;
use crate::{Adjustment, Labels, Result, Tail, TestResult};

/// The level of a printout's critical values and verdict.
pub const LEVEL: f64 = 0.05;

/// The mark of an entry that is rejected after adjustment, and of one that is rejected only by its
/// own p-value.
const ADJUSTED: &str = "*";
const UNADJUSTED: &str = "+";
/// The lags that a line of the key lists.
const MOST_LISTED: usize = 20;

const SAME_TIME: &str = "Lag 0 tests dependence at the same time, which has no direction.";

fn marks(pvalues: &[f64], adjusted: &[f64]) -> Vec<&'static str> {
    let mark = |(&own, &adjusted): (&f64, &f64)| match (own <= LEVEL, adjusted <= LEVEL) {
        (_, true) => ADJUSTED,
        (true, false) => UNADJUSTED,
        (false, false) => "",
    };
    pvalues.iter().zip(adjusted).map(mark).collect()
}

/// Such as ": lags 2, 5".
fn listing(lags: &[i64]) -> String {
    let noun = if lags.len() == 1 { "lag" } else { "lags" };
    let shown: Vec<_> = lags.iter().take(MOST_LISTED).map(i64::to_string).collect();
    let rest = lags.len() - shown.len();
    let more = if rest > 0 { format!(" and {rest} more") } else { String::new() };
    format!(": {noun} {}{more}", shown.join(", "))
}

/// A line for each mark in use. A single entry has no adjustment, and its verdict is the key.
fn key_to_marks(marks: &[&str], lags: Option<&[i64]>) -> Vec<String> {
    let line = |(mark, meaning): (&str, &str)| {
        let marked = lags.map(|lags| {
            let with_mark = lags.iter().zip(marks).filter(|(_, own)| **own == mark);
            listing(&with_mark.map(|(&lag, _)| lag).collect::<Vec<_>>())
        });
        format!("{mark} Rejected at the 5% level {meaning}{}.", marked.unwrap_or_default())
    };
    let meanings = [(ADJUSTED, "after adjustment"), (UNADJUSTED, "only before adjustment")];
    let in_use = meanings.into_iter().filter(|(mark, _)| marks.len() > 1 && marks.contains(mark));
    in_use.map(line).collect()
}

fn label_columns(labels: &Labels, symbol: &str) -> Vec<Column> {
    let short = |&value: &f64| significant_digits(value, 4);
    match labels {
        Labels::Lags(lags) => vec![column("lag", lags)],
        Labels::Grid { dimensions, epsilons } => vec![
            column("dimension", dimensions.iter().flat_map(|m| vec![m; epsilons.len()])),
            column("epsilon", epsilons.repeat(dimensions.len()).iter().map(short)),
        ],
        Labels::Bandwidths(bandwidths) => vec![column("bandwidth", bandwidths.iter().map(short))],
        Labels::Statistics(statistics) => vec![column("name", statistics)],
        Labels::Names(names) => vec![column("name", names)],
        Labels::Single => vec![column("name", [symbol])],
    }
}

/// The columns of a test's table, with a row per entry. The critical `bounds` are at [`LEVEL`].
/// The last column has no heading, and marks the rejections.
pub fn test_columns(
    labels: &Labels,
    symbol: &str,
    statistic: &[f64],
    tails: &[Tail],
    bounds: &[RangeInclusive<f64>],
    pvalues: &[f64],
    adjusted: &[f64],
) -> Vec<Column> {
    // Named statistics each have a scale of their own, and so no common number of decimals.
    let cells = |values: &[f64]| match labels {
        Labels::Statistics(_) | Labels::Names(_) => values.iter().copied().map(number).collect(),
        _ => numbers(values),
    };
    let mut columns = label_columns(labels, symbol);
    let heading = if *labels == Labels::Single { "statistic" } else { symbol };
    columns.push(column(heading, cells(statistic)));
    if tails.contains(&Tail::TwoSided) {
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().map(|b| (b.start(), b.end())).unzip();
        columns.extend([column("2.5%", cells(&lower)), column("97.5%", cells(&upper))]);
    } else {
        let is_absolute = tails.iter().all(|&tail| tail == Tail::Absolute);
        let heading = if is_absolute { "|5% critical|" } else { "5% critical" };
        columns.push(column(heading, cells(&one_bound_each(bounds, tails))));
    }
    columns.push(column("p-value", pvalues.iter().copied().map(pvalue)));
    if pvalues.len() > 1 {
        columns.push(column("adjusted p", adjusted.iter().copied().map(pvalue)));
    }
    columns.push(column("", marks(pvalues, adjusted)));
    columns
}

pub fn verdict(overall_pvalue: f64) -> String {
    let overall = pvalue(overall_pvalue);
    let verdict = if overall_pvalue <= LEVEL { "rejected" } else { "not rejected" };
    format!("Overall p-value {overall}: the null hypothesis is {verdict} at the 5% level.")
}

/// The name of a part, with what it is sensitive to unless the name says that.
fn described(part: &str) -> String {
    let meaning = match part {
        "fine" => "local shape",
        "coarse" => "smooth shape",
        "bend" => "U shape",
        "product" => "interaction",
        "leverage" => "asymmetric variance",
        _ => return part.to_owned(),
    };
    format!("{part} ({meaning})")
}

pub fn part_pvalues(names: &[impl fmt::Display], pvalues: &[f64]) -> String {
    let with_pvalue = |(name, &p)| format!("{} {}", described(&format!("{name}")), pvalue(p));
    let listed = Vec::from_iter(names.iter().zip(pvalues).map(with_pvalue));
    format!("A score combines several statistics. Their own p-values: {}.", listed.join(", "))
}

/// Such as "n = 240 in 3 segments, 49 missing".
pub fn sample_size(n: usize, segments: usize, missing: u64) -> String {
    let segments = if segments > 1 { format!(" in {segments} segments") } else { String::new() };
    let missing = if missing > 0 { format!(", {missing} missing") } else { String::new() };
    format!("n = {n}{segments}{missing}")
}

/// The sign convention for the lags between two series of these names.
pub fn lag_direction(x: &str, y: &str) -> String {
    format!("At a positive lag {x} leads {y}, and at a negative one {y} leads {x}.")
}

/// The columns, and the key to their marks.
fn columns_and_key(result: &TestResult) -> Result<(Vec<Column>, Vec<String>)> {
    let TestResult { labels, symbol, statistic, tails, pvalue, null_distribution, .. } = result;
    let bounds = result.critical_bounds(1.0 - LEVEL)?;
    let method = if null_distribution.is_some() { Adjustment::MaxT } else { Adjustment::Holm };
    let adjusted = result.adjusted_pvalue(method)?;
    let columns = test_columns(labels, symbol, statistic, tails, &bounds, pvalue, &adjusted);
    Ok((columns, key_to_marks(&marks(pvalue, &adjusted), result.lags())))
}

/// Where the p-values come from.
fn calibration(result: &TestResult) -> String {
    let Some(null) = &result.null_distribution else { return "asymptotic".to_owned() };
    let choices: String = null.choices.iter().map(|(name, n)| format!(", {name} = {n}")).collect();
    format!("{} {} replicates{choices}, seed {}", null.n_resamples, null.model, null.seed)
}

/// The hypothesis, a row per entry, the verdict at the 5% level, some `findings`, and any notes and warnings.
pub(super) fn table(result: &TestResult, findings: impl IntoIterator<Item = String>) -> Table {
    let size = sample_size(result.n, result.segments, result.missing);
    let preface = vec![
        result.title.clone(),
        format!("Null hypothesis: {}.", result.hypothesis()),
        format!("{size}, {}", calibration(result)),
    ];
    // The fields are public, so they may no longer fit together.
    let (columns, key) = columns_and_key(result)
        .unwrap_or_else(|error| (vec![column("No table", [error])], Vec::new()));
    let mut notes = vec![verdict(result.overall_pvalue)];
    notes.extend(key);
    notes.extend(result.parts.iter().map(|parts| part_pvalues(&parts.names, &parts.pvalue)));
    let lags = result.lags().unwrap_or_default();
    if lags.iter().any(|&lag| lag < 0) {
        notes.push(lag_direction("x", "y"));
    } else if lags.contains(&0) && !result.conditioned_on.is_empty() {
        notes.push(SAME_TIME.to_owned());
    }
    notes.extend(findings);
    notes.extend_from_slice(&result.notes);
    notes.extend(result.warnings.iter().map(|warning| format!("Warning: {warning}")));
    Table { preface, columns, notes }
}

/// The hypothesis, a row per entry, the verdict at the 5% level and any notes and warnings.
impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        table(self, []).fmt(f)
    }
}
