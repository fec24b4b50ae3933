//! Cache-aligned working memory.

use bytemuck::Pod;

/// Memory that starts on a cache line, so that no whole-vector access straddles two.
#[derive(Default)]
pub(super) struct Aligned<T>(Vec<T>);

impl<T: Pod> Aligned<T> {
    /// `len` entries. They keep their values between calls, unless the buffer grows and is zeroed.
    #[inline(always)]
    pub(super) fn get(&mut self, len: usize) -> &mut [T] {
        let slack = 64 / size_of::<T>();
        if self.0.len() < len + slack {
            self.grow(len + slack);
        }
        let start = self.start();
        &mut self.0[start..start + len]
    }

    /// No more entries than this are had without growing.
    pub(super) fn capacity(&self) -> usize {
        self.0.len().saturating_sub(64 / size_of::<T>())
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.0 = vec![T::zeroed(); len];
    }

    /// What [`get`](Self::get) last gave, and perhaps more.
    #[inline(always)]
    pub(super) fn all(&self) -> &[T] {
        &self.0[self.start()..]
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.0.as_ptr().align_offset(64).min(64 / size_of::<T>())
    }
}
