//! Where a decoded text had bytes that were not in its encoding.

#[derive(Default)]
pub(super) struct BadBytes {
    /// An inner list comes back as a slice of the text, and only its address says which.
    address: usize,
    length: usize,
    offsets: Vec<usize>,
}

impl BadBytes {
    pub(super) fn new(text: &str, offsets: Vec<usize>) -> Self {
        Self { address: text.as_ptr().addr(), length: text.len(), offsets }
    }

    /// `None` if `part` is no slice of the text.
    pub(super) fn are_in(&self, part: &str) -> Option<bool> {
        let start = part.as_ptr().addr().checked_sub(self.address).filter(|start| start + part.len() <= self.length)?;
        let first = self.offsets.get(self.offsets.partition_point(|at| *at < start));
        Some(first.is_some_and(|at| *at < start + part.len()))
    }
}
