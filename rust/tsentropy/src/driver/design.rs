//! A test's own part, beside its statistic.

use crate::null::{Null, Question};

/// What makes a test of a statistic: a title, a question, and a null model to answer it with.
#[derive(Debug, Clone, PartialEq)]
pub struct Design {
    pub(super) title: String,
    pub(super) question: Question,
    pub(super) default_null: Null,
    pub(super) min_ar_order: usize,
}

impl Design {
    /// `default_null` serves when the [`Resampling`](super::Resampling) names none. A null model
    /// that cannot answer `question` is refused.
    pub fn new(title: impl Into<String>, question: Question, default_null: Null) -> Self {
        Self { title: title.into(), question, default_null, min_ar_order: 0 }
    }

    /// A permutation test that the observations are independent and identically distributed.
    pub fn serial_independence(title: impl Into<String>) -> Self {
        Self::new(title, Question::SerialIndependence, Null::Permutation)
    }

    /// Keeps a null model from fitting an autoregression of a lower order.
    pub(crate) fn min_ar_order(self, min_ar_order: usize) -> Self {
        Self { min_ar_order, ..self }
    }
}
