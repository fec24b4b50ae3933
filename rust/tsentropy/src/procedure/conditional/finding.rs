//! What is kept of the fit at one lag, beside its tables.

use crate::conditioning::Doubt;

pub(super) struct Finding {
    pub(super) rows: usize,
    /// Whether each column of z was fitted.
    pub(super) is_used: Vec<bool>,
    /// Whether z fixes x or y exactly.
    pub(super) is_exact: bool,
    pub(super) doubts: Vec<Doubt>,
}
