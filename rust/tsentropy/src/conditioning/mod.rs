//! Taking out of two variables, x and y, all that some others, z, say of them.
//!
//! What is left of the two is correlated only as far as *both* still depend on z. So a term of z is
//! fitted if it helps with either, and a term that is missed must be weak in both: the double
//! selection of Belloni, Chernozhukov and Hansen (2014).

mod basis;
mod curves;
mod fit;
mod groups;
mod history;
mod leftover;
mod selection;
mod shapes;
mod targets;
mod variable;
mod views;

pub(crate) use basis::Basis;
pub(crate) use fit::{Conditioned, Doubt, Problem};
pub(crate) use groups::Groups;
pub(crate) use history::History;
pub(crate) use selection::MOST_TERMS;
pub(crate) use variable::{Column, Role, Variable};
pub(crate) use views::Views;
