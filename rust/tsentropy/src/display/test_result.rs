//! A test's result as a table with its verdict.

use std::fmt;

use super::table::{Table, pvalue};
use crate::{Adjustment, Labels, Result, Tail, TestResult};

const LEVEL: f64 = 0.05;
const WIDTH: usize = 80;

/// Writes a paragraph on new lines of at most [`WIDTH`] columns.
fn write_wrapped(f: &mut fmt::Formatter<'_>, paragraph: &str) -> fmt::Result {
    let mut room = 0;
    for word in paragraph.split(' ') {
        let length = word.chars().count();
        if length < room {
            write!(f, " {word}")?;
            room -= length + 1;
        } else {
            write!(f, "\n{word}")?;
            room = WIDTH.saturating_sub(length);
        }
    }
    Ok(())
}

fn add_labels(table: &mut Table, result: &TestResult) {
    match &result.labels {
        Labels::Lags(lags) => table.add("lag", lags),
        Labels::Grid { dimensions, epsilons } => {
            table.add("dimension", dimensions.iter().flat_map(|m| epsilons.iter().map(move |_| m)));
            table.add_numbers("epsilon", &epsilons.repeat(dimensions.len()));
        }
        Labels::Bandwidths(bandwidths) => table.add_numbers("bandwidth", bandwidths),
        Labels::Statistics(statistics) => table.add("name", statistics),
        Labels::Names(names) => table.add("name", names),
        Labels::Single => table.add("name", [result.symbol()]),
    }
}

fn add_critical_values(table: &mut Table, result: &TestResult) -> Result<()> {
    let bounds = result.critical_bounds(1.0 - LEVEL)?;
    let lower: Vec<f64> = bounds.iter().map(|bounds| *bounds.start()).collect();
    let upper: Vec<f64> = bounds.iter().map(|bounds| *bounds.end()).collect();
    let all_are = |tail: Tail| result.tails.iter().all(|&own| own == tail);
    if all_are(Tail::Upper) {
        table.add_numbers("5% critical", &upper);
    } else if all_are(Tail::Lower) {
        table.add_numbers("5% critical", &lower);
    } else if all_are(Tail::Absolute) {
        table.add_numbers("|5% critical|", &upper);
    } else {
        table.add_numbers("5% lower", &lower);
        table.add_numbers("5% upper", &upper);
    }
    Ok(())
}

fn table_of(result: &TestResult) -> Result<Table> {
    let mut table = Table::default();
    add_labels(&mut table, result);
    let heading = if result.labels == Labels::Single { "statistic" } else { result.symbol() };
    table.add_numbers(heading, &result.statistic);
    add_critical_values(&mut table, result)?;
    table.add("p-value", result.pvalue.iter().copied().map(pvalue));
    if result.pvalue.len() > 1 {
        let resampled = result.null_distribution.is_some();
        let method = if resampled { Adjustment::MaxT } else { Adjustment::Holm };
        table.add("adjusted p", result.adjusted_pvalue(method)?.into_iter().map(pvalue));
    }
    Ok(table)
}

/// The hypothesis, a row per entry, the verdict at the 5% level and any notes and warnings.
impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.title())?;
        writeln!(f, "Null hypothesis: {}.", self.null_hypothesis)?;
        write!(f, "n = {}, ", self.n)?;
        if self.segments > 1 {
            write!(f, "{} segments, ", self.segments)?;
        }
        if self.missing > 0 {
            write!(f, "{} missing, ", self.missing)?;
        }
        match &self.null_distribution {
            None => writeln!(f, "asymptotic")?,
            Some(null) => {
                write!(f, "{} {} replicates", null.n_resamples, null.model)?;
                for (name, value) in &null.choices {
                    write!(f, ", {name} = {value}")?;
                }
                writeln!(f, ", seed {}", null.seed)?;
            }
        }
        match table_of(self) {
            Ok(table) => writeln!(f, "{table}")?,
            // The fields are public, so they may no longer fit together.
            Err(error) => writeln!(f, "No table: {error}")?,
        }
        let overall = pvalue(self.overall_pvalue);
        let verdict = if self.overall_pvalue <= LEVEL { "rejected" } else { "not rejected" };
        write!(f, "Overall p-value {overall}: the null hypothesis is {verdict} at the 5% level.")?;
        if let Some(parts) = &self.parts {
            let named = parts.names.iter().zip(&parts.pvalue);
            let listed: Vec<_> = named.map(|(name, &p)| format!("{name} {}", pvalue(p))).collect();
            write!(f, "\nP-value of each part: {}.", listed.join(", "))?;
        }
        if self.lags().is_some_and(|lags| lags.iter().any(|&lag| lag < 0)) {
            write!(f, "\nAt a positive lag x leads y, and at a negative one y leads x.")?;
        }
        for note in &self.notes {
            write_wrapped(f, note)?;
        }
        for warning in &self.warnings {
            write!(f, "\nWarning: {warning}")?;
        }
        Ok(())
    }
}
