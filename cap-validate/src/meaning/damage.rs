use crate::findings::path::Path;
use std::collections::{BTreeMap, BTreeSet};

/// How the typed alert differs from the document, so that later checks can point at the right
/// element and keep quiet about what was already reported.
#[derive(Default)]
pub(crate) struct Damage {
    /// For each list, the number of items kept before each one that was not.
    gaps: BTreeMap<Path, Vec<usize>>,
    /// Elements that were unusable. A list stands for all its items.
    lost: BTreeSet<Path>,
}

impl Damage {
    /// The path in the document for a path in the typed alert.
    pub(crate) fn source_path(&self, path: Path) -> Path {
        if self.gaps.is_empty() {
            return path;
        }
        path.steps().fold(Path::ALERT, |parent, (element, index)| {
            parent.nth(
                element,
                index
                    + self
                        .gaps
                        .get(&parent.child(element))
                        .map_or(0, |gaps| gaps.partition_point(|kept| *kept <= index)),
            )
        })
    }

    pub(crate) fn is_lost(&self, path: Path) -> bool {
        if self.lost.is_empty() {
            return false;
        }
        let mut steps = self.source_path(path).steps().peekable();
        let mut list = Path::ALERT;
        while let Some((element, index)) = steps.next() {
            list = list.nth(element, if steps.peek().is_some() { index } else { 0 });
        }
        self.lost.contains(&list)
    }

    pub(crate) fn mark_lost(&mut self, path: Path) {
        self.lost.insert(path);
    }

    /// Like `is_lost`, for a path in the document.
    pub(crate) fn has_lost(&self, path: Path) -> bool {
        self.lost.contains(&path)
    }

    /// Notes that an item of `list` was left out after `kept` others.
    pub(crate) fn mark_gap(&mut self, list: Path, kept: usize) {
        self.gaps.entry(list).or_default().push(kept);
    }
}
