//! Allocation that reports failure, where Rust's default is to abort the process.

use crate::{Error, Result};

/// An empty vector with room for `len` items.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items
        .try_reserve_exact(len)
        .map_err(|_| Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) })?;
    Ok(items)
}

/// `vec![value; len]`.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// Fails unless `bytes` of working memory are to be had. No page is touched.
pub(crate) fn ensure(bytes: usize) -> Result<()> {
    with_capacity::<u8>(bytes).map(|probe| drop(std::hint::black_box(probe)))
}
