//! The point `-1,-1`, which German systems put before and between the rings of one polygon.

const MARKER: (f64, f64) = (-1.0, -1.0);

/// The runs of points between markers. Shared with `cap-sources`; not part of the API.
pub fn between_markers<T>(points: &[T], degrees: impl Fn(&T) -> Option<(f64, f64)>) -> Vec<&[T]> {
    points.split(|point| degrees(point) == Some(MARKER)).filter(|run| !run.is_empty()).collect()
}

/// Whether a run is too far from the marker, for its size, to have that as a corner.
pub(super) fn is_far(run: impl Iterator<Item = (f64, f64)> + Clone) -> bool {
    let apart = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).abs().max((a.1 - b.1).abs());
    let first = run.clone().next().unwrap_or(MARKER);
    let size = run.map(|point| apart(first, point)).fold(2.0, f64::max);
    apart(first, MARKER) > 4.0 * size
}
