//! S_rho: half the squared Hellinger distance between the joint distribution of (x_t, y_{t+k}) and
//! the product of its marginals.
//!
//! Source: Granger, Maasoumi and Racine (2004), *Journal of Time Series Analysis* 25, 649-669.

#[cfg(test)]
mod calibration;
pub(crate) mod categorical;
mod column;
pub(crate) mod continuous;
mod dense;
pub(crate) mod gaussian;
mod integral;
mod lagged;
mod mesh;
pub(crate) mod options;
mod pairs;
mod smooth;
mod sparse;
mod summation;
#[cfg(test)]
mod tests;
mod ties;
