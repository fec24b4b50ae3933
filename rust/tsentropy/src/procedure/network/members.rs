//! Which series of a panel take part in its network, and what each is called.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::numeric::moments::{standardized, within_segments};
use crate::regression::Panel;
use crate::trend::Nonstationarity;
use crate::{Error, Result, Series, Warning};

/// The shortest series that takes part.
pub(super) const MIN_LENGTH: usize = 25;
/// Two standardised series are the same if they differ by less, which allows for single precision.
const SAME: f64 = 1e-5;

pub(super) struct Members<'a> {
    /// Of every series of the panel.
    pub(super) names: Vec<String>,
    /// The number in the panel of each that takes part.
    pub(super) numbers: Vec<usize>,
    pub(super) series: Vec<&'a Series>,
    /// One for each that is left out.
    pub(super) warnings: Vec<Warning>,
    /// Of each that takes part, once it has been asked for.
    nonstationarity: OnceLock<Vec<Nonstationarity>>,
}

/// Whether two standardised series are the same, but for their sign.
fn are_copies(a: &[f64], b: &[f64]) -> bool {
    [1.0, -1.0].iter().any(|sign| a.iter().zip(b).all(|(a, b)| (a - sign * b).abs() < SAME))
}

impl<'a> Members<'a> {
    pub(super) fn new(panel: &[&'a Series]) -> Result<Self> {
        let name = |(number, one): (usize, &&Series)| {
            one.name().map_or_else(|| format!("series {number}"), str::to_owned)
        };
        let names: Vec<String> = panel.iter().enumerate().map(name).collect();
        let mut members = Self {
            names,
            numbers: Vec::new(),
            series: Vec::new(),
            warnings: Vec::new(),
            nonstationarity: OnceLock::new(),
        };

        // The number and the standardised values of each member, by its length.
        let mut seen: HashMap<usize, Vec<(usize, Vec<f64>)>> = HashMap::new();
        for (number, &one) in panel.iter().enumerate() {
            Sample::numbers(one, "granger_network")?;
            let n = one.values().len();
            if n < MIN_LENGTH {
                members.leave_out(number, format!("it has {n} values, and needs {MIN_LENGTH}"));
                continue;
            }
            Panel::check(&[one, members.series.first().unwrap_or(&one)], "granger_network")?;
            let demeaned = within_segments(Sample::of(one, None)?);
            let Some((values, _)) = unless_undefined(standardized(&demeaned))? else {
                members.leave_out(number, "it is constant within each segment".to_owned());
                continue;
            };
            let alike = seen.entry(n).or_default();
            let is_original = |(other, earlier): &&(usize, Vec<f64>)| {
                are_copies(&values, earlier) && one.timeline() == panel[*other].timeline()
            };
            if let Some(&(original, _)) = alike.iter().find(is_original) {
                let reason = format!("it repeats {}, but for its units", members.names[original]);
                members.leave_out(number, reason);
                continue;
            }
            alike.push((number, values));
            members.numbers.push(number);
            members.series.push(one);
        }
        members.at_least_two()
    }

    fn leave_out(&mut self, number: usize, reason: String) {
        self.warnings.push(Warning::LeftOut { name: self.names[number].clone(), reason });
    }

    fn at_least_two(self) -> Result<Self> {
        if self.series.len() >= 2 {
            return Ok(self);
        }
        let cause = self.warnings.first().map_or(String::new(), |first| format!(" ({first})"));
        Err(Error::degenerate(format!(
            "a network needs at least two series, and only {} can be used{cause}; pass more, each \
             with at least {MIN_LENGTH} values",
            self.series.len()
        )))
    }

    /// The series, and the trends and breaks of each.
    pub(super) fn with_trends(
        &self,
        ctx: Context<'_>,
    ) -> Result<(&[&'a Series], &[Nonstationarity])> {
        if let Some(found) = self.nonstationarity.get() {
            return Ok((&self.series, found));
        }
        let found = Nonstationarity::of_each(&self.series, ctx)?;
        Ok((&self.series, self.nonstationarity.get_or_init(|| found)))
    }

    /// The length of the longest, and the median length.
    pub(super) fn lengths(&self) -> (usize, usize) {
        let mut lengths: Vec<usize> = self.series.iter().map(|one| one.values().len()).collect();
        lengths.sort_unstable();
        (lengths[lengths.len() - 1], lengths[lengths.len() / 2])
    }

    /// The steps that the longest segment spans.
    pub(super) fn longest_span(&self) -> usize {
        self.series.iter().map(|one| one.timeline().longest_span() as usize).max().unwrap_or(0)
    }
}
