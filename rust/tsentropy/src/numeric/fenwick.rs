//! Fenwick's tree: sums over the places below any one, while terms are added.

/// Each term is `N` numbers.
pub(crate) struct Fenwick<const N: usize> {
    /// Node i holds the places from i & (i + 1) to i.
    nodes: Vec<[f64; N]>,
}

pub(crate) fn add_to<const N: usize>(sums: &mut [f64; N], terms: &[f64; N]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

impl<const N: usize> Fenwick<N> {
    pub(crate) fn new(places: usize) -> Self {
        Self { nodes: vec![[0.0; N]; places] }
    }

    pub(crate) fn add(&mut self, mut place: usize, terms: [f64; N]) {
        while let Some(node) = self.nodes.get_mut(place) {
            add_to(node, &terms);
            place |= place + 1;
        }
    }

    /// The sums of the terms at the places below `end`.
    pub(crate) fn below(&self, end: usize) -> [f64; N] {
        let (mut sums, mut end) = ([0.0; N], end.min(self.nodes.len()));
        while end > 0 {
            add_to(&mut sums, &self.nodes[end - 1]);
            end &= end - 1;
        }
        sums
    }
}
