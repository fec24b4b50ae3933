//! The tests by conditional S_rho.

mod conditioning_set;
mod granger;
mod inputs;
mod linearity;
mod notes;
mod own_past;
mod partial;
mod reading;
mod steps;
mod unit_roots;
mod unlagged;

pub(super) use conditioning_set::ConditioningSet;
pub use granger::{GrangerOptions, granger_test};
pub(super) use inputs::{Inputs, X, Y};
pub(super) use linearity::{FittedMomentTests, MomentTests};
pub(super) use notes::{forced_columns, time_terms};
pub(super) use own_past::LagRange;
pub(crate) use own_past::autoregressive_lags;
pub use partial::{PartialOptions, partial_test};
pub use unlagged::{conditional_moment_test, conditional_test};
