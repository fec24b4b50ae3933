//! Results as text.

mod estimates;
mod table;
mod test_result;
