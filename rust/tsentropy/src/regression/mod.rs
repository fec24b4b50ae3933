//! The regression engine: a nonlinear model of one series on lagged columns of a panel.
//!
//! The model is a sum of terms: linear ones, splines, thresholds and interactions. Forward selection
//! chooses them by an AIC that allows for heteroskedasticity and autocorrelation, and least squares
//! fits them. The conditional tests of this crate are built on it.
//!
//! ```
//! use tsentropy::regression::{Column, Panel, Regression};
//! use tsentropy::{Execution, Series, datasets};
//!
//! let lynx = Series::new(datasets::LYNX.map(f64::log10))?.named("lynx");
//! let panel = Panel::new(&[lynx], 2, &Execution::default())?;
//! let regression = Regression::of(0).on([Column::new(0, 1), Column::new(0, 2)]);
//! let model = regression.fit(&panel, &Execution::default())?;
//! for term in model.terms() {
//!     println!("{}: {:?}", term.name, term.coefficients);
//! }
//! // Next year's value, if this year's is 3.0 and last year's was 2.5 or 3.5.
//! let predicted = model.predict(&[[3.0, 3.0], [2.5, 3.5]])?;
//! assert!(predicted[0] > 3.0 && predicted[1] < 3.0);
//! # assert_eq!(model.terms()[1].name, "lynx[t-2]");
//! # Ok::<(), tsentropy::Error>(())
//! ```

// The data
mod fixed_effects;
mod panel;
mod rows;
mod variable;

// The terms, and their values on the rows of a fit
mod model_frame;
mod spline;
mod terms;
mod time_terms;

// Estimation
mod criterion;
mod least_squares;
mod score_test;
mod screening;
mod search;
mod selection;
mod weighted;

// A model before and after it is fitted
mod complete_cases;
mod fitted_model;
mod innovations;
mod location_scale;
mod specification;

#[cfg(test)]
mod tests;

pub use fitted_model::{FittedModel, FittedTerm};
pub(crate) use fixed_effects::FixedEffects;
pub(crate) use innovations::{add_innovations, add_iterated_innovations, log_volatilities};
pub(crate) use least_squares::LeastSquares;
pub(crate) use location_scale::LocationScale;
pub(crate) use model_frame::{Candidate, Inclusion};
pub(crate) use panel::Transform;
pub use panel::{Column, Panel};
pub(crate) use rows::Rows;
pub(crate) use score_test::{ChiSquare, NullVariance, ScoreTest};
pub(crate) use screening::Screened;
pub(crate) use selection::{Selection, first_largest};
pub use specification::Regression;
pub(crate) use spline::Knots;
pub(crate) use terms::{Basis, Input, Term, product};
pub(crate) use time_terms::{DeterministicTerms, TimeTerms};
pub(crate) use weighted::{Improvement, WeightedFit};
