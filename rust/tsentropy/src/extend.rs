//! Your own statistic or null model, on the driver that every test of this crate uses.
//!
//! A test is a [`Statistic`], a [`NullModel`] and [`run_test`], which evaluates the first on draws
//! from the second. The driver brings the seeds, threads, progress, cancellation and p-values.
//!
//! # A statistic
//!
//! ```
#![doc = include_str!("../examples/own_statistic.rs")]
//! ```
//!
//! # A null model
//!
//! ```
#![doc = include_str!("../examples/own_null.rs")]
//! ```
//!
//! # What the traits leave room for
//!
//! | Need | Means |
//! |---|---|
//! | A model refitted on each replicate | [`Statistic::evaluate`] gets the replicate as drawn, and a scratch value for the fit's buffers. |
//! | Many replicates at once, as in a matrix product | [`Statistic::blocks`] and [`Statistic::evaluate_block`] |
//! | Columns that are the same in every replicate | Fields of the statistic, which is built for one data set |
//! | A step after another model's draw | [`Null::model`](crate::Null::model) gives any model as a [`NullModel`] to wrap. |
//! | Kinds of data that later releases add | [`Sample`] and [`Draw`] are opaque, and each kind is opted into through [`Accepts`]. |
//!
//! The traits will gain only methods that have a default.

pub use crate::base::cost::Cost;
pub use crate::base::execution::Context;
pub use crate::base::random::Stream;
pub use crate::base::sample::{Accepts, Sample};
pub use crate::driver::{Design, run_test};
pub use crate::null::{CustomNull, Draw, Generator, NullModel, Question, Setting};
pub use crate::statistic::{Blocks, Statistic};
