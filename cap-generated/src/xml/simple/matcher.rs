//! Patterns, which the generator has translated from XML Schema's dialect.

pub enum Matcher {
    /// The characters allowed at each position. A pattern of fixed length needs no engine.
    Fixed(&'static [&'static [(char, char)]]),
    Regex(&'static Regex),
}

impl Matcher {
    pub(super) fn matches(&self, text: &str) -> bool {
        match self {
            Self::Fixed(positions) => {
                let mut rest = text.chars();
                let allows =
                    |ranges: &[(char, char)], c| ranges.iter().any(|(first, last)| (*first..=*last).contains(&c));
                positions.iter().all(|ranges| rest.next().is_some_and(|c| allows(ranges, c))) && rest.next().is_none()
            }
            Self::Regex(regex) => regex.matches(text),
        }
    }
}

/// A pattern that is compiled when it is first used.
#[cfg(feature = "patterns")]
pub struct Regex {
    source: &'static str,
    compiled: std::sync::OnceLock<Option<regex::Regex>>,
}

#[cfg(feature = "patterns")]
impl Regex {
    pub const fn new(source: &'static str) -> Self {
        Self { source, compiled: std::sync::OnceLock::new() }
    }

    fn matches(&self, text: &str) -> bool {
        // The generator has compiled it once already, and refused it if it was too large.
        let compile = || regex::RegexBuilder::new(self.source).size_limit(usize::MAX).build().ok();
        self.compiled.get_or_init(compile).as_ref().is_some_and(|regex| regex.is_match(text))
    }
}

/// Without the feature there is none, and the static that asks for one does not compile.
#[cfg(not(feature = "patterns"))]
pub struct Regex(std::convert::Infallible);

#[cfg(not(feature = "patterns"))]
impl Regex {
    pub const fn new(_: &'static str) -> Self {
        panic!("this schema has a pattern of varying length: turn on the feature `patterns` of cap-generated")
    }

    fn matches(&self, _: &str) -> bool {
        match self.0 {}
    }
}
