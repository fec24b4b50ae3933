//! The tests by conditional S_rho.

mod finding;
mod granger;
mod inquiry;
mod partial;
mod past;
mod plain;
mod reading;
mod record;

pub use granger::{GrangerOptions, granger_test};
pub use partial::{PartialOptions, partial_test};
pub use plain::conditional_test;
