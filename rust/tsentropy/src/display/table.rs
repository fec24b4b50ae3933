//! Columns of text, aligned to the right between rules.

use std::fmt;

struct Column {
    heading: String,
    cells: Vec<String>,
    width: usize,
}

#[derive(Default)]
pub(super) struct Table {
    columns: Vec<Column>,
}

impl Table {
    pub(super) fn add(&mut self, heading: &str, cells: impl IntoIterator<Item = impl ToString>) {
        let heading = heading.to_owned();
        let cells: Vec<String> = cells.into_iter().map(|cell| cell.to_string()).collect();
        let lengths = cells.iter().chain([&heading]).map(|text| text.chars().count());
        let width = lengths.max().unwrap_or(0);
        self.columns.push(Column { heading, cells, width });
    }

    pub(super) fn add_numbers(&mut self, heading: &str, values: &[f64]) {
        self.add(heading, numbers(values));
    }

    fn line(&self, text: impl Fn(&Column) -> &str) -> String {
        let padded = |column: &Column| format!("{:>1$}", text(column), column.width);
        self.columns.iter().map(padded).collect::<Vec<_>>().join("  ")
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headings = self.line(|column| &column.heading);
        let rule = "-".repeat(headings.chars().count());
        writeln!(f, "{rule}\n{headings}\n{rule}")?;
        let rows = self.columns.iter().map(|column| column.cells.len()).min().unwrap_or(0);
        for row in 0..rows {
            writeln!(f, "{}", self.line(|column| &column.cells[row]))?;
        }
        f.write_str(&rule)
    }
}

/// Four significant digits in the largest value and the decimal points in line, unless the values
/// are very large or small.
fn numbers(values: &[f64]) -> Vec<String> {
    let finite = values.iter().filter(|value| value.is_finite());
    let largest = finite.fold(0.0, |largest, value| value.abs().max(largest));
    let is_moderate = (1e-3..1e6).contains(&largest);
    let decimals = (3.0 - largest.log10().floor()).max(1.0) as usize;
    let text = |value: &f64| match value {
        _ if !value.is_finite() => "-".to_owned(),
        _ if is_moderate => format!("{value:.decimals$}"),
        _ => format!("{value:.3e}"),
    };
    values.iter().map(text).collect()
}

pub(super) fn number(value: f64) -> String {
    numbers(&[value]).concat()
}

pub(super) fn pvalue(value: f64) -> String {
    match value {
        _ if value.is_nan() => "-".to_owned(),
        0.001.. => format!("{value:.3}"),
        1e-300.. => format!("{value:.1e}"),
        _ => "<1e-300".to_owned(),
    }
}
