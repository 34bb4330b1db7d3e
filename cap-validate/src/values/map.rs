//! The name and value pairs of `eventCode`, `parameter` and `geocode`.

use std::fmt;

/// Names and values, in order and with repeats.
///
/// CAP 1.0 writes a pair as `name=value`. There, `=` in a name is written `%3D`, and a value
/// whose name is empty is written alone.
///
/// ```
/// use cap_validate::map::Map;
///
/// let mut codes = Map::from_iter([("SAME", "006109"), ("UGC", "CAZ069")]);
/// codes.push("SAME", "006009");
/// assert_eq!(codes.get("SAME"), Some("006109"));
/// assert_eq!(codes.get_all("SAME").collect::<Vec<_>>(), ["006109", "006009"]);
/// assert_eq!(codes.iter().nth(1), Some(("UGC", "CAZ069")));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Map {
    /// Every name and value in one allocation: alerts carry hundreds of short ones.
    text: String,
    /// Where each name and its value end.
    ends: Vec<(usize, usize)>,
}

impl Map {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn with_capacity(pairs: usize, bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ends: Vec::with_capacity(pairs) }
    }

    pub(crate) fn text_len(&self) -> usize {
        self.text.len()
    }

    /// The first value under this name.
    pub fn get(&self, name: impl AsRef<str>) -> Option<&str> {
        self.get_all(name).next()
    }

    /// Every value under this name.
    pub fn get_all(&self, name: impl AsRef<str>) -> impl Iterator<Item = &str> {
        self.iter().filter(move |(found, _)| *found == name.as_ref()).map(|(_, value)| value)
    }

    /// Adds a pair at the end.
    #[inline]
    pub fn push(&mut self, name: impl AsRef<str>, value: impl AsRef<str>) {
        self.text.push_str(name.as_ref());
        let name_end = self.text.len();
        self.text.push_str(value.as_ref());
        self.ends.push((name_end, self.text.len()));
    }

    /// Keeps only the pairs for which `keep(name, value)` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &str) -> bool) {
        *self = self.iter().filter(|(name, value)| keep(name, value)).collect();
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The names and values, in order.
    pub fn iter(&self) -> Iter<'_> {
        Iter { text: &self.text, ends: self.ends.iter(), start: 0 }
    }
}

/// The pairs of a [`Map`].
#[derive(Clone, Debug)]
pub struct Iter<'a> {
    text: &'a str,
    ends: std::slice::Iter<'a, (usize, usize)>,
    start: usize,
}

impl<'a> Iterator for Iter<'a> {
    type Item = (&'a str, &'a str);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let &(name_end, end) = self.ends.next()?;
        let start = std::mem::replace(&mut self.start, end);
        Some((self.text.get(start..name_end)?, self.text.get(name_end..end)?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ends.size_hint()
    }
}

impl ExactSizeIterator for Iter<'_> {}

impl<'a> IntoIterator for &'a Map {
    type Item = (&'a str, &'a str);
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl IntoIterator for Map {
    type Item = (String, String);
    type IntoIter = std::vec::IntoIter<(String, String)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect::<Vec<_>>().into_iter()
    }
}

impl<N: AsRef<str>, V: AsRef<str>> Extend<(N, V)> for Map {
    fn extend<I: IntoIterator<Item = (N, V)>>(&mut self, pairs: I) {
        pairs.into_iter().for_each(|(name, value)| self.push(name, value));
    }
}

impl<N: AsRef<str>, V: AsRef<str>> FromIterator<(N, V)> for Map {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Self {
        let mut map = Self::new();
        map.extend(pairs);
        map
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
