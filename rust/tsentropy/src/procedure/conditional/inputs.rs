//! The series of a conditional test, checked and named.

use crate::base::shared_axis::SharedAxis;
use crate::regression::Panel;
use crate::{Result, Series};

/// The numbers of y and x. The given series follow.
pub(crate) const Y: usize = 0;
pub(crate) const X: usize = 1;

pub(crate) struct Inputs<'a> {
    pub(crate) series: Vec<&'a Series>,
    /// What sentences call each.
    pub(crate) names: Vec<String>,
    /// A note on each given series that was left out.
    pub(crate) left_out: Vec<String>,
}

/// Whether a `column` has the value of a `series` at every time that they share, and they share most of
/// the series' times.
fn is_copy(column: &Series, series: &Series) -> Result<bool> {
    let axis = SharedAxis::new(&[column.timeline(), series.timeline()], 0)?;
    let observed: Vec<Option<f64>> = column.values().iter().copied().map(Some).collect();
    let by_slot = axis.by_slot(0, &observed)?;
    let at_same_time = axis.slots[1].iter().map(|&slot| by_slot[slot as usize]);
    let mut shared = at_same_time.zip(series.values()).filter_map(|(a, &b)| Some((a?, b)));
    Ok(2 * shared.clone().count() > series.values().len() && shared.all(|(a, b)| a == b))
}

impl<'a> Inputs<'a> {
    /// One series, which has the place of y.
    pub(crate) fn alone(x: &'a Series, method: &'static str) -> Result<Self> {
        Panel::check(&[x], method)?;
        let names = vec![x.name().unwrap_or("x").to_owned()];
        Ok(Self { series: vec![x], names, left_out: Vec::new() })
    }

    /// A given series that is x or y itself is left out.
    pub(crate) fn new(
        x: &'a Series,
        y: &'a Series,
        given: &'a [Series],
        method: &'static str,
    ) -> Result<Self> {
        let all: Vec<&Series> = [y, x].into_iter().chain(given).collect();
        Panel::check(&all, method)?;
        let role = |number: usize| match number {
            Y => "y".to_owned(),
            X => "x".to_owned(),
            _ if given.len() == 1 => "the given series".to_owned(),
            _ => format!("given[{}]", number - 2),
        };

        let (mut kept, mut left_out) = (vec![Y, X], Vec::new());
        for (number, column) in (2..).zip(given) {
            let original = [(Y, is_copy(column, y)?), (X, is_copy(column, x)?)];
            match original.into_iter().find(|&(_, is_same)| is_same) {
                None => kept.push(number),
                Some((original, _)) => left_out.push(format!(
                    "Left out of given: {}, which is {} itself.",
                    column.name().map_or_else(|| role(number), str::to_owned),
                    role(original)
                )),
            }
        }

        let series: Vec<&Series> = kept.iter().map(|&number| all[number]).collect();
        let name = |number: usize| match all[number].name() {
            None => role(number),
            Some(name) if series.iter().filter(|other| other.name() == Some(name)).count() > 1 => {
                format!("{} ({name})", role(number))
            }
            Some(name) => name.to_owned(),
        };
        Ok(Self { names: kept.into_iter().map(name).collect(), series, left_out })
    }

    /// The same two series, with x in the place of y.
    pub(super) fn reversed(&self) -> Self {
        let (series, names) = (self.series.iter().copied().rev(), self.names.iter().cloned().rev());
        Self { series: series.collect(), names: names.collect(), left_out: Vec::new() }
    }

    /// With other `series` in their places.
    pub(crate) fn with_series<'b>(&self, series: Vec<&'b Series>) -> Inputs<'b> {
        Inputs { series, names: self.names.clone(), left_out: self.left_out.clone() }
    }

    /// The number of values of y.
    pub(crate) fn n(&self) -> usize {
        self.series[Y].values().len()
    }

    /// Whether y has two values. Its mean then sets its whole distribution, so the test of any
    /// dependence is a test of either moment, and has more power than theirs.
    pub(crate) fn has_binary_target(&self) -> bool {
        self.series[Y].has_two_values()
    }

    /// y, and x if there is one.
    pub(crate) fn tested(&self) -> &[&'a Series] {
        &self.series[..self.series.len().min(2)]
    }

    /// The numbers of the given series.
    pub(super) fn given(&self) -> std::ops::Range<usize> {
        2..self.series.len().max(2)
    }

    /// A `text` with the name of each in place of the words x and y.
    pub(crate) fn with_names(&self, text: &str) -> String {
        let named = |word| match (word, self.names.get(X)) {
            ("x", Some(name)) => name.as_str(),
            ("y", _) => &self.names[Y],
            _ => word,
        };
        text.split(' ').map(named).collect::<Vec<_>>().join(" ")
    }
}
