//! Finds where a ring passes through itself at a corner, which the sweep takes for touching.

use crate::values::geo::plane::{Xy, side};

/// Whether the way from `a` to `b` points north, or due east: half of all directions.
fn rises(a: Xy, b: Xy) -> bool {
    [a[1], a[0]] < [b[1], b[0]]
}

/// The corners of a closed ring, each once, without the spikes that go out and straight back.
fn corners(ring: &[Xy]) -> Vec<Xy> {
    let is_idle = |a: Xy, b: Xy, c: Xy| b == c || a == b || (rises(a, b) != rises(b, c) && side(a, b, c) == 0.0);
    let mut kept: Vec<Xy> = Vec::with_capacity(ring.len());
    for next in ring {
        while matches!(kept[..], [.., a, b] if is_idle(a, b, *next)) {
            kept.pop();
        }
        kept.push(*next);
    }
    let mut rest = &kept[..];
    loop {
        rest = match rest {
            [first, .., a, b] if is_idle(*a, *b, *first) => &rest[..rest.len() - 1],
            [b, c, .., a] if is_idle(*a, *b, *c) => &rest[1..],
            _ => return rest.to_vec(),
        };
    }
}

/// Whether the way from `corner` to `point` lies strictly to the left of the path `from`, `corner`, `to`.
/// `None` if it runs along the path.
fn is_left([from, corner, to]: [Xy; 3], point: Xy) -> Option<bool> {
    let along = |end: Xy| side(corner, end, point) == 0.0 && rises(corner, end) == rises(corner, point);
    let (before, after) = (side(from, corner, point) > 0.0, side(corner, to, point) > 0.0);
    (!along(from) && !along(to)).then(|| if side(from, corner, to) > 0.0 { before && after } else { before || after })
}

/// Whether a closed ring whose edges do not cross changes sides all the same.
pub(crate) fn is_twisted(ring: &[Xy]) -> bool {
    let corners = corners(ring);
    let count = corners.len();
    if count < 4 || ring.first() != ring.last() {
        return false;
    }
    let path = |at: usize| [corners[(at + count - 1) % count], corners[at], corners[(at + 1) % count]];
    // Going once round a plain outline, one's heading makes one whole turn.
    let turn = |[a, b, c]: [Xy; 3]| match (rises(a, b), rises(b, c)) {
        (false, true) => i64::from(side(a, b, c) > 0.0),
        (true, false) => -i64::from(side(a, b, c) < 0.0),
        _ => 0,
    };
    if (0..count).map(path).map(turn).sum::<i64>().abs() != 1 {
        return true;
    }
    // Two twists can cancel out, so each corner that is met twice is looked at too.
    let mut order: Vec<(u64, usize)> =
        corners.iter().enumerate().map(|(at, [x, y])| (x.to_bits() ^ y.to_bits().rotate_left(29), at)).collect();
    order.sort_unstable();
    order.windows(2).map(|pair| (pair[0].1, pair[1].1)).filter(|(a, b)| corners[*a] == corners[*b]).any(|(a, b)| {
        let [from, _, to] = path(b);
        is_left(path(a), from).zip(is_left(path(a), to)).is_some_and(|(from, to)| from != to)
    })
}
