//! Small numerical tools. All are scalar code on `libm`, so they give the same bits everywhere.

pub(crate) mod linear;
pub(crate) mod moments;
pub(crate) mod normal;
pub(crate) mod quadrature;
pub(crate) mod ranks;
