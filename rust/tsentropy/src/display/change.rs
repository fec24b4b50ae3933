//! The printout of a test of change.

use std::fmt;

use super::table::number;
use super::test_result::table;
use crate::base::format::significant_digits;
use crate::{ChangePart, ChangeResult};

/// With four significant digits, or as many as give their difference two.
fn told_apart(first: f64, second: f64) -> (String, String) {
    let needed = (first.abs().max(second.abs()) / (first - second).abs()).log10().ceil() + 2.0;
    let text = |value| {
        if needed > 4.0 {
            significant_digits(value, needed.min(15.0) as usize)
        } else {
            number(value)
        }
    };
    (text(first), text(second))
}

/// A change in words. Its `date`, and those of its `interval`, are as the reader knows them.
pub fn sentence(
    (part, lag): (ChangePart, Option<usize>),
    estimates: Option<(f64, f64)>,
    (date, interval): (&str, Option<(String, String)>),
) -> String {
    let lag = lag.unwrap_or(0);
    let subject = match (part, estimates) {
        (ChangePart::Mean, _) => "the mean".to_owned(),
        (ChangePart::Variance, _) => "the sd of the innovations".to_owned(),
        (ChangePart::Dependence, Some(_)) => format!("the partial autocorrelation at lag {lag}"),
        (_, Some(_)) => format!("the slope at lag {lag}"),
        (_, None) => format!("the nonlinear effect at lag {lag}"),
    };
    let verb = match estimates {
        Some((before, after)) => {
            let (from, to) = told_apart(before, after);
            format!("{} from {from} to {to}", if before < after { "rises" } else { "falls" })
        }
        None => "changes".to_owned(),
    };
    let interval = interval
        .map_or(String::new(), |(first, last)| format!(" (95% interval {first} to {last})"));
    format!("At {date}{interval}, {subject} {verb}.")
}

/// That of its test, with a sentence for each change.
impl fmt::Display for ChangeResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentences = self.changes.iter().map(|change| {
            let interval =
                change.interval.map(|(first, last)| (first.to_string(), last.to_string()));
            let date = format!("position {}", change.position);
            sentence((change.part, change.lag), change.estimates, (&date, interval))
        });
        table(&self.test, sentences).fmt(f)
    }
}
