//! Works out the likeliest mistake behind a wrong sequence of children.

/// The positions of the fewest slots to move so that the rest ascend.
pub(super) fn misplaced(slots: &[usize]) -> Vec<usize> {
    if slots.is_sorted() {
        return Vec::new();
    }
    // `tails[n]` ends the best ascending run of length n + 1 so far.
    let mut tails: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(slots.len());
    for (position, slot) in slots.iter().enumerate() {
        let length = tails.partition_point(|tail| slots[*tail] <= *slot);
        previous.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        match tails.get_mut(length) {
            Some(tail) => *tail = position,
            None => tails.push(position),
        }
    }
    let mut stays = vec![false; slots.len()];
    for position in std::iter::successors(tails.last().copied(), |position| previous[*position]) {
        stays[position] = true;
    }
    (0..slots.len()).filter(|position| !stays[*position]).collect()
}

/// Whether `found` looks like a slip for `name`: another letter case, or one or two edits.
pub(super) fn is_near(found: &str, name: &str) -> bool {
    within(found.as_bytes(), name.as_bytes(), if name.len() > 6 { 2 } else { 1 })
}

fn within(a: &[u8], b: &[u8], edits: usize) -> bool {
    if a.len().abs_diff(b.len()) > edits {
        return false;
    }
    let shared = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (a, b) = (&a[shared..], &b[shared..]);
    let (Some((_, a_rest)), Some((_, b_rest))) = (a.split_first(), b.split_first()) else {
        return true;
    };
    let swapped = || matches!((a, b), ([w, x, a @ ..], [y, z, b @ ..]) if w == z && x == y && within(a, b, edits - 1));
    edits > 0
        && (within(a_rest, b_rest, edits - 1)
            || within(a_rest, b, edits - 1)
            || within(a, b_rest, edits - 1)
            || swapped())
}
