//! The printout of a Granger network.

use std::fmt;

use super::explanation::sign;
use super::table::{Column, Table, WIDTH, column, pvalue};
use crate::base::format::significant_digits;
use crate::{Link, NetworkResult, Shape};

/// The most pairs that the note on same-time dependence lists.
const MOST_PAIRS: usize = 10;
/// Names are cut to this, or to less if a row would not fit a line.
const NAME_WIDTH: usize = 20;
const LAGS_WIDTH: usize = 10;

/// The moment, kind, sign and strength of a link.
pub type ShapeRow = (String, String, Option<i8>, f64);
/// A source's name, a target's, their lags, their adjusted p-value and any shape.
pub type Row = (String, String, Vec<usize>, f64, Option<ShapeRow>);

/// What a printout shows of a network.
pub struct Summary {
    pub series: usize,
    pub n: usize,
    pub max_lag: usize,
    pub alpha: f64,
    pub moment: Option<String>,
    pub pairs_tested: usize,
    pub links: Vec<Row>,
    pub same_time: Vec<Row>,
    pub notes: Vec<String>,
}

/// It keeps both ends, as names often share one.
fn clipped(text: &str, width: usize) -> String {
    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= width {
        return text.to_owned();
    }
    let (start, end) = (&letters[..width / 2], &letters[letters.len() - (width - width / 2 - 3)..]);
    format!("{}...{}", String::from_iter(start), String::from_iter(end))
}

fn lags(lags: &[usize]) -> String {
    clipped(&Vec::from_iter(lags.iter().map(usize::to_string)).join(", "), LAGS_WIDTH)
}

fn is_in_mean(shape: &ShapeRow) -> bool {
    shape.0 == "mean"
}

fn strength(shape: &ShapeRow) -> String {
    if is_in_mean(shape) { format!("{:.3}", shape.3) } else { format!("x{:.2}", shape.3) }
}

impl Summary {
    fn columns(&self) -> Vec<Column> {
        let rows = || self.links.iter();
        let of_shape = |text: fn(&ShapeRow) -> String| {
            rows().map(move |row| row.4.as_ref().map_or(String::new(), text))
        };
        let others = [
            column("lags", rows().map(|row| lags(&row.2))),
            column("kind", of_shape(|shape| shape.1.clone())),
            column("sign", of_shape(|shape| sign(shape.2).to_owned())),
            column("strength", of_shape(strength)),
            column("adjusted p", rows().map(|row| pvalue(row.3))),
        ];
        let width =
            |(heading, cells): &Column| cells.iter().fold(heading.len(), |a, b| a.max(b.len()));
        let room = WIDTH - others.iter().map(|one| width(one) + 2).sum::<usize>() - 2;
        let name = |text: &str| clipped(text, NAME_WIDTH.min(room / 2));
        let names = [
            column("source", rows().map(|row| name(&row.0))),
            column("target", rows().map(|row| name(&row.1))),
        ];
        names.into_iter().chain(others).collect()
    }

    fn strength_note(&self) -> Option<String> {
        let shapes = || self.links.iter().filter_map(|row| row.4.as_ref());
        let of_mean = shapes()
            .any(is_in_mean)
            .then_some("The strength of a link in the mean is its partial R².");
        let of_variance = shapes().any(|shape| !is_in_mean(shape)).then_some(
            "A strength with an x is that of a link in the variance: the ratio of the 90th to the 10th \
             percentile of the predicted sd.",
        );
        let sentences = Vec::from_iter(of_mean.into_iter().chain(of_variance));
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    fn same_time_note(&self) -> Option<String> {
        let pair = |row: &Row| {
            format!("{} and {}", clipped(&row.0, NAME_WIDTH), clipped(&row.1, NAME_WIDTH))
        };
        let mut pairs: Vec<String> = self.same_time.iter().take(MOST_PAIRS).map(pair).collect();
        let more = self.same_time.len() - pairs.len();
        pairs.extend((more > 0).then(|| format!("and {more} more in same_time")));
        (!pairs.is_empty()).then(|| {
            format!(
                "Dependent within one step, with no direction: {}. One of such a pair may drive the \
                 other faster than the data is sampled.",
                pairs.join("; ")
            )
        })
    }

    /// Its first paragraph is the title.
    pub fn table(&self) -> Table {
        let moment = self.moment.as_ref().map_or(String::new(), |moment| format!(" in {moment}"));
        let tested = if self.max_lag == 1 {
            "lag 1".to_owned()
        } else {
            format!("lags 1 to {}", self.max_lag)
        };
        let preface = vec![
            format!("Granger network{moment} of {} series", self.series),
            format!("n = {}, {tested}", self.n),
        ];
        let mut notes = vec![format!(
            "Links found: {} of {} pairs, at a false discovery rate of {}%.",
            self.links.len(),
            self.pairs_tested,
            significant_digits(100.0 * self.alpha, 6)
        )];
        notes.extend(self.strength_note());
        notes.extend(self.same_time_note());
        notes.extend(self.notes.iter().cloned());
        Table { preface, columns: self.columns(), notes }
    }
}

/// As text, for a [`Row`].
pub fn shape_row(shape: Shape) -> ShapeRow {
    (shape.moment.to_string(), shape.kind.to_string(), shape.sign, shape.strength)
}

impl fmt::Display for NetworkResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |number: usize| self.names[number].clone();
        let row = |link: &Link| {
            (
                name(link.source),
                name(link.target),
                link.lags.clone(),
                link.adjusted_pvalue,
                link.shape.map(shape_row),
            )
        };
        let summary = Summary {
            series: self.names.len(),
            n: self.n,
            max_lag: self.max_lag,
            alpha: self.alpha,
            moment: self.moment.map(|moment| moment.to_string()),
            pairs_tested: self.pairs_tested(),
            links: self.links.iter().map(row).collect(),
            same_time: self.same_time.iter().map(row).collect(),
            notes: self.notes.clone(),
        };
        summary.table().fmt(f)
    }
}
