//! Results as text. What is public here takes plain data, so that the Python package prints its
//! results by the same code. It is no part of the crate's stable interface.

pub mod change;
mod estimates;
pub mod explanation;
pub mod network;
pub mod table;
pub mod test_result;
